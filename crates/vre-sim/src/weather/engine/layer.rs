//! A vector autoregression with diagonal coefficients and correlated innovations.

use std::sync::Arc;

use nalgebra::DMatrix;
use vre_core::{Seed, SeededRng};

use super::draws::{BLOCK, fill_normal};
use super::{LANES, Lanes, Lookup};
use crate::weather::autoregression::{Coefficients, SEASONS, memory_hours};
use crate::weather::cycle::Cell;

/// How one site takes part in a [`Layer`].
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) coefficients: [Coefficients; SEASONS],
    pub(crate) innovation_std_dev: f64,
    /// From a normal score to an innovation of variance 1.
    pub(crate) innovation: Option<Arc<Lookup>>,
}

/// z(t) = a₁ z(t − 1) + a₂ z(t − 2) + a₃ z(t − 3) + u(t) at every site.
#[derive(Clone, Debug)]
pub(crate) struct Layer {
    groups: Vec<Group>,
    site_count: usize,
    /// Blocks to run before the first hour, so that the start is stationary.
    warm_up_blocks: usize,
}

/// Up to [`LANES`] sites. Lanes without a site stay at zero.
#[derive(Clone, Debug)]
struct Group {
    /// The group's rows of the Cholesky factor, by column, up to the diagonal.
    factor: Vec<Lanes>,
    innovations: Vec<Option<Arc<Lookup>>>,
    innovation_std_dev: Lanes,
    coefficients: [[Lanes; 3]; SEASONS],
}

impl Layer {
    /// `factor` is the lower Cholesky factor of the innovations' correlation.
    pub(crate) fn new(members: &[Member], factor: &DMatrix<f64>) -> Self {
        let mut filters: Vec<_> = members.iter().flat_map(|m| m.coefficients).collect();
        filters.dedup();
        let memory = filters.iter().filter_map(memory_hours).max().unwrap_or(0);
        let groups = members.chunks(LANES).enumerate();
        Self {
            groups: groups
                .map(|(group, members)| Group::new(members, factor, group * LANES))
                .collect(),
            site_count: members.len(),
            warm_up_blocks: memory.div_ceil(BLOCK),
        }
    }

    /// Adds one realisation to `scores`, which holds each group's hours in turn.
    pub(crate) fn add_to(&self, scores: &mut [Lanes], cells: &[Cell], seed: Seed) {
        pulp::Arch::new().dispatch(Realisation {
            layer: self,
            scores,
            cells,
            rng: seed.rng(),
        });
    }
}

struct Realisation<'a> {
    layer: &'a Layer,
    scores: &'a mut [Lanes],
    cells: &'a [Cell],
    rng: SeededRng,
}

impl pulp::WithSimd for Realisation<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(mut self, _: S) {
        let (layer, hours) = (self.layer, self.cells.len());
        let Some(&first) = self.cells.first() else {
            return;
        };
        let mut normals = vec![[0.0; BLOCK]; layer.site_count];
        let mut states = vec![[[0.0; LANES]; 3]; layer.groups.len()];
        let (mut shocks, mut discarded) = ([[0.0; LANES]; BLOCK], [[0.0; LANES]; BLOCK]);
        for block in 0..layer.warm_up_blocks + hours.div_ceil(BLOCK) {
            for row in &mut normals {
                fill_normal(&mut self.rng, row);
            }
            for (index, (group, state)) in layer.groups.iter().zip(&mut states).enumerate() {
                group.correlate(&normals, &mut shocks);
                group.fatten_tails(&mut shocks);
                match block.checked_sub(layer.warm_up_blocks) {
                    None => group.advance(state, &shocks, &[first; BLOCK], &mut discarded),
                    Some(kept) => {
                        let scores = &mut self.scores[index * hours..][kept * BLOCK..hours];
                        group.advance(state, &shocks, &self.cells[kept * BLOCK..], scores);
                    }
                }
            }
        }
    }
}

impl Group {
    fn new(members: &[Member], factor: &DMatrix<f64>, first_site: usize) -> Self {
        let lanes = |value: &dyn Fn(usize) -> f64| -> Lanes {
            std::array::from_fn(|lane| members.get(lane).map_or(0.0, |_| value(lane) as f32))
        };
        // Subnormal products are slow, and weights this small change nothing.
        let flush = |weight: f64| if weight.abs() < 1e-12 { 0.0 } else { weight };
        Self {
            factor: (0..first_site + members.len())
                .map(|column| lanes(&|lane| flush(factor[(first_site + lane, column)])))
                .collect(),
            innovations: members.iter().map(|m| m.innovation.clone()).collect(),
            innovation_std_dev: lanes(&|lane| members[lane].innovation_std_dev),
            coefficients: std::array::from_fn(|season| {
                std::array::from_fn(|lag| lanes(&|lane| members[lane].coefficients[season][lag]))
            }),
        }
    }

