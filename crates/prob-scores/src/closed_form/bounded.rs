//! Censoring and truncation of a symmetric location-scale family.

use vre_core::check;

use crate::{Bounds, Result, input, quadrature};

/// Truncated to less than this many scales, the closed form loses digits.
const NARROW: f64 = 0.5;

/// It does so too when all that is kept lies this many scales from the centre.
const REMOTE: f64 = 6.0;

/// A density that has fallen by this much in the logarithm no longer counts.
const NEGLIGIBLE_FALL: f64 = 40.0;

/// The standard form of a distribution that is symmetric about 0.
pub(super) trait Family {
    /// The names of the location and the scale, for errors.
    const ARGUMENTS: (&'static str, &'static str);

    /// F(x).
    fn cdf(x: f64) -> f64;

    /// ∫ F from −∞ to a finite x.
    fn cdf_integral(x: f64) -> f64;

    /// ∫ F² from −∞ to a finite x.
    fn squared_cdf_integral(x: f64) -> f64;

    /// ln f(x) − ln f(x − distance), accurate even where f(x) underflows.
    fn log_density_fall(x: f64, distance: f64) -> f64;
}

/// The CRPS when the probability beyond each bound sits on that bound.
pub(super) fn censored<F: Family>(
    location: f64,
    scale: f64,
    bounds: Bounds,
    observed: f64,
) -> Result<f64> {
    rescaled::<F>(location, scale, bounds, observed, |lower, z, upper| {
        squared_gap::<F>(lower, z, 0.0) + squared_gap::<F>(-upper, -z, 0.0)
    })
}

/// The CRPS when the probability beyond the bounds is shared out over the rest.
pub(super) fn truncated<F: Family>(
    location: f64,
    scale: f64,
    bounds: Bounds,
    observed: f64,
) -> Result<f64> {
    rescaled::<F>(location, scale, bounds, observed, |lower, z, upper| {
        // Mirrored into the lower tail, where F keeps its precision.
        if upper > -lower {
            truncated_standard::<F>(-upper, -z, -lower)
        } else {
            truncated_standard::<F>(lower, z, upper)
        }
    })
}

/// Scores in standard units, where `standard` gets the lower bound, the
/// observation brought within the bounds, and the upper bound.
fn rescaled<F: Family>(
    location: f64,
    scale: f64,
    bounds: Bounds,
    observed: f64,
    standard: impl Fn(f64, f64, f64) -> f64,
) -> Result<f64> {
    check::finite(F::ARGUMENTS.0, location)?;
    check::non_negative(F::ARGUMENTS.1, scale)?;
    let inside = bounds.clamp(check::finite("observed", observed)?);
    let [lower, z, upper] =
        [bounds.lower(), inside, bounds.upper()].map(|x| (x - location) / scale);
    // Beside so large a distance, the spread is lost in rounding.
    let is_point_mass = z.is_nan() || z.abs() > f64::EPSILON.recip() || lower == upper;
    input::no_overflow(if is_point_mass {
        (observed - bounds.clamp(location)).abs()
    } else {
        (observed - inside).abs() + scale * standard(lower, z, upper).abs()
    })
}

/// ∫ (F − level)² from `start` to `end`. `start` may be −∞ if `level` is 0.
fn squared_gap<F: Family>(start: f64, end: f64, level: f64) -> f64 {
    let before = if F::cdf(start) > 0.0 {
        F::squared_cdf_integral(start)
    } else {
        0.0
    };
    let squares = F::squared_cdf_integral(end) - before;
    if level == 0.0 {
        return squares;
    }
    squares - 2.0 * level * (F::cdf_integral(end) - F::cdf_integral(start))
        + level * level * (end - start)
}

/// Needs bounds whose middle is at or below 0.
fn truncated_standard<F: Family>(lower: f64, z: f64, upper: f64) -> f64 {
    if upper - lower < NARROW || upper < -REMOTE {
        return truncated_by_quadrature::<F>(lower, z, upper);
    }
    let below = squared_gap::<F>(lower, z, F::cdf(lower));
    let above = if upper > 0.0 {
        squared_gap::<F>(-upper, -z, F::cdf(-upper))
    } else {
        squared_gap::<F>(z, upper, F::cdf(upper))
    };
    (below + above) / (F::cdf(upper) - F::cdf(lower)).powi(2)
}

/// Works in distances down from `upper`, with the density relative to its value there.
fn truncated_by_quadrature<F: Family>(lower: f64, z: f64, upper: f64) -> f64 {
    let fall = |distance| F::log_density_fall(upper, distance);
    let mut reach = (upper - lower).min(2.0 * NEGLIGIBLE_FALL);
    while fall(0.5 * reach) > NEGLIGIBLE_FALL {
        reach *= 0.5;
    }
    let panel_count = (fall(reach) / 8.0).clamp(1.0, 16.0).ceil() as usize;
    let mass_within =
        |distance| quadrature::smooth(|t| (-fall(t)).exp(), 0.0, distance, panel_count);
    let total = mass_within(reach);
    let split = (upper - z).min(reach);
    let near = quadrature::smooth(
        |t| (mass_within(t) / total).powi(2),
        0.0,
        split,
        2 * panel_count,
    );
    let far = quadrature::smooth(
        |t| (1.0 - mass_within(t) / total).powi(2),
        split,
        reach,
        2 * panel_count,
    );
    near + far + (upper - z - split)
}
