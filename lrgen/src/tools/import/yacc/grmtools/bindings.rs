//! Names the symbols that an action reads.

use crate::collections::Set;
use crate::grammar::snake_case;
use crate::syntax::ast::{Item, Name, SymbolKind};
use crate::tools::import::rust::Tokens;
use crate::tools::import::yacc::names::fresh;

/// Rust's methods that surely leave their receiver as it is. Any other may need a `mut`.
const READERS: &str = "abs and_then chars clone cloned cmp contains copied end ends_with eq expect \
    first get iter join last len map map_err map_or max min ok ok_or ok_or_else or or_else parse \
    pow powf powi span sqrt start starts_with trim unwrap unwrap_or unwrap_or_default \
    unwrap_or_else";
const READER_PREFIXES: [&str; 7] =
    ["as_", "checked_", "into", "is_", "saturating_", "to_", "wrapping_"];

pub struct Bindings {
    pub items: Vec<Item>,
    /// The name that each item would have.
    stems: Vec<String>,
    taken: Set<String>,
}

impl Bindings {
    /// No binding hides one of the `taken` names.
    pub fn new(items: &[Item], taken: Set<String>) -> Self {
        let stems: Vec<String> = items.iter().map(stem).collect();
        let (mut seen, mut repeated): (Set<&String>, Set<&String>) = Default::default();
        repeated.extend(stems.iter().filter(|stem| !seen.insert(stem)));
        let numbered = stems.iter().zip(1..).map(|(stem, number): (&String, usize)| {
            let is_keyword: bool = syn::parse_str::<syn::Ident>(stem).is_err() || stem == "gen";
            let is_free: bool = !(repeated.contains(stem) || taken.contains(stem) || is_keyword);
            if is_free { stem.clone() } else { format!("{stem}{number}") }
        });
        Self { items: items.to_vec(), stems: numbered.collect(), taken }
    }

    /// The variable that holds the value of an item, which for a token is its text.
    pub fn value(&mut self, index: usize) -> String {
        let (item, stem): (&mut Item, &str) = (&mut self.items[index], &self.stems[index]);
        let name = || Name { text: fresh(stem, &mut self.taken), span: item.symbol.span };
        item.binding.get_or_insert_with(name).text.clone()
    }

    /// The variable that holds the range of an item.
    pub fn range(&mut self, index: usize) -> String {
        let (item, stem) = (&mut self.items[index], format!("{}_at", self.stems[index]));
        let name = || Name { text: fresh(&stem, &mut self.taken), span: item.symbol.span };
        item.span_binding.get_or_insert_with(name).text.clone()
    }
}

fn stem(item: &Item) -> String {
    let name: &str = match &item.symbol.kind {
        SymbolKind::Named(name, _) => name.text.trim_matches('_'),
        SymbolKind::Literal(text) if text.chars().all(|c| c.is_ascii_alphabetic()) => text,
        _ => "",
    };
    if name.starts_with(char::is_alphabetic) { snake_case(name) } else { "token".to_owned() }
}

/// Whether the `$1` at `index` may be changed there. In grmtools, each is `mut`.
pub fn may_change(tokens: &Tokens, index: usize) -> bool {
    let mut end: usize = index + 1;
    while tokens.call(end).is_none() {
        end = match (tokens.at(end), tokens.at(end + 1)) {
            (".", field) if field != "." => end + 2,
            ("[", _) => tokens.after(end),
            _ => break,
        };
    }
    if let Some((method, _)) = tokens.call(end) {
        let is_reader: bool = READERS.split(' ').any(|reader| reader == method)
            || READER_PREFIXES.iter().any(|prefix| method.starts_with(prefix));
        if !is_reader || method.contains("_mut") {
            return true;
        }
    }
    let rest: &str = &tokens.text[tokens.offset(end)..];
    let is_assigned: bool = rest.starts_with('=') && !matches!(tokens.at(end + 1), "=" | ">")
        || ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "(", "::"]
            .iter()
            .any(|sign| rest.starts_with(sign));
    let is_written: bool = matches!(tokens.before(index, 3), "write" | "writeln");
    let is_lent: bool = tokens.before(index, 1) == "mut"
        || tokens.before(index, 1) == "*" && tokens.before(index, 2) == "mut";
    is_assigned || is_written || is_lent
}
