//! A table of results, for the terminal, the report and CSV.

use std::fmt;

use anyhow::{Context, Result, ensure};
use vre_io::{Cell, RowWriter};

use crate::text::{escape, fixed, printable};

const MISSING: &str = "–";
const MOST_DIGITS: u8 = 15;

/// The cells of a row, from text, numbers, times and `Option`s of them.
#[macro_export]
macro_rules! row {
    ($($cell:expr),* $(,)?) => {
        [$(::vre_io::Cell::from($cell)),*]
    };
}

/// Rows of results under named columns.
///
/// People see headings and rounded numbers; CSV gets the columns' names and full
/// precision. NaN and `None` are missing: a dash on display, an empty cell in CSV.
///
/// ```
/// use case_studies::{ResultTable, row};
///
/// let mut table = ResultTable::new()
///     .text("method")
///     .number("need_mw", 1)
///     .heading("Need (MW)");
/// table.push(row!["static", 716.249]);
/// table.push(row!["adaptive", f64::NAN]);
/// assert_eq!(
///     table.to_string(),
///     "method    Need (MW)\n\
///      --------  ---------\n\
///      static        716.2\n\
///      adaptive          –"
/// );
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ResultTable {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Column {
    name: String,
    heading: String,
    /// `None` in a column of text.
    digits: Option<u8>,
}

#[derive(Clone, Debug)]
struct Row {
    cells: Vec<Cell<'static>>,
    /// Overrides the columns' digits.
    digits: Option<u8>,
}

impl ResultTable {
    /// A table with no columns yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of text or times, aligned left.
    pub fn text(self, name: &str) -> Self {
        self.column(name, None)
    }

    /// Adds a column of numbers, aligned right and shown with `digits` decimals.
    pub fn number(self, name: &str, digits: u8) -> Self {
        self.column(name, Some(digits))
    }

    /// Shows people this heading in place of the name of the column added last.
    pub fn heading(mut self, heading: &str) -> Self {
        if let Some(column) = self.columns.last_mut() {
            heading.clone_into(&mut column.heading);
        }
        self
    }

    /// Adds a row; see [`row!`]. One of the wrong width fails when the table is written.
    pub fn push<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        self.rows.push(Row::new(cells, None));
    }

    /// Adds a row that is shown with its own number of decimals, for a table with
    /// a different quantity in each row.
    pub fn push_with_digits<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>, digits: u8) {
        self.rows.push(Row::new(cells, Some(digits)));
    }

    fn column(mut self, name: &str, digits: Option<u8>) -> Self {
        self.columns.push(Column {
            name: name.to_owned(),
            heading: name.to_owned(),
            digits,
        });
        self
    }

    pub(crate) fn to_csv(&self) -> Result<Vec<u8>> {
        let mut csv = Vec::new();
        let mut writer = RowWriter::new(&mut csv, self.columns.iter().map(|column| &column.name))?;
        for (index, row) in self.rows.iter().enumerate() {
            let written = writer.write_row(row.cells.iter().cloned());
            written.with_context(|| format!("row {}", index + 1))?;
        }
        writer.finish()?;
        Ok(csv)
    }

    pub(crate) fn to_html(&self) -> Result<String> {
        let mut body = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            let (cells, columns) = (row.cells.len(), self.columns.len());
            let number = index + 1;
            ensure!(
                cells == columns,
                "row {number} has {cells} cells for {columns} columns"
            );
            body += &self.html_row("td", &self.shown(row));
        }
        let head = self.html_row("th", &self.headings());
        Ok(format!(
            "<table>\n<thead>\n{head}</thead>\n<tbody>\n{body}</tbody>\n</table>"
        ))
    }

    fn html_row(&self, tag: &str, texts: &[String]) -> String {
        let cell = |(column, text): (&Column, &String)| {
            let class = column.digits.map_or("", |_| " class=\"number\"");
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        let cells: String = self.columns.iter().zip(texts).map(cell).collect();
        format!("<tr>{cells}</tr>\n")
    }

    fn headings(&self) -> Vec<String> {
        let headings = self.columns.iter().map(|column| printable(&column.heading));
        headings.collect()
    }

    fn shown(&self, row: &Row) -> Vec<String> {
        let show = |(column, cell): (&Column, &Cell<'_>)| match cell {
            Cell::Number(value) if !value.is_nan() => match row.digits.or(column.digits) {
                Some(digits) => fixed(*value, digits.min(MOST_DIGITS).into()),
                None => value.to_string(),
            },
            Cell::Integer(value) => value.to_string(),
            Cell::Time(time) => time.to_string(),
            Cell::Text(text) => printable(text),
            _ => MISSING.to_owned(),
        };
        self.columns.iter().zip(&row.cells).map(show).collect()
    }

    fn text_row(&self, texts: &[String], widths: &[usize]) -> String {
        let mut line = String::new();
        for ((column, text), width) in self.columns.iter().zip(texts).zip(widths) {
            let padding = " ".repeat(width - text.chars().count());
            line += &match column.digits {
                Some(_) => format!("{padding}{text}  "),
                None => format!("{text}{padding}  "),
            };
        }
        line.trim_end().to_owned()
    }
}

impl Row {
    fn new<'a>(cells: impl IntoIterator<Item = Cell<'a>>, digits: Option<u8>) -> Self {
        let own = |cell| match cell {
            Cell::Text(text) => Cell::from(text.into_owned()),
            Cell::Number(value) => Cell::Number(value),
            Cell::Integer(value) => Cell::Integer(value),
            Cell::Time(time) => Cell::Time(time),
            _ => Cell::Missing,
        };
        Self {
            cells: cells.into_iter().map(own).collect(),
            digits,
        }
    }
}

/// Aligned text, with no line end after the last row.
impl fmt::Display for ResultTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![self.headings()];
        rows.extend(self.rows.iter().map(|row| self.shown(row)));
        let width = |column: usize| {
            let texts = rows.iter().filter_map(|row| row.get(column));
            texts.map(|text| text.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.columns.len()).map(width).collect();
        rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        let lines: Vec<String> = rows.iter().map(|row| self.text_row(row, &widths)).collect();
        f.write_str(&lines.join("\n"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sites() -> ResultTable {
        let mut table = ResultTable::new().text("site").number("bias_mw", 1);
        table.push(row!["=Åland", -1.0 / 3.0]);
        table.push(row!["a<b", None::<f64>]);
        table.push_with_digits(row!["c", 0.125], 3);
        table.heading("Bias")
    }

    #[test]
    fn text_is_aligned_and_rounded() {
        let lines = [
            "site     Bias",
            "------  -----",
            "=Åland   -0.3",
            "a<b         –",
            "c       0.125",
        ];
        assert_eq!(sites().to_string(), lines.join("\n"));
    }

    #[test]
    fn csv_has_names_full_precision_and_no_formulas() {
        assert_eq!(
            String::from_utf8(sites().to_csv().unwrap()).unwrap(),
            "site,bias_mw\n'=Åland,-0.3333333333333333\na<b,\nc,0.125\n"
        );
    }

    #[test]
    fn html_is_escaped() {
        let row = "<tr><td>a&lt;b</td><td class=\"number\">–</td></tr>";
        assert!(sites().to_html().unwrap().contains(row));
    }

    #[test]
    fn a_row_of_the_wrong_width_is_named() {
        let mut table = sites();
        table.push(row!["d"]);
        for error in [table.to_csv().unwrap_err(), table.to_html().unwrap_err()] {
            assert!(error.to_string().starts_with("row 4"), "{error}");
        }
    }
}
