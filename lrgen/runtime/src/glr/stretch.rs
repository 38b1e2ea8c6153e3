//! The stretch of input from a fork to where one path is left.
//!
//! [`Forks`] is what a parser talks to. It queues each token, and gives it to the tree of stacks.
//! If the tree gives up, the queue is replayed into the graph, which serves for the rest of the
//! stretch. At the end it has the tokens and the decisions ready for the parser.
//!
//! An ambiguity counts only in an input that is valid. So once one is found, the stretch goes on
//! to the end of input, and a syntax error on the way is reported in its place. A parser that
//! recovers reports both, so it takes either tree and goes on as usual.

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::{Action, Tables};

use super::graph::{FIRST_STEPS, STEPS_PER_SYMBOL};
use super::tree::Tree;
use super::{Advance, Ambiguity, Frontier, Graph, Search, Stacks, Start};
use crate::ParseError;
use crate::error::{Expected, MOST_ERRORS};
use crate::stack::Stack;
use crate::values::{cover, unwrap};

/// A token that has been read, and not yet shifted.
#[derive(Clone)]
pub(crate) struct Waiting<T> {
    pub(crate) terminal: u16,
    pub(crate) span: Range<usize>,
    /// None if it is not in the input, but put in by recovery.
    pub(crate) value: Option<T>,
}

/// What a token does to a stretch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Undecided,
    /// The waiting tokens and the decisions are ready for the parser.
    Decided,
    /// No path takes the token, and nothing has changed.
    Rejected,
    /// See [`Forks::failure`].
    Failed,
}

