//! Simulated ensemble forecasts of one weather variable, corrected and reduced.

use std::f64::consts::TAU;

use anyhow::{Context, Result};
use prob_forecast::{BiasCorrection, BiasCorrectionParams, EnsembleForecast, QuantileReduction};
use rand::RngExt;
use vre_core::{Seed, Series};

use crate::case::{Country, Process};
use crate::weather::{Record, Variable};

pub(crate) const MEMBER_COUNT: usize = 50;
pub(crate) const FORECAST_HOURS: usize = 360;
/// The past issues that the bias is learnt from, one a day.
const TRAINING_DAYS: usize = 730;
/// Neighbouring leads repeat each other, so training takes only one in this many.
const TRAINING_LEAD_STRIDE: usize = 71;

/// A weather model whose skill fades with lead time, and which has a bias.
///
/// With `x` the true anomaly, `ρ` the skill at a lead, and `e` unrelated weather,
///
/// ```text
/// signal   = ρ · x      + √(1 − ρ²) · e₀
/// member i = ρ · signal + √(1 − ρ²) · eᵢ
/// ```
///
/// Given the signal, `x` is distributed just as a member is. So but for the
/// bias the ensemble is calibrated, and it tells no more of the future than `ρ` allows.
pub(crate) struct WeatherModel<'a> {
    pub(crate) country: &'a Country,
    pub(crate) variable: Variable,
    pub(crate) process: Process,
    /// Years of other weather. Random stretches of it serve as `e`.
    pub(crate) past: Record,
}

impl WeatherModel<'_> {
    /// The raw forecasts issued at hour `issue` of `truth`. Countries that share
    /// a seed draw the same stretches, so their errors correlate as their weather does.
    fn raw(
        &self,
        truth: &Record,
        issue: usize,
        leads: impl Iterator<Item = usize>,
        seed: Seed,
    ) -> Result<Vec<EnsembleForecast>> {
        let mut rng = seed.child(self.variable as u64).rng();
        let past = &self.past.anomalies;
        let mut stretch = || &past[rng.random_range(0..past.len() - FORECAST_HOURS)..];
        let shared_error = stretch();
        let member_errors = [(); MEMBER_COUNT].map(|()| stretch());
        let time = |hour| {
            truth
                .values
                .axis()
                .get(hour)
                .context("the weather ends too early")
        };
        let forecast = |lead: usize| {
            let climate = self.variable.climate(self.country, time(issue + lead)?);
            let skill = (-(lead as f64 / self.process.skill_hours).powf(1.5)).exp();
            let spread = (1.0 - skill * skill).sqrt();
            let signal = skill * truth.anomalies[issue + lead] + spread * shared_error[lead];
            let bias = self.bias(lead as f64);
            let members =
                member_errors.map(|error| climate(skill * signal + spread * error[lead]) + bias);
            Ok(EnsembleForecast::new(time(issue)?, lead as f64, &members)?)
        };
        leads.map(forecast).collect()
    }

    /// Forecasts are issued at midnight UTC, so the lead also gives the hour of the day.
    fn bias(&self, lead_hours: f64) -> f64 {
        self.process.drift * lead_hours / FORECAST_HOURS as f64
            - self.process.daily_bias * (TAU * lead_hours / 24.0).cos()
    }

    /// Learns the bias from forecasts of the past.
    pub(crate) fn fit_correction(&self, seed: Seed) -> Result<BiasCorrection> {
        let (mut forecasts, mut observed) = (Vec::new(), Vec::new());
        for day in 0..TRAINING_DAYS {
            let leads = (day % TRAINING_LEAD_STRIDE..FORECAST_HOURS).step_by(TRAINING_LEAD_STRIDE);
            forecasts.extend(self.raw(
                &self.past,
                24 * day,
                leads.clone(),
                seed.child(day as u64),
            )?);
            observed.extend(leads.map(|lead| self.past.values.values()[24 * day + lead]));
        }
        let params = match self.variable {
            Variable::Temperature => BiasCorrectionParams::new(),
            _ => BiasCorrectionParams::new().with_lower_bound(0.0),
        };
        Ok(params.fit(&forecasts, &observed)?)
    }

    /// The 20 %, 50 % and 80 % paths of the corrected ensemble issued at hour
    /// `issue`. Each starts with the day before, as it was, for demand depends on that too.
    pub(crate) fn branches(
        &self,
        correction: &BiasCorrection,
        truth: &Record,
        issue: usize,
        seed: Seed,
    ) -> Result<Vec<Series>> {
        let raw = self.raw(truth, issue, 0..FORECAST_HOURS, seed)?;
        let corrected = raw.iter().map(|forecast| correction.correct(forecast));
        let paths = QuantileReduction::new().reduce(&corrected.collect::<Result<Vec<_>, _>>()?)?;
        let axis = truth
            .values
            .axis()
            .slice(issue - 24..issue + FORECAST_HOURS);
        let yesterday = &truth.values.values()[issue - 24..issue];
        let series = paths
            .iter()
            .map(|path| Series::new(axis, [yesterday, &path.values].concat()));
        Ok(series.collect::<Result<_, _>>()?)
    }
}

