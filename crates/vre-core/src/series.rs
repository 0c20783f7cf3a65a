//! Values on a regular time axis.

use jiff::Timestamp;

use crate::{Error, Result, Step, TimeAxis, check};

/// One value for each period of a [`TimeAxis`]. NaN marks a missing value.
///
/// Two series are equal if they have the same axis, values and gaps.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Series {
    axis: TimeAxis,
    values: Vec<f64>,
}

impl Series {
    /// Fails unless there is one value a period and none is infinite.
    pub fn new(axis: TimeAxis, values: Vec<f64>) -> Result<Self> {
        check::length("values", values.len(), axis.len())?;
        check::each("values", &values, check::finite_or_missing)?;
        Ok(Self { axis, values })
    }

    /// A series as long as `values`. Fails as [`TimeAxis::new`] and [`Self::new`] do.
    pub fn starting_at(start: Timestamp, step: Step, values: Vec<f64>) -> Result<Self> {
        Self::new(TimeAxis::new(start, step, values.len())?, values)
    }

    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// The values, with NaN where one is missing.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values without the axis.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The number of periods.
    pub const fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no periods.
    pub const fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The number of missing values.
    pub fn missing_count(&self) -> usize {
        self.values.iter().filter(|value| value.is_nan()).count()
    }

    /// The value of the period that contains `time`, unless it is missing or off the axis.
    pub fn at(&self, time: Timestamp) -> Option<f64> {
        self.axis
            .index_of(time)
            .map(|index| self.values[index])
            .filter(|value| !value.is_nan())
    }

    /// The start and value of every period.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Timestamp, f64)> {
        self.axis.times().zip(self.values.iter().copied())
    }

    /// The periods that start at or after `from` and before `to`.
    #[must_use]
    pub fn window(&self, from: Timestamp, to: Timestamp) -> Self {
        let range = self.axis.range(from, to);
        Self {
            axis: self.axis.slice(range.clone()),
            values: self.values[range].to_vec(),
        }
    }

    /// Transforms each value that is present; gaps stay. Fails on an infinite result.
    pub fn map(&self, mut f: impl FnMut(f64) -> f64) -> Result<Self> {
        let values = self
            .values
            .iter()
            .map(|&x| if x.is_nan() { x } else { f(x) });
        Self::new(self.axis, values.collect())
    }

    /// Combines two series period by period; a gap in either is a gap in the
    /// result. Fails on different axes or an infinite result.
    pub fn zip_with(&self, other: &Self, mut f: impl FnMut(f64, f64) -> f64) -> Result<Self> {
        self.axis.check_same("other", &other.axis)?;
        let pairs = self.values.iter().zip(&other.values);
        let values = pairs.map(|(&a, &b)| {
            if a.is_nan() || b.is_nan() {
                f64::NAN
            } else {
                f(a, b)
            }
        });
        Self::new(self.axis, values.collect())
    }

    /// The energy of a power series. Fails on a gap, naming its index.
    pub fn energy_mwh(&self) -> Result<f64> {
        check::each("power_mw", &self.values, check::finite)?;
        Ok(self.values.iter().sum::<f64>() * self.axis.step().hours())
    }

    /// Moves a series of means (power, price, wind speed) to another axis.
    ///
    /// A longer period gets the mean of its parts, and is missing if any part
    /// is. A shorter one repeats the value. Fails unless one step is a multiple
    /// of the other and the periods' edges line up.
    pub fn mean_on(&self, target: TimeAxis) -> Result<Self> {
        let (old, new) = (self.axis.step(), target.step());
        let shorter = old.min(new);
        shorter.count_in(old.max(new))?;
        let offset = target.start().as_second() - self.axis.start().as_second();
        if offset % shorter.seconds() != 0 {
            let problem = format!("{target} do not line up with {}", self.axis);
            return Err(Error::time("target", problem));
        }
        let parts = (new.seconds() / old.seconds()).max(1) as usize;
        let mean = |index: usize| {
            let first = (offset + index as i64 * new.seconds()).div_euclid(old.seconds());
            let covered = self
                .values
                .get(usize::try_from(first).ok()?..)?
                .get(..parts)?;
            Some(covered.iter().sum::<f64>() / parts as f64)
        };
        Self::new(
            target,
            (0..target.len())
                .map(|i| mean(i).unwrap_or(f64::NAN))
                .collect(),
        )
    }

    /// Moves a series of amounts (energy, rainfall) to another axis: as
    /// [`Self::mean_on`], but parts are summed, or a period is split evenly.
    pub fn sum_on(&self, target: TimeAxis) -> Result<Self> {
        let ratio = target.step().seconds() as f64 / self.axis.step().seconds() as f64;
        self.mean_on(target)?.map(|mean| mean * ratio)
    }

    /// [`Self::mean_on`] an axis of `step` that covers this series.
    ///
    /// Longer periods start at multiples of the step since 1970, so on whole
    /// hours and UTC midnights. One that the series only partly covers is missing.
    pub fn resample_mean(&self, step: Step) -> Result<Self> {
        self.mean_on(self.covering_axis(step)?)
    }

    /// [`Self::sum_on`] the axis that [`Self::resample_mean`] uses.
    pub fn resample_sum(&self, step: Step) -> Result<Self> {
        self.sum_on(self.covering_axis(step)?)
    }

    fn covering_axis(&self, step: Step) -> Result<TimeAxis> {
        let mut start = self.axis.start().as_second();
        if step > self.axis.step() && !self.is_empty() {
            start -= start.rem_euclid(step.seconds());
        }
        let start = Timestamp::from_second(start)
            .map_err(|error| Error::time("step", error.to_string()))?;
        TimeAxis::between(start, self.axis.end(), step)
    }
}

impl PartialEq for Series {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&f64, &f64)| a == b || (a.is_nan() && b.is_nan());
        self.axis == other.axis && self.values.iter().zip(&other.values).all(same)
    }
}

/// JSON has no NaN, so a gap is stored as `null`.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    start: Timestamp,
    step_seconds: Step,
    values: Vec<Option<f64>>,
}

#[cfg(feature = "serde")]
impl From<Series> for Stored {
    fn from(series: Series) -> Self {
        let values = series
            .values
            .iter()
            .map(|&x| (!x.is_nan()).then_some(x))
            .collect();
        Self {
            start: series.axis.start(),
            step_seconds: series.axis.step(),
            values,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Series {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        let values = stored
            .values
            .iter()
            .map(|x| x.unwrap_or(f64::NAN))
            .collect();
        Self::starting_at(stored.start, stored.step_seconds, values)
    }
}
