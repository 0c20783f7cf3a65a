//! Keeps a forecast calibrated when the plant or its point forecast drifts.

use anyhow::Result;
use vre_core::{ConditionalModel, Features, Step, Timestamp};

use crate::forecast::{FEWEST_DAYS, Forecasts, regression, regressors};

/// Refits the regression every week, on the last `window_days` that were known at the
/// week's first gate closure. The forest stays, and so do the first weeks' forecasts.
pub(crate) fn weekly(forecasts: &mut Forecasts, window_days: u16) -> Result<()> {
    let axis = forecasts.measured_pu.axis();
    let index_at = |day: i64| {
        let time = Timestamp::from_second(axis.start().as_second() + day * Step::DAY.seconds())?;
        anyhow::Ok(axis.range(axis.start(), time.max(axis.start())).len())
    };
    let fewest = FEWEST_DAYS as f64 * 24.0 / axis.step().hours();
    let mut day = 0;
    while index_at(day)? < axis.len() {
        let known = index_at(day - 2 - i64::from(window_days))?..index_at(day - 2)?;
        let case = |index: usize| {
            let measured_pu = forecasts.measured_pu.values()[index];
            let forecast = forecasts.periods[index]
                .as_ref()
                .filter(|_| !measured_pu.is_nan())?;
            Some((regressors(&forecast.forest_pu), measured_pu))
        };
        let (rows, outcomes): (Vec<_>, Vec<_>) = known.filter_map(case).unzip();
        if rows.len() as f64 >= fewest {
            let model = regression().fit(&Features::from_rows(&rows)?, &outcomes)?;
            for forecast in forecasts.periods[index_at(day)?..index_at(day + 7)?]
                .iter_mut()
                .flatten()
            {
                forecast.calibrated_pu = model.predict(&regressors(&forecast.forest_pu))?;
            }
        }
        day += 7;
    }
    Ok(())
}
