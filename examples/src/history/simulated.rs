//! The history that studies use when given none.

use anyhow::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use vre_core::{Seed, Step, TimeAxis, normal};
use vre_io::Table;

use super::History;

impl History {
    /// Simulated hours of 2020 to 2022 for the sources `wind`, `solar` and `load`,
    /// in a system of about Finland's size.
    ///
    /// # Errors
    ///
    /// None are expected.
    pub fn simulated(seed: Seed) -> Result<Self> {
        let axis = TimeAxis::between(
            "2020-01-01T00:00Z".parse()?,
            "2023-01-01T00:00Z".parse()?,
            Step::HOUR,
        )?;
        let mut rng = seed.rng();
        let mut noise = |memory: f64| -> Vec<f64> {
            let mut state = 0.0;
            let mut next = || {
                state = memory * state
                    + (1.0 - memory * memory).sqrt() * rng.sample::<f64, _>(StandardNormal);
                state
            };
            axis.times().map(|_| next()).collect()
        };
        let mut table = Table::new(axis);
        for (name, base, range) in [
            ("wind", 0.0, 4_000.0),
            ("solar", 0.0, 300.0),
            ("load", 7_000.0, 5_000.0),
        ] {
            let (weather, error) = (noise(0.98), noise(0.9));
            let power = |z: f64| base + range * normal::cdf(z - 0.5);
            let measured: Vec<f64> = weather
                .iter()
                .zip(&error)
                .map(|(z, e)| power(z + 0.15 * e))
                .collect();
            table.push(format!("{name}_measured_mw"), measured)?;
            table.push(
                format!("{name}_forecast_da_mw"),
                weather.into_iter().map(power).collect::<Vec<_>>(),
            )?;
        }
        Self::new(table)
    }
}
