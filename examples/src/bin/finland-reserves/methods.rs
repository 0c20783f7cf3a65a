//! The three ways of sizing.

use anyhow::{Context, Result};
use case_studies::{History, HistorySource, notice, progress_bar};
use forecast_errors::{AdaptiveParams, ClusteredModel, ClusteredParams, features};
use reserve_sizing::{
    Backtest, Convolution, Convolved, Method, Online, Outcome, Source, StaticRule,
};
use vre_core::{Cases, Probability, Series};

use crate::flags::Flags;

/// With fewer cases, a cluster's tails are guesswork.
const LEAST_CASES_A_CLUSTER: usize = 60;
/// A larger error shows a false reading or a wrong capacity, not a poor forecast.
const LARGEST_ERROR_PU: f64 = 1.0;
/// Convolution is good to 1 MW, or to this share of all capacity if that is more.
const TOLERANCE_SHARE: f64 = 2e-5;

/// One method's backtest.
pub(crate) struct Run {
    pub name: &'static str,
    pub outcome: Outcome,
}

/// The three methods, each scored on the periods that all of them sized.
pub(crate) fn backtest_all(
    backtest: &Backtest,
    imbalance_mw: &Series,
    history: &History,
    flags: &Flags,
) -> Result<[Run; 3]> {
    let errors_pu = history
        .sources()
        .iter()
        .map(credible_errors_pu)
        .collect::<Result<Vec<_>>>()?;
    let sources = || history.sources().iter().zip(&errors_pu);

    // Clusters are of the forecast, since tomorrow's measurements are not known.
    let clustered = sources().map(|(each, error_pu)| {
        let level = each.day_ahead.forecast_pu()?;
        source(each, error_pu, features::day_ahead(&level, &level)?)
    });
    let fit = |source: &Source, past: &Cases| Ok(fit_clusters(source.name(), past, flags)?);
    let clustered = Convolved::new(clustered.collect::<Result<_>>()?, fit)
        .with_convolution(convolution(history));

    let adaptive = sources().map(|(each, error_pu)| {
        let tracker = AdaptiveParams::new().with_load(each.is_load()).tracker()?;
        Ok((
            source(each, error_pu, features::adaptive(&each.day_ahead)?)?,
            tracker,
        ))
    });
    let adaptive = Online::new(
        adaptive.collect::<Result<_>>()?,
        AdaptiveParams::new().calibrator()?,
    );

    let mut runs = [
        run("static", backtest, StaticRule::new(), imbalance_mw)?,
        run("clustered", backtest, clustered, imbalance_mw)?,
        run("adaptive", backtest, adaptive, imbalance_mw)?,
    ];
    for other in runs.each_ref().map(|run| run.outcome.clone()) {
        for run in &mut runs {
            run.outcome = run.outcome.scored_with(&other)?;
        }
    }
    Ok(runs)
}

fn run(
    name: &'static str,
    backtest: &Backtest,
    method: impl Method,
    imbalance_mw: &Series,
) -> Result<Run> {
    let outcome = backtest.run_with_progress(method, imbalance_mw, progress_bar(name));
    Ok(Run {
        name,
        outcome: outcome.with_context(|| format!("the {name} method"))?,
    })
}

fn credible_errors_pu(source: &HistorySource) -> Result<Series> {
    let error_pu = source.day_ahead.error_pu()?;
    let mut beyond = error_pu
        .iter()
        .filter(|(_, pu)| pu.abs() > LARGEST_ERROR_PU);
    if let Some((first, _)) = beyond.next() {
        let (name, count) = (&source.name, 1 + beyond.count());
        notice(format!(
            "{name}: {count} errors exceed the capacity or peak, the first at {first}; \
             they are scored, but its models do not learn them"
        ));
    }
    Ok(error_pu.map(|pu| {
        if pu.abs() > LARGEST_ERROR_PU {
            f64::NAN
        } else {
            pu
        }
    })?)
}

fn source(source: &HistorySource, error_pu: &Series, features: Vec<Series>) -> Result<Source> {
    let kind = if source.is_load() {
        Source::load
    } else {
        Source::generation
    };
    Ok(kind(
        source.name.clone(),
        error_pu.clone(),
        source.day_ahead.capacity_mw().clone(),
        features,
    )?)
}

/// Keeps the grid's size bounded for a system of any size.
fn convolution(history: &History) -> Convolution {
    let first_mw = |source: &HistorySource| {
        source
            .day_ahead
            .capacity_mw()
            .values()
            .iter()
            .copied()
            .find(|&mw| mw > 0.0)
    };
    let total_mw: f64 = history.sources().iter().filter_map(first_mw).sum();
    Convolution::new().with_tolerance_mw((TOLERANCE_SHARE * total_mw).max(1.0))
}

fn fit_clusters(
    name: &str,
    past: &Cases,
    flags: &Flags,
) -> forecast_errors::Result<ClusteredModel> {
    let (features, errors_pu) = (past.features(), past.outcomes());
    let most = (errors_pu.len() / LEAST_CASES_A_CLUSTER).max(1);
    let mut candidates: Vec<usize> = flags
        .clusters
        .iter()
        .map(|&count| most.min(count.into()))
        .collect();
    candidates.dedup();
    let params = ClusteredParams::new().with_seed(flags.common.seed());
    let count = match candidates[..] {
        [only] => only,
        _ => {
            params
                .search(
                    &candidates,
                    features,
                    errors_pu,
                    Probability::saturating(0.2),
                )?
                .best
        }
    };
    if flags.clusters != [count as u16] {
        notice(format!(
            "{name}: {count} clusters for {} periods of history",
            errors_pu.len()
        ));
    }
    params.with_cluster_count(count).fit(features, errors_pu)
}
