//! Checks JSON files or JSON Lines, or writes them back without white space.

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use json_example::{Invalid, LinesStream, Output};
use lrgen_runtime::ParseError;

/// Parses JSON files. The exit status is 0 if all are valid, and 1 if not.
#[derive(Parser)]
struct Arguments {
    /// Write each tree back as JSON, on one line
    #[arg(long)]
    print: bool,
    /// Read a value from each line of standard input, as it comes. Without `--print`, say how many there were
    #[arg(long, conflicts_with = "files")]
    lines: bool,
    #[arg(required_unless_present = "lines", value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let Arguments { print, lines, files } = Arguments::parse();
    let of_lines = lines.then(|| check_lines(print).or_else(unless_closed)).into_iter();
    let failures =
        of_lines.chain(files.iter().map(|path| check(path, print))).filter_map(Result::err);
    ExitCode::from(u8::from(failures.inspect(|message| eprintln!("{message}")).count() > 0))
}

fn check(path: &Path, print: bool) -> Result<(), String> {
    let name = path.display();
    let bytes: Vec<u8> =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let source: &str = str::from_utf8(&bytes).map_err(|error| {
        let line: usize = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("error: {name}:{line}: the file is not UTF-8")
    })?;
    let value = json_example::parse(source).map_err(|error| error.render(&name, source))?;
    if print { writeln!(io::stdout(), "{value}").or_else(unless_closed) } else { Ok(()) }
}

/// A reader that has gone, such as `head`, is no failure.
#[expect(clippy::needless_pass_by_value, reason = "it is given to `or_else`")]
fn unless_closed(error: io::Error) -> Result<(), String> {
    if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(format!("error: {error}")) }
}

fn check_lines(print: bool) -> io::Result<()> {
    let (mut input, mut stream, mut output) =
        (io::stdin().lock(), LinesStream::new(), Output::new(print));
    loop {
        let bytes: &[u8] = input.fill_buf()?;
        let length: usize = bytes.len();
        let outcome =
            if length == 0 { stream.finish(&mut output) } else { stream.feed(bytes, &mut output) };
        input.consume(length);
        if let Some(lines) = &mut output.lines {
            io::stdout().write_all(lines.drain(..).as_str().as_bytes())?;
        }
        outcome.map_err(|error| located(&error))?;
        if length == 0 {
            return if print { Ok(()) } else { writeln!(io::stdout(), "{}", output.count) };
        }
    }
}

fn located(error: &ParseError<Invalid>) -> io::Error {
    let position = error.position().map(|position| format!(":{position}"));
    io::Error::other(format!("<stdin>{}: {error}", position.unwrap_or_default()))
}
