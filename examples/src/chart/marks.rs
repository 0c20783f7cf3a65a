//! Draws the data inside the plot area.

use anyhow::Result;
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, RGBAColor};

use super::canvas::{Canvas, Point};
use super::frame::Frame;
use super::layer::{Layer, Shape};
use super::thin::{self, Slice};

/// Up to this many dots are drawn large and opaque.
const FEW_DOTS: usize = 60;
const LARGE_DOT: f64 = 3.5;
const SMALL_DOT: f64 = 2.2;
/// Pixels beyond the axes that stay visible, so that a line along one keeps its width.
const OVERHANG: f64 = 1.0;

pub(super) fn draw(canvas: &mut Canvas, frame: &Frame, layers: &[Layer]) -> Result<()> {
    let (x, y) = (&frame.x, &frame.y);
    let mut plot = Canvas::default();
    let mut has_data = false;
    for layer in layers {
        let pairs = layer.x.iter().zip(&layer.y);
        let points: Vec<Point> = pairs.map(|(&a, &b)| (x.pixel(a), y.pixel(b))).collect();
        has_data |= !points.iter().all(thin::is_gap);
        match &layer.shape {
            Shape::Line => line(&mut plot, layer, &points)?,
            Shape::Band { upper } => band(&mut plot, frame, layer, upper)?,
            Shape::Bars { base, width } => bars(&mut plot, frame, layer, base, *width)?,
            Shape::Dots => dots(&mut plot, layer, &points)?,
            Shape::Horizontal => {
                let level = points[0].1;
                line(&mut plot, layer, &[(x.start, level), (x.end, level)])?;
            }
            Shape::Vertical => {
                let place = points[0].0;
                line(&mut plot, layer, &[(place, y.start), (place, y.end)])?;
            }
        }
    }
    if !has_data {
        let middle = (x.start.midpoint(x.end), y.start.midpoint(y.end));
        plot.text("No data", middle, HPos::Center)?;
    }
    let has_dots = layers.iter().any(|layer| layer.shape == Shape::Dots);
    let overhang = OVERHANG + if has_dots { LARGE_DOT } else { 0.0 };
    let top_left = (x.start - overhang, y.end - overhang);
    canvas.add_clipped(&plot, top_left, (x.end + overhang, y.start + overhang));
    Ok(())
}

/// The colour of a layer's areas, which is see-through where they may overlap.
pub(super) fn fill(layer: &Layer) -> RGBAColor {
    let opacity = match layer.shape {
        Shape::Band { .. } => 0.25,
        Shape::Dots if layer.x.len() > FEW_DOTS => 0.55,
        _ => 1.0,
    };
    layer.style.colour.rgb().mix(opacity)
}

fn line(canvas: &mut Canvas, layer: &Layer, points: &[Point]) -> Result<()> {
    let style = layer.style;
    for run in thin::line(points).split(thin::is_gap) {
        match run {
            [] => {}
            [first, rest @ ..] if rest.iter().all(|point| point == first) => {
                canvas.dot(*first, style.width, fill(layer))?;
            }
            _ => canvas.path(run, style.colour.rgb(), style.width, style.dash)?,
        }
    }
    Ok(())
}

fn dots(canvas: &mut Canvas, layer: &Layer, points: &[Point]) -> Result<()> {
    let radius = if points.len() > FEW_DOTS {
        SMALL_DOT
    } else {
        LARGE_DOT
    };
    let mut dots = thin::dots(points).into_iter();
    dots.try_for_each(|centre| canvas.dot(centre, radius, fill(layer)))
}

fn band(canvas: &mut Canvas, frame: &Frame, layer: &Layer, upper: &[f64]) -> Result<()> {
    let slice = |index: usize| Slice {
        x: frame.x.pixel(layer.x[index]),
        top: frame.y.pixel(upper[index]),
        bottom: floor_pixel(frame, layer.y[index]),
    };
    let slices: Vec<Slice> = (0..upper.len()).map(slice).collect();
    for run in thin::band(&slices).split(Slice::is_gap) {
        match run {
            [] => {}
            [Slice { x, top, bottom }] => {
                canvas.rectangle((x - 0.5, *top), (x + 0.5, *bottom), fill(layer))?;
            }
            _ => {
                let there = run.iter().map(|slice| (slice.x, slice.top));
                let back = run.iter().rev().map(|slice| (slice.x, slice.bottom));
                canvas.polygon(&there.chain(back).collect::<Vec<_>>(), fill(layer))?;
            }
        }
    }
    Ok(())
}

fn bars(canvas: &mut Canvas, frame: &Frame, layer: &Layer, base: &[f64], width: f64) -> Result<()> {
    for ((&x, &y), &base) in layer.x.iter().zip(&layer.y).zip(base) {
        let foot = (frame.x.pixel(x - width / 2.0), floor_pixel(frame, base));
        let head = (frame.x.pixel(x + width / 2.0), frame.y.pixel(y));
        if !thin::is_gap(&foot) && !thin::is_gap(&head) {
            canvas.rectangle(foot, head, fill(layer))?;
        }
    }
    Ok(())
}

/// The pixel of an area's lower edge. On a logarithmic axis, zero lies at the bottom.
fn floor_pixel(frame: &Frame, value: f64) -> f64 {
    match frame.y.pixel(value) {
        pixel if pixel.is_nan() && value <= 0.0 && value.is_finite() => frame.y.start,
        pixel => pixel,
    }
}
