//! Resampling a table, and putting several on one axis.

use vre_core::{Series, Step, TimeAxis, Timestamp};

use crate::error::Quoted;
use crate::{Error, Limits, Note, NoteKind, Result, Table};

/// The stretch of time that a join covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Span {
    /// From the earliest start to the latest end. A column is missing outside its own table.
    #[default]
    Union,
    /// From the latest start to the earliest end.
    Overlap,
}

/// How [`Table::join`] chooses the common axis.
#[derive(Clone, Debug, Default)]
pub struct JoinOptions {
    step: Option<Step>,
    span: Span,
    limits: Limits,
}

impl JoinOptions {
    /// The union of the spans at the longest of the steps, which loses no
    /// period and invents no detail.
    pub fn new() -> Self {
        Self::default()
    }

    /// The step of the result.
    #[must_use]
    pub fn with_step(mut self, step: Step) -> Self {
        self.step = Some(step);
        self
    }

    /// The stretch of time that the result covers.
    #[must_use]
    pub fn with_span(mut self, span: Span) -> Self {
        self.span = span;
        self
    }

    /// Other limits on the result's size than the default ones.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

impl Table {
    /// The table at another step: each column averaged or summed, as its
    /// [`Quantity`](crate::Quantity) asks.
    ///
    /// Longer periods start at multiples of the step since 1970, so on whole
    /// hours and UTC midnights, and are missing if any part is.
    ///
    /// # Errors
    ///
    /// Unless one step is a multiple of the other and their edges line up, or
    /// if the result is past the default [`Limits`].
    pub fn resample(&self, step: Step) -> Result<Self> {
        let mut table = Self::join([self], &JoinOptions::new().with_step(step))?;
        table.notes.splice(0..0, self.notes.iter().cloned());
        Ok(table)
    }

    /// The columns of several tables on one axis, each resampled as by [`Self::resample`].
    ///
    /// Columns of the same name become one, so downloads of successive years join too.
    ///
    /// # Errors
    ///
    /// If there are no tables, their steps or edges do not fit together, an
    /// overlap is asked for and there is none, columns of one name disagree,
    /// or the result is past the limits.
    pub fn join<'a>(
        tables: impl IntoIterator<Item = &'a Self>,
        options: &JoinOptions,
    ) -> Result<Self> {
        let tables: Vec<_> = tables.into_iter().collect();
        let files: Vec<_> = tables.iter().map(|table| table.file.as_str()).collect();
        let file = files.join(" + ");
        let axis = common_axis(&tables, options, &file)?;
        let mut joined = Self::new(axis);
        for table in tables {
            joined.absorb(table)?;
        }
        joined.file = file;
        Ok(joined)
    }

    fn absorb(&mut self, table: &Self) -> Result<()> {
        let mismatch = |problem| Error::Mismatch {
            file: table.file.clone(),
            problem,
        };
        let (old, new) = (table.axis(), self.axis());
        for (name, (series, quantity)) in table.names().zip(&table.columns) {
            let moved = quantity.move_to(series, new).map_err(|error| {
                mismatch(format!("its {old} cannot be moved to {new} ({error})"))
            })?;
            match self.position(name) {
                None => self.add(name.to_owned(), moved, *quantity),
                Some(index) => {
                    let known = &mut self.columns[index].0;
                    if let Some(time) = first_disagreement(known, &moved) {
                        return Err(mismatch(format!(
                            "{} at {time} differs from an earlier table's",
                            Quoted(name)
                        )));
                    }
                    let pairs = known.values().iter().zip(moved.values());
                    *known = Series::new(
                        new,
                        pairs
                            .map(|(&a, &b)| if a.is_nan() { b } else { a })
                            .collect(),
                    )?;
                }
            }
        }
        if old.step() != new.step() {
            let note = format!(
                "{} was resampled from {} to {}",
                table.file,
                old.step(),
                new.step()
            );
            self.notes.push(Note::new(NoteKind::Time, note));
        }
        Ok(())
    }
}

/// Allows for the rounding of means taken at different steps.
fn first_disagreement(known: &Series, other: &Series) -> Option<Timestamp> {
    let differ = |a: f64, b: f64| (a - b).abs() > 1e-12 * a.abs();
    known
        .iter()
        .zip(other.values())
        .find(|&((_, a), &b)| differ(a, b))
        .map(|((time, _), _)| time)
}

fn common_axis(tables: &[&Table], options: &JoinOptions, file: &str) -> Result<TimeAxis> {
    let axes = || tables.iter().map(|table| table.axis());
    let coarsest = axes()
        .max_by_key(TimeAxis::step)
        .ok_or(vre_core::Error::Empty { argument: "tables" })?;
    let step = options.step.unwrap_or(coarsest.step());
    let (start, end) =
        axes().fold(
            (coarsest.start(), coarsest.end()),
            |(start, end), axis| match options.span {
                Span::Union => (start.min(axis.start()), end.max(axis.end())),
                Span::Overlap => (start.max(axis.start()), end.min(axis.end())),
            },
        );
    if start >= end && options.span == Span::Overlap {
        let problem =
            format!("nothing overlaps: one table ends at {end} and another starts at {start}");
        return Err(Error::Mismatch {
            file: file.to_owned(),
            problem,
        });
    }
    let origin = if step > coarsest.step() {
        0
    } else {
        coarsest.start().as_second()
    };
    let first = start.as_second() - (start.as_second() - origin).rem_euclid(step.seconds());
    let first = Timestamp::from_second(first)
        .map_err(|error| vre_core::Error::time("step", error.to_string()))?;
    let axis = TimeAxis::between(first, end, step)?;

    let names: std::collections::HashSet<_> =
        tables.iter().flat_map(|table| table.names()).collect();
    let values: usize = tables
        .iter()
        .map(|table| table.axis().len() * table.columns.len())
        .sum();
    let limits = &options.limits;
    let problem = limits
        .span_problem(end.as_second() - first.as_second())
        .or_else(|| limits.size_problem(axis.len() as u64, names.len(), values * size_of::<f64>()));
    problem.map_or(Ok(axis), |problem| {
        Err(Error::TooLarge {
            file: file.to_owned(),
            line: None,
            problem,
        })
    })
}
