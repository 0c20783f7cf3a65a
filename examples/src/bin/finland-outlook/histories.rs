//! Finds a history for each of the eight densities, and fills in what the files lack.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use case_studies::{History, HistorySource, ReadFlags, notice};
use forecast_errors::{AdjustmentParams, Blend, ErrorProfile, Vintage};
use vre_core::{Seed, Series, Step, TimeAxis};

use crate::scenarios::ErrorSettings;
use crate::source::{PerSource, Source};
use crate::weather::{self, Generation, HOURS_A_YEAR, Weather};
use crate::{screening, sun};

/// The thesis learns from three years.
const SIMULATED_YEARS: usize = 3;

pub(crate) struct File {
    name: String,
    history: History,
}

/// One source's past, per unit.
pub(crate) struct Record {
    pub source: Source,
    /// The file and what was read from it, or `None` if the past is simulated.
    pub measured: Option<Measured>,
    pub power_pu: Series,
    /// The first clustering feature: power, or for PV clear-sky irradiance.
    pub level_pu: Series,
    /// Day-ahead, then one-hour.
    pub forecasts: [Forecast; 2],
}

pub(crate) struct Measured {
    pub file: String,
    /// Screened.
    pub power_mw: Series,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

pub(crate) struct Forecast {
    /// `real`, `derived` from real series, or `simulated`.
    pub kind: &'static str,
    /// The column or the method.
    pub vintage: String,
    pub power_pu: Series,
}

pub(crate) fn read(paths: &[PathBuf], reading: &ReadFlags) -> Result<Vec<File>> {
    let read = |path: &PathBuf| {
        let history = History::read(path, reading)?;
        let (shown, step) = (path.display(), history.axis().step());
        ensure!(
            step <= Step::HOUR,
            "{shown}: the step is {step}, but one-hour errors need a step of an hour or less"
        );
        let file = File {
            name: path.file_name().unwrap_or_default().display().to_string(),
            history,
        };
        ensure!(
            Source::ALL
                .iter()
                .any(|&source| file.find(source).is_some()),
            "{shown}: no source is called wind, wind_onshore, wind_offshore, solar, pv or load"
        );
        Ok(file)
    };
    paths.iter().map(read).collect()
}

impl File {
    fn find(&self, source: Source) -> Option<&HistorySource> {
        let names: &[&str] = match source {
            Source::Onshore => &["wind_onshore", "wind"],
            Source::Offshore => &["wind_offshore"],
            Source::Solar => &["solar", "pv"],
            Source::Load => &["load"],
        };
        names.iter().find_map(|name| self.history.source(name))
    }
}

/// The file that serves a source, with its index. Of equally suited files, the first wins.
///
/// The thesis takes onshore wind and load from Finland, which has no offshore series, and
/// offshore wind and PV from Denmark. So the offshore columns tell the two roles apart.
fn choose(files: &[File], source: Source) -> Option<(usize, &HistorySource)> {
    let misfit = |file: &File| {
        let has = |source| file.find(source).is_some();
        match source {
            Source::Onshore | Source::Load => (
                has(Source::Offshore),
                !(has(Source::Onshore) && has(Source::Load)),
            ),
            Source::Offshore | Source::Solar => (!has(Source::Offshore), !has(Source::Solar)),
        }
    };
    let offers = files.iter().enumerate();
    offers
        .filter_map(|(index, file)| Some((index, file.find(source)?)))
        .min_by_key(|&(index, _)| misfit(&files[index]))
}

/// Each source's past: from the files if they have it, or else simulated.
pub(crate) fn records(
    files: &[File],
    settings: &ErrorSettings,
    weather: &Weather,
    seed: Seed,
) -> Result<PerSource<Record>> {
    let chosen = Source::ALL.map(|source| choose(files, source));
    for (index, file) in files.iter().enumerate() {
        if !chosen.iter().flatten().any(|&(used, _)| used == index) {
            notice(format!(
                "{} is not used: other files serve its sources",
                file.name
            ));
        }
    }
    let start = "2021-01-01T00:00Z".parse()?;
    let axis = TimeAxis::new(start, Step::HOUR, SIMULATED_YEARS * HOURS_A_YEAR)?;
    let mut past = None;
    PerSource::try_from_fn(|source| {
        if let Some((index, found)) = chosen[source as usize] {
            let file = &files[index];
            return measured(source, file, found, settings).with_context(|| file.name.clone());
        }
        if !files.is_empty() {
            notice(format!("no file has {source}, so its errors are simulated"));
        }
        let generation = match &mut past {
            Some(generation) => generation,
            None => past.insert(weather.past(axis)?),
        };
        simulated(source, generation, axis, settings, seed)
    })
}

fn measured(
    source: Source,
    file: &File,
    found: &HistorySource,
    settings: &ErrorSettings,
) -> Result<Record> {
    let (name, history) = (&found.name, &found.day_ahead);
    let mut rules = screening::mismatches(source, history, settings.mismatch_ratio)?;
    if let Some(flag) = file
        .history
        .column(&format!("{name}_decremental_bids_flag"))
    {
        rules = rules.with_flag("the source was regulated down", flag);
    }
    let (power_mw, excluded) = rules.apply(history.measured_mw())?;
    let (day_ahead_mw, _) = rules.apply(history.forecast_mw())?;
    let removed = excluded.iter().filter(|rule| !rule.removed.is_empty());
    let mut notes: Vec<String> = removed
        .map(|rule| {
            format!(
                "{} periods are left out, because {}",
                rule.removed.len(),
                rule.rule
            )
        })
        .collect();
    for note in &notes {
        notice(format!("{}: {name}: {note}", file.name));
    }
    ensure!(
        power_mw.missing_count() < power_mw.len(),
        "no period is left"
    );

    let unit_mw = if found.has_capacity {
        history.capacity_mw().clone()
    } else {
        notes.push("errors are per unit of each year's peak".into());
        screening::yearly_peak_mw(&power_mw, &day_ahead_mw)?
    };
    let per_unit = |mw: &Series| {
        mw.zip_with(
            &unit_mw,
            |mw, unit| if unit > 0.0 { mw / unit } else { f64::NAN },
        )
    };
    let power_pu = per_unit(&power_mw)?;
    let day_ahead = Forecast {
        kind: "real",
        vintage: format!("{name}_forecast_da_mw"),
        power_pu: per_unit(&day_ahead_mw)?,
    };
    let given = settings.one_hour_vintages.iter().find_map(|vintage| {
        let column = format!("{name}_forecast_{vintage}_mw");
        Some((file.history.column(&column)?, column))
    });
    let one_hour = match given {
        Some((forecast_mw, vintage)) => Forecast {
            kind: "real",
            vintage,
            power_pu: per_unit(forecast_mw)?,
        },
        None => adjusted(&power_pu, &day_ahead.power_pu).context("making a one-hour forecast")?,
    };
    Ok(Record {
        source,
        measured: Some(Measured {
            file: file.name.clone(),
            power_mw,
            notes,
        }),
        level_pu: match source {
            Source::Solar => {
                sun::clear_sky_pu(power_pu.axis(), settings.pv_history_place, settings)?
            }
            _ => power_pu.clone(),
        },
        power_pu,
        forecasts: [day_ahead, one_hour],
    })
}

/// The day-ahead forecast, corrected by what was measured up to 65 minutes before delivery.
fn adjusted(power_pu: &Series, day_ahead_pu: &Series) -> Result<Forecast> {
    let adjustment = AdjustmentParams::new()
        .with_blend(Blend::ErrorFeedback)
        .with_limits(0.0, 1.0)
        .fit(power_pu, day_ahead_pu)?;
    Ok(Forecast {
        kind: "derived",
        vintage: "day-ahead, adjusted by measurements".into(),
        power_pu: adjustment.forecast(power_pu, day_ahead_pu)?,
    })
}

fn simulated(
    source: Source,
    generation: &Generation,
    axis: TimeAxis,
    settings: &ErrorSettings,
    seed: Seed,
) -> Result<Record> {
    let power_pu = match generation.power_pu(source) {
        Some(power_pu) => Series::new(axis, power_pu.to_vec())?,
        None => {
            let load = weather::nordic_load()?.simulate(axis, seed.child(0))?;
            let peak = screening::yearly_peak_mw(&load, &load)?;
            load.zip_with(&peak, |load, peak| load / peak)?
        }
    };
    let profile = match source {
        Source::Onshore => ErrorProfile::onshore_wind(),
        Source::Offshore => ErrorProfile::offshore_wind(),
        Source::Solar => ErrorProfile::pv(),
        Source::Load => ErrorProfile::load(),
    };
    let forecast = |vintage: Vintage, name: &str| {
        anyhow::Ok(Forecast {
            kind: "simulated",
            vintage: name.into(),
            power_pu: profile.forecast_pu(&power_pu, vintage, seed.child(1))?,
        })
    };
    Ok(Record {
        source,
        measured: None,
        forecasts: [
            forecast(Vintage::DayAhead, "day-ahead")?,
            forecast(Vintage::Intraday(1.0), "intraday, one hour ahead")?,
        ],
        level_pu: match source {
            Source::Solar => sun::clear_sky_pu(axis, settings.pv_scenario_place, settings)?,
            _ => power_pu.clone(),
        },
        power_pu,
    })
}
