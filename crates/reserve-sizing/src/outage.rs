//! Forced outages.

use vre_core::{Probability, Sample, check};

use crate::Result;

/// The table's steps in one MW.
const STEPS_PER_MW: f64 = 10.0;
/// More than any synchronous area has; it bounds the table's memory.
const TOTAL_LIMIT_MW: f64 = 2e6;
/// States this unlikely are dropped from the ends of the table.
const NEGLIGIBLE: f64 = 1e-20;

/// A unit or link that may trip, and how likely reserves are to be covering that in any one period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outage {
    imbalance_mw: f64,
    probability: Probability,
}

impl Outage {
    /// The loss of a generator or an import, which leaves a deficit.
    ///
    /// # Errors
    ///
    /// If the power is negative or not finite.
    pub fn generation(power_mw: f64, probability: Probability) -> Result<Self> {
        Ok(Self {
            imbalance_mw: -check::non_negative("power_mw", power_mw)?,
            probability,
        })
    }

    /// The loss of a load or an export, which leaves a surplus.
    ///
    /// # Errors
    ///
    /// If the power is negative or not finite.
    pub fn load(power_mw: f64, probability: Probability) -> Result<Self> {
        Ok(Self {
            imbalance_mw: check::non_negative("power_mw", power_mw)?,
            probability,
        })
    }

    /// The chance of a trip within the `covered_hours` that pass before the
    /// market replaces a unit: 1 − exp(−trips × hours / 8,760). It is far
    /// below the share of the year for which the unit is under repair.
    ///
    /// # Errors
    ///
    /// If either is negative or not finite.
    pub fn trip_probability(trips_per_year: f64, covered_hours: f64) -> Result<Probability> {
        let trips = check::non_negative("trips_per_year", trips_per_year)?
            * check::non_negative("covered_hours", covered_hours)?
            / 8_760.0;
        Ok(Probability::saturating(-(-trips).exp_m1()))
    }

    /// The surplus that the trip leaves, negative for generation.
    pub const fn imbalance_mw(&self) -> f64 {
        self.imbalance_mw
    }

    /// How likely it is.
    pub const fn probability(&self) -> Probability {
        self.probability
    }
}

/// The distribution of the surplus that independent outages leave, to add to the forecast errors.
///
/// It is a capacity outage table, built a unit at a time by
/// P′(x) = (1 − p) P(x) + p P(x − unit), with each unit rounded to 0.1 MW.
/// No outages leave a point mass at 0. Pesonen (2024, section 3.5) leaves outages out.
///
/// ```
/// use reserve_sizing::{Outage, Reliability, outage_table, size};
/// use vre_core::PredictiveDistribution;
/// use vre_core::statrs::distribution::Normal;
///
/// let reactor = Outage::generation(900.0, Outage::trip_probability(4.0, 8.0)?)?;
/// let outages = outage_table(&[reactor; 4])?;
/// let errors: [&dyn PredictiveDistribution; 2] = [&Normal::new(0.0, 100.0)?, &outages];
/// let need = size(&errors, Reliability::new(0.99)?)?;
/// assert!(need.up_mw > 900.0 && need.down_mw < 260.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the units add up to more than 2,000,000 MW.
pub fn outage_table(outages: &[Outage]) -> Result<Sample> {
    let total_mw = outages.iter().map(|outage| outage.imbalance_mw.abs()).sum();
    check::within("the outages' total in MW", total_mw, 0.0, TOTAL_LIMIT_MW)?;
    let (mut first_step, mut masses) = (0.0, vec![1.0]);
    for outage in outages {
        let steps = (outage.imbalance_mw * STEPS_PER_MW).round();
        let (shift, tripped) = (steps.abs() as usize, outage.probability.get());
        let upper_weight = if steps < 0.0 { 1.0 - tripped } else { tripped };
        let lower_weight = if steps < 0.0 { tripped } else { 1.0 - tripped };
        let mut next = vec![0.0; masses.len() + shift];
        for (step, mass) in masses.iter().enumerate() {
            next[step] += lower_weight * mass;
            next[step + shift] += upper_weight * mass;
        }
        let first = next.iter().position(|&mass| mass > NEGLIGIBLE).unwrap_or(0);
        let last = next
            .iter()
            .rposition(|&mass| mass > NEGLIGIBLE)
            .unwrap_or(first);
        masses = next[first..=last].to_vec();
        first_step += steps.min(0.0) + first as f64;
    }
    let (values_mw, weights): (Vec<f64>, Vec<f64>) = masses
        .into_iter()
        .enumerate()
        .filter(|&(_, mass)| mass > 0.0)
        .map(|(step, mass)| ((first_step + step as f64) / STEPS_PER_MW, mass))
        .unzip();
    Ok(Sample::weighted(&values_mw, &weights)?)
}
