//! Finds the header of a file that need not hold times.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::layout::HEAD_LINES;
use crate::text::number::Value;
use crate::text::rows::{Row, Rows};

pub(super) fn has_number(row: &Row<'_>) -> bool {
    row.filled().any(|cell| Value::of(cell).is_number())
}

/// The header that one separator gives.
pub(super) struct Head<'a> {
    pub header: Row<'a>,
    pub body: Rows<'a>,
    pub separator: u8,
    /// Whether the header is split at all, how many rows are split alike, and how few quotes are left over.
    pub merit: (bool, usize, Reverse<usize>),
}

impl<'a> Head<'a> {
    /// The first row that is as wide as most are, unless words and a blank line stand between it and the numbers.
    pub(super) fn find(mut rows: Rows<'a>, separator: u8) -> Option<Self> {
        const LINES_OF_DETAILS: usize = 20;
        let mut head = Vec::new();
        let mut counts = HashMap::new();
        while rows.line() <= HEAD_LINES
            && counts.values().all(|&count| count < 100)
            && let Some(row) = rows.next()
        {
            if row.width() > 0 && !row.is_comment() {
                *counts.entry(row.width()).or_insert(0) += 1;
            }
            head.push((row, rows.clone()));
        }
        let (width, _) = counts
            .into_iter()
            .max_by_key(|&(width, count)| (count, width))?;
        let row = |index: usize| &head[index].0;
        let is_wide = |index: usize| row(index).width() >= width && !row(index).is_comment();
        let first = (0..head.len()).find(|&index| is_wide(index))?;
        let after_details = (first + 1..head.len().min(LINES_OF_DETAILS + 1) - 1).find(|&index| {
            let is_words = row(index).filled().count() >= width && !has_number(row(index));
            row(index - 1).width() == 0 && is_wide(index) && is_words && has_number(row(index + 1))
        });
        let index = after_details.unwrap_or(first);
        let cells = row(index).cells.len();
        let alike = head[index..]
            .iter()
            .filter(|(row, _)| row.cells.len() == cells)
            .count();
        let (header, body) = head.swap_remove(index);
        // With one column no separator shows, and a comma is taken.
        let alike = if cells > 1 {
            alike
        } else {
            usize::from(separator == b',')
        };
        let with_quotes = header.filled().filter(|cell| cell.contains('"')).count();
        let merit = (cells > 1, alike, Reverse(with_quotes));
        Some(Self {
            header,
            body,
            separator,
            merit,
        })
    }
}
