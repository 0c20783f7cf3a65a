//! From one site's normal scores straight to its power, through tables.

use super::conversion::Conversion;
use crate::Result;
use crate::weather::{Lookup, Scores, WeatherSimulator};

/// The clear-sky indices at which each daylight hour's PV power is tabulated.
const KNOTS: usize = 32;

#[derive(Clone, Debug)]
pub(super) enum Table {
    Wind(Lookup),
    Pv(PvTable),
}

#[derive(Clone, Debug)]
pub(super) struct PvTable {
    /// From a score to its place among the knots.
    position: Lookup,
    daylight_hours: Vec<u32>,
    /// The power at each knot, above `dark_pu`, for each of `daylight_hours`.
    rows: Vec<[f32; KNOTS]>,
    /// The power without light in every hour, or nothing if it is always zero.
    dark_pu: Vec<f64>,
}

impl Table {
    /// `None` for a turbine with a memory.
    pub(super) fn new(
        conversion: &Conversion,
        weather: &WeatherSimulator,
        site: usize,
    ) -> Result<Option<Self>> {
        let margin = weather.margin(site);
        Ok(match conversion {
            Conversion::Wind(turbine) if !turbine.is_memoryless() => None,
            Conversion::Wind(_) => {
                let power_pu = conversion.power_pu(&margin.knots())?;
                Some(Self::Wind(Lookup::from_knots(&power_pu)))
            }
            Conversion::Pv { .. } => {
                let table = PvTable::new(conversion, margin, weather.clear_sky_wm2(site))?;
                Some(Self::Pv(table))
            }
        })
    }

    /// Adds `scale` times the site's share of capacity to every hour of `out`.
    pub(super) fn add_power(&self, scores: &Scores, site: usize, scale: f64, out: &mut [f64]) {
        match self {
            Self::Wind(power_pu) => {
                for (sum, score) in out.iter_mut().zip(scores.of(site)) {
                    *sum += scale * f64::from(power_pu.at(score));
                }
            }
            Self::Pv(table) => table.add_power(scores, site, scale, out),
        }
    }
}

impl PvTable {
    fn new(conversion: &Conversion, margin: &Lookup, clear_sky_wm2: &[f64]) -> Result<Self> {
        let indices = margin.knots();
        let spacing = indices.iter().fold(1e-6, |a: f64, &b| a.max(b)) / (KNOTS - 1) as f64;
        let lit = (0..).zip(clear_sky_wm2).filter(|(_, clear)| **clear > 0.0);
        let daylight_hours: Vec<u32> = lit.map(|(hour, _)| hour).collect();
        let mut rows = vec![[0.0; KNOTS]; daylight_hours.len()];
        let mut dark_pu = conversion.power_pu(&vec![0.0; clear_sky_wm2.len()])?;
        for knot in 1..KNOTS {
            let index = knot as f64 * spacing;
            let ghi_wm2: Vec<f64> = clear_sky_wm2.iter().map(|clear| index * clear).collect();
            let power_pu = conversion.power_pu(&ghi_wm2)?;
            for (row, &hour) in rows.iter_mut().zip(&daylight_hours) {
                row[knot] = (power_pu[hour as usize] - dark_pu[hour as usize]) as f32;
            }
        }
        if dark_pu.iter().all(|&power| power == 0.0) {
            dark_pu = Vec::new();
        }
        let positions: Vec<f64> = indices.iter().map(|index| index / spacing).collect();
        Ok(Self {
            position: Lookup::from_knots(&positions),
            daylight_hours,
            rows,
            dark_pu,
        })
    }

    fn add_power(&self, scores: &Scores, site: usize, scale: f64, out: &mut [f64]) {
        for (sum, dark_pu) in out.iter_mut().zip(&self.dark_pu) {
            *sum += scale * dark_pu;
        }
        for (row, &hour) in self.rows.iter().zip(&self.daylight_hours) {
            let position = self.position.at(scores.at(site, hour as usize));
            let below = usize::from(position as u8).min(KNOTS - 2);
            let power_pu = row[below] + (position - below as f32) * (row[below + 1] - row[below]);
            out[hour as usize] += scale * f64::from(power_pu);
        }
    }
}
