//! Series turned into the rows that a model learns from.

use std::ops::Range;

use jiff::Timestamp;

use crate::{Features, Result, Series, check};

/// The periods in which the outcome and every feature are known, in time order.
///
/// ```
/// use vre_core::{Cases, Series, Step};
///
/// let start = "2024-01-01T00:00Z".parse()?;
/// let level = Series::starting_at(start, Step::HOUR, vec![0.2, f64::NAN, 0.6])?;
/// let error = Series::starting_at(start, Step::HOUR, vec![0.01, 0.02, -0.03])?;
/// let cases = Cases::new(&[level], &error)?;
/// assert_eq!(cases.outcomes(), [0.01, -0.03]);
/// assert_eq!(cases.omitted_count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Cases {
    times: Vec<Timestamp>,
    features: Features,
    outcomes: Vec<f64>,
    omitted_count: usize,
}

impl Cases {
    /// Takes a series for each feature. Fails if there is none, or if one is
    /// on another time axis than the outcomes.
    pub fn new(features: &[Series], outcomes: &Series) -> Result<Self> {
        Self::within(features, outcomes, 0..outcomes.len())
    }

    /// As [`Self::new`], but only of the periods with these indices.
    pub fn within(features: &[Series], outcomes: &Series, periods: Range<usize>) -> Result<Self> {
        check::not_empty("features", features)?;
        let axis = outcomes.axis();
        for feature in features {
            axis.check_same("features", &feature.axis())?;
        }
        let looked_at = axis.slice(periods.clone());
        let (mut times, mut rows, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for (index, time) in periods.zip(looked_at.times()) {
            let row = features.iter().map(|feature| feature.values()[index]);
            let outcome = outcomes.values()[index];
            if !outcome.is_nan() && !row.clone().any(f64::is_nan) {
                times.push(time);
                rows.extend(row);
                kept.push(outcome);
            }
        }
        Ok(Self {
            omitted_count: looked_at.len() - times.len(),
            features: Features::from_flat(rows, features.len())?,
            outcomes: kept,
            times,
        })
    }

    /// When each case's period starts.
    pub fn times(&self) -> &[Timestamp] {
        &self.times
    }

    /// A row for each case.
    pub const fn features(&self) -> &Features {
        &self.features
    }

    /// The outcome of each case.
    pub fn outcomes(&self) -> &[f64] {
        &self.outcomes
    }

    /// How many periods were left out for a missing value.
    pub const fn omitted_count(&self) -> usize {
        self.omitted_count
    }
}
