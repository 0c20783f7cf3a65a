//! A park of 1 MW, mixed from a history's wind and solar.

use anyhow::{Context, Result, bail, ensure};
use case_studies::{History, HistorySource, notice};
use vre_core::{Series, Step, TimeAxis};

use crate::flags::Flags;

/// It counts as daylight while the solar forecast is at least this share of capacity.
const DAYLIGHT_PU: f64 = 0.01;

/// The wind and solar of a history. At least one is there.
pub(crate) struct Sources {
    pub axis: TimeAxis,
    wind: Option<Source>,
    solar: Option<Source>,
}

struct Source {
    description: String,
    measured_pu: Series,
    forecast_pu: Series,
}

/// The park's output, and what is known of it on the day before.
pub(crate) struct Park {
    pub measured_pu: Series,
    pub point_pu: Series,
    pub features: Vec<Series>,
    /// Whether each period is in daylight, if the history has solar.
    pub daylight: Option<Vec<bool>>,
}

impl Sources {
    pub(crate) fn new(history: &History, flags: &Flags) -> Result<Self> {
        let wind =
            find(history, flags.wind.as_deref(), &["wind", "wind_onshore"]).context("--wind")?;
        let solar = find(history, flags.solar.as_deref(), &["solar", "pv"]).context("--solar")?;
        ensure!(
            wind.is_some() || solar.is_some(),
            "no source is named like wind or solar; choose among {} with --wind or --solar",
            names(history)
        );
        let sources = Self {
            axis: history.axis(),
            wind: wind.map(Source::new).transpose()?,
            solar: solar.map(Source::new).transpose()?,
        };
        notice(format!("the park is made of {}", sources.description()));
        Ok(sources)
    }

    pub(crate) fn description(&self) -> String {
        let sources = self.wind.iter().chain(&self.solar);
        sources
            .map(|source| source.description.as_str())
            .collect::<Vec<_>>()
            .join(" and ")
    }

    /// The shares to study, in rising order.
    pub(crate) fn wind_shares(&self, flags: &Flags) -> Result<Vec<f64>> {
        let only = match (&self.wind, &self.solar) {
            (Some(_), Some(_)) => None,
            (Some(_), None) => Some(1.0),
            (None, _) => Some(0.0),
        };
        let mut shares = flags.wind_shares.clone();
        for &share in &shares {
            ensure!(
                (0.0..=1.0).contains(&share),
                "--wind-shares has {share}, but a share is from 0 to 1"
            );
            if let Some(only) = only.filter(|&only| only != share) {
                bail!(
                    "--wind-shares has {share}, but a history with one source allows only {only}"
                );
            }
        }
        if shares.is_empty() {
            shares = only.map_or_else(
                || (0..=10).map(|tenths| f64::from(tenths) / 10.0).collect(),
                |only| vec![only],
            );
        }
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        Ok(shares)
    }

    /// Equation 1 of Lindberg et al. A gap in either source is a gap at every share,
    /// so that all shares are compared on the same periods.
    pub(crate) fn park(&self, wind_share: f64) -> Result<Park> {
        let mix = |of: fn(&Source) -> &Series| match (&self.wind, &self.solar) {
            (Some(wind), Some(solar)) => Ok(of(wind).zip_with(of(solar), |wind, solar| {
                (wind_share * wind + (1.0 - wind_share) * solar).min(1.0)
            })?),
            (Some(only), None) | (None, Some(only)) => Ok(of(only).clone()),
            (None, None) => bail!("the park has no source"),
        };
        let point_pu = mix(|source| &source.forecast_pu)?;
        let mut features = vec![point_pu.clone(), ramp(&point_pu)?, time_of_day(self.axis)?];
        if 0.0 < wind_share && wind_share < 1.0 {
            features.extend(
                self.wind
                    .iter()
                    .chain(&self.solar)
                    .map(|source| source.forecast_pu.clone()),
            );
        }
        let daylight = |solar: &Source| {
            solar
                .forecast_pu
                .values()
                .iter()
                .map(|&pu| pu >= DAYLIGHT_PU)
                .collect()
        };
        Ok(Park {
            measured_pu: mix(|source| &source.measured_pu)?,
            point_pu,
            features,
            daylight: self.solar.as_ref().map(daylight),
        })
    }
}

impl Source {
    /// Keeps values from 0 to capacity, as the paper's cleaning does (section 2.1.1).
    fn new(source: &HistorySource) -> Result<Self> {
        let unit = if source.has_capacity {
            "capacity"
        } else {
            "peak so far"
        };
        let confined = |pu: Series, what: &str| {
            let outside = pu
                .values()
                .iter()
                .filter(|&&pu| !pu.is_nan() && !(0.0..=1.0).contains(&pu))
                .count();
            if outside > 0 {
                notice(format!(
                    "{}: {outside} {what} are below 0 or above the {unit}, and are set to that bound",
                    source.name
                ));
            }
            pu.map(|pu| pu.clamp(0.0, 1.0))
        };
        Ok(Self {
            description: format!("{} (per unit of its {unit})", source.name),
            measured_pu: confined(source.day_ahead.measured_pu()?, "measurements")?,
            forecast_pu: confined(source.day_ahead.forecast_pu()?, "forecasts")?,
        })
    }
}

/// The source that was `chosen`, or else one with a `usual` name, or with one in its name.
fn find<'a>(
    history: &'a History,
    chosen: Option<&str>,
    usual: &[&str],
) -> Result<Option<&'a HistorySource>> {
    if let Some(name) = chosen {
        let source = history.source(&name.to_lowercase());
        return source
            .map(Some)
            .with_context(|| format!("the history has no source {name}, only {}", names(history)));
    }
    let is_alike = |source: &&HistorySource| usual.iter().any(|name| source.name.contains(name));
    let exact = usual.iter().find_map(|name| history.source(name));
    Ok(exact.or_else(|| history.sources().iter().find(is_alike)))
}

fn names(history: &History) -> String {
    let names = history.sources().iter().map(|source| source.name.as_str());
    names.collect::<Vec<_>>().join(", ")
}

/// The change from the period before; none after a gap. Later periods are left
/// alone, since the next day's forecast is not out at gate closure.
fn ramp(series: &Series) -> Result<Series> {
    let mut previous = f64::NAN;
    let changes = series.values().iter().map(|&value| {
        let change = if previous.is_nan() {
            0.0
        } else {
            value - previous
        };
        previous = value;
        change
    });
    Ok(Series::new(series.axis(), changes.collect())?)
}

/// This also tells the lead time, for there is one forecast a day.
fn time_of_day(axis: TimeAxis) -> Result<Series> {
    let seconds = axis
        .times()
        .map(|time| time.as_second().rem_euclid(Step::DAY.seconds()) as f64);
    Ok(Series::new(axis, seconds.collect())?)
}
