//! A grammar that needs GLR, beside Bison's GLR parser.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::bison;
use crate::race::{BISON, INPUT_BYTES, SCANNER, add_scanning, worker};
use crate::serving::serve;
use crate::settings::Settings;
use crate::timings::{Row, Timings};

generated! {
    auto = "casts_auto";
    table = "casts_table";
    plain = "casts_plain";
    scanner = "casts_scanner";
}

/// Of a hundred statements, so many fork.
const SHARES: [u8; 3] = [0, 25, 100];

type Runner = (&'static str, fn(&str) -> Option<u64>);

const RUNNERS: [Runner; 4] = [
    ("lrgen, `auto`", |source| auto::parse_unit(source).ok()),
    ("lrgen, `table`", |source| table::parse_unit(source).ok()),
    (SCANNER, |source| Some(scanner::tokens(source).count() as u64)),
    ("lrgen, `auto`, the grammar without forks", |source| plain::parse_unit(source).ok()),
];

#[inline]
pub fn mix(first: u64, second: u64) -> u64 {
    first.wrapping_mul(31).wrapping_add(second)
}

pub fn run(settings: &Settings) -> Result<()> {
    if let Some(row) = settings.row {
        let source: String = input(SHARES[row / RUNNERS.len()]);
        serve(|| RUNNERS[row % RUNNERS.len()].1(&source));
        return Ok(());
    }
    for (index, share) in SHARES.into_iter().enumerate() {
        let source: &str = input(share).leak();
        let (digest, folder) = (auto::parse_unit(source)?, tempfile::tempdir()?);
        let mut workers = Vec::new();
        let runners: &[Runner] = &RUNNERS[..RUNNERS.len() - usize::from(share > 0)];
        for (row, &(name, run)) in runners.iter().enumerate() {
            ensure!(name == SCANNER || run(source) == Some(digest), "{name} gives another value");
            workers.push((name.to_owned(), worker("forks", index * RUNNERS.len() + row)?));
        }
        let peer = bison::start("casts", source, scanner::tokens(source), digest, folder.path())?;
        workers.push((BISON.to_owned(), peer));
        let mut timings = Timings::measure(workers, settings.rounds)?;
        add_scanning(&mut timings)?;
        let scanning: &Row = timings.row(SCANNER)?;
        let parsing: Vec<Row> =
            [&timings.rows[0], timings.row(BISON)?].map(|row| without(row, scanning)).into();
        let title = format!("{share}% of statements fork, {} kB", source.len() / 1000);
        timings.print(&title, &[("÷ lrgen", &timings.rows[0]), ("÷ Bison", timings.row(BISON)?)]);
        println!(
            "| lrgen, `auto`, with the scanner taken off both | | | {:.2} |",
            parsing[0].ratio_to(&parsing[1])
        );
    }
    Ok(())
}

fn without(row: &Row, scanner: &Row) -> Row {
    let seconds =
        row.seconds.iter().zip(&scanner.seconds).map(|(whole, scanning)| whole - scanning);
    Row { name: row.name.clone(), seconds: seconds.collect() }
}

/// Of those that fork, one in three is decided by the next token, and two are ambiguous.
pub fn input(share: u8) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < INPUT_BYTES {
        let (target, value): (&str, String) = (name(random), expression(random, 0));
        let statement: String = match (random.u8(..100) < share, random.u8(..3)) {
            (true, 0) => format!("Int({target}) + {value};\n"),
            (true, 1) => format!("Int({target}) = {value};\n"),
            (true, _) => format!("Int({target});\n"),
            (false, 0) => format!("{target} = {value};\n"),
            (false, 1) => format!("Int {target} = {value};\n"),
            (false, _) => format!("Int {target};\n"),
        };
        text += &statement;
    }
    text
}

fn name(random: &mut Rng) -> &'static str {
    ["i", "size", "total", "left", "width", "count", "offset"][random.usize(..7)]
}

fn expression(random: &mut Rng, depth: usize) -> String {
    let mut text = String::new();
    for operand in 0..random.usize(1..5) {
        text += if operand > 0 { [" + ", " - ", " * ", " / "][random.usize(..4)] } else { "" };
        let value: String = match random.u8(..10) {
            0 if depth < 3 => format!("({})", expression(random, depth + 1)),
            1 if depth < 3 => format!("Long({})", expression(random, depth + 1)),
            0..4 => random.u16(..1000).to_string(),
            _ => name(random).to_owned(),
        };
        text += &value;
    }
    text
}
