//! A real grammar of over 1,000 states, with actions that build a tree, on random sentences.
//! At that size, every back end gives tables.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::imported::Imported;
use crate::lineup::Lineup;
use crate::markdown::heading;
use crate::process::{Profile, output};
use crate::program::Program;
use crate::race::INPUT_BYTES;
use crate::ratios::{self, RECOVERING};
use crate::sentences;
use crate::settings::Settings;

pub fn run(settings: &Settings) -> Result<()> {
    let file: &str = settings.full_or_small("php.y", "lua.y");
    let imported = Imported::new(&settings.grammar(file)?)?;
    let program = Program::with_grammar("trees.rs", &imported.with_trees(), Profile::Release)?;
    heading("with actions", &["states", "release build, CPU s"]);
    println!("| {file} | {} | {:.1} |", imported.states, program.cpu_seconds);

    let source: String = input(&imported, &program)?;
    let mut lineup = Lineup::new(&source);
    lineup.add(file.to_owned(), &program, "parse")?;
    lineup.add(format!("{file}{RECOVERING}"), &program, "recover")?;
    let timings = lineup.race(settings.rounds)?;
    let [sentences, tokens] = ['\0', ' '].map(|end| source.matches(end).count());
    timings.print(&format!("{sentences} random sentences, {tokens} tokens"), &[]);
    ratios::print(file, &ratios::of_recovery(&timings));
    Ok(())
}

/// Random sentences that `judge` accepts. Others break a rule of precedence, such as `nonassoc`.
fn input(imported: &Imported, judge: &Program) -> Result<String> {
    let (random, mut text) = (&mut Rng::with_seed(4), String::new());
    while text.len() < INPUT_BYTES {
        let derived: String = sentences::derive(imported, INPUT_BYTES, random)?;
        let valid: String = output(&mut judge.command("valid", &derived)?)?;
        ensure!(!valid.is_empty(), "every sentence is refused");
        text += &valid;
    }
    Ok(text)
}
