//! Turns a LALRPOP grammar into `.lr` text.
//!
//! The two languages are close, so the text is edited and not printed anew: whatever needs no
//! change, such as comments, Rust and the order of it all, stays as its author left it. The spaces and
//! the indentation around the edits are left to the formatter.
//!
//! ```text
//! pub Sum: i32 = { <l:Sum> "+" <r:Num> => l + r, Num };
//! pub rule Sum -> i32 { l:Sum "+" r:Num => l + r, Num }
//! ```
//!
//! [`reader`] makes a tree of spans. Then what LALRPOP leaves implicit is worked out in the order of its
//! own passes: what `#[cfg]` leaves ([`presence`]), the [`names`], the [`levels`], the [`expansion`] of
//! macros, the tokens ([`lexicon`]), the [`types`] and the [`locations`]. [`writer`] makes the edits, and
//! [`advice`] says what is left to do.

mod advice;
mod ascii;
mod code;
mod dead_tokens;
mod expansion;
mod imports;
mod layout;
mod levels;
mod lexicon;
mod locations;
mod names;
mod package;
mod presence;
mod reader;
mod regexes;
mod tree;
mod types;
mod usage;
mod writer;

use self::expansion::Expansion;
use self::imports::Imports;
use self::lexicon::{Lexicon, Sources};
use self::locations::Locations;
use self::names::Names;
pub use self::package::Package;
use self::tree::Grammar;
use self::types::Types;
use self::usage::Usage;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source};

pub struct Imported {
    pub text: String,
    /// What the user must do, and what will differ.
    pub advice: String,
}

/// All that is known of the grammar.
struct Analysis<'a> {
    grammar: &'a Grammar<'a>,
    names: Names<'a>,
    usage: Usage<'a>,
    lexicon: Lexicon,
    types: Types,
    locations: Locations,
    imports: Imports,
    package: &'a Package,
}

/// None after an error.
pub fn import(
    source: &Source,
    package: &Package,
    diagnostics: &mut Diagnostics,
) -> Option<Imported> {
    let mut grammar: Grammar = diagnostics.take(reader::read(&source.text))?;
    let warnings: Vec<Diagnostic> =
        diagnostics.take(reader::cfg::evaluate(&mut grammar, package))?;
    diagnostics.extend(warnings);
    let imported: Option<Imported> = translate(&grammar, source, package, diagnostics);
    if grammar.features.is_exhausted() {
        let refusal =
            Diagnostic::error(Code::Limit, "the `#[cfg]` conditions are too many to combine")
                .at(grammar.header.span)
                .help("remove those whose features you never change");
        return diagnostics.take(refusal.into());
    }
    imported
}

fn translate(
    grammar: &Grammar,
    source: &Source,
    package: &Package,
    diagnostics: &mut Diagnostics,
) -> Option<Imported> {
    let mut names = Names::new(grammar, diagnostics)?;
    let expansion: &Expansion = &diagnostics.take(Expansion::new(grammar, &names))?;
    let usage = Usage::new(grammar, &names);
    let sources = Sources { grammar, usage: &usage, expansion, package };
    let lexicon: Lexicon = diagnostics.take(Lexicon::new(sources, &mut names))?;
    let types: Types = diagnostics.take(Types::new(grammar, &names, expansion))?;
    let (locations, imports) = (Locations::new(grammar, expansion), Imports::new(grammar, package));
    let analysis = Analysis { grammar, names, usage, lexicon, types, locations, imports, package };
    let mut text: String = writer::write(&analysis);
    if grammar.token_type().is_none() {
        text = dead_tokens::mark(text, &grammar.features);
    }
    Some(Imported { text, advice: advice::advice(&analysis, source) })
}

/// Whether a line of `bytes` starts with the `grammar` that every LALRPOP file has.
pub fn has_header(bytes: &[u8]) -> bool {
    let after =
        |line: &[u8]| line.trim_ascii().strip_prefix(b"grammar")?.trim_ascii().first().copied();
    bytes
        .split(|&byte| matches!(byte, b'\n' | b'\r'))
        .any(|line| matches!(after(line), Some(b';' | b'<' | b'(')))
}

/// For the fuzzer, which checks that none is lost.
#[cfg(feature = "unstable-reference")]
pub fn comments(text: &str) -> impl Iterator<Item = &str> {
    let tokens = super::scanner::scan(text).unwrap_or_default().into_iter();
    tokens.filter(|token| token.kind == super::scanner::Kind::Comment).map(|token| token.text)
}
