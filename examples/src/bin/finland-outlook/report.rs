//! The text of report.html.

use anyhow::{Context, Result};
use case_studies::{DataOrigin, Report};
use reserve_sizing::Direction;
use vre_core::stats;

use crate::densities::Densities;
use crate::histories::Record;
use crate::hours::{Climate, Hours};
use crate::needs::{Case, DIRECTIONS, Details, SHARE_HOURS, mid_wind};
use crate::scenarios::Scenarios;
use crate::source::{PerSource, Source};
use crate::{dependence, figures, ramps, tables, thesis};

/// All that the study worked out.
pub(crate) struct Results<'a> {
    pub scenarios: &'a Scenarios,
    pub records: &'a PerSource<Record>,
    pub densities: &'a PerSource<Densities>,
    pub hours: &'a [Hours],
    pub cases: &'a [Case<'a>],
}

/// Which of the errors and hours are measured, and which simulated.
pub(crate) fn origin(records: &PerSource<Record>, scenarios: &Scenarios) -> DataOrigin {
    let read = scenarios.years.iter().filter(|year| year.hours.is_some());
    let hours = match read.count() {
        0 => "the future hours are simulated",
        count if count == scenarios.years.len() => "the future hours are your market simulation's",
        _ => "the future hours are simulated where no market simulation is given",
    };
    if Source::ALL.iter().all(|&s| records[s].measured.is_none()) {
        return DataOrigin::Simulated(format!(
            "The forecast errors are simulated, and {hours}. Give --data for real histories."
        ));
    }
    let errors = Source::ALL.map(|source| match &records[source].measured {
        Some(measured) => format!("{} from {}", source.label(), measured.file),
        None => format!("simulated {}", source.label()),
    });
    DataOrigin::Mixed(format!(
        "The errors are those of {}; {hours}.",
        errors.join(", ")
    ))
}

