//! What the lines above the header say about values, times and places.

use std::collections::HashMap;

use crate::NoteKind;
use crate::body::SENTINELS;
use crate::layout::Layout;
use crate::reading::Reading;
use crate::text::number::parse_simple;
use crate::text::words::{Vocabulary, Words, squash};

const MISSING: Vocabulary = Vocabulary(
    "missing nodata fill puuttuva saknas saknade manglende mangler fehlwert fehlende ontbrekende",
);

/// Takes a number such as -999 as missing, if a line above the header calls it so.
pub(crate) fn adopt_missing_mark(above: &[Vec<String>], reading: &mut Reading) {
    let is_sentinel =
        |piece: &&str| parse_simple(piece).is_some_and(|value| SENTINELS.contains(&value));
    let stated = above
        .iter()
        .filter(|cells| cells.iter().any(|cell| Words::of(cell).any(MISSING)))
        .find_map(|cells| {
            cells
                .iter()
                .flat_map(|cell| cell.split([' ', '\t', ':', '=', '.']))
                .find(is_sentinel)
        });
    if let Some(mark) = stated {
        reading.options.missing_marks.push(mark.to_owned());
        reading.note(
            NoteKind::Format,
            format!("{mark} means missing, as the text above the header says"),
        );
    }
}

/// Whether the time's name or a title says "normaltid" or the like, and nothing of summer time.
///
/// The English phrase does not count: Windows has it in the names of zones that change their clocks.
pub(crate) fn says_standard_time(layout: &Layout<'_>) -> bool {
    const STANDARD: Vocabulary = Vocabulary("normaltid normaaliaika normalzeit");
    const SUMMER: Vocabulary = Vocabulary("sommartid sommertid kesäaika sommerzeit");
    let texts = layout
        .above
        .iter()
        .flatten()
        .chain([&layout.header[layout.time.main()]]);
    let says = |vocabulary| texts.clone().any(|text| Words::of(text).any(vocabulary));
    says(STANDARD) && !says(SUMMER)
}

/// The offsets from UTC in a list of places, by the key that the rows name their place with.
#[derive(Clone, Debug)]
pub(crate) struct PlaceOffsets {
    /// The table's column of keys.
    pub column: usize,
    pub seconds: HashMap<String, i32>,
}

impl PlaceOffsets {
    /// Finds the list that Open-Meteo puts above a table of several places.
    pub(crate) fn find(above: &[Vec<String>], header: &[String]) -> Option<Self> {
        let (top, offset) = above.iter().enumerate().find_map(|(row, cells)| {
            Some((
                row,
                cells
                    .iter()
                    .position(|name| squash(name) == "utcoffsetseconds")?,
            ))
        })?;
        let column = header.iter().position(|name| *name == above[top][0])?;
        let seconds: HashMap<_, _> = above[top + 1..]
            .iter()
            .map_while(|cells| {
                let seconds: i32 = cells.get(offset)?.parse().ok()?;
                (seconds.unsigned_abs() < 86_400).then(|| (cells[0].clone(), seconds))
            })
            .collect();
        (seconds.len() > 1).then_some(Self { column, seconds })
    }
}
