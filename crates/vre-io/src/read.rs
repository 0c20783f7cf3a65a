//! From a file to a table, stage by stage.

use std::path::Path;

use vre_core::{Series, TimeAxis};

use crate::body::Body;
use crate::error::Listed;
use crate::fill::{Cover, Report, Source};
use crate::keys::Groups;
use crate::layout::Layout;
use crate::names::Names;
use crate::reading::Reading;
use crate::text::decode::{decode, load};
use crate::text::unit::name_with_unit;
use crate::text::words::{VALUE, squash};
use crate::time::edge::warn_of_weather;
use crate::time::grid::lay_out;
use crate::time::instants::Times;
use crate::{NoteKind, Quantity, ReadOptions, Result, Table};

/// Reads a file of time series as it stands. The [crate's page](crate) gives the rules.
///
/// The table runs from the first period to the last in UTC, and periods
/// without a row are missing. [`Table::notes`] says what was inferred.
///
/// # Errors
///
/// If the file cannot be opened, is past the [`Limits`](crate::Limits), holds
/// a row that cannot be read, or can be read in more than one way. The error
/// gives the line, and [`Error::remedy`](crate::Error::remedy) the option that settles it.
pub fn read_table(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Table> {
    let path = path.as_ref();
    read_table_bytes(
        &path.display().to_string(),
        &load(path, &options.limits)?,
        options,
    )
}

/// As [`read_table`], for a file in memory. `file` is its name in messages.
///
/// # Errors
///
/// As [`read_table`].
pub fn read_table_bytes(file: &str, bytes: &[u8], options: &ReadOptions) -> Result<Table> {
    let mut reading = Reading::new(file, bytes.len(), options);
    let text = decode(bytes, &mut reading)?;
    let layout = Layout::find(&text, &mut reading)?;
    let names = Names::of_header(&layout.header);
    let body = Body::read(&layout, &names, &mut reading)?;
    let times = Times::new(&body, &layout, &mut reading)?;
    let groups = Groups::find(&body, &times.instants, &layout, &names, &mut reading)?;
    let mut placed = times.place(&groups.rows, &body, &mut reading)?;
    let axis = lay_out(&mut placed, times.edge, &body.lines, &mut reading)?;
    reading.note(
        NoteKind::Time,
        format!("{} rows give {axis}", body.lines.len()),
    );

    if times.edge_is_assumed {
        warn_of_weather(&body, &layout, axis.step(), &mut reading);
    }

    let mut report = Report::default();
    let covers: Vec<_> = placed
        .into_iter()
        .map(|rows| Cover::new(rows, axis, &body.lines, &mut report))
        .collect();
    check_size(axis, &covers, &body, &reading)?;
    let quantities = quantities(&names, &reading)?;
    let mut series = vec![Vec::new(); covers.len()];
    // Each column is freed as soon as it is on the axis.
    let shared_unit = groups.unit.as_ref().filter(|_| body.columns.len() == 1);
    for mut column in body.columns {
        for ((cover, group), series) in covers.iter().zip(&groups.names).zip(&mut series) {
            let mut name = series_name(group, &names.as_slice()[column.index]);
            if let Some(unit) = column.unit.as_ref().or(shared_unit) {
                name = name_with_unit(name, unit);
            }
            let quantity = quantities[column.index].unwrap_or_else(|| Quantity::from_name(&name));
            let values = if cover.is_whole_file {
                std::mem::take(&mut column.values)
            } else {
                let source = Source {
                    name: &name,
                    values: &column.values,
                    lines: &body.lines,
                    quantity,
                };
                cover.fill(&source, &reading, &mut report)?
            };
            series.push((name, Series::new(axis, values)?, quantity));
        }
    }
    report.note(&mut reading);
    Ok(assemble(axis, series.into_iter().flatten(), reading))
}

fn check_size(axis: TimeAxis, covers: &[Cover], body: &Body, reading: &Reading) -> Result<()> {
    // Long periods that overlap take more work than the table has values.
    let periods = covers
        .iter()
        .map(Cover::work)
        .sum::<u64>()
        .div_ceil(covers.len() as u64)
        .max(axis.len() as u64);
    match reading.options.limits.size_problem(
        periods,
        covers.len() * body.columns.len(),
        reading.bytes,
    ) {
        Some(problem) => {
            let problem = format!(
                "the times run from {} to {} in steps of {}: {problem}",
                axis.start(),
                axis.end(),
                axis.step()
            );
            Err(reading.too_large(None, problem))
        }
        None => Ok(()),
    }
}

/// The quantity that the caller gave for each column of the file.
fn quantities(names: &Names, reading: &Reading) -> Result<Vec<Option<Quantity>>> {
    let mut given = vec![None; names.as_slice().len()];
    for (name, quantity) in &reading.options.quantities {
        given[names.require(name, &reading.file)?] = Some(*quantity);
    }
    Ok(given)
}

fn series_name(group: &str, column: &str) -> String {
    match group {
        "" => column.to_owned(),
        _ if VALUE.has(&squash(column)) => group.to_owned(),
        _ => format!("{group} {column}"),
    }
}

fn assemble(
    axis: TimeAxis,
    series: impl Iterator<Item = (String, Series, Quantity)>,
    mut reading: Reading,
) -> Table {
    let mut table = Table::new(axis);
    let mut amounts = Vec::new();
    for (name, series, quantity) in series {
        if quantity == Quantity::Amount {
            amounts.push(name.clone());
        }
        table.add(name, series, quantity);
    }
    if !amounts.is_empty() {
        reading.note(
            NoteKind::Columns,
            format!(
                "amounts, which are summed over time and not averaged: {}",
                Listed(&amounts)
            ),
        );
    }
    (table.file, table.notes) = (reading.file, reading.notes);
    table
}
