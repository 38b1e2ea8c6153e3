//! Times parsers in turns, so that a busy moment of the machine falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

const ROUNDS: usize = 25;
pub const INPUT_BYTES: usize = 2_000_000;

pub type Runner<'a, T> = (&'static str, &'a dyn Fn() -> T);

/// Without the time to drop the result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result: T = black_box(work());
    (start.elapsed(), result)
}

/// The best time of each. All must give the same value.
pub fn race<T: PartialEq>(runners: &[Runner<T>]) -> Result<Vec<(&'static str, Duration)>> {
    for (name, run) in runners {
        ensure!(run() == runners[0].1(), "{name} gives another value");
    }
    let mut best: Vec<_> = runners.iter().map(|&(name, _)| (name, Duration::MAX)).collect();
    for _ in 0..ROUNDS {
        for ((_, best), (_, run)) in best.iter_mut().zip(runners) {
            *best = timed(run).0.min(*best);
        }
    }
    Ok(best)
}

pub fn best_of<T>(work: impl Fn() -> T) -> Duration {
    (0..ROUNDS).map(|_| timed(&work).0).min().unwrap_or_default()
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

/// With the ratio of each time to those of the `peers`.
pub fn print(title: &str, times: &[(&str, Duration)], peers: &[&str]) {
    let ratios: Vec<String> = peers.iter().map(|peer| format!("÷ {peer}")).collect();
    heading(title, &["ms"].into_iter().chain(ratios.iter().map(String::as_str)).collect::<Vec<&str>>());
    for (name, time) in times {
        print!("| {name} | {:.2} |", time.as_secs_f64() * 1000.0);
        for peer in peers.iter().filter_map(|peer| times.iter().find(|(name, _)| name == peer)) {
            print!(" {:.2} |", time.div_duration_f64(peer.1));
        }
        println!();
    }
}

/// How much longer `parse` takes on `large`, which is ten times as long as `small`.
pub fn print_scaling<'a, T>(small: &'a str, large: &'a str, parse: impl Fn(&'a str) -> T) {
    let factor: f64 = best_of(|| parse(large)).div_duration_f64(best_of(|| parse(small)));
    println!("\nTen times the input takes {factor:.1} times as long.");
}
