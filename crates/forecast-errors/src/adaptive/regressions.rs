//! The centre and spread of an error, as regressions that forget.

use super::AdaptiveParams;
use super::memory::{Batch, Case, FadingMean, FadingRegression};
use super::watch::{Verdict, Watch};
use crate::Result;
use crate::features::ADAPTIVE_COUNT;

/// Levels between which the regressions are straight lines. They crowd near 0,
/// where the spread changes fastest.
const LEVELS: [f64; 8] = [0.0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 1.0];
const CENTRE_HOURS: [f64; 9] = [0.0, 3.0, 6.0, 9.0, 12.0, 15.0, 18.0, 21.0, 23.0];
const SPREAD_HOURS: [f64; 4] = [0.0, 8.0, 16.0, 23.0];
const CENTRE_SIZE: usize = 9 + LEVELS.len() + CENTRE_HOURS.len();
const SPREAD_SIZE: usize = 3 + LEVELS.len() + SPREAD_HOURS.len();

/// Ridge penalties, in hours of data. They pool the levels and hours: one
/// that is seldom seen stays near the mean of all.
const CENTRE_PENALTY: f64 = 60.0;
const SPREAD_PENALTY: f64 = 25.0;

/// The mean absolute error, per unit, assumed before any is seen.
const FIRST_SPREAD: f64 = 0.05;
/// The least spread, as a share of the mean spread.
const SPREAD_FLOOR: f64 = 0.05;
/// Residuals count as no more than this many spreads, so that a false meter
/// reading does not linger for months; and past errors, as regressors, as
/// no more than `LAG_OUTLIER`.
const OUTLIER: f64 = 8.0;
const LAG_OUTLIER: f64 = 5.0;

/// The recent bias is a mean of residuals in spreads, each cut at
/// `BIAS_OUTLIER` and all shrunk to 0 by `BIAS_PRIOR_HOURS`.
const BIAS_HALF_LIFE_DAYS: f64 = 5.0;
const BIAS_OUTLIER: f64 = 4.0;
const BIAS_PRIOR_HOURS: f64 = 400.0;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Regressions {
    centre: FadingRegression,
    spread: FadingRegression,
    mean_spread: FadingMean,
    recent_bias: FadingMean,
    watch: Watch,
}

impl Regressions {
    pub(super) fn new() -> Self {
        Self {
            centre: FadingRegression::new(CENTRE_SIZE, 0.0),
            spread: FadingRegression::new(SPREAD_SIZE, FIRST_SPREAD),
            mean_spread: FadingMean::default(),
            recent_bias: FadingMean::default(),
            watch: Watch::default(),
        }
    }

    /// The expected error, and the expected distance from it.
    pub(super) fn predict(&self, features: &[f64], params: &AdaptiveParams) -> (f64, f64) {
        let regressors = Regressors::new(features, self.typical_spread(), params);
        let spread = self.spread_at(&regressors);
        let bias = spread * self.recent_bias.shrunk_to(0.0, BIAS_PRIOR_HOURS);
        (self.centre.predict(&regressors.centre) + bias, spread)
    }

