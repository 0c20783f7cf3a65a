//! Verifies probabilistic forecasts: proper scores, calibration and significance.
//!
//! # Recipe: score a forecast
//!
//! ```
//! use prob_scores::{crps, crps_ensemble, crps_ensemble_batch};
//! use vre_core::statrs::distribution::Weibull;
//!
//! // One ensemble.
//! assert_eq!(crps_ensemble(&[10.0, 20.0], 50.0)?, 32.5);
//!
//! // Many: a flat slice with one case after another.
//! let members = [10.0, 20.0, /* next case */ 6.0, 2.0];
//! assert_eq!(crps_ensemble_batch(&members, 2, &[50.0, 3.0])?, [32.5, 1.0]);
//!
//! // Anything with a `cdf` and a `quantile`.
//! let wind_speed = Weibull::new(2.2, 8.0)?;
//! assert!(crps(&wind_speed, 7.0)? < crps(&wind_speed, 15.0)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: find out what is wrong with an ensemble
//!
//! ```
//! use prob_scores::{crps_decomposition, rank_histogram};
//! use vre_core::Probability;
//!
//! // Three members that follow the weather, but lie too close together.
//! let signal = |hour: u32| 5.0 * (f64::from(hour) / 20.0).sin();
//! let observed: Vec<f64> = (0..500).map(|h| signal(h) + f64::from(h * h).sin()).collect();
//! let members: Vec<f64> = (0..500).flat_map(|h| [-0.1, 0.0, 0.1].map(|d| signal(h) + d)).collect();
//!
//! let histogram = rank_histogram(&members, 3, &observed)?;
//! let bands = histogram.consistency_bands(Probability::new(0.9)?)?;
//! assert!(histogram.frequencies()?[0] > bands[0].upper, "too many outliers");
//!
//! let parts = crps_decomposition(&members, 3, &observed)?;
//! assert!(parts.reliability > 0.3 * parts.crps, "calibration would gain much");
//! # Ok::<(), prob_scores::Error>(())
//! ```
//!
//! # Recipe: is the new model really better?
//!
//! ```
//! use prob_scores::{BlockBootstrap, SerialCorrelation, crps_normal, diebold_mariano_newey_west};
//!
//! let observed: Vec<f64> = (0..2000).map(|hour| (f64::from(hour) / 7.0).sin()).collect();
//! let score = |std_dev| -> Result<Vec<f64>, _> {
//!     observed.iter().map(|&y| crps_normal(0.0, std_dev, y)).collect()
//! };
//! let (new, old) = (score(0.8)?, score(2.0)?);
//!
//! let test = diebold_mariano_newey_west(&new, &old, SerialCorrelation::Automatic)?;
//! assert!(test.mean_difference < 0.0 && test.p_value < 0.01);
//!
//! let skill = BlockBootstrap::new().with_block_length(168).skill(&new, &old)?;
//! assert!(skill.lower > 0.0);
//! # Ok::<(), prob_scores::Error>(())
//! ```
//!
//! # Recipe: scores by season and lead time
//!
//! ```
//! use prob_scores::{Season, SerialCorrelation, scores_by_group};
//! use vre_core::{Step, TimeAxis};
//!
//! let hours = TimeAxis::year(2024, Step::HOUR)?;
//! let lead_hours = |hour: usize| 12 + hour % 24;
//! let scores: Vec<f64> = (0..hours.len()).map(|hour| lead_hours(hour) as f64 / 4.0).collect();
//!
//! let groups: Vec<_> = hours.times().map(Season::of).zip((0..).map(lead_hours)).collect();
//! let table = scores_by_group(&scores, &groups, SerialCorrelation::Automatic)?;
//! let row = table[&(Season::Summer, 24)];
//! assert_eq!((row.mean, row.case_count), (6.0, 92));
//! # Ok::<(), prob_scores::Error>(())
//! ```
//!
//! # What to call
//!
//! | The forecast is | Scores | Calibration |
//! |---|---|---|
//! | Any [distribution](vre_core::PredictiveDistribution) | [`crps()`], [`crps_threshold_weighted`], [`log_score_binned`] | [`pit_histogram`], [`pit_randomized`] |
//! | An ensemble | [`crps_ensemble`], [`crps_ensemble_fair`], [`crps_ensemble_weighted`], [`EnsembleCrps`], [`log_score_ensemble`] | [`rank_histogram`], [`crps_decomposition`] |
//! | Quantiles | [`quantile_score`], [`quantile_scores_by_level`], [`crps_quantiles`], [`weighted_interval_score`] | [`quantile_histogram`] |
//! | An interval | [`interval_score`], [`mean_interval_width`] | [`interval_coverage`] |
//! | Normal or logistic | [`crps_normal`], [`crps_censored_normal`], [`crps_truncated_normal`], [`crps_log_normal`], [`crps_normal_mixture`], [`crps_logistic`], [`log_score`] | [`pit_histogram`] |
//! | The chance of an event | [`brier_score`], [`log_score_binary`], [`ranked_probability_score`] | [`reliability_diagram`], [`brier_decomposition`] |
//! | An ensemble of vectors | [`energy_score`], [`variogram_score`] | |
//! | A single number | [`mae`], [`rmse`] | [`bias`] |
//!
//! Then [`mean_score`], [`scores_by_group`], [`skill_score`],
//! [`diebold_mariano()`] and [`BlockBootstrap`] sum up and compare any of them.
//!
//! # Conventions
//!
//! - Lower scores are better. The forecast comes first and the observation
//!   after it. An error is measured minus forecast.
//! - Functions named `..._batch` return a score for each case. They take flat
//!   slices, allocate nothing for each case (except what a distribution's own
//!   [`crps()`] needs), and give the same result for any number of threads.
//! - Ties, point masses and zero spread are ordinary input.
//! - NaN is refused, with its place. To leave it out and count it, use
//!   [`EnsembleCrps::with_omit_missing`] or [`vre_core::stats::omit_missing_pairs`].
//! - Values so large that a score overflows give [`Error::Overflow`].
//!
//! The `serde` feature makes the two accumulators, [`CrpsDecomposer`] and
//! [`CalibrationHistogram`], serialisable.

