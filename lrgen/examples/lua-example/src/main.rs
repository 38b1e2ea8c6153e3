//! Checks Lua files, or writes them back with every operator application in parentheses.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use lrgen_runtime::Report;
use lua_example::ast::Tree;
use lua_example::check::check;
use lua_example::print::print;
use lua_example::source::prepare;

const MOST_SHOWN: usize = 100;

/// Parses Lua 5.4 files. The exit status is 0 if all are valid, and 1 if not.
#[derive(Parser)]
struct Arguments {
    /// Write each tree back as Lua, with every operator application in parentheses
    #[arg(long)]
    print: bool,
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut status = ExitCode::SUCCESS;
    for message in arguments.files.iter().flat_map(|path| errors_of(path, arguments.print)) {
        let _ = writeln!(io::stderr(), "{message}\n");
        status = ExitCode::FAILURE;
    }
    status
}

fn errors_of(path: &Path, prints: bool) -> Vec<String> {
    let source: Vec<u8> = match std::fs::read(path) {
        Ok(bytes) if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) => {
            let name = path.display();
            return vec![format!(
                "error: {name}:1: Lua cannot read UTF-16; save the file as UTF-8"
            )];
        }
        Ok(bytes) => prepare(bytes),
        Err(error) => return vec![format!("error: cannot read {}: {error}", path.display())],
    };
    let mut tree = Tree::default();
    let parsed = lua_example::recover_chunk(&source, &mut tree);
    // In a tree that was repaired, further mistakes may be of the repair's making.
    let Some(chunk) = parsed.value.filter(|_| parsed.errors.is_empty()) else {
        return parsed
            .errors
            .iter()
            .map(|error| shown(error.report(path.display(), &source)))
            .collect();
    };
    let mistakes = check(&tree, &chunk).into_iter().take(MOST_SHOWN);
    let mut errors: Vec<String> = mistakes
        .map(|mistake| shown(Report::new(mistake.message, path.display(), &source, mistake.span)))
        .collect();
    if prints && errors.is_empty() {
        let failure = io::stdout().write_all(&print(&tree, &chunk)).err();
        errors.extend(
            failure
                .filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
                .map(|error| format!("error: {error}")),
        );
    }
    errors
}

/// In colour, where a terminal shows it.
fn shown(report: Report) -> String {
    let is_refused: bool = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    report.color(io::stderr().is_terminal() && !is_refused).to_string()
}
