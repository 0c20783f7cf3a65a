//! Lays out the plot area, and draws its grid, axes and labels.

use anyhow::Result;
use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, INK, LINE_HEIGHT, WIDTH, shorten, text_width, wrap};
use super::layer::{Layer, Shape};
use super::legend::Legend;
use super::scale::{Margin, Scale, Tick};
use super::style::Dash;
use super::{Axis, AxisKind};

const PLOT_HEIGHT: f64 = 300.0;
const RIGHT: f64 = WIDTH - 28.0;
const LEAST_LEFT: f64 = 68.0;
const TICK_LENGTH: f64 = 5.0;
const GAP: f64 = 8.0;
const GRID: RGBColor = RGBColor(0xe4, 0xe7, 0xeb);
const MOST_LABEL_LINES: usize = 3;
const WIDEST_UPRIGHT_LABEL: f64 = 170.0;

pub(super) struct Frame {
    pub(super) x: Scale,
    pub(super) y: Scale,
    has_categories: bool,
    /// Whether the labels of the x axis read upwards, for lack of room.
    upright_labels: bool,
}

impl Frame {
    pub(super) fn new(x_axis: &Axis, y_axis: &Axis, layers: &[Layer], legend: &Legend<'_>) -> Self {
        let needs_room = |layer: &Layer| matches!(layer.shape, Shape::Dots | Shape::Vertical);
        let x_margin = if layers.iter().any(needs_room) {
            Margin::Small
        } else {
            Margin::None
        };
        let x_values = layers.iter().flat_map(Layer::x_values);
        let y_values = layers.iter().flat_map(Layer::y_values);
        let mut x = Scale::new(x_axis, x_values, x_margin, 10.0);
        let mut y = Scale::new(y_axis, y_values, Margin::Small, 8.0);

        let title_width = LINE_HEIGHT * y_title(&y_axis.label).len() as f64;
        x.start = LEAST_LEFT.max(title_width + widest(&y.ticks) + 3.0 * GAP);
        x.end = RIGHT;
        y.end = legend.height(x.start) + 1.5 * GAP;
        y.start = y.end + PLOT_HEIGHT;

        let has_categories = matches!(x_axis.kind, AxisKind::Categories(_));
        let upright_labels = has_categories && fit_categories(&mut x);
        Self {
            x,
            y,
            has_categories,
            upright_labels,
        }
    }

    pub(super) fn chart_height(&self) -> f64 {
        self.x_labels_bottom() + LINE_HEIGHT + 1.5 * GAP
    }

    pub(super) fn draw_grid(&self, canvas: &mut Canvas) -> Result<()> {
        for tick in &self.y.ticks {
            let y = self.y.pixel(tick.value);
            let colour = if tick.value == 0.0 { INK } else { GRID };
            let width = if tick.value == 0.0 { 0.5 } else { 1.0 };
            let ends = [(self.x.start, y), (self.x.end, y)];
            canvas.path(&ends, colour, width, Dash::Solid)?;
        }
        for tick in self.x.ticks.iter().filter(|_| !self.has_categories) {
            let x = self.x.pixel(tick.value);
            let ends = [(x, self.y.start), (x, self.y.end)];
            canvas.path(&ends, GRID, 1.0, Dash::Solid)?;
        }
        Ok(())
    }

    pub(super) fn draw_axes(
        &self,
        canvas: &mut Canvas,
        x_label: &str,
        y_label: &str,
    ) -> Result<()> {
        let (left, bottom) = (self.x.start, self.y.start);
        let corner = [(left, self.y.end), (left, bottom), (self.x.end, bottom)];
        canvas.path(&corner, INK, 1.0, Dash::Solid)?;
        for tick in &self.y.ticks {
            let y = self.y.pixel(tick.value);
            canvas.path(&[(left - TICK_LENGTH, y), (left, y)], INK, 1.0, Dash::Solid)?;
            canvas.text(&tick.lines.concat(), (left - GAP, y), HPos::Right)?;
        }
        for tick in &self.x.ticks {
            self.draw_x_tick(canvas, tick)?;
        }
        let below = self.x_labels_bottom() + GAP / 2.0 + LINE_HEIGHT / 2.0;
        let x_title = shorten(x_label, self.x.end - left);
        canvas.text(&x_title, (left.midpoint(self.x.end), below), HPos::Center)?;
        for (row, line) in y_title(y_label).iter().enumerate() {
            let at = (
                (row as f64 + 0.7) * LINE_HEIGHT,
                bottom.midpoint(self.y.end),
            );
            canvas.turned_text(line, at, HPos::Center, 90.0)?;
        }
        Ok(())
    }

    fn draw_x_tick(&self, canvas: &mut Canvas, tick: &Tick) -> Result<()> {
        let (x, y) = (self.x.pixel(tick.value), self.y.start);
        canvas.path(&[(x, y), (x, y + TICK_LENGTH)], INK, 1.0, Dash::Solid)?;
        if self.upright_labels {
            return canvas.turned_text(&tick.lines.concat(), (x, y + GAP), HPos::Right, 90.0);
        }
        for (row, line) in tick.lines.iter().enumerate() {
            let x = x.min(WIDTH - text_width(line) / 2.0);
            let y = y + GAP + (row as f64 + 0.5) * LINE_HEIGHT;
            canvas.text(line, (x, y), HPos::Center)?;
        }
        Ok(())
    }

    fn x_labels_bottom(&self) -> f64 {
        let height = if self.upright_labels {
            widest(&self.x.ticks)
        } else {
            let lines = self.x.ticks.iter().map(|tick| tick.lines.len()).max();
            lines.unwrap_or(0) as f64 * LINE_HEIGHT
        };
        self.y.start + GAP + height
    }
}

fn y_title(label: &str) -> Vec<String> {
    wrap(&shorten(label, 2.0 * PLOT_HEIGHT), PLOT_HEIGHT)
        .iter()
        .map(|line| shorten(line, PLOT_HEIGHT))
        .collect()
}

fn widest(ticks: &[Tick]) -> f64 {
    let lines = ticks.iter().flat_map(|tick| &tick.lines);
    lines.map(|line| text_width(line)).fold(0.0, f64::max)
}

/// Wraps the names of categories to their room. Failing that, keeps as many as
/// fit when turned upright, and returns true.
fn fit_categories(scale: &mut Scale) -> bool {
    let room = (scale.end - scale.start) / scale.ticks.len().max(1) as f64;
    let relabel = |tick: &Tick, lines: &dyn Fn(&str) -> Vec<String>| Tick {
        value: tick.value,
        lines: lines(&tick.lines.concat()),
    };
    let ticks = scale.ticks.iter();
    let wrapped: Vec<Tick> = ticks
        .clone()
        .map(|tick| relabel(tick, &|name| wrap(name, room - GAP / 2.0)))
        .collect();
    let is_short = |tick: &Tick| tick.lines.len() <= MOST_LABEL_LINES;
    if widest(&wrapped) <= room && wrapped.iter().all(is_short) {
        scale.ticks = wrapped;
        return false;
    }
    scale.ticks = ticks
        .step_by((LINE_HEIGHT / room).ceil() as usize)
        .map(|tick| relabel(tick, &|name| vec![shorten(name, WIDEST_UPRIGHT_LABEL)]))
        .collect();
    true
}
