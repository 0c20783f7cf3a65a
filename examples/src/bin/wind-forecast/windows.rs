//! The hours around a period.

use anyhow::Result;
use vre_core::{Series, Step};

fn periods_in(hours: isize, step: Step) -> isize {
    (hours as f64 / step.hours()).round() as isize
}

/// The value `hours` later, or the present one where that is not known.
pub(crate) fn shifted(series: &Series, hours: isize) -> Result<Series> {
    let (values, periods) = (series.values(), periods_in(hours, series.axis().step()));
    let later = |index: usize| {
        index
            .checked_add_signed(periods)
            .and_then(|index| values.get(index))
    };
    let moved = (0..values.len()).map(|index| later(index).copied().unwrap_or(f64::NAN));
    filled(&Series::new(series.axis(), moved.collect())?, series)
}

/// A triangular moving average that reaches `hours` either way, over the values present.
pub(crate) fn smoothed(series: &Series, hours: isize) -> Result<Series> {
    let values = series.values();
    let reach = periods_in(hours, series.axis().step()).unsigned_abs();
    let around = |centre: usize| {
        let (mut sum, mut total_weight) = (0.0, 0.0);
        for (index, value) in values
            .iter()
            .enumerate()
            .take(centre + reach + 1)
            .skip(centre.saturating_sub(reach))
        {
            if !value.is_nan() {
                let weight = (reach + 1 - index.abs_diff(centre)) as f64;
                sum += weight * value;
                total_weight += weight;
            }
        }
        sum / total_weight
    };
    Ok(Series::new(
        series.axis(),
        (0..values.len()).map(around).collect(),
    )?)
}

/// `series`, with its gaps taken from `fallback`.
pub(crate) fn filled(series: &Series, fallback: &Series) -> Result<Series> {
    let pairs = series.values().iter().zip(fallback.values());
    let values = pairs.map(|(&value, &other)| if value.is_nan() { other } else { value });
    Ok(Series::new(series.axis(), values.collect())?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hourly(values: &[f64]) -> Series {
        Series::starting_at(Default::default(), Step::HOUR, values.to_vec()).unwrap()
    }

    #[test]
    fn a_shift_keeps_the_present_value_at_gaps_and_ends() {
        let series = hourly(&[1.0, 2.0, f64::NAN, 4.0]);
        assert_eq!(shifted(&series, 1).unwrap(), hourly(&[2.0, 2.0, 4.0, 4.0]));
        assert_eq!(shifted(&series, -1).unwrap(), hourly(&[1.0, 1.0, 2.0, 4.0]));
    }

    #[test]
    fn smoothing_weighs_one_two_one_and_skips_gaps() {
        let series = hourly(&[0.0, 3.0, 6.0, f64::NAN]);
        assert_eq!(smoothed(&series, 1).unwrap(), hourly(&[1.0, 3.0, 5.0, 6.0]));
    }
}
