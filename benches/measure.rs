//! Times the workloads for `benches/compare`.

use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use benchmarks::{BENCHMARKS, Benchmark, ReserveFit, Workload};

const USAGE: &str = "usage:
  measure time WORKLOAD [SIZE]    seconds and peak megabytes, tab-separated
  measure scaling [WORKLOAD ...]  a Markdown table of threads, memory and growth
  measure points                  the points that reserve_fit clusters";

const RUNS: usize = 3;
/// No further run starts after this long, which keeps the tenfold sizes quick.
const PATIENCE: Duration = Duration::from_secs(6);

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["time", name] => print_time(find(name)?, None),
        ["time", name, size] => print_time(find(name)?, Some(size.parse().context("SIZE")?)),
        ["scaling"] => print_scaling(&BENCHMARKS),
        ["scaling", ref names @ ..] => print_scaling(
            &names
                .iter()
                .copied()
                .map(find)
                .collect::<Result<Vec<_>>>()?,
        ),
        ["points"] => print_points(),
        _ => bail!(USAGE),
    }
}

fn find(name: &str) -> Result<Benchmark> {
    let known = BENCHMARKS.map(|benchmark| benchmark.name).join(", ");
    let found = BENCHMARKS
        .into_iter()
        .find(|benchmark| benchmark.name == name);
    found.with_context(|| format!("no workload is called {name}; choose from {known}"))
}

fn print_time(benchmark: Benchmark, size: Option<usize>) -> Result<()> {
    let job = (benchmark.prepare)(size.unwrap_or(benchmark.size))?;
    let (first_start, mut best) = (Instant::now(), Duration::MAX);
    for _ in 0..RUNS {
        let start = Instant::now();
        job()?;
        best = best.min(start.elapsed());
        if first_start.elapsed() > PATIENCE {
            break;
        }
    }
    let peak = peak_megabytes().map_or("unknown".to_owned(), |peak| format!("{peak:.0}"));
    println!("{}\t{peak}", best.as_secs_f64());
    Ok(())
}

/// The most memory that this process has had resident. Only Linux tells.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1_024.0 / 1e6)
}

fn print_scaling(benchmarks: &[Benchmark]) -> Result<()> {
    println!(
        "| Workload | Size | Two threads (s) | One thread (s) | Peak (MB) \
         | Tenfold (s) | Growth | Tenfold peak (MB) |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for &Benchmark {
        name, size, unit, ..
    } in benchmarks
    {
        let (seconds, peak) = time_in_own_process(name, size, 2)?;
        let (one_thread, _) = time_in_own_process(name, size, 1)?;
        let (tenfold, tenfold_peak) = time_in_own_process(name, 10 * size, 2)?;
        let growth = tenfold / seconds;
        println!(
            "| `{name}` | {size} {unit} | {seconds:.4} | {one_thread:.4} | {peak} \
             | {tenfold:.3} | {growth:.1}× | {tenfold_peak} |"
        );
    }
    Ok(())
}

/// The seconds and the peak memory that `measure time` prints.
fn time_in_own_process(name: &str, size: usize, threads: usize) -> Result<(f64, String)> {
    let output = Command::new(env::current_exe()?)
        .args(["time", name, &size.to_string()])
        .env("RAYON_NUM_THREADS", threads.to_string())
        .output()?;
    ensure!(
        output.status.success(),
        "{name} failed at size {size} ({}) {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    let line = String::from_utf8(output.stdout)?;
    let (seconds, peak) = line.trim().split_once('\t').context("no measurement")?;
    Ok((seconds.parse()?, peak.to_owned()))
}

fn print_points() -> Result<()> {
    for row in ReserveFit::generate(ReserveFit::SIZE)?.features.rows() {
        let cells: Vec<String> = row.iter().map(f64::to_string).collect();
        println!("{}", cells.join("\t"));
    }
    Ok(())
}
