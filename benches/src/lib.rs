//! The benchmark workloads, each through the public API of its crate.
//!
//! All but [`ReserveSizeFromMasses`] and [`ReadTidy`] mirror the function of the
//! same name in `peers/baseline.py`. `docs/performance.md` gives the method and
//! the results.

mod crps;
mod forest;
mod monte_carlo;
mod pv_chain;
mod quantile_regression;
mod read_tidy;
mod reserve_fit;
mod reserve_size;

use std::hint::black_box;

use anyhow::Result;

pub use crps::Crps;
pub use forest::Forest;
pub use monte_carlo::MonteCarlo;
pub use pv_chain::PvChain;
pub use quantile_regression::QuantileRegression;
pub use read_tidy::ReadTidy;
pub use reserve_fit::ReserveFit;
pub use reserve_size::{ReserveSize, ReserveSizeFromMasses};

/// The hours of a year.
const HOURS: usize = 8_760;

/// Every workload: those of the peers in their order, then the others.
pub const BENCHMARKS: [Benchmark; 9] = [
    Benchmark::of::<Crps>(),
    Benchmark::of::<MonteCarlo>(),
    Benchmark::of::<ReserveFit>(),
    Benchmark::of::<ReserveSize>(),
    Benchmark::of::<Forest>(),
    Benchmark::of::<QuantileRegression>(),
    Benchmark::of::<PvChain>(),
    Benchmark::of::<ReserveSizeFromMasses>(),
    Benchmark::of::<ReadTidy>(),
];

/// A seeded input, and the work that is timed on it.
pub trait Workload: Sized + 'static {
    /// The name on command lines and in tables.
    const NAME: &'static str;
    /// The standard size, in [`Self::UNIT`].
    const SIZE: usize;
    /// What the size counts.
    const UNIT: &'static str;
    /// What the work gives.
    type Output;

    /// Generates the input. This is not timed.
    fn generate(size: usize) -> Result<Self>;

    /// Does the work, keeping nothing for the next run.
    fn run(&self) -> Result<Self::Output>;
}

/// Runs a workload on an input that it owns, and frees the output.
pub type Job = Box<dyn Fn() -> Result<()>>;

/// A [`Workload`] of any type.
#[derive(Clone, Copy, Debug)]
pub struct Benchmark {
    /// [`Workload::NAME`].
    pub name: &'static str,
    /// [`Workload::SIZE`].
    pub size: usize,
    /// [`Workload::UNIT`].
    pub unit: &'static str,
    /// Generates an input of the given size.
    pub prepare: fn(usize) -> Result<Job>,
}

impl Benchmark {
    const fn of<W: Workload>() -> Self {
        Self {
            name: W::NAME,
            size: W::SIZE,
            unit: W::UNIT,
            prepare: |size| {
                let input = W::generate(size)?;
                Ok(Box::new(move || {
                    black_box(black_box(&input).run()).map(drop)
                }))
            },
        }
    }
}
