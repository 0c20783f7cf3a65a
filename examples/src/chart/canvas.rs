//! Draws shapes and text with plotters, in pixels from the top left corner.

use anyhow::Result;
use plotters::backend::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, IntoFont, RGBAColor, RGBColor};

use super::style::Dash;
use crate::text::{escape, printable};

pub(super) type Point = (f64, f64);

pub(super) const WIDTH: f64 = 800.0;
pub(super) const LINE_HEIGHT: f64 = 17.0;
pub(super) const INK: RGBColor = RGBColor(0x33, 0x38, 0x3d);
const FONT: &str = "Helvetica, Arial, sans-serif";
const FONT_SIZE: f64 = 13.0;
/// plotters divides a font's size by this.
const PLOTTERS_FONT_RATIO: f64 = 1.24;
/// plotters takes whole numbers, and curves rounded to whole pixels look ragged.
const UNITS_PER_PIXEL: f64 = 10.0;

/// The elements of an SVG document so far.
#[derive(Default)]
pub(super) struct Canvas {
    elements: String,
}

impl Canvas {
    pub(super) fn path(
        &mut self,
        points: &[Point],
        colour: RGBColor,
        width: f64,
        dash: Dash,
    ) -> Result<()> {
        let stroke = colour.stroke_width(units(width).unsigned_abs());
        let path = element(|svg| Ok(svg.draw_path(points.iter().map(place), &stroke)?))?;
        let lengths = dash.pattern().iter().map(|&px| units(px).to_string());
        self.elements += &match lengths.collect::<Vec<_>>().join(" ") {
            solid if solid.is_empty() => path,
            dashes => format!("<g stroke-dasharray=\"{dashes}\">{path}</g>\n"),
        };
        Ok(())
    }

    pub(super) fn polygon(&mut self, corners: &[Point], fill: RGBAColor) -> Result<()> {
        self.elements += &element(|svg| Ok(svg.fill_polygon(corners.iter().map(place), &fill)?))?;
        Ok(())
    }

    /// A rectangle between two opposite corners.
    pub(super) fn rectangle(&mut self, a: Point, b: Point, fill: RGBAColor) -> Result<()> {
        self.polygon(&[a, (b.0, a.1), b, (a.0, b.1)], fill)
    }

    pub(super) fn dot(&mut self, centre: Point, radius: f64, fill: RGBAColor) -> Result<()> {
        let radius = units(radius).unsigned_abs();
        self.elements +=
            &element(|svg| Ok(svg.draw_circle(place(&centre), radius, &fill, true)?))?;
        Ok(())
    }

    /// One line of text, centred vertically on `at`. plotters escapes it.
    pub(super) fn text(&mut self, text: &str, at: Point, anchor: HPos) -> Result<()> {
        let size = FONT_SIZE * UNITS_PER_PIXEL * PLOTTERS_FONT_RATIO;
        let font = (FONT, size).into_font().color(&INK);
        let style = font.pos(Pos::new(anchor, VPos::Center));
        self.elements +=
            &element(|svg| Ok(svg.draw_text(&printable(text), &style, place(&at))?))?;
        Ok(())
    }

    /// Text turned anticlockwise about its anchor.
    pub(super) fn turned_text(
        &mut self,
        text: &str,
        at: Point,
        anchor: HPos,
        degrees: f64,
    ) -> Result<()> {
        let (x, y) = place(&at);
        self.elements += &format!("<g transform=\"rotate({} {x} {y})\">", -degrees);
        self.text(text, at, anchor)?;
        self.elements += "</g>\n";
        Ok(())
    }

    /// Adds the part of `inner` that lies between two corners.
    pub(super) fn add_clipped(&mut self, inner: &Self, top_left: Point, bottom_right: Point) {
        let ((x, y), (right, bottom)) = (place(&top_left), place(&bottom_right));
        let (width, height) = (right - x, bottom - y);
        // A nested viewport clips without an id, which two charts on a page could share.
        self.elements += &format!(
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\">\n{}</svg>\n",
            inner.elements
        );
    }

    /// The document. `description` is for screen readers.
    pub(super) fn finish(self, height: f64, description: &str) -> String {
        let height = height.ceil();
        let (right, bottom) = place(&(WIDTH, height));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {right} {bottom}\" stroke-linejoin=\"round\" role=\"img\" \
             aria-label=\"{}\">\n\
             <rect width=\"{right}\" height=\"{bottom}\" fill=\"#FFFFFF\"/>\n{}</svg>\n",
            escape(description),
            self.elements
        )
    }
}

/// What `draw` makes, without the document that plotters puts round it.
fn element(draw: impl FnOnce(&mut SVGBackend<'_>) -> Result<()>) -> Result<String> {
    let mut document = String::new();
    draw(&mut SVGBackend::with_string(&mut document, (0, 0)))?;
    let body = document.split_once('>').map_or("", |(_, rest)| rest.trim());
    Ok(format!("{}\n", body.trim_end_matches("</svg>").trim_end()))
}

fn units(pixels: f64) -> i32 {
    (pixels * UNITS_PER_PIXEL).round() as i32
}

fn place(point: &Point) -> (i32, i32) {
    (units(point.0), units(point.1))
}

/// An estimate, since the reader's browser picks the font.
pub(super) fn text_width(text: &str) -> f64 {
    let ems = |c: char| match c {
        ' ' | '.' | ',' | ':' | '(' | ')' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' | 'I' => 0.3,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{2e80}'.. => 1.0,
        c if c.is_uppercase() => 0.75,
        _ => 0.56,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

/// `text`, cut short with an ellipsis if it is wider than `width`.
pub(super) fn shorten(text: &str, width: f64) -> String {
    if text_width(text) <= width {
        return text.to_owned();
    }
    let mut used = text_width("…");
    let fits = |c: &char| {
        used += text_width(c.encode_utf8(&mut [0; 4]));
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// `text` broken at spaces into lines of at most `width`, where its words allow.
pub(super) fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}")) <= width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
