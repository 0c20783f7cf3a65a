//! One named set of data in a chart.

use anyhow::{Result, ensure};

use super::style::Style;

/// The share of a category's width that its bars fill.
const BAR_GROUP_WIDTH: f64 = 0.76;

#[derive(Clone, Debug)]
pub(super) struct Layer {
    pub(super) name: String,
    pub(super) shape: Shape,
    pub(super) style: Style,
    pub(super) x: Vec<f64>,
    pub(super) y: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Line,
    Dots,
    /// From `y` to `upper`.
    Band {
        upper: Vec<f64>,
    },
    /// From `base` to `y`, centred on `x`.
    Bars {
        base: Vec<f64>,
        width: f64,
    },
    Horizontal,
    Vertical,
}

impl Shape {
    /// Bars that stand alone on zero.
    pub(super) fn bars(count: usize) -> Self {
        Self::Bars {
            base: vec![0.0; count],
            width: BAR_GROUP_WIDTH,
        }
    }

    pub(super) const fn is_reference(&self) -> bool {
        matches!(self, Self::Horizontal | Self::Vertical)
    }
}

impl Layer {
    pub(super) fn check(&self) -> Result<()> {
        for values in [&self.y, self.other_edge().unwrap_or(&self.y)] {
            ensure!(
                values.len() == self.x.len(),
                "{:?} has {} values for {} positions",
                self.name,
                values.len(),
                self.x.len()
            );
        }
        Ok(())
    }

    /// Every value that the x axis must reach.
    pub(super) fn x_values(&self) -> impl Iterator<Item = f64> {
        let reach = match self.shape {
            Shape::Bars { width, .. } => width / 2.0,
            _ => 0.0,
        };
        self.x.iter().flat_map(move |x| [x - reach, x + reach])
    }

    /// Every value that the y axis must reach.
    pub(super) fn y_values(&self) -> impl Iterator<Item = f64> {
        let other_edge = self.other_edge().into_iter().flatten();
        self.y.iter().chain(other_edge).copied()
    }

    fn other_edge(&self) -> Option<&Vec<f64>> {
        match &self.shape {
            Shape::Band { upper } => Some(upper),
            Shape::Bars { base, .. } => Some(base),
            _ => None,
        }
    }
}

/// The layers, with their bars moved side by side or on top of each other.
pub(super) fn arrange_bars(layers: &[Layer], stacked: bool) -> Vec<Layer> {
    let mut layers = layers.to_vec();
    let is_bars = |layer: &&mut Layer| matches!(layer.shape, Shape::Bars { .. });
    let bars: Vec<&mut Layer> = layers.iter_mut().filter(is_bars).collect();
    if stacked {
        stack(bars);
    } else {
        place_side_by_side(bars);
    }
    layers
}

fn place_side_by_side(bars: Vec<&mut Layer>) {
    let each = BAR_GROUP_WIDTH / bars.len() as f64;
    for (index, layer) in bars.into_iter().enumerate() {
        let shift = (index as f64 + 0.5) * each - BAR_GROUP_WIDTH / 2.0;
        layer.x.iter_mut().for_each(|x| *x += shift);
        if let Shape::Bars { width, .. } = &mut layer.shape {
            *width = 0.92 * each;
        }
    }
}

fn stack(bars: Vec<&mut Layer>) {
    let count = bars.iter().map(|layer| layer.y.len()).max().unwrap_or(0);
    let mut ends_up_and_down = vec![[0.0; 2]; count];
    for layer in bars {
        let Shape::Bars { base, .. } = &mut layer.shape else {
            continue;
        };
        for ((y, base), ends) in layer.y.iter_mut().zip(base).zip(&mut ends_up_and_down) {
            if y.is_finite() {
                let end = &mut ends[usize::from(*y < 0.0)];
                *base = *end;
                *end += *y;
                *y = *end;
            }
        }
    }
}