impl Results<'_> {
    pub(crate) fn report(&self) -> Result<Report> {
        let origin = origin(self.records, self.scenarios);
        let mut report = Report::new("Finland's future balancing needs", self.finding()?, origin);
        self.needs(&mut report);
        self.through_the_year(&mut report)?;
        self.shares(&mut report);
        self.dependence(&mut report);
        self.sensitivity(&mut report);
        self.ramps(&mut report)?;
        self.assumptions(&mut report)?;
        Ok(report)
    }

    /// The middle sub-scenario, which stands for all where only one is shown.
    fn central_name(&self) -> &str {
        let subs = &self.scenarios.sub_scenarios;
        &subs[subs.len() / 2].name
    }

    /// Its case in each year's mid-wind climate year.
    fn central(&self) -> Vec<(&Case<'_>, &Details)> {
        mid_wind(self.cases)
            .filter(|(case, _)| case.sub_scenario == self.central_name())
            .collect()
    }

    fn mid_wind_hours(&self) -> Vec<&Hours> {
        let is_mid = |hours: &&Hours| hours.climate == Climate::Mid;
        self.hours.iter().filter(is_mid).collect()
    }

    fn finding(&self) -> Result<String> {
        let central = self.central();
        let &(last, details) = central.last().context("there are no cases")?;
        let needed = |case: &Case| {
            let [up_mw, down_mw] = DIRECTIONS.map(|direction| case.mean_mw(direction));
            format!(
                "{up_mw:.0} MW up and {down_mw:.0} MW down in {}",
                case.hours.year
            )
        };
        let needs = match central[..] {
            [(first, _), _, ..] => format!("goes from {} to {}", needed(first), needed(last)),
            _ => format!("is {}", needed(last)),
        };
        Ok(format!(
            "At {} % reliability in the {} sub-scenario, the mean balancing need {needs}, or \
             {:.0} and {:.0} MW if day-ahead and one-hour errors keep their dependence.",
            tables::percent(self.scenarios.reliability),
            self.central_name(),
            details.dependent.up_mw,
            details.dependent.down_mw,
        ))
    }

    fn needs(&self, report: &mut Report) {
        let names = self
            .scenarios
            .sub_scenarios
            .iter()
            .map(|sub| sub.name.as_str());
        report
            .section("Needs")
            .paragraph(
                "Each hour takes eight error densities from the most similar past periods: day-ahead \
                 and one-hour, for onshore wind, offshore wind, PV and load. They are scaled to the \
                 year's system and convolved (Pesonen 2024, eq. 16). Upward reserve covers a deficit.",
            )
            .figure(
                "growth",
                "Mean needs in the mid-wind climate year.",
                figures::growth(self.cases, &names.collect::<Vec<_>>()),
            );
        if let Some(comparison) = self.comparison() {
            report.paragraph(comparison);
        }
        report.paragraph(
            "The least and greatest needs rest on single clusters, so trust them less than the means. \
             In a steep ramp, past errors can all lie on one side, and the other need is then 0.",
        );
        for (direction, number) in [(Direction::Up, 3), (Direction::Down, 4)] {
            report.table(
                format!("The {direction}ward need, beside Table {number} of the thesis."),
                &tables::needs(self.cases, &[direction]),
            );
        }
    }

    fn comparison(&self) -> Option<String> {
        let ratios = self.cases.iter().flat_map(|case| {
            DIRECTIONS.map(|d| 100.0 * case.mean_mw(d) / thesis::summary_mw(case, d)[1])
        });
        let (low, high) = range(ratios)?;
        Some(format!(
            "The mean needs are {low:.0} to {high:.0} % of the thesis's. This is no replication: \
             the thesis works at 97 % on Fingrid's own market simulations and quarter-hour errors, \
             and the capacities, shares and histories here are those listed at the end."
        ))
    }

    fn through_the_year(&self, report: &mut Report) -> Result<()> {
        report.section("Duration curves and seasons");
        for hours in self.mid_wind_hours() {
            report.figure(
                &format!("duration_{}", hours.year),
                format!(
                    "Duration curves of {} in the mid-wind climate year.",
                    hours.year
                ),
                figures::duration_curves(self.cases, hours),
            );
        }
        if let Some((case, _)) = self.central().last() {
            let (year, name) = (case.hours.year, case.sub_scenario);
            report
                .figure(
                    "seasons",
                    format!("Needs through {year} in the {name} sub-scenario."),
                    figures::needs_over_time(case)?,
                )
                .figure(
                    "power",
                    "Production and consumption in the same hours.",
                    figures::power_over_time(case.hours)?,
                );
        }
        Ok(())
    }

    fn shares(&self, report: &mut Report) {
        report
            .section("Each source's share")
            .paragraph(format!(
                "A source's share is its Shapley value: what it adds to the need, averaged over \
                 every order in which the four could join. It comes from up to {SHARE_HOURS} hours \
                 spread over the year."
            ))
            .figure(
                "shares",
                format!(
                    "The parts of the need in the {} sub-scenario.",
                    self.central_name()
                ),
                figures::shares(&self.central()),
            )
            .table("Shares of the mean need.", &tables::shares(self.cases));
    }

    fn dependence(&self, report: &mut Report) {
        let correlations = Source::ALL.into_iter().filter_map(|source| {
            let [day_ahead, one_hour] = &self.densities[source].paired_levels;
            let correlation = stats::correlation(day_ahead, one_hour).ok()?;
            Some(format!("{correlation:.2} for {}", source.label()))
        });
        report.section("What independence hides").paragraph(format!(
            "Eq. 16 takes a source's day-ahead and one-hour errors as independent, so dividing a \
             fleet between them lets its errors cancel. Within clusters, their rank correlation is {}.",
            correlations.collect::<Vec<_>>().join(", ")
        ));
        let growth = mid_wind(self.cases).flat_map(|(case, details)| {
            DIRECTIONS.map(|d| tables::growth_percent(case.mean_mw(d), details.dependent.mw(d)))
        });
        if let Some((low, high)) = range(growth) {
            report.paragraph(format!(
                "Joining the two densities as the past errors were joined changes the mean need by \
                 {low:+.0} to {high:+.0} %, as found on up to {} hours spread over each year. The four \
                 sources still count as independent of each other.",
                dependence::HOURS
            ));
        }
        report.table(
            "Mean needs with independent and dependent horizons, and with all on one-hour forecasts. \
             The last needs no such assumption, and stands beside Tables 5 and 6 of the thesis.",
            &tables::dependence(self.cases),
        );
    }

    fn sensitivity(&self, report: &mut Report) {
        let levels = &self.scenarios.sensitivity;
        if levels.is_empty() {
            return;
        }
        report
            .section("Sensitivity to the reliability level")
            .figure(
                "sensitivity",
                format!("The {} sub-scenario.", self.central_name()),
                figures::sensitivity(&self.central()),
            )
            .table(
                "Mean needs in MW. In the thesis's conservative sub-scenario, the needs at 95 and \
                 99 % differ by 310 to 370 MW in 2026 and by 1,000 to 1,250 MW in 2033.",
                &tables::sensitivity_by_level(self.cases, levels),
            );
    }

    fn ramps(&self, report: &mut Report) -> Result<()> {
        let years = self.mid_wind_hours();
        report.section("Ramps").table(
            "Changes from one hour to the next, in MW and in percent of capacity or peak load. In the \
             thesis, the outer deciles are 4 to 5 % for onshore wind and about 7 % for PV, and the \
             extremes are under 29 % and up to 40 %.",
            &ramps::table(years.iter().copied(), self.records)?,
        );
        for source in Source::ALL {
            report.figure(
                &format!("ramps_{source}"),
                format!("Ramps of {} in the mid-wind climate year.", source.label()),
                figures::ramps(&years, &self.records[source])?,
            );
        }
        Ok(())
    }

    fn assumptions(&self, report: &mut Report) -> Result<()> {
        let notes = Source::ALL.into_iter().flat_map(|source| {
            let notes = self.records[source].measured.iter().flat_map(|m| &m.notes);
            notes.map(move |note| format!("For {}, {note}.", source.label()))
        });
        let limits = [
            "Errors grow in proportion to capacity, though a larger fleet smooths them. Only a \
             sub-scenario's improvement stands for that.",
            "Simulated hours have no curtailment, and their load follows neither prices nor the weather.",
            "Outages, the reference incident and netting with neighbours are left out, as in the \
             thesis. These needs follow no operator's dimensioning rule.",
        ];
        report
            .section("Data and assumptions")
            .table(
                "The eight densities. A real vintage is a column of the history. A derived one is the \
                 day-ahead forecast, corrected by a regression on the measurements known 65 minutes \
                 before delivery. Errors are measured minus forecast, in percent of capacity or peak.",
                &tables::densities(self.records, self.densities)?,
            )
            .table(
                "The years, from scenarios.toml. Simulated climate years are the lowest, middle and \
                 highest candidates by onshore wind energy.",
                &tables::years(self.hours)?,
            )
            .table(
                "The sub-scenarios, from scenarios.toml.",
                &tables::sub_scenarios(self.scenarios),
            )
            .list(notes.chain(limits.map(String::from)));
        Ok(())
    }
}

/// The least and greatest of the values that are present.
fn range(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let present = values.filter(|value| !value.is_nan());
    present
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
