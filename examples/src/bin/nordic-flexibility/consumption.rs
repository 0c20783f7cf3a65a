//! The region's hourly consumption, measured or simulated.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use case_studies::{ReadFlags, notice};
use vre_core::{Seed, Series, Step, TimeAxis, stats};
use vre_io::Table;
use vre_sim::load::{LoadModel, LoadParams, LoadShape};

use crate::region::Region;

/// The whole region's column. A zone's has its name and `_` in front.
const COLUMN: &str = "load_measured_mw";

/// An hour is a false reading if it is this factor above or below the median of the same hour
/// on the days around it. Weekends and holidays stay within the factor.
const SPIKE_RATIO: f64 = 1.75;
const SPIKE_REACH_DAYS: usize = 7;

/// No season takes consumption further from its yearly mean.
const USUAL_LEVEL_PERCENT: Range<f64> = 65.0..150.0;

const FEWEST_HOURS: usize = 48;
const HOURS_IN_A_YEAR: usize = 8_760;

pub(crate) struct Consumption {
    /// Hourly, and missing wherever a zone is.
    pub load_mw: Series,
    /// Gives further years of such consumption.
    pub model: LoadModel,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

impl Consumption {
    pub(crate) fn simulated(region: &Region, axis: TimeAxis, seed: Seed) -> Result<Self> {
        let model = typical_model(region)?;
        Ok(Self {
            load_mw: model.simulate(axis, seed)?,
            model,
            notes: Vec::new(),
        })
    }

    pub(crate) fn read(path: &Path, reading: &ReadFlags, region: &Region) -> Result<Self> {
        let consumption = Self::measured(&reading.read(path)?, region)
            .with_context(|| format!("--load {}", path.display()))?;
        consumption.notes.iter().for_each(notice);
        Ok(consumption)
    }

    pub(crate) fn period(&self) -> String {
        let axis = self.load_mw.axis();
        format!(
            "{} up to {}",
            axis.start().strftime("%F"),
            axis.end().strftime("%F")
        )
    }

