//! The continuous statrs distributions as predictive distributions.

use statrs::distribution::{self as family, ContinuousCDF};
use statrs::statistics::{Distribution, Max, Min};

use crate::{PredictiveDistribution, Probability, normal};

macro_rules! from_statrs {
    ($($name:ident),*) => {$(
        impl PredictiveDistribution for family::$name {
            fn cdf(&self, x: f64) -> f64 {
                match x {
                    f64::NEG_INFINITY => 0.0,
                    f64::INFINITY => 1.0,
                    x if x.is_nan() => x,
                    x => ContinuousCDF::cdf(self, x),
                }
            }

            fn quantile(&self, level: Probability) -> f64 {
                match level.get() {
                    0.0 => Min::min(self),
                    1.0 => Max::max(self),
                    p => self.inverse_cdf(p),
                }
            }

            /// NaN where the distribution has no mean.
            fn mean(&self) -> f64 {
                Distribution::mean(self).unwrap_or(f64::NAN)
            }
        }
    )*};
}

from_statrs!(
    Beta,
    Cauchy,
    ChiSquared,
    Dirac,
    Erlang,
    Exp,
    FisherSnedecor,
    Gamma,
    Gumbel,
    InverseGamma,
    Laplace,
    LogNormal,
    Pareto,
    StudentsT,
    Triangular,
    Uniform,
    Weibull
);

impl PredictiveDistribution for family::Normal {
    fn cdf(&self, x: f64) -> f64 {
        let (mean, std_dev) = parameters(self);
        normal::cdf((x - mean) / std_dev)
    }

    fn quantile(&self, level: Probability) -> f64 {
        let (mean, std_dev) = parameters(self);
        mean + std_dev * normal::quantile(level)
    }

    fn mean(&self) -> f64 {
        parameters(self).0
    }
}

fn parameters(normal: &family::Normal) -> (f64, f64) {
    (
        Distribution::mean(normal).unwrap_or(f64::NAN),
        normal.std_dev().unwrap_or(f64::NAN),
    )
}
