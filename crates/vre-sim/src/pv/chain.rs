//! Runs a [`PvSystem`] in vector code.
//!
//! Periods with light are packed into batches, so that nights cost nothing and
//! each step is a loop without branches. No step fuses or reorders arithmetic,
//! so every instruction set gives the same bits.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use super::irradiance::{Sources, at_least, at_most, erbs_diffuse_wm2};
use super::{Irradiance, PvSystem, PvWeather, SunPosition};

/// The most periods in a batch. All its columns fit in the first-level cache.
const BATCH: usize = 128;
/// The wind at the panels when the weather has none, as in pvlib.
const ASSUMED_WIND_SPEED_MS: f64 = 1.0;

type Column = [f64; BATCH];

/// All series have the length of `suns`.
pub(super) fn run(
    system: &PvSystem,
    suns: &[SunPosition],
    weather: &PvWeather<'_>,
    power_pu: &mut [f64],
) {
    pulp::Arch::new().dispatch(Job {
        system,
        suns,
        weather,
        power_pu,
    });
}

struct Job<'a> {
    system: &'a PvSystem,
    suns: &'a [SunPosition],
    weather: &'a PvWeather<'a>,
    power_pu: &'a mut [f64],
}

impl pulp::WithSimd for Job<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        self.power_pu.fill(0.0);
        let mut batch = Batch::new();
        let mut next = 0;
        while next < self.suns.len() {
            next = batch.find_lit_periods(self.weather.ghi_wm2(), next);
            batch.load(self.suns, self.weather);
            batch.complete_light(self.weather);
            let power_pu = batch.power_pu(self.system, self.weather);
            for (&period, power) in batch.periods().iter().zip(power_pu) {
                self.power_pu[period] = power;
            }
        }
    }
}

/// The inputs of the first `len` of `periods`, a column for each quantity.
struct Batch {
    len: usize,
    periods: [usize; BATCH],
    east: Column,
    north: Column,
    up: Column,
    extraterrestrial_wm2: Column,
    ghi_wm2: Column,
    dni_wm2: Column,
    dhi_wm2: Column,
    air_degc: Column,
}

impl Batch {
    #[inline(always)]
    fn new() -> Self {
        let zeros = [0.0; BATCH];
        Self {
            len: 0,
            periods: [0; BATCH],
            east: zeros,
            north: zeros,
            up: zeros,
            extraterrestrial_wm2: zeros,
            ghi_wm2: zeros,
            dni_wm2: zeros,
            dhi_wm2: zeros,
            air_degc: zeros,
        }
    }

    #[inline(always)]
    fn periods(&self) -> &[usize] {
        &self.periods[..self.len]
    }

    #[inline(always)]
    fn sun(&self, i: usize) -> SunPosition {
        SunPosition {
            direction: [self.east[i], self.north[i], self.up[i]],
            extraterrestrial_wm2: self.extraterrestrial_wm2[i],
        }
    }

    /// Takes the periods from `next` whose light is positive or missing, and says where it stopped.
    #[inline(always)]
    fn find_lit_periods(&mut self, ghi_wm2: &[f64], mut next: usize) -> usize {
        let mut len = 0;
        while len < BATCH && next < ghi_wm2.len() {
            self.periods[len] = next;
            let dark = ghi_wm2[next] <= 0.0;
            len += usize::from(!dark);
            next += 1;
        }
        self.len = len;
        next
    }

    #[inline(always)]
    fn load(&mut self, suns: &[SunPosition], weather: &PvWeather<'_>) {
        for (i, &period) in self.periods[..self.len].iter().enumerate() {
            [self.east[i], self.north[i], self.up[i]] = suns[period].direction;
            self.extraterrestrial_wm2[i] = suns[period].extraterrestrial_wm2;
            self.ghi_wm2[i] = weather.ghi_wm2()[period];
            self.air_degc[i] = weather.air_temperature_degc()[period];
        }
    }

    /// This batch's part of a series that cannot be negative.
    #[inline(always)]
    fn gather(&self, series: &[f64]) -> Column {
        let mut column = [0.0; BATCH];
        for (value, &period) in column.iter_mut().zip(self.periods()) {
            *value = at_least(series[period], 0.0);
        }
        column
    }

