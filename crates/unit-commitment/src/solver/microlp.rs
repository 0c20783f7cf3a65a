//! Hands a program to microlp.
//!
//! microlp reports no dual values. Each probe is therefore a column that is too
//! dear to be used, and is afterwards forced to a small value: the few pivots
//! that follow give the change in cost.

use std::panic::catch_unwind;

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::program::Column;
use super::{Program, Settings, Solution};
use crate::SolveFailure;

/// How far a probe moves its constraint: a kilowatt.
const NUDGE: f64 = 1e-3;
/// A probe's cost over the highest real one, which no marginal cost comes near.
const PROBE_MARKUP: f64 = 1e4;

pub(super) fn solve(program: &Program, settings: &Settings) -> Result<Solution, SolveFailure> {
    let (count, limit) = (program.integer_count(), settings.microlp_integer_limit);
    if count > limit {
        return Err(SolveFailure::TooManyIntegers { count, limit });
    }
    // microlp asserts that its pivots stay finite, which extreme input can break.
    match catch_unwind(|| optimise(program, count == 0)) {
        Ok(outcome) => {
            outcome.map_err(|error| SolveFailure::Numerical(format!("microlp reports: {error}")))
        }
        Err(_) => Err(SolveFailure::Numerical("microlp broke down".to_owned())),
    }
}

fn optimise(program: &Program, with_probes: bool) -> Result<Solution, microlp::Error> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables: Vec<_> = program
        .columns
        .iter()
        .map(|column| add_column(&mut problem, column))
        .collect();

    let highest_cost = program
        .columns
        .iter()
        .map(|column| column.cost.abs())
        .fold(1.0, f64::max);
    let mut probe_terms = vec![Vec::new(); program.rows.len()];
    let mut probes = Vec::new();
    for &(constraint, weight) in program.probes.iter().filter(|_| with_probes) {
        let probe = problem.add_var(PROBE_MARKUP * highest_cost, (0.0, NUDGE));
        probe_terms[constraint.0].push((probe, weight));
        probes.push(probe);
    }
    for (row, probe_terms) in program.rows.iter().zip(probe_terms) {
        let terms = row
            .expression
            .terms
            .iter()
            .map(|&(variable, weight)| (variables[variable.0], weight));
        let relation = if row.equality {
            ComparisonOp::Eq
        } else {
            ComparisonOp::Le
        };
        problem.add_constraint(terms.chain(probe_terms), relation, -row.expression.constant);
    }

    let optimum = problem.solve()?;
    let marginal_cost = |probe| match optimum.clone().fix_var(probe, NUDGE) {
        Ok(moved) => {
            // Summing the changes keeps digits that the difference of two large totals would lose.
            let columns = program.columns.iter().zip(&variables);
            let changes = columns.map(|(column, &variable)| {
                column.objective() * (moved[variable] - optimum[variable])
            });
            Ok(changes.sum::<f64>() / NUDGE)
        }
        Err(microlp::Error::Infeasible) => Ok(f64::INFINITY),
        Err(error) => Err(error),
    };
    Ok(Solution {
        marginal_costs: probes
            .into_iter()
            .map(marginal_cost)
            .collect::<Result<_, _>>()?,
        values: variables
            .iter()
            .map(|&variable| optimum[variable])
            .collect(),
    })
}

fn add_column(problem: &mut Problem, column: &Column) -> microlp::Variable {
    if column.integer {
        problem.add_integer_var(
            column.objective(),
            (column.lower as i32, column.upper as i32),
        )
    } else {
        problem.add_var(column.objective(), (column.lower, column.upper))
    }
}
