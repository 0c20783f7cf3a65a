//! A Criterion benchmark for each workload, at its standard size.

use std::cell::LazyCell;

use benchmarks::BENCHMARKS;
use criterion::{Criterion, SamplingMode, Throughput};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("workloads");
    group.sampling_mode(SamplingMode::Flat);
    for benchmark in BENCHMARKS {
        // Lazy, so that a workload that is filtered out generates no input.
        let job = LazyCell::new(|| (benchmark.prepare)(benchmark.size).expect("a valid input"));
        group.throughput(Throughput::Elements(benchmark.size as u64));
        group.bench_function(benchmark.name, |bencher| {
            let job = &*job;
            bencher.iter(|| job().expect("a successful run"));
        });
    }
    group.finish();
    criterion.final_summary();
}
