//! The report's charts. All show the mid-wind climate year.

use anyhow::Result;
use case_studies::{Chart, Colour};
use reserve_sizing::Direction;
use vre_core::Series;

use crate::histories::Record;
use crate::hours::Hours;
use crate::needs::{Case, DIRECTIONS, Details, mid_wind};
use crate::source::Source;
use crate::{ramps, tables, thesis};

/// The thesis smooths its Figures 15 and 16 over this long.
const SMOOTHING_HOURS: f64 = 72.0;

/// Mean needs by year, up and down averaged, beside the thesis's.
pub(crate) fn growth(cases: &[Case], sub_scenarios: &[&str]) -> Chart {
    let mut years: Vec<i16> = cases.iter().map(|case| case.hours.year).collect();
    years.dedup();
    let mut chart = Chart::categories("Year", years, "Mean need, average of up and down (MW)");
    for (index, &name) in sub_scenarios.iter().enumerate() {
        let means = |mean_mw: fn(&Case, Direction) -> f64| -> Vec<f64> {
            let of_name = mid_wind(cases).filter(|(case, _)| case.sub_scenario == name);
            let both = |case| DIRECTIONS.iter().map(|&d| mean_mw(case, d) / 2.0).sum();
            of_name.map(|(case, _)| both(case)).collect()
        };
        let ours = means(|case, direction| case.mean_mw(direction));
        let published = means(|case, direction| thesis::summary_mw(case, direction)[1]);
        chart = chart.bars(name, ours).colour(Colour::nth(index));
        if published.iter().any(|mw| !mw.is_nan()) {
            chart = chart
                .line(&format!("{name}, thesis"), 0..published.len(), published)
                .colour(Colour::nth(index))
                .dashed();
        }
    }
    chart
}

/// One year's duration curves (Figure 14): upward solid, downward dashed.
pub(crate) fn duration_curves(cases: &[Case], hours: &Hours) -> Chart {
    let mut chart = Chart::new("Share of the year with a higher need (%)", "Need (MW)");
    for (index, case) in cases.iter().filter(|case| case.hours.is(hours)).enumerate() {
        let name = case.sub_scenario;
        chart = chart
            .duration_curve(&format!("{name}, up"), case.needs_mw(Direction::Up))
            .colour(Colour::nth(index))
            .duration_curve(&format!("{name}, down"), case.needs_mw(Direction::Down))
            .colour(Colour::nth(index))
            .dashed();
    }
    chart
}

/// A case's needs through the year (Figures 15 and 16, upper graph).
pub(crate) fn needs_over_time(case: &Case) -> Result<Chart> {
    let mut chart = Chart::over_time("Need, 72-hour mean (MW)");
    for direction in DIRECTIONS {
        let needs_mw = Series::new(case.hours.axis(), case.needs_mw(direction))?;
        chart = chart.series(&direction.to_string(), &smoothed(&needs_mw)?);
    }
    Ok(chart)
}

/// Production and consumption through the year (Figures 15 and 16, lower graph).
pub(crate) fn power_over_time(hours: &Hours) -> Result<Chart> {
    let mut chart = Chart::over_time("Power, 72-hour mean (MW)");
    for source in Source::ALL {
        chart = chart.series(source.label(), &smoothed(&hours.power_mw[source])?);
    }
    Ok(chart)
}

/// Centred means, over less at the ends.
fn smoothed(series: &Series) -> Result<Series> {
    let reach = (SMOOTHING_HOURS / 2.0 / series.axis().step().hours()) as usize;
    let values = series.values();
    let mean = |index: usize| {
        let window = &values[index.saturating_sub(reach)..values.len().min(index + reach)];
        window.iter().sum::<f64>() / window.len() as f64
    };
    Ok(Series::new(
        series.axis(),
        (0..values.len()).map(mean).collect(),
    )?)
}

/// Each source's part of the mean need, up and down averaged.
pub(crate) fn shares(cases: &[(&Case, &Details)]) -> Chart {
    let years = cases.iter().map(|(case, _)| case.hours.year);
    let mut chart = Chart::categories("Year", years, "Mean need, average of up and down (MW)");
    for source in Source::ALL {
        let part_mw = |&(case, details): &(&Case, &Details)| {
            let sides = DIRECTIONS.into_iter().zip(details.shares[source]);
            sides
                .map(|(direction, share)| share * case.mean_mw(direction) / 2.0)
                .sum()
        };
        chart = chart.bars(
            source.label(),
            cases.iter().map(part_mw).collect::<Vec<f64>>(),
        );
    }
    chart.stacked()
}

/// The mean upward need against the reliability level.
pub(crate) fn sensitivity(cases: &[(&Case, &Details)]) -> Chart {
    let mut chart = Chart::new("Reliability level (%)", "Mean upward need (MW)");
    for (case, details) in cases {
        let points = details.by_reliability.iter();
        let (levels, needs_mw): (Vec<f64>, Vec<f64>) = points
            .map(|&(level, need)| (tables::percent(level), need.up_mw))
            .unzip();
        chart = chart.line(&case.hours.year.to_string(), levels, needs_mw);
    }
    chart
}

/// A source's ramp duration curves (Figures 17 and 18), beside its measured history's.
pub(crate) fn ramps(years: &[&Hours], record: &Record) -> Result<Chart> {
    let mut chart = Chart::new("Share of hours with a higher ramp (%)", "Ramp (MW/h)");
    for hours in years {
        let ramps_mw = ramps::hourly(&hours.power_mw[record.source])?;
        chart = chart.duration_curve(&hours.year.to_string(), ramps_mw);
    }
    if let Some(measured) = &record.measured {
        chart = chart
            .duration_curve("history", ramps::hourly(&measured.power_mw)?)
            .colour(Colour::Grey)
            .dashed();
    }
    Ok(chart)
}
