//! The forecasts beside what happened, and the tables made of them.

use std::collections::BTreeMap;

use anyhow::Result;
use case_studies::{ResultTable, row};
use prob_scores::{CalibrationHistogram, crps_quantiles};
use vre_core::{Probability, Timestamp, stats};
use vre_io::{Cell, RowWriter};

use crate::farms::Farm;
use crate::model::{Forecast, LEVEL_COUNT, levels};

/// One farm in one period.
pub(crate) struct Outcome {
    pub zone: u32,
    pub time: Timestamp,
    pub quantiles_pu: Vec<f64>,
    /// NaN where it was not measured.
    pub power_pu: f64,
    pub pinball: Option<Pinball>,
}

/// The mean pinball loss over the 99 levels, of the model and of two simpler ones.
#[derive(Clone, Copy)]
pub(crate) struct Pinball {
    pub model: f64,
    pub first_forest: f64,
    pub climatology: f64,
}

impl Outcome {
    /// Scores the quantiles as they are written: to GEFCom2014's four decimals.
    pub(crate) fn new(farm: &Farm, forecast: &Forecast, levels: &[Probability]) -> Result<Self> {
        let quantiles_pu: Vec<f64> = forecast
            .model_pu
            .iter()
            .map(|pu| (pu * 1e4).round() / 1e4)
            .collect();
        let power_pu = farm.power_pu.at(forecast.time);
        let score = |power_pu| {
            let loss = |quantiles: &[f64]| {
                crps_quantiles(levels, quantiles, power_pu).map(|crps| crps / 2.0)
            };
            anyhow::Ok(Pinball {
                model: loss(&quantiles_pu)?,
                first_forest: loss(&forecast.first_forest_pu)?,
                climatology: loss(&forecast.climatology_pu)?,
            })
        };
        Ok(Self {
            zone: farm.zone,
            time: forecast.time,
            pinball: power_pu.map(score).transpose()?,
            power_pu: power_pu.unwrap_or(f64::NAN),
            quantiles_pu,
        })
    }

    pub(crate) fn month(&self) -> String {
        self.time.strftime("%Y-%m").to_string()
    }
}

impl Pinball {
    /// The mean over the outcomes that were measured (NaN if none was), and their number.
    pub(crate) fn mean<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> (Self, usize) {
        let scored: Vec<Self> = outcomes
            .into_iter()
            .filter_map(|outcome| outcome.pinball)
            .collect();
        let mean = |of: fn(&Self) -> f64| {
            stats::mean(&scored.iter().map(of).collect::<Vec<_>>()).unwrap_or(f64::NAN)
        };
        let means = Self {
            model: mean(|loss| loss.model),
            first_forest: mean(|loss| loss.first_forest),
            climatology: mean(|loss| loss.climatology),
        };
        (means, scored.len())
    }
}

pub(crate) fn grouped<K: Ord>(
    outcomes: &[Outcome],
    key: impl Fn(&Outcome) -> K,
) -> BTreeMap<K, Vec<&Outcome>> {
    let mut groups: BTreeMap<K, Vec<_>> = BTreeMap::new();
    for outcome in outcomes {
        groups.entry(key(outcome)).or_default().push(outcome);
    }
    groups
}

pub(crate) fn quantiles_csv(outcomes: &[Outcome]) -> Result<Vec<u8>> {
    let percentiles = (1..=LEVEL_COUNT).map(|percent| format!("q{percent:02}"));
    let mut csv = Vec::new();
    let mut writer = RowWriter::new(
        &mut csv,
        ["time".into(), "zone".into()]
            .into_iter()
            .chain(percentiles),
    )?;
    for outcome in outcomes {
        let quantiles = outcome.quantiles_pu.iter().copied().map(Cell::from);
        writer.write_row(
            row![outcome.time, outcome.zone]
                .into_iter()
                .chain(quantiles),
        )?;
    }
    writer.finish()?;
    Ok(csv)
}

/// The scores of each month, of each zone, and of everything.
pub(crate) fn scores(outcomes: &[Outcome]) -> ResultTable {
    let mut table = ResultTable::new()
        .text("month")
        .heading("Month")
        .text("zone")
        .heading("Zone")
        .number("pinball", 5)
        .heading("Pinball loss")
        .number("first_forest_pinball", 5)
        .heading("First forest alone")
        .number("climatology_pinball", 5)
        .heading("Climatology")
        .number("periods", 0)
        .heading("Periods");
    let mut push = |month: &str, zone: &str, group: Vec<&Outcome>| {
        let (mean, count) = Pinball::mean(group);
        table.push(row![
            month,
            zone,
            mean.model,
            mean.first_forest,
            mean.climatology,
            count
        ]);
    };
    for (month, group) in grouped(outcomes, Outcome::month) {
        push(&month, "all", group);
    }
    for (zone, group) in grouped(outcomes, |outcome| outcome.zone) {
        push("all", &zone.to_string(), group);
    }
    push("all", "all", outcomes.iter().collect());
    table
}

/// The share of measurements below each percentile, with ties split evenly. NaN without any.
pub(crate) fn shares_below(outcomes: &[Outcome]) -> Result<Vec<f64>> {
    let mut histogram = CalibrationHistogram::from_levels(&levels())?;
    for outcome in outcomes.iter().filter(|outcome| !outcome.power_pu.is_nan()) {
        histogram.push_quantiles(&outcome.quantiles_pu, outcome.power_pu)?;
    }
    let mut below = 0.0;
    let share = |count: &f64| {
        below += count;
        below / histogram.case_count() as f64
    };
    Ok(histogram.counts()[..LEVEL_COUNT]
        .iter()
        .map(share)
        .collect())
}

pub(crate) fn calibration(outcomes: &[Outcome]) -> Result<ResultTable> {
    let mut table = ResultTable::new()
        .number("level", 2)
        .number("share_below", 3);
    for (level, share) in levels().into_iter().zip(shares_below(outcomes)?) {
        table.push(row![level.get(), share]);
    }
    Ok(table)
}
