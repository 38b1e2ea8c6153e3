//! Times parsers in turns, so that a busy moment of the machine falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::bison::Bison;

const ROUNDS: usize = 101;
pub const INPUT_BYTES: usize = 2_000_000;

pub type Runner<'a, T> = (&'static str, &'a dyn Fn() -> T);

/// Without the time to drop the result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result: T = black_box(work());
    (start.elapsed(), result)
}

fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

/// Prints each time, and its ratios to those of the `peers` in the same round, as medians.
/// `bison` gets its tokens ready, so the time of `lex` is added to its own.
pub fn race<T: PartialEq>(
    title: &str,
    peers: &[&str],
    runners: &[Runner<T>],
    (mut bison, lex): (Bison, impl Fn() -> usize),
) -> Result<()> {
    for (name, run) in runners {
        ensure!(run() == runners[0].1(), "{name} gives another value");
    }
    let names: Vec<&str> = runners.iter().map(|runner| runner.0).chain(["Bison, in C", "logos alone"]).collect();
    let mut rounds: Vec<Vec<Duration>> = Vec::new();
    for _ in 0..ROUNDS {
        let mut times: Vec<Duration> = runners.iter().map(|(_, run)| settled(run)).collect();
        let lexing: Duration = settled(&lex);
        times.extend([lexing + bison.parse().and_then(|_| bison.parse())?, lexing]);
        rounds.push(times);
    }

    let ratios: Vec<String> = peers.iter().map(|peer| format!("÷ {peer}")).collect();
    heading(title, &["ms"].into_iter().chain(ratios.iter().map(String::as_str)).collect::<Vec<&str>>());
    for (row, name) in names.iter().enumerate() {
        print!("| {name} | {:.1} |", median(rounds.iter().map(|times| times[row].as_secs_f64() * 1000.0)));
        for peer in peers.iter().filter_map(|peer| names.iter().position(|name| name == peer)) {
            print!(" {:.2} |", median(rounds.iter().map(|times| times[row].div_duration_f64(times[peer]))));
        }
        println!();
    }
    Ok(())
}

/// The time of a second run, so that none pays for the heap that another has left.
fn settled<T>(work: impl Fn() -> T) -> Duration {
    drop(black_box(work()));
    timed(work).0
}

/// How much longer `parse` takes on `large`, which is ten times as long as `small`.
pub fn print_scaling<'a, T>(small: &'a str, large: &'a str, parse: impl Fn(&'a str) -> T) {
    let factor = |_| settled(|| parse(large)).div_duration_f64(settled(|| parse(small)));
    println!("\nTen times the input takes {:.1} times as long.", median((0..ROUNDS / 4).map(factor)));
}
