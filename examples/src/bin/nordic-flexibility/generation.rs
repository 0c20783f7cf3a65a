//! Each area's wind or solar power (sections 2.2 and 2.3 of the report).

use anyhow::Result;
use vre_core::{Seed, Series, Step, TimeAxis};
use vre_sim::fleet::{Fleet, FleetSimulator, PvSite, SiteRun, WindSite};
use vre_sim::fluctuation::FluctuationParams;
use vre_sim::pv::{Orientation, PvSystem};
use vre_sim::variability::weighted_sum;
use vre_sim::weather::{WeatherModel, Weibull};
use vre_sim::wind::{PowerCurve, Smoothing, SpecificRating, TurbineModel};

use crate::region::{Area, Region, Source};

/// Calibrated on the standard deviation of western Denmark in Table III.
const WEIBULL_SHAPE: f64 = 1.8;

/// The weight of each neighbouring hour in a farm's wind. Calibrated on the whole region's
/// ramps in Table III, which ask for the most that is sound: more would invert the fastest swings.
const NEIGHBOUR_WEIGHT: f64 = 0.25;

// Assumptions.
const SPECIFIC_RATING_WM2: f64 = 350.0;
const CUT_OFF_MS: f64 = 25.0;
pub(crate) const FARMS_IN_AN_ONSHORE_AREA: f64 = 50.0;

/// Where an area's curve ends, well after its last farm has stopped.
const AREA_CUT_OUT_MS: f64 = 40.0;

/// The report's panels face south at this tilt.
const TILT_DEG: f64 = 35.0;

/// Simulates the region on fixed hours.
pub(crate) struct Generator<'a> {
    region: &'a Region,
    simulator: FleetSimulator,
    farm_curve: PowerCurve,
}

/// The hourly output of every area in one run of the weather, which all scenarios share.
pub(crate) struct Generation<'a> {
    axis: TimeAxis,
    pub areas: Vec<AreaOutput<'a>>,
}

pub(crate) struct AreaOutput<'a> {
    pub area: &'a Area,
    pub power_pu: Vec<f64>,
    /// The equal parts of a wind area: its one mean wind on land, and each farm's at sea.
    winds: Vec<Wind>,
}

struct Wind {
    speed_ms: Series,
    curve: PowerCurve,
}

impl<'a> Generator<'a> {
    pub(crate) fn new(region: &'a Region, weather: &WeatherModel, axis: TimeAxis) -> Result<Self> {
        let turbine = SpecificRating::new(SPECIFIC_RATING_WM2)?.with_cut_off_ms(CUT_OFF_MS, 1.0)?;
        let farm_curve = turbine.curve().smoothed(Smoothing::default());
        let panels = PvSystem::new(Orientation::new(TILT_DEG, 180.0)?);
        let mut fleet = Fleet::new();
        for area in &region.areas {
            for location in area.locations()? {
                fleet = if area.is_wind() {
                    let weibull = Weibull::from_mean(area.mean_wind_ms()?, WEIBULL_SHAPE)?;
                    fleet.with_wind([WindSite::new(location, 1.0, weibull, farm_curve.clone())?])
                } else {
                    fleet.with_pv([PvSite::new(location, 1.0, panels.clone())?])
                };
            }
        }
        Ok(Self {
            region,
            simulator: fleet.simulator(weather, axis)?,
            farm_curve,
        })
    }

    pub(crate) fn run(&self, seed: Seed) -> Result<Generation<'a>> {
        let mut sites = self.simulator.run_sites(seed)?.into_iter();
        let output =
            |area: &'a Area| self.output(area, sites.by_ref().take(area.site_count()).collect());
        Ok(Generation {
            axis: self.simulator.axis(),
            areas: self
                .region
                .areas
                .iter()
                .map(output)
                .collect::<Result<_>>()?,
        })
    }

    fn output(&self, area: &'a Area, sites: Vec<SiteRun>) -> Result<AreaOutput<'a>> {
        if !area.is_wind() {
            // Each site has 1 MW, so its power is per unit.
            let power_pu = mean(sites.iter().map(|site| site.power_mw.values()))?;
            return Ok(AreaOutput {
                area,
                power_pu,
                winds: Vec::new(),
            });
        }
        let farm = |site: &SiteRun| {
            Ok(Wind {
                speed_ms: farm_wind_ms(&site.weather)?,
                curve: self.farm_curve.clone(),
            })
        };
        let mut winds: Vec<Wind> = sites.iter().map(farm).collect::<Result<_>>()?;
        if area.source == Source::Onshore {
            let speeds = mean(winds.iter().map(|wind| wind.speed_ms.values()))?;
            let curve =
                PowerCurve::from_observations(&speeds, &mean_power_pu(&winds)?, AREA_CUT_OUT_MS)?;
            let speed_ms = Series::new(self.simulator.axis(), speeds)?;
            winds = vec![Wind { speed_ms, curve }];
        }
        let power_pu = mean_power_pu(&winds)?;
        Ok(AreaOutput {
            area,
            power_pu,
            winds,
        })
    }
}

