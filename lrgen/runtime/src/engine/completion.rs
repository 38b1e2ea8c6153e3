//! Whether an input that has an error can go on to a valid one.
//!
//! More text changes nothing before the first *loose end*: a point at which the lexer has looked at the end
//! of the text. So the input is parsed again, on the states alone, by a scanner that lists those. It is
//! incomplete if one of them can become a token which the parser accepts there. With these tokens
//!
//! ```text
//! token Short = r"'[^'\n]*'";
//! token Long = r"'''([^']|'[^']|''[^'])*'''";
//! ```
//!
//! `a = '''one` is lexed as `a`, `=`, `''` and a failure. But after the `=`, the pattern of `Long` has read
//! to the end and wanted more, and a `Long` is accepted there. In `a 'one`, the only loose end is a `Short`
//! after a name, which is not.
//!
//! This takes for granted that what the parser accepts can be finished, and that a condition in Rust
//! holds of a text which it has not seen. Most errors lie before any loose end, and need no second parse.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use lrgen_tables::{Action, Tables};

use super::{Parser, Recognition, no_conditions};
use crate::ParseError;
use crate::error::{Completion, Site};
use crate::expectation::is_among;
use crate::glr::Forks;
use crate::grammar::Grammar;
use crate::lexing::{Continuation, Input, Rereader, Transcript, Unfinished};
use crate::reductions::{Sink, reduce_all};
use crate::stack::{Mark, Stack};
use crate::trial::Overlay;

/// A survey walks down the stack. After so many, a token that is accepted is taken to be no mistake.
const MOST_SURVEYS: usize = 100;

/// A parser's states, from which the second parse starts.
pub(crate) struct Checkpoint {
    pub(crate) stack: Stack,
    pub(crate) state: u16,
    pub(crate) forks: Forks<Range<usize>>,
}

/// Stops at the reduction in which an action has failed.
struct Failing<'a>(&'a Tables<'a>, Site);

impl Sink<Overlay<'_>> for Failing<'_> {
    type Stop = ();

    fn reduce(&mut self, below: &mut Overlay, production: u16) -> Result<(), ()> {
        let depth: usize = below.shared.len() + below.pushed.len();
        let reduction: u16 = self.0.reductions[usize::from(production)];
        if self.1 == (Site { depth, reduction, ..self.1 }) { Err(()) } else { Ok(()) }
    }
}

/// What the passes over one input share.
struct Search {
    /// Where an action has failed, if one has.
    site: Option<Site>,
    surveys: usize,
    /// Whether a `before` or a `not_before` has been cut off, so that more text could make or undo a token.
    has_cut_lookahead: bool,
}

/// None if the text of `transcript` cannot go on. If it is a whole sentence, and only the action at `site`
/// objects, it is not taken to: whether more would please that, only Rust knows.
#[cold]
pub(crate) fn find<G: Grammar>(
    grammar: G,
    mut transcript: Transcript,
    from: &Checkpoint,
    site: Option<Site>,
) -> Option<Completion> {
    let mut search = Search { site, surveys: 0, has_cut_lookahead: false };
    for completes_lookaheads in [false, true] {
        let input = Rereader::new(&mut transcript, completes_lookaheads);
        let mut forks = if G::HAS_FORKS { from.forks.clone() } else { Forks::NONE };
        // A loose end is judged in the state that it lies in, so this parse skips no token.
        (forks.dead_end, forks.dead_ends_left) = (None, 0);
        let mut parser = Parser::new(grammar, input, Recognition(forks), false);
        parser.stack = from.stack.clone();
        let completion: Option<Completion> = parser.complete(from.state, &mut search);
        if completion.is_some() || !search.has_cut_lookahead {
            return completion;
        }
    }
    None
}

