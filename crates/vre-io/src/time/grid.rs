//! The regular axis that a file's rows lie on.

use vre_core::{Step, TimeAxis, Timestamp};

use super::place::Placed;
use super::{DAY, HOUR, MINUTE};
use crate::reading::{Reading, Tally};
use crate::{NoteKind, Remedy, Result, Stamps};

/// Finds the axis, and leaves each row with the start and length of its period.
///
/// Each series comes back in order of time, and rows of one time in the file's order.
pub(crate) fn lay_out(
    series: &mut [Vec<Placed>],
    edge: Stamps,
    lines: &[usize],
    reading: &mut Reading,
) -> Result<TimeAxis> {
    sort(series, reading);
    let (first, last) = extremes(series)
        .ok_or_else(|| reading.malformed(lines[0], "no row has a time that exists"))?;
    if let Some(problem) = reading
        .options
        .limits
        .span_problem(last.time + last.length - first.time)
    {
        let problem = format!("from line {} to here {problem}", lines[first.row]);
        return Err(reading.too_large(Some(lines[last.row]), problem));
    }
    even_out_days(series, lines, reading);
    let step = step(series, lines, reading)?;
    for rows in series.iter_mut() {
        if reading.options.step.is_none() {
            mark_longer_periods(rows, step.seconds(), edge);
        }
        for row in rows {
            if row.length == 0 {
                row.length = step.seconds();
            }
            if edge == Stamps::PeriodEnd {
                row.time -= row.length;
            }
        }
    }
    let all = || series.iter().flatten();
    let start = all().map(|row| row.time).min().unwrap_or(first.time);
    let end = all()
        .map(|row| row.time + row.length)
        .max()
        .unwrap_or(start);
    let axis = Timestamp::from_second(start).ok().and_then(|first| {
        TimeAxis::new(
            first,
            step,
            usize::try_from((end - start) / step.seconds()).ok()?,
        )
        .ok()
    });
    axis.ok_or_else(|| reading.malformed(lines[last.row], "the periods run past the year 9999"))
}

fn sort(series: &mut [Vec<Placed>], reading: &mut Reading) {
    let mut note = None;
    for rows in series
        .iter_mut()
        .filter(|rows| !rows.is_sorted_by_key(|row| row.time))
    {
        if rows.is_sorted_by(|a, b| a.time >= b.time) {
            note.get_or_insert("the rows run newest first, and were turned round");
        } else {
            note = Some("the rows are not in order of time, and were sorted");
        }
        rows.sort_by_key(|row| row.time);
    }
    if let Some(note) = note {
        reading.note(NoteKind::Rows, note);
    }
}

/// The row that starts first and the row that ends last.
fn extremes(series: &[Vec<Placed>]) -> Option<(Placed, Placed)> {
    let first = series
        .iter()
        .filter_map(|rows| rows.first())
        .min_by_key(|row| row.time)?;
    let last = series
        .iter()
        .flatten()
        .max_by_key(|row| row.time + row.length)?;
    Some((*first, *last))
}

/// The distances between successive, distinct stamps of each series.
fn gaps(series: &[Vec<Placed>]) -> impl Iterator<Item = i64> {
    let gaps = series
        .iter()
        .flat_map(|rows| rows.windows(2).map(|pair| pair[1].time - pair[0].time));
    gaps.filter(|&gap| gap > 0)
}

/// Puts local days, which can have 23 or 25 hours, on the 24-hour days of standard time.
fn even_out_days(series: &mut [Vec<Placed>], lines: &[usize], reading: &mut Reading) {
    let all = || series.iter().flatten();
    let is_daily =
        |seconds: i64| seconds >= DAY - HOUR && [0, HOUR, DAY - HOUR].contains(&(seconds % DAY));
    if gaps(series).next().is_none()
        || !gaps(series).all(is_daily)
        || !all().all(|row| row.length == 0 || is_daily(row.length))
    {
        return;
    }
    let phase = |time: i64| time.rem_euclid(DAY);
    let Some(first) = all().next().map(|row| row.time) else {
        return;
    };
    let has_later = all().any(|row| phase(row.time) == phase(first + HOUR));
    let (summer, standard) = if has_later {
        (phase(first), phase(first + HOUR))
    } else {
        (phase(first - HOUR), phase(first))
    };
    if !all().all(|row| [summer, standard].contains(&phase(row.time))) {
        return;
    }
    let mut moved = Tally::default();
    for row in series.iter_mut().flatten() {
        row.length = (row.length + HOUR) / DAY * DAY;
        if phase(row.time) == summer {
            row.time += HOUR;
            moved.add(lines[row.row]);
        }
    }
    reading.note_lines(
        "days in summer time, moved an hour later to keep every day 24 hours long",
        moved,
    );
}

