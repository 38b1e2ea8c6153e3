//! lrgen beside its peers. `docs/performance.md` has the method and the figures.

#[macro_use]
mod modules;

mod beside_serde;
mod bison;
mod builds;
mod by_hand;
mod command;
mod committed;
mod editing;
mod expressions;
mod forks;
mod generator;
mod growth;
mod imported;
mod javascript;
mod json;
mod keywords;
mod large;
mod lexing;
mod lineup;
mod lua;
mod machine;
mod markdown;
mod own_lexer;
mod peers;
mod ports;
mod process;
mod program;
mod python;
mod race;
mod ratios;
mod recovery;
mod sentences;
mod serving;
mod settings;
mod statements;
mod streams;
mod tenfold;
mod testing;
mod timings;
mod toml;
mod trees;
mod unused;
mod worker;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, ValueEnum};
// The Lua grammar looks for it here.
use lua_example::ast;

use crate::settings::Settings;

/// Measures lrgen beside its peers, and prints tables in Markdown
#[derive(Parser)]
struct Arguments {
    /// What to measure. Without any, everything
    parts: Vec<Part>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    /// The machine, and the versions of the tools
    Machine,
    /// Evaluating expressions, beside the peers
    Expressions,
    /// Parsing JSON, beside the peers
    Json,
    /// Parsing JSON, beside `serde_json`
    Serde,
    /// Parsing TOML with contextual tokens, beside the crate `toml`
    Toml,
    /// Parsing Lua, beside the peers
    Lua,
    /// Parsing Python, beside Ruff
    Python,
    /// Parsing JavaScript, beside oxc and swc (needs npm)
    Javascript,
    /// Three published crates after an import, beside LALRPOP (needs npm)
    Ports,
    /// Lossless trees of Lua and Python, beside tree-sitter and `full_moon`
    Trees,
    /// The functions that such trees lose after an edit, beside tree-sitter
    Damage,
    /// A whole parse after an edit, beside tree-sitter's incremental one
    Reparsing,
    /// Parsing with forks, beside Bison's GLR parser
    Forks,
    /// The time and memory of each kind of parser, on ten times the input
    Tenfold,
    /// Parsing with 400 alternatives that the input never uses, against 4
    Unused,
    /// Building and running a parser for PHP (needs `--grammars`)
    Large,
    /// Parsing with each feature of the lexer, against none
    Lexing,
    /// A user's own logos lexer, with and without lrgen in the build
    OwnLexer,
    /// `recover_*` against `parse_*`, on valid statements whose actions only count
    Statements,
    /// Streams against `parse_*`, and the memory of one on a gigabyte
    Streams,
    /// Repairing broken Lua
    Recovery,
    /// Generating tables (needs `--grammars`)
    Generator,
    /// Finding examples of conflicts (needs `--grammars`)
    Conflicts,
    /// From an edit to its messages in the language server, against `lrgen check` (needs `--grammars`)
    Editing,
    /// `lrgen test` on 500 cases of Python, against `lrgen check`
    Testing,
    /// Debug builds, beside LALRPOP
    Builds,
    /// Clean builds of a library that commits its parser, beside pest
    Committed,
    /// Clean builds of the three published crates, beside LALRPOP
    PortBuilds,
    /// The release build of python-example, beside Ruff's
    PythonBuilds,
    /// The release build of javascript-example, beside that of oxc
    JavascriptBuilds,
    /// Building the SQL grammar with all its keywords, against two (needs `--grammars`)
    Keywords,
    /// Release builds of 100, 400 and 1600 alternatives
    Growth,
}

impl Part {
    fn needs_grammars(self) -> bool {
        matches!(
            self,
            Self::Large | Self::Generator | Self::Conflicts | Self::Editing | Self::Keywords
        )
    }

    fn run(self, settings: &Settings) -> Result<()> {
        match self {
            Self::Machine => machine::run(),
            Self::Expressions => expressions::run(settings),
            Self::Json => json::run(settings),
            Self::Serde => beside_serde::run(settings),
            Self::Toml => toml::run(settings),
            Self::Lua => lua::run(settings),
            Self::Python => python::run(settings),
            Self::Javascript => javascript::run(settings),
            Self::Ports => ports::parsing(settings),
            Self::PortBuilds => ports::builds(),
            Self::Trees => trees::run(settings),
            Self::Damage => trees::damage(settings),
            Self::Reparsing => trees::reparsing(settings),
            Self::Forks => forks::run(settings),
            Self::Tenfold => tenfold::run(settings),
            Self::Unused => unused::run(settings),
            Self::Large => large::run(settings),
            Self::Lexing => lexing::run(settings),
            Self::OwnLexer => own_lexer::run(settings),
            Self::Statements => statements::run(settings),
            Self::Streams => streams::run(settings),
            Self::Recovery => {
                recovery::run();
                Ok(())
            }
            Self::Generator => generator::tables(settings),
            Self::Conflicts => generator::conflicts(settings),
            Self::Editing => editing::run(settings),
            Self::Testing => testing::run(),
            Self::Builds => builds::run(),
            Self::Committed => committed::run(),
            Self::PythonBuilds => python::builds(),
            Self::JavascriptBuilds => javascript::builds(),
            Self::Keywords => keywords::run(settings),
            Self::Growth => growth::run(settings),
        }
    }
}

/// A part that fails does not stop the others, since a whole run is long.
fn main() -> ExitCode {
    let Arguments { parts, settings } = Arguments::parse();
    let mut status = ExitCode::SUCCESS;
    for part in if parts.is_empty() { Part::value_variants() } else { &parts } {
        if part.needs_grammars() && settings.grammars.is_none() {
            eprintln!("{part:?} is skipped: it needs `--grammars`");
        } else if let Err(error) = part.run(&settings) {
            eprintln!("{part:?} has failed: {error:#}");
            status = ExitCode::FAILURE;
        }
    }
    status
}
