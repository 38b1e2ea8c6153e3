//! Finds out how to cut a text that the paths can read in several ways.
//!
//! In `f<a<b>>(x)`, a comparison wants `>>`, and a generic call wants `>` twice. Both get to the end:
//!
//! ```text
//!              ┌──── >> ────┐
//! f < a < b ───┤            ├─── ( x )
//!              └── > ── > ──┘
//! ```
//!
//! So the search follows each *reading* with the stacks that take it. A *head* is a place of the lexer, with the
//! stacks that have come there. The head that is furthest behind goes next, and heads that meet become one.
//! When a single stack is left, its best tree has the tokens that were meant. They are the *plan*, by which
//! the parser then steers the lexer. So all else, from errors to recovery, sees one row of tokens.
//!
//! The readings at a place are what the lexer finds if the parser refuses one contextual token after another.
//! A stack that accepts one of them gets a later one only if that starts at the same byte, and cuts no word in two.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use lrgen_tables::{END, Tables};

use super::Stacks;
use super::graph::{Advance, FIRST_STEPS, Frontier, Graph, Shift, next_id};
use super::merits::Merit;
use super::stretch::base;
use crate::lexing::{Ahead, Place, Sighting, UNDECIDED};
use crate::values::unwrap;

/// Lexing a token takes about as long as so many steps of the graph.
const STEPS_PER_LOOK: usize = 10;

/// Why a search ends without a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    NeedsText,
    OutOfSteps,
}

/// One way to read the next token, and the tops that may take it.
struct Reading {
    terminal: u16,
    next: Place,
    tops: Vec<u32>,
}

/// The shifts that lead to a place.
#[derive(Default)]
struct Head {
    shifts: Vec<Shift>,
    position: u32,
    /// Whether several rows of tokens lead there.
    is_merged: bool,
}

pub(crate) struct Search<'a> {
    pub(super) graph: &'a mut Graph,
    pub(super) tables: &'a Tables<'a>,
    /// The parser's own states, which the graph has begun on.
    pub(super) below: &'a [u16],
    pub(super) from: Frontier,
    /// Gets the terminals that were meant, the last first.
    pub(super) plan: &'a mut Vec<u16>,
    /// If no reading gets through, and several get furthest: their tops there.
    pub(super) dead_end: Option<Frontier>,
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

