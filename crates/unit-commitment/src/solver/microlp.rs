//! Hands a program to microlp.
//!
//! microlp has absolute tolerances and does no scaling, so it is given rows and
//! columns of moderate size. That also makes it about three times as fast.
//!
//! It reports no dual values. Each probe is therefore a column that is too dear
//! to be used, and is afterwards forced to a small value: the few pivots that
//! follow give the change in cost.

use std::panic::catch_unwind;

use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, Variable};

use super::program::Column;
use super::{Program, Settings, Solution, first_verified};
use crate::SolveFailure;

/// The range above which a column is scaled down, for each attempt in turn.
const WIDEST_RANGES: [f64; 3] = [65_536.0, 1_024.0, f64::INFINITY];
/// How far a probe moves its constraint: a kilowatt, or a kilowatt-hour.
const NUDGE: f64 = 1e-3;
/// The least move of a scaled row: a hundred times microlp's tolerance.
const LEAST_SCALED_NUDGE: f64 = 1e-6;
/// A probe's cost over the highest real one, which no marginal cost comes near.
const PROBE_MARKUP: f64 = 1e4;

pub(super) fn solve(program: &Program, settings: &Settings) -> Result<Solution, SolveFailure> {
    let (count, limit) = (program.integer_count(), settings.microlp_integer_limit);
    if count > limit {
        return Err(SolveFailure::TooManyIntegers { count, limit });
    }
    first_verified(program, WIDEST_RANGES, |widest_range| {
        // microlp asserts that its pivots stay finite, which extreme input can break.
        match catch_unwind(|| Translation::new(program, widest_range).solve(program)) {
            Ok(outcome) => outcome
                .map_err(|error| SolveFailure::Numerical(format!("microlp reports: {error}"))),
            Err(_) => Err(SolveFailure::Numerical("microlp broke down".to_owned())),
        }
    })
}

/// A program in microlp's terms.
struct Translation {
    problem: Problem,
    /// For each column, its variable and how much of the column a unit of that is.
    variables: Vec<(Variable, f64)>,
    /// For each probe, its variable and how far to move it.
    probes: Vec<(Variable, f64)>,
}

impl Translation {
    fn new(program: &Program, widest_range: f64) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let columns = program.columns.iter();
        let variables: Vec<_> = columns
            .map(|column| add_column(&mut problem, column, widest_range))
            .collect();
        let terms = |row: usize| {
            program.rows[row]
                .expression
                .terms
                .iter()
                .map(|&(column, weight)| {
                    let (variable, unit) = variables[column.0];
                    (variable, weight * unit)
                })
        };
        let row_size = |row| power_of_two(terms(row).map(|term| term.1.abs()).fold(1.0, f64::max));

        let costs = program.columns.iter().map(|column| column.cost.abs());
        let probe_cost = PROBE_MARKUP * costs.fold(1.0, f64::max);
        let mut probe_terms = vec![Vec::new(); program.rows.len()];
        let mut probes = Vec::new();
        for &(row, weight) in program.answerable_probes() {
            let nudge = NUDGE.max(LEAST_SCALED_NUDGE * row_size(row.0));
            let probe = problem.add_var(probe_cost, (0.0, nudge));
            probe_terms[row.0].push((probe, weight));
            probes.push((probe, nudge));
        }

        for (index, (row, probe_terms)) in program.rows.iter().zip(probe_terms).enumerate() {
            let size = row_size(index);
            let scaled = terms(index)
                .chain(probe_terms)
                .map(|(variable, weight)| (variable, weight / size));
            let relation = if row.equality {
                ComparisonOp::Eq
            } else {
                ComparisonOp::Le
            };
            problem.add_constraint(scaled, relation, -row.expression.constant / size);
        }
        Self {
            problem,
            variables,
            probes,
        }
    }

    fn solve(&self, program: &Program) -> Result<Solution, Error> {
        let optimum = self.problem.solve()?;
        let mut marginal_costs = Vec::new();
        // An impossible move consumes the solver's state; any other is undone, which is cheaper than a copy.
        let mut spare = None;
        for &(probe, nudge) in &self.probes {
            let state = spare.take().unwrap_or_else(|| optimum.clone());
            let before = self.values(&state);
            marginal_costs.push(match state.fix_var(probe, nudge) {
                Ok(moved) => {
                    let change = cost_change(program, &before, &self.values(&moved));
                    spare = moved.fix_var(probe, 0.0).ok();
                    change / nudge
                }
                Err(Error::Infeasible) => f64::INFINITY,
                Err(error) => return Err(error),
            });
        }
        Ok(Solution {
            values: self.values(&optimum),
            marginal_costs,
        })
    }

    fn values(&self, state: &microlp::Solution) -> Vec<f64> {
        self.variables
            .iter()
            .map(|&(variable, unit)| state[variable] * unit)
            .collect()
    }
}

/// Summing the changes keeps digits that the difference of two large totals would lose.
fn cost_change(program: &Program, before: &[f64], after: &[f64]) -> f64 {
    let changes = after
        .iter()
        .zip(before)
        .map(|(after, before)| after - before);
    program
        .columns
        .iter()
        .zip(changes)
        .map(|(column, change)| column.objective() * change)
        .sum()
}

fn add_column(problem: &mut Problem, column: &Column, widest_range: f64) -> (Variable, f64) {
    if column.integer {
        let bounds = (column.lower as i32, column.upper as i32);
        return (problem.add_integer_var(column.objective(), bounds), 1.0);
    }
    let is_wide = column.upper.is_finite() && column.upper > widest_range;
    let unit = if is_wide {
        power_of_two(column.upper / widest_range)
    } else {
        1.0
    };
    (
        problem.add_var(
            column.objective() * unit,
            (column.lower / unit, column.upper / unit),
        ),
        unit,
    )
}

/// The power of two at or below a size of 1 or more. Scaling by it rounds nothing.
fn power_of_two(size: f64) -> f64 {
    (1_u64 << (size as u64).max(1).ilog2()) as f64
}
