//! What can lie along the x axis.

use std::ops::Range;

use vre_core::{TimeAxis, Timestamp};

/// Places along a chart's x axis: numbers, times, or a range of indices.
pub trait Positions {
    /// The places as numbers. A time is its seconds since 1970.
    fn to_positions(&self) -> Vec<f64>;
}

impl Positions for [f64] {
    fn to_positions(&self) -> Vec<f64> {
        self.to_vec()
    }
}

impl Positions for [Timestamp] {
    fn to_positions(&self) -> Vec<f64> {
        self.iter().map(|time| time.as_second() as f64).collect()
    }
}

impl Positions for TimeAxis {
    fn to_positions(&self) -> Vec<f64> {
        self.times().map(|time| time.as_second() as f64).collect()
    }
}

impl Positions for Range<usize> {
    fn to_positions(&self) -> Vec<f64> {
        self.clone().map(|index| index as f64).collect()
    }
}

impl<T> Positions for Vec<T>
where
    [T]: Positions,
{
    fn to_positions(&self) -> Vec<f64> {
        self.as_slice().to_positions()
    }
}

impl<T, const N: usize> Positions for [T; N]
where
    [T]: Positions,
{
    fn to_positions(&self) -> Vec<f64> {
        self.as_slice().to_positions()
    }
}

impl<T: Positions + ?Sized> Positions for &T {
    fn to_positions(&self) -> Vec<f64> {
        (**self).to_positions()
    }
}
