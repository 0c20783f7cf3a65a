//! Unrolls a tree into the steps of one window.

use std::ops::Range;

use vre_core::{TimeAxis, Timestamp, check};

use crate::limits::MOST_ENTRIES;
use crate::tree::Band;
use crate::{Forecaster, Period, Tree};

/// One step on one branch.
#[derive(Debug)]
pub(super) struct Stage {
    /// The time from the window's start to the stage's.
    pub(super) offset_hours: f64,
    pub(super) hours: f64,
    pub(super) probability: f64,
    /// The stages just before, with shares that sum to 1: none at the window's
    /// start, several where the branches merge into the tail.
    pub(super) parents: Vec<(usize, f64)>,
    pub(super) realised: bool,
    pub(super) has_commitment: bool,
    pub(super) has_reserves: bool,
}

impl Stage {
    /// What turns a cost an hour into its part of the expected cost.
    pub(super) fn expected_hours(&self) -> f64 {
        self.probability * self.hours
    }

    /// The stage before, on a path that does not merge.
    pub(super) fn parent(&self) -> Option<usize> {
        self.parents.first().map(|parent| parent.0)
    }
}

/// The stages in order: the realised ones, each branch in turn, the tail.
#[derive(Debug)]
pub(super) struct Layout {
    pub(super) start: Timestamp,
    pub(super) realised: Vec<Period>,
    pub(super) forecast: Vec<Period>,
    pub(super) tail: Vec<Period>,
    /// The forecaster's numbers for the branches that have weight.
    pub(super) branches: Vec<usize>,
    pub(super) stages: Vec<Stage>,
    /// The last stages, with their probabilities.
    pub(super) leaves: Vec<(usize, f64)>,
}

impl Layout {
    /// The `realised` steps may be fewer than the tree's; the branches then start earlier.
    pub(super) fn new(
        tree: &Tree,
        realised: TimeAxis,
        forecaster: &dyn Forecaster,
    ) -> vre_core::Result<Self> {
        let weights = forecaster.weights();
        let total_weight = check::weights("weights", weights)?;
        let start = realised.start();
        let limit = forecaster.end().unwrap_or(Timestamp::MAX);
        let forecast = band_periods(&tree.forecast, start, realised.end(), limit)?;
        let forecast_end = forecast
            .last()
            .map_or(realised.end(), |period| period.end());
        let stage_count = weights.len() as f64 * forecast.len() as f64;
        check::within(
            "branches times forecast steps",
            stage_count,
            0.0,
            MOST_ENTRIES / 10.0,
        )?;
        let mut layout = Self {
            start,
            realised: split(
                start.as_second()..realised.end().as_second(),
                realised.step().seconds(),
            )?,
            tail: band_periods(&tree.tail, start, forecast_end, limit)?,
            branches: (0..weights.len())
                .filter(|&branch| weights[branch] > 0.0 && !forecast.is_empty())
                .collect(),
            forecast,
            stages: Vec::new(),
            leaves: Vec::new(),
        };
        let probabilities: Vec<f64> = layout
            .branches
            .iter()
            .map(|&branch| weights[branch] / total_weight)
            .collect();
        layout.add_stages(tree, &probabilities);
        check::not_empty("steps in the window", &layout.stages)?;
        Ok(layout)
    }

    fn add_stages(&mut self, tree: &Tree, probabilities: &[f64]) {
        let trunk_end = self.add_path(tree, Part::Realised, 1.0, Vec::new());
        let mut branch_ends = Vec::new();
        for &probability in probabilities {
            self.add_path(tree, Part::Forecast, probability, trunk_end.clone());
            branch_ends.push((self.stages.len() - 1, probability));
        }
        let tail_start = if branch_ends.is_empty() {
            trunk_end
        } else {
            branch_ends
        };
        self.leaves = self.add_path(tree, Part::Tail, 1.0, tail_start);
    }

