//! The hours of each year and climate year: simulated, or from a market simulation (section 4.3).

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use case_studies::{ReadFlags, notice};
use vre_core::{Seed, Series, Step, TimeAxis};
use vre_io::Table;
use vre_sim::load::{LoadModel, LoadParams};

use crate::histories::Record;
use crate::scenarios::{MOST_MW, Scenarios, Year};
use crate::source::{PerSource, Source};
use crate::weather::{self, Generation, HOURS_A_YEAR, TIME_ZONE, Weather};

/// How far outside 0 to its capacity a market simulation's power may be, as a share of capacity.
const SLACK: f64 = 0.02;

/// A climate year, by its wind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Climate {
    Low,
    Mid,
    High,
}

impl Climate {
    const ALL: [Self; 3] = [Self::Low, Self::Mid, Self::High];
}

impl fmt::Display for Climate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["low", "mid", "high"][*self as usize])
    }
}

/// One year in one climate year, with no gaps.
pub(crate) struct Hours {
    pub year: i16,
    pub climate: Climate,
    pub power_mw: PerSource<Series>,
    /// The capacity, or for load the peak.
    pub size_mw: PerSource<f64>,
}

impl Hours {
    fn new(year: &Year, climate: Climate, power_mw: PerSource<Series>) -> Result<Self> {
        let peak_mw = power_mw.load.values().iter().copied().fold(0.0, f64::max);
        Ok(Self {
            year: year.year,
            climate,
            size_mw: PerSource::try_from_fn(|s| Ok(year.capacity_mw(s).unwrap_or(peak_mw)))?,
            power_mw,
        })
    }

    pub(crate) const fn axis(&self) -> TimeAxis {
        self.power_mw.load.axis()
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        (self.year, self.climate) == (other.year, other.climate)
    }

    /// 0 for a source of no size.
    pub(crate) fn power_pu(&self, source: Source) -> Result<Series> {
        let size_mw = self.size_mw[source];
        Ok(self.power_mw[source].map(|mw| if size_mw > 0.0 { mw / size_mw } else { 0.0 })?)
    }

    /// Load less wind and PV.
    pub(crate) fn net_load_mw(&self) -> Result<Series> {
        let mut net_mw = self.power_mw.load.clone();
        for source in [Source::Onshore, Source::Offshore, Source::Solar] {
            net_mw = net_mw.zip_with(&self.power_mw[source], |net, mw| net - mw)?;
        }
        Ok(net_mw)
    }
}

/// Every year in its three climate years, in order.
pub(crate) fn all(
    scenarios: &Scenarios,
    weather: &Weather,
    records: &PerSource<Record>,
    reading: &ReadFlags,
    seed: Seed,
) -> Result<Vec<Hours>> {
    let mut all = Vec::new();
    let mut models = None;
    for year in &scenarios.years {
        if let Some(files) = &year.hours {
            for (climate, path) in
                Climate::ALL
                    .into_iter()
                    .zip([&files.low, &files.mid, &files.high])
            {
                all.push(Hours::new(
                    year,
                    climate,
                    from_market(year, path, reading)?,
                )?);
            }
        } else if let Some(load_twh) = year.load_twh {
            let (climate_years, load) = match &mut models {
                Some(models) => models,
                None => models.insert((weather.climate_years()?, load_model(&records.load)?)),
            };
            let load = load.with_mean_mw(load_twh * 1e6 / HOURS_A_YEAR as f64)?;
            for (climate, generation) in Climate::ALL.into_iter().zip(&*climate_years) {
                let power_mw = simulated(year, generation, &load, seed.child(climate as u64))?;
                all.push(Hours::new(year, climate, power_mw)?);
            }
        }
    }
    Ok(all)
}

/// The shape of the measured load, if there is enough of it.
fn load_model(record: &Record) -> Result<LoadModel> {
    let Some(measured) = &record.measured else {
        return weather::nordic_load();
    };
    let params = LoadParams::new()
        .with_time_zone(TIME_ZONE)
        .with_omit_missing(true);
    params.fit(&measured.power_mw).or_else(|error| {
        let file = &measured.file;
        notice(format!(
            "future load has the built-in Nordic shape, not that of {file}: {error}"
        ));
        weather::nordic_load()
    })
}

/// The same weather serves every year, scaled to its capacities and consumption.
fn simulated(
    year: &Year,
    generation: &Generation,
    load: &LoadModel,
    seed: Seed,
) -> Result<PerSource<Series>> {
    let axis = TimeAxis::year(year.year, Step::HOUR)?.slice(0..HOURS_A_YEAR);
    PerSource::try_from_fn(|source| {
        Ok(
            match generation.power_pu(source).zip(year.capacity_mw(source)) {
                Some((power_pu, capacity_mw)) => {
                    Series::new(axis, power_pu.iter().map(|pu| pu * capacity_mw).collect())?
                }
                None => load.simulate(axis, seed)?,
            },
        )
    })
}

fn from_market(year: &Year, path: &Path, reading: &ReadFlags) -> Result<PerSource<Series>> {
    let table = reading.read(path)?;
    let (shown, step) = (path.display(), table.axis().step());
    ensure!(
        step <= Step::HOUR,
        "{shown}: the step is {step}, but must be an hour or less"
    );
    PerSource::try_from_fn(|source| market_column(&table, source, year.capacity_mw(source)))
        .with_context(|| format!("{shown}, for {}", year.year))
}

fn market_column(table: &Table, source: Source, capacity_mw: Option<f64>) -> Result<Series> {
    let name = format!("{source}_mw");
    if capacity_mw == Some(0.0) && table.column(&name).is_none() {
        return Ok(Series::new(table.axis(), vec![0.0; table.axis().len()])?);
    }
    let power_mw = table.require(&name)?;
    for (time, mw) in power_mw.iter() {
        ensure!(!mw.is_nan(), "{name} is missing at {time}");
        match capacity_mw {
            Some(most) if mw < -SLACK * most || mw > (1.0 + SLACK) * most => {
                bail!("{name} is {mw} at {time}, outside 0 to the capacity of {most} MW")
            }
            None if !(0.0..=MOST_MW).contains(&mw) => {
                bail!("{name} is {mw} at {time}, outside 0 to {MOST_MW} MW")
            }
            _ => {}
        }
    }
    Ok(power_mw.clone())
}
