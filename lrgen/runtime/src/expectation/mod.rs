//! What an error says was expected, in the words of the grammar.
//!
//! The tables know which tokens can come, and after `if x` in Lua those are 28. A person would
//! name one, `then`, since the rest only continue an expression that could end here. And after `if`
//! they would say "an expression", and not list how one can start. To tell these apart, one must
//! know which rules are open, which the tables have forgotten.
//!
//! So a grammar that names rules keeps an outline of itself, with the kernel of each state. From
//! that and the [`Stacks`], [`chart`] finds the items that are open, as an Earley parser would have
//! them, and what each lies within. A [`Survey`] then lists what they want next, and keeps of that
//! what the tables accept: items know nothing of precedence. Kernels are the same under every
//! algorithm and back end, so messages are too. All this runs only for an error.

mod chart;
mod opener;
mod survey;

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::{Tables, Terminals};

pub(crate) use self::survey::Survey;
use crate::error::Expected;
pub(crate) use crate::glr::Stacks;

/// For each terminal, whether an input can have it and it is accepted as itself, after some gap.
pub fn accepted(terminals: &Terminals, accepts: &mut dyn FnMut(u16) -> bool) -> Vec<bool> {
    let mut accepted: Vec<bool> = alloc::vec![false; terminals.names.len()];
    for &token in terminals.listed {
        accepted[usize::from(token)] = terminals.with_variants(token).any(&mut *accepts);
    }
    accepted
}

/// Whether `scanned` is in `set`, itself or as what it falls back to.
pub(crate) fn is_among(terminals: &Terminals, scanned: u16, set: &[bool]) -> bool {
    terminals
        .fits(scanned, |terminal| set.get(usize::from(terminals.token(terminal))) == Some(&true))
}

fn names_of(terminals: &Terminals, is_wanted: &dyn Fn(u16) -> bool) -> Vec<&'static str> {
    let wanted = terminals.listed.iter().filter(|&&terminal| is_wanted(terminal));
    let mut names: Vec<&str> = wanted.map(|&id| terminals.names[usize::from(id)]).collect();
    names.dedup();
    names
}

/// The `accepted` terminals as a list of tokens.
#[must_use]
pub fn plain(terminals: &Terminals, accepted: &[bool]) -> Expected {
    let tokens = names_of(terminals, &|terminal| is_among(terminals, terminal, accepted));
    Expected { tokens, wording: None, opener: None }
}

/// What a `survey` has found. `span_above` gives the bytes of the symbol that lies on a node of its stacks.
pub(crate) fn surveyed(
    tables: &Tables,
    Survey { correct, tokens, rules, opener, .. }: &Survey,
    span_above: &dyn Fn(usize) -> Option<Range<usize>>,
) -> Expected {
    let mut expected: Expected = plain(&tables.terminals, correct);
    let Some(outline) = tables.outline.filter(|outline| !outline.names.is_empty()) else {
        return expected;
    };
    let tokens = names_of(&tables.terminals, &|terminal| tokens[usize::from(terminal)]);
    let mut wording: Vec<&'static str> = Vec::new();
    for name in rules.iter().map(|&rule| outline.name(rule)).chain(tokens) {
        if !wording.contains(&name) {
            wording.push(name);
        }
    }
    expected.wording = Some(wording);
    // An opener that a repair has put in is not in the text.
    expected.opener = opener.and_then(span_above).filter(|span| !span.is_empty());
    expected
}
