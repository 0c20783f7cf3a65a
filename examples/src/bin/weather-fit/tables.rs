//! The study's tables.

use anyhow::Result;
use case_studies::{ResultTable, row};
use vre_sim::weather::{Diagnostics, Variable, WeatherModel};

use crate::comparison::Comparison;
use crate::statistic::Statistic;

const BOTH: [Variable; 2] = [Variable::WindSpeed, Variable::Irradiance];
const BOTH_NAME: &str = "wind and sun";

pub(crate) const fn unit(variable: Variable) -> &'static str {
    match variable {
        Variable::WindSpeed => "m/s",
        _ => "W/m²",
    }
}

fn by_statistic() -> ResultTable {
    ResultTable::new()
        .text("variable")
        .heading("Variable")
        .text("statistic")
        .heading("Statistic")
        .text("unit")
        .heading("Unit")
}

fn with_structures(table: ResultTable) -> ResultTable {
    table
        .number("paper", 3)
        .heading("Paper")
        .number("multiscale", 3)
        .heading("Multiscale")
}

/// Measured, paper and multiscale side by side, after Table I of the paper.
pub(crate) fn statistics(comparison: &Comparison<'_>) -> ResultTable {
    let mut table = with_structures(by_statistic().number("measured", 3).heading("Measured"));
    let mut push = |variable: &str, name: &str, unit: &str, statistic| {
        let three = comparison.get(statistic);
        let digits = if three.measured > 10.0 { 1 } else { 3 };
        table.push_with_digits(
            row![
                variable,
                name,
                unit,
                three.measured,
                three.paper,
                three.multiscale
            ],
            digits,
        );
    };
    let variables = comparison.targets.variables();
    for &variable in &variables {
        let (label, unit) = (variable.to_string(), unit(variable));
        push(&label, "mean", unit, Statistic::Mean(variable));
        push(
            &label,
            "standard deviation",
            unit,
            Statistic::StdDev(variable),
        );
        push(
            &label,
            "ramp standard deviation",
            unit,
            Statistic::RampStdDev(variable),
        );
        push(
            &label,
            "ramp standard deviation, one station",
            unit,
            Statistic::StationRampStdDev(variable),
        );
        push(
            &label,
            "autocorrelation at 1 h",
            "",
            Statistic::Autocorrelation(variable, 1),
        );
        push(
            &label,
            "autocorrelation at 24 h",
            "",
            Statistic::Autocorrelation(variable, 24),
        );
    }
    if variables == BOTH {
        push(BOTH_NAME, "correlation", "", Statistic::WindSolar(0));
        push(
            BOTH_NAME,
            "correlation in daylight",
            "",
            Statistic::WindSolarInDaylight,
        );
    }
    table
}

/// How far each structure is from the measurements, against the limits that the project sets itself.
pub(crate) fn errors(comparison: &Comparison<'_>) -> ResultTable {
    let mut table = with_structures(by_statistic())
        .number("limit", 2)
        .heading("Limit")
        .text("within_limit")
        .heading("Within it");
    let mut push = |variable: &str, name: &str, unit: &str, errors: [f64; 2], limit: f64| {
        let within = match errors.map(|error| error.abs() <= limit) {
            _ if errors.iter().any(|error| error.is_nan()) => None,
            [true, true] => Some("both"),
            [true, false] => Some("paper"),
            [false, true] => Some("multiscale"),
            [false, false] => Some("neither"),
        };
        let digits = if unit == "%" { 1 } else { 3 };
        table.push_with_digits(
            row![variable, name, unit, errors[0], errors[1], limit, within],
            digits,
        );
    };
    let variables = comparison.targets.variables();
    for &variable in &variables {
        let label = variable.to_string();
        let percent = |statistic| comparison.get(statistic).differences_percent();
        push(
            &label,
            "standard deviation",
            "%",
            percent(Statistic::StdDev(variable)),
            10.0,
        );
        push(
            &label,
            "ramp standard deviation",
            "%",
            percent(Statistic::RampStdDev(variable)),
            15.0,
        );
        push(
            &label,
            "pairwise correlations",
            "RMS",
            comparison.pairs_rms([variable; 2]),
            0.08,
        );
    }
    if variables == BOTH {
        push(
            BOTH_NAME,
            "correlation",
            "",
            comparison.get(Statistic::WindSolar(0)).differences(),
            0.05,
        );
        push(
            BOTH_NAME,
            "pairwise correlations",
            "RMS",
            comparison.pairs_rms(BOTH),
            0.08,
        );
    }
    table
}

/// The correlation of every two tested series.
pub(crate) fn pairs(comparison: &Comparison<'_>) -> ResultTable {
    let table = ResultTable::new()
        .text("first_station")
        .text("first_variable")
        .text("second_station")
        .text("second_variable")
        .number("distance_km", 0)
        .number("measured", 3);
    let (mut table, targets) = (with_structures(table), comparison.targets);
    for ([first, second], three) in comparison.pairs() {
        table.push(row![
            &targets.stations[first],
            targets.sites[first].variable().to_string(),
            &targets.stations[second],
            targets.sites[second].variable().to_string(),
            targets.distance_km(first, second),
            three.measured,
            three.paper,
            three.multiscale,
        ]);
    }
    table
}

/// The paper's checks of each fitted series.
pub(crate) fn checks(diagnostics: &Diagnostics) -> ResultTable {
    let mut table = ResultTable::new()
        .text("station")
        .heading("Station")
        .text("variable")
        .heading("Variable")
        .number("used_hours", 0)
        .heading("Hours")
        .number("adf_statistic", 1)
        .heading("ADF")
        .number("adf_p_value", 3)
        .heading("p")
        .number("ljung_box_statistic", 0)
        .heading("Ljung-Box")
        .number("ljung_box_p_value", 3)
        .heading("p");
    for lag in 1..=4 {
        table = table
            .number(&format!("pacf_{lag}"), 2)
            .heading(&format!("PACF {lag}"));
    }
    for series in &diagnostics.series {
        let partial = |lag: usize| series.partial_autocorrelation.as_ref()?.get(lag).copied();
        table.push(row![
            &series.station,
            series.variable.to_string(),
            series.used_hours,
            series.dickey_fuller.map(|test| test.statistic),
            series.dickey_fuller.map(|test| test.p_value),
            series.ljung_box.map(|test| test.statistic),
            series.ljung_box.map(|test| test.p_value),
            partial(1),
            partial(2),
            partial(3),
            partial(4),
        ]);
    }
    table
}

/// The average autoregression, which the paper's structure gives to every site.
pub(crate) fn autoregressions(model: &WeatherModel) -> Result<ResultTable> {
    const SEASONS: [&str; 6] = [
        "Jan-Feb", "Mar-Apr", "May-Jun", "Jul-Aug", "Sep-Oct", "Nov-Dec",
    ];
    let mut table = ResultTable::new()
        .text("Variable")
        .text("Season")
        .number("a₁", 3)
        .number("a₂", 3)
        .number("a₃", 3)
        .number("Standard deviation", 3)
        .number("Degrees of freedom", 1);
    for variable in BOTH.into_iter().filter(|&variable| model.has(variable)) {
        let fit = model.autoregression(variable)?;
        let seasons: &[&str] = if variable == Variable::WindSpeed {
            &["all year"]
        } else {
            &SEASONS
        };
        for (season, [a1, a2, a3]) in seasons.iter().zip(fit.coefficients) {
            table.push(row![
                variable.to_string(),
                *season,
                a1,
                a2,
                a3,
                fit.std_dev,
                fit.degrees_of_freedom
            ]);
        }
    }
    Ok(table)
}
