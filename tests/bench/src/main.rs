//! lrgen beside its peers. `docs/performance.md` has the method and the figures.

#[macro_use]
mod peers;

mod bison;
mod builds;
mod expressions;
mod generator;
mod json;
mod lua;
mod process;
mod race;
mod recovery;
mod worker;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};
// The Lua grammar looks for them here.
use lua_example::{ast, scan};

/// Measures lrgen beside its peers, and prints tables in Markdown
#[derive(Parser)]
struct Arguments {
    /// What to measure. Without any, everything
    parts: Vec<Part>,
    /// The folder of postgres.y, php.y, c11.y and the others, for `generator` and `conflicts`
    #[arg(long, value_name = "DIR")]
    grammars: Option<PathBuf>,
    /// Be the worker for this row of a race
    #[arg(long, hide = true)]
    row: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Expressions,
    Json,
    Lua,
    Recovery,
    Generator,
    Conflicts,
    Builds,
}

fn main() -> Result<()> {
    let Arguments { parts, grammars, row } = Arguments::parse();
    let grammars: Option<PathBuf> = grammars.map(std::path::absolute).transpose()?;
    for part in if parts.is_empty() { Part::value_variants() } else { &parts } {
        match (part, &grammars) {
            (Part::Expressions, _) => expressions::run(row)?,
            (Part::Json, _) => json::run(row)?,
            (Part::Lua, _) => lua::run(row)?,
            (Part::Recovery, _) => recovery::run(),
            (Part::Generator, Some(folder)) => generator::tables(folder)?,
            (Part::Conflicts, Some(folder)) => generator::conflicts(folder)?,
            (Part::Generator | Part::Conflicts, None) => {
                eprintln!("skipped a part that needs `--grammars`");
            }
            (Part::Builds, _) => builds::run()?,
        }
    }
    Ok(())
}
