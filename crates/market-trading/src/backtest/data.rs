//! The record that a backtest replays.

use vre_core::{PredictiveDistribution, Series, TimeAxis, check};

use crate::{PriceSeries, Prices, Result, magnitude};

/// A plant's output, its day-ahead forecasts and the prices. Build it once, and
/// run any number of markets and strategies on it.
///
/// The output sets the periods that are traded. The prices may cover any span,
/// and those from before the first period serve as history. Longer price
/// periods are repeated and shorter ones averaged.
///
/// The forecasts are taken on trust: each must rest only on what was known at
/// its period's gate closure.
#[derive(Clone, Debug)]
pub struct TradingData<D> {
    pub(super) output_mw: Series,
    forecasts_mw: Vec<Option<D>>,
    point_mw: Option<Series>,
    pub(super) prices: PriceSeries,
    /// The prices on the axis of the output.
    pub(super) period_prices: Vec<Option<Prices>>,
}

impl<D: PredictiveDistribution> TradingData<D> {
    /// `output_mw` is what the plant could produce before any curtailment, with
    /// NaN where it is missing. There is one forecast for each of its periods.
    ///
    /// # Errors
    ///
    /// Fails if the output is empty or beyond ±10¹², on another number of
    /// forecasts, and if the edges of the price periods do not line up with
    /// those of the output.
    pub fn new(output_mw: Series, forecasts_mw: Vec<D>, prices: PriceSeries) -> Result<Self> {
        Self::from_optional_forecasts(
            output_mw,
            forecasts_mw.into_iter().map(Some).collect(),
            prices,
        )
    }

    /// As [`Self::new`], where some periods have no forecast and are not traded.
    ///
    /// # Errors
    ///
    /// As [`Self::new`].
    pub fn from_optional_forecasts(
        output_mw: Series,
        forecasts_mw: Vec<Option<D>>,
        prices: PriceSeries,
    ) -> Result<Self> {
        check::not_empty("output_mw", output_mw.values())?;
        check::each(
            "output_mw",
            output_mw.values(),
            magnitude::signed_or_missing,
        )?;
        check::length("forecasts_mw", forecasts_mw.len(), output_mw.len())?;
        check_lined_up(prices.axis(), output_mw.axis())?;
        let period_prices = prices.mean_on(output_mw.axis())?.iter().collect();
        Ok(Self {
            output_mw,
            forecasts_mw,
            point_mw: None,
            prices,
            period_prices,
        })
    }

    /// Sets the point forecast, in place of each distribution's mean. A period
    /// that lacks it is left out for every strategy, so that all are compared
    /// on the same periods.
    ///
    /// # Errors
    ///
    /// Fails on another axis than that of the output.
    pub fn with_point_forecast_mw(mut self, point_mw: Series) -> Result<Self> {
        self.axis().check_same("point_mw", &point_mw.axis())?;
        self.point_mw = Some(point_mw);
        Ok(self)
    }

    /// The periods of the output.
    pub const fn axis(&self) -> TimeAxis {
        self.output_mw.axis()
    }

    /// A period's distribution and given point forecast, unless either is missing.
    pub(super) fn forecast(&self, index: usize) -> Option<(&D, Option<f64>)> {
        let point_mw = self.point_mw.as_ref().map(|series| series.values()[index]);
        let distribution = self.forecasts_mw[index].as_ref()?;
        (!point_mw.is_some_and(f64::is_nan)).then_some((distribution, point_mw))
    }
}

fn check_lined_up(prices: TimeAxis, output: TimeAxis) -> Result<()> {
    let shorter = prices.step().min(output.step()).seconds();
    let longer = prices.step().max(output.step()).seconds();
    let offset = prices.start().as_second() - output.start().as_second();
    if longer % shorter == 0 && offset % shorter == 0 {
        return Ok(());
    }
    let problem = format!("{prices} do not line up with the output's {output}");
    Err(vre_core::Error::time("prices", problem).into())
}
