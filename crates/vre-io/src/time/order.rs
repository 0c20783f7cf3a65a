//! Whether the day or the month comes first.

use super::DAY;
use super::stamp::{Form, Stamp};
use crate::reading::Reading;
use crate::{DateOrder, Remedy, Result};

/// The order of the dates in `stamps`, which come with their lines, and the reason for it.
/// There is no reason where the order makes no difference.
pub(crate) fn date_order(
    stamps: impl Iterator<Item = (usize, Stamp)> + Clone,
    reading: &Reading,
) -> Result<(DateOrder, Option<String>)> {
    let unsure = stamps.filter(|(_, stamp)| stamp.form != Form::Certain);
    let Some((line, example)) = unsure.clone().find(|(_, stamp)| stamp.day != stamp.month) else {
        return Ok((DateOrder::DayFirst, None));
    };
    let (order, reason) = if let Some(order) = reading.options.date_order {
        (order, "as given".to_owned())
    } else if let Some((line, stamp)) = unsure
        .clone()
        .find(|(_, stamp)| stamp.day.max(stamp.month) > 12)
    {
        let order = if stamp.day > 12 {
            DateOrder::DayFirst
        } else {
            DateOrder::MonthFirst
        };
        (order, format!("as line {line} shows"))
    } else if example.form == Form::Dotted {
        (DateOrder::DayFirst, "as is usual with dots".to_owned())
    } else if let Some(order) = order_at_midnight(unsure.map(|(_, stamp)| stamp)) {
        (
            order,
            "as only then do the times run on over midnight".to_owned(),
        )
    } else {
        let problem = format!(
            "the date starting {:02}/{:02} may have the day or the month first",
            example.day, example.month
        );
        return Err(reading.undecidable(line, problem, Remedy::DateOrder));
    };
    let first = if order == DateOrder::DayFirst {
        "day"
    } else {
        "month"
    };
    Ok((
        order,
        Some(format!("dates have the {first} first, {reason}")),
    ))
}

/// The one order in which every change of date is a step of hours.
fn order_at_midnight(stamps: impl Iterator<Item = Stamp> + Clone) -> Option<DateOrder> {
    let changes = stamps
        .clone()
        .zip(stamps.skip(1))
        .filter(|(a, b)| (a.day, a.month) != (b.day, b.month));
    let runs_on = |order| {
        changes.clone().all(|(a, b)| {
            let distance = a
                .wall_seconds(order)
                .zip(b.wall_seconds(order))
                .map(|(a, b)| (a - b).abs());
            distance.is_some_and(|seconds| seconds <= DAY / 4)
        })
    };
    match (runs_on(DateOrder::DayFirst), runs_on(DateOrder::MonthFirst)) {
        (true, false) => Some(DateOrder::DayFirst),
        (false, true) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}
