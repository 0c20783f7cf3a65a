//! A weather model set up for given sites and hours.

use vre_core::{Location, Seed, Series, Step, TimeAxis, check};

use super::climate::{SiteClimate, nearest};
use super::cycle::{CELL_COUNT, Cell};
use super::engine::{LANES, Lanes, Layer, Lookup};
use super::site::SiteMargin;
use super::{Repair, SolarMargin, Structure, WeatherModel, WeatherSite, multiscale, paper};
use crate::Result;
use crate::pv::{Ephemeris, SunTrack};

const MOST_SITES: f64 = 2_000.0;
const MOST_SITE_HOURS: f64 = 1e8;

/// Simulates fixed sites on a fixed hourly axis, as often as wanted.
///
/// Made by [`WeatherModel::simulator`]. Every run starts from the stationary distribution.
#[derive(Clone, Debug)]
pub struct WeatherSimulator {
    axis: TimeAxis,
    cells: Vec<Cell>,
    /// The mean score in each cell, for each group of sites.
    cycles: Vec<Vec<Lanes>>,
    layers: Vec<Layer>,
    outputs: Vec<Output>,
    repair: Option<Repair>,
}

/// From a site's normal score to its weather.
#[derive(Clone, Debug)]
struct Output {
    margin: Lookup,
    /// For a solar site, what the margin's index multiplies.
    clear_sky_wm2: Option<Vec<f64>>,
}

/// One run's normal scores.
#[derive(Debug)]
pub(crate) struct Scores {
    /// The hours of each group of sites in turn.
    values: Vec<Lanes>,
    hours: usize,
}

impl Scores {
    /// A site's score in every hour, through a function that takes the hour.
    #[inline(always)]
    pub(crate) fn of(&self, site: usize) -> impl Fn(usize) -> f32 {
        let group = &self.values[site / LANES * self.hours..][..self.hours];
        move |hour| group[hour][site % LANES]
    }
}

impl WeatherSimulator {
    pub(super) fn new(model: &WeatherModel, sites: &[WeatherSite], axis: TimeAxis) -> Result<Self> {
        check_size(sites, axis)?;
        let climates = sites.iter().map(|site| site_climate(model, site));
        let climates = climates.collect::<Result<Vec<_>>>()?;
        let (layers, repair) = match model.structure() {
            Structure::Paper => {
                let (layer, repair) = paper::layer(&model.parts, sites)?;
                (vec![layer], repair)
            }
            Structure::Multiscale => (multiscale::layers(&model.parts, sites, &climates)?, None),
        };
        let group_cycle = |group: &[SiteClimate]| {
            let mean =
                |cell: usize, lane: usize| group.get(lane).map_or(0.0, |c| c.cycle.values()[cell]);
            let lanes = |cell: usize| std::array::from_fn(|lane: usize| mean(cell, lane) as f32);
            (0..CELL_COUNT).map(lanes).collect()
        };
        Ok(Self {
            axis,
            cells: Cell::all_of(axis),
            cycles: climates.chunks(LANES).map(group_cycle).collect(),
            layers,
            outputs: outputs(model, sites, axis)?,
            repair,
        })
    }

    /// The hours simulated.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// What was done to make the innovation covariance positive definite, if anything.
    pub const fn repair(&self) -> Option<Repair> {
        self.repair
    }

    /// One series for each site, in their order: wind speed in m/s or global horizontal
    /// irradiance in W/m².
    ///
    /// # Errors
    ///
    /// If a value is not finite, which a checked model does not give.
    pub fn run(&self, seed: Seed) -> Result<Vec<Series>> {
        let scores = self.scores(seed);
        let series = |site| Ok(Series::new(self.axis, self.weather(&scores, site))?);
        (0..self.outputs.len()).map(series).collect()
    }

    pub(crate) fn scores(&self, seed: Seed) -> Scores {
        let hours = self.cells.len();
        let mut values = Vec::with_capacity(self.cycles.len() * hours);
        for cycle in &self.cycles {
            values.extend(self.cells.iter().map(|cell| cycle[cell.index()]));
        }
        for (index, layer) in self.layers.iter().enumerate() {
            layer.add_to(&mut values, &self.cells, seed.child(index as u64));
        }
        Scores { values, hours }
    }

