//! The farms that the study uses when given none.

use anyhow::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use vre_core::{Seed, Series, Step, TimeAxis};

use crate::farms::{Farm, Wind};
use crate::features::power_curve_pu;

pub(crate) const DESCRIPTION: &str =
    "three farms over six months; give --data for GEFCom2014's ten";

/// Farms along the path of the weather, which reaches each two hours after the last.
/// Each forecast has an error of its own, so a neighbour's forecast is worth knowing.
pub(crate) fn farms(seed: Seed) -> Result<Vec<Farm>> {
    const FARM_COUNT: u32 = 3;
    const DELAY_HOURS: usize = 2;
    let axis = TimeAxis::between(
        "2012-10-01T00:00Z".parse()?,
        "2013-04-01T00:00Z".parse()?,
        Step::HOUR,
    )?;
    let mut rng = seed.rng();
    let mut noise = |mean: f64, std_dev: f64, memory: f64| -> Vec<f64> {
        let mut state = 0.0;
        let next = |_| {
            state = memory * state
                + (1.0 - memory * memory).sqrt() * rng.sample::<f64, _>(StandardNormal);
            mean + std_dev * state
        };
        (0..axis.len() + DELAY_HOURS * FARM_COUNT as usize)
            .map(next)
            .collect()
    };
    let weather = [noise(3.0, 5.0, 0.97), noise(0.0, 5.0, 0.97)];

    let farm = |zone: u32| {
        let first = DELAY_HOURS * (FARM_COUNT - zone) as usize;
        let mut near = |weather: &[f64], std_dev| {
            let pairs = weather[first..first + axis.len()]
                .iter()
                .zip(noise(0.0, std_dev, 0.85));
            Series::new(axis, pairs.map(|(ms, error)| ms + error).collect())
        };
        let mut wind = |std_dev| {
            anyhow::Ok(Wind {
                u_ms: near(&weather[0], std_dev)?,
                v_ms: near(&weather[1], std_dev)?,
            })
        };
        let (actual, at_100_m) = (wind(0.8)?, wind(1.3)?);
        let lower = |series: &Series| series.map(|ms| 0.7 * ms);
        Ok(Farm {
            zone,
            // Stretching the curve gives the hours at 0 and at capacity that real farms have.
            power_pu: actual
                .speed_ms()?
                .map(|ms| (1.1 * power_curve_pu(ms) - 0.05).clamp(0.0, 1.0))?,
            at_10_m: Wind {
                u_ms: lower(&at_100_m.u_ms)?,
                v_ms: lower(&at_100_m.v_ms)?,
            },
            at_100_m,
        })
    };
    (1..=FARM_COUNT).map(farm).collect()
}
