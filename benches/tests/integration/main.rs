//! Checks the workloads' results against straightforward implementations.
//!
//! `docs/performance.md` names the tests that do so in the other crates.

use anyhow::Result;
use benchmarks::{BENCHMARKS, MonteCarlo, ReadTidy, ReserveFit, ReserveSizeFromMasses, Workload};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

#[test]
fn every_workload_of_the_peers_is_benchmarked_and_compared() {
    let list = include_str!("../../peers/baseline.py")
        .lines()
        .find_map(|line| line.strip_prefix("WORKLOADS = [")?.strip_suffix(']'));
    for name in list.unwrap().split(", ") {
        assert!(
            BENCHMARKS.iter().any(|benchmark| benchmark.name == name),
            "{name}"
        );
        assert!(
            include_str!("../../compare").contains(&format!("\"{name}\",")),
            "{name}"
        );
    }
}

#[test]
fn every_workload_runs_at_a_small_size() -> Result<()> {
    for benchmark in BENCHMARKS {
        (benchmark.prepare)(benchmark.size.div_ceil(100))?()?;
    }
    Ok(())
}

#[test]
fn monte_carlo_agrees_with_converting_every_hour() -> Result<()> {
    let workload = MonteCarlo::generate(3)?;
    let (fast, plain) = (
        workload.run()?,
        workload.spreads_mw(&workload.simulator()?)?,
    );
    assert_eq!((fast.len(), plain.len()), (3, 3));
    for (fast, plain) in fast.iter().zip(plain) {
        assert!((fast / plain - 1.0).abs() < 1e-3, "{fast} against {plain}");
    }
    Ok(())
}

/// Expected value: tests/reference/reserve_fit_inertia.py, with scikit-learn 1.9.1.
#[test]
fn reserve_fit_has_the_inertia_of_scikit_learn() -> Result<()> {
    const EXPECTED: f64 = 194.770_7;
    let workload = ReserveFit::generate(ReserveFit::SIZE)?;
    let model = workload.run()?;
    let to_nearest = |point: &[f64]| {
        let to = |centre: &[f64]| {
            point
                .iter()
                .zip(centre)
                .map(|(a, b)| (a - b) * (a - b))
                .sum()
        };
        model.centres().rows().map(to).fold(f64::INFINITY, f64::min)
    };
    let inertia: f64 = workload.features.rows().map(to_nearest).sum();
    println!("inertia {inertia:.2} against {EXPECTED:.2}");
    assert_eq!(model.centres().row_count(), 120);
    assert!((inertia / EXPECTED - 1.0).abs() < 0.02);
    Ok(())
}

/// Expected values: the peer's method, with whole spectra on the 1 MW grid.
#[test]
fn reserve_size_is_within_a_megawatt_of_the_whole_convolution() -> Result<()> {
    let workload = ReserveSizeFromMasses::generate(48)?;
    let needs = workload.run()?;
    assert_eq!(needs.len(), 48);
    let (mut planner, mut largest_gap_mw) = (RealFftPlanner::new(), 0.0_f64);
    for (hour, need) in needs.iter().enumerate() {
        let errors = workload.masses.iter().zip(&workload.choices);
        let chosen: Vec<&[f64]> = errors.map(|(error, of)| &error[of[hour]][..]).collect();
        let sum = convolve(&chosen, &mut planner)?;
        let gaps_mw = [
            need.up_mw + quantile_mw(&sum, 0.015),
            need.down_mw - quantile_mw(&sum, 0.985),
        ];
        for gap_mw in gaps_mw.map(f64::abs) {
            assert!(gap_mw < 1.0, "{gap_mw} MW in hour {hour}");
            largest_gap_mw = largest_gap_mw.max(gap_mw);
        }
    }
    println!("largest gap {largest_gap_mw:.2} MW");
    Ok(())
}

/// The circular convolution, up to a factor, of masses that have 0 MW in the middle.
fn convolve(errors: &[&[f64]], planner: &mut RealFftPlanner<f64>) -> Result<Vec<f64>> {
    let length = errors[0].len();
    let forward = planner.plan_fft_forward(length);
    let mut product = vec![Complex64::ONE; length / 2 + 1];
    for error in errors {
        let (mut masses, mut spectrum) = (error.to_vec(), forward.make_output_vec());
        masses.rotate_left(length / 2);
        forward.process(&mut masses, &mut spectrum)?;
        product.iter_mut().zip(spectrum).for_each(|(a, b)| *a *= b);
    }
    let mut sum = vec![0.0; length];
    planner
        .plan_fft_inverse(length)
        .process(&mut product, &mut sum)?;
    sum.rotate_right(length / 2);
    Ok(sum)
}

/// The first whole MW at which the masses reach the share `level` of their total.
fn quantile_mw(masses: &[f64], level: f64) -> f64 {
    let mut left = level * masses.iter().sum::<f64>();
    let below = masses.iter().take_while(|&mass| {
        left -= mass;
        left > 0.0
    });
    below.count() as f64 - (masses.len() / 2) as f64
}

#[test]
fn read_tidy_reads_every_row_and_column() -> Result<()> {
    let table = ReadTidy::generate(500)?.run()?;
    assert_eq!((table.axis().len(), table.names().len()), (500, 12));
    Ok(())
}
