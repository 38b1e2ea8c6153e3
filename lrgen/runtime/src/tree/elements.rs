//! Turns a derivation into the elements of a tree, the last first.
//!
//! Read from its end, an LR parse is a parse from the top down, and from right to left. So each
//! symbol is met when its place is known already, and can be told which field it is in. Each
//! production has a *shape*: a few steps, which this runs as a machine does its subroutines.

use alloc::vec::Vec;
use core::hint::select_unpredictable as select;

use lrgen_tables::tree::{NONE, Shape, Step, TreeTables, event, label, step};

use super::derivation::Derivation;
use super::{Element, Leaf, narrow};
use crate::ParseError;
use crate::values::unwrap;

/// The start of what has no token, until it is put in its place.
pub(super) const NOWHERE: u32 = u32::MAX;

/// The next step of a shape, and the label that was handed down to it.
type Frame = (u32, u16);

/// A node whose end has been passed, with what had been done by then.
#[derive(Clone, Copy)]
struct Open {
    elements: u32,
    tokens: u32,
    kind: u16,
    label: u16,
}

/// A mistake whose end has been passed.
struct Mistake {
    tokens: usize,
    /// The mistake has needed a repair, so it may not be what was meant, and has an error already.
    is_flawed: bool,
}

pub(super) struct Writer<'a> {
    tables: &'a TreeTables<'a>,
    derivation: &'a Derivation,
    /// What is left of the derivation.
    tokens: usize,
    counts: &'a [usize],
    frames: Vec<Frame>,
    nodes: Vec<Open>,
    mistakes: Vec<Mistake>,
    /// Each element has its depth in place of its parent.
    pub(super) elements: Vec<Element>,
    /// The indices of those that have no token.
    pub(super) empty: Vec<usize>,
    pub(super) errors: Vec<ParseError>,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(super) fn new(tables: &'a TreeTables<'a>, derivation: &'a Derivation) -> Self {
        const USUAL_DEPTH: usize = 64;
        Self {
            tables,
            derivation,
            tokens: derivation.tokens.len(),
            counts: &derivation.counts,
            frames: Vec::with_capacity(USUAL_DEPTH),
            nodes: Vec::with_capacity(USUAL_DEPTH),
            mistakes: Vec::new(),
            elements: Vec::with_capacity(derivation.events.len()),
            empty: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// No element is as deep as this.
    #[inline]
    pub(super) fn depth_limit(&self) -> usize {
        self.nodes.capacity() + 1
    }

    #[inline]
    pub(super) fn run(&mut self) {
        let (TreeTables { shapes, steps, .. }, tokens) = (self.tables, &self.derivation.tokens[..]);
        let mut events: &[u16] = &self.derivation.events;
        let (mut next, mut handed_down): Frame = (step::LONE_SYMBOL, label::ROOT);
        loop {
            let Step { what, argument, if_unbound, otherwise } = steps[next as usize];
            next += 1;
            let label = || {
                let kept: u16 = select(otherwise == label::KEEP, handed_down, otherwise);
                select(handed_down == label::UNBOUND, if_unbound, kept)
            };
            if what & step::SYMBOL != 0 {
                let (event, label): (u16, u16) = (*unwrap(events.split_off_last()), label());
                if event == event::SHIFT {
                    self.token(tokens, label);
                } else if let Some(&Shape { first_step, kind }) = shapes.get(usize::from(event)) {
                    if what & step::LAST == 0 {
                        self.frames.push((next, handed_down));
                    }
                    (next, handed_down) = (first_step, label);
                    if kind != NONE {
                        self.open(kind, label);
                    }
                    continue;
                } else {
                    if what & step::LAST == 0 {
                        self.frames.push((next, handed_down));
                    }
                    self.flaw(event, label);
                    next = step::NOTHING;
                    continue;
                }
            } else if what & step::NODE_START != 0 {
                self.close(tokens);
            } else if what & step::NODE_END != 0 {
                self.open(argument, label());
            } else if what & !step::LAST != 0 {
                self.mistake(what, argument);
            }
            if what & step::LAST != 0 {
                let Some(outer) = self.frames.pop() else { break };
                (next, handed_down) = outer;
            }
        }
        if self.tokens > 0 {
            self.error_node(self.tokens, label::SEALED);
        }
    }

    #[inline(always)]
    fn write(&mut self, start: u32, extent: u32, kind: u16, marks: u16) {
        self.elements.push(Element {
            start,
            extent,
            parent: narrow(self.nodes.len()),
            kind,
            marks,
        });
    }

    #[inline(always)]
    fn token(&mut self, tokens: &[Leaf], label: u16) {
        self.tokens -= 1;
        let Leaf { start, end, kind } = tokens[self.tokens];
        self.write(start, end - start, kind, label | Element::IS_TOKEN);
    }

    #[inline(always)]
    fn open(&mut self, kind: u16, label: u16) {
        let (elements, tokens) = (narrow(self.elements.len()), narrow(self.tokens));
        self.nodes.push(Open { elements, tokens, kind, label });
    }

    #[inline(always)]
    fn close(&mut self, all_tokens: &[Leaf]) {
        let Open { elements, tokens, kind, label } = unwrap(self.nodes.pop());
        let descendants: u32 = narrow(self.elements.len()).wrapping_sub(elements);
        if tokens as usize == self.tokens {
            self.write_empty(descendants, kind, label);
        } else {
            self.write(all_tokens[self.tokens].start, descendants, kind, label);
        }
    }

    #[cold]
    fn write_empty(&mut self, descendants: u32, kind: u16, marks: u16) {
        self.empty.push(self.elements.len());
        self.write(NOWHERE, descendants, kind, marks);
    }

    #[cold]
    fn error_node(&mut self, count: usize, label: u16) {
        self.open(self.tables.error_kind(), label);
        (0..count).for_each(|_| self.token(&self.derivation.tokens, label::SEALED));
        self.close(&self.derivation.tokens);
    }

    /// Takes an event that recovery has made.
    #[cold]
    fn flaw(&mut self, event: u16, label: u16) {
        self.mistakes.last_mut().into_iter().for_each(|mistake| mistake.is_flawed = true);
        if let Some(kind) = event.checked_sub(event::MISSING) {
            let sort: u16 = if kind < self.tables.error_kind() { Element::IS_TOKEN } else { 0 };
            self.write_empty(0, kind, label | sort | Element::IS_MISSING);
        } else if event != event::NOTHING {
            let count: usize = *unwrap(self.counts.split_off_last());
            match event {
                event::ERROR => self.error_node(count, label),
                event::STRAY => {
                    self.error_node(count, label::SEALED);
                    self.frames.push((step::LONE_SYMBOL, label));
                }
                _ => {
                    self.open(self.tables.error_kind(), label);
                    self.frames.push((step::LONE_NODE_START, label));
                    self.frames
                        .extend(core::iter::repeat_n((step::LONE_SYMBOL, label::SEALED), count));
                }
            }
        }
    }

    /// Passes either end of the mistake that has this `number`.
    #[cold]
    fn mistake(&mut self, what: u16, number: u16) {
        if what & step::MISTAKE_END != 0 {
            self.mistakes.push(Mistake { tokens: self.tokens, is_flawed: false });
        } else if let Some(Mistake { tokens, is_flawed: false }) = self.mistakes.pop() {
            let text: &str = self.tables.mistakes[usize::from(number)];
            self.errors.push(ParseError::mistake(text, self.derivation.span(self.tokens..tokens)));
        }
    }
}