    /// Chains a part's periods onto `parents`, and returns the parents of what follows.
    fn add_path(
        &mut self,
        tree: &Tree,
        part: Part,
        probability: f64,
        mut parents: Vec<(usize, f64)>,
    ) -> Vec<(usize, f64)> {
        let periods = match part {
            Part::Realised => &self.realised,
            Part::Forecast => &self.forecast,
            Part::Tail => &self.tail,
        };
        for period in periods {
            let offset_hours =
                (period.start().as_second() - self.start.as_second()) as f64 / 3_600.0;
            let within = |limit: Option<u32>| match part {
                Part::Realised => true,
                Part::Forecast => limit.is_none_or(|hours| offset_hours < f64::from(hours)),
                Part::Tail => false,
            };
            let next_parents = vec![(self.stages.len(), 1.0)];
            self.stages.push(Stage {
                offset_hours,
                hours: period.hours(),
                probability,
                parents: std::mem::replace(&mut parents, next_parents),
                realised: matches!(part, Part::Realised),
                has_commitment: within(tree.commitment_hours),
                has_reserves: within(tree.reserve_hours),
            });
        }
        parents
    }
}

#[derive(Clone, Copy)]
enum Part {
    Realised,
    Forecast,
    Tail,
}

/// The steps of `bands` in a window that begins at `start`, between `from` and `limit`.
fn band_periods(
    bands: &[Band],
    start: Timestamp,
    from: Timestamp,
    limit: Timestamp,
) -> vre_core::Result<Vec<Period>> {
    let mut reached = from.as_second();
    let mut periods = Vec::new();
    for band in bands {
        let end = (start.as_second() + band.until_seconds()).min(limit.as_second());
        periods.extend(split(reached..end, band.step.seconds())?);
        reached = reached.max(end);
    }
    Ok(periods)
}

fn split(seconds: Range<i64>, step_seconds: i64) -> vre_core::Result<Vec<Period>> {
    let time = |second| Timestamp::from_second(second).map_err(vre_core::Error::model);
    let end = seconds.end;
    let period = |from: i64| Period::new(time(from)?, time(end.min(from + step_seconds))?);
    seconds
        .step_by(usize::try_from(step_seconds).unwrap_or(usize::MAX))
        .map(period)
        .collect()
}

#[cfg(test)]
mod tests {
    use vre_core::Step;

    use super::*;
    use crate::{Climatology, IssuedForecasts, THREE_BRANCH_WEIGHTS};

    fn extended(horizon_hours: u32) -> Layout {
        let tree = Tree::extended(horizon_hours, Step::DAY);
        tree.check().unwrap();
        let forecaster = IssuedForecasts::new(&THREE_BRANCH_WEIGHTS, Climatology::new()).unwrap();
        let realised = TimeAxis::new(Timestamp::UNIX_EPOCH, Step::HOUR, 6).unwrap();
        Layout::new(&tree, realised, &forecaster).unwrap()
    }

    #[test]
    fn the_longest_tree_has_the_published_steps() {
        let layout = extended(348);
        let hours: Vec<f64> = layout
            .forecast
            .iter()
            .map(|period| period.hours())
            .collect();
        assert_eq!(
            hours,
            [vec![1.0; 12], vec![3.0; 6], vec![24.0; 13]].concat()
        );
        let first_tail = &layout.stages[6 + 3 * 31];
        assert_eq!(first_tail.parents, [(36, 0.2), (67, 0.6), (98, 0.2)]);
    }

    #[test]
    fn every_horizon_weighs_each_hour_once() {
        for horizon_hours in [0, 6, 7, 18, 36, 50, 132, 348, 500, 2_000] {
            let hours: f64 = extended(horizon_hours)
                .stages
                .iter()
                .map(Stage::expected_hours)
                .sum();
            assert!((hours - 17_520.0).abs() < 1e-6, "{horizon_hours}: {hours}");
        }
    }
}
