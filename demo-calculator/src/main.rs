//! Translates arithmetic to quads, and runs them.

mod arguments;
mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}
mod quads;
mod trace;

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use lrgen_runtime::Step;

use crate::arguments::{Arguments, HELP};
use crate::calc::{StatementStream, Token};
use crate::quads::Quads;
use crate::trace::Trace;

fn main() -> ExitCode {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let arguments: Arguments = match Arguments::parse(words) {
        Ok(arguments) => arguments,
        Err(message) => {
            eprintln!("error: {message}\nSee `demo-calculator --help`.");
            return ExitCode::from(2);
        }
    };
    let outcome: io::Result<bool> = match &arguments.expression {
        _ if arguments.wants_help => writeln!(io::stdout(), "{HELP}").map(|()| true),
        Some(expression) => calculate(expression, &arguments),
        None => read_lines(&arguments),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Returns whether every expression was fine.
fn read_lines(arguments: &Arguments) -> io::Result<bool> {
    let (mut input, mut pending, mut is_fine) = (io::stdin().lock(), String::new(), true);
    // The stream tells at once if a line has an error, and so cannot go on.
    let (mut stream, mut scratch, mut open_parentheses): (StatementStream, Quads, isize) =
        Default::default();
    loop {
        if input.is_terminal() {
            write!(io::stdout(), "{}", if pending.is_empty() { "> " } else { ". " })?;
            io::stdout().flush()?;
        }
        let mut bytes: Vec<u8> = Vec::new();
        let has_ended: bool = input.read_until(b'\n', &mut bytes)? == 0;
        let line = String::from_utf8_lossy(&bytes);
        let line: &str = line.trim_start_matches('\u{feff}');
        pending += line;
        open_parentheses += nesting(line);
        if !has_ended && open_parentheses > 0 && stream.feed(line.as_bytes(), &mut scratch).is_ok()
        {
            continue;
        }
        if !pending.trim().is_empty() {
            is_fine &= calculate(pending.trim_end(), arguments)?;
        }
        if has_ended {
            return Ok(is_fine);
        }
        (pending, stream, scratch, open_parentheses) = Default::default();
    }
}

fn nesting(line: &str) -> isize {
    let change = |(token, _)| {
        isize::from(token == Ok(Token::LParen)) - isize::from(token == Ok(Token::RParen))
    };
    calc::tokens(line).map(change).sum()
}

/// Returns whether the expression was fine.
fn calculate(source: &str, arguments: &Arguments) -> io::Result<bool> {
    let source: &str = source.trim_start_matches('\u{feff}');
    let (mut quads, mut lines): (Quads, Vec<String>) = Default::default();
    let parsed = if arguments.traces {
        let mut trace = Trace::new();
        let record = |step: Step| trace.record(source, &step);
        // An expression has the trace that a textbook gives it, with no step for the statement.
        let parsed = if calc::tokens(source).any(|(token, _)| token == Ok(Token::Eq)) {
            calc::trace_statement(source, &mut quads, record)
        } else {
            calc::trace_expr(source, &mut quads, record)
        };
        lines.extend(trace.lines());
        parsed
    } else {
        calc::parse_statement(source, &mut quads)
    };
    let outcome: Result<(), String> = parsed
        .map_err(|error| error.report("<input>", source).color(wants_color()).to_string())
        .and_then(|result| {
            lines.extend(quads.lines());
            if !arguments.bindings.is_empty() {
                let value: i64 = quads
                    .run(&result, &arguments.bindings)
                    .map_err(|fault| format!("error: {fault}"))?;
                lines.push(format!("= {value}"));
            }
            Ok(())
        });
    let text: String = lines.into_iter().map(|line| line + "\n").collect();
    io::stdout().write_all(text.as_bytes())?;
    Ok(outcome.inspect_err(|message| eprintln!("{message}")).is_ok())
}

fn wants_color() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