#[cfg(test)]
mod tests {
    use vre_core::{Step, TimeAxis, Timestamp, stats};

    use super::*;
    use crate::case::{Case, NORDIC};

    fn wind(case: &Case, days: usize, seed: u64) -> Record {
        let axis = TimeAxis::new(Timestamp::UNIX_EPOCH, Step::HOUR, 24 * days).unwrap();
        Record::simulate(
            case,
            &case.countries[0],
            Variable::WindSpeed,
            axis,
            Seed::new(seed),
        )
        .unwrap()
    }

    fn model(case: &Case) -> (WeatherModel<'_>, BiasCorrection) {
        let model = WeatherModel {
            country: &case.countries[0],
            variable: Variable::WindSpeed,
            process: case.weather.wind_speed_ms,
            past: wind(case, 3_650, 1),
        };
        let correction = model.fit_correction(Seed::new(2)).unwrap();
        (model, correction)
    }

    #[test]
    fn corrected_branches_are_calibrated_on_new_weather_and_lose_skill() {
        let mut case = Case::parse(NORDIC).unwrap();
        case.weather.wind_speed_ms.drift = 4.0;
        let ((model, correction), truth) = (model(&case), wind(&case, 320, 3));
        let (mut below, mut count) = ([0.0; 3], 0.0);
        let mut errors_by_lead = vec![Vec::new(); FORECAST_HOURS];
        for day in 1..=300 {
            let paths = model
                .branches(&correction, &truth, 24 * day, Seed::new(day as u64))
                .unwrap();
            for (lead, errors) in errors_by_lead.iter_mut().enumerate().skip(24) {
                let actual = truth.values.values()[24 * day + lead];
                for (below, path) in below.iter_mut().zip(&paths) {
                    *below += f64::from(actual < path.values()[24 + lead]);
                }
                count += 1.0;
                errors.push(paths[1].values()[24 + lead] - actual);
            }
        }
        // 300 days hold about 100 independent spells, so a share has an error of up to 0.05.
        for (below, level) in below.iter().zip([0.2, 0.5, 0.8]) {
            assert!(
                (below / count - level).abs() < 0.1,
                "{level}: {}",
                below / count
            );
        }
        // √(1 − ρ²) is 0.28 at 24 hours and 0.99 at 348.
        let spread = |lead: usize| stats::std_dev(&errors_by_lead[lead]).unwrap();
        assert!((spread(24) / spread(348) - 0.28).abs() < 0.08);
    }

    #[test]
    fn without_skill_nothing_of_the_future_reaches_a_forecast() {
        let mut case = Case::parse(NORDIC).unwrap();
        case.weather.wind_speed_ms.skill_hours = 1e-3;
        let ((model, correction), truth) = (model(&case), wind(&case, 16, 3));
        let mut other = wind(&case, 16, 4);
        other.anomalies[..=24].copy_from_slice(&truth.anomalies[..=24]);
        let spliced = [&truth.values.values()[..=24], &other.values.values()[25..]].concat();
        other.values = Series::new(truth.values.axis(), spliced).unwrap();
        let branches = |truth| {
            model
                .branches(&correction, truth, 24, Seed::new(5))
                .unwrap()
        };
        assert_eq!(branches(&truth), branches(&other));
    }
}
