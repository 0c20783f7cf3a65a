//! The distributions of wind speed and clear-sky index at a site.

use vre_core::{Probability, check, normal, stats};

use crate::Result;
use crate::pv::LinkeTurbidity;

const SHAPES: (f64, f64) = (0.5, 50.0);

/// Cloud edges lift the index above 1, but no hourly mean doubles the clear sky.
pub(super) const HIGHEST_INDEX: f64 = 2.0;

/// A Weibull distribution of wind speed: P(V > v) = exp(−(v / scale)^shape).
///
/// Station masts are far below hub height, so take a wind farm's parameters from a wind atlas.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "StoredWeibull"))]
pub struct Weibull {
    scale_ms: f64,
    shape: f64,
}

impl Weibull {
    /// From the parameters that atlases call A and k.
    ///
    /// # Errors
    ///
    /// On a scale outside 0.01 to 50 m/s, or a shape outside 0.5 to 50.
    pub fn new(scale_ms: f64, shape: f64) -> Result<Self> {
        Ok(Self {
            scale_ms: check::within("scale_ms", scale_ms, 0.01, 50.0)?,
            shape: check::within("shape", shape, SHAPES.0, SHAPES.1)?,
        })
    }

    /// From a mean speed: scale = mean / Γ(1 + 1/shape).
    ///
    /// # Errors
    ///
    /// On a mean that is not positive, and as [`Self::new`].
    pub fn from_mean(mean_ms: f64, shape: f64) -> Result<Self> {
        let unit = Self::new(1.0, shape)?;
        Self::new(check::positive("mean_ms", mean_ms)? / unit.mean_ms(), shape)
    }

    /// The distribution with the mean and standard deviation of these speeds. Unlike maximum
    /// likelihood, this takes calms and speeds rounded to whole m/s as they come.
    ///
    /// # Errors
    ///
    /// On a missing or negative speed, fewer than two, or speeds that are all equal.
    pub fn fit(wind_speed_ms: &[f64]) -> Result<Self> {
        check::not_empty("wind_speed_ms", wind_speed_ms)?;
        check::each("wind_speed_ms", wind_speed_ms, check::non_negative)?;
        let mean = stats::mean(wind_speed_ms)?;
        let spread = check::positive("the spread of speeds", stats::std_dev(wind_speed_ms)?)?;
        let (mut low, mut high) = SHAPES;
        for _ in 0..60 {
            let unit = Self::new(1.0, low.midpoint(high))?;
            if unit.std_dev_ms() / unit.mean_ms() > spread / mean {
                low = unit.shape;
            } else {
                high = unit.shape;
            }
        }
        Self::from_mean(mean, low)
    }

    /// The scale, A.
    pub const fn scale_ms(&self) -> f64 {
        self.scale_ms
    }

    /// The shape, k.
    pub const fn shape(&self) -> f64 {
        self.shape
    }

    /// The mean speed.
    pub fn mean_ms(&self) -> f64 {
        self.scale_ms * libm::tgamma(1.0 + 1.0 / self.shape)
    }

    /// The standard deviation of the speed.
    pub fn std_dev_ms(&self) -> f64 {
        let mean_square = self.scale_ms.powi(2) * libm::tgamma(1.0 + 2.0 / self.shape);
        (mean_square - self.mean_ms().powi(2)).sqrt()
    }

    /// The speed at the same level as a normal score.
    pub(crate) fn at_score(&self, score: f64) -> f64 {
        self.scale_ms * normal::cdf(-score).ln().abs().powf(1.0 / self.shape)
    }
}

/// A distribution of the clear-sky index, with the clear sky that it is a share of.
///
/// The index is global horizontal irradiance over that of the Ineichen clear sky. It is unstable
/// at low sun, so [`Station::solar_margin`](super::Station::solar_margin) uses only hours whose
/// clear sky gives 50 W/m² or more.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "StoredSolarMargin"))]
pub struct SolarMargin {
    turbidity: LinkeTurbidity,
    quantiles: Vec<f64>,
}

impl SolarMargin {
    /// The empirical distribution of these indices, kept as 100 quantiles, under the default
    /// turbidity.
    ///
    /// # Errors
    ///
    /// On no indices, or one that is missing or outside 0 to 2.
    pub fn fit(clear_sky_index: &[f64]) -> Result<Self> {
        check_indices("clear_sky_index", clear_sky_index)?;
        let level = |percent| Probability::new((f64::from(percent) + 0.5) / 100.0);
        let levels = (0..100).map(level).collect::<Result<Vec<_>, _>>()?;
        Self::from_quantiles(stats::quantiles(clear_sky_index, &levels)?)
    }

    pub(super) fn from_quantiles(quantiles: Vec<f64>) -> Result<Self> {
        check_indices("quantiles", &quantiles)?;
        check::ascending("quantiles", &quantiles)?;
        Ok(Self {
            turbidity: LinkeTurbidity::default(),
            quantiles,
        })
    }

    /// Sets the turbidity of the clear sky that the index multiplies.
    #[must_use]
    pub fn with_turbidity(self, turbidity: LinkeTurbidity) -> Self {
        Self { turbidity, ..self }
    }

    /// The turbidity of the clear sky.
    pub const fn turbidity(&self) -> &LinkeTurbidity {
        &self.turbidity
    }

    /// The index at the levels (i + ½) / n. It is straight between them and flat outside.
    pub fn quantiles(&self) -> &[f64] {
        &self.quantiles
    }

    /// The index at the same level as a normal score.
    pub(crate) fn at_score(&self, score: f64) -> f64 {
        let last = self.quantiles.len() - 1;
        let position = (normal::cdf(score) * (last + 1) as f64 - 0.5).clamp(0.0, last as f64);
        let below = position as usize;
        let (low, high) = (self.quantiles[below], self.quantiles[last.min(below + 1)]);
        low + position.fract() * (high - low)
    }
}

fn check_indices(argument: &'static str, indices: &[f64]) -> vre_core::Result<()> {
    check::not_empty(argument, indices)?;
    check::each(argument, indices, |name, index| {
        check::within(name, index, 0.0, HIGHEST_INDEX)
    })
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct StoredWeibull {
    scale_ms: f64,
    shape: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<StoredWeibull> for Weibull {
    type Error = crate::Error;

    fn try_from(stored: StoredWeibull) -> Result<Self> {
        Self::new(stored.scale_ms, stored.shape)
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct StoredSolarMargin {
    turbidity: LinkeTurbidity,
    quantiles: Vec<f64>,
}

#[cfg(feature = "serde")]
impl TryFrom<StoredSolarMargin> for SolarMargin {
    type Error = crate::Error;

    fn try_from(stored: StoredSolarMargin) -> Result<Self> {
        Ok(Self::from_quantiles(stored.quantiles)?.with_turbidity(stored.turbidity))
    }
}
