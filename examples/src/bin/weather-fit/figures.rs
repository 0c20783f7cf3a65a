//! The study's charts.

use anyhow::Result;
use case_studies::{Chart, Colour};
use vre_sim::variability;
use vre_sim::weather::{Diagnostics, Structure, Variable, WeatherModel};

use crate::comparison::{Comparison, Three};
use crate::statistic::{LONGEST_LAG, Statistic};
use crate::tables::unit;

/// In the order of [`Comparison::samples`].
const SOURCES: [(&str, Colour); 3] = [
    ("Measured", Colour::Black),
    ("Paper", Colour::Vermilion),
    ("Multiscale", Colour::Blue),
];

/// Adds a layer for each of the three sources.
fn layers(
    chart: Chart,
    values: [Vec<f64>; 3],
    add: impl Fn(Chart, &str, Vec<f64>) -> Chart,
) -> Chart {
    let named = SOURCES.into_iter().zip(values);
    named.fold(chart, |chart, ((name, colour), values)| {
        add(chart, name, values).colour(colour)
    })
}

fn by_source(figures: &[Three]) -> [Vec<f64>; 3] {
    let pick = |source: fn(&Three) -> f64| figures.iter().map(source).collect();
    [
        pick(|three| three.measured),
        pick(|three| three.paper),
        pick(|three| three.multiscale),
    ]
}

pub(crate) fn ramps(comparison: &Comparison<'_>, variable: Variable) -> Result<Chart> {
    let [measured, paper, multiscale] =
        (comparison.samples.each_ref()).map(|sample| variability::ramps(sample.mean(variable), 1));
    let unit = unit(variable);
    let chart = Chart::new(
        &format!("Hourly change in mean {variable} ({unit})"),
        &format!("Density (per {unit})"),
    );
    Ok(layers(
        chart,
        [measured?, paper?, multiscale?],
        |chart, name, ramps| chart.density(name, ramps, 25),
    )
    .log_y())
}

pub(crate) fn duration_curves(comparison: &Comparison<'_>, variable: Variable) -> Chart {
    let means = (comparison.samples.each_ref()).map(|sample| sample.mean(variable).to_vec());
    let chart = Chart::new(
        "Share of hours (%)",
        &format!("Mean {variable} ({})", unit(variable)),
    );
    layers(chart, means, Chart::duration_curve)
}

pub(crate) fn autocorrelation(comparison: &Comparison<'_>, variable: Variable) -> Chart {
    let lags = 0..LONGEST_LAG + 1;
    let figures: Vec<_> = (lags.clone())
        .map(|lag| comparison.get(Statistic::Autocorrelation(variable, lag)))
        .collect();
    let chart = Chart::new("Lag (h)", "Autocorrelation");
    layers(chart, by_source(&figures), |chart, name, values| {
        chart.line(name, lags.clone(), values)
    })
}

pub(crate) fn wind_solar(comparison: &Comparison<'_>) -> Chart {
    let longest = LONGEST_LAG.cast_signed();
    let at_lag = |lag| (lag as f64, comparison.get(Statistic::WindSolar(lag)));
    let (lags, figures): (Vec<_>, Vec<_>) = (-longest..=longest).map(at_lag).unzip();
    let chart = Chart::new("Lag of irradiance behind wind (h)", "Correlation");
    layers(chart, by_source(&figures), |chart, name, values| {
        chart.line(name, &lags, values)
    })
}

pub(crate) fn pairs(comparison: &Comparison<'_>, variable: Variable) -> Chart {
    let by_distance = |([first, second], three): ([usize; 2], Three)| {
        (comparison.targets.distance_km(first, second), three)
    };
    let (distances_km, figures): (Vec<_>, Vec<_>) =
        comparison.pairs_of([variable; 2]).map(by_distance).unzip();
    let chart = Chart::new("Distance (km)", "Correlation");
    layers(chart, by_source(&figures), |chart, name, values| {
        chart.scatter(name, &distances_km, values)
    })
}

/// The fitted stations' correlations and both structures' curves, as in Figs. 3 to 5 of the paper.
pub(crate) fn distance_curves(
    model: &WeatherModel,
    diagnostics: &Diagnostics,
    variables: [Variable; 2],
) -> Result<Chart> {
    let pairs = diagnostics
        .pairs
        .iter()
        .filter(|pair| pair.variables == variables);
    let (distances_km, correlations): (Vec<_>, Vec<_>) = pairs
        .map(|pair| (pair.distance_km, pair.correlation))
        .unzip();
    let furthest_km = distances_km.iter().copied().fold(1.0, f64::max);
    let grid_km: Vec<f64> = (1..=100)
        .map(|step| furthest_km * f64::from(step) / 100.0)
        .collect();
    let mut chart = Chart::new("Distance (km)", "Correlation of anomalies")
        .scatter("Fitted stations", distances_km, correlations)
        .colour(Colour::Grey);
    for (structure, (name, colour)) in [Structure::Paper, Structure::Multiscale]
        .into_iter()
        .zip(&SOURCES[1..])
    {
        let model = model.clone().with_structure(structure);
        let curve = grid_km
            .iter()
            .map(|&km| model.correlation(variables[0], variables[1], km));
        chart = chart
            .line(name, &grid_km, curve.collect::<Result<Vec<_>, _>>()?)
            .colour(*colour);
    }
    Ok(chart)
}