    pub(super) fn learn(&mut self, batch: &Batch<'_>, params: &AdaptiveParams) -> Result<()> {
        let typical = self.typical_spread();
        let predict = |case: &Case<'_>| {
            let regressors = Regressors::new(case.features, typical, params);
            (
                self.centre.predict(&regressors.centre),
                self.spread_at(&regressors),
                regressors,
            )
        };
        let predictions: Vec<_> = batch.cases.iter().map(predict).collect();
        let cases = || batch.cases.iter().zip(&predictions);
        let surprises = cases()
            .map(|(case, (centre, spread, _))| (case.outcome - centre) / spread.max(typical));
        match self.watch.judge(surprises) {
            Verdict::Learn(kept) => self.fade(batch, params, kept),
            Verdict::Skip => return Ok(()),
            Verdict::Restart => {
                *self = Self {
                    watch: self.watch.clone(),
                    ..Self::new()
                };
                return Ok(());
            }
        }
        for (case, &(centre, spread, ref regressors)) in cases() {
            let limit = OUTLIER * spread.max(typical);
            let residual = (case.outcome - centre).clamp(-limit, limit);
            // Calm hours say more about the coefficients than wild ones.
            let weight = case.hours / (spread / typical).max(0.3);
            self.centre
                .add(&regressors.centre, centre + residual, weight);
            self.spread.add(&regressors.spread, residual.abs(), weight);
            self.mean_spread.add(residual.abs(), case.hours);
            let share = case.hours * (spread / typical).min(1.0);
            self.recent_bias.add(
                (residual / spread).clamp(-BIAS_OUTLIER, BIAS_OUTLIER),
                share,
            );
        }
        self.centre.solve(CENTRE_PENALTY)?;
        self.spread.solve(SPREAD_PENALTY)
    }

    fn fade(&mut self, batch: &Batch<'_>, params: &AdaptiveParams, kept: f64) {
        self.centre
            .fade(kept * batch.kept(params.centre_half_life_days));
        self.spread
            .fade(kept * batch.kept(params.spread_half_life_days));
        self.mean_spread
            .fade(kept * batch.kept(params.spread_half_life_days));
        self.recent_bias.fade(batch.kept(BIAS_HALF_LIFE_DAYS));
    }

    fn typical_spread(&self) -> f64 {
        self.mean_spread.shrunk_to(FIRST_SPREAD, 1.0)
    }

    fn spread_at(&self, regressors: &Regressors) -> f64 {
        self.spread
            .predict(&regressors.spread)
            .max(SPREAD_FLOOR * self.typical_spread())
    }

    #[cfg(feature = "serde")]
    pub(super) fn check(&self) -> Result<()> {
        self.centre.check(CENTRE_SIZE)?;
        self.spread.check(SPREAD_SIZE)?;
        self.mean_spread.check(0.0)?;
        self.recent_bias.check(-1.0)
    }
}

struct Regressors {
    centre: Vec<f64>,
    spread: Vec<f64>,
}

impl Regressors {
    /// From the features of [`crate::features::adaptive`]. All share one
    /// penalty, so the factor on each sets how readily it is believed.
    fn new(features: &[f64], typical_spread: f64, params: &AdaptiveParams) -> Self {
        let hour = features[1];
        let [
            level,
            _,
            slope,
            dip,
            variation,
            lags @ ..,
            daily_gap,
            weekly_gap,
        ] = std::array::from_fn::<f64, ADAPTIVE_COUNT, _>(|index| features[index].clamp(-1.0, 1.0));
        let level = level.max(0.0);
        let limit = LAG_OUTLIER * typical_spread;
        let [same_hour, week_ago, last_day, last_hours] =
            lags.map(|error| error.clamp(-limit, limit));
        // Only load repeats itself, so that a forecast far from the past is suspect.
        let [daily_gap, weekly_gap] = if params.is_load {
            [daily_gap, weekly_gap]
        } else {
            [0.0; 2]
        };

        let common = || std::iter::once(1.0).chain(hats(&LEVELS, level));
        // Hours and recent errors matter only when there is something to forecast.
        let activity = level.sqrt();
        let hours = |knots| hats(knots, hour).map(move |hat| hat * activity);
        let centre = common()
            .chain(hours(&CENTRE_HOURS))
            .chain([10.0 * slope, 10.0 * dip, 4.0 * same_hour, 4.0 * week_ago])
            .chain([
                20.0 * activity * last_day,
                20.0 * activity * last_hours,
                5.0 * daily_gap,
                5.0 * weekly_gap,
            ]);
        let spread = common().chain(hours(&SPREAD_HOURS)).chain([
            10.0 * variation,
            10.0 * daily_gap.abs().min(weekly_gap.abs()),
        ]);
        Self {
            centre: centre.collect(),
            spread: spread.collect(),
        }
    }
}

/// The weight of each knot in interpolating linearly at `x`.
fn hats(knots: &'static [f64], x: f64) -> impl Iterator<Item = f64> {
    let above = knots
        .partition_point(|&knot| knot <= x)
        .clamp(1, knots.len() - 1);
    let share = ((x - knots[above - 1]) / (knots[above] - knots[above - 1])).clamp(0.0, 1.0);
    (0..knots.len()).map(move |knot| match knot {
        _ if knot == above => share,
        _ if knot + 1 == above => 1.0 - share,
        _ => 0.0,
    })
}
