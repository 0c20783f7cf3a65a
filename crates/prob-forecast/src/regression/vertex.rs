//! Moves an interior-point solution onto the exact optimum beside it.

use super::design::{Design, Factors};
use super::kernels::{add_scaled, dot};

pub(super) fn pinball_loss(residuals: &[f64], level: f64) -> f64 {
    let loss = |&u: &f64| (level * u).max((level - 1.0) * u);
    residuals.iter().map(loss).sum()
}

/// Some optimal plane passes through as many rows as it has coefficients. This
/// takes the plane through the nearest independent rows, unless it is worse,
/// as it can be when the optimum is not unique.
pub(super) fn snap(design: &Design, outcomes: &[f64], level: f64, near: Vec<f64>) -> Vec<f64> {
    let residuals = |coefficients: &[f64]| {
        let mut residuals = outcomes.to_vec();
        design.subtract_fit(&mut residuals, coefficients);
        residuals
    };
    let before = residuals(&near);
    let mut rows: Vec<usize> = (0..outcomes.len()).collect();
    rows.sort_by(|&i, &j| before[i].abs().total_cmp(&before[j].abs()));

    let (mut factors, mut moves) = (Factors::default(), Vec::new());
    let mut vertex = near.clone();
    for row in rows {
        let k = moves.len();
        if k == near.len() {
            break;
        }
        if factors.push(design.columns().iter().map(|column| column[row]).collect()) {
            let parts = &factors.triangle[k];
            moves.push((before[row] - dot(&parts[..k], &moves)) / parts[k]);
            add_scaled(&mut vertex, moves[k], &factors.basis[k]);
        }
    }
    let allowed = pinball_loss(&before, level) * (1.0 + 1e-13);
    if pinball_loss(&residuals(&vertex), level) <= allowed {
        vertex
    } else {
        near
    }
}
