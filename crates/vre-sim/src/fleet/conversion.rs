//! From one site's weather to its power, through the site's own model.

use std::sync::Arc;

use vre_core::check;

use super::sites::{PvSite, Site};
use crate::Result;
use crate::pv::{PanelModel, PvWeather, SunTrack};
use crate::weather::{Sky, WeatherModel, WeatherSimulator};
use crate::wind::TurbineModel;

/// About the mean daytime temperature of a Nordic year.
const FALLBACK_AIR_TEMPERATURE_DEGC: f64 = 10.0;

#[derive(Clone, Debug)]
pub(super) enum Conversion {
    Wind(Arc<dyn TurbineModel>),
    Pv {
        panel: Arc<dyn PanelModel>,
        sun: SunTrack,
        air_temperature_degc: Vec<f64>,
    },
}

impl Conversion {
    pub(super) fn new(
        site: &Site,
        model: &WeatherModel,
        weather: &WeatherSimulator,
        sky: &mut Sky,
    ) -> Result<Self> {
        let location = site.weather().location();
        let temperatures = |pv: &PvSite| -> Result<Vec<f64>> {
            let Some(given) = &pv.air_temperature_degc else {
                let fallback = || vec![FALLBACK_AIR_TEMPERATURE_DEGC; weather.axis().len()];
                let means = weather.air_temperature_degc(model, location);
                return Ok(means.unwrap_or_else(fallback));
            };
            let hourly = given.mean_on(weather.axis())?.into_values();
            check::each("air_temperature_degc", &hourly, |name, degc| {
                check::within(name, degc, -100.0, 100.0)
            })?;
            Ok(hourly)
        };
        Ok(match site {
            Site::Wind(wind) => Self::Wind(wind.turbine.clone()),
            Site::Pv(pv) => Self::Pv {
                panel: pv.panel.clone(),
                sun: sky.track(location)?,
                air_temperature_degc: temperatures(pv)?,
            },
        })
    }

    /// The share of capacity that these wind speeds or irradiances give.
    pub(super) fn power_pu(&self, weather: &[f64]) -> Result<Vec<f64>> {
        let mut power_pu = vec![0.0; weather.len()];
        match self {
            Self::Wind(turbine) => turbine.power_pu_into(weather, &mut power_pu)?,
            Self::Pv {
                panel,
                sun,
                air_temperature_degc,
            } => {
                let weather = PvWeather::new(weather, air_temperature_degc)?;
                panel.power_pu_into(sun, &weather, &mut power_pu)?;
            }
        }
        check::each("power_pu", &power_pu, check::finite)?;
        Ok(power_pu)
    }
}
