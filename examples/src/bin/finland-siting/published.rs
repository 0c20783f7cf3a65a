//! The scenarios and results of Ekström et al., Tables II to V.

use crate::fleets::Siting::{self, Concentrated, Dispersed};

/// The sitings of wind and of PV. Each has three scenarios in a row, one for each share.
pub(crate) const SITINGS: [[Siting; 2]; 4] = [
    [Dispersed, Concentrated],
    [Dispersed, Dispersed],
    [Concentrated, Concentrated],
    [Concentrated, Dispersed],
];

/// Table II: 1 TWh a year.
pub(crate) const MEAN_MW: f64 = 1e6 / 8_760.0;
pub(crate) const WIND_ENERGY_SHARES: [f64; 3] = [0.7, 0.8, 0.9];

/// Table III.
pub(crate) const STD_DEV_MW: [f64; 12] = [
    65.0, 57.8, 58.7, 62.4, 56.7, 58.5, 72.2, 68.5, 72.5, 70.5, 68.5, 72.6,
];
pub(crate) const BELOW_10_PERCENT: [f64; 12] = [
    11.3, 7.2, 5.0, 9.9, 6.4, 4.6, 18.5, 14.1, 11.5, 17.1, 14.1, 11.1,
];
pub(crate) const ABOVE_90_PERCENT: [f64; 12] =
    [0.1, 0.1, 0.2, 0.1, 0.1, 0.4, 0.1, 0.1, 0.2, 0.1, 0.1, 0.2];

/// Table IV.
pub(crate) const LOW_SPELL_PERCENT: [f64; 12] = [
    27.83, 18.83, 14.75, 24.50, 16.18, 13.64, 30.78, 24.49, 21.53, 28.87, 24.48, 21.39,
];
pub(crate) const HIGH_SPELL_PERCENT: [f64; 12] = [
    0.0006, 0.0022, 0.0081, 0.0003, 0.0038, 0.0245, 0.0021, 0.0045, 0.0452, 0.0016, 0.0045, 0.0726,
];

/// Table V.
pub(crate) const CAPACITY_MW: f64 = 1_200.0;
pub(crate) const WIND_CAPACITY_SHARES: [f64; 3] = [0.5, 0.6, 0.7];
pub(crate) const RSD: [f64; 12] = [
    0.5456, 0.5067, 0.5032, 0.5312, 0.4977, 0.4982, 0.6174, 0.6008, 0.6141, 0.6081, 0.5961, 0.6119,
];

/// Section VI C.
pub(crate) const WIND_CAPACITY_FACTOR: f64 = 0.3132;
pub(crate) const PV_CAPACITY_FACTOR: f64 = 0.1195;

/// Section VI B, for the dispersed fleets.
pub(crate) const WIND_RSD: f64 = 0.592;
pub(crate) const PV_RSD: f64 = 1.615;
