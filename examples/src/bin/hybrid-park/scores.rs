//! Verification, as in section 2.3 of Lindberg et al.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use prob_scores::{
    CalibrationHistogram, CrpsDecomposition, Season, crps_decomposition, interval_score_batch, mae,
    mean_interval_width, quantile_histogram, quantile_scores_by_level,
};
use vre_core::{Probability, QuantileSet, stats};

use crate::forecast::{Forecast, Forecasts, LEVEL_COUNT, levels};

/// The coverages of the central intervals, in per cent.
pub(crate) const COVERAGES: [usize; 4] = [20, 40, 60, 80];

/// The scores of some periods, per unit of capacity.
pub(crate) struct Scores {
    /// `None` is all seasons.
    pub season: Option<Season>,
    pub daylight_only: bool,
    /// With the 19 quantiles taken as an ensemble, as in the paper.
    pub parts: CrpsDecomposition,
    pub point_mae: f64,
    /// One for each of [`COVERAGES`].
    pub widths: Vec<f64>,
    pub interval_scores: Vec<f64>,
    /// One for each level.
    pub quantile_scores: Vec<f64>,
    pub forest_pit: CalibrationHistogram,
    pub calibrated_pit: CalibrationHistogram,
}

/// A period that has both a forecast and a measurement.
struct Case<'a> {
    season: Season,
    is_daylight: bool,
    forecast: &'a Forecast,
    point_pu: f64,
    measured_pu: f64,
}

/// The scores of all seasons and of each, over daylight if there is any and over all
/// hours. The first is the paper's measure: all seasons, in daylight.
pub(crate) fn by_season(forecasts: &Forecasts) -> Result<Vec<Scores>> {
    let cases = cases(forecasts);
    ensure!(
        !cases.is_empty(),
        "no period between --from and --to has both a forecast and a measurement"
    );
    let seasons: BTreeSet<_> = cases
        .iter()
        .map(|case| Some(case.season))
        .chain([None])
        .collect();
    let mut scores = Vec::new();
    for daylight_only in [true, false] {
        for &season in &seasons {
            let is_in = |case: &&Case<'_>| {
                season.is_none_or(|season| season == case.season)
                    && (case.is_daylight || !daylight_only)
            };
            let group: Vec<_> = cases.iter().filter(is_in).collect();
            if !group.is_empty() {
                scores.push(Scores::new(&group, season, daylight_only)?);
            }
        }
    }
    Ok(scores)
}

fn cases(forecasts: &Forecasts) -> Vec<Case<'_>> {
    let case = |(index, (time, measured_pu)): (usize, (_, f64))| {
        Some(Case {
            season: Season::of(time),
            is_daylight: forecasts
                .daylight
                .as_ref()
                .is_some_and(|daylight| daylight[index]),
            forecast: forecasts.periods[index]
                .as_ref()
                .filter(|_| !measured_pu.is_nan())?,
            point_pu: forecasts.point_pu.values()[index],
            measured_pu,
        })
    };
    forecasts
        .measured_pu
        .iter()
        .enumerate()
        .filter_map(case)
        .collect()
}

impl Scores {
    fn new(cases: &[&Case<'_>], season: Option<Season>, daylight_only: bool) -> Result<Self> {
        let levels = levels();
        let measured: Vec<f64> = cases.iter().map(|case| case.measured_pu).collect();
        let point: Vec<f64> = cases.iter().map(|case| case.point_pu).collect();
        let flat = |of: fn(&Forecast) -> &QuantileSet| -> Vec<f64> {
            cases
                .iter()
                .flat_map(|case| of(case.forecast).values())
                .copied()
                .collect()
        };
        let quantiles = flat(|forecast| &forecast.calibrated_pu);
        let at = |index: usize| -> Vec<f64> {
            quantiles
                .iter()
                .skip(index)
                .step_by(LEVEL_COUNT)
                .copied()
                .collect()
        };

        let (mut widths, mut interval_scores) = (Vec::new(), Vec::new());
        for percent in COVERAGES {
            // Each step from the median to both sides adds ten points of coverage.
            let (lower, upper) = (
                at(LEVEL_COUNT / 2 - percent / 10),
                at(LEVEL_COUNT / 2 + percent / 10),
            );
            let coverage = Probability::new(percent as f64 / 100.0)?;
            widths.push(mean_interval_width(&lower, &upper)?);
            interval_scores.push(stats::mean(&interval_score_batch(
                &lower, &upper, &measured, coverage,
            )?)?);
        }
        Ok(Self {
            season,
            daylight_only,
            parts: crps_decomposition(&quantiles, LEVEL_COUNT, &measured)?,
            point_mae: mae(&point, &measured)?,
            widths,
            interval_scores,
            quantile_scores: quantile_scores_by_level(&levels, &quantiles, &measured)?,
            forest_pit: quantile_histogram(
                &levels,
                &flat(|forecast| &forecast.forest_pu),
                &measured,
            )?,
            calibrated_pit: quantile_histogram(&levels, &quantiles, &measured)?,
        })
    }

    pub(crate) fn season_name(&self) -> String {
        self.season
            .map_or_else(|| "all".into(), |season| season.to_string())
    }

    pub(crate) const fn hours_name(&self) -> &'static str {
        if self.daylight_only {
            "daylight"
        } else {
            "all"
        }
    }
}
