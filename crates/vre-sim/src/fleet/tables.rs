//! From one site's normal scores straight to its power, through tables.

use super::conversion::Conversion;
use crate::Result;
use crate::weather::{BATCH, Lookup, Scores, WeatherSimulator, split};

/// The clear-sky indices at which each daylight hour's PV power is tabulated.
const KNOTS: usize = 32;

#[derive(Clone, Debug)]
pub(super) enum Table {
    Wind(Lookup),
    Pv(PvTable),
}

/// An hour's power at each knot. It fills one cache line, since memory reads set the speed.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Row([i16; KNOTS]);

#[derive(Clone, Debug)]
pub(super) struct PvTable {
    /// From a score to its place among the knots.
    position: Lookup,
    daylight_hours: Vec<u32>,
    /// The power above `dark_pu` for each of `daylight_hours`.
    rows: Vec<Row>,
    /// The share of capacity that 1 in a row stands for.
    unit_pu: f64,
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
        pulp::Arch::new().dispatch(Addition {
            table: self,
            score_at: scores.of(site),
            scale,
            out,
        });
    }
}

/// The work of [`Table::add_power`], compiled for each instruction set.
struct Addition<'a, F> {
    table: &'a Table,
    score_at: F,
    scale: f64,
    out: &'a mut [f64],
}

impl<F: Fn(usize) -> f32> pulp::WithSimd for Addition<'_, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        match self.table {
            Table::Wind(table) => add_wind_power(table, self.score_at, self.scale, self.out),
            Table::Pv(table) => table.add_power(self.score_at, self.scale, self.out),
        }
    }
}

#[inline(always)]
fn add_wind_power(table: &Lookup, score_at: impl Fn(usize) -> f32, scale: f64, out: &mut [f64]) {
    let mut batch = [0.0; BATCH];
    for (index, sums) in out.chunks_mut(BATCH).enumerate() {
        for (offset, score) in batch[..sums.len()].iter_mut().enumerate() {
            *score = score_at(index * BATCH + offset);
        }
        table.at_each(&mut batch);
        for (sum, power_pu) in sums.iter_mut().zip(&batch) {
            *sum += scale * f64::from(*power_pu);
        }
    }
}

impl PvTable {
    fn new(conversion: &Conversion, margin: &Lookup, clear_sky_wm2: &[f64]) -> Result<Self> {
        let indices = margin.knots();
        let spacing = indices.iter().fold(1e-6, |a: f64, &b| a.max(b)) / (KNOTS - 1) as f64;
        let lit = (0..).zip(clear_sky_wm2).filter(|(_, clear)| **clear > 0.0);
        let daylight_hours: Vec<u32> = lit.map(|(hour, _)| hour).collect();
        let mut exact = vec![[0.0; KNOTS]; daylight_hours.len()];
        let mut dark_pu = conversion.power_pu(&vec![0.0; clear_sky_wm2.len()])?;
        for knot in 1..KNOTS {
            let index = knot as f64 * spacing;
            let ghi_wm2: Vec<f64> = clear_sky_wm2.iter().map(|clear| index * clear).collect();
            let power_pu = conversion.power_pu(&ghi_wm2)?;
            for (row, &hour) in exact.iter_mut().zip(&daylight_hours) {
                row[knot] = power_pu[hour as usize] - dark_pu[hour as usize];
            }
        }
        if dark_pu.iter().all(|&power| power == 0.0) {
            dark_pu = Vec::new();
        }
        let largest = (exact.as_flattened().iter()).fold(1e-9, |a: f64, b| a.max(b.abs()));
        let unit_pu = largest / f64::from(i16::MAX);
        let quantised = |row: &[f64; KNOTS]| Row(row.map(|pu| (pu / unit_pu).round() as i16));
        let positions: Vec<f64> = indices.iter().map(|index| index / spacing).collect();
        Ok(Self {
            position: Lookup::from_knots(&positions),
            daylight_hours,
            rows: exact.iter().map(quantised).collect(),
            unit_pu,
            dark_pu,
        })
    }

    #[inline(always)]
    fn add_power(&self, score_at: impl Fn(usize) -> f32, scale: f64, out: &mut [f64]) {
        for (sum, dark_pu) in out.iter_mut().zip(&self.dark_pu) {
            *sum += scale * dark_pu;
        }
        let scale = scale * self.unit_pu;
        let (mut batch, mut knots, mut ends) = ([0.0; BATCH], [0; BATCH], [[0; 2]; BATCH]);
        for (rows, hours) in self
            .rows
            .chunks(BATCH)
            .zip(self.daylight_hours.chunks(BATCH))
        {
            for (score, &hour) in batch.iter_mut().zip(hours) {
                *score = score_at(hour as usize);
            }
            self.position.at_each(&mut batch);
            for (knot, position) in knots.iter_mut().zip(&mut batch) {
                (*knot, *position) = split(*position, KNOTS - 1);
            }
            for ((pair, Row(row)), &knot) in ends.iter_mut().zip(rows).zip(&knots) {
                let below = (knot as usize).min(KNOTS - 2);
                *pair = [row[below], row[below + 1]];
            }
            for (fraction, &[low, high]) in batch.iter_mut().zip(&ends) {
                *fraction = f32::from(low) + *fraction * (f32::from(high) - f32::from(low));
            }
            for (&hour, &units) in hours.iter().zip(&batch) {
                out[hour as usize] += scale * f64::from(units);
            }
        }
    }
}
