//! Power against wind speed.

use vre_core::{Error, check};

use super::turbine::check_speeds;
use super::{SpecificRating, TurbineModel};
use crate::Result;

/// No curve gives power above this speed.
pub(super) const HIGHEST_SPEED_MS: f64 = 100.0;

/// Cells in each m/s of a curve's index: few of them then hold more than one point.
const CELLS_PER_MS: f64 = 32.0;

/// Power as a share of capacity against hub-height wind speed: straight lines
/// between points, and 0 outside them.
///
/// The default is that of the default [`SpecificRating`], before any smoothing or losses.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct PowerCurve {
    /// At least two, strictly ascending.
    speeds_ms: Vec<f64>,
    powers_pu: Vec<f64>,
    /// For each cell of speeds, the first point that can end the piece of a speed in it.
    index: Vec<usize>,
}

impl Default for PowerCurve {
    fn default() -> Self {
        SpecificRating::default().curve()
    }
}

impl PowerCurve {
    /// A manufacturer's table. `power` may be in any unit: its largest value becomes 1.
    ///
    /// Many tables stop short of the cut-out speed, so it is given separately.
    /// The last power holds up to and including it, and points beyond it are dropped.
    ///
    /// # Errors
    /// Fewer than two points, unequal lengths, speeds that do not rise or lie
    /// outside 0 to 100 m/s, a power that is negative or missing, no power above
    /// 0, or a cut-out that is not above the first speed.
    pub fn from_table(wind_speed_ms: &[f64], power: &[f64], cut_out_ms: f64) -> Result<Self> {
        check::each("power", power, check::non_negative)?;
        check::length("power", power.len(), wind_speed_ms.len())?;
        check::not_empty("power", power)?;
        let largest = check::positive(
            "the largest power",
            power.iter().copied().fold(0.0, f64::max),
        )?;
        let power_pu: Vec<f64> = power.iter().map(|value| value / largest).collect();
        let table = Self::from_points(wind_speed_ms, &power_pu)?;

        check::within("cut_out_ms", cut_out_ms, 0.0, HIGHEST_SPEED_MS)?;
        if cut_out_ms <= wind_speed_ms[0] {
            let expected = format!("above the first speed, {}", wind_speed_ms[0]);
            return Err(Error::out_of_range("cut_out_ms", cut_out_ms, expected).into());
        }
        let below = wind_speed_ms
            .iter()
            .copied()
            .filter(|&speed| speed < cut_out_ms);
        Ok(Self::tabulate(below.chain([cut_out_ms]), |speed| {
            table.power_pu_at(speed.min(table.last_speed_ms()))
        }))
    }

    /// A curve through exactly these points, such as a farm's, which need not reach 1.
    ///
    /// # Errors
    /// Fewer than two points, unequal lengths, speeds that do not rise or lie
    /// outside 0 to 100 m/s, or a power outside 0 to 1.
    pub fn from_points(wind_speed_ms: &[f64], power_pu: &[f64]) -> Result<Self> {
        check::length("power_pu", power_pu.len(), wind_speed_ms.len())?;
        check::at_least("the number of points", wind_speed_ms.len(), 2)?;
        check::strictly_ascending("wind_speed_ms", wind_speed_ms)?;
        check::each("wind_speed_ms", wind_speed_ms, check_speed)?;
        check::each("power_pu", power_pu, |name, power| {
            check::within(name, power, 0.0, 1.0)
        })?;
        Ok(Self::indexed(wind_speed_ms.to_vec(), power_pu.to_vec()))
    }

    fn indexed(speeds_ms: Vec<f64>, powers_pu: Vec<f64>) -> Self {
        let last = speeds_ms.len() - 1;
        let first_above =
            |cell: usize| speeds_ms.partition_point(|&speed| speed <= cell as f64 / CELLS_PER_MS);
        let cells = 0..=(speeds_ms[last] * CELLS_PER_MS) as usize;
        let index = cells.map(|cell| first_above(cell).clamp(1, last)).collect();
        Self {
            speeds_ms,
            powers_pu,
            index,
        }
    }

    /// Samples a function at two or more distinct speeds, given in any order.
    pub(super) fn tabulate(
        speeds_ms: impl IntoIterator<Item = f64>,
        power_pu: impl Fn(f64) -> f64,
    ) -> Self {
        let mut speeds_ms: Vec<f64> = speeds_ms.into_iter().collect();
        speeds_ms.sort_unstable_by(f64::total_cmp);
        speeds_ms.dedup();
        let powers_pu = speeds_ms
            .iter()
            .map(|&speed| power_pu(speed).clamp(0.0, 1.0))
            .collect();
        Self::indexed(speeds_ms, powers_pu)
    }

    /// The speeds of the points.
    pub fn speeds_ms(&self) -> &[f64] {
        &self.speeds_ms
    }

