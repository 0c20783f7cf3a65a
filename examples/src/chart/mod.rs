//! Charts, described with one builder and drawn as SVG.

mod canvas;
mod frame;
mod layer;
mod legend;
mod marks;
mod positions;
mod scale;
mod style;
mod summary;
#[cfg(test)]
mod tests;
mod thin;
mod time_ticks;

use anyhow::Result;
use vre_core::Series;

use canvas::Canvas;
use frame::Frame;
use layer::{Layer, Shape};
use legend::Legend;
pub use positions::Positions;
pub use style::Colour;
use style::{Dash, Style};

/// A chart: two labelled axes and layers of data, drawn in the order they are added.
///
/// - Each label states its unit, as in `"Power (MW)"`.
/// - A layer's name goes in the legend, unless it is empty. Layers of one name share
///   a colour and an entry, which suits an upper and a lower bound.
/// - [`dashed`](Self::dashed), [`thin`](Self::thin) and [`colour`](Self::colour)
///   change the layer added last.
/// - NaN leaves a gap, as does a value that a logarithmic axis cannot show.
/// - Long series are thinned to what the eye can see, keeping their extremes.
///
/// ```
/// use case_studies::{Chart, Colour};
///
/// let svg = Chart::categories("Month", ["Jan", "Feb", "Mar"], "Coverage (%)")
///     .bars("Static", [91.0, 94.5, 96.0])
///     .colour(Colour::Grey)
///     .bars("Adaptive", [96.8, 97.3, 97.0])
///     .horizontal("Target", 97.0)
///     .to_svg()?;
/// assert!(svg.contains("Adaptive"));
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Chart {
    x: Axis,
    y: Axis,
    layers: Vec<Layer>,
    stacked: bool,
}

#[derive(Clone, Debug)]
struct Axis {
    label: String,
    kind: AxisKind,
    range: Option<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
enum AxisKind {
    Linear,
    Log,
    /// Seconds since 1970.
    Time,
    /// Category *i* lies at position *i*.
    Categories(Vec<String>),
}

impl Chart {
    /// A chart of numbers against numbers.
    pub fn new(x_label: &str, y_label: &str) -> Self {
        let axis = |label: &str| Axis {
            label: label.to_owned(),
            kind: AxisKind::Linear,
            range: None,
        };
        Self {
            x: axis(x_label),
            y: axis(y_label),
            layers: Vec::new(),
            stacked: false,
        }
    }

    /// A chart against UTC time. Its positions are a `TimeAxis` or timestamps.
    pub fn over_time(y_label: &str) -> Self {
        let mut chart = Self::new("Time (UTC)", y_label);
        chart.x.kind = AxisKind::Time;
        chart
    }

    /// A chart against named categories, for [`bars`](Self::bars). Other layers
    /// take `0..count` as their positions.
    pub fn categories(
        x_label: &str,
        names: impl IntoIterator<Item = impl ToString>,
        y_label: &str,
    ) -> Self {
        let mut chart = Self::new(x_label, y_label);
        let names = names.into_iter().map(|name| name.to_string());
        chart.x.kind = AxisKind::Categories(names.collect());
        chart
    }

    /// Adds a line.
    pub fn line(self, name: &str, x: impl Positions, y: impl AsRef<[f64]>) -> Self {
        self.add(name, Shape::Line, x.to_positions(), y.as_ref())
    }

    /// Adds a series as a line, to a chart [`over_time`](Self::over_time).
    pub fn series(self, name: &str, series: &Series) -> Self {
        self.line(name, series.axis(), series.values())
    }

    /// Adds steps: each value holds from its position to the next.
    ///
    /// The last step is as wide as the one before, unless `x` has one more
    /// position to end it.
    pub fn steps(self, name: &str, x: impl Positions, y: impl AsRef<[f64]>) -> Self {
        let (mut edges, y) = (x.to_positions(), y.as_ref());
        if edges.len() == y.len()
            && let Some(&last) = edges.last()
        {
            edges.push(2.0 * last - edges[edges.len().saturating_sub(2)]);
        }
        if edges.len() != y.len() + 1 {
            return self.add(name, Shape::Line, x.to_positions(), y);
        }
        let corners_x = edges.windows(2).flatten().copied().collect();
        let corners_y: Vec<f64> = y.iter().flat_map(|&value| [value, value]).collect();
        self.add(name, Shape::Line, corners_x, &corners_y)
    }

    /// Adds a shaded band.
    pub fn band(
        self,
        name: &str,
        x: impl Positions,
        lower: impl AsRef<[f64]>,
        upper: impl AsRef<[f64]>,
    ) -> Self {
        let upper = upper.as_ref().to_vec();
        self.add(
            name,
            Shape::Band { upper },
            x.to_positions(),
            lower.as_ref(),
        )
    }

