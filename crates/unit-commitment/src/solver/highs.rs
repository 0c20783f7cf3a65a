//! Hands a program to HiGHS.

use highs::{HighsModelStatus, HighsOptionValue, Model, RowProblem, Sense};

use super::{Program, Settings, Solution, first_verified};
use crate::SolveFailure;

/// The value of `simplex_dual_edge_weight_strategy` for Devex pricing.
const DEVEX: i32 = 1;

#[derive(Clone, Copy, PartialEq)]
enum Options {
    /// For linear programs. A window has little to presolve, and takes many cheap pivots.
    Quick,
    /// HiGHS's own.
    Standard,
}

pub(super) fn solve(program: &Program, settings: &Settings) -> Result<Solution, SolveFailure> {
    let quick = (program.integer_count() == 0).then_some(Options::Quick);
    let ways = quick.into_iter().chain([Options::Standard]);
    first_verified(program, ways, |options| {
        optimise(program, settings, options)
    })
}

fn optimise(
    program: &Program,
    settings: &Settings,
    options: Options,
) -> Result<Solution, SolveFailure> {
    let mut model = translate(program)
        .try_optimise(Sense::Minimise)
        .map_err(failure)?;
    set(&mut model, "threads", 1)?;
    set(&mut model, "mip_rel_gap", settings.relative_gap)?;
    if let Some(seconds) = settings.time_limit_seconds {
        set(&mut model, "time_limit", seconds)?;
    }
    if options == Options::Quick {
        set(&mut model, "presolve", "off")?;
        set(&mut model, "simplex_dual_edge_weight_strategy", DEVEX)?;
    }
    let solved = model.try_solve().map_err(failure)?;
    match solved.status() {
        HighsModelStatus::Optimal => {}
        HighsModelStatus::ReachedTimeLimit => return Err(SolveFailure::TimeLimit),
        status => return Err(failure(status)),
    }
    let solution = solved.get_solution();
    // A dual is the cost of raising a row's bound, and adding to its expression lowers that.
    let probes = program.answerable_probes().iter();
    Ok(Solution {
        values: solution.columns().to_vec(),
        marginal_costs: probes
            .map(|&(row, weight)| -weight * solution.dual_rows()[row.0])
            .collect(),
    })
}

fn translate(program: &Program) -> RowProblem {
    let mut problem = RowProblem::default();
    let columns: Vec<_> = program
        .columns
        .iter()
        .map(|column| {
            problem.add_column_with_integrality(
                column.objective(),
                column.lower..=column.upper,
                column.integer,
            )
        })
        .collect();
    for row in &program.rows {
        let upper = -row.expression.constant;
        let lower = if row.equality {
            upper
        } else {
            f64::NEG_INFINITY
        };
        let terms = row.expression.terms.iter();
        problem.add_row(
            lower..=upper,
            terms.map(|&(variable, weight)| (columns[variable.0], weight)),
        );
    }
    problem
}

fn set(model: &mut Model, option: &str, value: impl HighsOptionValue) -> Result<(), SolveFailure> {
    model
        .try_set_option(option, value)
        .map_err(|_| SolveFailure::Numerical(format!("HiGHS refuses the option `{option}`")))
}

fn failure(status: impl std::fmt::Debug) -> SolveFailure {
    SolveFailure::Numerical(format!("HiGHS reports: {status:?}"))
}
