//! Publishers' files, which are not part of the repository.

use std::path::{Path, PathBuf};

use vre_io::{JoinOptions, ReadOptions, Remedy, Table, read_records, read_table};

fn data() -> PathBuf {
    std::env::var_os("VRE_DATA_DIR")
        .expect("VRE_DATA_DIR is set")
        .into()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

fn read(file: &str) -> Table {
    read_table(data().join(format!("{file}.csv")), &ReadOptions::new()).unwrap()
}

/// The `csv` crate and the standard library give the expected cells.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn tidy_files_read_cell_for_cell() {
    for path in [
        files_under(&data().join("grid")),
        files_under(&data().join("weather")),
    ]
    .concat()
    {
        let mut plain = csv::Reader::from_path(&path).unwrap();
        let header = plain.headers().unwrap().clone();
        let rows: Vec<_> = plain.records().map(Result::unwrap).collect();
        let records = read_records(&path).unwrap();
        assert!(
            records.names().eq(&header) && records.len() == rows.len(),
            "{}",
            path.display()
        );
        // Ensembles have a row for each issue time, and are read as records.
        if &header[0] != "time" || &header[1] == "issue_time" {
            continue;
        }
        let table = read_table(&path, &ReadOptions::new()).unwrap();
        assert!(table.names().eq(header.iter().skip(1)));
        for row in rows {
            let time = row[0].parse().unwrap();
            for ((name, series), cell) in table.columns().zip(row.iter().skip(1)) {
                assert_eq!(series.at(time), cell.parse().ok(), "{name} at {time}");
            }
        }
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn every_export_reads_and_only_one_needs_a_zone() {
    let mut need_zone = Vec::new();
    for path in files_under(&data().join("exports")) {
        if let Err(error) = read_table(&path, &ReadOptions::new()) {
            assert_eq!(error.remedy(), Some(Remedy::TimeZone), "{error}");
            let table =
                read_table(&path, &ReadOptions::new().with_time_zone("Europe/Helsinki")).unwrap();
            assert_eq!(crate::grid(&table), ("2003-03-10T00:00:00Z".into(), 1_440));
            need_zone.push(path);
        }
    }
    assert_eq!(
        need_zone,
        [data().join("exports/fmi_en_new-layout_daily.csv")]
    );
}

/// The tidy files were made from the same publishers' data without this crate, and are rounded.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn exports_agree_with_their_tidy_twins() {
    for (export, name, twin, twin_name, tolerance) in [
        (
            "entsoe_new_prices_fi_cet",
            "Day-ahead Price (EUR/MWh)",
            "prices_fi_hourly_2021_2022",
            "spot_eur_mwh",
            0.006,
        ),
        (
            "fingrid_old_244_up_price_excel_resaved",
            "Up-regulating price in the Balancing energy market",
            "prices_fi_hourly_2021_2022",
            "up_eur_mwh",
            0.006,
        ),
        (
            "energinet_regulatingbalancepowerdata",
            "ImbalancePriceEUR",
            "prices_dk2_hourly_2019_2020",
            "imbalance_price_eur_mwh",
            0.006,
        ),
        (
            "energinet_elspotprices_two_areas",
            "DK2 SpotPriceDKK",
            "prices_dk2_hourly_2021_2024_dkk",
            "spot_dkk_mwh",
            0.006,
        ),
        (
            "entsoe_old_wind_solar_forecast_dk1_utc",
            "Generation - Wind Onshore [MW] Day Ahead/ BZN|DK1",
            "dk1_wind_solar_load_imbalance_hourly_2023_2024",
            "wind_onshore_forecast_da_mw",
            0.5,
        ),
    ] {
        let (table, twin) = (
            read(&format!("exports/{export}")),
            read(&format!("grid/{twin}")),
        );
        let twin = twin.require(twin_name).unwrap();
        let pairs = table
            .require(name)
            .unwrap()
            .iter()
            .filter_map(|(time, value)| Some((time, value - twin.at(time)?)));
        let differences: Vec<_> = pairs
            .filter(|(_, difference)| !difference.is_nan())
            .collect();
        assert!(differences.len() > 200, "{export}");
        for (time, difference) in differences {
            assert!(
                difference.abs() <= tolerance,
                "{export} at {time}: {difference}"
            );
        }
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn fingrids_measurement_and_forecast_join() {
    let parts = [
        ("fingrid_new_75_wind", "measured_mw"),
        ("fingrid_new_246_wind_forecast", "forecast_mw"),
    ]
    .map(|(file, name)| {
        read(&format!("exports/{file}"))
            .only_power_mw(name)
            .unwrap()
    });
    let joined = Table::join(&parts, &JoinOptions::new()).unwrap();
    // Twenty days of quarter-hours; the measurement's file is two rows short.
    assert_eq!(joined.axis().len(), 20 * 96);
    assert_eq!(joined.require("measured_mw").unwrap().missing_count(), 2);
}
