//! The published structure: a VAR(3) with diagonal matrices (sections III and IV).

use nalgebra::DMatrix;
use rayon::prelude::*;
use vre_core::check;

use super::algebra::{Repair, factor};
use super::autoregression::{self, Coefficients, DEGREES_OF_FREEDOM, SEASONS, SeriesFit};
use super::engine::{Layer, Member, Tails};
use super::model::Parts;
use super::record::{Record, Records, in_order};
use super::{Variable, WeatherSite};
use crate::{Error, Result};

/// The stations' average autoregression for one variable, as the paper uses it at new sites.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Dynamics {
    pub(super) coefficients: [Coefficients; SEASONS],
    pub(super) std_dev: f64,
    pub(super) degrees_of_freedom: f64,
    pub(super) correlation: Curves,
}

/// An autoregression of order 3, fitted by ordinary least squares.
///
/// z(t) = a₁ z(t − 1) + a₂ z(t − 2) + a₃ z(t − 3) + u(t), where z is a normal score less its
/// monthly diurnal mean and u follows a Student-t distribution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Autoregression {
    /// a₁ to a₃ for each two-month season, from January and February on. Wind has the same
    /// all year.
    pub coefficients: [[f64; 3]; 6],
    /// The standard deviation of z.
    pub std_dev: f64,
    /// The degrees of freedom of u, by maximum likelihood from 3 to 100.
    pub degrees_of_freedom: f64,
}

/// The correlation of two sites at lags of 0, 1 and 2 hours.
pub(super) type Curves = [Decay; 3];

/// A correlation of `peak` × exp(−distance / `range_km`).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Decay {
    pub(super) peak: f64,
    pub(super) range_km: f64,
}

impl Decay {
    pub(super) const NONE: Self = Self {
        peak: 0.0,
        range_km: 1.0,
    };

    pub(super) fn at(&self, distance_km: f64) -> f64 {
        self.peak * (-distance_km / self.range_km).exp()
    }

    pub(super) fn check(&self) -> Result<()> {
        check::within("peak", self.peak, -1.0, 1.0)?;
        check::positive("range_km", self.range_km)?;
        Ok(())
    }

    /// Least squares on (distance, correlation), trying ranges from 20 to 2,000 km.
    fn fit(points: &[(f64, f64)]) -> Self {
        let best_with = |range_km: f64| {
            let (mut squares, mut products) = (f64::MIN_POSITIVE, 0.0);
            for (distance_km, correlation) in points {
                let decay = (-distance_km / range_km).exp();
                squares += decay * decay;
                products += decay * correlation;
            }
            let peak = (products / squares).clamp(-1.0, 1.0);
            let misfit = peak * peak * squares - 2.0 * peak * products;
            (misfit, Self { peak, range_km })
        };
        (0..=400)
            .map(|step| best_with(20.0 * 10_f64.powf(f64::from(step) / 200.0)))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(Self::NONE, |best| best.1)
    }
}

/// The three distance curves between series of two variables.
pub(super) fn fit_curves(records: &Records, variables: [Variable; 2]) -> Curves {
    let scores: Vec<_> = records.all.iter().map(Record::standard_scores).collect();
    let mut pairs = records.pairs();
    pairs.retain(|&(i, j)| i != j && records.variables((i, j)) == variables);
    std::array::from_fn(|lag| {
        let point = |&(i, j): &(usize, usize)| {
            let correlation = scores[i].covariance(&scores[j], lag).value;
            (records.distance_km((i, j)), correlation)
        };
        Decay::fit(&pairs.par_iter().map(point).collect::<Vec<_>>())
    })
}

/// The autoregression of one series: by season for sunlight, the same all year for wind.
pub(super) fn fit_series(records: &Records, record: &Record) -> Result<SeriesFit> {
    let by_season = record.variable == Variable::Irradiance;
    SeriesFit::new(&record.scores, &records.cells, by_season).ok_or_else(|| {
        let problem = "its unbroken runs of four hours give no stationary autoregression";
        record.station.error(record.variable, problem)
    })
}

impl Dynamics {
    pub(super) fn fit(records: &Records, variable: Variable) -> Result<Self> {
        let series: Vec<&Record> = records.of(variable).collect();
        let fits = in_order(&series, |record| fit_series(records, record))?;
        let count = fits.len() as f64;
        let in_season = |season: usize| {
            let sets: Vec<_> = fits.iter().map(|fit| fit.coefficients[season]).collect();
            autoregression::average(&sets)
        };
        Ok(Self {
            coefficients: std::array::from_fn(in_season),
            std_dev: series.iter().map(|r| r.score_std_dev()).sum::<f64>() / count,
            degrees_of_freedom: fits.iter().map(|f| f.degrees_of_freedom).sum::<f64>() / count,
            correlation: fit_curves(records, [variable; 2]),
        })
    }

