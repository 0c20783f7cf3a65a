//! Corrections of the tails, from how often they were missed.

use vre_core::{PredictiveDistribution, Probability, QuantileSet};

use super::memory::Batch;

/// The tail probabilities whose misses are counted.
const TAILS: [f64; 4] = [0.005, 0.015, 0.05, 0.15];
/// Rarer misses are noisier, so tails below this learn more slowly.
const REFERENCE_TAIL: f64 = 0.015;
/// Each correction narrows or widens a tail by at most e to this power.
const LARGEST: f64 = 2.0;

const MARGIN_HALF_LIFE_DAYS: f64 = 17.0;
const SIDE_HALF_LIFE_DAYS: f64 = 70.0;
/// The sides learn at this share of the margin's rate.
const SIDE_RATE: f64 = 1.0 / 12.0;

/// Adaptive conformal inference on the logarithm of each tail: a promised tail
/// α is read at α × exp(−correction), and misses beyond α raise the correction.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Coverage {
    /// Quick, shared by both sides, and used only to widen: misses come in
    /// bursts, so a quiet month is weak evidence that the tails are too wide.
    margins: [f64; TAILS.len()],
    /// Slow, for the lower and the upper side, and used both ways.
    sides: [[f64; TAILS.len()]; 2],
    /// The bounds before the last day was learnt. A day is planned two days
    /// ahead, so these are what the next day to arrive was promised.
    promised: Option<[[f64; 2]; TAILS.len()]>,
}

impl Coverage {
    /// Counts the misses among pairs of a residual and its weight in hours.
    /// `current` is the prediction before they are learnt.
    pub(super) fn learn(
        &mut self,
        batch: &Batch<'_>,
        residuals: &[(f64, f64)],
        current: &QuantileSet,
        learning_rate: f64,
    ) {
        let step = |correction: &mut f64, half_life_days: f64, change: f64| {
            *correction =
                (*correction * batch.kept(half_life_days) + change).clamp(-LARGEST, LARGEST);
        };
        let bounds = TAILS.map(|tail| {
            [tail, 1.0 - tail].map(|level| current.quantile(Probability::saturating(level)))
        });
        let promised = self.promised.replace(bounds).unwrap_or(bounds);
        for (index, tail) in TAILS.into_iter().enumerate() {
            let rate = learning_rate * (tail / REFERENCE_TAIL).sqrt().min(1.0);
            // In days' worth of promised misses.
            let excess = [(-1.0, promised[index][0]), (1.0, promised[index][1])].map(
                |(sign, bound): (f64, f64)| {
                    let missed = |residual: f64| f64::from(sign * (residual - bound) > 0.0);
                    residuals
                        .iter()
                        .map(|&(residual, hours)| hours / 24.0 * (missed(residual) / tail - 1.0))
                        .sum::<f64>()
                },
            );
            step(
                &mut self.margins[index],
                MARGIN_HALF_LIFE_DAYS,
                rate * (excess[0] + excess[1]) / 2.0,
            );
            for (side, excess) in self.sides.iter_mut().zip(excess) {
                step(
                    &mut side[index],
                    SIDE_HALF_LIFE_DAYS,
                    SIDE_RATE * rate * excess,
                );
            }
        }
    }

    /// The level to read for a promised `level`.
    pub(super) fn corrected(&self, level: Probability) -> Probability {
        let upper = level.get() > 0.5;
        let tail = level.get().min(level.complement().get());
        let correction =
            |index: usize| self.sides[usize::from(upper)][index] + self.margins[index].max(0.0);
        // Linear in log tail between the counted tails, and to none at the median.
        let point = |index: usize| {
            TAILS
                .get(index)
                .map_or((0.5, 0.0), |&tail| (tail, correction(index)))
        };
        let above = TAILS.partition_point(|&counted| counted <= tail).max(1);
        let ((low, at_low), (high, at_high)) = (point(above - 1), point(above));
        let share = ((tail / low).ln() / (high / low).ln()).max(0.0);
        let read_at =
            Probability::saturating((tail * (-at_low - share * (at_high - at_low)).exp()).min(0.5));
        if upper { read_at.complement() } else { read_at }
    }

    #[cfg(feature = "serde")]
    pub(super) fn check(&self) -> vre_core::Result<()> {
        use vre_core::check::{each, within};

        let in_range = |name, correction| within(name, correction, -LARGEST, LARGEST);
        each("margins", &self.margins, in_range)?;
        each("sides", self.sides.as_flattened(), in_range)
    }
}