fn step(series: &[Vec<Placed>], lines: &[usize], reading: &mut Reading) -> Result<Step> {
    let all = || series.iter().flatten();
    let (origin, first_line) = all()
        .next()
        .map_or((0, 1), |row| (row.time, lines[row.row]));
    let seconds = match reading.options.step {
        Some(step) => Some(step.seconds()),
        None if all().all(|row| row.length > 0) => {
            Some(all().fold(0, |step, row| gcd(gcd(row.length, step), row.time - origin)))
        }
        None => all()
            .map(|row| row.length)
            .filter(|&length| length > 0)
            .chain(gaps(series))
            .min(),
    };
    let mut seconds = seconds.ok_or_else(|| {
        reading.undecidable(
            first_line,
            "a single time does not show how long a period is",
            Remedy::Step,
        )
    })?;
    let misfit = |seconds: i64| {
        all().find(|row| (row.time - origin) % seconds != 0 || row.length % seconds != 0)
    };
    // A station that was read a few times a day keeps to whole hours, but not to one step.
    if reading.options.step.is_none()
        && (HOUR + 1..DAY / 2).contains(&seconds)
        && misfit(seconds).is_some()
        && misfit(HOUR).is_none()
    {
        seconds = HOUR;
        reading.note(
            NoteKind::Time,
            "the rows are unevenly spaced on whole hours, so each is taken to cover one hour",
        );
    }
    let step = Step::from_seconds(seconds)
        .map_err(|_| reading.malformed(first_line, "the periods are over a hundred years long"))?;
    match misfit(seconds) {
        Some(row) => {
            let problem = format!(
                "the time does not fit steps of {step} from line {first_line}, so this is not a regular series"
            );
            Err(reading.undecidable(lines[row.row], problem, Remedy::Step))
        }
        None => Ok(step),
    }
}

const fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

/// Gives their length to rows that keep a longer step than the table's, as
/// hourly rows do before a market changes to quarter-hours.
fn mark_longer_periods(rows: &mut [Placed], step: i64, edge: Stamps) {
    let may_be_longer = |pair: &[Placed]| pair[0].length == 0 && pair[1].time - pair[0].time > step;
    if step >= HOUR || !rows.windows(2).any(may_be_longer) {
        return;
    }
    // End stamps are start stamps with time running backwards.
    let sign = if edge == Stamps::PeriodEnd { -1 } else { 1 };
    let mut times: Vec<_> = rows.iter().map(|row| sign * row.time).collect();
    times.dedup();
    times.sort_unstable();
    let mut lengths = vec![0; times.len()];
    for length in [HOUR, 30 * MINUTE, 15 * MINUTE, 10 * MINUTE, 5 * MINUTE] {
        if length > step && length % step == 0 {
            mark_stretches(&times, length, &mut lengths);
        }
    }
    if lengths.iter().any(|&length| length > 0) {
        for row in rows.iter_mut().filter(|row| row.length == 0) {
            row.length = lengths[times.partition_point(|&time| time < sign * row.time)];
        }
    }
}

/// Marks the stretches of rising `times` that keep a step of `length`.
///
/// A few rows missing from the shorter step must not look like one. So a
/// stretch needs eight such steps, or two if they are hours at an end of the file.
fn mark_stretches(times: &[i64], length: i64, lengths: &mut [i64]) {
    let is_aligned = |time: i64| time % length.min(30 * MINUTE) == 0;
    let mut next = 0;
    for stretch in times.chunk_by(|&a, &b| is_aligned(a) && (b - a) % length == 0) {
        let (first, end) = (next, next + stretch.len());
        next = end;
        let steps = stretch
            .windows(2)
            .filter(|pair| pair[1] - pair[0] == length)
            .count();
        let needed = if length == HOUR && (first == 0 || end == times.len()) {
            2
        } else {
            8
        };
        if steps < needed || 2 * steps < stretch.len() - 1 {
            continue;
        }
        // The rows at a stretch's ends may belong to the shorter step beside it.
        let from = first
            + usize::from(
                first > 0
                    && stretch[1] - stretch[0] > length
                    && times[first] - times[first - 1] < length,
            );
        let to = end - usize::from(end < times.len() && times[end] - times[end - 1] < length);
        for known in lengths[from..to].iter_mut().filter(|known| **known == 0) {
            *known = length;
        }
    }
}
