//! Takes the turbulence out of a manufacturer's power curve.

use vre_core::{Error, check};

use super::{PowerCurve, Smoothing, SpecificRating};
use crate::Result;

/// A turbine counts as having cut in when it gives this share of its rated power.
const CUT_IN_POWER_PU: f64 = 0.001;
const MOST_ROUNDS: usize = 50;

impl SpecificRating {
    /// The zero-turbulence turbine behind a `published` curve that was measured
    /// at `turbulence_intensity`, which is 0.1 for most (Rasku et al., appendix B).
    ///
    /// The specific rating, air density and cut-off are those of `self`. The
    /// power coefficient and cut-in speed are adjusted in turns until the curve,
    /// once smoothed by that turbulence, has the published curve's largest power
    /// coefficient and first reaches 0.1 % of rated power at the same speed.
    ///
    /// # Errors
    /// An intensity outside 0 to 0.3, a curve that gives no power by 10 m/s, or
    /// one that needs a power coefficient outside 0.05 to 16/27, as happens with
    /// another turbine's specific rating, or that the rounds cannot match within 1 %.
    pub fn fit_zero_turbulence(
        &self,
        published: &PowerCurve,
        turbulence_intensity: f64,
    ) -> Result<Self> {
        check::within("turbulence_intensity", turbulence_intensity, 0.0, 0.3)?;
        let turbulence = Smoothing::new(0.0, turbulence_intensity)?;
        let wanted_cut_in_ms = cut_in_ms(|speed| published.power_pu_at(speed))?;
        // Near cut-in, the rounding of a table swamps the power coefficient.
        let speeds = published
            .speeds_ms()
            .iter()
            .copied()
            .filter(|&speed| speed >= wanted_cut_in_ms + 1.0);
        let peak = |power_pu: &dyn Fn(f64) -> f64| {
            speeds
                .clone()
                .map(|w| power_pu(w) / w.powi(3))
                .fold(0.0, f64::max)
        };
        let wanted_peak = check::positive(
            "the published power coefficient",
            peak(&|w| published.power_pu_at(w)),
        )?;

        let first_coefficient =
            self.power_coefficient() * wanted_peak * self.rated_speed_ms().powi(3);
        let mut turbine = self
            .with_cut_in_ms(wanted_cut_in_ms)?
            .with_any_power_coefficient(first_coefficient);
        let mut ratio = f64::NAN;
        for _ in 0..MOST_ROUNDS {
            let curve = turbine.curve();
            let simulated = |speed| turbulence.mean_power_pu(&curve, speed);
            ratio = wanted_peak / peak(&simulated);
            let shift_ms = wanted_cut_in_ms - cut_in_ms(simulated)?;
            turbine = turbine
                .with_any_power_coefficient(turbine.power_coefficient() * ratio.min(2.0))
                .with_cut_in_ms((turbine.cut_in_ms() + shift_ms).clamp(0.0, 10.0))?;
            if (ratio - 1.0).abs() < 1e-6 && shift_ms.abs() < 1e-4 {
                break;
            }
        }
        let turbine = turbine.with_power_coefficient(turbine.power_coefficient())?;
        check::within(
            "the published power coefficient over the fitted",
            ratio,
            0.99,
            1.01,
        )?;
        Ok(turbine)
    }
}

/// The speed up to 10 m/s at which a rising curve reaches [`CUT_IN_POWER_PU`].
fn cut_in_ms(power_pu: impl Fn(f64) -> f64) -> Result<f64> {
    let (mut below, mut above) = (0.0, 10.0);
    if power_pu(above) < CUT_IN_POWER_PU {
        let expected = format!("at least {CUT_IN_POWER_PU}");
        return Err(Error::out_of_range("the power at 10 m/s", power_pu(above), expected).into());
    }
    while above - below > 1e-6 {
        let middle = f64::midpoint(below, above);
        if power_pu(middle) < CUT_IN_POWER_PU {
            below = middle;
        } else {
            above = middle;
        }
    }
    Ok(above)
}
