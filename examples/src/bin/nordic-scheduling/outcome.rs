//! What each run cost, and what it saved.

use unit_commitment::Totals;
use vre_core::stats;

use crate::trial::Trial;

/// With fewer days, their spread says too little about the noise.
const FEWEST_DAYS_FOR_AN_ERROR: usize = 7;

pub(crate) struct Outcome<'a> {
    pub(crate) trial: &'a Trial,
    pub(crate) totals: Totals,
    /// The running cost, plus what the change in storage will cost later.
    pub(crate) total_cost_eur: f64,
    /// After each day, the saving so far against the shortest horizon.
    pub(crate) savings_eur: Vec<f64>,
}

impl<'a> Outcome<'a> {
    pub(crate) fn all(trials: &'a [Trial], untouched_cost_to_go_eur: f64) -> Vec<Self> {
        let baseline = &trials[0].valued_costs_eur;
        let outcome = |trial: &'a Trial| {
            let costs = &trial.valued_costs_eur;
            Self {
                trial,
                totals: trial.run.totals(),
                total_cost_eur: costs[costs.len() - 1] - untouched_cost_to_go_eur,
                savings_eur: baseline
                    .iter()
                    .zip(costs)
                    .map(|(base, own)| base - own)
                    .collect(),
            }
        };
        trials.iter().map(outcome).collect()
    }

    pub(crate) fn running_cost_eur(&self) -> f64 {
        self.totals.costs.total_eur()
    }

    pub(crate) fn saving_eur(&self) -> f64 {
        self.savings_eur[self.savings_eur.len() - 1]
    }

    pub(crate) fn saving_error_eur(&self) -> Option<f64> {
        let before = std::iter::once(&0.0).chain(&self.savings_eur);
        let daily = self
            .savings_eur
            .iter()
            .zip(before)
            .map(|(after, before)| after - before);
        standard_error_of_sum(&daily.collect::<Vec<_>>())
    }

    /// An amount as a percentage of this run's running cost, unless that is nil.
    pub(crate) fn percent(&self, eur: f64) -> Option<f64> {
        (self.running_cost_eur() >= 1.0).then(|| 100.0 * eur / self.running_cost_eur())
    }
}

/// `s · √(n (1 + r) / (1 − r))` for `n` values with a standard deviation `s` and a
/// lag-one correlation `r`. A negative `r` counts as 0, which errs on the wide side.
fn standard_error_of_sum(daily: &[f64]) -> Option<f64> {
    let count = daily.len();
    if count < FEWEST_DAYS_FOR_AN_ERROR {
        return None;
    }
    let correlation = stats::correlation(&daily[1..], &daily[..count - 1]);
    let correlation = correlation.map_or(0.0, |r| r.clamp(0.0, 0.9));
    let inflation = (1.0 + correlation) / (1.0 - correlation);
    Some(stats::std_dev(daily).ok()? * (count as f64 * inflation).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_that_resemble_their_neighbours_widen_the_error() {
        // Both have s² = 8/7. The first has r = −1; the second has r = 3/4, which multiplies by 7.
        let alternating = [1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0];
        let persistent = [1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0, -1.0];
        let variance = |daily: &[f64]| standard_error_of_sum(daily).unwrap().powi(2);
        assert!((variance(&alternating) - 64.0 / 7.0).abs() < 1e-9);
        assert!((variance(&persistent) - 64.0).abs() < 1e-9);
        assert_eq!(standard_error_of_sum(&alternating[..6]), None);
    }
}
