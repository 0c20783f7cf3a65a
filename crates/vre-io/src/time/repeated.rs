//! What the order of the rows shows about the repeated autumn hour.

use super::{DAY, HOUR};
use crate::RepeatedHour;

/// A row at its earliest possible time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub row: usize,
    pub time: i64,
    pub is_repeated: bool,
}

/// Turns rows that run newest first round, and says whether they have a clear direction.
pub(super) fn put_oldest_first(visits: &mut [Visit]) -> bool {
    let steps = || {
        visits
            .windows(2)
            .filter(|pair| !(pair[0].is_repeated && pair[1].is_repeated))
    };
    let rises = steps().filter(|pair| pair[0].time < pair[1].time).count();
    let falls = steps().filter(|pair| pair[0].time > pair[1].time).count();
    if falls > rises {
        visits.reverse();
    }
    rises.max(falls) > 9 * rises.min(falls)
}

/// The passes that the order of one night's repeated rows shows.
pub(super) fn passes_shown(run: &[Visit]) -> Vec<Option<RepeatedHour>> {
    let pass = |is_later| {
        if is_later {
            RepeatedHour::Later
        } else {
            RepeatedHour::Earlier
        }
    };
    let turns: Vec<_> = (1..run.len())
        .filter(|&index| run[index].time <= run[index - 1].time)
        .collect();
    if let [turn] = turns[..] {
        return (0..run.len())
            .map(|index| Some(pass(index >= turn)))
            .collect();
    }
    // Sorting by the wall clock puts the two passes side by side.
    let is_sorted = run.is_sorted_by_key(|visit| visit.time);
    let twins = run.chunk_by(|a, b| a.time == b.time);
    twins
        .flat_map(|twins| {
            (0..twins.len())
                .map(move |index| (is_sorted && twins.len() == 2).then(|| pass(index == 1)))
        })
        .collect()
}

/// The pass of rows that go through the repeated hour only once: the one that
/// keeps a step of more than an hour, or the one next to the rest of the file.
pub(super) fn pass_from_neighbours(
    before: &[Visit],
    run: &[Visit],
    after: &[Visit],
) -> Option<RepeatedHour> {
    let (neighbour, step) = match (before, after) {
        ([.., a, b], _) => (b.time, b.time - a.time),
        (_, [a, b, ..]) => (a.time, b.time - a.time),
        ([only], _) | (_, [only]) => (only.time, DAY),
        ([], []) => return None,
    };
    let keeps_step = |time: i64| run.len() == 1 && step > HOUR && (time - neighbour) % step == 0;
    match (before, after) {
        _ if keeps_step(run[0].time) => Some(RepeatedHour::Earlier),
        _ if keeps_step(run[0].time + HOUR) => Some(RepeatedHour::Later),
        (_, []) => Some(RepeatedHour::Earlier),
        ([], _) => Some(RepeatedHour::Later),
        _ => None,
    }
}