impl Generation<'_> {
    /// The output of all areas in a scenario.
    pub(crate) fn total_mw(&self, scenario: usize) -> Result<Series> {
        let (powers, capacities): (Vec<_>, Vec<_>) = (self.areas.iter())
            .map(|output| (&output.power_pu, output.area.capacity_mw[scenario]))
            .unzip();
        Ok(Series::new(self.axis, weighted_sum(&powers, &capacities)?)?)
    }

    /// The output of the `chosen` areas as a share of their capacity, if they have any.
    pub(crate) fn share_pu(
        &self,
        scenario: usize,
        chosen: impl Fn(&Area) -> bool,
    ) -> Result<Option<Vec<f64>>> {
        let outputs = self.areas.iter().filter(|output| chosen(output.area));
        let (powers, capacities): (Vec<_>, Vec<f64>) = outputs
            .map(|output| (&output.power_pu, output.area.capacity_mw[scenario]))
            .unzip();
        let total_mw: f64 = capacities.iter().sum();
        let shares: Vec<f64> = capacities.iter().map(|mw| mw / total_mw).collect();
        Ok((total_mw > 0.0)
            .then(|| weighted_sum(&powers, &shares))
            .transpose()?)
    }
}

impl AreaOutput<'_> {
    /// A wind area's power with fluctuations within the hour.
    pub(crate) fn five_minute_pu(&self, seed: Seed) -> Result<Series> {
        let params = match self.area.source {
            Source::Offshore => FluctuationParams::offshore(),
            _ => FluctuationParams::onshore().with_farm_count(FARMS_IN_AN_ONSHORE_AREA),
        };
        let fluctuations = params.build()?;
        let downscaled = |(index, wind): (u64, &Wind)| {
            Ok(Wind {
                speed_ms: fluctuations.downscale(
                    &wind.speed_ms,
                    Step::FIVE_MINUTES,
                    seed.child(index),
                )?,
                curve: wind.curve.clone(),
            })
        };
        let winds: Vec<Wind> = (0..)
            .zip(&self.winds)
            .map(downscaled)
            .collect::<Result<_>>()?;
        Ok(Series::new(
            winds[0].speed_ms.axis(),
            mean_power_pu(&winds)?,
        )?)
    }
}

/// The weather model is fitted on masts, whose wind changes faster than that over a group of
/// farms. So each hour is mixed with the one before and the one after.
fn farm_wind_ms(mast_ms: &Series) -> Result<Series> {
    let speeds = mast_ms.values();
    let mixed = |hour: usize| {
        let neighbours = speeds[hour.saturating_sub(1)] + speeds[(hour + 1).min(speeds.len() - 1)];
        (1.0 - 2.0 * NEIGHBOUR_WEIGHT) * speeds[hour] + NEIGHBOUR_WEIGHT * neighbours
    };
    Ok(Series::new(
        mast_ms.axis(),
        (0..speeds.len()).map(mixed).collect(),
    )?)
}

fn mean_power_pu(winds: &[Wind]) -> Result<Vec<f64>> {
    let power_pu = |wind: &Wind| Ok(wind.curve.power_pu(wind.speed_ms.values())?);
    let powers: Vec<Vec<f64>> = winds.iter().map(power_pu).collect::<Result<_>>()?;
    mean(powers.iter().map(Vec::as_slice))
}

/// The mean of several series in each period.
fn mean<'a>(series: impl Iterator<Item = &'a [f64]>) -> Result<Vec<f64>> {
    let series: Vec<_> = series.collect();
    Ok(weighted_sum(
        &series,
        &vec![1.0 / series.len() as f64; series.len()],
    )?)
}