    pub(crate) fn weather(&self, scores: &Scores, site: usize) -> Vec<f64> {
        let output = &self.outputs[site];
        let score_at = scores.of(site);
        let values = (0..scores.hours).map(|hour| f64::from(output.margin.at(score_at(hour))));
        match &output.clear_sky_wm2 {
            None => values.collect(),
            Some(clear_sky) => values.zip(clear_sky).map(|(k, clear)| k * clear).collect(),
        }
    }

    /// From a site's score to its wind speed or clear-sky index.
    pub(crate) fn margin(&self, site: usize) -> &Lookup {
        &self.outputs[site].margin
    }

    /// The clear sky of a solar site. Empty for a wind site.
    pub(crate) fn clear_sky_wm2(&self, site: usize) -> &[f64] {
        (self.outputs[site].clear_sky_wm2.as_deref()).unwrap_or_default()
    }

    /// The monthly diurnal mean temperatures of the nearest solar station that has any.
    pub(crate) fn air_temperature_degc(
        &self,
        model: &WeatherModel,
        location: Location,
    ) -> Option<Vec<f64>> {
        let stations = model.parts.solar.as_ref()?.stations.iter();
        let measuring = stations.filter(|station| station.air_temperature_degc.is_some());
        let station = nearest(measuring, location)?;
        let cycle = station.moved_to(station.air_temperature_degc.as_ref()?, location);
        Some(self.cells.iter().map(|&cell| cycle.at(cell)).collect())
    }
}

fn check_size(sites: &[WeatherSite], axis: TimeAxis) -> vre_core::Result<()> {
    check::not_empty("sites", sites)?;
    check::within("the number of sites", sites.len() as f64, 1.0, MOST_SITES)?;
    if axis.step() != Step::HOUR || axis.is_empty() {
        let problem = format!("has {axis}, where one or more periods of 1 h are needed");
        return Err(vre_core::Error::time("axis", problem));
    }
    let site_hours = sites.len().next_multiple_of(LANES) as f64 * axis.len() as f64;
    check::within("the site-hours of a run", site_hours, 1.0, MOST_SITE_HOURS)?;
    Ok(())
}

fn site_climate(model: &WeatherModel, site: &WeatherSite) -> Result<SiteClimate> {
    let (parts, at) = (&model.parts, site.location());
    let std_dev = parts.dynamics(site.variable())?.0.std_dev;
    Ok(match (model.structure(), &site.margin) {
        (Structure::Paper, SiteMargin::Wind(_)) => {
            SiteClimate::of_nearest(&parts.wind()?.stations, at, std_dev)
        }
        (Structure::Paper, _) => SiteClimate::of_nearest(&parts.solar()?.stations, at, std_dev),
        (Structure::Multiscale, SiteMargin::Wind(weibull)) => {
            SiteClimate::wind(&parts.wind()?.stations, at, weibull)
        }
        (Structure::Multiscale, _) => SiteClimate::solar(&parts.solar()?.stations, at),
    })
}

fn outputs(model: &WeatherModel, sites: &[WeatherSite], axis: TimeAxis) -> Result<Vec<Output>> {
    let mut sky = Sky::new(axis);
    let mut solar = |margin: &SolarMargin, location| {
        Ok(Output {
            margin: Lookup::new(|score| margin.at_score(score)),
            clear_sky_wm2: Some(sky.track(location)?.clear_sky_ghi_wm2(margin.turbidity())),
        })
    };
    let output = |site: &WeatherSite| match &site.margin {
        SiteMargin::Wind(weibull) => Ok(Output {
            margin: Lookup::new(|score| weibull.at_score(score)),
            clear_sky_wm2: None,
        }),
        SiteMargin::Solar(margin) => solar(margin, site.location()),
        SiteMargin::NearestSolar => solar(
            model.nearest_solar_margin(site.location())?,
            site.location(),
        ),
    };
    sites.iter().map(output).collect()
}

/// One ephemeris for all sites, worked out when the first one needs it.
pub(crate) struct Sky {
    axis: TimeAxis,
    ephemeris: Option<Ephemeris>,
}

impl Sky {
    pub(crate) const fn new(axis: TimeAxis) -> Self {
        let ephemeris = None;
        Self { axis, ephemeris }
    }

    pub(crate) fn track(&mut self, location: Location) -> Result<SunTrack> {
        let ephemeris = match &mut self.ephemeris {
            Some(known) => known,
            empty => empty.insert(Ephemeris::new(self.axis)?),
        };
        Ok(ephemeris.track(location))
    }
}
