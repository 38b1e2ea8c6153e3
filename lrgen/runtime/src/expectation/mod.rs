//! What an error says was expected, in the words of the grammar.
//!
//! The tables know which tokens can come, and after `if x` in Lua those are 28. A person would
//! name one, `then`, since the rest only continue an expression that could end here. And after `if`
//! they would say "an expression", and not list how one can start. To tell these apart, one must
//! know which rules are open, which the tables have forgotten.
//!
//! So a grammar that names rules keeps an [`Outline`] of itself, with the kernel of each state. From
//! that and the [`Stacks`], [`chart`] finds the items that are open, as an Earley parser would have
//! them, and what each lies within. A [`Survey`] then lists what they want next, and keeps of that
//! what the tables accept: items know nothing of precedence. Kernels are the same under every
//! algorithm and back end, so messages are too. All this runs only for an error.

mod chart;
mod opener;
mod outline;
mod stacks;
mod survey;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use self::outline::Phrase;
pub use self::outline::{Outline, Rows};
pub use self::stacks::Stacks;
pub use self::survey::Survey;
use crate::engine::Tables;

/// What could have come where a token was rejected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expected {
    /// The names of exactly the tokens that could.
    pub tokens: Vec<&'static str>,
    /// What the message says in their place, if the grammar names rules.
    pub wording: Option<Vec<&'static str>>,
    /// The bytes of what opened the construct whose closer is among those.
    pub opener: Option<Range<usize>>,
}

/// The terminals, as messages know them. See the fields of [`Tables`].
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "they are documented there")]
pub struct Terminals<'a> {
    pub names: &'a [&'static str],
    pub listed: &'a [u16],
    pub fallbacks: &'a [u16],
}

impl Tables {
    pub(crate) fn terminals(&self) -> Terminals<'static> {
        Terminals { names: self.names, listed: self.listed, fallbacks: self.fallbacks }
    }
}

impl Terminals<'_> {
    /// For each terminal, whether an input can have it and it is accepted as itself.
    pub fn accepted(&self, accepts: &mut dyn FnMut(u16) -> bool) -> Vec<bool> {
        let mut accepted: Vec<bool> = alloc::vec![false; self.names.len()];
        for &terminal in self.listed {
            accepted[usize::from(terminal)] = accepts(terminal);
        }
        accepted
    }

    /// Whether `terminal` is in `set`, itself or as what it falls back to.
    pub(crate) fn reads_as_one_of(&self, terminal: u16, set: &[bool]) -> bool {
        let has = |terminal: &u16| set.get(usize::from(*terminal)) == Some(&true);
        has(&terminal) || self.fallbacks.get(usize::from(terminal)).is_some_and(has)
    }

    fn names_of(&self, is_wanted: &dyn Fn(u16) -> bool) -> Vec<&'static str> {
        let wanted = self.listed.iter().filter(|&&terminal| is_wanted(terminal));
        let mut names: Vec<&'static str> = wanted.map(|&id| self.names[usize::from(id)]).collect();
        names.dedup();
        names
    }
}

impl Expected {
    /// For a grammar that has no outline.
    #[must_use]
    pub fn plain(terminals: Terminals, accepted: &[bool]) -> Self {
        let tokens = terminals.names_of(&|terminal| terminals.reads_as_one_of(terminal, accepted));
        Self { tokens, wording: None, opener: None }
    }

    /// `span_above` gives the bytes of the symbol that lies on a node of the stacks.
    #[must_use]
    pub fn surveyed(
        terminals: Terminals,
        survey: &Survey,
        span_above: &dyn Fn(usize) -> Option<Range<usize>>,
    ) -> Self {
        let Survey { outline, correct, tokens, rules, opener, .. } = survey;
        let mut expected: Self = Self::plain(terminals, correct);
        if !survey.has_names() {
            return expected;
        }
        let rules = rules.iter().map(|&rule| outline.name(rule));
        let mut wording: Vec<&'static str> = Vec::new();
        for name in rules.chain(terminals.names_of(&|terminal| tokens[usize::from(terminal)])) {
            if !wording.contains(&name) {
                wording.push(name);
            }
        }
        expected.wording = Some(wording);
        // One that a repair has put in is not in the text.
        expected.opener = opener.and_then(span_above).filter(|span| !span.is_empty());
        expected
    }
}
