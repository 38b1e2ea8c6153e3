//! The `lrgen` command. This module is public only so that the binary can call it.

mod arguments;
mod check;
mod dialect;
mod format;
mod hints;
mod import;
mod judge;
mod lalrpop;
mod load;
mod parse;
mod phases;
mod pipe;
mod report;
mod sample;
mod terminal;
mod test;
mod write;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use crate::diagnostics::Diagnostics;
use crate::pipeline::on_large_stack;
use crate::tools::lsp;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// The grammar or the input has a mistake.
    AtFault = 1,
    WrongUse = 2,
}

impl Status {
    fn of(diagnostics: &Diagnostics) -> Self {
        if diagnostics.has_errors() { Self::AtFault } else { Self::Fine }
    }
}

#[must_use]
pub fn main() -> ExitCode {
    let command: Command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(error) => terminal::exit_with_usage(&error),
    };
    let outcome = on_large_stack(|| run(&command)).unwrap_or_else(|error| Err(error.into()));
    let status: Status = outcome.unwrap_or_else(|error| {
        // A command that has anything else to say goes on after its reader has left.
        if error.downcast_ref().is_some_and(pipe::is_closed) {
            return Status::Fine;
        }
        terminal::show_error(&error);
        Status::WrongUse
    });
    ExitCode::from(status as u8)
}

fn run(command: &Command) -> anyhow::Result<Status> {
    let out = &mut pipe::Forgiving(BufWriter::new(io::stdout().lock()));
    let status: Status = match command {
        Command::Check(arguments) => check::run(arguments, out)?,
        Command::Fmt(arguments) => format::run(arguments, out),
        Command::Generate(arguments) => write::generate(arguments, out)?,
        Command::Import(arguments) => import::run(arguments, out)?,
        Command::Report(arguments) => report::run(arguments, out)?,
        Command::Parse(arguments) => parse::run(arguments, &mut out.0)?,
        Command::Sample(arguments) => sample::run(arguments, &mut out.0)?,
        Command::Test(arguments) => test::run(arguments, out)?,
        Command::Transform(arguments) => write::transform(arguments, out)?,
        Command::Lsp { .. } if lsp::serve(out)? => Status::Fine,
        Command::Lsp { .. } => Status::AtFault,
        Command::Completions { shell } => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "lrgen", &mut script);
            out.write_all(&script)?;
            Status::Fine
        }
    };
    out.flush()?;
    Ok(status)
}
