//! Irradiance from the running totals that weather models publish.

use vre_core::{Step, check};

use crate::Result;

/// The fall in a running total that is put down to the rounding of packed files.
const ROUNDING_WM2: f64 = 5.0;

/// The mean irradiance in W/m² between the totals, in J/m², of one model run.
///
/// Value *k* is (total *k* + 1 − total *k*) / step in seconds (Lindberg et al.,
/// section 2.1.2). It belongs to the period that starts at total *k*, so there
/// is one value fewer than totals. A missing total makes the periods on both
/// sides missing. A fall of up to 5 W/m² is rounding, and gives 0.
///
/// ```
/// use prob_forecast::deaccumulate_irradiance;
/// use vre_core::Step;
///
/// let ghi_wm2 = deaccumulate_irradiance(&[0.0, 360_000.0, 1_080_000.0], Step::HOUR)?;
/// assert_eq!(ghi_wm2, [100.0, 200.0]);
/// # Ok::<(), prob_forecast::Error>(())
/// ```
///
/// # Errors
///
/// Fails on fewer than two totals, an infinite one, or a greater fall, which
/// means that a new run has begun or the values are not totals.
pub fn deaccumulate_irradiance(accumulated_jm2: &[f64], step: Step) -> Result<Vec<f64>> {
    check::at_least("the number of totals", accumulated_jm2.len(), 2)?;
    check::each("accumulated_jm2", accumulated_jm2, check::finite_or_missing)?;
    let irradiance = |(index, pair): (usize, &[f64])| {
        let mean_wm2 = (pair[1] - pair[0]) / step.seconds() as f64;
        if mean_wm2 < -ROUNDING_WM2 {
            return Err(vre_core::Error::NotAscending {
                argument: "accumulated_jm2",
                index,
                value: pair[1],
                previous: pair[0],
            });
        }
        check::finite_or_missing(
            "the irradiance",
            if mean_wm2 < 0.0 { 0.0 } else { mean_wm2 },
        )
    };
    let periods = (1..).zip(accumulated_jm2.windows(2));
    Ok(periods.map(irradiance).collect::<vre_core::Result<_>>()?)
}