    /// Adds a dot for each point. Where thousands crowd, one stands for its neighbours.
    pub fn scatter(self, name: &str, x: impl Positions, y: impl AsRef<[f64]>) -> Self {
        self.add(name, Shape::Dots, x.to_positions(), y.as_ref())
    }

    /// Adds a bar for each of the [`categories`](Self::categories), beside earlier ones.
    pub fn bars(self, name: &str, values: impl AsRef<[f64]>) -> Self {
        let count = match &self.x.kind {
            AxisKind::Categories(names) => names.len(),
            _ => values.as_ref().len(),
        };
        self.add(
            name,
            Shape::bars(count),
            (0..count).to_positions(),
            values.as_ref(),
        )
    }

    /// Stacks the bars: positive values upwards from zero, negative ones downwards.
    pub fn stacked(mut self) -> Self {
        self.stacked = true;
        self
    }

    /// Adds the values that are present, from highest to lowest, against the
    /// share of them that is higher (0 to 100 %).
    pub fn duration_curve(self, name: &str, values: impl AsRef<[f64]>) -> Self {
        let (share_percent, sorted) = summary::duration_curve(values.as_ref());
        self.line(name, share_percent, sorted)
    }

    /// Adds the outline of a histogram of the values that are present, with an area
    /// of one. It has `bins` (1 to 1,000) equal bins from the lowest to the highest.
    pub fn density(self, name: &str, values: impl AsRef<[f64]>, bins: usize) -> Self {
        let (edges, density) = summary::histogram_density(values.as_ref(), bins);
        if density.is_empty() {
            return self.line(name, edges, density);
        }
        // A step of no width at each end brings the outline down to zero.
        let edges = edges.first().into_iter().chain(&edges).chain(edges.last());
        let density = [&[0.0], density.as_slice(), &[0.0]].concat();
        self.steps(name, edges.copied().collect::<Vec<_>>(), density)
    }

    /// Adds a dashed reference line across the chart.
    pub fn horizontal(self, name: &str, y: f64) -> Self {
        self.add(name, Shape::Horizontal, vec![f64::NAN], &[y])
    }

    /// Adds a dashed reference line from top to bottom.
    pub fn vertical(self, name: &str, x: f64) -> Self {
        self.add(name, Shape::Vertical, vec![x], &[f64::NAN])
    }

    /// Dashes the line added last.
    pub fn dashed(self) -> Self {
        self.restyle(|style| style.dash = Dash::Dashed)
    }

    /// Draws the line added last finely, which suits a long and noisy series.
    pub fn thin(self) -> Self {
        self.restyle(|style| style.width = Style::THIN)
    }

    /// Sets the colour of the layer added last.
    pub fn colour(self, colour: Colour) -> Self {
        self.restyle(|style| style.colour = colour)
    }

    /// Makes a numeric x axis logarithmic.
    pub fn log_x(mut self) -> Self {
        if self.x.kind == AxisKind::Linear {
            self.x.kind = AxisKind::Log;
        }
        self
    }

    /// Makes the y axis logarithmic.
    pub fn log_y(mut self) -> Self {
        self.y.kind = AxisKind::Log;
        self
    }

    /// Fixes the ends of the x axis, and cuts off what lies beyond.
    pub fn x_range(mut self, low: f64, high: f64) -> Self {
        self.x.range = Some((low, high));
        self
    }

    /// Fixes the ends of the y axis, and cuts off what lies beyond.
    pub fn y_range(mut self, low: f64, high: f64) -> Self {
        self.y.range = Some((low, high));
        self
    }

    /// The chart as an SVG document, which can also stand inside HTML.
    ///
    /// # Errors
    ///
    /// A layer has more or fewer values than positions. Empty and constant data are fine.
    pub fn to_svg(&self) -> Result<String> {
        self.layers.iter().try_for_each(Layer::check)?;
        let layers = layer::arrange_bars(&self.layers, self.stacked);
        let legend = Legend::new(&layers);
        let frame = Frame::new(&self.x, &self.y, &layers, &legend);
        let mut canvas = Canvas::default();
        legend.draw(&mut canvas, frame.x.start)?;
        frame.draw_grid(&mut canvas)?;
        marks::draw(&mut canvas, &frame, &layers)?;
        frame.draw_axes(&mut canvas, &self.x.label, &self.y.label)?;
        let description = format!("{} against {}", self.y.label, self.x.label);
        Ok(canvas.finish(frame.chart_height(), &description))
    }

    fn add(mut self, name: &str, shape: Shape, x: Vec<f64>, y: &[f64]) -> Self {
        let style = Style::next(name, &shape, &self.layers);
        self.layers.push(Layer {
            name: name.to_owned(),
            shape,
            style,
            x,
            y: y.to_vec(),
        });
        self
    }

    fn restyle(mut self, change: impl FnOnce(&mut Style)) -> Self {
        if let Some(layer) = self.layers.last_mut() {
            change(&mut layer.style);
        }
        self
    }
}
