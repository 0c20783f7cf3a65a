//! Changes from one hour to the next (section 5.3).

use anyhow::Result;
use case_studies::{ResultTable, row};
use vre_core::{Probability, Series, Step, stats};

use crate::histories::Record;
use crate::hours::Hours;
use crate::source::{PerSource, Source};

/// The changes between consecutive hourly means, where both are known.
pub(crate) fn hourly(power: &Series) -> Result<Vec<f64>> {
    let means = power.resample_mean(Step::HOUR)?;
    let changes = means.values().windows(2).map(|pair| pair[1] - pair[0]);
    Ok(changes.filter(|change| !change.is_nan()).collect())
}

/// The extremes and outer deciles of the measured histories' ramps, and then of the scenarios'.
pub(crate) fn table<'a>(
    hours: impl IntoIterator<Item = &'a Hours>,
    records: &PerSource<Record>,
) -> Result<ResultTable> {
    let mut table = ResultTable::new()
        .text("year")
        .heading("Year")
        .text("climate_year")
        .heading("Wind")
        .text("source")
        .heading("Source");
    for (unit, shown, digits) in [("mw", "MW", 0), ("percent", "%", 1)] {
        for name in ["min", "p10", "p90", "max"] {
            table = table
                .number(&format!("{name}_{unit}"), digits)
                .heading(&format!("{name} ({shown})"));
        }
    }
    let mut push = |names: [String; 3], power_mw: &Series, power_pu: Option<&Series>| {
        let mw = spread(power_mw)?;
        let pu = power_pu.map_or(Ok([f64::NAN; 4]), spread)?;
        let numbers = mw.into_iter().chain(pu.map(|pu| 100.0 * pu));
        let [year, climate, source] = names;
        table.push(
            row![year, climate, source]
                .into_iter()
                .chain(numbers.map(Into::into)),
        );
        anyhow::Ok(())
    };
    for source in Source::ALL {
        if let Some(measured) = &records[source].measured {
            let names = ["history".into(), "measured".into(), source.to_string()];
            push(names, &measured.power_mw, Some(&records[source].power_pu))?;
        }
    }
    for hours in hours {
        let names = |source: String| [hours.year.to_string(), hours.climate.to_string(), source];
        for source in Source::ALL {
            let power_pu = hours.power_pu(source)?;
            push(
                names(source.to_string()),
                &hours.power_mw[source],
                Some(&power_pu),
            )?;
        }
        push(names("net_load".into()), &hours.net_load_mw()?, None)?;
    }
    Ok(table)
}

/// The least ramp, the 10th and 90th percentiles, and the greatest; NaN if there are none.
fn spread(power: &Series) -> Result<[f64; 4]> {
    let (ramps, mut spread) = (hourly(power)?, [f64::NAN; 4]);
    if !ramps.is_empty() {
        let levels = [0.0, 0.1, 0.9, 1.0].map(Probability::saturating);
        spread.copy_from_slice(&stats::quantiles(&ramps, &levels)?);
    }
    Ok(spread)
}
