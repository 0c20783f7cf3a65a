//! The text and figures of report.html.

use anyhow::{Context, Result};
use case_studies::{Chart, Colour, DataOrigin, Report};
use unit_commitment::{Forecaster, Period};
use vre_core::{Step, TimeAxis};

use crate::case::Country;
use crate::ensemble::{FORECAST_HOURS, MEMBER_COUNT};
use crate::outcome::Outcome;
use crate::profiles::WIND;
use crate::tables;
use crate::trial::{COMMITMENT_HOURS, FORESIGHT_HOURS, RESERVE_HOURS};
use crate::world::World;

pub(crate) fn report(
    outcomes: &[Outcome],
    world: &World,
    countries: &[&Country],
    origin: DataOrigin,
) -> Result<Report> {
    let baseline = outcomes[0].trial.name();
    let mut report = Report::new(
        "Hydro-thermal scheduling on 15-day forecasts",
        finding(outcomes),
        origin,
    );
    report.section("Costs").table(
        format!(
            "The running cost is fuel, CO2, maintenance, starts and penalties. The total adds what the \
             change in storage will cost later. Savings are in the total, against the {baseline} run, \
             as a share of its running cost; ± is one standard error, from the spread of the daily savings."
        ),
        &tables::summary(outcomes),
    );
    if outcomes.len() > 1 {
        report
            .figure(
                "savings",
                format!("The saving so far against the {baseline} run, with stored water valued."),
                savings(outcomes, world),
            )
            .figure(
                "generation",
                format!("Electricity by source, less that of the {baseline} run."),
                generation(outcomes),
            );
    }
    let windiest = countries
        .iter()
        .max_by(|a, b| a.wind_gw.total_cmp(&b.wind_gw))
        .context("no country")?;
    report
        .section("Water and wind")
        .figure("storage", "The energy in reservoirs and pumped storage.", storage(outcomes)?)
        .figure("forecast", format!("The first day's forecast of wind power in {}.", windiest.code), forecast(world, windiest)?)
        .section("Method")
        .list([
            format!(
                "Each midnight brings {MEMBER_COUNT} simulated forecasts of wind, sunshine and temperature. Their \
                 bias is removed, and their 20 %, 50 % and 80 % quantiles become branches of weight 0.2, 0.6 and 0.2."
            ),
            "Every six hours a linear program schedules those hours, the branches up to the horizon, and \
             monthly means up to two years ahead. Inflow is known."
                .into(),
            format!(
                "Commitment is relaxed to fractions of units and planned {COMMITMENT_HOURS} hours ahead; \
                 reserves are planned {RESERVE_HOURS} hours ahead."
            ),
            format!(
                "Perfect foresight knows the next {FORESIGHT_HOURS} hours. One further solve with that \
                 knowledge values the water and the online units that each run leaves."
            ),
            "The system and the skill of the forecasts are assumptions, stated in case.toml. Another \
             --seed gives other weather."
                .into(),
        ]);
    Ok(report)
}

pub(crate) fn finding(outcomes: &[Outcome]) -> String {
    let baseline = &outcomes[0];
    let days = match baseline.savings_eur.len() {
        1 => "one simulated day".into(),
        count => format!("{count} simulated days"),
    };
    let mut finding = format!(
        "Over {days}, scheduling on {}-hour forecasts cost {:.1} million euros to run",
        baseline.trial.horizon_hours,
        baseline.running_cost_eur() / 1e6
    );
    let find = |perfect| {
        outcomes[1..]
            .iter()
            .rfind(|outcome| outcome.trial.perfect_foresight == perfect)
    };
    if let Some(longest) = find(false) {
        finding += &format!(
            "; {}-hour forecasts {}",
            longest.trial.horizon_hours,
            verdict(longest, baseline)
        );
    }
    if let Some(perfect) = find(true) {
        finding += &format!("; perfect foresight {}", verdict(perfect, baseline));
    }
    finding + "."
}

fn verdict(outcome: &Outcome, baseline: &Outcome) -> String {
    let saving_eur = outcome.saving_eur();
    let amount = match baseline.percent(saving_eur.abs()) {
        Some(percent) if percent < 0.0005 => return "made no difference".into(),
        Some(percent) => format!("{percent:.3} %"),
        None => format!("{:.0} euros", saving_eur.abs()),
    };
    let noise = match outcome.saving_error_eur() {
        None => "too few days to tell from noise",
        Some(error_eur) if saving_eur.abs() <= 2.0 * error_eur => "within the noise",
        Some(_) => "over two standard errors",
    };
    let verb = if saving_eur < 0.0 { "lost" } else { "saved" };
    format!("{verb} {amount} ({noise})")
}

fn savings(outcomes: &[Outcome], world: &World) -> Chart {
    let midnights: Vec<_> = (0..=outcomes[0].savings_eur.len())
        .map(|day| world.midnight(day))
        .collect();
    outcomes[1..].iter().fold(
        Chart::over_time("Saving (million EUR)"),
        |chart, outcome| {
            let millions = [0.0]
                .iter()
                .chain(&outcome.savings_eur)
                .map(|eur| eur / 1e6);
            chart.line(
                &outcome.trial.name(),
                &midnights,
                millions.collect::<Vec<_>>(),
            )
        },
    )
}

fn generation(outcomes: &[Outcome]) -> Chart {
    let baseline = tables::electricity_mwh(&outcomes[0].totals);
    let chart = Chart::categories(
        "Source",
        baseline.iter().map(|(source, _)| source),
        "Change (GWh)",
    );
    outcomes[1..].iter().fold(chart, |chart, outcome| {
        let own = tables::electricity_mwh(&outcome.totals);
        let changes = own
            .iter()
            .zip(&baseline)
            .map(|(own, base)| (own.1 - base.1) / 1e3);
        chart.bars(&outcome.trial.name(), changes.collect::<Vec<_>>())
    })
}

fn storage(outcomes: &[Outcome]) -> Result<Chart> {
    let stored = tables::storage(outcomes)?;
    let mut runs: Vec<_> = outcomes.iter().zip(stored.columns()).collect();
    // The baseline goes last, so that the others have the colours of the figures before.
    runs.rotate_left(1);
    let mut chart = Chart::over_time("Stored energy (TWh)");
    for (outcome, (_, stored_mwh)) in runs {
        chart = chart.series(&outcome.trial.name(), &stored_mwh.map(|mwh| mwh / 1e6)?);
    }
    Ok(chart.colour(Colour::Black).thin())
}

fn forecast(world: &World, country: &Country) -> Result<Chart> {
    let (name, now) = (country.name(WIND), world.midnight(0));
    let axis = TimeAxis::new(now, Step::HOUR, FORECAST_HOURS)?;
    let ends = axis.times().skip(1).chain([axis.end()]);
    let hours = axis
        .times()
        .zip(ends)
        .map(|(start, end)| Period::new(start, end));
    let hours: Vec<Period> = hours.collect::<Result<_, _>>()?;
    let issued = world.forecasts(0)?;
    let branch = |branch| issued.forecast(&name, branch, now, &hours);
    let actual = world.perfect_foresight().forecast(&name, 0, now, &hours)?;
    Ok(Chart::over_time("Wind power (share of capacity)")
        .band("20 % to 80 %", axis, branch(0)?, branch(2)?)
        .line("Median", axis, branch(1)?)
        .colour(Colour::Blue)
        .line("Actual", axis, actual)
        .colour(Colour::Black)
        .thin())
}
