//! Day-ahead and balancing prices.

use vre_core::{Series, TimeAxis, check};

use crate::{Error, Result, magnitude};

/// The prices of one period, per MWh in any one currency. They may be negative.
///
/// Two-price settlement needs the up and down prices, and single-price
/// settlement the imbalance price.
///
/// # Errors
///
/// The constructor and the setters fail on NaN and beyond ±10¹².
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prices {
    spot: f64,
    up: Option<f64>,
    down: Option<f64>,
    imbalance: Option<f64>,
}

impl Prices {
    /// The day-ahead price alone.
    pub fn new(spot_per_mwh: f64) -> Result<Self> {
        let spot = magnitude::signed("spot_per_mwh", spot_per_mwh)?;
        Ok(Self {
            spot,
            up: None,
            down: None,
            imbalance: None,
        })
    }

    /// Sets the price of upward regulation.
    pub fn with_up(self, up_per_mwh: f64) -> Result<Self> {
        Ok(Self {
            up: Some(magnitude::signed("up_per_mwh", up_per_mwh)?),
            ..self
        })
    }

    /// Sets the price of downward regulation.
    pub fn with_down(self, down_per_mwh: f64) -> Result<Self> {
        Ok(Self {
            down: Some(magnitude::signed("down_per_mwh", down_per_mwh)?),
            ..self
        })
    }

    /// Sets the single imbalance price.
    pub fn with_imbalance(self, imbalance_per_mwh: f64) -> Result<Self> {
        let imbalance = Some(magnitude::signed("imbalance_per_mwh", imbalance_per_mwh)?);
        Ok(Self { imbalance, ..self })
    }

    /// The day-ahead price.
    pub const fn spot_per_mwh(&self) -> f64 {
        self.spot
    }

    /// The price of upward regulation, if known.
    pub const fn up_per_mwh(&self) -> Option<f64> {
        self.up
    }

    /// The price of downward regulation, if known.
    pub const fn down_per_mwh(&self) -> Option<f64> {
        self.down
    }

    /// The single imbalance price, if known.
    pub const fn imbalance_per_mwh(&self) -> Option<f64> {
        self.imbalance
    }

    /// The regulation price that lies further from spot on its own side, or spot on a tie.
    fn dominant_regulation_price(&self) -> Option<f64> {
        let (up, down) = (self.up?.max(self.spot), self.down?.min(self.spot));
        let (rise, fall) = (up - self.spot, self.spot - down);
        Some(if rise > fall {
            up
        } else if fall > rise {
            down
        } else {
            self.spot
        })
    }
}

/// [`Prices`] over time. NaN marks a missing price.
///
/// All the series share one axis. [`Series::mean_on`] brings hourly spot
/// prices to the axis of quarter-hourly imbalance prices.
///
/// # Errors
///
/// The constructor and the setters fail on a price beyond ±10¹², and the
/// setters on another axis than that of the spot prices.
#[derive(Clone, Debug, PartialEq)]
pub struct PriceSeries {
    spot: Series,
    up: Option<Series>,
    down: Option<Series>,
    imbalance: Option<Series>,
}

impl PriceSeries {
    /// Day-ahead prices alone.
    pub fn new(spot_per_mwh: Series) -> Result<Self> {
        check::each(
            "spot_per_mwh",
            spot_per_mwh.values(),
            magnitude::signed_or_missing,
        )?;
        Ok(Self {
            spot: spot_per_mwh,
            up: None,
            down: None,
            imbalance: None,
        })
    }

    /// Sets the prices of upward regulation.
    pub fn with_up(self, up_per_mwh: Series) -> Result<Self> {
        Ok(Self {
            up: Some(self.checked("up_per_mwh", up_per_mwh)?),
            ..self
        })
    }

    /// Sets the prices of downward regulation.
    pub fn with_down(self, down_per_mwh: Series) -> Result<Self> {
        Ok(Self {
            down: Some(self.checked("down_per_mwh", down_per_mwh)?),
            ..self
        })
    }

    /// Sets the single imbalance prices.
    pub fn with_imbalance(self, imbalance_per_mwh: Series) -> Result<Self> {
        let imbalance = Some(self.checked("imbalance_per_mwh", imbalance_per_mwh)?);
        Ok(Self { imbalance, ..self })
    }

    /// Sets the single imbalance prices from the spot, up and down prices, for
    /// data that has none.
    ///
    /// The Nordic imbalance price is the regulation price of the dominant
    /// direction. Prices alone do not show the volumes, so the direction whose
    /// price lies further from spot stands in, and spot itself on a tie. A
    /// period that lacks any of the three prices gets none.
    ///
    /// The result is within 0.1 EUR/MWh of Energinet's published price in over
    /// 99 % of hours, both in DK2 in 2019–20 and in DK1 from April 2024 to
    /// March 2025.
    ///
    /// # Errors
    ///
    /// [`Error::MissingPrice`] unless the up and down prices are set.
    pub fn with_derived_imbalance(self) -> Result<Self> {
        self.require_regulation("deriving the imbalance price")?;
        let derived = self
            .iter()
            .map(|prices| prices?.dominant_regulation_price());
        let values = derived.map(|price| price.unwrap_or(f64::NAN)).collect();
        Ok(Self {
            imbalance: Some(Series::new(self.axis(), values)?),
            ..self
        })
    }

    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.spot.axis()
    }

    /// The prices of every period; `None` where the spot price is missing.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Prices>> {
        let present = |series: Option<&Series>, index: usize| {
            series
                .map(|series| series.values()[index])
                .filter(|price| !price.is_nan())
        };
        (0..self.spot.len()).map(move |index| {
            Some(Prices {
                spot: present(Some(&self.spot), index)?,
                up: present(self.up.as_ref(), index),
                down: present(self.down.as_ref(), index),
                imbalance: present(self.imbalance.as_ref(), index),
            })
        })
    }

    pub(crate) fn spot_per_mwh(&self) -> &[f64] {
        self.spot.values()
    }

    pub(crate) fn mean_on(&self, axis: TimeAxis) -> Result<Self> {
        let moved = |series: &Option<Series>| series.as_ref().map(|s| s.mean_on(axis)).transpose();
        Ok(Self {
            spot: self.spot.mean_on(axis)?,
            up: moved(&self.up)?,
            down: moved(&self.down)?,
            imbalance: moved(&self.imbalance)?,
        })
    }

    pub(crate) fn require_regulation(&self, needed_by: &'static str) -> Result<()> {
        require(self.up.as_ref(), "up", needed_by)?;
        require(self.down.as_ref(), "down", needed_by).map(drop)
    }

    pub(crate) fn require_imbalance(&self, needed_by: &'static str) -> Result<()> {
        require(self.imbalance.as_ref(), "imbalance", needed_by).map(drop)
    }

    fn checked(&self, argument: &'static str, series: Series) -> Result<Series> {
        self.axis().check_same(argument, &series.axis())?;
        check::each(argument, series.values(), magnitude::signed_or_missing)?;
        Ok(series)
    }
}

pub(crate) fn require<T>(
    given: Option<T>,
    price: &'static str,
    needed_by: &'static str,
) -> Result<T> {
    given.ok_or(Error::MissingPrice { price, needed_by })
}
