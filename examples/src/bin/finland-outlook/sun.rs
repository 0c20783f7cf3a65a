//! Clear-sky irradiance, which matches one country's PV errors to another's hours.

use anyhow::Result;
use jiff::{SignedDuration, Timestamp};
use vre_core::{Series, Step, TimeAxis};
use vre_sim::pv::{SunPosition, clear_sky};

use crate::scenarios::{ErrorSettings, Place};

/// A Nordic yearly mean. It nearly cancels in the ratio of two irradiances.
const LINKE_TURBIDITY: f64 = 2.8;

/// The clear-sky irradiance at `place` in the middle of each period, per unit of
/// the yearly maximum at the history's place (section 4.3).
pub(crate) fn clear_sky_pu(
    axis: TimeAxis,
    place: Place,
    settings: &ErrorSettings,
) -> Result<Series> {
    let year = TimeAxis::year(2023, Step::HOUR)?;
    let at_history = clear_sky_wm2(year, settings.pv_history_place)?;
    let highest_wm2 = at_history.values().iter().copied().fold(0.0, f64::max);
    Ok(clear_sky_wm2(axis, place)?.map(|wm2| wm2 / highest_wm2)?)
}

fn clear_sky_wm2(axis: TimeAxis, place: Place) -> Result<Series> {
    let location = place.location()?;
    let half_step = SignedDuration::from_secs(axis.step().seconds() / 2);
    let ghi_wm2 = |start: Timestamp| {
        let sun = SunPosition::at(start.checked_add(half_step)?, location);
        Ok(clear_sky(&sun, location, LINKE_TURBIDITY)?.ghi_wm2)
    };
    let values: Result<Vec<f64>> = axis.times().map(ghi_wm2).collect();
    Ok(Series::new(axis, values?)?)
}
