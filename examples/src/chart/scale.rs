//! Chooses an axis's ends and ticks, and turns values into pixels.

use super::{Axis, AxisKind, time_ticks};
use crate::text::fixed;

/// Larger values count as missing, so that no difference of two overflows.
const LARGEST: f64 = 1e300;
/// A smaller spread, relative to the values, is rounding noise.
const SMALLEST_SPREAD: f64 = 1e-9;
/// How far off the chart a point may lie, in lengths of the axis.
const FURTHEST: f64 = 1e3;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tick {
    pub(super) value: f64,
    /// The lines of its label.
    pub(super) lines: Vec<String>,
}

/// What an axis that has no fixed range adds round its data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Margin {
    None,
    /// A little room, except beyond zero.
    Small,
}

#[derive(Clone, Debug)]
pub(super) struct Scale {
    /// The ends, as logarithms on a logarithmic axis.
    low: f64,
    high: f64,
    log: bool,
    /// The pixel of the low end.
    pub(super) start: f64,
    /// The pixel of the high end.
    pub(super) end: f64,
    pub(super) ticks: Vec<Tick>,
}

impl Scale {
    /// A scale for `values` with at most about `most_ticks`, not yet placed on the canvas.
    pub(super) fn new(
        axis: &Axis,
        values: impl Iterator<Item = f64>,
        margin: Margin,
        most_ticks: f64,
    ) -> Self {
        let log = axis.kind == AxisKind::Log;
        let ends = ends(axis, values, margin);
        let (low, high) = ends.unwrap_or((0.0, 1.0));
        let ticks = match &axis.kind {
            _ if ends.is_none() => Vec::new(),
            AxisKind::Linear => linear_ticks(low, high, most_ticks),
            AxisKind::Log => log_ticks(low, high, most_ticks),
            AxisKind::Time => time_ticks::between(low, high, most_ticks),
            AxisKind::Categories(names) => (0..names.len())
                .map(|index| Tick {
                    value: index as f64,
                    lines: vec![names[index].clone()],
                })
                .filter(|tick| (low..=high).contains(&tick.value))
                .collect(),
        };
        Self {
            low,
            high,
            log,
            start: 0.0,
            end: 1.0,
            ticks,
        }
    }

    /// NaN for a value that the axis cannot show.
    pub(super) fn pixel(&self, value: f64) -> f64 {
        let share = (transform(value, self.log) - self.low) / (self.high - self.low);
        self.start + share.clamp(-FURTHEST, FURTHEST) * (self.end - self.start)
    }
}

fn transform(value: f64, log: bool) -> f64 {
    match log {
        _ if value.abs() > LARGEST => f64::NAN,
        true if value > 1.0 / LARGEST => value.log10(),
        true => f64::NAN,
        false => value,
    }
}

/// The transformed ends of an axis, finite and apart, unless it has nothing to show.
fn ends(axis: &Axis, values: impl Iterator<Item = f64>, margin: Margin) -> Option<(f64, f64)> {
    let log = axis.kind == AxisKind::Log;
    let are_apart = |(low, high): &(f64, f64)| {
        high - low > (SMALLEST_SPREAD * low.abs().max(high.abs())).max(1.0 / LARGEST)
    };
    let fixed = axis
        .range
        .map(|(a, b)| (transform(a, log), transform(b, log)));
    if let Some(range) = fixed.filter(are_apart) {
        return Some(range);
    }
    if let AxisKind::Categories(names) = &axis.kind {
        return Some((-0.5, names.len().max(1) as f64 - 0.5));
    }
    let (low, high) = values
        .map(|value| transform(value, log))
        .filter(|value| !value.is_nan())
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    if !are_apart(&(low, high)) {
        let room = match axis.kind {
            AxisKind::Time => 3_600.0,
            _ => 1.0,
        };
        let room = f64::max(room, 1e-6 * low.abs());
        return Some((low - room, high + room));
    }
    let room = |end: f64| match margin {
        Margin::Small if log || end != 0.0 => 0.04 * (high - low),
        _ => 0.0,
    };
    Some((low - room(low), high + room(high)))
}

fn tick(value: f64, label: String) -> Tick {
    Tick {
        value,
        lines: vec![label.replace('-', "−")],
    }
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
pub(super) fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    let steps = [power, 2.0 * power, 5.0 * power];
    let enough = |step: &f64| *step >= least * (1.0 - SMALLEST_SPREAD);
    steps.into_iter().find(enough).unwrap_or(10.0 * power)
}

/// The multiples of `step` from `low` to `high`.
pub(super) fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step - SMALLEST_SPREAD).ceil() as i64;
    let last = (high / step + SMALLEST_SPREAD).floor() as i64;
    (first..=last).map(move |count| count as f64 * step)
}

fn linear_ticks(low: f64, high: f64, most: f64) -> Vec<Tick> {
    let step = round_step((high - low) / most);
    let ticks = multiples(low, high, step).map(|value| tick(value, label(value, step)));
    ticks.collect()
}

fn log_ticks(low: f64, high: f64, most: f64) -> Vec<Tick> {
    let decades = high - low;
    if decades < 1.0 {
        return linear_ticks(10_f64.powf(low), 10_f64.powf(high), most);
    }
    let factors: &[f64] = if decades < 3.0 {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    multiples(low.floor(), high, round_step(decades / most).max(1.0))
        .flat_map(|power| factors.iter().map(move |f| f * 10_f64.powf(power)))
        .filter(|value| (low - SMALLEST_SPREAD..=high + SMALLEST_SPREAD).contains(&value.log10()))
        .map(|value| tick(value, label(value, value)))
        .collect()
}

/// `value` with the digits that tell ticks `step` apart.
fn label(value: f64, step: f64) -> String {
    let magnitude = |x: f64| (x.abs().log10() + SMALLEST_SPREAD).floor();
    if value == 0.0 {
        "0".to_owned()
    } else if (-6.0..9.0).contains(&magnitude(step)) {
        fixed(value, -magnitude(step) as usize)
    } else {
        let digits = (magnitude(value) - magnitude(step)) as usize;
        format!("{value:.digits$e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: &[Tick]) -> Vec<&str> {
        ticks.iter().map(|tick| tick.lines[0].as_str()).collect()
    }

    #[test]
    fn linear_ticks_are_round() {
        let ticks = linear_ticks(-0.25, 0.6, 5.0);
        assert_eq!(labels(&ticks), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        let ticks = linear_ticks(0.0, 1.2e10, 3.0);
        assert_eq!(labels(&ticks), ["0", "5e9", "1.0e10"]);
    }

    #[test]
    fn log_ticks_suit_the_number_of_decades() {
        let ticks = log_ticks(-3.2, 0.0, 8.0);
        assert_eq!(labels(&ticks), ["0.001", "0.01", "0.1", "1"]);
        assert_eq!(labels(&log_ticks(0.1, 1.4, 8.0)), ["2", "5", "10", "20"]);
    }
}
