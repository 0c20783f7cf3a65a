//! Errors of wind forecasts up to an hour ahead (section 6 of the report).

use anyhow::{Context, Result};
use case_studies::progress_bar;
use forecast_errors::{
    AdjustmentParams, Blend, ErrorProfile, ForecastSite, SimulatedForecasts, SimulationParams,
    TailDiagnostics, Vintage,
};
use rayon::prelude::*;
use vre_core::{Location, Progress, Seed, Series, stats};
use vre_sim::variability::weighted_sum;

use crate::generation::{AreaOutput, Generation};
use crate::region::{Area, Region, Source};

pub(crate) const HORIZONS_MINUTES: [u32; 3] = [5, 15, 60];
const DELAY_MINUTES: u32 = 5;

/// The report fits on the first two of its five years. Only the rest is scored here.
const FITTED_SHARE: f64 = 0.4;

/// Measured minus forecast wind power in one scenario at one horizon, per unit of wind capacity.
pub(crate) struct ForecastErrors {
    pub scenario: usize,
    pub horizon_minutes: u32,
    pub persistence_std_dev_pu: f64,
    pub adjustment: TailDiagnostics,
}

/// One area's errors in the scored periods.
struct AreaErrors {
    persistence_pu: Vec<f64>,
    adjustment_pu: Vec<f64>,
}

/// The errors by scenario, and then by horizon.
pub(crate) fn simulate(
    region: &Region,
    generation: &Generation,
    seed: Seed,
) -> Result<Vec<ForecastErrors>> {
    let progress = progress_bar("Forecasting");
    let winds: Vec<&AreaOutput> = (generation.areas.iter())
        .filter(|output| output.area.is_wind())
        .collect();
    let forecasts = weather_model_forecasts(&winds, seed)?;

    let mut errors = Vec::new();
    for (done, horizon_minutes) in (1..).zip(HORIZONS_MINUTES) {
        let of_area = |(index, site): (usize, &ForecastSite)| {
            let age_hours = f64::from(horizon_minutes + DELAY_MINUTES) / 60.0;
            let weather_pu = forecasts.forecast_pu(index, Vintage::HoursAhead(age_hours))?;
            area_errors(site.power_pu(), &weather_pu, horizon_minutes)
                .with_context(|| winds[index].area.label())
        };
        let sites: Vec<_> = forecasts.sites().enumerate().collect();
        let areas: Vec<AreaErrors> = sites.into_par_iter().map(of_area).collect::<Result<_>>()?;
        let (persistence, adjustment): (Vec<_>, Vec<_>) = (areas.iter())
            .map(|area| (&area.persistence_pu, &area.adjustment_pu))
            .unzip();
        for (scenario, _) in region.scenarios() {
            let wind_mw = region.capacity_mw(scenario, Area::is_wind);
            let share = |output: &&AreaOutput| output.area.capacity_mw[scenario] / wind_mw;
            let shares: Vec<f64> = winds.iter().map(share).collect();
            errors.push(ForecastErrors {
                scenario,
                horizon_minutes,
                persistence_std_dev_pu: stats::std_dev(&weighted_sum(&persistence, &shares)?)?,
                adjustment: TailDiagnostics::new(&weighted_sum(&adjustment, &shares)?)?,
            });
        }
        progress(Progress::new(done, HORIZONS_MINUTES.len() as _));
    }
    errors.sort_by_key(|errors| errors.scenario);
    Ok(errors)
}

/// Five-minute power in each area, and weather-model runs every six hours.
fn weather_model_forecasts(winds: &[&AreaOutput], seed: Seed) -> Result<SimulatedForecasts> {
    let site = |(index, output): (usize, &&AreaOutput)| {
        let profile = match output.area.source {
            Source::Offshore => ErrorProfile::offshore_wind(),
            _ => ErrorProfile::onshore_wind(),
        };
        let power_pu = output.five_minute_pu(seed.child(0).child(index as u64))?;
        let (latitude_deg, longitude_deg) = output.area.centre_deg();
        Ok(ForecastSite::new(profile, power_pu)
            .with_location(Location::new(latitude_deg, longitude_deg)?))
    };
    let sites = winds
        .par_iter()
        .enumerate()
        .map(site)
        .collect::<Result<_>>()?;
    let params = SimulationParams::new().with_horizon_hours(12.0);
    Ok(params.with_seed(seed.child(1)).simulate(sites)?)
}

/// Fits the adjustment on the first periods, and forecasts the others.
fn area_errors(power_pu: &Series, weather_pu: &Series, horizon_minutes: u32) -> Result<AreaErrors> {
    let params = AdjustmentParams::new()
        .with_blend(Blend::Autoregressive)
        .with_lead_minutes(horizon_minutes)
        .with_delay_minutes(DELAY_MINUTES);
    let fitted_count = (FITTED_SHARE * power_pu.len() as f64) as usize;
    let fitted = power_pu.axis().slice(0..fitted_count);
    let early = |series: &Series| series.window(fitted.start(), fitted.end());
    let adjustment = params.fit(&early(power_pu), &early(weather_pu))?;
    let errors = |forecast_pu: Series| {
        let pairs = power_pu.values().iter().zip(forecast_pu.values());
        pairs
            .skip(fitted_count)
            .map(|(measured, forecast)| measured - forecast)
            .collect()
    };
    Ok(AreaErrors {
        persistence_pu: errors(params.persistence(power_pu)?),
        adjustment_pu: errors(adjustment.forecast(power_pu, weather_pu)?),
    })
}
