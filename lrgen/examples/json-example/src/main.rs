//! Checks JSON files, or writes them back without white space.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

/// Parses JSON files. The exit status is 0 if all are valid, and 1 if not.
#[derive(Parser)]
struct Arguments {
    /// Write each tree back as JSON, on one line
    #[arg(long)]
    print: bool,
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let Arguments { print, files } = Arguments::parse();
    let failures = files.iter().filter_map(|path| check(path, print).err());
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
    match print.then(|| writeln!(io::stdout(), "{value}")) {
        Some(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: {error}"))
        }
        _ => Ok(()),
    }
}
