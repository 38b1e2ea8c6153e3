//! How the CPU time of a release build grows with the grammar, under each back end.

use anyhow::Result;

use crate::imported::Imported;
use crate::markdown::heading;
use crate::process::Profile;
use crate::program::{Grammar, Program};
use crate::settings::Settings;
use crate::unused;

/// On the grammar with unused alternatives.
pub fn growth(settings: &Settings) -> Result<()> {
    heading("release build", &["alternatives", "CPU s", "ms for each", "ms for each added"]);
    for back_end in ["auto", "direct"] {
        let mut before: Option<(u16, f64)> = None;
        for count in settings.full_or_small([100, 400, 1600], [2, 4, 8]) {
            let seconds: f64 = unused::program(count.into(), back_end)?.cpu_seconds;
            let each: f64 = 1000.0 * seconds / f64::from(count);
            // This leaves out what every build costs, which can hide a steep growth.
            let added: String = before.map_or_else(String::new, |(fewer, sooner)| {
                format!("{:.1}", 1000.0 * (seconds - sooner) / f64::from(count - fewer))
            });
            println!("| `{back_end}` | {count} | {seconds:.1} | {each:.1} | {added} |");
            before = Some((count, seconds));
        }
    }
    Ok(())
}

/// On imported grammars.
pub fn back_ends(settings: &Settings) -> Result<()> {
    heading("release build without actions, CPU s", &["states", "`direct`", "`table`"]);
    for file in settings.full_or_small::<&[&str]>(&["c11.y", "mruby.y"], &["lua.y"]) {
        let imported = Imported::new(&settings.grammar(file)?)?;
        let [direct, table] = ["direct", "table"].map(|back_end| {
            let grammar: Grammar = imported.without_actions().with_back_end(back_end);
            Program::with_grammar("recognizer.rs", &grammar, Profile::Release)
        });
        let (direct, table): (f64, f64) = (direct?.cpu_seconds, table?.cpu_seconds);
        println!("| {file} | {} | {direct:.1} | {table:.1} |", imported.states);
    }
    Ok(())
}