    /// Fills in the direct and diffuse irradiance from whichever of them is given.
    #[inline(always)]
    fn complete_light(&mut self, weather: &PvWeather<'_>) {
        if let Some(dni_wm2) = weather.dni_wm2() {
            self.dni_wm2 = self.gather(dni_wm2);
        }
        match (weather.dhi_wm2(), weather.dni_wm2()) {
            (Some(dhi_wm2), _) => self.dhi_wm2 = self.gather(dhi_wm2),
            (None, Some(_)) => {
                for i in 0..BATCH {
                    let beam_wm2 = self.dni_wm2[i] * at_least(self.up[i], 0.0);
                    self.dhi_wm2[i] = at_least(self.ghi_wm2[i] - beam_wm2, 0.0);
                }
            }
            (None, None) => {
                for i in 0..BATCH {
                    self.dhi_wm2[i] = erbs_diffuse_wm2(&self.sun(i), self.ghi_wm2[i]);
                }
            }
        }
        if weather.dni_wm2().is_none() {
            for i in 0..BATCH {
                let light = Irradiance::close(&self.sun(i), self.ghi_wm2[i], self.dhi_wm2[i]);
                (self.dni_wm2[i], self.dhi_wm2[i]) = (light.dni_wm2, light.dhi_wm2);
            }
        }
    }

    #[inline(always)]
    fn power_pu(&self, system: &PvSystem, weather: &PvWeather<'_>) -> Column {
        let mut warming = [system.thermal.warming_per_wm2(ASSUMED_WIND_SPEED_MS); BATCH];
        if let Some(wind_speed_ms) = weather.wind_speed_ms() {
            for (warming, speed_ms) in warming.iter_mut().zip(self.gather(wind_speed_ms)) {
                *warming = system.thermal.warming_per_wm2(speed_ms);
            }
        }
        let [mut sun_wm2, mut sky_wm2, mut ground_wm2, mut total_pu] = [[0.0; BATCH]; 4];
        for i in 0..BATCH {
            let light = Irradiance {
                ghi_wm2: self.ghi_wm2[i],
                dni_wm2: self.dni_wm2[i],
                dhi_wm2: self.dhi_wm2[i],
            };
            let sources = system
                .transposition
                .sources(&self.sun(i), &light, system.albedo);
            (sun_wm2[i], sky_wm2[i], ground_wm2[i]) =
                (sources.sun_wm2, sources.sky_wm2, sources.ground_wm2);
        }
        for &(normal, share) in &system.planes {
            for i in 0..BATCH {
                let sources = Sources {
                    sun_wm2: sun_wm2[i],
                    sky_wm2: sky_wm2[i],
                    ground_wm2: ground_wm2[i],
                };
                let plane_wm2 = sources.on(self.sun(i).direction, normal);
                let module_degc = self.air_degc[i] + plane_wm2 * warming[i];
                let direct_pu = system.module.power_pu_with(ln, plane_wm2, module_degc);
                total_pu[i] +=
                    share * at_most(direct_pu * (1.0 - system.losses), system.inverter_limit_pu);
            }
        }
        total_pu
    }
}

/// The logarithm of a positive, normal number, to 10⁻¹⁰ and without a library call.
///
/// With x = 2ᵉ m and m from √½ to √2, ln x = e ln 2 + 2 artanh((m − 1) / (m + 1)).
#[inline(always)]
fn ln(x: f64) -> f64 {
    const FRACTION_BITS: u32 = 52;
    const TWO_TO_52: f64 = (1_u64 << FRACTION_BITS) as f64;
    let least = FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits().wrapping_add(1.0_f64.to_bits() - least);
    // The low bits of 2⁵² count in ones, which converts the exponent without an integer cast.
    let exponent =
        f64::from_bits(TWO_TO_52.to_bits() | shifted >> FRACTION_BITS) - (TWO_TO_52 + 1_023.0);
    let m = f64::from_bits((shifted & ((1 << FRACTION_BITS) - 1)) + least);
    let s = (m - 1.0) / (m + 1.0);
    let q = s * s;
    let series = 1.0
        + q * (1.0 / 3.0 + q * (1.0 / 5.0 + q * (1.0 / 7.0 + q * (1.0 / 9.0 + q * (1.0 / 11.0)))));
    exponent * LN_2 + 2.0 * s * series
}

#[cfg(test)]
mod tests {
    #[test]
    fn logarithm_matches_the_standard_library() {
        let powers = (-70_000..7_000).map(|i| (f64::from(i) * 0.010_1).exp());
        for x in powers.chain([f64::MIN_POSITIVE, 1.0, f64::MAX]) {
            assert!((super::ln(x) - x.ln()).abs() < 1e-10, "{x}");
        }
    }
}
