//! `lrgen sample`.

use std::io::{IsTerminal, Write};

use anyhow::Result;
use serde_json::Value;

use super::Status;
use super::arguments::{PlainFormat, Sample};
use super::terminal::{self, ProgressLine};
use crate::automaton::Tabulated;
use crate::diagnostics::wording::{list, printable};
use crate::grammar::Grammar;
use crate::limits;
use crate::syntax::Options;
use crate::tools::sampling::{Ambiguity, Form, Sampler};

/// The sentences can be very many, so a closed pipe ends them at once.
pub fn run(arguments: &Sample, out: &mut impl Write) -> Result<Status> {
    let adjust = |options: &mut Options| {
        options.measures_coverage = true;
        // A conflict that nobody has decided is searched as a fork is.
        options.glr |= arguments.ambiguous && options.expect.is_none();
    };
    arguments.grammar.with_parser(&arguments.reading, adjust, |tabulated, lent| {
        let grammar: &Grammar = tabulated.grammar;
        let form: Form = match arguments.format {
            _ if arguments.reading.tokens => Form::Names,
            PlainFormat::Text if grammar.reads_bytes() => Form::Bytes,
            _ => Form::Utf8,
        };
        let mut sampler = Sampler::new(lent, form, arguments.seed);
        let unwritable =
            sampler.unwritable().into_iter().map(|id| format!("`{}`", grammar.terminals[id].name));
        let unwritable: String = printable(&list(unwritable, "or"));
        if !unwritable.is_empty() {
            terminal::tell(format!(
                "note: no sentence has {unwritable}, for want of a pattern that needs no Rust\n"
            ));
        }
        if arguments.ambiguous {
            let found: Vec<Vec<u8>> = ambiguities(&mut sampler, tabulated, arguments.count);
            return write(found.into_iter(), arguments.format, out).map(|()| Status::Fine);
        }
        terminal::note_conflicts(grammar, &tabulated.table);
        let Some(first) = sampler.next() else {
            let reason: String = if sampler.has_met_rust() || !unwritable.is_empty() {
                "that can be lexed without Rust: ask for the names of tokens, with `--tokens`"
                    .to_owned()
            } else {
                format!(
                    "of up to {} tokens that the lexer and the parser accept",
                    limits::SAMPLE_TOKENS
                )
            };
            terminal::tell(format!("error: found no sentence {reason}\n"));
            return Ok(Status::AtFault);
        };
        write([first].into_iter().chain(sampler).take(arguments.count), arguments.format, out)?;
        Ok(Status::Fine)
    })
}

fn ambiguities(sampler: &mut Sampler, tabulated: &Tabulated, most: usize) -> Vec<Vec<u8>> {
    let line = ProgressLine::new();
    let mut found: Vec<Ambiguity> = sampler.ambiguities(tabulated, &|done| line.update(done));
    drop(line);
    if found.is_empty() {
        terminal::tell(if tabulated.table.forks.is_empty() {
            "note: the parser has no fork, so it finds no sentence ambiguous\n"
        } else {
            "note: found no ambiguous sentence; the search is bounded, so there may still be one\n"
        });
    }
    found.truncate(most);
    for (number, Ambiguity { alternatives: [first, second], .. }) in (1..).zip(&found) {
        let note: String = if first == second {
            format!("note: in sentence {number}, `{first}` fits in two ways")
        } else {
            format!("note: in sentence {number}, both `{first}` and `{second}` fit")
        };
        terminal::tell(printable(&note) + "\n");
    }
    found.into_iter().map(|ambiguity| ambiguity.text).collect()
}

fn write(
    sentences: impl Iterator<Item = Vec<u8>>,
    format: PlainFormat,
    out: &mut impl Write,
) -> Result<()> {
    let is_terminal: bool = std::io::stdout().is_terminal();
    let progress: Option<ProgressLine> = (!is_terminal).then(ProgressLine::new);
    let mut opener: &str = "[";
    for (number, sentence) in (1_u64..).zip(sentences) {
        let text = String::from_utf8_lossy(&sentence);
        match format {
            PlainFormat::Json => {
                write!(out, "{}\n  {}", std::mem::replace(&mut opener, ","), Value::from(text))?;
            }
            PlainFormat::Text if is_terminal => {
                text.split('\n').try_for_each(|line| writeln!(out, "{}", printable(line)))?;
            }
            PlainFormat::Text => out.write_all(&[&sentence[..], b"\n"].concat())?,
        }
        if let Some(line) = &progress {
            line.update(&format_args!("sampling, {number} sentences"));
        }
    }
    if format == PlainFormat::Json {
        writeln!(out, "{}", if opener == "[" { "[]" } else { "\n]" })?;
    }
    Ok(())
}
