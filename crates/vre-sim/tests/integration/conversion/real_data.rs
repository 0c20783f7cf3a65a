//! Checks on real data. Run with `--ignored --nocapture` to see the figures.

use std::path::PathBuf;

use vre_core::{Location, Probability, Seed, Series, Step, TimeAxis, Timestamp, stats};
use vre_io::{ReadOptions, read_records, read_table};
use vre_sim::fluctuation::FluctuationParams;
use vre_sim::load::LoadParams;
use vre_sim::pv::{Ephemeris, PanelModel, PvSystem, PvWeather};
use vre_sim::variability::{RunSummary, describe, ramps};
use vre_sim::wind::{PowerCurve, Smoothing, SpecificRating, TurbineModel};

use super::{assert_near, fixture, numbers};

fn data(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VRE_DATA_DIR").expect("VRE_DATA_DIR is not set")).join(path)
}

fn column(file: &str, name: &str) -> Series {
    let table = read_table(data(file), &ReadOptions::new()).unwrap();
    table.require(name).unwrap().clone()
}

fn day(date: &str) -> Timestamp {
    format!("{date}T00:00Z").parse().unwrap()
}

fn ramp_std_dev(series: &Series) -> f64 {
    stats::std_dev(&stats::omit_missing(&ramps(series.values(), 1).unwrap()).0).unwrap()
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn measured_finnish_years_agree_with_pvlib() {
    let system = PvSystem::default()
        .with_losses(0.0)
        .unwrap()
        .with_inverter_limit_pu(2.0)
        .unwrap();
    for site in read_records(data("weather/fmi-try2020/sites.csv"))
        .unwrap()
        .rows()
    {
        let (name, number) = (site.text("site").unwrap(), |name| {
            site.number(name).unwrap()
        });
        let location = Location::new(number("lat_deg"), number("lon_deg")).unwrap();
        let location = location.with_elevation_m(number("elevation_m")).unwrap();
        let mut hours = [0.0; 2];
        // The months come from different years, so each row is its own axis.
        for row in read_records(data(&format!("weather/fmi-try2020/{name}.csv")))
            .unwrap()
            .rows()
        {
            let start =
                Timestamp::from_second(row.time("time").unwrap().as_second() - 3_600).unwrap();
            let sun = Ephemeris::new(TimeAxis::new(start, Step::HOUR, 1).unwrap())
                .unwrap()
                .track(location);
            let [ghi, dhi, dni, wind, air] = [
                "ghi_wm2",
                "dhi_wm2",
                "dni_wm2",
                "wind_speed_ms",
                "air_temperature_degc",
            ]
            .map(|name| [row.number(name).unwrap()]);
            let split = PvWeather::new(&ghi, &air)
                .unwrap()
                .with_wind_speed_ms(&wind)
                .unwrap();
            let measured = split
                .with_dhi_wm2(&dhi)
                .unwrap()
                .with_dni_wm2(&dni)
                .unwrap();
            for (total, weather) in hours.iter_mut().zip([split, measured]) {
                *total += system.power_pu(&sun, &weather).unwrap()[0];
            }
        }
        for (found, pvlib) in hours
            .into_iter()
            .zip(numbers(&fixture("pvlib")["measured"][name]))
        {
            println!(
                "{name}: {found:.1} h, {:+.3} % from pvlib",
                100.0 * (found / pvlib - 1.0)
            );
            assert_near(found / pvlib, 1.0, 0.005);
        }
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn zero_turbulence_curves_give_back_the_manufacturers_energy() {
    for (name, rated_kw, rotor_m) in [
        ("gamesa_g128_5000", 5_000.0, 128.0_f64),
        ("nordex_n131_3000", 3_000.0, 131.0),
        ("siemens_swt142_3150", 3_150.0, 142.0),
        ("vestas_v136_3450", 3_450.0, 136.0),
        ("vestas_v90_2000", 2_000.0, 90.0),
    ] {
        let table = read_records(data(&format!("weather/power-curves/{name}.csv"))).unwrap();
        let [speeds, powers] =
            ["wind_speed_ms", "power_kw"].map(|name| table.numbers(name).unwrap());
        let published = PowerCurve::from_table(&speeds, &powers, 25.0).unwrap();
        let rating =
            SpecificRating::new(4e3 * rated_kw / (std::f64::consts::PI * rotor_m.powi(2))).unwrap();
        let turbine = rating
            .with_cut_off_ms(25.0, 0.0)
            .unwrap()
            .fit_zero_turbulence(&published, 0.1)
            .unwrap();
        let simulated = turbine.curve().smoothed(Smoothing::new(0.0, 0.1).unwrap());
        // Rayleigh winds with a scale of 8.5 m/s.
        let energy = |curve: &PowerCurve| -> f64 {
            let speeds = (0..200).map(|i| f64::from(i) / 10.0);
            speeds
                .map(|w| curve.power_pu_at(w) * w * (-(w / 8.5).powi(2)).exp())
                .sum()
        };
        let ratio = energy(&simulated) / energy(&published);
        println!(
            "{name}: power coefficient {:.3}, energy ratio {ratio:.3}",
            turbine.power_coefficient()
        );
        assert_near(ratio, 1.0, 0.05);
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn load_fitted_on_two_years_describes_the_third() {
    for (zone, clock) in [
        ("fi", "Europe/Helsinki"),
        ("se3", "Europe/Stockholm"),
        ("no1", "Europe/Oslo"),
        ("dk1", "Europe/Copenhagen"),
    ] {
        let load = column(
            "grid/nordic_zones_load_wind_hourly_2020_2022.csv",
            &format!("{zone}_load_measured_mw"),
        );
        let (past, next) = (
            load.window(day("2020-01-01"), day("2022-01-01")),
            load.window(day("2022-01-01"), day("2023-01-01")),
        );
        let model = LoadParams::new()
            .with_time_zone(clock)
            .with_omit_missing(true)
            .fit(&past)
            .unwrap();
        let present = stats::omit_missing(next.values()).0;
        let measured = describe(&present).unwrap();
        // The level is a scenario's input; the shape is what is tested.
        let model = model.with_mean_mw(measured.mean).unwrap();
        let mut simulated = RunSummary::new();
        for run in 0..30 {
            simulated
                .add_run(
                    model
                        .simulate(next.axis(), Seed::new(run))
                        .unwrap()
                        .values(),
                )
                .unwrap();
        }
        let level = Probability::new(0.99).unwrap();
        let spread = simulated.values().std_dev().unwrap() / measured.std_dev;
        let ramp = simulated.ramps().std_dev().unwrap() / ramp_std_dev(&next);
        let peak =
            simulated.values().quantile(level).unwrap() / stats::quantile(&present, level).unwrap();
        println!(
            "{zone}, simulated over measured: spread {spread:.3}, ramps {ramp:.3}, 99th percentile {peak:.3}"
        );
        assert_near(spread, 1.0, 0.2);
        assert_near(ramp, 1.0, 0.2);
        assert_near(peak, 1.0, 0.1);
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn fitted_fluctuations_give_later_quarter_hourly_ramps() {
    let area = PowerCurve::default().smoothed(Smoothing::AREA);
    let rising = area.speeds_ms().partition_point(|&speed| speed < 14.0);
    let speed_of = |power_pu: f64| {
        let (speeds, powers) = (&area.speeds_ms()[..rising], &area.powers_pu()[..rising]);
        let i = powers
            .partition_point(|&power| power < power_pu)
            .clamp(1, rising - 1);
        (speeds[i] - 0.05 * (powers[i] - power_pu) / (powers[i] - powers[i - 1])).max(0.0)
    };
    // The capacities are round figures that put the peak output near the top of the area curve.
    for (file, capacity_mw, dates) in [
        (
            "fi_wind_load_measured_15min_2023_2024",
            8_500.0,
            ["2023-12-01", "2024-06-01", "2025-01-01"],
        ),
        (
            "be_wind_solar_15min_2022_2023",
            5_500.0,
            ["2022-01-01", "2023-01-01", "2024-01-01"],
        ),
    ] {
        let [from, split, to] = dates.map(day);
        let power = column(&format!("grid/{file}.csv"), "wind_measured_mw");
        let speeds = power.map(|mw| speed_of(mw.max(0.0) / capacity_mw)).unwrap();
        let params = FluctuationParams::onshore().with_omit_missing(true);
        let fitted = params.fit(&speeds.window(from, split)).unwrap();
        let hours = speeds.window(split, to).resample_mean(Step::HOUR).unwrap();
        let [with, without] =
            [fitted, params.with_std_dev(0.0, 0.0).build().unwrap()].map(|model| {
                let fine = model
                    .downscale(&hours, Step::QUARTER_HOUR, Seed::default())
                    .unwrap();
                ramp_std_dev(&area.power_mw(&fine, capacity_mw).unwrap())
                    / ramp_std_dev(&power.window(split, to))
            });
        let farms = (params.build().unwrap().std_dev_ms(8.0) / fitted.std_dev_ms(8.0)).powi(2);
        println!(
            "{file}: ramps {with:.3} of the measured ({without:.3} without fluctuations), as {farms:.0} onshore farms"
        );
        assert_near(with, 1.0, 0.15);
        assert!((with - 1.0).abs() < (without - 1.0).abs());
    }
}
