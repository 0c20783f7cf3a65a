//! Forecasts and trades a park of wind and PV, for every share of wind in its capacity.

mod figures;
mod flags;
mod forecast;
mod park;
mod prices;
mod recalibrate;
mod report;
mod rotations;
mod scores;
mod tables;
mod trading;

use std::process::ExitCode;

use anyhow::{Context, Result};
use case_studies::{DataOrigin, History, notice, print, progress_bar, run};
use clap::Parser;
use vre_core::Progress;

use flags::Flags;
use forecast::{Forecasts, Model, Split};
use park::Sources;
use prices::PriceFile;
use scores::Scores;
use trading::{Desk, Traded};

/// All that is found for one share of wind.
struct Run {
    wind_share: f64,
    forecasts: Forecasts,
    scores: Vec<Scores>,
    traded: Vec<Traded>,
}

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let mut output = flags.common.output("hybrid-park")?;
    let (history, prices, origin) = inputs(flags)?;
    print(&origin)?;

    let sources = Sources::new(&history, flags)?;
    let desk = Desk::new(prices, flags)?;
    let model = Model {
        tree_count: flags.trees.into(),
        seed: flags.common.seed(),
        recalibration_days: flags.recalibrate,
    };
    let split = Split::backtest(
        history.axis(),
        flags.window(history.axis(), desk.price_axis())?,
    )?;
    let wind_shares = sources.wind_shares(flags)?;

    let runs = sweep(&sources, &wind_shares, model, &split, &desk)?;
    give_notices(&runs);
    let rotations = if flags.no_rotations {
        Vec::new()
    } else {
        rotations::run(&sources, &wind_shares, model, &desk)?
    };

    print(tables::SUMMARY_CAPTION)?;
    print(tables::summary(&runs))?;
    output.add_table("scores.csv", &tables::scores(&runs))?;
    output.add_table("quantile_scores.csv", &tables::quantile_scores(&runs))?;
    output.add_table("pit.csv", &tables::pit(&runs)?)?;
    output.add_table("trading.csv", &tables::trading(&runs, desk.currency()))?;
    output.add_table("rotations.csv", &rotations::table(&rotations))?;
    output.add_bytes("forecasts.csv", tables::forecasts_csv(&runs)?)?;
    output.add_report(&report::report(&runs, &rotations, &sources, &desk, origin)?)?;
    output.commit()
}

fn inputs(flags: &Flags) -> Result<(History, PriceFile, DataOrigin)> {
    if let (Some(history), Some(prices)) = (&flags.data, &flags.prices) {
        let origin = DataOrigin::Real(format!("{} and {}", history.display(), prices.display()));
        return Ok((
            History::read(history, &flags.reading)?,
            PriceFile::read(prices, flags)?,
            origin,
        ));
    }
    let history = History::simulated(flags.common.seed())?;
    let prices = PriceFile::simulated(&history, flags.common.seed())?;
    let origin = "three years of wind, solar and prices; give --data and --prices for real ones";
    Ok((history, prices, DataOrigin::Simulated(origin.into())))
}

/// Fits, scores and trades a park for each share of wind.
fn sweep(
    sources: &Sources,
    wind_shares: &[f64],
    model: Model,
    split: &Split,
    desk: &Desk,
) -> Result<Vec<Run>> {
    let progress = progress_bar("Wind shares");
    let mut runs = Vec::new();
    for &wind_share in wind_shares {
        progress(Progress::new(runs.len(), wind_shares.len()));
        let forecasts = model.forecast(&sources.park(wind_share)?, split)?;
        let scores = scores::by_season(&forecasts)?;
        let traded = desk
            .trade(&forecasts)
            .context("cannot trade between --from and --to")?;
        runs.push(Run {
            wind_share,
            forecasts,
            scores,
            traded,
        });
    }
    Ok(runs)
}

fn give_notices(runs: &[Run]) {
    // Every share and strategy has the same gaps.
    let omitted = runs[0].traded[0].omitted;
    if omitted.total() > 0 {
        notice(format!("periods not traded: {omitted}"));
    }
    for run in runs {
        for traded in &run.traded {
            if !traded.performance_ratio.is_some_and(|ratio| ratio >= 0.0) {
                notice(format!(
                    "{} earns {:.0} at wind share {}, so its performance ratio is negative or undefined",
                    traded.strategy,
                    traded.summary.payment.revenue(),
                    run.wind_share
                ));
            }
        }
    }
}