    fn measured(table: &Table, region: &Region) -> Result<Self> {
        let step = table.axis().step();
        ensure!(
            step.count_in(Step::HOUR).is_ok(),
            "hourly ramps need a step that divides an hour, not {step}"
        );
        let mut notes = Vec::new();
        let load_mw = match table.column(COLUMN) {
            Some(total_mw) => {
                notes.push(format!(
                    "{COLUMN} is taken as the whole region's consumption, unscaled."
                ));
                without_spikes(COLUMN, total_mw, &mut notes)?
            }
            None => sum_of_zones(table, region, &mut notes)?,
        };

        check_coverage(&load_mw, region, &mut notes)?;
        let model = match LoadParams::new().with_omit_missing(true).fit(&load_mw) {
            Ok(model) => model,
            Err(cause) => {
                notes.push(format!(
                    "The extremes of net load use simulated consumption of the typical shape and \
                     level, since no model could be fitted: {cause}."
                ));
                typical_model(region)?
            }
        };
        Ok(Self {
            load_mw,
            model,
            notes,
        })
    }
}

/// Fails on too few hours, and notes what makes the others unlike a year of the whole region.
fn check_coverage(load_mw: &Series, region: &Region, notes: &mut Vec<String>) -> Result<()> {
    let (present_mw, missing) = stats::omit_missing(load_mw.values());
    let hours = present_mw.len();
    ensure!(
        hours >= FEWEST_HOURS,
        "only {hours} hours have the consumption of every zone, and {FEWEST_HOURS} are needed"
    );
    if missing > 0 {
        notes.push(format!(
            "{missing} of {} hours have a gap or a false reading, and are left out.",
            load_mw.len()
        ));
    }
    if hours < HOURS_IN_A_YEAR * 9 / 10 {
        notes.push(format!(
            "The published tables describe a whole year, and these {hours} hours do not."
        ));
    }
    let percent = 100.0 * stats::mean(&present_mw)? / region.total_mean_load_mw();
    if !USUAL_LEVEL_PERCENT.contains(&percent) {
        notes.push(format!(
            "This consumption is {percent:.0} % of the region's usual mean, but the whole region's \
             generation is taken from it. For a single zone, name the column ZONE_{COLUMN}."
        ));
    }
    Ok(())
}

fn typical_model(region: &Region) -> Result<LoadModel> {
    Ok(LoadShape::new().build(region.total_mean_load_mw())?)
}

/// The sum of the zones in the file, scaled up for those that it lacks.
fn sum_of_zones(table: &Table, region: &Region, notes: &mut Vec<String>) -> Result<Series> {
    let suffix = format!("_{COLUMN}");
    let zones = table.names().filter_map(|name| name.strip_suffix(&suffix));
    for zone in zones.filter(|zone| !region.mean_load_mw.contains_key(*zone)) {
        notes.push(format!(
            "{zone}{suffix} is no zone of the region, and is left out."
        ));
    }

    let mut zones = Vec::new();
    for (zone, mean_mw) in &region.mean_load_mw {
        let name = format!("{zone}{suffix}");
        let hourly = table
            .column(&name)
            .map(|mw| without_spikes(&name, mw, notes));
        zones.push((zone, mean_mw, hourly.transpose()?));
    }
    let hours = |mw: &Series| mw.len() - mw.missing_count();
    let most_hours = zones.iter().flat_map(|zone| &zone.2).map(hours).max();

    let (mut sum_mw, mut covered_mw, mut lacking) = (None::<Series>, 0.0, Vec::new());
    for (zone, mean_mw, hourly) in zones {
        // A zone that is mostly gaps would take the other zones' hours with it.
        let Some(zone_mw) = hourly.filter(|mw| Some(2 * hours(mw)) > most_hours) else {
            lacking.push(zone.as_str());
            continue;
        };
        covered_mw += mean_mw;
        sum_mw = Some(match sum_mw {
            Some(sum_mw) => sum_mw.zip_with(&zone_mw, |a, b| a + b)?,
            None => zone_mw,
        });
    }
    let lacking = lacking.join(", ");
    let sum_mw = sum_mw.with_context(|| {
        format!(
            "no consumption: expected values in {COLUMN}, or in ZONE{suffix} for any of {lacking}"
        )
    })?;
    let scale = region.total_mean_load_mw() / covered_mw;
    if !lacking.is_empty() {
        notes.push(format!(
            "Consumption is absent or mostly missing for {lacking}, so the sum of the other zones \
             is multiplied by {scale:.3}."
        ));
    }
    Ok(sum_mw.map(|mw| scale * mw)?)
}

/// Hourly means, with false readings made missing.
fn without_spikes(name: &str, load_mw: &Series, notes: &mut Vec<String>) -> Result<Series> {
    let hourly = load_mw.resample_mean(Step::HOUR)?;
    let values = hourly.values();
    let is_plausible = |hour: usize| {
        let first = hour - 24 * SPIKE_REACH_DAYS.min(hour / 24);
        let last = (hour + 24 * SPIKE_REACH_DAYS).min(values.len() - 1);
        let same_hour = values[first..=last].iter().copied().step_by(24);
        let around: Vec<f64> = same_hour.filter(|&mw| mw > 0.0).collect();
        let is_near =
            |usual: f64| (usual / SPIKE_RATIO..=usual * SPIKE_RATIO).contains(&values[hour]);
        stats::median(&around).is_ok_and(is_near)
    };
    let kept = |hour| {
        if is_plausible(hour) {
            values[hour]
        } else {
            f64::NAN
        }
    };
    let cleaned = Series::new(hourly.axis(), (0..values.len()).map(kept).collect())?;
    let spikes = cleaned.missing_count() - hourly.missing_count();
    if spikes > 0 {
        notes.push(format!(
            "Hours of {name} taken as false readings: {spikes}."
        ));
    }
    Ok(cleaned)
}
