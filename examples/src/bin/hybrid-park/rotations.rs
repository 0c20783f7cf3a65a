//! The rotated splits of Lindberg et al. (figure 3), which show how much the results
//! depend on the year. They fit on later years too, so they are no backtest.

use anyhow::{Context, Result};
use case_studies::{ResultTable, notice, progress_bar, row};
use vre_core::{Cases, Progress, TimeAxis, Timestamp};

use crate::forecast::{Model, Split};
use crate::park::Sources;
use crate::scores::{self, Scores};
use crate::trading::Desk;

const YEAR_HOURS: f64 = 8_760.0;

/// The result of one share of wind in one rotation.
pub(crate) struct Rotated {
    pub test_start: Timestamp,
    pub wind_share: f64,
    pub scores: Scores,
    /// With perfect prices; `None` where the year has no prices.
    pub performance_ratio: Option<f64>,
    pub traded_count: usize,
}

pub(crate) fn run(
    sources: &Sources,
    wind_shares: &[f64],
    model: Model,
    desk: &Desk,
) -> Result<Vec<Rotated>> {
    let splits = splits(sources, wind_shares[0])?;
    if splits.is_empty() {
        notice(
            "there are no rotated splits: they need two years that are each at least half complete",
        );
    }
    let progress = progress_bar("Rotated splits");
    let mut results = Vec::new();
    for split in &splits {
        for &wind_share in wind_shares {
            progress(Progress::new(
                results.len(),
                splits.len() * wind_shares.len(),
            ));
            let forecasts = model.forecast(&sources.park(wind_share)?, split)?;
            let traded = match desk.trade_with_perfect_prices(&forecasts) {
                Err(market_trading::Error::NothingToSettle { .. }) => None,
                traded => Some(traded?),
            };
            results.push(Rotated {
                test_start: forecasts.measured_pu.axis().start(),
                wind_share,
                scores: scores::by_season(&forecasts)?
                    .into_iter()
                    .next()
                    .context("nothing was scored")?,
                performance_ratio: traded.as_ref().and_then(|traded| traded.performance_ratio),
                traded_count: traded.map_or(0, |traded| traded.summary.period_count),
            });
        }
    }
    Ok(results)
}

/// With three years, each takes its turn as the forest's, the regression's and the test's.
/// With two, each is forecast from the other.
fn splits(sources: &Sources, wind_share: f64) -> Result<Vec<Split>> {
    let park = sources.park(wind_share)?;
    let mut years = Vec::new();
    for year in whole_years(sources.axis) {
        let cases = Cases::within(&park.features, &park.measured_pu, year.clone())?;
        if cases.omitted_count() <= year.len() / 2 && years.len() < 3 {
            years.push(year);
        }
    }
    let count = years.len();
    let split = |test: usize| Split {
        forest: years[(test + 1) % count].clone(),
        regression: (count == 3).then(|| years[(test + 2) % count].clone()),
        test: years[test].clone(),
    };
    Ok(if count < 2 {
        Vec::new()
    } else {
        (0..count).map(split).collect()
    })
}

fn whole_years(axis: TimeAxis) -> impl Iterator<Item = std::ops::Range<usize>> {
    let length = (YEAR_HOURS / axis.step().hours()).ceil() as usize;
    (0..axis.len() / length).map(move |year| year * length..(year + 1) * length)
}

pub(crate) fn table(results: &[Rotated]) -> ResultTable {
    let mut table = ResultTable::new()
        .text("test_start")
        .number("wind_share", 2)
        .text("hours");
    for name in [
        "crps",
        "reliability",
        "resolution",
        "uncertainty",
        "perfect_prices_ratio",
    ] {
        table = table.number(name, 4);
    }
    table = table
        .number("scored_periods", 0)
        .number("traded_periods", 0);
    for result in results {
        let parts = result.scores.parts;
        table.push(row![
            result.test_start,
            result.wind_share,
            result.scores.hours_name(),
            parts.crps,
            parts.reliability,
            parts.resolution,
            parts.uncertainty,
            result.performance_ratio,
            parts.case_count,
            result.traded_count,
        ]);
    }
    table
}
