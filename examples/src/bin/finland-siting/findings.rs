//! What the results show, and where they part from the paper's.

use anyhow::Result;

use crate::fleets::Siting::{Concentrated, Dispersed};
use crate::published::{self, MEAN_MW, WIND_ENERGY_SHARES};
use crate::scenario::Results;
use crate::statistic::Statistic;

/// The standard deviation of the output in scenarios 1 to 12.
pub(crate) fn spreads_mw(results: &Results) -> [f64; 12] {
    std::array::from_fn(|index| results.fixed_energy[index].1.mean(Statistic::StdDevMw))
}

/// The variance of the output, which is a parabola in wind's share of the energy.
pub(crate) struct Parabola {
    /// In MW², by powers of the distance from the middle share.
    coefficients: [f64; 3],
}

impl Parabola {
    /// From the standard deviations at the three [`WIND_ENERGY_SHARES`].
    pub(crate) fn through(spreads_mw: [f64; 3]) -> Self {
        let [low, middle, high] = spreads_mw.map(|mw| mw * mw);
        let step = WIND_ENERGY_SHARES[1] - WIND_ENERGY_SHARES[0];
        let slope = (high - low) / (2.0 * step);
        let curvature = (low - 2.0 * middle + high) / (2.0 * step * step);
        Self {
            coefficients: [middle, slope, curvature],
        }
    }

    pub(crate) fn spread_mw(&self, wind_share: f64) -> f64 {
        let [middle, slope, curvature] = self.coefficients;
        let distance = wind_share - WIND_ENERGY_SHARES[1];
        (middle + distance * (slope + distance * curvature)).sqrt()
    }

    /// Wind's share at the lowest point.
    pub(crate) fn steadiest_percent(&self) -> f64 {
        let [_, slope, curvature] = self.coefficients;
        100.0 * (WIND_ENERGY_SHARES[1] - slope / (2.0 * curvature)).clamp(0.0, 1.0)
    }
}

/// The correlation of wind and PV in scenario 5, from σ² = w² + p² + 2 ρ w p.
fn implied_correlation(spread_mw: f64, [wind_rsd, pv_rsd]: [f64; 2]) -> f64 {
    let share = WIND_ENERGY_SHARES[1];
    let (wind_mw, pv_mw) = (share * MEAN_MW * wind_rsd, (1.0 - share) * MEAN_MW * pv_rsd);
    (spread_mw.powi(2) - wind_mw.powi(2) - pv_mw.powi(2)) / (2.0 * wind_mw * pv_mw)
}

pub(crate) fn headline(results: &Results) -> String {
    let [
        _,
        pv_concentrated,
        _,
        less_wind,
        dispersed,
        more_wind,
        ..,
        wind_concentrated,
        _,
    ] = spreads_mw(results);
    let change_percent = |spread_mw: f64| 100.0 * (spread_mw / dispersed - 1.0);
    format!(
        "With 80 % of 1 TWh from wind and both sources dispersed, hourly output has a standard deviation of \
         {dispersed:.1} MW; concentrating the wind changes it by {:+.0} % and concentrating the PV by {:+.0} %, and \
         the steadiest mix takes {:.0} % of its energy from wind.",
        change_percent(wind_concentrated),
        change_percent(pv_concentrated),
        Parabola::through([less_wind, dispersed, more_wind]).steadiest_percent(),
    )
}

pub(crate) fn differences(results: &Results) -> Result<[String; 5]> {
    let fleets = [results.fleets.wind(Dispersed), results.fleets.pv(Dispersed)];
    let [wind_factor, pv_factor] = fleets.map(|fleet| fleet.mean(Statistic::MeanMw));
    let [wind_rsd, pv_rsd] = fleets.map(|fleet| fleet.mean(Statistic::Rsd));
    Ok([
        format!(
            "Sites. The paper lists no coordinates. Ours are {:.0} km apart on average when dispersed, and {:.0} km when \
             concentrated. The closer the sites, the more alike their weather and the larger σ.",
            Dispersed.mean_distance_km()?,
            Concentrated.mean_distance_km()?,
        ),
        format!(
            "Wind. The paper fitted masts of 74 to 150 m, took its Weibull parameters from an atlas without listing them, \
             and used a manufacturer's power curve. Dispersed wind has a capacity factor of {wind_factor:.3} here against \
             {:.3}, and an RSD of {wind_rsd:.3} against {:.3}. Stronger wind lowers the RSD, \
             and so does the paper's structure, which understates how alike sites are; try --mean-wind-speed and --model.",
            published::WIND_CAPACITY_FACTOR,
            published::WIND_RSD,
        ),
        format!(
            "Sunlight. The paper fitted eight Finnish stations, and has its own sites and losses. Dispersed PV has a \
             capacity factor of {pv_factor:.3} here against {:.3}, and an RSD of {pv_rsd:.3} against {:.3}. A lower capacity \
             factor needs more capacity for 1 TWh, which puts more hours below a given share of it.",
            published::PV_CAPACITY_FACTOR,
            published::PV_RSD,
        ),
        format!(
            "Wind against sun. In scenario 5, the standard deviations imply that wind and PV output have a correlation of \
             {:.2} here, and {:.2} in the paper. The more negative it is, the lower σ and the more PV the steadiest mix \
             holds. The paper's tall masts have a daily cycle that opposes the sun's (its section V A), which \
             stations near the ground cannot supply.",
            implied_correlation(spreads_mw(results)[4], [wind_rsd, pv_rsd]),
            implied_correlation(
                published::STD_DEV_MW[4],
                [published::WIND_RSD, published::PV_RSD]
            ),
        ),
        limits(),
    ])
}

/// Scenario 1, worked out from the paper's own figures.
fn limits() -> String {
    let share = WIND_ENERGY_SHARES[0];
    let capacity_mw = MEAN_MW
        * (share / published::WIND_CAPACITY_FACTOR + (1.0 - share) / published::PV_CAPACITY_FACTOR);
    format!(
        "Limits. The paper's text takes them as shares of the installed capacity, and so do the tables above. But its \
         capacity factors give {capacity_mw:.0} MW in scenario 1, and 90 % of that lies {:.1} published σ above the mean. Table \
         III has {} % of hours there, while Table IV has only {} % above 80 % for three hours. Table III may use a lower \
         level, so the last table below takes the limits from each year's highest output.",
        (0.9 * capacity_mw - MEAN_MW) / published::STD_DEV_MW[0],
        published::ABOVE_90_PERCENT[0],
        published::HIGH_SPELL_PERCENT[0],
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_known_mix_gives_back_its_correlation_and_steadiest_share() {
        // With RSDs of 0.6 and 1.6 and ρ = −0.25, the variance over the squared mean is
        // 0.36 s² + 2.56 (1 − s)² − 0.48 s (1 − s), which is lowest at s = 2.8 / 3.4.
        let spreads_mw = WIND_ENERGY_SHARES.map(|s| {
            MEAN_MW * (0.36 * s * s + 2.56 * (1.0 - s).powi(2) - 0.48 * s * (1.0 - s)).sqrt()
        });
        let parabola = Parabola::through(spreads_mw);
        assert!((parabola.spread_mw(1.0) - 0.6 * MEAN_MW).abs() < 1e-9);
        assert!((parabola.steadiest_percent() - 280.0 / 3.4).abs() < 1e-9);
        assert!((implied_correlation(spreads_mw[1], [0.6, 1.6]) + 0.25).abs() < 1e-12);
    }
}
