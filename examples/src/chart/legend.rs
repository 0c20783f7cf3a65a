//! The key above the plot.

use anyhow::Result;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, WIDTH, shorten, text_width};
use super::layer::{Layer, Shape};
use super::marks::fill;

const ROW_HEIGHT: f64 = 20.0;
const SWATCH_WIDTH: f64 = 24.0;
const TEXT_OFFSET: f64 = SWATCH_WIDTH + 6.0;
const SPACING: f64 = 20.0;
const RIGHT_MARGIN: f64 = 8.0;

/// The first layer of each name.
pub(super) struct Legend<'a> {
    layers: Vec<&'a Layer>,
}

struct Entry<'a> {
    layer: &'a Layer,
    label: String,
    x: f64,
    row: usize,
}

impl<'a> Legend<'a> {
    pub(super) fn new(all: &'a [Layer]) -> Self {
        let mut layers: Vec<&Layer> = Vec::new();
        for layer in all {
            if !layer.name.is_empty() && layers.iter().all(|seen| seen.name != layer.name) {
                layers.push(layer);
            }
        }
        Self { layers }
    }

    /// The room it takes when its rows start at `left`.
    pub(super) fn height(&self, left: f64) -> f64 {
        let rows = self.entries(left).last().map_or(0, |entry| entry.row + 1);
        rows as f64 * ROW_HEIGHT
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, left: f64) -> Result<()> {
        for entry in self.entries(left) {
            let Entry { layer, x, .. } = entry;
            let y = (entry.row as f64 + 0.6) * ROW_HEIGHT;
            let right = x + SWATCH_WIDTH;
            match layer.shape {
                Shape::Dots => canvas.dot((right - 8.0, y), 3.5, fill(layer))?,
                Shape::Band { .. } | Shape::Bars { .. } => {
                    canvas.rectangle((x, y - 6.0), (right, y + 6.0), fill(layer))?;
                }
                Shape::Line | Shape::Horizontal | Shape::Vertical => {
                    let style = layer.style;
                    let width = style.width.max(1.2);
                    canvas.path(&[(x, y), (right, y)], style.colour.rgb(), width, style.dash)?;
                }
            }
            canvas.text(&entry.label, (x + TEXT_OFFSET, y), HPos::Left)?;
        }
        Ok(())
    }

    fn entries(&self, left: f64) -> Vec<Entry<'a>> {
        let right = WIDTH - RIGHT_MARGIN;
        let (mut x, mut row) = (left, 0);
        let mut entries = Vec::new();
        for &layer in &self.layers {
            let label = shorten(&layer.name, right - left - TEXT_OFFSET);
            let width = TEXT_OFFSET + text_width(&label);
            if x > left && x + width > right {
                (x, row) = (left, row + 1);
            }
            entries.push(Entry {
                layer,
                label,
                x,
                row,
            });
            x += width + SPACING;
        }
        entries
    }
}