mod batch;
mod bounds;
mod calibration;
mod closed_form;
mod comparison;
mod crps;
mod error;
mod event;
mod input;
mod interval;
mod logarithmic;
mod multivariate;
mod point;
mod quadrature;
mod quantile;

pub use bounds::Bounds;
pub use calibration::band::{ConsistencyBand, consistency_band};
pub use calibration::histogram::{
    CalibrationHistogram, pit_histogram, quantile_histogram, rank_histogram,
};
pub use calibration::pit::{PitRange, pit, pit_randomized};
pub use calibration::reliability::{
    BrierDecomposition, ReliabilityPoint, brier_decomposition, brier_decomposition_isotonic,
    reliability_diagram, reliability_diagram_isotonic,
};
pub use closed_form::logistic::{crps_censored_logistic, crps_logistic, crps_truncated_logistic};
pub use closed_form::normal::{
    crps_censored_normal, crps_log_normal, crps_normal, crps_normal_mixture, crps_truncated_normal,
};
pub use comparison::bootstrap::BlockBootstrap;
pub use comparison::diebold_mariano::{
    DieboldMariano, diebold_mariano, diebold_mariano_newey_west,
};
pub use comparison::groups::{
    Season, bin_indices, daily_uncertainty, daily_uncertainty_bins, daylight,
};
pub use comparison::serial::SerialCorrelation;
pub use comparison::summary::{
    ConfidenceInterval, MeanScore, mean_score, scores_by_group, skill_score,
};
pub use crps::decomposition::{
    CrpsDecomposer, CrpsDecomposition, crps_decomposition, crps_decomposition_by_group,
    crps_uncertainty,
};
pub use crps::distribution::{
    crps, crps_batch, crps_gridded, crps_sample, crps_threshold_weighted,
};
pub use crps::ensemble::{
    EnsembleCrps, EnsembleScore, EnsembleScores, crps_ensemble, crps_ensemble_batch,
    crps_ensemble_fair,
};
pub use crps::weighted::{crps_ensemble_weighted, crps_ensemble_weighted_batch};
pub use error::{Error, Result};
pub use event::{brier_score, brier_score_batch, log_score_binary, ranked_probability_score};
pub use interval::{
    Coverage, interval_coverage, interval_score, interval_score_batch, mean_interval_width,
    weighted_interval_score, weighted_interval_score_batch,
};
pub use logarithmic::{
    dawid_sebastiani_score, log_score, log_score_binned, log_score_ensemble, log_score_gridded,
    log_score_logistic, log_score_normal_mixture,
};
pub use multivariate::{
    energy_score, energy_score_batch, energy_score_fair, variogram_score, variogram_score_batch,
    variogram_score_weighted,
};
pub use point::{bias, mae, rmse};
pub use quantile::{
    crps_quantiles, crps_quantiles_batch, mean_quantile_score, quantile_score,
    quantile_scores_by_level,
};
