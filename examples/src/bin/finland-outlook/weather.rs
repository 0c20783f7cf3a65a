//! Simulated years of wind and PV per unit, and the choice of climate years among them.

use anyhow::{Context, Result};
use vre_core::{Location, Seed, Step, TimeAxis, check};
use vre_sim::fleet::{Fleet, MonteCarlo, PvSite, WindSite};
use vre_sim::load::{LoadModel, LoadShape};
use vre_sim::pv::PvSystem;
use vre_sim::weather::{WeatherModel, Weibull};
use vre_sim::wind::{Smoothing, SpecificRating};

use crate::scenarios::{Site, WeatherSettings, WindSettings};
use crate::source::Source;

/// As in the thesis, also in a leap year.
pub(crate) const HOURS_A_YEAR: usize = 8_760;
pub(crate) const TIME_ZONE: &str = "Europe/Helsinki";
const MOST_CANDIDATES: f64 = 1_000.0;

/// Candidate years of weather.
pub(crate) struct Weather {
    fleet: Fleet,
    /// Each site's source and share of that source's capacity, in the fleet's order.
    shares: Vec<(Source, f64)>,
    candidates: MonteCarlo,
    seed: Seed,
}

/// The hourly output per unit of onshore wind, offshore wind and PV.
#[derive(Clone)]
pub(crate) struct Generation([Vec<f64>; 3]);

impl Generation {
    /// `None` for the load.
    pub(crate) fn power_pu(&self, source: Source) -> Option<&[f64]> {
        self.0.get(source as usize).map(Vec::as_slice)
    }

    fn onshore_full_load_hours(&self) -> f64 {
        self.0[Source::Onshore as usize].iter().sum()
    }
}

impl Weather {
    pub(crate) fn new(settings: &WeatherSettings, seed: Seed) -> Result<Self> {
        let count = settings.candidate_years;
        check::within("candidate_years", count as f64, 3.0, MOST_CANDIDATES)?;
        let onshore = spread(&settings.onshore_sites).context("onshore_sites")?;
        let offshore = spread(&settings.offshore_sites).context("offshore_sites")?;
        let solar = spread(&settings.solar_sites).context("solar_sites")?;
        let pv_sites = solar
            .iter()
            .map(|&(at, share)| PvSite::new(at, share, PvSystem::default()));
        let fleet = Fleet::new()
            .with_wind(wind_sites(&onshore, &settings.onshore_wind).context("onshore_wind")?)
            .with_wind(wind_sites(&offshore, &settings.offshore_wind).context("offshore_wind")?)
            .with_pv(pv_sites.collect::<Result<Vec<_>, _>>()?);
        let groups = Source::ALL.into_iter().zip([onshore, offshore, solar]);
        let shares = groups
            .flat_map(|(source, sites)| sites.into_iter().map(move |(_, share)| (source, share)));
        Ok(Self {
            fleet,
            shares: shares.collect(),
            candidates: MonteCarlo::new(count)?.with_seed(seed.child(0)),
            seed,
        })
    }

    /// The candidates with the least, the median and the most onshore wind energy (section 3.5).
    pub(crate) fn climate_years(&self) -> Result<[Generation; 3]> {
        let axis = TimeAxis::year(2026, Step::HOUR)?;
        let simulator = self.fleet.simulator(&WeatherModel::nordic(), axis)?;
        let mut years = self
            .candidates
            .map(|seed| anyhow::Ok(self.by_source(&simulator.run_power_pu(seed)?)))?;
        years.sort_by(|a, b| {
            a.onshore_full_load_hours()
                .total_cmp(&b.onshore_full_load_hours())
        });
        Ok([0, years.len() / 2, years.len() - 1].map(|rank| years[rank].clone()))
    }

    /// Weather apart from the candidates, to stand in for a history.
    pub(crate) fn past(&self, axis: TimeAxis) -> Result<Generation> {
        let simulator = self.fleet.simulator(&WeatherModel::nordic(), axis)?;
        Ok(self.by_source(&simulator.run_power_pu(self.seed.child(1))?))
    }

    fn by_source(&self, sites_pu: &[Vec<f64>]) -> Generation {
        let mut sums = [(); 3].map(|()| vec![0.0; sites_pu[0].len()]);
        for (&(source, share), site_pu) in self.shares.iter().zip(sites_pu) {
            for (sum, pu) in sums[source as usize].iter_mut().zip(site_pu) {
                *sum += share * pu;
            }
        }
        Generation(sums)
    }
}

/// The Nordic shape of load on Finnish time, with a mean of 1.
pub(crate) fn nordic_load() -> Result<LoadModel> {
    Ok(LoadShape::new().with_time_zone(TIME_ZONE).build(1.0)?)
}

/// Each site's place and share.
fn spread(sites: &[Site]) -> Result<Vec<(Location, f64)>> {
    let weights: Vec<f64> = sites.iter().map(|site| site.weight).collect();
    let total = check::weights("weight", &weights)?;
    let placed = |site: &Site| {
        let location = Location::new(site.latitude_deg, site.longitude_deg)?;
        Ok((location, site.weight / total))
    };
    sites.iter().map(placed).collect()
}

fn wind_sites(sites: &[(Location, f64)], wind: &WindSettings) -> Result<Vec<WindSite>> {
    let weibull = Weibull::new(wind.weibull_scale_ms, wind.weibull_shape)?;
    let curve = SpecificRating::new(wind.specific_rating_wm2)?
        .curve()
        .with_wake_deficit(wind.wake_deficit)?
        .with_losses(wind.losses)?
        .smoothed(Smoothing::new(wind.spread_ms, wind.spread_share)?);
    let site = |&(at, share)| Ok(WindSite::new(at, share, weibull, curve.clone())?);
    sites.iter().map(site).collect()
}
