//! Refraction and air mass: as formulas, and as tables that need no trigonometry.

use std::sync::LazyLock;

use vre_core::Location;

/// The true elevation at which the sun's upper edge disappears. No refraction applies below it.
pub(super) const SUNSET_ELEVATION_DEG: f64 = -0.833_37;

/// Sæmundsson's refraction (Meeus, eq. 16.4) at 1,013.25 hPa and 12 °C.
pub(super) fn refraction_deg(true_elevation_deg: f64) -> f64 {
    let air = 1_013.25 / 1_010.0 * 283.0 / 285.0;
    let angle_deg = true_elevation_deg + 10.3 / (true_elevation_deg + 5.11);
    (air * 1.02 / 60.0 / angle_deg.to_radians().tan()).max(0.0)
}

/// Air pressure as a share of that at sea level, in the standard atmosphere.
pub(super) fn relative_pressure(location: Location) -> f64 {
    (1.0 - 2.255_77e-5 * location.elevation_m()).powf(5.255_88)
}

/// The air mass at sea level (Kasten and Young 1989), for a sun above the horizon.
pub(super) fn air_mass(zenith_deg: f64) -> f64 {
    1.0 / (zenith_deg.to_radians().cos() + 0.505_72 * (96.079_95 - zenith_deg).powf(-1.636_4))
}

/// What refraction adds to the upward part of the sun's unit vector, against that part.
pub(super) static LIFT: LazyLock<Table> = LazyLock::new(|| {
    Table::new(SUNSET_ELEVATION_DEG.to_radians().sin(), |up| {
        // The ratio tends to 0/0 at the zenith, and is all but constant near it.
        let elevation_deg = up.min(0.99).asin().to_degrees();
        let bend_deg = refraction_deg(elevation_deg);
        bend_deg.to_radians().sin() / (elevation_deg + bend_deg).to_radians().cos()
    })
});

/// [`air_mass`] against the cosine of the zenith angle.
pub(super) static AIR_MASS: LazyLock<Table> =
    LazyLock::new(|| Table::new(0.0, |up| air_mass(up.min(1.0).acos().to_degrees())));

/// Enough for a relative error of 10⁻⁴ at the horizon, where both tables bend most.
const CELLS: usize = 2_048;

/// A function from `start` to 1, interpolated linearly.
pub(super) struct Table {
    pub(super) start: f64,
    cells_per_unit: f64,
    values: [f64; CELLS + 1],
}

impl Table {
    fn new(start: f64, function: impl Fn(f64) -> f64) -> Self {
        let cells_per_unit = CELLS as f64 / (1.0 - start);
        Self {
            start,
            cells_per_unit,
            values: std::array::from_fn(|i| function(start + i as f64 / cells_per_unit)),
        }
    }

    #[inline]
    pub(super) fn at(&self, x: f64) -> f64 {
        let position = (x - self.start) * self.cells_per_unit;
        let cell = (position as u32).min(CELLS as u32 - 1);
        let (low, high) = (self.values[cell as usize], self.values[cell as usize + 1]);
        low + (position - f64::from(cell)) * (high - low)
    }
}
