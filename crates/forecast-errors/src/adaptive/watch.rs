//! Days that are nothing like the past: broken meters, or a new regime.

/// A day is strange if a third of its residuals are this many times the usual size.
const STRANGE: f64 = 10.0;
/// After this many strange days in a row, it is the past that is wrong.
const PATIENCE_DAYS: u8 = 5;
/// Until this age, days weigh in proportion to the age at which they were
/// seen, so that a model's first poor guesses soon stop counting.
const YOUTH_DAYS: f64 = 60.0;

pub(super) enum Verdict {
    /// Learn from the day, and first fade the past by this factor beyond the usual.
    Learn(f64),
    Skip,
    /// Forget everything.
    Restart,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Watch {
    days_learnt: u32,
    strange_days: u8,
}

impl Watch {
    /// Judges a day by its residuals, each in units of the usual size.
    pub(super) fn judge(&mut self, residuals: impl ExactSizeIterator<Item = f64>) -> Verdict {
        let count = residuals.len();
        let is_strange = 3 * residuals
            .filter(|residual| residual.abs() > STRANGE)
            .count()
            >= count;
        self.strange_days = if is_strange {
            self.strange_days.saturating_add(1)
        } else {
            0
        };
        if self.strange_days == PATIENCE_DAYS {
            self.days_learnt = 0;
            return Verdict::Restart;
        }
        // What is strange even to a fresh model has to be learnt in the end.
        if (1..2 * PATIENCE_DAYS).contains(&self.strange_days) {
            return Verdict::Skip;
        }
        self.days_learnt = self.days_learnt.saturating_add(1);
        let age = f64::from(self.days_learnt);
        Verdict::Learn(if age < YOUTH_DAYS {
            age / (age + 1.0)
        } else {
            1.0
        })
    }
}
