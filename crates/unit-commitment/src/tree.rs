//! The time steps that a window looks at.

use vre_core::{Error, Step, check};

use crate::limits::MOST_STEPS;

const HOUR_SECONDS: i64 = Step::HOUR.seconds();

/// The time structure of one window, counted from the window's start.
///
/// ```text
///             ┌── branch 0 ──┐
/// realised ───┼── branch 1 ──┼── climatological tail
///             └── branch 2 ──┘
/// ```
///
/// - The **realised** steps use actual values. Only they are recorded, and the
///   next window starts where they end.
/// - The **forecast** steps exist once for each branch of the
///   [`Forecaster`](crate::Forecaster), and count by its weight.
/// - The **tail** uses climatology, and gives stored energy its value. It starts
///   from the weighted mean of the branches' storage levels. It has no
///   commitment, ramps or reserves: units run at their full-load efficiency.
///
/// ```
/// use unit_commitment::Tree;
/// use vre_core::Step;
///
/// // A day is realised at a time, with two more days forecast and ten weeks of tail.
/// let tree = Tree::new(Step::HOUR, 24)
///     .with_forecast(72, Step::from_minutes(180)?)
///     .with_tail(72 + 10 * 168, Step::WEEK);
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Tree {
    #[cfg_attr(feature = "serde", serde(rename = "step_seconds"))]
    pub(crate) step: Step,
    pub(crate) realised_steps: usize,
    pub(crate) forecast: Vec<Band>,
    pub(crate) tail: Vec<Band>,
    pub(crate) commitment_hours: Option<u32>,
    pub(crate) reserve_hours: Option<u32>,
}

/// Steps of one length. The last is cut short if it would pass the band's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct Band {
    until_hours: u32,
    #[cfg_attr(feature = "serde", serde(rename = "step_seconds"))]
    pub(crate) step: Step,
}

impl Band {
    pub(crate) fn until_seconds(self) -> i64 {
        i64::from(self.until_hours) * HOUR_SECONDS
    }
}

impl Tree {
    /// A window of realised steps that sees nothing beyond them.
    pub const fn new(step: Step, realised_steps: usize) -> Self {
        Self {
            step,
            realised_steps,
            forecast: Vec::new(),
            tail: Vec::new(),
            commitment_hours: None,
            reserve_hours: None,
        }
    }

    /// The tree of Rasku et al., section 2.3 (see the [crate page](crate#source)),
    /// who vary the horizon from 36 to 348 hours and the far step from 6 to 24.
    ///
    /// Six hours are realised. Steps are hourly to hour 18, three-hourly to hour
    /// 36 and `far_step` to hour 348. The branches end at `horizon_hours`, and
    /// the tail at hour 17,520. Its steps are this crate's choice: those above
    /// up to hour 348, so that horizons differ in information and not in
    /// resolution, then four weeks, then 30 days each.
    pub fn extended(horizon_hours: u32, far_step: Step) -> Self {
        let hours = |count: i64| Step::from_minutes(60 * count).unwrap_or(Step::HOUR);
        let far_end = horizon_hours.max(348);
        let bands = [
            (18, Step::HOUR),
            (36, hours(3)),
            (far_end, far_step),
            (1_020, Step::WEEK),
            (17_520, hours(720)),
        ];
        let mut tree = Self::new(Step::HOUR, 6);
        let mut reached = 6;
        for (until, step) in bands {
            if reached < until.min(horizon_hours) {
                tree = tree.with_forecast(until.min(horizon_hours), step);
            }
            if until > horizon_hours {
                tree = tree.with_tail(until, step);
            }
            reached = reached.max(until);
        }
        tree
    }

    /// Extends the branches in steps of `step`, to `until_hours` after the window's start.
    #[must_use]
    pub fn with_forecast(mut self, until_hours: u32, step: Step) -> Self {
        self.forecast.push(Band { until_hours, step });
        self
    }

    /// Extends the tail in steps of `step`, to `until_hours` after the window's start.
    #[must_use]
    pub fn with_tail(mut self, until_hours: u32, step: Step) -> Self {
        self.tail.push(Band { until_hours, step });
        self
    }

    /// Removes the tail, for instance to give it other steps.
    #[must_use]
    pub fn without_tail(mut self) -> Self {
        self.tail.clear();
        self
    }

    /// Drops commitment and ramps from the forecast steps that start `hours` or
    /// more ahead, which makes a window quicker. By default all have them.
    #[must_use]
    pub const fn with_commitment_hours(mut self, hours: u32) -> Self {
        self.commitment_hours = Some(hours);
        self
    }

    /// Drops reserves from the forecast steps that start `hours` or more ahead,
    /// which makes a window quicker. By default all have them.
    #[must_use]
    pub const fn with_reserve_hours(mut self, hours: u32) -> Self {
        self.reserve_hours = Some(hours);
        self
    }

    pub(crate) fn check(&self) -> vre_core::Result<()> {
        check::within(
            "realised_steps",
            self.realised_steps as f64,
            1.0,
            MOST_STEPS as f64,
        )?;
        let mut steps = self.realised_steps as i64;
        let mut reached = steps * self.step.seconds();
        for band in self.forecast.iter().chain(&self.tail) {
            let length = band.until_seconds() - reached;
            if length <= 0 {
                let hours = reached as f64 / HOUR_SECONDS as f64;
                let expected = format!("beyond hour {hours}, where the steps before it end");
                return Err(Error::out_of_range(
                    "until_hours",
                    band.until_hours.into(),
                    expected,
                ));
            }
            self.step.count_in(band.step)?;
            steps += (length - 1) / band.step.seconds() + 1;
            check::within("steps in the tree", steps as f64, 1.0, MOST_STEPS as f64)?;
            reached = band.until_seconds();
        }
        Ok(())
    }
}

impl Default for Tree {
    /// [`Self::extended`] to 348 hours in daily steps.
    fn default() -> Self {
        Self::extended(348, Step::DAY)
    }
}
