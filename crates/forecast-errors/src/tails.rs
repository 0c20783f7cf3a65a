//! How far errors are from normal.

use vre_core::{Moments, Probability, check, normal, stats};

use crate::Result;

/// The tails of errors beside those of a normal distribution with their mean
/// and standard deviation (Flex4RES report, Table XI).
///
/// ```
/// use forecast_errors::TailDiagnostics;
///
/// let mut errors = vec![0.0; 98];
/// errors.extend([-1.0, 1.0]);
/// let tails = TailDiagnostics::new(&errors)?;
/// assert!((tails.kurtosis.unwrap() - 50.0).abs() < 1e-9);
/// let highest = tails.quantiles[3];
/// assert!(highest.observed > 2.0 * highest.normal);
/// # Ok::<(), forecast_errors::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TailDiagnostics {
    /// The number of errors.
    pub count: usize,
    /// Their mean.
    pub mean: f64,
    /// Their standard deviation, with divisor n − 1.
    pub std_dev: f64,
    /// The third standardised moment; `None` if all errors are equal.
    pub skewness: Option<f64>,
    /// The fourth standardised moment, 3 for a normal distribution; `None` if
    /// all errors are equal.
    pub kurtosis: Option<f64>,
    /// One comparison for each level, in the order asked for.
    pub quantiles: Vec<TailQuantile>,
}

/// One quantile of the errors and of the normal distribution fitted to them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TailQuantile {
    /// The level.
    pub level: Probability,
    /// The errors' quantile, interpolated between order statistics.
    pub observed: f64,
    /// The normal distribution's quantile.
    pub normal: f64,
    /// The share of errors beyond `normal`: below it for a level under a half,
    /// otherwise above it. Normal errors would give the level or its complement.
    pub share_beyond_normal: f64,
}

impl TailDiagnostics {
    /// Compares at the report's levels: 0.1, 5, 95 and 99.9 %.
    ///
    /// # Errors
    ///
    /// On fewer than two errors, or one that is not finite or is beyond ±1e50.
    /// [`stats::omit_missing`] leaves gaps out and counts them.
    pub fn new(errors: &[f64]) -> Result<Self> {
        Self::at_levels(
            errors,
            &[0.001, 0.05, 0.95, 0.999].map(Probability::saturating),
        )
    }

    /// Compares at levels of your own.
    ///
    /// # Errors
    ///
    /// As [`Self::new`], and on a level of 0 or 1.
    pub fn at_levels(errors: &[f64], levels: &[Probability]) -> Result<Self> {
        check::at_least("the number of errors", errors.len(), 2)?;
        crate::magnitude::check_present("errors", errors)?;
        let moments = Moments::of(errors)?;
        let (mean, std_dev) = (stats::mean(errors)?, stats::std_dev(errors)?);
        let compare = |(index, (&level, observed)): (usize, (&Probability, f64))| {
            let score = normal::quantile(level);
            if !score.is_finite() {
                let error = vre_core::Error::out_of_range("levels", level.get(), "between 0 and 1");
                return Err(error.at_index(index).into());
            }
            let normal = mean + std_dev * score;
            let outwards = if level.get() < 0.5 { -1.0 } else { 1.0 };
            let beyond = errors.iter().filter(|&&e| outwards * (e - normal) > 0.0);
            Ok(TailQuantile {
                level,
                observed,
                normal,
                share_beyond_normal: beyond.count() as f64 / errors.len() as f64,
            })
        };
        let observed = levels.iter().zip(stats::quantiles(errors, levels)?);
        Ok(Self {
            count: errors.len(),
            mean,
            std_dev,
            skewness: moments.skewness().filter(|value| value.is_finite()),
            kurtosis: moments.kurtosis().filter(|value| value.is_finite()),
            quantiles: observed.enumerate().map(compare).collect::<Result<_>>()?,
        })
    }
}
