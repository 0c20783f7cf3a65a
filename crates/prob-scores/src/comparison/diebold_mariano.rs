//! Tests of whether two forecasters score equally well.

use vre_core::Probability;

use super::serial::Deviations;
use super::student;
use super::summary::differences;
use crate::{ConfidenceInterval, Result, SerialCorrelation, input};

/// The outcome of a test that two forecasters have the same expected score.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DieboldMariano {
    /// The mean of score minus reference: negative when the reference is worse.
    pub mean_difference: f64,
    /// The standard error of that mean.
    pub standard_error: f64,
    /// Their ratio: 0 for equal scores, and infinite for a constant difference.
    pub statistic: f64,
    /// Two-sided, from Student's t with one degree of freedom less than there are cases.
    pub p_value: f64,
    /// The number of cases.
    pub case_count: usize,
}

impl DieboldMariano {
    fn new(differences: &Deviations, standard_error: f64) -> Result<Self> {
        let (mean_difference, case_count) = (differences.mean(), differences.len());
        let statistic = if mean_difference == 0.0 {
            0.0
        } else {
            mean_difference / standard_error
        };
        let p_value = student::two_sided_p_value(statistic, case_count as f64 - 1.0)?;
        Ok(Self {
            mean_difference,
            standard_error,
            statistic,
            p_value,
            case_count,
        })
    }

    /// The interval for the mean difference that goes with the test.
    ///
    /// # Errors
    /// A `confidence` of 0 or 1.
    pub fn confidence_interval(&self, confidence: Probability) -> Result<ConfidenceInterval> {
        ConfidenceInterval::around(
            self.mean_difference,
            self.standard_error,
            self.case_count,
            confidence,
        )
    }
}

/// The test of Diebold and Mariano (1995) with the small-sample correction of
/// Harvey, Leybourne and Newbold (1997), on two series of scores in time order.
///
/// It takes the differences to be uncorrelated from lag `horizon` on, which
/// holds for optimal forecasts that many steps ahead. Real ones often have a
/// longer memory, for which there is [`diebold_mariano_newey_west`]. If the sum
/// of autocovariances is not positive, that test is used here too, with
/// `horizon − 1` lags.
///
/// # Errors
/// Unequal slices, fewer than two cases, a score that is not finite, or a
/// `horizon` outside 1 to half the number of cases.
pub fn diebold_mariano(
    scores: &[f64],
    reference: &[f64],
    horizon: usize,
) -> Result<DieboldMariano> {
    let differences = Deviations::of(&differences(scores, reference)?)?;
    let lags = input::count("horizon", horizon, 1, scores.len() / 2)? - 1;
    let products = input::no_overflow(differences.products_within(lags))?;
    let standard_error = if products > 0.0 {
        // The correction's factor n + 1 − 2h + h(h − 1)/n is (n − h)(n − h + 1)/n.
        let spare = (scores.len() - horizon) as f64;
        (products / (spare * (spare + 1.0))).sqrt()
    } else {
        differences.standard_error(SerialCorrelation::Lags(lags))?
    };
    DieboldMariano::new(&differences, standard_error)
}

/// The Diebold-Mariano test with the standard error of [`SerialCorrelation`],
/// which needs no forecast horizon.
///
/// # Errors
/// Unequal slices, fewer than two cases, or a score that is not finite.
pub fn diebold_mariano_newey_west(
    scores: &[f64],
    reference: &[f64],
    serial: SerialCorrelation,
) -> Result<DieboldMariano> {
    let differences = Deviations::of(&differences(scores, reference)?)?;
    DieboldMariano::new(&differences, differences.standard_error(serial)?)
}
