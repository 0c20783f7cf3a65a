//! What each step of the model sees.
//!
//! A weather model often has a front right but early, late or misplaced. So every
//! step sees the hours around the one it forecasts, and the other farms. Where
//! another farm has a gap, the farm's own value stands in.

use anyhow::Result;
use vre_core::{Series, Step};

use crate::farms::Farm;
use crate::windows::{filled, shifted, smoothed};

/// Step 1: the farm's forecast winds in detail, and those of the others in outline.
pub(crate) fn for_first_forest(farm: &Farm, farms: &[Farm]) -> Result<Vec<Series>> {
    let (high_ms, low_ms) = (farm.at_100_m.speed_ms()?, farm.at_10_m.speed_ms()?);
    let mut features = setting(farm)?;
    for hours in -2..=2 {
        features.push(shifted(&high_ms, hours)?);
    }
    for hours in [2, 4, 10] {
        features.push(smoothed(&high_ms, hours)?);
    }
    features.extend([smoothed(&low_ms, 2)?, low_ms]);
    features.extend(surroundings(farm, farms)?);
    Ok(features)
}

/// Step 2: the power that step 1 expects, and the power of a generic farm in each wind.
pub(crate) fn for_blend(
    farm: &Farm,
    farms: &[Farm],
    own_pu: &Series,
    all_pu: &[Series],
) -> Result<Vec<Series>> {
    let mut features = expectations(own_pu, all_pu)?;
    let generic_pu = generic_power_pu(farm)?;
    for hours in -3..=3 {
        features.push(shifted(&generic_pu, hours)?);
    }
    for site in sites(farms) {
        features.push(smoothed(
            &filled(&generic_power_pu(site)?, &generic_pu)?,
            2,
        )?);
    }
    Ok(features)
}

/// Step 3: what bears on the error of the blend.
pub(crate) fn for_error_forest(
    farm: &Farm,
    farms: &[Farm],
    own_pu: &Series,
    all_pu: &[Series],
    blend_pu: &Series,
) -> Result<Vec<Series>> {
    // The error depends most on the level. Copies offer it to more of the splits.
    let mut features = vec![blend_pu.clone(); 3];
    features.push(farm.at_100_m.speed_ms()?);
    features.extend(setting(farm)?);
    features.extend(expectations(own_pu, all_pu)?);
    features.extend(surroundings(farm, farms)?);
    Ok(features)
}

/// Direction, shear and time of day, which bend the power curve.
fn setting(farm: &Farm) -> Result<Vec<Series>> {
    let wind = &farm.at_100_m;
    let shear_ms = wind
        .speed_ms()?
        .zip_with(&farm.at_10_m.speed_ms()?, |high, low| high - low)?;
    let axis = shear_ms.axis();
    let seconds = axis
        .times()
        .map(|time| time.as_second().rem_euclid(Step::DAY.seconds()) as f64);
    let time_of_day = Series::new(axis, seconds.collect())?;
    Ok(vec![
        wind.direction_rad()?,
        wind.u_ms.clone(),
        wind.v_ms.clone(),
        shear_ms,
        time_of_day,
    ])
}

/// The wind at every site, and how the farm's own changes with time and height.
fn surroundings(farm: &Farm, farms: &[Farm]) -> Result<Vec<Series>> {
    let parts = |Farm { at_100_m: wind, .. }: &Farm| {
        anyhow::Ok([wind.speed_ms()?, wind.u_ms.clone(), wind.v_ms.clone()])
    };
    let own = parts(farm)?;
    let mut features = Vec::new();
    for site in sites(farms) {
        for ((theirs, own), hours) in parts(site)?.iter().zip(&own).zip([2, 1, 1]) {
            features.push(smoothed(&filled(theirs, own)?, hours)?);
        }
    }
    for part in &own {
        let part = smoothed(part, 2)?;
        let trend =
            shifted(&part, 3)?.zip_with(&shifted(&part, -3)?, |after, before| after - before)?;
        features.extend([trend, shifted(&part, -4)?, shifted(&part, 4)?]);
    }
    let (high, low) = (&farm.at_100_m, &farm.at_10_m);
    // The 0.1 m/s keeps the ratio finite in a calm.
    let speed_ratio = high
        .speed_ms()?
        .zip_with(&low.speed_ms()?, |high, low| high / (low + 0.1))?;
    let veer = high
        .direction_rad()?
        .zip_with(&low.direction_rad()?, |high, low| (high - low).sin())?;
    features.extend([speed_ratio, veer]);
    Ok(features)
}

/// The power that step 1 expects at this farm around the period, and at every farm.
fn expectations(own_pu: &Series, all_pu: &[Series]) -> Result<Vec<Series>> {
    let mut features = Vec::new();
    for hours in [-3, -1, 0, 1, 3] {
        features.push(shifted(own_pu, hours)?);
    }
    for hours in [2, 6] {
        features.push(smoothed(own_pu, hours)?);
    }
    for other_pu in all_pu {
        features.push(smoothed(&filled(other_pu, own_pu)?, 1)?);
    }
    Ok(features)
}

/// A logistic power curve: 5 % of capacity at 3 m/s, half at 8 m/s and 95 % at 13 m/s.
pub(crate) fn power_curve_pu(speed_ms: f64) -> f64 {
    1.0 / (1.0 + ((8.0 - speed_ms) / 1.7).exp())
}

fn generic_power_pu(farm: &Farm) -> Result<Series> {
    Ok(farm.at_100_m.speed_ms()?.map(power_curve_pu)?)
}

/// One farm for each cell of the weather model; farms in the same cell have the same winds.
fn sites(farms: &[Farm]) -> impl Iterator<Item = &Farm> {
    let is_first = |&(index, farm): &(usize, &Farm)| {
        farms[..index]
            .iter()
            .all(|other| other.at_100_m != farm.at_100_m)
    };
    farms
        .iter()
        .enumerate()
        .filter(is_first)
        .map(|(_, farm)| farm)
}
