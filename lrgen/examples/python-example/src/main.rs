//! Checks Python files, lists what they define, or writes them back with every operator application
//! in parentheses.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use lrgen_runtime::Report;
use python_example::outline::outline;
use python_example::print::print;
use python_example::source::decode;
use python_example::{Mistake, parse};

/// Parses Python 3.13 files. The exit status is 0 if all are valid, and 1 if not.
#[derive(Parser)]
struct Arguments {
    /// Write each tree back as Python in UTF-8, with every operator application in parentheses
    #[arg(long)]
    print: bool,
    /// List the classes and the functions, also those of a file that has errors
    #[arg(long, conflicts_with = "print")]
    outline: bool,
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut is_fine: bool = true;
    for messages in arguments.files.iter().filter_map(|path| run(path, &arguments).err()) {
        let _ = writeln!(io::stderr(), "{}\n", messages.join("\n\n"));
        is_fine = false;
    }
    if is_fine { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(path: &Path, arguments: &Arguments) -> Result<(), Vec<String>> {
    let render = |Mistake { message, span, opener }: Mistake, source: &[u8]| {
        let report = Report::new(message, path.display(), source, span.range());
        shown(match opener {
            Some(opener) => report.label(opener.range(), "opened here"),
            None => report,
        })
    };
    let bytes: Vec<u8> = std::fs::read(path)
        .map_err(|error| vec![format!("error: cannot read {}: {error}", path.display())])?;
    let source: String = decode(&bytes).map_err(|mistake| vec![render(mistake, &bytes)])?;
    if arguments.outline {
        let title = (arguments.files.len() > 1).then(|| format!("{}:\n", path.display()));
        write(&(title.unwrap_or_default() + &outline(&source)))?;
    }
    let tree = parse(&source).map_err(|mistakes| {
        mistakes
            .into_iter()
            .map(|mistake| render(mistake, source.as_bytes()))
            .collect::<Vec<String>>()
    })?;
    if arguments.print { write(&print(&tree)) } else { Ok(()) }
}

fn write(text: &str) -> Result<(), Vec<String>> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(vec![format!("error: {error}")])
        }
        _ => Ok(()),
    }
}

/// In colour, where a terminal shows it.
fn shown(report: Report) -> String {
    let is_refused: bool = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    report.color(io::stderr().is_terminal() && !is_refused).to_string()
}
