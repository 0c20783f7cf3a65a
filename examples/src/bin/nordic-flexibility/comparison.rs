//! The simulated counterpart of each published table.

use anyhow::{Context, Result};
use vre_core::stats;
use vre_sim::variability::{Statistics, correlation_matrix, describe, ramps};

use crate::Results;
use crate::forecasts::{ForecastErrors, HORIZONS_MINUTES};
use crate::published::{self, Published};
use crate::region::{Area, Source};

/// Tables III to XI.
pub(crate) struct Comparisons {
    pub aggregation: Comparison,
    pub correlation: Comparison,
    pub generation: Comparison,
    pub ramps: Comparison,
    pub net_load: Comparison,
    pub net_load_ramps: Comparison,
    pub persistence: Comparison,
    pub adjustment: Comparison,
    pub tails: Comparison,
}

/// Simulated rows in the columns of a published table.
pub(crate) struct Comparison {
    pub table: &'static Published,
    pub rows: Vec<Row>,
}

pub(crate) struct Row {
    pub year: Option<u16>,
    pub case: String,
    pub values: Vec<Pair>,
}

/// Either is NaN where there is none.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub simulated: f64,
    pub published: f64,
}

impl Pair {
    pub(crate) fn deviation_percent(self) -> f64 {
        100.0 * (self.simulated / self.published - 1.0)
    }
}

impl Comparison {
    const fn new(table: &'static Published) -> Self {
        Self {
            table,
            rows: Vec::new(),
        }
    }

    fn push(&mut self, year: Option<u16>, case: &str, values: impl IntoIterator<Item = f64>) {
        let pair = |(column, simulated)| Pair {
            simulated,
            published: self.table.value(year, case, column),
        };
        let values = values.into_iter().enumerate().map(pair).collect();
        self.rows.push(Row {
            year,
            case: case.into(),
            values,
        });
    }

    /// The values of a row, or none if there is no such row.
    pub(crate) fn row(&self, year: u16, case: &str) -> &[Pair] {
        let row = self
            .rows
            .iter()
            .find(|row| row.year == Some(year) && row.case == case);
        row.map_or(&[], |row| &row.values)
    }

    /// One quantity in each scenario, for a table with a row a scenario.
    pub(crate) fn by_scenario(&self, quantity: &str) -> Vec<Pair> {
        let column = self
            .table
            .columns
            .iter()
            .position(|column| column.0 == quantity);
        let scenarios = self.rows.iter().filter(|row| row.year.is_some());
        scenarios
            .filter_map(|row| Some(row.values[column?]))
            .collect()
    }
}

impl Comparisons {
    pub(crate) fn new(results: &Results) -> Result<Self> {
        let mut tables = Self {
            aggregation: Comparison::new(&published::AGGREGATION),
            correlation: Comparison::new(&published::CORRELATION),
            generation: Comparison::new(&published::GENERATION),
            ramps: Comparison::new(&published::RAMPS),
            net_load: Comparison::new(&published::NET_LOAD),
            net_load_ramps: Comparison::new(&published::NET_LOAD_RAMPS),
            persistence: Comparison::new(&published::PERSISTENCE),
            adjustment: Comparison::new(&published::ADJUSTMENT),
            tails: Comparison::new(&published::TAILS),
        };
        tables.add_aggregation(results)?;
        tables.add_correlation(results)?;
        tables.add_generation(results)?;
        tables.add_net_load(results)?;
        tables.add_forecast_errors(results);
        Ok(tables)
    }

    pub(crate) const fn all(&self) -> [&Comparison; 9] {
        [
            &self.aggregation,
            &self.correlation,
            &self.generation,
            &self.ramps,
            &self.net_load,
            &self.net_load_ramps,
            &self.persistence,
            &self.adjustment,
            &self.tails,
        ]
    }

    fn add_aggregation(
        &mut self,
        Results {
            region, generation, ..
        }: &Results,
    ) -> Result<()> {
        let first = region.areas.iter().find(|area| area.is_wind());
        let first = first.context("the region has no wind area")?;
        let is_first = |area: &Area| std::ptr::eq(area, first);
        let in_country = |area: &Area| area.is_wind() && area.country == first.country;
        for (scenario, year) in region.scenarios() {
            let levels = [
                (first.label(), generation.share_pu(scenario, is_first)?),
                (
                    format!("all {}", first.country),
                    generation.share_pu(scenario, in_country)?,
                ),
                (
                    "all areas".into(),
                    generation.share_pu(scenario, Area::is_wind)?,
                ),
            ];
            for (case, power_pu) in levels {
                let Some(power_pu) = power_pu else { continue };
                let (level, ramp) = level_and_ramp(&power_pu)?;
                let values = level_columns(&level).into_iter().chain([ramp.std_dev]);
                self.aggregation.push(Some(year), &case, values);
            }
        }
        Ok(())
    }

