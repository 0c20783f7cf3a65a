//! Tells apart the series that are interleaved in one file.

use std::collections::{HashMap, HashSet};

use crate::body::Body;
use crate::error::{Listed, Quoted};
use crate::layout::Layout;
use crate::names::Names;
use crate::reading::Reading;
use crate::text::rows::Row;
use crate::text::unit::is_power_or_energy;
use crate::text::words::{REMARK, Words};
use crate::time::zone::Instants;
use crate::write::unguard;
use crate::{NoteKind, Remedy, Result};

/// The rows of a body, by the area, type or station that they belong to.
#[derive(Debug)]
pub(crate) struct Groups {
    /// The key cells of each group with spaces between; empty if there are no keys.
    pub names: Vec<String>,
    pub rows: Vec<Vec<usize>>,
    /// The unit of power or energy that a column of its own gives for every row.
    pub unit: Option<String>,
}

impl Groups {
    /// A label is a key if the caller or its name says so, or if it explains why times repeat.
    pub(crate) fn find(
        body: &Body,
        instants: &[Instants],
        layout: &Layout<'_>,
        names: &Names,
        reading: &mut Reading,
    ) -> Result<Self> {
        let name = |label: &Label| names.as_slice()[label.column].as_str();
        let mut labels = read_labels(body, layout);
        labels.sort_by_cached_key(|label| !Words::of(name(label)).mentions_key());
        let given: Option<Vec<_>> = reading
            .options
            .key_columns
            .as_ref()
            .map(|keys| keys.iter().filter_map(|key| names.find(key)).collect());
        let mut partition = Partition {
            group_of: vec![0; body.lines.len()],
            count: 1,
        };
        let (mut keys, mut left_out) = (Vec::new(), Vec::new());
        for label in &labels {
            let words = Words::of(name(label));
            let finer = (label.texts.len() > 1)
                .then(|| partition.split_by(label))
                .filter(|finer| finer.count > partition.count);
            let is_key = |finer: &Partition| match &given {
                Some(given) => given.contains(&label.column),
                None => {
                    words.mentions_key()
                        || (!words.any(REMARK) && finer.explains_repeats_of(&partition, instants))
                }
            };
            match finer.filter(is_key) {
                Some(finer) => {
                    partition = finer;
                    keys.push(label);
                }
                None => left_out.push(label),
            }
        }
        keys.sort_by_key(|label| label.column);
        let key_names: Vec<_> = keys.iter().map(|label| name(label)).collect();
        if partition.count * body.columns.len() > reading.options.limits.columns {
            let problem = format!(
                "{} would split the file into more series than the limit of {}",
                Listed(&key_names),
                reading.options.limits.columns
            );
            return Err(reading.undecidable(layout.header_row.line, problem, Remedy::KeyColumns));
        }
        if !keys.is_empty() {
            reading.note(
                NoteKind::Columns,
                format!(
                    "the rows are split into {} groups by {}",
                    partition.count,
                    Listed(&key_names)
                ),
            );
        }
        for label in left_out {
            let content = match &label.texts[..] {
                [only] => format!("is {} throughout", Quoted(only)),
                _ => "holds text or codes".to_owned(),
            };
            reading.note(
                NoteKind::Columns,
                format!("left out: {}, which {content}", Quoted(name(label))),
            );
        }
        let unit = labels.iter().find_map(|label| match &label.texts[..] {
            [only] if is_power_or_energy(only) => Some(only.clone()),
            _ => None,
        });
        Ok(Groups {
            unit,
            ..partition.into_groups(&keys)
        })
    }
}

/// A column of text, with a number for each distinct text.
#[derive(Debug, Default)]
struct Label {
    column: usize,
    texts: Vec<String>,
    text_of: Vec<usize>,
    /// The number of each text, as written and in lower case.
    numbers: HashMap<String, usize>,
}

impl Label {
    fn push(&mut self, cell: &str) {
        let number = self.numbers.get(cell).copied().unwrap_or_else(|| {
            let number = *self
                .numbers
                .entry(cell.to_lowercase())
                .or_insert(self.texts.len());
            if number == self.texts.len() {
                self.texts
                    .push(unguard(&cell[..cell.floor_char_boundary(200)]).into_owned());
            }
            self.numbers.insert(cell.to_owned(), number);
            number
        });
        self.text_of.push(number);
    }
}

/// Reads the rows once more. Files of numbers alone are spared this.
fn read_labels(body: &Body, layout: &Layout<'_>) -> Vec<Label> {
    let mut labels: Vec<_> = body
        .labels
        .iter()
        .map(|&column| Label {
            column,
            ..Label::default()
        })
        .collect();
    let (mut rows, mut row) = (layout.body.clone(), Row::default());
    let mut lines = body.lines.iter().peekable();
    while !labels.is_empty() && rows.read_into(&mut row) {
        if lines.next_if_eq(&&row.line).is_none() {
            continue;
        }
        for label in &mut labels {
            label.push(row.cell(label.column));
        }
    }
    labels
}

/// A group for each row.
#[derive(Debug)]
struct Partition {
    group_of: Vec<usize>,
    count: usize,
}

impl Partition {
    fn split_by(&self, label: &Label) -> Self {
        let mut groups = HashMap::new();
        let pairs = self.group_of.iter().zip(&label.text_of);
        let group_of = pairs
            .map(|pair| {
                let next = groups.len();
                *groups.entry(pair).or_insert(next)
            })
            .collect();
        Self {
            group_of,
            count: groups.len(),
        }
    }

    /// The number of rows whose time an earlier row of their group has.
    fn repeats(&self, instants: &[Instants]) -> usize {
        let mut seen = HashSet::new();
        let rows = self.group_of.iter().zip(instants);
        rows.filter(|&(group, instants)| matches!(instants, Instants::One(time) if !seen.insert((group, time)))).count()
    }

    /// A few corrected rows with a remark of their own are duplicates, not a
    /// series. So a tenth of all rows must stop being repeats, and groups must
    /// have more than one row on average.
    fn explains_repeats_of(&self, coarser: &Self, instants: &[Instants]) -> bool {
        let explained = coarser.repeats(instants) - self.repeats(instants);
        10 * explained >= instants.len() && 2 * self.count <= instants.len()
    }

    /// The groups in order of name, so that the order of the rows does not matter.
    fn into_groups(self, keys: &[&Label]) -> Groups {
        let mut rows = vec![Vec::new(); self.count];
        for (row, &group) in self.group_of.iter().enumerate() {
            rows[group].push(row);
        }
        let name = |row: usize| {
            let texts = keys.iter().map(|key| key.texts[key.text_of[row]].as_str());
            texts
                .filter(|text| !text.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
        };
        let mut groups: Vec<_> = rows.into_iter().map(|rows| (name(rows[0]), rows)).collect();
        groups.sort_by_cached_key(|(name, _)| (name.parse::<u64>().ok(), name.clone()));
        let (names, rows) = groups.into_iter().unzip();
        Groups {
            names,
            rows,
            unit: None,
        }
    }
}