    /// The powers of the points.
    pub fn powers_pu(&self) -> &[f64] {
        &self.powers_pu
    }

    /// The power at one speed. A missing speed (NaN) gives missing power.
    #[inline]
    pub fn power_pu_at(&self, wind_speed_ms: f64) -> f64 {
        if wind_speed_ms < self.speeds_ms[0] || wind_speed_ms > self.last_speed_ms() {
            return 0.0;
        }
        let is_passed = |point: usize| self.speeds_ms[point] < wind_speed_ms;
        let mut right = self.index[(wind_speed_ms * CELLS_PER_MS) as usize];
        // One step without a branch leaves the loop nearly nothing to mispredict.
        right += usize::from(is_passed(right));
        while is_passed(right) {
            right += 1;
        }
        on_piece(&self.speeds_ms, &self.powers_pu, right, wind_speed_ms)
    }

    /// Moves the points up to the peak to other speeds, by a rising function, and leaves the storm end.
    pub(super) fn with_rise_moved(&self, moved_ms: impl Fn(f64) -> f64) -> Self {
        let peak_pu = self.powers_pu.iter().copied().fold(0.0, f64::max);
        let peak = self.powers_pu.iter().position(|&power| power == peak_pu);
        let Some(peak) = peak.filter(|&index| index > 0) else {
            return self.clone();
        };
        let rise_ms: Vec<f64> = self.speeds_ms[..=peak]
            .iter()
            .map(|&speed| moved_ms(speed))
            .collect();
        let (first_ms, last_ms) = (rise_ms[0], self.last_speed_ms());
        if first_ms >= last_ms {
            return Self::tabulate([0.0, last_ms], |_| 0.0);
        }
        let speeds = rise_ms.iter().chain(&self.speeds_ms[peak..]).copied();
        Self::tabulate(
            speeds.filter(|speed| (first_ms..=last_ms).contains(speed)),
            |speed| {
                let running = self.power_pu_at(speed.max(self.speeds_ms[peak])) / peak_pu;
                running * interpolate(&rise_ms, &self.powers_pu[..=peak], speed)
            },
        )
    }

    pub(super) fn last_speed_ms(&self) -> f64 {
        self.speeds_ms[self.speeds_ms.len() - 1]
    }
}

/// Fails unless there are pairs of plausible speeds and per-unit powers.
pub(super) fn check_observations(wind_speed_ms: &[f64], power_pu: &[f64]) -> Result<()> {
    check::not_empty("wind_speed_ms", wind_speed_ms)?;
    check::length("power_pu", power_pu.len(), wind_speed_ms.len())?;
    check::each("wind_speed_ms", wind_speed_ms, check_speed)?;
    // Idle turbines draw a little power, and cold ones exceed their rating.
    Ok(check::each("power_pu", power_pu, |name, power| {
        check::within(name, power, -0.1, 1.1)
    })?)
}

fn check_speed(argument: &'static str, speed_ms: f64) -> vre_core::Result<f64> {
    check::within(argument, speed_ms, 0.0, HIGHEST_SPEED_MS)
}

/// Straight lines through two or more points with rising `xs`, held level beyond them.
#[inline]
pub(super) fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let right = xs.partition_point(|&knot| knot <= x).clamp(1, xs.len() - 1);
    on_piece(xs, ys, right, x)
}

/// The value at `x` of the piece that ends at the point `right`.
#[inline]
fn on_piece(xs: &[f64], ys: &[f64], right: usize, x: f64) -> f64 {
    let width = (xs[right] - xs[right - 1]).max(f64::MIN_POSITIVE);
    let share = ((x - xs[right - 1]) / width).clamp(0.0, 1.0);
    ys[right - 1] + share * (ys[right] - ys[right - 1])
}

impl TurbineModel for PowerCurve {
    fn power_pu_into(&self, wind_speed_ms: &[f64], power_pu: &mut [f64]) -> Result<()> {
        check::length("power_pu", power_pu.len(), wind_speed_ms.len())?;
        check_speeds("wind_speed_ms", wind_speed_ms)?;
        for (power, &speed) in power_pu.iter_mut().zip(wind_speed_ms) {
            *power = self.power_pu_at(speed);
        }
        Ok(())
    }

    fn is_memoryless(&self) -> bool {
        true
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    wind_speed_ms: Vec<f64>,
    power_pu: Vec<f64>,
}

#[cfg(feature = "serde")]
impl From<PowerCurve> for Stored {
    fn from(curve: PowerCurve) -> Self {
        Self {
            format_version: 1,
            wind_speed_ms: curve.speeds_ms,
            power_pu: curve.powers_pu,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for PowerCurve {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("power curve", stored.format_version, 1)?;
        Self::from_points(&stored.wind_speed_ms, &stored.power_pu)
    }
}
