//! What lrgen in a build script costs a user's own logos lexer.
//!
//! lrgen's feature `lexer` turns on logos's feature `state_machine_codegen`, and Cargo gives that to
//! every user of logos in the build.

use std::fs;

use anyhow::{Context, Result};

use crate::lineup::Lineup;
use crate::markdown::heading;
use crate::program::{GENERATOR, Program, RUNTIME};
use crate::race::INPUT_BYTES;
use crate::settings::Settings;
use crate::{json, lua};

const LOGOS: &str = "logos = \"0.16\"\n";
const REAL_JSON: &str = "/usr/share/iso-codes/json/iso_639-3.json";

pub fn run(settings: &Settings) -> Result<()> {
    let alone = Program::with_dependencies("lexers.rs", &format!("[dependencies]\n{LOGOS}"))?;
    let beside = Program::with_dependencies("lexers.rs", &format!("{GENERATOR}{RUNTIME}{LOGOS}"))?;
    heading("a user's own logos lexer", &["alone, ms", "beside lrgen, ms", "ratio"]);
    let real: String = fs::read_to_string(REAL_JSON).context("Debian's `iso-codes` is missing")?;
    for (name, language, source) in [
        ("indented JSON", "JSON", real),
        ("random JSON", "JSON", json::input(INPUT_BYTES)),
        ("Lua", "Lua", lua::input()),
    ] {
        let mut lineup = Lineup::new(&source);
        lineup.add("alone".to_owned(), &alone, language)?;
        lineup.add("beside".to_owned(), &beside, language)?;
        let timings = lineup.race(settings.rounds)?;
        let (alone, beside) = (timings.row("alone")?, timings.row("beside")?);
        println!(
            "| {name}, {} kB | {:.1} | {:.1} | {:.2} |",
            source.len() / 1000,
            alone.median_seconds() * 1000.0,
            beside.median_seconds() * 1000.0,
            beside.ratio_to(alone)
        );
    }
    Ok(())
}
