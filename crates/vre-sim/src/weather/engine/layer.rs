//! A vector autoregression with diagonal coefficients and correlated innovations.

use nalgebra::DMatrix;
use vre_core::Seed;

use super::draws::{BLOCK, Normals};
use super::tails::{TERMS, fatten};
use super::{LANES, Lanes, Tails};
use crate::weather::autoregression::{Coefficients, SEASONS, memory_hours};
use crate::weather::cycle::Cell;

/// How one site takes part in a [`Layer`].
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) coefficients: [Coefficients; SEASONS],
    pub(crate) innovation_std_dev: f64,
    /// From a normal score to an innovation of variance 1.
    pub(crate) tails: Tails,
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
    /// The polynomials of the innovations, unless all are normal.
    tails: Option<[Lanes; TERMS]>,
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
            seed,
        });
    }
}

struct Realisation<'a> {
    layer: &'a Layer,
    scores: &'a mut [Lanes],
    cells: &'a [Cell],
    seed: Seed,
}

impl pulp::WithSimd for Realisation<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let (layer, hours) = (self.layer, self.cells.len());
        let Some(&first) = self.cells.first() else {
            return;
        };
        let mut source = Normals::new(self.seed);
        let mut normals = vec![[0.0; BLOCK]; layer.site_count];
        let mut states = vec![[[0.0; LANES]; 3]; layer.groups.len()];
        let mut values = [[0.0; LANES]; BLOCK];
        for block in 0..layer.warm_up_blocks + hours.div_ceil(BLOCK) {
            source.fill(&mut normals);
            let first_hour = block.checked_sub(layer.warm_up_blocks).map(|n| n * BLOCK);
            let warm_up_cells = [first; BLOCK];
            let cells = first_hour.map_or(&warm_up_cells[..], |hour| &self.cells[hour..]);
            for (index, (group, state)) in layer.groups.iter().zip(&mut states).enumerate() {
                group.correlate(&normals, &mut values);
                group.fatten_tails(&mut values);
                group.advance(state, &mut values, cells);
                if let Some(hour) = first_hour {
                    let scores = self.scores[index * hours..][hour..hours].as_flattened_mut();
                    for (score, value) in scores.iter_mut().zip(values.as_flattened()) {
                        *score += value;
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
            tails: members.iter().any(|m| m.tails != Tails::NORMAL).then(|| {
                std::array::from_fn(|power| lanes(&|lane| members[lane].tails.0[power].into()))
            }),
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
        // Two hours at a time fill the widest registers.
        const WIDTH: usize = 2 * LANES;
        let Some(tails) = &self.tails else {
            return;
        };
        let mut terms = [[0.0; WIDTH]; TERMS];
        for (wide, lanes) in terms.iter_mut().zip(tails) {
            wide.copy_from_slice([*lanes; 2].as_flattened());
        }
        for hours in shocks.as_flattened_mut().as_chunks_mut::<WIDTH>().0 {
            for (lane, shock) in hours.iter_mut().enumerate() {
                *shock = fatten(*shock, |power| terms[power][lane]);
            }
        }
    }

    /// Turns innovations into the process, for as many hours as there are cells.
    #[inline(always)]
    fn advance(&self, state: &mut [Lanes; 3], values: &mut [Lanes; BLOCK], cells: &[Cell]) {
        let [mut z1, mut z2, mut z3] = *state;
        let std_dev = self.innovation_std_dev;
        for (value, cell) in values.iter_mut().zip(cells) {
            let ([a1, a2, a3], mut z) = (self.coefficients[cell.season()], *value);
            for lane in 0..LANES {
                z[lane] = std_dev[lane] * z[lane] + a3[lane] * z3[lane] + a2[lane] * z2[lane];
                z[lane] += a1[lane] * z1[lane];
            }
            (*value, z1, z2, z3) = (z, z, z1, z2);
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
        let both_tails = [Tails::student_t(5.0).unwrap(), Tails::NORMAL];
        let member = |site: usize| Member {
            coefficients: std::array::from_fn(|season| [1.0 - 0.1 * season as f64, -0.15, 0.05]),
            innovation_std_dev: 0.2 + 0.01 * site as f64,
            tails: both_tails[site % 2],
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

        let (mut source, warm_up) = (Normals::new(seed), layer.warm_up_blocks * BLOCK);
        let student = StudentsT::new(0.0, 0.6_f64.sqrt(), 5.0).unwrap();
        let (mut draws, mut past) = (vec![[0.0; BLOCK]; sites], vec![[0.0; 3]; sites]);
        for step in 0..warm_up + cells.len() {
            if step % BLOCK == 0 {
                source.fill(&mut draws);
            }
            let hour = step.saturating_sub(warm_up);
            for (site, member) in members.iter().enumerate() {
                let term = |j: usize| factor[(site, j)] * f64::from(draws[j][step % BLOCK]);
                let mut shock: f64 = (0..sites).map(term).sum();
                if member.tails != Tails::NORMAL {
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