    fn add_correlation(&mut self, results: &Results) -> Result<()> {
        let areas = &results.generation.areas;
        let powers: Vec<_> = areas.iter().map(|output| &output.power_pu).collect();
        let matrix = correlation_matrix(&powers)?;
        let of = |source| (0..areas.len()).filter(move |&index| areas[index].area.source == source);
        for (index, &first) in Source::ALL.iter().enumerate() {
            for &second in &Source::ALL[index..] {
                let pairs = of(first).flat_map(|i| of(second).map(move |j| (i, j)));
                let pairs = pairs.filter(|(i, j)| i != j);
                let mut values: Vec<f64> = pairs.map(|(i, j)| matrix[i][j]).collect();
                values.sort_by(f64::total_cmp);
                if let (Some(&lowest), Some(&highest)) = (values.first(), values.last()) {
                    let case = format!("{} and {}", first.name(), second.name());
                    self.correlation
                        .push(None, &case, [stats::mean(&values)?, lowest, highest]);
                }
            }
        }
        Ok(())
    }

    fn add_generation(&mut self, results: &Results) -> Result<()> {
        for (scenario, year) in results.region.scenarios() {
            let power_pu = results.generation.share_pu(scenario, |_| true)?;
            let (level, ramp) = level_and_ramp(&power_pu.unwrap_or_default())?;
            self.generation.push(Some(year), "", level_columns(&level));
            let relative = ramp.std_dev / level.mean;
            self.ramps
                .push(Some(year), "", [ramp.std_dev, relative, ramp.p05, ramp.p95]);
        }
        Ok(())
    }

    fn add_net_load(&mut self, results: &Results) -> Result<()> {
        for case in &results.net_load.cases {
            let hourly_gw = case.hourly_mw.map(|mw| mw / 1e3)?;
            let (level, ramp) = level_and_ramp(hourly_gw.values())
                .context("the consumption needs consecutive hours without gaps")?;
            let name = if case.year.is_some() {
                ""
            } else {
                "consumption"
            };
            self.net_load.push(case.year, name, level_columns(&level));
            self.net_load_ramps
                .push(case.year, name, [ramp.std_dev, ramp.p05, ramp.p95]);
        }
        Ok(())
    }

    fn add_forecast_errors(&mut self, results: &Results) {
        let scenarios = results.errors.chunks(HORIZONS_MINUTES.len());
        for (&year, horizons) in results.region.years.iter().zip(scenarios) {
            let year = Some(year);
            let persistence = horizons.iter().map(|errors| errors.persistence_std_dev_pu);
            let adjustment = horizons.iter().map(|errors| errors.adjustment.std_dev);
            self.persistence.push(year, "persistence", persistence);
            self.persistence
                .push(year, "adjustment", adjustment.clone());
            self.adjustment.push(year, "", adjustment);
            for ForecastErrors {
                horizon_minutes,
                adjustment,
                ..
            } in horizons
            {
                let observed = adjustment
                    .quantiles
                    .iter()
                    .map(|quantile| quantile.observed);
                let normal = adjustment.quantiles.iter().map(|quantile| quantile.normal);
                let values = observed
                    .chain(normal)
                    .chain([adjustment.kurtosis.unwrap_or(f64::NAN)]);
                self.tails
                    .push(year, &format!("{horizon_minutes} min"), values);
            }
        }
    }
}

/// Of the values and of their hourly changes. No change is taken across a gap.
fn level_and_ramp(hourly: &[f64]) -> Result<(Statistics, Statistics)> {
    let present = |values: &[f64]| describe(&stats::omit_missing(values).0);
    Ok((present(hourly)?, present(&ramps(hourly, 1)?)?))
}

fn level_columns(level: &Statistics) -> [f64; 5] {
    let rsd = level.relative_std_dev.unwrap_or(f64::NAN);
    [level.mean, level.std_dev, rsd, level.p05, level.p95]
}