/// What a parser knows of its forks. `T` is what a token carries.
#[derive(Clone)]
pub struct Forks<T> {
    graph: Graph,
    tree: Tree,
    /// While the parser is undecided, the state that it has stopped in.
    stopped_in: Option<u16>,
    /// The tops of its paths, unless those are in the tree.
    top: Option<Frontier>,
    /// The tokens of the stretch. They are in order while the parser is undecided, and then
    /// reversed, so that it can pop them.
    pub(crate) waiting: Vec<Waiting<T>>,
    /// What to do at the next forks, the last first.
    pub(crate) decisions: Vec<Action>,
    /// What the next tokens read as, the last first, as far as a search among readings has found out.
    pub(crate) plan: Vec<u16>,
    /// If the plan ends before an error that other readings come to as well: what all of them expect there.
    pub(crate) dead_end: Option<Expected>,
    /// How many more such errors may be worded so. Each takes a walk down the stack.
    pub(crate) dead_ends_left: usize,
    /// The depth up to which the parser's own stack has earned steps.
    deepest: usize,
    ambiguities: Vec<(Range<usize>, [&'static str; 2])>,
    /// Once the parse has failed: the bytes of the last stretch.
    failed: Option<Range<usize>>,
}

/// How the graph gets at the parser's own states. A handle is a depth in that stack.
pub(super) fn base(below: &[u16]) -> impl Fn(usize) -> (u16, usize) {
    |depth| (below[depth - 1], depth - 1)
}

/// Whether some path from `state` takes `terminal`.
#[inline(never)]
pub(crate) fn accepts_by_graph(tables: &Tables, below: &[u16], state: u16, terminal: u16) -> bool {
    let mut graph = Graph::EMPTY;
    let from: Frontier = graph.begin(state, below.len());
    !matches!(step(&mut graph, tables, below, from, terminal), Advance::Rejected)
}

/// Not generic, so that it is compiled once for all grammars.
fn step(
    graph: &mut Graph,
    tables: &Tables,
    below: &[u16],
    from: Frontier,
    terminal: u16,
) -> Advance {
    graph.advance(tables, base(below), from, &[terminal])
}

impl<T> Forks<T> {
    /// Before the first fork.
    pub const NONE: Self = Self {
        graph: Graph::EMPTY,
        tree: Tree::EMPTY,
        stopped_in: None,
        top: None,
        waiting: Vec::new(),
        decisions: Vec::new(),
        plan: Vec::new(),
        dead_end: None,
        dead_ends_left: MOST_ERRORS,
        deepest: 0,
        ambiguities: Vec::new(),
        failed: None,
    };

    /// The state that the parser has stopped in, if it is undecided.
    #[inline]
    pub(crate) fn stopped_in(&self) -> Option<u16> {
        self.stopped_in
    }

    pub(crate) fn has_ambiguity(&self) -> bool {
        !self.ambiguities.is_empty()
    }

    /// A copy without values, for trials where `self` may not change.
    pub(crate) fn copy(&self) -> Self {
        let bare = |token: &Waiting<T>| Waiting { span: token.span.clone(), value: None, ..*token };
        let (graph, waiting) = (self.graph.clone(), self.waiting.iter().map(bare).collect());
        Self { graph, stopped_in: self.stopped_in, top: self.top, waiting, ..Self::NONE }
    }

    /// The tops of the paths of an undecided parser. If they were in the tree, the waiting tokens
    /// are replayed into the graph, which costs the parse no steps.
    fn frontier(&mut self, tables: &Tables, below: &[u16]) -> Frontier {
        *self.top.get_or_insert_with(|| {
            let steps_left: usize = core::mem::replace(&mut self.graph.steps_left, usize::MAX);
            self.graph.clear();
            let mut top: Frontier = self.graph.begin(unwrap(self.stopped_in), below.len());
            for token in &self.waiting {
                // A graph that has grown too large stays so, and says so at the next token.
                let Advance::Shifted(next) =
                    step(&mut self.graph, tables, below, top, token.terminal)
                else {
                    break;
                };
                top = next;
            }
            self.graph.steps_left = steps_left;
            top
        })
    }

    /// The stacks of an undecided parser, and the bytes of the token after each upper node.
    pub(crate) fn stacks<'a>(
        &mut self,
        tables: &Tables,
        below: &'a [u16],
    ) -> (Stacks<'a>, Vec<Range<usize>>) {
        let top: Frontier = self.frontier(tables, below);
        let (stacks, positions): (Stacks, Vec<usize>) = self.graph.stacks(top, below);
        let span =
            |position: usize| self.waiting.get(position).map_or(0..0, |token| token.span.clone());
        (stacks, positions.into_iter().map(span).collect())
    }

    /// Whether the tables know that some path takes `terminal`.
    pub(crate) fn is_always_viable(&self, tables: &Tables, terminal: u16) -> bool {
        let is_viable = |state: u16| tables.is_always_viable(state, terminal);
        self.top.map_or_else(
            || self.tree.states().any(is_viable),
            |top| self.graph.states(top).any(is_viable),
        )
    }

    /// Whether some path of an undecided parser takes `terminal`. If the steps run out, it lets
    /// the token through, so that the parse itself says so.
    pub(crate) fn accepts(&mut self, tables: &Tables, below: &[u16], terminal: u16) -> bool {
        self.is_always_viable(tables, terminal) || {
            let top: Frontier = self.frontier(tables, below);
            !matches!(step(&mut self.graph, tables, below, top, terminal), Advance::Rejected)
        }
    }

    /// As [`Self::accepts`], but it costs the parse no steps.
    pub(crate) fn expects(&mut self, tables: &Tables, below: &[u16], terminal: u16) -> bool {
        let steps_left: usize = core::mem::replace(&mut self.graph.steps_left, FIRST_STEPS);
        let is_accepted: bool = self.accepts(tables, below, terminal);
        self.graph.steps_left = steps_left;
        is_accepted
    }

    /// A search among the readings of the next token, in `state` or on the paths of an undecided parser.
    pub(crate) fn search<'a>(
        &'a mut self,
        tables: &'a Tables<'a>,
        stack: &'a Stack,
        state: u16,
    ) -> Search<'a> {
        let below: &[u16] = stack.as_slice();
        self.graph.earn_steps();
        self.earn_by_depth(stack);
        let from: Frontier = if self.stopped_in.is_some() {
            self.frontier(tables, below)
        } else {
            self.graph.clear();
            self.graph.begin(state, below.len())
        };
        Search { graph: &mut self.graph, tables, below, from, plan: &mut self.plan, dead_end: None }
    }

    /// Notes that the search from the token at `span` has run out of steps.
    pub(crate) fn fail_at(&mut self, span: Range<usize>) {
        self.failed = Some(span);
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failed.is_some()
    }

    fn earn_by_depth(&mut self, stack: &Stack) {
        self.graph.steps_left += stack.depth().saturating_sub(self.deepest) * STEPS_PER_SYMBOL;
        self.deepest = self.deepest.max(stack.depth());
    }

    /// Takes a token on every path. If the parser is not undecided yet, it is at a fork in `state`.
    /// `token` is called unless it is rejected.
    #[inline(always)]
    pub(crate) fn advance(
        &mut self,
        tables: &Tables,
        recovers: bool,
        stack: &Stack,
        state: u16,
        terminal: u16,
        token: impl FnOnce() -> Waiting<T>,
    ) -> Progress {
        if self.stopped_in.is_none() {
            (self.stopped_in, self.top) = (Some(state), None);
            self.tree.begin(state, stack.depth());
        }
        self.graph.earn_steps();
        let paths = if self.top.is_none() {
            self.tree.advance(tables, stack.as_slice(), terminal)
        } else {
            None
        };
        let Some(paths) = paths else {
            return self.advance_graph(tables, recovers, stack, terminal, token);
        };
        self.waiting.push(token());
        if paths > 1 {
            return Progress::Undecided;
        }
        self.tree.choose(&mut self.decisions);
        self.decided()
    }

    #[inline(never)]
    fn advance_graph(
        &mut self,
        tables: &Tables,
        recovers: bool,
        stack: &Stack,
        terminal: u16,
        token: impl FnOnce() -> Waiting<T>,
    ) -> Progress {
        let from: Frontier = self.frontier(tables, stack.as_slice());
        self.earn_by_depth(stack);
        let (top, is_accepted) =
            match step(&mut self.graph, tables, stack.as_slice(), from, terminal) {
                Advance::Shifted(top) => (top, false),
                Advance::Accepted(top) => (top, true),
                Advance::Rejected => {
                    self.stopped_in.take_if(|_| self.waiting.is_empty());
                    return Progress::Rejected;
                }
                Advance::Exhausted => {
                    self.waiting.push(token());
                    return self.fail();
                }
            };
        self.waiting.push(token());
        self.top = Some(top);

        // Without recovery, an ambiguity means failure. We read on only to find a syntax error.
        let is_doomed = |forks: &Self| !recovers && !forks.ambiguities.is_empty();
        if is_accepted || !is_doomed(self) && self.graph.is_one_path(top, 0) {
            // Accepting may be a side of a fork too. If it is not, this is never asked for.
            if is_accepted {
                self.decisions.push(Action::Accept);
            }
            match self.graph.choose(tables, top, &mut self.decisions) {
                Ok(Some(ambiguity)) => {
                    if !recovers {
                        // One that was found earlier may lie inside this one.
                        self.ambiguities.clear();
                    }
                    self.note(tables, stack, ambiguity);
                }
                Ok(None) => {}
                Err(()) => return self.fail(),
            }
            if !is_doomed(self) {
                return self.decided();
            }
        }
        if is_doomed(self) && (is_accepted || unwrap(tables.forks).lexer_needs_actions) {
            return self.fail();
        }
        Progress::Undecided
    }

    /// Decides for the first path, when the input goes on in none.
    pub(crate) fn force(&mut self, tables: &Tables, below: &[u16]) -> Progress {
        let top: Frontier = self.frontier(tables, below);
        self.decisions.clear();
        match self.graph.choose(tables, top, &mut self.decisions) {
            Ok(_) => self.decided(),
            Err(()) => self.fail(),
        }
    }

    /// Forgets what a search among readings has found out.
    pub(crate) fn give_up_plan(&mut self) {
        self.plan.clear();
        self.dead_end = None;
    }

    /// Gives up a stretch that has failed, and returns its tokens.
    pub(crate) fn abandon(&mut self) -> Vec<Waiting<T>> {
        self.stopped_in = None;
        self.decisions.clear();
        self.give_up_plan();
        core::mem::take(&mut self.waiting)
    }

    #[inline]
    fn decided(&mut self) -> Progress {
        self.waiting.reverse();
        self.stopped_in = None;
        Progress::Decided
    }

    #[cold]
    fn fail(&mut self) -> Progress {
        let (first, last) = (unwrap(self.waiting.first()), unwrap(self.waiting.last()));
        self.failed = Some(cover(first.span.start, last.span.end));
        Progress::Failed
    }

    #[cold]
    fn note(&mut self, tables: &Tables, stack: &Stack, ambiguity: Ambiguity) {
        let token = |position: usize| &self.waiting[position].span;
        let start: usize = match ambiguity.start {
            Start::Base(depth) => stack.start_above(depth).unwrap_or(token(0).start),
            Start::Token(position) => token(position).start,
        };
        let end: usize = ambiguity.end.checked_sub(1).map_or(stack.end, |last| token(last).end);
        let texts = ambiguity.productions.map(|id| tables.glossary().productions[usize::from(id)]);
        self.ambiguities.push((cover(start, end), texts));
    }

    /// Why the parse has failed, if it has.
    pub(crate) fn failure<E>(&mut self, recovers: bool) -> Option<ParseError<E>> {
        let stretch: Range<usize> = self.failed.take()?;
        let ambiguity: Option<ParseError<E>> =
            if recovers { None } else { self.ambiguities().next() };
        Some(ambiguity.unwrap_or_else(|| ParseError::too_complex(stretch)))
    }

    /// Takes the ambiguities that have been found, as errors.
    pub(crate) fn ambiguities<E>(&mut self) -> impl Iterator<Item = ParseError<E>> {
        self.ambiguities.drain(..).map(|(span, texts)| ParseError::ambiguous(texts, span))
    }
}
