//! Standard error: messages, and progress where somebody is watching.

use std::cell::Cell;
use std::ffi::OsString;
use std::fmt::{self, Display};
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use lrgen_tables::terminal::is_unprintable;

use crate::automaton::Table;
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Colors, Diagnostics, Source};
use crate::grammar::Grammar;
use crate::syntax::ConflictCounts;

/// Unlike `eprint!`, this does not panic if nobody listens.
pub fn tell(text: impl Display) {
    let _ = write!(stderr(), "{text}");
}

pub fn colors() -> Colors {
    let is_refused: bool = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if stderr().is_terminal() && !is_refused { Colors::On } else { Colors::Off }
}

/// An error under its source line. It is safe to print as it is, with its line breaks.
#[derive(Debug)]
pub struct Drawn(pub String);

impl Display for Drawn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub fn show_error(error: &anyhow::Error) {
    match error.downcast_ref::<Drawn>() {
        Some(drawn) => tell(format!("{drawn}\n")),
        None => tell(format!("error: {}\n", printable(&format!("{error:#}")))),
    }
}

/// Shows the help, or what is wrong with the command line. clap quotes an argument as it is.
pub fn exit_with_usage(error: &clap::Error) -> ! {
    let is_unsafe = |argument: OsString| argument.to_string_lossy().contains(is_unprintable);
    if !error.use_stderr() || !std::env::args_os().any(is_unsafe) {
        error.exit()
    }
    error.to_string().lines().for_each(|line| tell(printable(line) + "\n"));
    std::process::exit(error.exit_code())
}

pub fn show_diagnostics(source: &Source, diagnostics: &Diagnostics) {
    tell(diagnostics.render(source, colors()));
}

/// For a command that runs a grammar in spite of its conflicts.
pub fn note_conflicts(grammar: &Grammar, table: &Table) {
    let counts: ConflictCounts = table.conflict_counts();
    if !grammar.options.glr && counts != grammar.options.expect.unwrap_or_default().0 {
        tell(format!(
            "note: the grammar has {counts}; this takes the shift or the earliest rule, and `parse --all` takes every side\n"
        ));
    }
}

/// One line that is rewritten while work goes on, and cleared when this is dropped.
pub struct ProgressLine {
    /// None if standard error is no terminal.
    due: Cell<Option<Instant>>,
    width: Cell<usize>,
}

impl ProgressLine {
    const INTERVAL: Duration = Duration::from_millis(100);

    pub fn new() -> Self {
        let due: Option<Instant> = stderr().is_terminal().then(|| Instant::now() + Self::INTERVAL);
        Self { due: Cell::new(due), width: Cell::new(0) }
    }

    pub fn update(&self, work: &dyn Display) {
        if self.due.get().is_some_and(|due| due <= Instant::now()) {
            let text: String = format!("{work}...");
            self.width.set(self.width.get().max(text.len()));
            tell(format!("\r{text:0$}", self.width.get()));
            self.due.set(Some(Instant::now() + Self::INTERVAL));
        }
    }

    /// Makes room for other output.
    pub fn clear(&self) {
        if self.width.get() > 0 {
            tell(format!("\r{}\r", " ".repeat(self.width.take())));
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}
