//! The decomposition on real ensembles from MET Norway and ECMWF.

use std::path::Path;

use prob_scores::*;

use crate::support::{assert_close, crps_by_pairs, mean};

struct Cases {
    members: Vec<f64>,
    member_count: usize,
    observed: Vec<f64>,
    lead_hours: Vec<u32>,
}

/// The complete cases of a file whose members are named like `m07_degc`.
fn read(file: &str, unit: &str) -> Cases {
    let folder = std::env::var_os("VRE_DATA_DIR").expect("VRE_DATA_DIR is not set");
    let records = vre_io::read_records(Path::new(&folder).join("weather").join(file)).unwrap();
    let column = |name: &str| records.numbers(name).unwrap();
    let columns: Vec<Vec<f64>> = records
        .names()
        .filter(|name| name.starts_with('m'))
        .map(column)
        .collect();
    let (observed, leads) = (column(&format!("obs_{unit}")), column("lead_h"));
    let is_complete = |&row: &usize| {
        columns
            .iter()
            .chain([&observed])
            .all(|values| !values[row].is_nan())
    };
    let rows: Vec<usize> = (0..records.len()).filter(is_complete).collect();
    Cases {
        members: rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |values| values[row]))
            .collect(),
        member_count: columns.len(),
        observed: rows.iter().map(|&row| observed[row]).collect(),
        lead_hours: rows.iter().map(|&row| leads[row] as u32).collect(),
    }
}

fn check_decomposition(file: &str, unit: &str, expected_member_count: usize) {
    let Cases {
        members,
        member_count,
        observed,
        lead_hours,
    } = read(file, unit);
    assert_eq!(member_count, expected_member_count);
    let rows = members.chunks(member_count).zip(&observed);
    let by_definition: Vec<f64> = rows
        .map(|(row, &y)| crps_by_pairs(row, y, member_count))
        .collect();
    let sum = |parts: &CrpsDecomposition| parts.reliability - parts.resolution + parts.uncertainty;

    let parts = crps_decomposition(&members, member_count, &observed).unwrap();
    let residual = sum(&parts) - mean(&by_definition);
    println!("{file}: {parts:.4?}; the parts miss the CRPS by {residual:.1e}");
    assert!(residual.abs() < 1e-12);
    assert!(parts.reliability > 0.0 && parts.resolution > 0.0);
    assert_close(
        mean(&crps_ensemble_batch(&members, member_count, &observed).unwrap()),
        parts.crps,
    );

    let to_earlier = |i: usize| {
        observed[..i]
            .iter()
            .map(|y| (y - observed[i]).abs())
            .sum::<f64>()
    };
    let all_pairs: f64 = (0..observed.len()).map(to_earlier).sum();
    assert_close(
        parts.uncertainty,
        all_pairs / (observed.len() as f64).powi(2),
    );

    let means =
        scores_by_group(&by_definition, &lead_hours, SerialCorrelation::Independent).unwrap();
    for (lead, parts) in
        crps_decomposition_by_group(&members, member_count, &observed, &lead_hours).unwrap()
    {
        assert_close(sum(&parts), means[&lead].mean);
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_parts_sum_to_the_crps_of_meps() {
    check_decomposition("meps-ensemble/wind_speed.csv", "ms", 10);
    check_decomposition("meps-ensemble/air_temperature.csv", "degc", 10);
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_parts_sum_to_the_crps_of_ecmwf() {
    check_decomposition("ecmwf-ens-magdeburg/air_temperature.csv", "degc", 50);
}
