//! Autoregressions of order 3 with Student-t innovations.

use super::algebra::LeastSquares;
use super::cycle::Cell;

/// The weights of the last three hours.
pub(crate) type Coefficients = [f64; 3];

/// Two-month seasons in a year.
pub(crate) const SEASONS: usize = 6;

/// The fewest runs of four hours that an estimate rests on.
const LEAST_ROWS: usize = 100;

/// The range of the degrees of freedom. Near 2 the variance stops being a useful scale.
pub(super) const DEGREES_OF_FREEDOM: (f64, f64) = (3.0, 100.0);

/// The hours until a start from zero is forgotten to 1 part in 1,000, or `None` if the
/// recursion is unstable or takes over a year to forget.
pub(super) fn memory_hours(&[a1, a2, a3]: &Coefficients) -> Option<usize> {
    let (mut response, mut energy) = ([1.0, 0.0, 0.0], 1.0);
    (1..8_760).find(|&hour| {
        let [z1, z2, z3] = response;
        let z = a1 * z1 + a2 * z2 + a3 * z3;
        response = [z, z1, z2];
        energy += z * z;
        // A slow response still has about as many hours ahead of it as behind.
        (z * z + z1 * z1 + z2 * z2) * (hour as f64) < 1e-6 * energy && energy < 1e9
    })
}

/// The autocorrelations from lag 0 on, by the Yule-Walker equations.
pub(super) fn autocorrelations(&[a1, a2, a3]: &Coefficients) -> impl Iterator<Item = f64> + use<> {
    let first = (a1 + a2 * a3) / (1.0 - a2 - a3 * (a1 + a3));
    let start = [1.0, first, a2 + (a1 + a3) * first];
    let step = move |&[r0, r1, r2]: &[f64; 3]| Some([r1, r2, a1 * r2 + a2 * r1 + a3 * r0]);
    std::iter::successors(Some(start), step).map(|lags| lags[0])
}

/// The innovation variance that gives the process variance 1.
pub(super) fn innovation_variance(coefficients: &Coefficients) -> f64 {
    let lagged = autocorrelations(coefficients).skip(1);
    1.0 - lagged.zip(coefficients).map(|(r, a)| r * a).sum::<f64>()
}

/// The mean of several sets of coefficients.
pub(super) fn average(sets: &[Coefficients]) -> Coefficients {
    std::array::from_fn(|lag| sets.iter().map(|set| set[lag]).sum::<f64>() / sets.len() as f64)
}

/// One series' autoregression.
#[derive(Debug)]
pub(super) struct SeriesFit {
    pub(super) coefficients: [Coefficients; SEASONS],
    /// NaN unless the hour and the three before it are present.
    pub(super) residuals: Vec<f64>,
    pub(super) degrees_of_freedom: f64,
}

impl SeriesFit {
    /// Ordinary least squares on every run of four hours. A season with too few of them, such
    /// as the polar night, takes the whole year's coefficients.
    pub(super) fn new(values: &[f64], cells: &[Cell], by_season: bool) -> Option<Self> {
        let mut year = LeastSquares::new(3);
        let mut seasons = vec![year.clone(); SEASONS];
        let runs = || values.array_windows::<4>().zip(cells.iter().skip(3));
        for (&[z3, z2, z1, z], cell) in runs() {
            year.add(&[z1, z2, z3], z, 1.0);
            if by_season {
                seasons[cell.season()].add(&[z1, z2, z3], z, 1.0);
            }
        }
        let whole_year = stable_solution(&year)?;
        let coefficients: [Coefficients; SEASONS] =
            std::array::from_fn(|season| stable_solution(&seasons[season]).unwrap_or(whole_year));
        let mut residuals = vec![f64::NAN; 3];
        residuals.extend(runs().map(|(&[z3, z2, z1, z], cell)| {
            let [a1, a2, a3] = coefficients[cell.season()];
            z - a1 * z1 - a2 * z2 - a3 * z3
        }));
        Some(Self {
            coefficients,
            degrees_of_freedom: fit_degrees_of_freedom(&residuals),
            residuals,
        })
    }
}

fn stable_solution(equations: &LeastSquares) -> Option<Coefficients> {
    let coefficients = equations.solve()?.coefficients.try_into().ok()?;
    (equations.rows >= LEAST_ROWS && memory_hours(&coefficients).is_some()).then_some(coefficients)
}

/// Maximum likelihood among Student-t distributions with the residuals' variance.
fn fit_degrees_of_freedom(residuals: &[f64]) -> f64 {
    const BIN_WIDTH: f64 = 0.02;
    const CANDIDATES: i32 = 200;
    let present = || residuals.iter().filter(|x| !x.is_nan());
    let std_dev = (present().map(|x| x * x).sum::<f64>() / present().count() as f64).sqrt();
    let mut counts = [0.0; 1_000];
    for residual in present() {
        counts[((residual.abs() / std_dev / BIN_WIDTH) as usize).min(999)] += 1.0;
    }
    let likelihood = |nu: f64| -> f64 {
        let peak = libm::lgamma(0.5 * (nu + 1.0)) - libm::lgamma(0.5 * nu) - 0.5 * (nu - 2.0).ln();
        let term = |(bin, count): (usize, &f64)| {
            let x = (bin as f64 + 0.5) * BIN_WIDTH;
            count * (peak - 0.5 * (nu + 1.0) * (x * x / (nu - 2.0)).ln_1p())
        };
        let filled = counts.iter().enumerate().filter(|bin| *bin.1 > 0.0);
        filled.map(term).sum()
    };
    let (low, high) = DEGREES_OF_FREEDOM;
    (0..CANDIDATES)
        .map(|step| low * (high / low).powf(f64::from(step) / f64::from(CANDIDATES)))
        .map(|nu| (nu, likelihood(nu)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(high, |best| best.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_agree_with_the_impulse_response() {
        let coefficients = [1.0, -0.15, 0.05];
        let mut response = vec![0.0, 0.0, 1.0];
        for t in 3..500 {
            response.push(response[t - 1] - 0.15 * response[t - 2] + 0.05 * response[t - 3]);
        }
        let products = |lag: usize| response.iter().zip(&response[lag..]).map(|(a, b)| a * b);
        let covariance = |lag| products(lag).sum::<f64>();
        for (lag, correlation) in autocorrelations(&coefficients).take(6).enumerate() {
            assert!((correlation - covariance(lag) / covariance(0)).abs() < 1e-12);
        }
        assert!((innovation_variance(&coefficients) * covariance(0) - 1.0).abs() < 1e-12);
    }

    #[test]
    fn unstable_recursions_never_forget() {
        for unstable in [[1.0, 0.0, 0.0], [0.0, 0.0, -1.01], [3.0, 3.0, 3.0]] {
            assert_eq!(memory_hours(&unstable), None);
        }
        assert!(0.9_f64.powi(memory_hours(&[0.9, 0.0, 0.0]).unwrap() as i32) < 1e-3);
    }
}
