//! Checks JavaScript files, or writes them back with every operator application in parentheses.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use javascript_example::ast::Tree;
use javascript_example::print::print;
use javascript_example::{Goal, Mistake, early, parse};
use lrgen_runtime::Report;

/// Parses ECMAScript 2024 files. The exit status is 0 if all are valid, and 1 if not.
///
/// Without `--script` or `--module`, a `.mjs` or `.module.js` file is a module, a `.cjs` file is a script, and any other
/// may be either.
#[derive(Parser)]
struct Arguments {
    /// Read each file as a script
    #[arg(long)]
    script: bool,
    /// Read each file as a module
    #[arg(long, conflicts_with = "script")]
    module: bool,
    /// Write each program back, with every operator application in parentheses
    #[arg(long)]
    print: bool,
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut is_fine: bool = true;
    for message in arguments.files.iter().filter_map(|path| run(path, &arguments).err()) {
        let _ = writeln!(io::stderr(), "{message}\n");
        is_fine = false;
    }
    if is_fine { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// None if the file may be either.
fn goal(path: &Path, arguments: &Arguments) -> Option<Goal> {
    let ends_in = |suffix: &str| path.as_os_str().as_encoded_bytes().ends_with(suffix.as_bytes());
    if arguments.script || !arguments.module && ends_in(".cjs") {
        Some(Goal::Script)
    } else {
        (arguments.module || ends_in(".mjs") || ends_in(".module.js")).then_some(Goal::Module)
    }
}

fn checked(source: &str, goal: Goal) -> Result<Tree<'_>, Mistake> {
    let tree: Tree = parse(source, goal)?;
    early::check(&tree).map(|()| tree)
}

/// A script if `source` is one, or else a module. If it is neither, the mistake of the one that gets further.
fn either(source: &str) -> Result<Tree<'_>, Mistake> {
    checked(source, Goal::Script).or_else(|of_script| {
        checked(source, Goal::Module).map_err(|of_module| {
            if of_module.span.start > of_script.span.start { of_module } else { of_script }
        })
    })
}

fn run(path: &Path, arguments: &Arguments) -> Result<(), String> {
    let source: String = std::fs::read_to_string(path)
        .map_err(|error| format!("error: cannot read {:?}: {error}", path.to_string_lossy()))?;
    let tree = goal(path, arguments).map_or_else(|| either(&source), |goal| checked(&source, goal));
    let tree: Tree = tree.map_err(|Mistake { message, span, opener }| {
        let report = Report::new(message, path.display(), source.as_bytes(), span.range());
        let report = opener
            .into_iter()
            .fold(report, |report, opener| report.label(opener.range(), "opened here"));
        let refuses_color: bool =
            std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        report.color(io::stderr().is_terminal() && !refuses_color).to_string()
    })?;
    match arguments.print.then(|| io::stdout().write_all(print(&tree).as_bytes())) {
        Some(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: {error}"))
        }
        _ => Ok(()),
    }
}
