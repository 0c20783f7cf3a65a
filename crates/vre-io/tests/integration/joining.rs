//! Resampling and joining.

use vre_core::{Step, TimeAxis};
use vre_io::{Error, JoinOptions, Quantity, Span, Table};

use crate::{grid, values};

/// One column from this clock time on 1 January 2024.
fn table(name: &str, clock: &str, minutes: i64, values: &[f64]) -> Table {
    let start = format!("2024-01-01T{clock}Z").parse().unwrap();
    let mut table = Table::new(
        TimeAxis::new(start, Step::from_minutes(minutes).unwrap(), values.len()).unwrap(),
    );
    table.push(name, values).unwrap();
    table
}

#[test]
fn the_unit_in_a_name_tells_amounts_from_means() {
    for name in [
        "imbalance_mwh",
        "ImbalanceMWh",
        "Wind [GWh]",
        "Energy (kWh)",
        "EnergykWh",
        "Sademäärä (mm)",
        "ghi (Wh/m2)",
    ] {
        assert_eq!(Quantity::from_name(name), Quantity::Amount, "{name}");
    }
    for name in [
        "wind_mw",
        "spot_eur_mwh",
        "DE [€/MWh]",
        "Load (MWh/h)",
        "no1_stored_twh",
        "CO2 (g/kWh)",
        "rain (mm/h)",
        "value",
    ] {
        assert_eq!(Quantity::from_name(name), Quantity::Mean, "{name}");
    }
}

#[test]
fn resampling_averages_power_and_sums_energy() {
    let mut quarters = table("p_mw", "00:00", 15, &[1.0, 2.0, 3.0, 6.0, 1.0]);
    quarters.push("e_mwh", [1.0, 2.0, 3.0, 6.0, 1.0]).unwrap();
    let hours = quarters.resample(Step::HOUR).unwrap();
    assert_eq!(values(&hours, "p_mw"), [Some(3.0), None]);
    assert_eq!(values(&hours, "e_mwh"), [Some(12.0), None]);
    let halves = hours
        .select([("e_mwh", "renamed")])
        .unwrap()
        .resample(Step::from_minutes(30).unwrap())
        .unwrap();
    assert_eq!(
        values(&halves, "renamed"),
        [Some(6.0), Some(6.0), None, None]
    );
}

#[test]
fn downloads_of_different_steps_and_spans_join() {
    let parts = [
        table("measured", "00:30", 30, &[9.0, 2.0, 4.0, 5.0, 7.0]),
        table("capacity", "01:00", 60, &[10.0, 11.0, 12.0]),
    ];
    let union = Table::join(&parts, &JoinOptions::new()).unwrap();
    assert_eq!(grid(&union), ("2024-01-01T00:00:00Z".into(), 60));
    assert_eq!(
        values(&union, "measured"),
        [None, Some(3.0), Some(6.0), None]
    );
    let options = JoinOptions::new()
        .with_span(Span::Overlap)
        .with_step(Step::from_minutes(30).unwrap());
    let overlap = Table::join(&parts, &options).unwrap();
    assert_eq!(grid(&overlap), ("2024-01-01T01:00:00Z".into(), 30));
    assert_eq!(
        values(&overlap, "capacity"),
        [10.0, 10.0, 11.0, 11.0].map(Some)
    );
}

#[test]
fn columns_of_one_name_merge_if_they_agree() {
    let first = table("a", "00:00", 60, &[1.0, 2.0]);
    let joined = Table::join(
        [&first, &table("a", "01:00", 60, &[2.0, 3.0])],
        &JoinOptions::new(),
    )
    .unwrap();
    assert_eq!(values(&joined, "a"), [1.0, 2.0, 3.0].map(Some));
    let error = Table::join(
        [&first, &table("a", "01:00", 60, &[5.0])],
        &JoinOptions::new(),
    )
    .unwrap_err();
    assert!(
        error.to_string().contains("2024-01-01T01:00:00Z"),
        "{error}"
    );
}

#[test]
fn tables_that_do_not_fit_are_refused() {
    let hours = table("a", "00:00", 60, &[1.0, 2.0]);
    let overlap = JoinOptions::new().with_span(Span::Overlap);
    for other in [
        table("b", "00:10", 60, &[1.0]),
        table("b", "00:00", 25, &[1.0]),
        table("b", "05:00", 60, &[1.0]),
    ] {
        assert!(matches!(
            Table::join([&hours, &other], &overlap),
            Err(Error::Mismatch { .. })
        ));
    }
    assert!(matches!(Table::join([], &overlap), Err(Error::Input(_))));
}

#[test]
fn a_single_series_becomes_power_in_megawatts() {
    for (name, mw) in [
        ("Wind", 500.0),
        ("Wind (kW)", 0.5),
        ("Wind (MWh)", 2000.0),
        ("Wind (MWh/h)", 500.0),
        ("Wind [kWh]", 2.0),
    ] {
        let power = table(name, "00:00", 15, &[500.0])
            .only_power_mw("wind_mw")
            .unwrap();
        assert_eq!(values(&power, "wind_mw"), [Some(mw)], "{name}");
    }
    assert!(
        table("Spot (EUR/MWh)", "00:00", 15, &[1.0])
            .only_power_mw("wind_mw")
            .is_err()
    );
    let mut two = table("a", "00:00", 15, &[1.0]);
    two.push("empty", [f64::NAN]).unwrap();
    assert_eq!(two.only_column().unwrap().0, "a");
    two.push("b", [2.0]).unwrap();
    assert!(matches!(two.only_column(), Err(Error::NotOneSeries { .. })));
}

#[test]
fn push_checks_its_column() {
    let mut table = table("a", "00:00", 60, &[1.0]);
    assert!(matches!(
        table.push("a", [1.0]),
        Err(Error::NameTaken { .. })
    ));
    assert!(matches!(
        table.push("time", [1.0]),
        Err(Error::NameTaken { .. })
    ));
    assert!(matches!(table.push("b", [1.0, 2.0]), Err(Error::Input(_))));
    assert!(matches!(
        table.push("b", [f64::INFINITY]),
        Err(Error::Input(_))
    ));
    assert!(table.names().eq(["a"]));
}
