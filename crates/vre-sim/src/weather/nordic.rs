//! The built-in Nordic parameters.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::climate::Climate;
use super::cycle::Cycle;
use super::model::{Cross, Part, Parts};
use super::multiscale::Weights;
use super::paper::{Curves, Decay, Dynamics};
use super::{SolarMargin, Structure, WeatherModel, Weibull};
use crate::pv::LinkeTurbidity;
use vre_core::Location;

static NORDIC: LazyLock<WeatherModel> = LazyLock::new(|| {
    let table = Table::parse(include_str!("nordic.txt"));
    table.model().expect("the built-in parameters are valid")
});

impl WeatherModel {
    /// A model for Finland and its neighbours, with [`Structure::Multiscale`].
    ///
    /// | Part | Origin |
    /// |---|---|
    /// | Wind: correlations in time and space, tails, monthly means | Finnish: 20 stations of the Finnish Meteorological Institute (FMI), 2021 to September 2024 |
    /// | Sunlight: margins, monthly diurnal means, air temperature | Finnish: FMI's test reference years (TRY2020) for Vantaa, Jokioinen, Jyväskylä and Sodankylä. Dutch: Eelde, which is the nearest for Denmark |
    /// | Sunlight: correlations in time and space, tails | Dutch: 16 stations of the Royal Netherlands Meteorological Institute (KNMI), 2021 to 2023 |
    /// | Wind-solar correlation | Dutch: the same stations |
    /// | Linke turbidity | SoDa's monthly climatology at the solar stations (De Bilt's for the Dutch ones) |
    /// | Wind speed distribution | Yours: a site's [`Weibull`] is an input |
    ///
    /// It assumes that
    /// - wind at hub height is correlated as it is at masts near the ground, and has their
    ///   seasons, but no daily cycle (see [`Self::without_daily_wind_cycle`]);
    /// - Nordic clouds move as Dutch ones do, and their correlation goes on falling beyond the
    ///   300 km that the Dutch stations span;
    /// - Sweden, Norway, Denmark, the Baltic states and the sea have the weather of these stations.
    pub fn nordic() -> Self {
        NORDIC.clone()
    }
}

/// The stored format as lines of a path and its values, which reads without `serde`.
struct Table<'a>(HashMap<&'a str, &'a str>);

impl<'a> Table<'a> {
    fn parse(text: &'a str) -> Self {
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        Self(lines.filter_map(|line| line.split_once(' ')).collect())
    }

    fn model(&self) -> Option<WeatherModel> {
        let parts = Parts {
            wind: Some(self.part("wind", Self::weibull)?),
            solar: Some(self.part("solar", Self::solar_margin)?),
            wind_solar: Cross {
                paper: self.curves("wind_solar.paper")?,
                multiscale: Weights(self.rows("wind_solar", "multiscale")?),
            },
        };
        WeatherModel::from_parts(Structure::Multiscale, parts).ok()
    }

    fn part<M>(&self, path: &str, margin: fn(&Self, &str) -> Option<M>) -> Option<Part<M>> {
        let paths = (0..).map(|index| format!("{path}.stations.{index}"));
        let stations = paths.take_while(|station| self.text(station, "name").is_some());
        let climates = stations.map(|station| self.climate(&station, margin(self, &station)?));
        Some(Part {
            paper: Dynamics {
                coefficients: self.rows(path, "paper.coefficients")?,
                std_dev: self.number(path, "paper.std_dev")?,
                degrees_of_freedom: self.number(path, "paper.degrees_of_freedom")?,
                correlation: self.curves(&format!("{path}.paper.correlation"))?,
            },
            multiscale: Weights(self.rows(path, "multiscale")?),
            stations: climates.collect::<Option<_>>()?,
        })
    }

    fn climate<M>(&self, path: &str, margin: M) -> Option<Climate<M>> {
        let place = |field| self.number(&format!("{path}.location"), field);
        let location = Location::new(place("latitude_deg")?, place("longitude_deg")?).ok()?;
        Some(Climate {
            name: self.text(path, "name")?.to_owned(),
            location: location.with_elevation_m(place("elevation_m")?).ok()?,
            margin,
            cycle: Cycle(self.rows(path, "cycle")?),
            anomaly_std_dev: self.number(path, "anomaly_std_dev")?,
            ramp_variance: self.number(path, "ramp_variance")?,
            air_temperature_degc: self.rows(path, "air_temperature_degc").map(Cycle),
        })
    }

    fn weibull(&self, path: &str) -> Option<Weibull> {
        let scale_ms = self.number(path, "margin.scale_ms")?;
        Weibull::new(scale_ms, self.number(path, "margin.shape")?).ok()
    }

    fn solar_margin(&self, path: &str) -> Option<SolarMargin> {
        let monthly = self.numbers(path, "margin.turbidity")?.try_into().ok()?;
        let margin = SolarMargin::from_quantiles(self.numbers(path, "margin.quantiles")?).ok()?;
        Some(margin.with_turbidity(LinkeTurbidity::new(monthly).ok()?))
    }

    fn curves(&self, path: &str) -> Option<Curves> {
        let curve = |lag: usize| {
            Some(Decay {
                peak: self.number(path, &format!("{lag}.peak"))?,
                range_km: self.number(path, &format!("{lag}.range_km"))?,
            })
        };
        Some([curve(0)?, curve(1)?, curve(2)?])
    }

    /// A matrix with a line for each row. A row of equal numbers gives the number once.
    fn rows<const R: usize, const C: usize>(
        &self,
        path: &str,
        name: &str,
    ) -> Option<[[f64; C]; R]> {
        let row = |index| match self.numbers(path, &format!("{name}.{index}"))?[..] {
            [only] => Some([only; C]),
            ref numbers => numbers.try_into().ok(),
        };
        (0..R).map(row).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    fn numbers(&self, path: &str, name: &str) -> Option<Vec<f64>> {
        let words = self.text(path, name)?.split_whitespace();
        words.map(|word| word.parse().ok()).collect()
    }

    fn number(&self, path: &str, name: &str) -> Option<f64> {
        self.text(path, name)?.parse().ok()
    }

    fn text(&self, path: &str, name: &str) -> Option<&'a str> {
        self.0.get(format!("{path}.{name}").as_str()).copied()
    }
}
