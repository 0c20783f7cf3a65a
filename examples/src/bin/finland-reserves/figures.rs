//! The study's charts.

use anyhow::Result;
use case_studies::{Chart, Colour, History};
use forecast_errors::{KernelDensity, Spread};
use reserve_sizing::Direction;
use vre_core::{PredictiveDistribution, Probability, TimeAxis, stats};

use crate::methods::Run;
use crate::tables::Stretch;

/// With more periods than this, thick lines would hide each other.
const CROWDED: usize = 1_500;
const COLOURS: [Colour; 3] = [Colour::nth(1), Colour::nth(2), Colour::nth(0)];

/// The imbalance between the bounds of `runs`, over `window`.
pub(crate) fn needs<'a>(
    runs: &'a [Run; 3],
    window: TimeAxis,
    shown: impl Fn(&'a Run) -> bool,
) -> Result<Chart> {
    let imbalance_mw = runs[0]
        .outcome
        .imbalance_mw()
        .window(window.start(), window.end());
    let mut chart = Chart::over_time("Surplus (MW)")
        .series("imbalance", &imbalance_mw)
        .colour(Colour::Grey)
        .thin();
    for (run, colour) in runs.iter().zip(COLOURS).filter(|(run, _)| shown(run)) {
        let outcome = run.outcome.window(window.start(), window.end());
        for bound in [
            &outcome.need_mw(Direction::Up).map(|mw| -mw)?,
            outcome.need_mw(Direction::Down),
        ] {
            chart = chart.series(run.name, bound).colour(colour);
            if window.len() > CROWDED {
                chart = chart.thin();
            }
        }
    }
    Ok(chart)
}

pub(crate) fn duration_curves(runs: &[Run; 3]) -> Chart {
    let mut chart = Chart::new("Share of the time with a higher need (%)", "Need (MW)");
    for (run, colour) in runs.iter().zip(COLOURS) {
        let values = |direction| run.outcome.need_mw(direction).values();
        chart = chart
            .duration_curve(&format!("{}, up", run.name), values(Direction::Up))
            .colour(colour);
        chart = chart
            .duration_curve(&format!("{}, down", run.name), values(Direction::Down))
            .colour(colour)
            .dashed();
    }
    chart
}

pub(crate) fn monthly_coverage(runs: &[Run; 3], target: Probability) -> Result<Chart> {
    let months = Stretch::split(runs[0].outcome.imbalance_mw().axis(), "%Y-%m");
    let mut chart = Chart::categories(
        "Month",
        months.iter().map(|month| month.label.as_str()),
        "Covered (%)",
    );
    for (run, colour) in runs.iter().zip(COLOURS) {
        let percent = |month: &Stretch| {
            Ok(month
                .summary(&run.outcome)?
                .map_or(f64::NAN, |summary| 100.0 * summary.coverage))
        };
        let percents = months.iter().map(percent).collect::<Result<Vec<f64>>>()?;
        chart = chart
            .line(run.name, 0..months.len(), &percents)
            .colour(colour);
        chart = chart
            .scatter(run.name, 0..months.len(), &percents)
            .colour(colour);
    }
    Ok(chart.horizontal("target", 100.0 * target.get()))
}

/// Each source's per-unit error in `window`, where something was forecast.
pub(crate) fn error_densities(history: &History, window: TimeAxis) -> Result<Chart> {
    let mut chart = Chart::new(
        "Measured minus forecast (% of capacity or peak)",
        "Density (per percentage point)",
    )
    .log_y();
    for source in history.sources() {
        let source_history = &source.day_ahead;
        let percent = |pu: f64, forecast_mw: f64| {
            if forecast_mw > 0.0 {
                100.0 * pu
            } else {
                f64::NAN
            }
        };
        let errors = source_history
            .error_pu()?
            .zip_with(source_history.forecast_mw(), percent)?;
        let (errors, _) = stats::omit_missing(errors.window(window.start(), window.end()).values());
        if errors.is_empty() {
            continue;
        }
        let density = KernelDensity::fit(&errors, Spread::StandardDeviation)?;
        let [low, high] =
            [0.001, 0.999].map(|level| density.quantile(Probability::saturating(level)));
        if high > low {
            let x: Vec<f64> = (0..=200)
                .map(|step| low + (high - low) * f64::from(step) / 200.0)
                .collect();
            // Gaps between rare errors would stretch the logarithmic axis without end.
            let floor = 1e-4 / (high - low);
            let y: Vec<f64> = x.iter().map(|&x| density.pdf(x).max(floor)).collect();
            chart = chart.line(&source.name, x, y);
        }
    }
    Ok(chart)
}
