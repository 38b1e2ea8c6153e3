//! Generates the parsers of `tests/grammars` and `tests/oracles`, and a sample of random ones.

use std::fmt::Write;
use std::fs;
use std::io::Error;
use std::path::{Path, PathBuf};

use lrgen::Result;
use lrgen::reference::Reference;
use lrgen_build_support::{in_out_dir, in_package, rerun_if_changed, write_if_changed};
use lrgen_tests::random::compiled::{self, Case, Lexing};
use lrgen_tests::random::{featured, forking, named, scale};
use lrgen_tests::{back_ends, mixed, scanning, token_sets};

fn main() -> Result<()> {
    println!("cargo::rerun-if-env-changed=LRGEN_TEST_SCALE");
    for folder in ["grammars", "oracles"] {
        written_by_hand(folder)?;
    }
    let plain =
        |case: Case| (case.text, if case.lexing == Lexing::Extern { "letters" } else { "text" });
    sample("plain", compiled::COUNT, |number| plain(compiled::case(number)))?;
    sample("forking", forking::COUNT, |number| plain(forking::case(number)))?;
    sample("named", named::COUNT, |number| plain(named::case(number)))?;
    sample("featured", featured::COUNT, |number| {
        let case = featured::case(number);
        (case.text, if case.is_extern { "letters" } else { "text" })
    })?;
    sample("scanning", scanning::COUNT, |number| {
        let case = scanning::Case::new(number as u64, true);
        (case.grammar(), if case.reads_bytes { "bytes" } else { "text" })
    })?;
    sample("mixed", mixed::COUNT, |number| {
        let mixed = mixed::Mixed::new(number as u64);
        (mixed.text, if mixed.case.reads_bytes { "bytes" } else { "text" })
    })?;
    for (name, text) in token_sets::grammars() {
        let file: String = format!("token_sets/random_{name}.rs");
        write(&file, &module(&reference(&file, &text)?)?)?;
    }
    write("token_sets.rs", &token_sets::index())
}

/// Writes `FOLDER.rs`, with a module for each grammar in that folder of `tests`.
fn written_by_hand(folder: &str) -> Result<()> {
    let source: PathBuf = Path::new("..").join(folder);
    rerun_if_changed(&source)?;
    let entries = fs::read_dir(in_package(&source))?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.extension() == Some("lr".as_ref()));
    paths.sort();
    let mut modules = String::new();
    for path in paths {
        let name: String = path.file_stem().unwrap_or_default().display().to_string();
        let reference: Reference = direct(&name, &fs::read_to_string(&path)?)?;
        if !reference.messages().is_empty() {
            return Err(Error::other(format!("{name}:\n{}", reference.messages())).into());
        }
        modules += &declare(folder, &name, &reference)?;
    }
    write(&format!("{folder}.rs"), &modules)
}

/// Writes `SET.rs`, with a module for each random grammar, and the list `DRIVERS`. `case` gives a
/// grammar and the sort of its input, from which the tests' macro `driver!` makes a `Driver`.
fn sample(set: &str, count: usize, case: impl Fn(usize) -> (String, &'static str)) -> Result<()> {
    let (mut modules, mut drivers): (String, String) = Default::default();
    for number in 0..count * scale() {
        let (name, (text, input)) = (format!("{set}{number}"), case(number));
        modules += &declare(set, &name, &direct(&name, &text)?)?;
        writeln!(drivers, "driver!({name}, {input}),")?;
    }
    write(&format!("{set}.rs"), &format!("{modules}pub const DRIVERS: &[Driver] = &[{drivers}];"))
}

/// Writes a parser with both back ends to `FOLDER/NAME.rs`, and returns the item that includes it.
fn declare(folder: &str, name: &str, reference: &Reference) -> Result<String> {
    let file: String = format!("{folder}/{name}.rs");
    let joined: Option<String> = back_ends::joined(&module(reference)?);
    write(&file, &joined.ok_or_else(|| Error::other(format!("{name} has no fused code")))?)?;
    Ok(format!("pub mod {name} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{file}\")); }}\n"))
}

fn direct(name: &str, text: &str) -> Result<Reference> {
    reference(name, &format!("#![backend(direct)] {text}"))
}

fn reference(name: &str, text: &str) -> Result<Reference> {
    Ok(Reference::new(text).map_err(|messages| Error::other(format!("{name}:\n{messages}")))?)
}

fn module(reference: &Reference) -> Result<String> {
    Ok(reference.module().ok_or_else(|| Error::other(reference.messages()))?)
}

fn write(file: &str, content: &str) -> Result<()> {
    write_if_changed(&in_out_dir(Path::new(file))?, content)
}
