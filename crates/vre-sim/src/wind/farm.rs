//! From one turbine's curve to that of a farm or an area.

use vre_core::check;

use super::PowerCurve;
use super::curve::{HIGHEST_SPEED_MS, check_observations, interpolate};
use crate::Result;

impl PowerCurve {
    /// Takes the share `losses` off at every speed, for wakes, outages or cables.
    ///
    /// # Errors
    /// A share outside 0 to 1.
    pub fn with_losses(&self, losses: f64) -> Result<Self> {
        let kept = 1.0 - check::within("losses", losses, 0.0, 1.0)?;
        Ok(Self::tabulate(self.speeds_ms().iter().copied(), |speed| {
            kept * self.power_pu_at(speed)
        }))
    }

    /// Wakes as a loss of wind: the average turbine meets the share `deficit` less than the free wind.
    ///
    /// Unlike with [`Self::with_losses`], the farm still reaches full power in
    /// strong wind. It shuts down at the same free wind as before, since stopped turbines leave no wake.
    ///
    /// # Errors
    /// A share outside 0 to 0.5.
    pub fn with_wake_deficit(&self, deficit: f64) -> Result<Self> {
        let kept = 1.0 - check::within("deficit", deficit, 0.0, 0.5)?;
        Ok(self.with_rise_moved(|speed| speed / kept))
    }

    /// Multiplies the power by a farm efficiency that depends on the speed:
    /// straight lines between the given points, level beyond them.
    ///
    /// # Errors
    /// As [`Self::from_points`], with the efficiencies as powers.
    pub fn with_wake_efficiency(&self, wind_speed_ms: &[f64], efficiency: &[f64]) -> Result<Self> {
        check::length("efficiency", efficiency.len(), wind_speed_ms.len())?;
        check::each("efficiency", efficiency, |name, share| {
            check::within(name, share, 0.0, 1.0)
        })?;
        let farm = Self::from_points(wind_speed_ms, efficiency)?;
        let running = self.speeds_ms()[0]..=self.last_speed_ms();
        let speeds = self.speeds_ms().iter().chain(farm.speeds_ms()).copied();
        Ok(Self::tabulate(
            speeds.filter(|speed| running.contains(speed)),
            |speed| self.power_pu_at(speed) * interpolate(wind_speed_ms, efficiency, speed),
        ))
    }

    /// The mean curve of several kinds of turbine in the same wind, with weights
    /// in proportion to their capacity. For an area, smooth it with [`Smoothing::AREA`](super::Smoothing::AREA).
    ///
    /// # Errors
    /// No curves, a negative weight, or weights that sum to 0.
    pub fn mixed(groups: &[(&Self, f64)]) -> Result<Self> {
        let weights: Vec<f64> = groups.iter().map(|group| group.1).collect();
        let total = check::weights("groups", &weights)?;
        // A curve steps to 0 at its ends, and a step needs a point on either side.
        let speeds = groups.iter().flat_map(|(curve, _)| {
            let outside = [
                curve.speeds_ms()[0].next_down(),
                curve.last_speed_ms().next_up(),
            ];
            curve.speeds_ms().iter().copied().chain(outside)
        });
        Ok(Self::tabulate(
            speeds.filter(|speed| (0.0..=HIGHEST_SPEED_MS).contains(speed)),
            |speed| {
                groups
                    .iter()
                    .map(|(curve, weight)| weight / total * curve.power_pu_at(speed))
                    .sum()
            },
        ))
    }

    /// An area's curve from its measured or simulated power and its
    /// capacity-weighted mean wind, by the method of bins.
    ///
    /// Each bin of 0.5 m/s gives one point: its mean speed and mean power. The
    /// curve runs down to 0 at no wind, and is level from the last point to `cut_out_ms`.
    ///
    /// # Errors
    /// No pairs, unequal lengths, a missing value, a speed outside 0 to 100 m/s,
    /// a power outside −0.1 to 1.1, or a cut-out that is not from 1 to 100 m/s.
    pub fn from_observations(
        wind_speed_ms: &[f64],
        power_pu: &[f64],
        cut_out_ms: f64,
    ) -> Result<Self> {
        const BINS_PER_MS: f64 = 2.0;
        check_observations(wind_speed_ms, power_pu)?;
        check::within("cut_out_ms", cut_out_ms, 1.0, HIGHEST_SPEED_MS)?;
        let mut bins = vec![(0.0, 0.0, 0.0); (HIGHEST_SPEED_MS * BINS_PER_MS) as usize + 1];
        for (speed, power) in wind_speed_ms.iter().zip(power_pu) {
            let (count, speeds, powers) = &mut bins[(speed * BINS_PER_MS).round() as usize];
            (*count, *speeds, *powers) = (*count + 1.0, *speeds + speed, *powers + power);
        }
        let means = bins
            .iter()
            .filter(|bin| bin.1 > 0.0)
            .map(|(n, speeds, powers)| (speeds / n, powers / n));
        let (speeds, powers): (Vec<f64>, Vec<f64>) = [(0.0, 0.0)].into_iter().chain(means).unzip();
        check::at_least("the number of bins with wind", speeds.len() - 1, 1)?;
        let below = speeds.iter().copied().filter(|&speed| speed < cut_out_ms);
        Ok(Self::tabulate(below.chain([cut_out_ms]), |speed| {
            interpolate(&speeds, &powers, speed)
        }))
    }
}