    /// Multiplies independent draws by the factor, a register's worth of hours at a time.
    #[inline(always)]
    fn correlate(&self, normals: &[[f32; BLOCK]], shocks: &mut [Lanes; BLOCK]) {
        const TILE: usize = 8;
        for first in (0..BLOCK).step_by(TILE) {
            let mut sums = [[0.0; LANES]; TILE];
            for (weights, draws) in self.factor.iter().zip(normals) {
                for hour in 0..TILE {
                    for lane in 0..LANES {
                        sums[hour][lane] += weights[lane] * draws[first + hour];
                    }
                }
            }
            shocks[first..first + TILE].copy_from_slice(&sums);
        }
    }

    #[inline(always)]
    fn fatten_tails(&self, shocks: &mut [Lanes; BLOCK]) {
        for (lane, innovation) in self.innovations.iter().take(LANES).enumerate() {
            if let Some(table) = innovation {
                for shock in shocks.iter_mut() {
                    shock[lane] = table.at(shock[lane]);
                }
            }
        }
    }

    /// Runs the recursion for as many hours as the shortest argument has.
    #[inline(always)]
    fn advance(&self, state: &mut [Lanes; 3], shocks: &[Lanes], cells: &[Cell], out: &mut [Lanes]) {
        let [mut z1, mut z2, mut z3] = *state;
        for ((shock, cell), score) in shocks.iter().zip(cells).zip(out) {
            let [a1, a2, a3] = &self.coefficients[cell.season()];
            let mut z = [0.0; LANES];
            for lane in 0..LANES {
                let innovation = self.innovation_std_dev[lane] * shock[lane];
                z[lane] = innovation + a3[lane] * z3[lane] + a2[lane] * z2[lane];
                z[lane] += a1[lane] * z1[lane];
                score[lane] += z[lane];
            }
            (z1, z2, z3) = (z, z1, z2);
        }
        *state = [z1, z2, z3];
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, StudentsT};
    use vre_core::{Step, TimeAxis, normal};

    use super::*;

    /// The same draws through plain loops, double precision and exact quantiles.
    #[test]
    fn agrees_with_a_straightforward_recursion() {
        let (sites, seed) = (11, Seed::new(3));
        let correlation = DMatrix::from_fn(sites, sites, |i, j| 0.8_f64.powi(i.abs_diff(j) as i32));
        let factor = correlation.cholesky().unwrap().unpack();
        let table = Arc::new(Lookup::student_t(5.0));
        let member = |site: usize| Member {
            coefficients: std::array::from_fn(|season| [1.0 - 0.1 * season as f64, -0.15, 0.05]),
            innovation_std_dev: 0.2 + 0.01 * site as f64,
            innovation: site.is_multiple_of(2).then(|| table.clone()),
        };
        let members: Vec<Member> = (0..sites).map(member).collect();
        let layer = Layer::new(&members, &factor);
        // Hours on both sides of 1 March, where the season changes.
        let cells = Cell::all_of(
            TimeAxis::year(2023, Step::HOUR)
                .unwrap()
                .slice(1_300..1_500),
        );
        let mut scores = vec![[0.0; LANES]; 2 * cells.len()];
        layer.add_to(&mut scores, &cells, seed);

        let (mut rng, warm_up) = (seed.rng(), layer.warm_up_blocks * BLOCK);
        let student = StudentsT::new(0.0, 0.6_f64.sqrt(), 5.0).unwrap();
        let (mut draws, mut past) = (vec![[0.0; BLOCK]; sites], vec![[0.0; 3]; sites]);
        for step in 0..warm_up + cells.len() {
            if step % BLOCK == 0 {
                draws.iter_mut().for_each(|row| fill_normal(&mut rng, row));
            }
            let hour = step.saturating_sub(warm_up);
            for (site, member) in members.iter().enumerate() {
                let term = |j: usize| factor[(site, j)] * f64::from(draws[j][step % BLOCK]);
                let mut shock: f64 = (0..sites).map(term).sum();
                if member.innovation.is_some() {
                    shock = student.inverse_cdf(normal::cdf(shock));
                }
                let ([a1, a2, a3], [z1, z2, z3]) =
                    (member.coefficients[cells[hour].season()], past[site]);
                let z = a1 * z1 + a2 * z2 + a3 * z3 + member.innovation_std_dev * shock;
                past[site] = [z, z1, z2];
                let fast = scores[site / LANES * cells.len() + hour][site % LANES];
                assert!(step < warm_up || (f64::from(fast) - z).abs() < 1e-3);
            }
        }
    }
}