impl<G: Grammar> Parser<G, Rereader<'_>, Recognition<Range<usize>>> {
    fn complete(&mut self, mut state: u16, search: &mut Search) -> Option<Completion> {
        let (grammar, mut completion): (G, Option<Completion>) = (self.grammar, None);
        let tables: &Tables = grammar.tables();
        let reducer = |site: Option<Site>| {
            move |_: &mut Recognition<Range<usize>>, stack: &Stack, production: u16| {
                let is_at =
                    |site: Site| site == stack.site(tables.reductions[usize::from(production)]);
                let is_mistake =
                    tables.outline.is_some_and(|outline| !outline.is_correct(production));
                if is_mistake || site.is_some_and(is_at) {
                    return Err(ParseError::<Infallible>::mistake("", 0..0));
                }
                Ok(())
            }
        };
        // Once there is a completion, the parse only goes on to see whether the text is a whole sentence.
        let mut site: Option<Site> = search.site;
        while self.reduce_without_lookahead(&mut state, &mut reducer(site)).is_ok() {
            let terminal: u16 = self.scan(Mark::State(state), no_conditions);
            let newline: Option<u16> =
                tables.terminals.newline().filter(|_| self.input.has_loose_ends());
            let accepts_newline: bool = newline.is_some_and(|newline| self.accepts(state, newline));
            for end in self.input.take_loose_ends(accepts_newline) {
                search.has_cut_lookahead |= end.is_of_guard();
                if completion.is_none() && self.goes_on(state, &end, search) {
                    completion = Some(Completion { unclosed: end.as_unclosed() });
                    if site.take().is_none() {
                        return completion;
                    }
                }
            }
            match self.feed(
                &mut state,
                terminal,
                Input::span,
                Some(Input::take),
                &mut reducer(site),
            ) {
                Ok(Action::Shift(_) | Action::Fork) => {}
                Ok(Action::Accept) => {
                    search.has_cut_lookahead = false;
                    return None;
                }
                _ => break,
            }
        }
        completion
    }

    /// Whether `end` can become a token that is accepted in `state`, and leads to no known error.
    fn goes_on(&mut self, state: u16, end: &Unfinished, search: &mut Search) -> bool {
        let (grammar, continuation): (G, Continuation) = (self.grammar, end.continuation());
        let tables: &Tables = grammar.tables();
        let (tokens, is_later): (&[u16], bool) = match &continuation {
            _ if self.values.0.has_ambiguity() => return false,
            Continuation::AnyToken => (tables.terminals.listed, true),
            Continuation::OneOf(tokens) => (tokens, false),
        };
        let mut tokens: Vec<u16> =
            tokens.iter().flat_map(|&token| end.variants(token, is_later)).collect();
        let follows_insertion = |&token: &u16| {
            end.inserted_before(token).is_some_and(|empty| self.accepts_both(state, empty, token))
        };
        if !is_later && tokens.iter().any(follows_insertion) {
            return true;
        }
        tokens.retain(|&scanned| {
            let terminal: u16 = self.reading(state, scanned);
            self.accepts(state, terminal) && !self.runs_into(search.site, state, terminal)
        });
        let has_mistakes: bool = tables.outline.is_some_and(|outline| outline.has_mistakes);
        if has_mistakes && !tokens.is_empty() && search.surveys < MOST_SURVEYS {
            search.surveys += 1;
            let survey = self.prospects(state).1.filter(|survey| !survey.is_in_mistake);
            let correct: Vec<bool> = survey.map_or(Vec::new(), |survey| survey.correct);
            tokens.retain(|&scanned| is_among(&tables.terminals, scanned, &correct));
        }
        !tokens.is_empty()
    }

    /// Whether `first` and then `second` will be shifted. At a fork, they are taken to be.
    fn accepts_both(&self, mut state: u16, first: u16, second: u16) -> bool {
        let tables: &Tables = self.grammar.tables();
        let stack = &mut Overlay { shared: self.stack.as_slice(), pushed: &mut Vec::new() };
        for terminal in [first, second] {
            match reduce_all(tables, stack, &mut state, Some(terminal), &mut ()) {
                Ok(Action::Shift(target)) => {
                    stack.pushed.push(core::mem::replace(&mut state, target));
                }
                Ok(action) => return action == Action::Fork,
            }
        }
        true
    }

    /// Whether `terminal` calls for the reduction at `site`.
    fn runs_into(&self, site: Option<Site>, mut state: u16, terminal: u16) -> bool {
        site.filter(|site| site.end == self.stack.end).is_some_and(|site| {
            let (tables, shared): (&Tables, &[u16]) =
                (self.grammar.tables(), self.stack.as_slice());
            let stack = &mut Overlay { shared, pushed: &mut Vec::new() };
            reduce_all(tables, stack, &mut state, Some(terminal), &mut Failing(tables, site))
                .is_err()
        })
    }
}
