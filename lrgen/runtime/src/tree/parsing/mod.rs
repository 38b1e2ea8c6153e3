//! The parser behind `tree_*` and `lrgen parse --tree`. It makes a derivation of any input.
//!
//! It is the driver of `parse_*`, with values that only list what it does. At a token that cannot
//! come next it words an error ([`errors`]), looks for the likeliest way to go on ([`search`]), and
//! takes it ([`recovery`]). It never drops a symbol that it has: [`closing`] finishes an open rule with
//! missing parts, and a token that fits nowhere is kept as a *stray*.
//!
//! All of it is generic or inlined, so a crate that makes no trees does not compile it.

mod closing;
mod errors;
mod input;
mod origins;
mod recovery;
mod search;

use alloc::vec::Vec;

use lrgen_tables::tree::{NONE, TreeTables};

use self::closing::Closings;
use self::errors::Surveys;
use self::input::{Reader, Rewindable};
use super::assembly::assemble;
use super::derivation::{Derivation, Listing};
use super::token_index::TokenIndex;
use super::{Element, Kind, Leaf, Tree};
use crate::ParseError;
use crate::engine::{Halt, Parser};
use crate::grammar::Grammar;
use crate::lexing::{Matcher, Place};
use crate::stack::Stack;
use crate::values::unwrap;

/// The most bytes of a source. Offsets have 32 bits, and the last stands for the end.
const MOST_BYTES: usize = u32::MAX as usize - 1;

/// The tree of `source`, which the `matcher` reads, from the state `start`.
pub fn parse_tree<'src, G: Grammar, K: Kind, M: Matcher<'src>>(
    grammar: G,
    tables: &'src TreeTables<'src>,
    source: &'src K::Text,
    matcher: M,
    start: u16,
    conditions: &mut dyn FnMut(u16, M::Text) -> bool,
) -> Tree<'src, K> {
    let length: usize = matcher.source().len();
    let input = Rewindable::new(Reader::new(matcher, tables.skips, conditions), start);
    let mut builder = Builder {
        tables,
        state: start,
        place: input.place,
        position: 0,
        parser: Parser::new(grammar, input, Derivation::for_bytes(length), true),
        errors: Vec::new(),
        settled: 0,
        steps: 0,
        closings: Closings::default(),
        surveys: Surveys::new(),
    };
    // Up to the first error, it is quicker to take back what a rejected token has caused.
    builder.parser.corrects = false;
    let whole = (length <= MOST_BYTES).then(|| builder.run()).flatten();
    let (elements, skips): (Vec<Element>, Vec<Leaf>) =
        whole.unwrap_or_else(|| (builder.refuse(start), Vec::new()));
    if !builder.errors.is_empty() {
        builder.parser.review(&mut builder.errors);
    }
    Tree {
        source,
        tables,
        token_index: TokenIndex::new(&elements),
        elements,
        skips,
        errors: builder.errors,
    }
}

struct Builder<'a, 'src, G, M: Matcher<'src>> {
    parser: Parser<G, Rewindable<'src, Reader<'a, 'src, M>>, Derivation>,
    tables: &'src TreeTables<'src>,
    /// While the driver has halted: the current state, the place after the last token, and the number
    /// of tokens that have been passed.
    state: u16,
    place: Place,
    position: usize,
    errors: Vec<ParseError>,
    /// The position up to which nothing may be undone.
    settled: usize,
    /// The steps that searches have taken.
    steps: usize,
    closings: Closings,
    surveys: Surveys,
}

impl<'src, G: Grammar, M: Matcher<'src>> Builder<'_, 'src, G, M> {
    /// The elements and the named skips. None if the elements are too many.
    fn run(&mut self) -> Option<(Vec<Element>, Vec<Leaf>)> {
        loop {
            let outcome = self.parse_on();
            if G::HAS_FORKS {
                self.errors.extend(self.parser.values.forks.ambiguities());
            }
            if outcome == Ok(Halt::Accepted) || self.recover(outcome.err()).is_break() {
                break;
            }
        }
        let Parser { input, values: derivation, .. } = &mut self.parser;
        derivation.list_strays();
        self.errors.extend(derivation.forks.ambiguities());
        let reader: &mut Reader<M> = &mut input.scanner.matcher;
        if let Some(layout) = reader.tables().layout
            && reader.may_overlap_layout()
        {
            let (indent, dedent): (u16, u16) = layout.indent.unwrap_or((NONE, NONE));
            derivation.yield_to(&reader.skips, indent, dedent);
        }
        let mut skips: Vec<Leaf> = core::mem::take(&mut reader.skips);
        skips.shrink_to_fit();
        let elements: Vec<Element> = assemble(self.tables, derivation, &mut self.errors)?;
        self.errors.sort_by_key(|error| error.span().start);
        Some((elements, skips))
    }

    /// Runs the driver to the end, or to a token that it cannot take.
    #[inline(never)]
    fn parse_on(&mut self) -> Result<Halt, ParseError> {
        if self.parser.values.strays > 0 {
            self.place_strays();
        }
        self.parser.input.go_to(self.position, self.place);
        self.parser.run(self.state, &mut Listing)
    }

    /// The elements for a source that is too large: a root that is missing.
    #[cold]
    fn refuse(&mut self, start: u16) -> Vec<Element> {
        (self.state, self.parser.stack, self.parser.values) =
            (start, Stack::default(), Derivation::for_bytes(0));
        self.close_all();
        self.errors = alloc::vec![ParseError::too_large(MOST_BYTES)];
        unwrap(assemble(self.tables, &self.parser.values, &mut Vec::new()))
    }
}
