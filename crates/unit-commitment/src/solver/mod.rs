//! The seam between the scheduling problem and the solvers.

#[cfg(feature = "highs")]
mod highs;
mod microlp;
mod program;

pub(crate) use program::{Expression, Probe, Program, Variable};
use vre_core::check;

use crate::{Error, Result, SolveFailure};

/// The library that solves each window.
///
/// Both reach the same cost. Where several schedules or prices are equally
/// right they may pick different ones, so the choice is never made for you:
/// turning on the `highs` feature changes no result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Solver {
    /// microlp, in pure Rust: for a few thousand constraints and a few dozen
    /// integer variables. Its time grows with about the square of the
    /// constraints. It has no time limit or gap, and searches to the optimum.
    #[default]
    Microlp,
    /// HiGHS, on one thread: for larger systems. It needs the `highs` feature.
    Highs,
}

impl Solver {
    /// Whether this build contains the solver.
    pub const fn is_available(self) -> bool {
        match self {
            Self::Microlp => true,
            Self::Highs => cfg!(feature = "highs"),
        }
    }
}

/// The choice of solver and its limits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct Settings {
    pub(crate) solver: Solver,
    pub(crate) relative_gap: f64,
    pub(crate) time_limit_seconds: Option<f64>,
    pub(crate) microlp_integer_limit: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            solver: Solver::default(),
            relative_gap: 1e-6,
            time_limit_seconds: None,
            microlp_integer_limit: 100,
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> vre_core::Result<()> {
        check::within("relative_gap", self.relative_gap, 0.0, 1.0)?;
        let Some(seconds) = self.time_limit_seconds else {
            return Ok(());
        };
        check::positive("time_limit_seconds", seconds)?;
        if self.solver == Solver::Microlp {
            let expected = "unset with microlp, which cannot be interrupted";
            return Err(vre_core::Error::out_of_range(
                "time_limit_seconds",
                seconds,
                expected,
            ));
        }
        Ok(())
    }

    pub(crate) const fn require_solver(&self) -> Result<()> {
        if self.solver.is_available() {
            Ok(())
        } else {
            Err(Error::SolverUnavailable)
        }
    }

    fn call(&self, program: &Program) -> Result<Solution, SolveFailure> {
        match self.solver {
            Solver::Microlp => microlp::solve(program, self),
            #[cfg(feature = "highs")]
            Solver::Highs => highs::solve(program, self),
            #[cfg(not(feature = "highs"))]
            Solver::Highs => Err(SolveFailure::Numerical(
                Error::SolverUnavailable.to_string(),
            )),
        }
    }
}

/// An optimum of a [`Program`].
#[derive(Debug)]
pub(crate) struct Solution {
    values: Vec<f64>,
    /// One for each probe, and infinite if its move is impossible. A program
    /// with integer variables has none.
    marginal_costs: Vec<f64>,
}

impl Solution {
    pub(crate) fn value(&self, expression: impl Into<Expression>) -> f64 {
        expression.into().value(&self.values)
    }

    pub(crate) fn marginal_cost(&self, probe: Probe) -> f64 {
        self.marginal_costs[probe.0]
    }

    pub(crate) fn cost(&self, program: &Program) -> f64 {
        program
            .columns
            .iter()
            .zip(&self.values)
            .map(|(column, value)| column.cost * value)
            .sum()
    }
}

/// Finds an optimum and verifies that it meets every constraint.
///
/// Integer variables are then fixed and the rest is solved again, which makes
/// them exactly whole and gives the marginal costs of that commitment.
pub(crate) fn solve(program: &mut Program, settings: &Settings) -> Result<Solution, SolveFailure> {
    if program.integer_count() > 0 {
        let values = settings.call(program)?.values;
        for (column, value) in program.columns.iter_mut().zip(values) {
            if std::mem::take(&mut column.integer) {
                (column.lower, column.upper) = (value.round(), value.round());
            }
        }
    }
    settings.call(program)
}

