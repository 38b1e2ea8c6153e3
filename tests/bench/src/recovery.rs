//! Repair of real Lua files that have one token deleted, inserted or replaced.

use std::ops::Range;
use std::time::Duration;

use fastrand::Rng;
use lua_example::ast::Tree;

use crate::lua::{by_grmtools, texts};
use crate::markdown::heading;
use crate::serving::timed;

const EDITS_PER_FILE: usize = 16;

/// Whether there is a tree, and the number of errors.
type Outcome = (bool, usize);

pub fn run() {
    let random = &mut Rng::with_seed(2);
    let edits = |source: String| {
        (0..EDITS_PER_FILE).filter_map(|_| edited(&source, random)).collect::<Vec<String>>()
    };
    let broken: Vec<&'static str> = (texts().flat_map(edits))
        .filter(|source| lua_example::parse_chunk(source.as_bytes(), &mut Tree::default()).is_err())
        .map(|source| &*source.leak())
        .collect();
    heading(
        &format!("{} broken files", broken.len()),
        &["with a tree", "errors per file", "mean ms", "worst ms"],
    );
    print_row("lrgen", &broken, by_lrgen);
    print_row("grmtools", &broken, |source| {
        let (chunk, errors) = by_grmtools(source);
        (chunk.is_some(), errors)
    });
    heading("random ASCII", &["errors", "ms"]);
    for bytes in [100_000, 1_000_000] {
        let noise: String =
            (0..bytes).map(|_| random.char(' '..='~')).collect::<String>().replace("--", "+-");
        let (time, (_, errors)) = timed(|| by_lrgen(&noise));
        println!("| {} kB | {errors} | {:.0} |", bytes / 1000, time.as_secs_f64() * 1000.0);
    }
}

fn by_lrgen(source: &str) -> Outcome {
    let recovered = lua_example::recover_chunk(source.as_bytes(), &mut Tree::default());
    (recovered.value.is_some(), recovered.errors.len())
}

fn edited(source: &str, random: &mut Rng) -> Option<String> {
    let spans: Vec<Range<usize>> =
        lua_example::tokens(source.as_bytes()).map(|(_, span)| span).collect();
    let (Range { start, end }, other) =
        (random.choice(&spans)?, &source[random.choice(&spans)?.clone()]);
    let (new, rest): (&str, usize) =
        [("", *end), (other, *start), (other, *end)][random.usize(..3)];
    Some(format!("{} {new} {}", &source[..*start], &source[rest..]))
}

#[expect(clippy::cast_precision_loss, reason = "the counts are small")]
fn print_row(name: &str, files: &[&'static str], recover: impl Fn(&'static str) -> Outcome) {
    let (times, outcomes): (Vec<Duration>, Vec<Outcome>) =
        files.iter().map(|source| timed(|| recover(source))).unzip();
    let mean = |total: usize| total as f64 / files.len() as f64;
    println!(
        "| {name} | {:.1}% | {:.3} | {:.2} | {:.0} |",
        100.0 * mean(outcomes.iter().filter(|(has_tree, _)| *has_tree).count()),
        mean(outcomes.iter().map(|(_, errors)| errors).sum()),
        times.iter().sum::<Duration>().as_secs_f64() * mean(1000),
        times.iter().max().map_or(0.0, |worst| worst.as_secs_f64() * 1000.0),
    );
}
