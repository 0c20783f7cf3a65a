//! The three ways of sizing.

use anyhow::{Context, Result};
use case_studies::{History, HistorySource, notice, progress_bar};
use forecast_errors::{AdaptiveParams, ClusteredModel, ClusteredParams, features};
use reserve_sizing::{Backtest, Convolved, Method, Online, Outcome, Source, StaticRule, Summary};
use vre_core::{Cases, Probability, Series};

use crate::flags::Flags;

/// With fewer cases, a cluster's tails are guesswork.
const LEAST_CASES_A_CLUSTER: usize = 60;

/// One method's backtest.
pub(crate) struct Run {
    pub name: &'static str,
    pub outcome: Outcome,
    pub summary: Summary,
}

/// Quantiles of the trailing year.
pub(crate) fn static_rule(backtest: &Backtest, imbalance_mw: &Series) -> Result<Run> {
    run("static", backtest, StaticRule::new(), imbalance_mw)
}

/// A kernel density for each cluster of each source, convolved. The clusters
/// are of the forecast, since tomorrow's measurements are not known.
pub(crate) fn clustered(
    backtest: &Backtest,
    imbalance_mw: &Series,
    history: &History,
    flags: &Flags,
) -> Result<Run> {
    let sources = history.sources().iter().map(|each| {
        let level = each.day_ahead.forecast_pu()?;
        source(each, features::day_ahead(&level, &level)?)
    });
    let method = Convolved::new(
        sources.collect::<Result<_>>()?,
        |source: &Source, past: &Cases| Ok(fit_clusters(source.name(), past, flags)?),
    );
    run("clustered", backtest, method, imbalance_mw)
}

/// A model of each source that learns daily, and a calibrator of their sum.
pub(crate) fn adaptive(
    backtest: &Backtest,
    imbalance_mw: &Series,
    history: &History,
) -> Result<Run> {
    let sources = history.sources().iter().map(|each| {
        let tracker = AdaptiveParams::new().with_load(each.is_load()).tracker()?;
        Ok((source(each, features::adaptive(&each.day_ahead)?)?, tracker))
    });
    let method = Online::new(
        sources.collect::<Result<_>>()?,
        AdaptiveParams::new().calibrator()?,
    );
    run("adaptive", backtest, method, imbalance_mw)
}

fn run(
    name: &'static str,
    backtest: &Backtest,
    method: impl Method,
    imbalance_mw: &Series,
) -> Result<Run> {
    let failed = || format!("the {name} method");
    let outcome = backtest
        .run_with_progress(method, imbalance_mw, progress_bar(name))
        .with_context(failed)?;
    Ok(Run {
        name,
        summary: outcome.summary().with_context(failed)?,
        outcome,
    })
}

fn source(source: &HistorySource, features: Vec<Series>) -> Result<Source> {
    let history = &source.day_ahead;
    let kind = if source.is_load() {
        Source::load
    } else {
        Source::generation
    };
    Ok(kind(
        source.name.clone(),
        history.error_pu()?,
        history.capacity_mw().clone(),
        features,
    )?)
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
