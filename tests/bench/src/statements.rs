//! What `recover_*` costs on valid input, where no work of the actions hides it.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::race::{INPUT_BYTES, unrepaired, worker};
use crate::ratios;
use crate::serving::serve;
use crate::settings::Settings;
use crate::timings::Timings;

generated! {
    plain = "statements_auto";
    auto = "statements_recover_auto";
    table = "statements_recover_table";
}

type Runner = (&'static str, fn(&str) -> Option<usize>);

/// The first row shows what `#![recover]` costs `parse_*` itself.
const RUNNERS: [Runner; 5] = [
    ("lrgen, `auto`", |source| plain::parse_program(source).ok()),
    ("lrgen, `#![recover]`, `auto`", |source| auto::parse_program(source).ok()),
    ("lrgen, `#![recover]`, `auto`, `recover_*`", |source| {
        unrepaired(auto::recover_program(source))
    }),
    ("lrgen, `#![recover]`, `table`", |source| table::parse_program(source).ok()),
    ("lrgen, `#![recover]`, `table`, `recover_*`", |source| {
        unrepaired(table::recover_program(source))
    }),
];

pub fn run(settings: &Settings) -> Result<()> {
    let (source, count): (String, usize) = input();
    if let Some(row) = settings.row {
        serve(|| RUNNERS[row].1(&source));
        return Ok(());
    }
    let mut workers = Vec::new();
    for (row, (name, run)) in RUNNERS.into_iter().enumerate() {
        ensure!(run(&source) == Some(count), "{name} gives another value");
        workers.push((name.to_owned(), worker("statements", row)?));
    }
    let timings = Timings::measure(workers, settings.rounds)?;
    let title: String = format!("statements and sums, {} kB", source.len() / 1000);
    timings.print(&title, &[("÷ without `#![recover]`", &timings.rows[0])]);
    ratios::print("statements and sums", &ratios::of_recovery(&timings));
    Ok(())
}

/// Random statements, and how many statements, names and numbers the grammar counts in them.
pub fn input() -> (String, usize) {
    let (random, mut text, mut count) = (&mut Rng::with_seed(1), String::new(), 0);
    while text.len() < INPUT_BYTES {
        text += if random.bool() { "let total = " } else { "print " };
        count += 1 + write_sum(&mut text, random, 0);
        text += ";\n";
    }
    (text, count)
}

/// Returns the number of names and numbers in the sum.
fn write_sum(text: &mut String, random: &mut Rng, depth: usize) -> usize {
    let mut count: usize = 0;
    for term in 0..random.usize(1..6) {
        if term > 0 {
            *text += " + ";
        }
        if depth < 4 && random.u8(..8) == 0 {
            text.push('(');
            count += write_sum(text, random, depth + 1);
            text.push(')');
        } else {
            *text += ["x", "width", "total", "1", "42", "1000"][random.usize(..6)];
            count += 1;
        }
    }
    count
}