/// Tries each way of solving until one gives an answer that meets every
/// constraint. Rounding trouble in one rarely recurs in the next.
fn first_verified<Way>(
    program: &Program,
    ways: impl IntoIterator<Item = Way>,
    attempt: impl Fn(Way) -> Result<Solution, SolveFailure>,
) -> Result<Solution, SolveFailure> {
    let mut outcome = Err(SolveFailure::Numerical("nothing was tried".to_owned()));
    for way in ways {
        outcome = attempt(way).and_then(|mut solution| {
            for (value, column) in solution.values.iter_mut().zip(&program.columns) {
                *value = value.clamp(column.lower, column.upper);
            }
            verify(program, &solution.values).map(|()| solution)
        });
        if !matches!(outcome, Err(SolveFailure::Numerical(_))) {
            break;
        }
    }
    outcome
}

/// Ten times the solvers' loosest tolerance, and relative to a row's largest term.
const TOLERANCE: f64 = 1e-5;

fn verify(program: &Program, values: &[f64]) -> Result<(), SolveFailure> {
    for row in &program.rows {
        let sum = row.expression.value(values);
        let miss = if row.equality { sum.abs() } else { sum };
        let sizes = row
            .expression
            .terms
            .iter()
            .map(|&(variable, weight)| weight.abs() * values[variable.0].abs().max(1.0));
        if !miss.is_finite() || miss > TOLERANCE * sizes.fold(1.0, f64::max) {
            return Err(SolveFailure::Numerical(format!(
                "the solver's answer misses a constraint by {miss:e}"
            )));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solvers() -> impl Iterator<Item = Settings> {
        let all = [Solver::Microlp, Solver::Highs].into_iter();
        all.filter(|solver| solver.is_available())
            .map(|solver| Settings {
                solver,
                ..Settings::default()
            })
    }

    #[test]
    fn an_answer_that_breaks_a_constraint_is_refused() {
        let mut program = Program::default();
        let x = program.variable(10.0, 1.0);
        program.equal(x, 4.0);
        assert!(verify(&program, &[4.0]).is_ok());
        for wrong in [3.999, 4.001, f64::NAN] {
            assert!(verify(&program, &[wrong]).is_err());
        }
    }

    #[test]
    fn a_wrong_answer_leads_to_the_next_attempt() {
        let mut program = Program::default();
        let x = program.variable(10.0, 1.0);
        program.equal(x, 4.0);
        let answer = |value| {
            Ok(Solution {
                values: vec![value],
                marginal_costs: Vec::new(),
            })
        };
        assert_eq!(
            first_verified(&program, [3.0, 4.0, 5.0], answer)
                .unwrap()
                .values,
            [4.0]
        );
        assert!(first_verified(&program, [3.0, 5.0], answer).is_err());
    }

    #[test]
    fn an_infeasible_program_is_a_failure() {
        for settings in solvers() {
            let mut program = Program::default();
            let x = program.variable(1.0, 1.0);
            program.at_most(2.0, x);
            assert!(matches!(
                solve(&mut program, &settings),
                Err(SolveFailure::Numerical(_))
            ));
        }
    }

    #[test]
    fn repeated_terms_add_up_and_probes_have_opposite_signs() {
        // x + x = 6 at 5 a unit: one more on the right needs half a unit of x.
        for settings in solvers() {
            let mut program = Program::default();
            let x = program.variable(10.0, 5.0);
            let row = program.equal(Expression::from(x).plus(1.0, x), 6.0);
            let (left, right) = (program.probe_left(row), program.probe_right(row));
            let solution = solve(&mut program, &settings).unwrap();
            assert!((solution.cost(&program) - 15.0).abs() < 1e-9);
            assert!((solution.marginal_cost(right) - 2.5).abs() < 1e-6);
            assert!((solution.marginal_cost(left) + 2.5).abs() < 1e-6);
        }
    }
}
