//! A real grammar of over 1,000 states, with actions that build a tree, on random sentences.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::imported::Imported;
use crate::lineup::Lineup;
use crate::markdown::heading;
use crate::process::{Profile, output};
use crate::program::{Grammar, Program};
use crate::race::INPUT_BYTES;
use crate::ratios::{self, BACK_ENDS, RECOVERING, row_name};
use crate::sentences;
use crate::settings::Settings;

pub fn run(settings: &Settings) -> Result<()> {
    let file: &str = settings.full_or_small("php.y", "lua.y");
    let imported = Imported::new(&settings.grammar(file)?)?;
    let grammar: Grammar = imported.with_trees();
    heading(&format!("{file} with actions, {} states", imported.states), &["release build, CPU s"]);
    let mut programs: Vec<Program> = Vec::new();
    for back_end in BACK_ENDS {
        let program =
            Program::with_grammar("trees.rs", &grammar.with_back_end(back_end), Profile::Release)?;
        println!("| `{back_end}` | {:.1} |", program.cpu_seconds);
        programs.push(program);
    }

    let source: String = input(&imported, &programs[0])?;
    let mut lineup = Lineup::new(&source);
    for (back_end, program) in BACK_ENDS.into_iter().zip(&programs) {
        lineup.add(row_name(file, back_end), program, "parse")?;
        lineup.add(row_name(file, back_end) + RECOVERING, program, "recover")?;
    }
    let timings = lineup.race(settings.rounds)?;
    let [sentences, tokens] = ['\0', ' '].map(|end| source.matches(end).count());
    timings.print(&format!("{sentences} random sentences, {tokens} tokens"), &[]);
    ratios::print(
        file,
        &[ratios::between_back_ends(&timings), ratios::of_recovery(&timings)].concat(),
    );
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