    pub(super) fn check(&self) -> Result<()> {
        let (low, high) = DEGREES_OF_FREEDOM;
        check::within("degrees_of_freedom", self.degrees_of_freedom, low, high)?;
        check::within("std_dev", self.std_dev, 0.0, 2.0)?;
        self.correlation.iter().try_for_each(Decay::check)?;
        let average = self.average_coefficients();
        for set in self.coefficients.iter().chain([&average]) {
            if autoregression::memory_hours(set).is_none() {
                let problem = format!("the autoregression {set:?} is not stationary");
                return Err(Error::invalid_model(problem));
            }
        }
        Ok(())
    }

    pub(super) fn average_coefficients(&self) -> Coefficients {
        autoregression::average(&self.coefficients)
    }
}

/// The process at these sites, and the repair that its innovation covariance needed.
pub(super) fn layer(parts: &Parts, sites: &[WeatherSite]) -> Result<(Layer, Option<Repair>)> {
    let dynamics = |site: &WeatherSite| Ok(parts.dynamics(site.variable())?.0);
    let dynamics: Vec<&Dynamics> = sites.iter().map(dynamics).collect::<Result<_>>()?;
    let averages: Vec<_> = dynamics.iter().map(|d| d.average_coefficients()).collect();
    let variances: Vec<_> = (averages.iter().map(autoregression::innovation_variance)).collect();
    let correlation = DMatrix::from_fn(sites.len(), sites.len(), |i, j| {
        if i == j {
            return 1.0;
        }
        let curves = if sites[i].variable() == sites[j].variable() {
            &dynamics[i].correlation
        } else {
            &parts.wind_solar.paper
        };
        let distance_km = sites[i].location().distance_km(&sites[j].location());
        let lagged = curves.map(|curve| curve.at(distance_km));
        innovation_covariance(&averages[i], &averages[j], lagged)
            / (variances[i] * variances[j]).sqrt()
    });
    let (lower, repair) = factor(&correlation)
        .ok_or_else(|| Error::invalid_model("its innovation covariance is beyond repair"))?;
    let tails = parts.tails();
    let member = |index: usize| Member {
        coefficients: dynamics[index].coefficients,
        innovation_std_dev: dynamics[index].std_dev * variances[index].sqrt(),
        tails: tails[sites[index].variable() as usize],
    };
    let members: Vec<Member> = (0..sites.len()).map(member).collect();
    Ok((Layer::new(&members, &lower), repair))
}

/// One entry of eq. 9, Σᵤ = Γ(0) − A Γ A′, for two sites of variance 1.
fn innovation_covariance(first: &Coefficients, second: &Coefficients, lagged: [f64; 3]) -> f64 {
    let lags = (0..3).flat_map(|p| (0..3_usize).map(move |q| (p, q)));
    let carried = lags.map(|(p, q)| first[p] * second[q] * lagged[q.abs_diff(p)]);
    lagged[0] - carried.sum::<f64>()
}

impl Parts {
    /// The innovations of each of [`Variable::ALL`]. Normal for one that the model lacks.
    pub(super) fn tails(&self) -> [Tails; 2] {
        let of = |variable| Tails::student_t(self.dynamics(variable).ok()?.0.degrees_of_freedom);
        Variable::ALL.map(|variable| of(variable).unwrap_or(Tails::NORMAL))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innovation_covariance_is_that_of_the_state_space_form() {
        // Eqs. 7 to 9 with whole matrices, for two sites.
        let (sets, between) = ([[0.9, -0.1, 0.05], [0.6, 0.2, 0.1]], [0.5, 0.45, 0.38]);
        let own = |site: usize, lag| autoregression::autocorrelations(&sets[site]).nth(lag);
        let gamma = DMatrix::from_fn(6, 6, |row, column| {
            let lag = (row / 2).abs_diff(column / 2);
            match row % 2 == column % 2 {
                true => own(row % 2, lag).unwrap(),
                false => between[lag],
            }
        });
        let a = DMatrix::from_fn(6, 6, |row, column| match row {
            0 | 1 if column % 2 == row => sets[row][column / 2],
            _ => f64::from(row == column + 2),
        });
        let sigma = &gamma - &a * &gamma * a.transpose();
        assert!((sigma[(0, 1)] - innovation_covariance(&sets[0], &sets[1], between)).abs() < 1e-12);
        assert!((sigma[(1, 1)] - autoregression::innovation_variance(&sets[1])).abs() < 1e-12);
    }

    #[test]
    fn an_exact_decay_is_recovered() {
        let points = [30.0, 200.0, 700.0].map(|km: f64| (km, -0.2 * (-km / 400.0).exp()));
        let decay = Decay::fit(&points);
        assert!((decay.peak + 0.2).abs() < 1e-3 && (decay.range_km - 400.0).abs() < 3.0);
    }
}