impl Search<'_> {
    /// Makes the plan for the text from `place` on. If no reading gets through, it is that which gets furthest.
    pub(crate) fn run(&mut self, ahead: &mut dyn Ahead, place: Place) -> Result<(), Stop> {
        let first_edge: u32 = next_id(&self.graph.edges);
        self.graph.merits.has_concessions = true;
        let top: Result<Frontier, Stop> = self.follow(ahead, place);
        self.graph.merits.has_concessions = false;
        self.graph.list_tokens(self.tables, top?, first_edge, self.plan);
        Ok(())
    }

    /// The frontier whose first path has the tokens.
    fn follow(&mut self, ahead: &mut dyn Ahead, mut place: Place) -> Result<Frontier, Stop> {
        let (mut top, mut is_merged, floor) = (self.from, false, next_id(&self.graph.nodes));
        let mut heads: BTreeMap<Place, Head> = BTreeMap::new();
        // The tops that have come to the end of input, without a concession there and with one.
        let mut ending: [Vec<u32>; 2] = Default::default();
        let (mut furthest, mut concessions): (usize, usize) = (0, 0);
        loop {
            let (readings, mut rank): (Vec<Reading>, usize) =
                (self.readings(ahead, top, place)?, 0);
            // The worse of two readings gets the lower number.
            concessions += readings.len().saturating_sub(1);
            for Reading { terminal, next, tops } in readings {
                if terminal == END {
                    ending[rank.min(1)].extend(tops);
                } else if self.takes(&tops, top.position, terminal)? {
                    let head: &mut Head = heads.entry(next).or_default();
                    head.is_merged |= is_merged || !head.shifts.is_empty();
                    head.position = head.position.max(top.position + 1);
                    let merit = if rank == 0 {
                        Merit::NONE
                    } else {
                        Merit::of_concession(concessions - rank)
                    };
                    self.graph.shifts.iter_mut().for_each(|shift| shift.merit = merit);
                    head.shifts.append(&mut self.graph.shifts);
                    rank += 1;
                }
            }
            let Some((next, head)) = heads.pop_first() else {
                let accepted: Option<Frontier> = self.end(&ending, top)?;
                self.dead_end = (accepted.is_none() && is_merged).then_some(top);
                return Ok(accepted.unwrap_or(top));
            };
            // The steps are earned by the text, however many heads go over it.
            if core::mem::replace(&mut furthest, next.offset()) < next.offset() {
                self.graph.earn_steps();
            }
            self.graph.shifts = head.shifts;
            let Advance::Shifted(shifted) = self.graph.shift(head.position) else {
                return Err(Stop::OutOfSteps);
            };
            (top, place, is_merged) = (shifted, next, head.is_merged);
            let is_alone: bool = heads.is_empty() && ending.iter().all(Vec::is_empty);
            if is_alone && (!is_merged || self.graph.is_one_path(top, floor)) {
                return Ok(top);
            }
        }
    }

    /// The frontier in which the input is accepted, if it is. `last` is the furthest before that.
    fn end(&mut self, ending: &[Vec<u32>; 2], last: Frontier) -> Result<Option<Frontier>, Stop> {
        for tops in ending {
            match self.reduce(tops, last.position + 1, END) {
                Some(Advance::Accepted(top)) => return Ok(Some(top)),
                Some(_) => return Err(Stop::OutOfSteps),
                None => {}
            }
        }
        Ok(None)
    }

    pub(crate) fn has_dead_end(&self) -> bool {
        self.dead_end.is_some()
    }

    /// Whether some stack at the dead end takes `terminal`.
    pub(crate) fn expects(&mut self, terminal: u16) -> bool {
        let top: Frontier = unwrap(self.dead_end);
        let steps_left: usize = core::mem::replace(&mut self.graph.steps_left, FIRST_STEPS);
        let advance: Advance = self.graph.advance(self.tables, base(self.below), top, &[terminal]);
        self.graph.steps_left = steps_left;
        !matches!(advance, Advance::Rejected)
    }

    /// The stacks at the dead end.
    pub(crate) fn stacks(&self) -> Stacks<'_> {
        self.graph.stacks(unwrap(self.dead_end), self.below).0
    }

    fn reduce(&mut self, tops: &[u32], position: u32, terminal: u16) -> Option<Advance> {
        self.graph.shifts.clear();
        self.graph.reduce(
            self.tables,
            base(self.below),
            &mut tops.iter().copied(),
            position,
            terminal,
        )
    }

    /// Whether one of the `tops` shifts `terminal`. The shifts are then in the graph.
    fn takes(&mut self, tops: &[u32], position: u32, terminal: u16) -> Result<bool, Stop> {
        match self.reduce(tops, position, terminal) {
            Some(_) => Err(Stop::OutOfSteps),
            None => Ok(!self.graph.shifts.is_empty()),
        }
    }

    /// Whether `top` accepts `scanned`, itself or as what it falls back to. If the steps run out, the search
    /// itself says so.
    fn fits(&mut self, top: u32, scanned: u16) -> bool {
        let (tables, node) = (self.tables, self.graph.nodes[top as usize]);
        let position: u32 = if node.is_base { 0 } else { node.position };
        tables.terminals.fits(scanned, |terminal| {
            tables.is_always_viable(node.state, terminal)
                || self.takes(&[top], position, terminal).unwrap_or(true)
        })
    }

    /// The readings of the token at `place`, in the lexer's order.
    fn readings(
        &mut self,
        ahead: &mut dyn Ahead,
        top: Frontier,
        place: Place,
    ) -> Result<Vec<Reading>, Stop> {
        let all = || top.first..top.end;
        let (mut readings, mut refused): (Vec<Reading>, Vec<u16>) = Default::default();
        // Each top that has accepted a token, and the offset of that.
        let mut served: Vec<(u32, usize)> = Vec::new();
        loop {
            self.graph.steps_left =
                self.graph.steps_left.checked_sub(STEPS_PER_LOOK).ok_or(Stop::OutOfSteps)?;
            let mut accepted: Vec<u16> = Vec::new();
            let sighting @ (token, _): Sighting = ahead.look(place, &mut |terminal| {
                let fits: bool =
                    !refused.contains(&terminal) && all().any(|top| self.fits(top, terminal));
                accepted.extend(fits.then_some(terminal));
                fits
            });
            let (scanned, span) = (token.terminal, token.span());
            let splits_word = ahead.source().get(span.end.wrapping_sub(1)..=span.end);
            let splits_word: bool =
                splits_word.is_some_and(|pair| pair.iter().copied().all(is_in_word));
            let may_take = |&top: &u32| {
                let earlier = served.iter().find(|served| served.0 == top);
                earlier.is_none_or(|&(_, start)| start == span.start && !splits_word)
            };
            let tops: Vec<u32> = all().filter(may_take).collect();
            if scanned == UNDECIDED && !tops.is_empty() {
                return Err(Stop::NeedsText);
            } else if scanned == UNDECIDED
                || refused.contains(&scanned)
                || token.is_inserted() && !refused.is_empty()
            {
                return Ok(readings);
            }
            for terminal in [scanned].into_iter().chain(self.tables.terminals.fallback(scanned)) {
                let next: Place = ahead.after(sighting, terminal);
                let is_known = |known: &Reading| (known.terminal, known.next) == (terminal, next);
                if !readings.iter().any(is_known) {
                    readings.push(Reading { terminal, next, tops: tops.clone() });
                }
            }
            if !accepted.contains(&scanned)
                || self.tables.readings(scanned) <= lrgen_tables::readings::SOFT
            {
                return Ok(readings);
            }
            // What layout makes has no other reading at the same byte.
            let start: usize = if token.is_of_layout() { usize::MAX } else { span.start };
            served.extend(all().filter(|&top| self.fits(top, scanned)).map(|top| (top, start)));
            if token.is_of_layout() && served.len() >= all().len() {
                return Ok(readings);
            }
            refused.push(scanned);
        }
    }
}
