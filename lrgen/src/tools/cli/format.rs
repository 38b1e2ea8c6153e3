//! `lrgen fmt`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};

use super::arguments::Format;
use super::dialect::Dialect;
use super::{Status, load, terminal};
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Diagnostics, Source, encoding};
use crate::tools::format;
use crate::tools::import::bnf;

/// A file that fails does not keep the others from being formatted.
pub fn run(format: &Format, out: &mut impl Write) -> Status {
    let status = |path: &Path| {
        file(path, format.check, out).unwrap_or_else(|error| {
            terminal::show_error(&error);
            Status::WrongUse
        })
    };
    format.files.iter().map(AsRef::as_ref).map(status).max().unwrap_or(Status::Fine)
}

fn file(path: &Path, is_check: bool, out: &mut impl Write) -> Result<Status> {
    let (name, bytes): (String, Vec<u8>) = load::bytes(path)?;
    let layout: fn(&Source, &mut Diagnostics) -> Option<String> = match Dialect::of(path, &bytes) {
        Dialect::Lr => format::format,
        Dialect::Bnf => bnf::format,
        Dialect::Yacc => {
            bail!("`{name}` is a yacc file: only `.lr` and `.bnf` files can be formatted")
        }
    };
    let diagnostics = &mut Diagnostics::default();
    let (source, fault) = Source::decode(&name, &bytes);
    let is_decoded: bool = fault.is_none();
    diagnostics.extend(fault);
    let Some(text) = is_decoded.then(|| layout(&source, diagnostics)).flatten() else {
        terminal::show_diagnostics(&source, diagnostics);
        return Ok(Status::AtFault);
    };
    let is_formatted: bool = text == source.text;
    if is_check && !is_formatted {
        let lines = source.text.split_inclusive('\n').zip(text.split_inclusive('\n'));
        let line: usize = 1 + lines.take_while(|(old, new)| old == new).count();
        terminal::tell(format!(
            "error: `{}` is not formatted, from line {line} on\n",
            printable(&name)
        ));
        return Ok(Status::AtFault);
    }
    let formatted: Vec<u8> = if is_formatted { bytes } else { saved_like(&bytes, &text) };
    if load::is_standard_input(path) && !is_check {
        out.write_all(&formatted)?;
    } else if !is_formatted {
        lrgen_build_support::write_if_changed(path, &formatted)?;
    }
    Ok(Status::Fine)
}

/// `text` with the encoding, the byte-order mark and the line ends of `original`.
fn saved_like(original: &[u8], text: &str) -> Vec<u8> {
    let old: String = encoding::text_of(original).unwrap_or_default();
    let mark: &str = if old.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    encoding::encode_like(
        original,
        &format!("{mark}{}", text.replace('\n', format::line_end(&old))),
    )
}
