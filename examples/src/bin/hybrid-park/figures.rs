//! The study's charts. Scores are over the periods of each run's first [`Scores`].

use anyhow::Result;
use case_studies::{Chart, Colour};
use vre_core::Probability;

use crate::Run;
use crate::forecast::levels;
use crate::rotations::Rotated;
use crate::scores::{COVERAGES, Scores};
use crate::tables::{PIT_CONFIDENCE, label};
use crate::trading::Traded;

const SHARE_AXIS: &str = "Wind's share of the capacity (%)";

fn percents(shares: impl IntoIterator<Item = f64>) -> Vec<f64> {
    shares.into_iter().map(|share| 100.0 * share).collect()
}

pub(crate) fn share_name(run: &Run) -> String {
    format!("{:.0} % wind", 100.0 * run.wind_share)
}

/// The first, middle and last runs, once each.
pub(crate) fn examples(runs: &[Run]) -> Vec<&Run> {
    let mut indices = vec![0, runs.len() / 2, runs.len() - 1];
    indices.dedup();
    indices.into_iter().map(|index| &runs[index]).collect()
}

/// Named lines against the share of wind, or bars if there is only one share.
fn against_share(
    wind_shares: &[f64],
    y_label: &str,
    lines: impl IntoIterator<Item = (String, Vec<f64>)>,
) -> Chart {
    let x = percents(wind_shares.iter().copied());
    let lines = lines.into_iter();
    if let [only] = x[..] {
        let chart = Chart::categories(SHARE_AXIS, [format!("{only:.0}").as_str()], y_label);
        return lines.fold(chart, |chart, (name, y)| chart.bars(&name, y));
    }
    lines.fold(Chart::new(SHARE_AXIS, y_label), |chart, (name, y)| {
        chart.line(&name, &x, y)
    })
}

fn wind_shares(runs: &[Run]) -> Vec<f64> {
    runs.iter().map(|run| run.wind_share).collect()
}

/// A score for all seasons and for each. Every run has the same groups of periods.
pub(crate) fn by_season(runs: &[Run], y_label: &str, score: fn(&Scores) -> f64) -> Chart {
    let groups = &runs[0].scores;
    let shown = groups
        .iter()
        .enumerate()
        .filter(|(_, group)| group.daylight_only == groups[0].daylight_only);
    let lines = shown.map(|(index, group)| {
        (
            group.season_name(),
            percents(runs.iter().map(|run| score(&run.scores[index]))),
        )
    });
    against_share(&wind_shares(runs), y_label, lines)
}

pub(crate) fn crps_parts(runs: &[Run]) -> Chart {
    let line = |name: &str, score: fn(&Scores) -> f64| {
        (
            name.to_owned(),
            percents(runs.iter().map(|run| score(&run.scores[0]))),
        )
    };
    let lines = [
        line("CRPS", |scores| scores.parts.crps),
        line("uncertainty", |scores| scores.parts.uncertainty),
        line("resolution", |scores| scores.parts.resolution),
        line("reliability", |scores| scores.parts.reliability),
    ];
    against_share(&wind_shares(runs), "Score (% of capacity)", lines)
}

pub(crate) fn pit(scores: &Scores) -> Result<Chart> {
    let edges = percents(scores.calibrated_pit.edges().iter().copied());
    // The bins are equally wide, and so share one band.
    let band = &scores
        .calibrated_pit
        .consistency_bands(Probability::new(PIT_CONFIDENCE)?)?[0];
    Ok(Chart::new(
        "Level of the measurement in its forecast (%)",
        "Share of periods (%)",
    )
    .band(
        "expected",
        [0.0, 100.0],
        [100.0 * band.lower; 2],
        [100.0 * band.upper; 2],
    )
    .colour(Colour::Grey)
    .steps("forest", &edges, percents(scores.forest_pit.frequencies()?))
    .colour(Colour::Vermilion)
    .steps(
        "calibrated",
        &edges,
        percents(scores.calibrated_pit.frequencies()?),
    )
    .colour(Colour::Blue))
}

pub(crate) fn sharpness(runs: &[Run]) -> Chart {
    let chart = Chart::new(
        "Coverage of the central interval (%)",
        "Mean width (% of capacity)",
    );
    examples(runs).into_iter().fold(chart, |chart, run| {
        chart.line(
            &share_name(run),
            COVERAGES.map(|percent| percent as f64),
            percents(run.scores[0].widths.iter().copied()),
        )
    })
}

pub(crate) fn quantile_scores(runs: &[Run]) -> Chart {
    let x = percents(levels().into_iter().map(Probability::get));
    let chart = Chart::new("Level (%)", "Quantile score (% of capacity)");
    examples(runs).into_iter().fold(chart, |chart, run| {
        chart.line(
            &share_name(run),
            &x,
            percents(run.scores[0].quantile_scores.iter().copied()),
        )
    })
}

pub(crate) fn by_strategy(runs: &[Run], y_label: &str, value: fn(&Traded) -> f64) -> Chart {
    let strategies = runs[0].traded.iter().enumerate();
    let lines = strategies.map(|(index, traded)| {
        (
            label(traded),
            runs.iter().map(|run| value(&run.traded[index])).collect(),
        )
    });
    against_share(&wind_shares(runs), y_label, lines)
}

pub(crate) fn rotations(runs: &[Run], rotations: &[Rotated]) -> Chart {
    let lines = rotations.chunks(runs.len()).map(|year| {
        let name = format!("year from {}", year[0].test_start.strftime("%F"));
        (
            name,
            percents(year.iter().map(|result| result.scores.parts.crps)),
        )
    });
    against_share(&wind_shares(runs), "CRPS (% of capacity)", lines)
}
