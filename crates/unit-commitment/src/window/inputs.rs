//! Looks up the value of a profile in each stage.

use vre_core::check;

use super::layout::Layout;
use crate::limits::{amount, signed_amount};
use crate::{Error, Forecaster, Period, Profile, Result, SeriesSet};

/// The only reader of data. It asks the actual values for the realised steps alone.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub(crate) actuals: &'a SeriesSet,
    pub(crate) forecaster: &'a dyn Forecaster,
}

/// What a profile is used for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// May be negative.
    Demand,
    Supply,
    /// Is not needed in the tail.
    Reserve,
}

impl Inputs<'_> {
    /// One value a stage, in the layout's order.
    pub(super) fn values(
        &self,
        layout: &Layout,
        profile: &Profile,
        role: Role,
    ) -> Result<Vec<f64>> {
        let (name, scale) = match profile {
            Profile::Constant(value) => return Ok(vec![*value; layout.stages.len()]),
            Profile::Series { name, scale } => (name, *scale),
        };
        let mut values = Vec::with_capacity(layout.stages.len());
        let mut append = |origin, periods: &[Period], means: vre_core::Result<Vec<f64>>| {
            let scaled = means.and_then(|means| scaled(means, scale, periods, role));
            scaled
                .map(|scaled| values.extend(scaled))
                .map_err(|cause| Error::Series {
                    series: name.clone(),
                    origin,
                    window_start: layout.start,
                    cause,
                })
        };
        if !layout.realised.is_empty() {
            append(
                "actual values",
                &layout.realised,
                self.actuals.means(name, &layout.realised),
            )?;
        }
        for &branch in &layout.branches {
            let means = self
                .forecaster
                .forecast(name, branch, layout.start, &layout.forecast);
            append("forecast", &layout.forecast, means)?;
        }
        if !layout.tail.is_empty() && role != Role::Reserve {
            append(
                "climatology",
                &layout.tail,
                self.forecaster.climatology(name, &layout.tail),
            )?;
        }
        Ok(values)
    }
}

fn scaled(
    mut means: Vec<f64>,
    scale: f64,
    periods: &[Period],
    role: Role,
) -> vre_core::Result<Vec<f64>> {
    check::length("means", means.len(), periods.len())?;
    means.iter_mut().for_each(|mean| *mean *= scale);
    check::each(
        "step means",
        &means,
        if role == Role::Demand {
            signed_amount
        } else {
            amount
        },
    )?;
    Ok(means)
}
