//! Monthly diurnal means.

use jiff::tz::Offset;
use vre_core::TimeAxis;

/// Month and hour cells in a year.
pub(super) const CELL_COUNT: usize = 12 * 24;

/// A cell with fewer values than this borrows its mean from a neighbour.
const LEAST_VALUES_IN_A_CELL: usize = 5;

/// The month and UTC hour in which a period starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell(u16);

impl Cell {
    pub(super) fn all_of(axis: TimeAxis) -> Vec<Self> {
        let cell = |time| {
            let civil = Offset::UTC.to_datetime(time);
            Self((civil.month() as u16 - 1) * 24 + civil.hour() as u16)
        };
        axis.times().map(cell).collect()
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        usize::from(self.0)
    }

    /// 0 for January and February, up to 5 for November and December.
    #[inline(always)]
    pub(super) fn season(self) -> usize {
        self.index() / 48
    }
}

/// A mean for each month and UTC hour.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
pub(super) struct Cycle(pub(super) [[f64; 24]; 12]);

impl Cycle {
    pub(super) fn from_fn(value: impl Fn(usize, usize) -> f64) -> Self {
        Self(std::array::from_fn(|month| {
            std::array::from_fn(|hour| value(month, hour))
        }))
    }

    /// The means of the values present. An empty cell takes the nearest hour's mean, and an
    /// empty month the nearest month's. `None` if all are empty.
    pub(super) fn fit(values: &[f64], cells: &[Cell]) -> Option<Self> {
        let mut sums = [(0.0, 0); CELL_COUNT];
        for (value, cell) in values.iter().zip(cells).filter(|(x, _)| !x.is_nan()) {
            let (sum, count) = &mut sums[cell.index()];
            *sum += value;
            *count += 1;
        }
        let means = sums.map(|(sum, n)| (n >= LEAST_VALUES_IN_A_CELL).then(|| sum / n as f64));
        let day = |month: usize| {
            fill_from_nearest::<_, 24>(std::array::from_fn(|h| means[month * 24 + h]))
        };
        fill_from_nearest(std::array::from_fn(day)).map(Self)
    }

    pub(super) fn at(&self, cell: Cell) -> f64 {
        self.values()[cell.index()]
    }

    pub(super) fn values(&self) -> &[f64] {
        self.0.as_flattened()
    }

    /// The same cycle in local solar time at a place further east.
    pub(super) fn moved_east(&self, degrees: f64) -> Self {
        let shift = (degrees / 15.0).rem_euclid(24.0);
        let (whole, fraction) = (shift as usize, shift.fract());
        Self::from_fn(|month, hour| {
            let at = |later: usize| self.0[month][(hour + whole + later) % 24];
            at(0) + fraction * (at(1) - at(0))
        })
    }

    /// The same monthly means, with the swing through the day multiplied by `factor`.
    pub(super) fn with_daily_swing_scaled(&self, factor: f64) -> Self {
        let means = self.0.map(|day| day.iter().sum::<f64>() / 24.0);
        Self::from_fn(|month, hour| means[month] + factor * (self.0[month][hour] - means[month]))
    }

    pub(super) fn mean_square(&self) -> f64 {
        self.values().iter().map(|x| x * x).sum::<f64>() / CELL_COUNT as f64
    }

    /// The root mean square of the departures from the monthly means.
    pub(super) fn daily_swing(&self) -> f64 {
        let monthly = self.with_daily_swing_scaled(0.0);
        (self.mean_square() - monthly.mean_square()).max(0.0).sqrt()
    }
}

/// Fills each gap of a ring from the nearest entry, if there is any.
fn fill_from_nearest<T: Copy, const N: usize>(ring: [Option<T>; N]) -> Option<[T; N]> {
    let any = ring.iter().find_map(|entry| *entry)?;
    Some(std::array::from_fn(|index| {
        let either_way = |steps: usize| ring[(index + steps) % N].or(ring[(index + N - steps) % N]);
        (0..N).find_map(either_way).unwrap_or(any)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noon_comes_earlier_in_the_east() {
        let noon_at_twelve = Cycle::from_fn(|_, hour| f64::from(hour == 12));
        assert_eq!(noon_at_twelve.moved_east(30.0).0[5][10], 1.0);
        assert_eq!(noon_at_twelve.moved_east(-7.5).0[5][12..14], [0.5, 0.5]);
    }
}
