//! Where the sun stands at an instant.

use vre_core::{Location, Timestamp};

use super::atmosphere::{SUNSET_ELEVATION_DEG, refraction_deg, relative_pressure};

/// The irradiance at one astronomical unit, as pvlib takes it.
const SOLAR_CONSTANT_WM2: f64 = 1_366.1;
/// 2000-01-01 12:00 UTC, the epoch of the orbital elements.
const J2000_SECOND: f64 = 946_728_000.0;

/// The sun as seen from a place: its direction, bent by refraction, and its strength.
///
/// The orbit follows Meeus, *Astronomical Algorithms*, chapters 12 and 25 (the
/// low-accuracy method, good to about 0.01°).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SunPosition {
    /// A unit vector: east, north, up.
    pub(super) direction: [f64; 3],
    pub(super) extraterrestrial_wm2: f64,
}

impl SunPosition {
    /// The sun at an instant. For the periods of a series, use an [`Ephemeris`](super::Ephemeris).
    pub fn at(time: Timestamp, location: Location) -> Self {
        let sun = GlobalSun::at(time.as_millisecond() as f64 / 1e3);
        let [east, north, up] = Horizon::of(location).to_local(sun.direction);
        let elevation_deg = up.atan2(east.hypot(north)).to_degrees();
        let lift_deg = if elevation_deg < SUNSET_ELEVATION_DEG {
            0.0
        } else {
            refraction_deg(elevation_deg) * relative_pressure(location)
        };
        let (up, level) = (elevation_deg + lift_deg).to_radians().sin_cos();
        let (east, north) = east.atan2(north).sin_cos();
        Self {
            direction: [level * east, level * north, up],
            extraterrestrial_wm2: sun.extraterrestrial_wm2,
        }
    }

    /// The apparent angle from straight up: above 90° at night.
    pub fn zenith_deg(&self) -> f64 {
        let [east, north, up] = self.direction;
        east.hypot(north).atan2(up).to_degrees()
    }

    /// The apparent angle above the horizon: negative at night.
    pub fn elevation_deg(&self) -> f64 {
        90.0 - self.zenith_deg()
    }

    /// The compass bearing: 90° is east and 180° south.
    pub fn azimuth_deg(&self) -> f64 {
        let [east, north, _] = self.direction;
        east.atan2(north).to_degrees().rem_euclid(360.0)
    }

    /// The cosine of [`Self::zenith_deg`].
    pub const fn cos_zenith(&self) -> f64 {
        self.direction[2]
    }

    /// The irradiance above the atmosphere, on a plane that faces the sun:
    /// 1,366.1 W/m² over the squared distance in astronomical units.
    pub const fn extraterrestrial_wm2(&self) -> f64 {
        self.extraterrestrial_wm2
    }
}

/// The sun in a frame that turns with the Earth, and so the same for every site.
#[derive(Clone, Copy, Debug)]
pub(super) struct GlobalSun {
    /// A unit vector: towards 0° N 0° E, towards 0° N 90° E, towards the North Pole.
    pub(super) direction: [f64; 3],
    pub(super) extraterrestrial_wm2: f64,
}

impl GlobalSun {
    pub(super) fn at(unix_second: f64) -> Self {
        let days = (unix_second - J2000_SECOND) / 86_400.0;
        let t = days / 36_525.0;
        let sin_cos = |angle_deg: f64| angle_deg.to_radians().sin_cos();

        let (sin_m, cos_m) = sin_cos(357.529_11 + t * (35_999.050_29 - 0.000_153_7 * t));
        let centre_deg = (1.914_602 - 0.004_817 * t) * sin_m
            + (0.019_993 - 0.000_101 * t) * 2.0 * sin_m * cos_m
            + 0.000_289 * sin_m * (3.0 - 4.0 * sin_m * sin_m);
        let eccentricity = 0.016_708_634 - 0.000_042_037 * t;
        let distance_au = 1.0 - eccentricity * cos_m + (eccentricity * sin_m).powi(2);

        let (sin_node, cos_node) = sin_cos(125.04 - 1_934.136 * t);
        let nutation_deg = -0.004_78 * sin_node;
        let aberration_deg = -0.005_69;
        let mean_longitude_deg = 280.466_46 + t * (36_000.769_83 + 0.000_303_2 * t);
        let (sin_longitude, cos_longitude) =
            sin_cos(mean_longitude_deg + centre_deg + aberration_deg + nutation_deg);
        let (sin_tilt, cos_tilt) = sin_cos(23.439_291 - 0.013_004_2 * t + 0.002_56 * cos_node);

        let sidereal_deg = 280.460_618_37 + 360.985_647_366_29 * days + 0.000_387_933 * t * t;
        let (sin_turn, cos_turn) = sin_cos(sidereal_deg + nutation_deg * cos_tilt);
        let (x, y) = (cos_longitude, cos_tilt * sin_longitude);
        Self {
            direction: [
                x * cos_turn + y * sin_turn,
                y * cos_turn - x * sin_turn,
                sin_tilt * sin_longitude,
            ],
            extraterrestrial_wm2: SOLAR_CONSTANT_WM2 / (distance_au * distance_au),
        }
    }
}

/// A site's east, north and up, in the frame of [`GlobalSun`].
pub(super) struct Horizon([[f64; 3]; 3]);

impl Horizon {
    pub(super) fn of(location: Location) -> Self {
        let (sin_lat, cos_lat) = location.latitude_deg().to_radians().sin_cos();
        let (sin_lon, cos_lon) = location.longitude_deg().to_radians().sin_cos();
        Self([
            [-sin_lon, cos_lon, 0.0],
            [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        ])
    }

    #[inline]
    pub(super) fn to_local(&self, direction: [f64; 3]) -> [f64; 3] {
        self.0.map(|axis| dot(axis, direction))
    }
}

#[inline(always)]
pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
