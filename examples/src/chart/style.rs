//! Colours and strokes.

use plotters::style::RGBColor;

use super::layer::{Layer, Shape};

/// The colours of Okabe and Ito's palette, which readers with colour blindness can
/// tell apart, and three of Paul Tol's muted scheme for charts that need more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colour {
    /// `#0072B2`
    Blue,
    /// `#D55E00`
    Vermilion,
    /// `#009E73`
    Green,
    /// `#E69F00`
    Orange,
    /// `#CC79A7`
    Purple,
    /// `#56B4E9`
    SkyBlue,
    /// `#222222`
    Black,
    /// `#999933`
    Olive,
    /// `#882255`
    Wine,
    /// `#332288`
    Indigo,
    /// `#999999`, for data in the background.
    Grey,
}

const PALETTE: [(Colour, RGBColor); 11] = [
    (Colour::Blue, RGBColor(0x00, 0x72, 0xb2)),
    (Colour::Vermilion, RGBColor(0xd5, 0x5e, 0x00)),
    (Colour::Green, RGBColor(0x00, 0x9e, 0x73)),
    (Colour::Orange, RGBColor(0xe6, 0x9f, 0x00)),
    (Colour::Purple, RGBColor(0xcc, 0x79, 0xa7)),
    (Colour::SkyBlue, RGBColor(0x56, 0xb4, 0xe9)),
    (Colour::Black, RGBColor(0x22, 0x22, 0x22)),
    (Colour::Olive, RGBColor(0x99, 0x99, 0x33)),
    (Colour::Wine, RGBColor(0x88, 0x22, 0x55)),
    (Colour::Indigo, RGBColor(0x33, 0x22, 0x88)),
    (Colour::Grey, RGBColor(0x99, 0x99, 0x99)),
];

impl Colour {
    /// The colours in the order that a chart hands them out, starting over after the last.
    pub const fn nth(index: usize) -> Self {
        PALETTE[index % PALETTE.len()].0
    }

    pub(super) const fn rgb(self) -> RGBColor {
        PALETTE[self as usize].1
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Dash {
    Solid,
    Dashed,
    Dotted,
    Alternating,
}

impl Dash {
    const CYCLE: [Self; 4] = [Self::Solid, Self::Dashed, Self::Dotted, Self::Alternating];

    /// The lengths of dashes and spaces, in pixels.
    pub(super) const fn pattern(self) -> &'static [f64] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[6.0, 4.0],
            Self::Dotted => &[1.5, 3.0],
            Self::Alternating => &[9.0, 3.0, 2.0, 3.0],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Style {
    pub(super) colour: Colour,
    pub(super) dash: Dash,
    /// Of a line, in pixels.
    pub(super) width: f64,
}

impl Style {
    pub(super) const THIN: f64 = 0.7;
    const REFERENCE: f64 = 1.2;
    const NORMAL: f64 = 1.8;

    /// The style of an earlier layer of this name, or else the first one not in use.
    pub(super) fn next(name: &str, shape: &Shape, earlier: &[Layer]) -> Self {
        let is_namesake = |layer: &&Layer| !name.is_empty() && layer.name == name;
        if let Some(namesake) = earlier.iter().find(is_namesake) {
            return namesake.style;
        }
        let (colours, dashes, width) = if shape.is_reference() {
            (&[Colour::Black][..], &Dash::CYCLE[1..], Self::REFERENCE)
        } else {
            (
                &PALETTE.map(|entry| entry.0)[..],
                &Dash::CYCLE[..],
                Self::NORMAL,
            )
        };
        let style = |index: usize| Self {
            colour: colours[index % colours.len()],
            dash: dashes[index / colours.len() % dashes.len()],
            width,
        };
        let is_free = |style: &Self| {
            let same = |other: Self| other.colour == style.colour && other.dash == style.dash;
            !earlier.iter().any(|layer| same(layer.style))
        };
        let has_free_colour = |style: &Self| earlier.iter().all(|l| l.style.colour != style.colour);
        let choices = || (0..colours.len() * dashes.len()).map(style);
        choices()
            .find(has_free_colour)
            .or_else(|| choices().find(is_free))
            .unwrap_or_else(|| style(earlier.len()))
    }
}
