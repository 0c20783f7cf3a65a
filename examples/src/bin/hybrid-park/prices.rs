//! Prices, from a file in any currency or simulated.

use std::f64::consts::TAU;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use case_studies::{History, notice};
use market_trading::PriceSeries;
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};
use vre_core::{Seed, Series};
use vre_io::Table;

use crate::flags::{Flags, Rule};

pub(crate) struct PriceFile {
    pub series: PriceSeries,
    /// In upper case, as in `EUR`.
    pub currency: String,
}

impl PriceFile {
    pub(crate) fn read(path: &Path, flags: &Flags) -> Result<Self> {
        Self::new(&flags.reading.read(path)?, flags.settlement)
            .with_context(|| path.display().to_string())
    }

    fn new(table: &Table, rule: Rule) -> Result<Self> {
        let currency = currency(table)?;
        let name = |price: &str| format!("{price}_{currency}_mwh");
        let column = |price: &str| {
            let mut named = table
                .columns()
                .filter(|(column, _)| column.eq_ignore_ascii_case(&name(price)));
            named.find_map(|(_, series)| {
                (series.missing_count() < series.len()).then(|| series.clone())
            })
        };
        let needed = |price: &str| {
            column(price).with_context(|| format!("there are no values for {}", name(price)))
        };
        let spot = PriceSeries::new(needed("spot")?)?;
        let with_regulation = || {
            anyhow::Ok(
                spot.clone()
                    .with_up(needed("up")?)?
                    .with_down(needed("down")?)?,
            )
        };
        let series = match (
            rule,
            column("imbalance_price").or_else(|| column("imbalance")),
        ) {
            (Rule::TwoPrice, _) => {
                with_regulation().context("two-price settlement needs up and down prices")?
            }
            (Rule::SinglePrice, Some(imbalance)) => spot.clone().with_imbalance(imbalance)?,
            (Rule::SinglePrice, None) => {
                let lack = format!("there is no {}", name("imbalance_price"));
                let series = with_regulation()
                    .with_context(|| format!("{lack}, nor prices to derive it from"))?;
                notice(format!(
                    "{lack}: the regulation price that is further from spot stands in"
                ));
                series.with_derived_imbalance()?
            }
        };
        Ok(Self {
            series,
            currency: currency.to_uppercase(),
        })
    }

    /// Round figures, fitted to nothing. Spot has a daily cycle and falls with the wind
    /// forecast. The system is regulated in runs, downwards more often when wind is in surplus.
    pub(crate) fn simulated(history: &History, seed: Seed) -> Result<Self> {
        let wind = &history
            .source("wind")
            .context("the history has no wind")?
            .day_ahead;
        let (forecast_pu, error_pu) = (wind.forecast_pu()?, wind.error_pu()?);
        let mut rng = seed.child(u64::MAX).rng();
        let (mut level, mut other_surplus) = (0.0, 0.0);
        let (mut spot, mut up, mut down) = (Vec::new(), Vec::new(), Vec::new());
        for ((time, forecast_pu), error_pu) in forecast_pu.iter().zip(error_pu.values()) {
            level = 0.99 * level + 1.5 * rng.sample::<f64, _>(StandardNormal);
            other_surplus = 0.8 * other_surplus + 0.6 * rng.sample::<f64, _>(StandardNormal);
            let price = 55.0 + level
                - 30.0 * forecast_pu
                - 8.0 * (TAU * time.as_second() as f64 / 86_400.0).cos();
            let (surplus, spread) = (other_surplus + 8.0 * error_pu, rng.sample::<f64, _>(Exp1));
            spot.push(price);
            up.push(if surplus < -0.6 {
                price + 20.0 * spread
            } else {
                price
            });
            down.push(if surplus > 0.4 {
                price - 12.0 * spread
            } else {
                price
            });
        }
        let series = |values| Series::new(history.axis(), values);
        let prices = PriceSeries::new(series(spot)?)?
            .with_up(series(up)?)?
            .with_down(series(down)?)?;
        Ok(Self {
            series: prices.with_derived_imbalance()?,
            currency: "EUR".into(),
        })
    }
}

/// The currency of the `spot_<currency>_mwh` column that the other prices share.
fn currency(table: &Table) -> Result<String> {
    let names: Vec<String> = table.names().map(str::to_lowercase).collect();
    let mut currencies: Vec<&str> = names
        .iter()
        .filter_map(|name| name.strip_prefix("spot_")?.strip_suffix("_mwh"))
        .collect();
    ensure!(
        !currencies.is_empty(),
        "no column is named like spot_eur_mwh; the columns are: {}",
        names.join(", ")
    );
    if currencies.len() > 1 {
        let count = |currency: &str| {
            names
                .iter()
                .filter(|name| name.ends_with(&format!("_{currency}_mwh")))
                .count()
        };
        currencies.retain(|currency| count(currency) > 1);
    }
    match currencies[..] {
        [currency] => Ok(currency.into()),
        _ => bail!(
            "the currency is unclear: keep the prices of one among {}",
            names.join(", ")
        ),
    }
}
