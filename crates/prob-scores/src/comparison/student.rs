//! Student's t distribution for any number of degrees of freedom.

use vre_core::statrs::distribution::{ContinuousCDF, StudentsT};
use vre_core::{Probability, normal};

use crate::{Result, input};

/// From here on, the first term in 1/ν beyond the normal distribution is good
/// to 10⁻⁹, while the incomplete beta function starts to lose digits.
const NEARLY_NORMAL: f64 = 1e5;

/// P(|T| ≥ |t|).
pub(super) fn two_sided_p_value(t: f64, freedom: f64) -> Result<f64> {
    let size = t.abs();
    Ok(if size.is_infinite() {
        0.0
    } else if freedom < NEARLY_NORMAL {
        2.0 * distribution(freedom)?.cdf(-size)
    } else {
        2.0 * normal::cdf(-size / (1.0 + (size * size + 1.0) / (2.0 * freedom)).sqrt())
    })
}

/// The t with P(|T| ≤ t) = `confidence`, by bisection: with many degrees of
/// freedom, the inverse in statrs is good to only seven digits.
pub(super) fn critical_value(confidence: Probability, freedom: f64) -> Result<f64> {
    let tails = 1.0 - input::strictly_between("confidence", confidence)?;
    let (mut low, mut high) = (0.0, 1.0);
    while two_sided_p_value(high, freedom)? > tails {
        (low, high) = (high, 2.0 * high);
    }
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = f64::midpoint(low, high);
        if two_sided_p_value(middle, freedom)? > tails {
            low = middle;
        } else {
            high = middle;
        }
    }
    Ok(high)
}

fn distribution(freedom: f64) -> Result<StudentsT> {
    StudentsT::new(0.0, 1.0, freedom)
        .map_err(|_| input::out_of_range("the degrees of freedom", freedom, "above 0"))
}
