//! Which alternatives, as they are written, the inputs so far have used.

use crate::collections::{BitSet, Set};
use crate::diagnostics::Span;
use crate::grammar::{Grammar, ProductionId};
use crate::syntax::ast::{Alternative, File, Rule};

/// The grammar must have been lowered with `measures_coverage`.
pub struct Coverage<'a> {
    grammar: &'a Grammar,
    productions: BitSet<ProductionId>,
    alternatives: Set<Span>,
}

impl<'a> Coverage<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            productions: BitSet::new(grammar.productions.len()),
            alternatives: Set::default(),
        }
    }

    pub fn add(&mut self, reductions: impl IntoIterator<Item = ProductionId>) {
        for id in reductions.into_iter().filter(|&id| self.productions.insert(id)) {
            let markings = self.grammar.productions[id].markings.iter();
            self.alternatives.extend(markings.map(|marking| marking.alternative));
        }
    }

    pub fn has(&self, production: ProductionId) -> bool {
        self.productions.contains(production)
    }

    /// Whether `production` is, or has written out in it, an alternative that has not been used.
    pub fn would_gain(&self, production: ProductionId) -> bool {
        let mut markings = self.grammar.productions[production].markings.iter();
        markings.any(|marking| !self.alternatives.contains(&marking.alternative))
    }

    /// Each alternative of `file` that a parse without recovery could use, and whether one has.
    pub fn of<'f>(&self, file: &'f File) -> Vec<(&'f Rule, &'f Alternative, bool)> {
        let mut all: Vec<(&Rule, &Alternative, bool)> = Vec::new();
        for rule in &file.rules {
            for alternative in
                rule.alternatives.iter().filter(|alternative| !alternative.recovers())
            {
                all.push((rule, alternative, self.alternatives.contains(&alternative.span)));
            }
        }
        all.sort_by_key(|(_, alternative, _)| alternative.span);
        all
    }
}
