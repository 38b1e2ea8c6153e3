//! What alternatives cost a parse that never uses them.

use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;

use crate::lineup::Lineup;
use crate::process::Profile;
use crate::program::{Grammar, Program};
use crate::race::INPUT_BYTES;
use crate::ratios::{self, Ratio, row_name};
use crate::settings::Settings;

/// `direct` is as `auto` here, with few alternatives and with many.
const BACK_ENDS: [&str; 2] = ["auto", "table"];

pub fn run(settings: &Settings) -> Result<()> {
    let (few, many): (usize, usize) = (4, settings.full_or_small(400, 8));
    let name = |count: usize, back_end: &str| row_name(&format!("{count} unused"), back_end);
    let source: String = input();
    let mut lineup = Lineup::new(&source);
    for back_end in BACK_ENDS {
        for count in [few, many] {
            lineup.add(name(count, back_end), &program(count, back_end)?, "parse")?;
        }
    }
    let timings = lineup.race(settings.rounds)?;
    timings.print(&format!("unused alternatives, {} kB", source.len() / 1000), &[]);
    let ratio = |back_end: &str| -> Result<Ratio> {
        Ok(("many ÷ few", timings.row(&name(many, back_end))?, timings.row(&name(few, back_end))?))
    };
    let ratios: Vec<Ratio> = BACK_ENDS.into_iter().map(ratio).collect::<Result<_>>()?;
    ratios::print("unused alternatives", &ratios);
    Ok(())
}

/// A release build of the grammar with `count` unused alternatives.
pub fn program(count: usize, back_end: &str) -> Result<Program> {
    let (random, mut alternatives) = (&mut Rng::with_seed(3), String::new());
    for number in 0..count {
        // The number keeps a keyword apart from the others, and from the names of the input.
        let (word, factor): (String, usize) = (word(random), number + 10);
        writeln!(
            alternatives,
            "\"{word}{number}\" l:Sum \",\" r:Sum \";\" => l.mix(r, {factor}),"
        )?;
    }
    let text: String = include_str!("../grammars/unused.lr").replace("// UNUSED", &alternatives);
    let grammar: Grammar = Grammar { text, start: "program".to_owned() }.with_back_end(back_end);
    Program::with_grammar("unused.rs", &grammar, Profile::Release)
}

fn word(random: &mut Rng) -> String {
    (0..random.usize(2..8)).map(|_| random.lowercase()).collect()
}

fn input() -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < INPUT_BYTES {
        text.extend([&sum(random, 0), ";\n"]);
    }
    text
}

fn sum(random: &mut Rng, depth: usize) -> String {
    let count: usize = random.usize(1..6);
    let term = |_| match random.u8(..8) {
        0 if depth < 4 => format!("({})", sum(random, depth + 1)),
        0..4 => word(random),
        _ => random.u32(..10_000).to_string(),
    };
    (0..count).map(term).collect::<Vec<String>>().join(" + ")
}
