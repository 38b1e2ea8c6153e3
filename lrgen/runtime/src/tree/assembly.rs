//! Makes the elements of a tree from a derivation.
//!
//! Read from its end, an LR parse is a parse from the top down, and from right to left. So each
//! symbol is met when its place is known already, and can be told which field it is in. A node is
//! written after its children, and at last the whole vector is turned round, which gives preorder.
//!
//! Until [`link`], an element has its depth in place of its parent.

use alloc::vec;
use alloc::vec::Vec;

use super::derivation::{Derivation, event};
use super::tables::{TreeTables, label, step};
use super::{Element, Leaf, narrow};
use crate::ParseError;
use crate::engine::present;

/// The steps that a production has left, and the label that was handed down to it.
type Frame = (&'static [[u16; 4]], u16);

/// A node or a mistake whose end has been passed, with what had been done by then.
struct Open {
    kind: u16,
    label: u16,
    elements: usize,
    tokens: usize,
    flaws: usize,
}

struct Assembler<'a> {
    all_tokens: &'a [Leaf],
    /// What is left of the derivation.
    tokens: &'a [Leaf],
    strays: &'a [usize],
    elements: Vec<Element>,
    nodes: Vec<Open>,
    mistakes: Vec<Open>,
    /// The number of missing symbols and error nodes so far.
    flaws: usize,
}

/// Adds the mistakes to the `errors`. None if there are too many elements to number.
#[inline]
pub(super) fn assemble(
    tables: &TreeTables,
    derivation: &Derivation,
    errors: &mut Vec<ParseError>,
) -> Option<Vec<Element>> {
    let mut assembler = Assembler {
        all_tokens: &derivation.tokens,
        tokens: &derivation.tokens,
        strays: &derivation.strays,
        elements: Vec::with_capacity(derivation.events.len()),
        nodes: Vec::new(),
        mistakes: Vec::new(),
        flaws: 0,
    };
    let mut frames: Vec<Frame> = Vec::new();
    let (mut frame, mut events): (Frame, &[u16]) =
        ((&[[step::SYMBOL, 0, label::ROOT, label::ROOT]], label::ROOT), &derivation.events);
    loop {
        let Some(&[what, argument, if_unbound, otherwise]) = frame.0.split_off_first() else {
            let Some(outer) = frames.pop() else { break };
            frame = outer;
            continue;
        };
        let kept: u16 = if otherwise == label::KEEP { frame.1 } else { otherwise };
        let label: u16 = if frame.1 == label::UNBOUND { if_unbound } else { kept };
        match what {
            step::SYMBOL => {
                if let Some(production) = assembler.symbol(tables, &mut events, label) {
                    if !frame.0.is_empty() {
                        frames.push(frame);
                    }
                    frame = (tables.shapes.row(production).as_chunks().0, label);
                }
            }
            step::NODE_END => assembler.nodes.push(assembler.open(argument, label)),
            step::NODE_START => assembler.close_node(),
            step::MISTAKE_END => assembler.mistakes.push(assembler.open(argument, label)),
            _ => errors.extend(assembler.close_mistake(tables)),
        }
    }
    if !assembler.tokens.is_empty() {
        assembler.error_node(tables, assembler.tokens.len(), label::SEALED);
    }
    let mut elements: Vec<Element> = assembler.elements;
    u32::try_from(elements.len() + 1).ok()?;
    elements.reverse();
    if elements[0].descendants() + 1 < elements.len() {
        adopt_strays(&mut elements, tables.error_kind());
    }
    link(&mut elements);
    elements.shrink_to_fit();
    Some(elements)
}

impl Assembler<'_> {
    /// Takes the last symbol of the `events`. If that is a production, it is left to the caller.
    #[inline]
    fn symbol(&mut self, tables: &TreeTables, events: &mut &[u16], label: u16) -> Option<u16> {
        loop {
            match *present(events.split_off_last()) {
                production @ ..event::SHIFT => return Some(production),
                event::SHIFT => self.token(label),
                event::STRAY => {
                    self.strays(tables, label::SEALED);
                    continue;
                }
                event::ERROR => self.strays(tables, label),
                event::NOTHING => {}
                missing => self.missing(tables, missing - event::MISSING, label),
            }
            return None;
        }
    }

    #[inline]
    fn write(&mut self, start: u32, extent: u32, kind: u16, marks: u16) {
        self.elements.push(Element {
            start,
            extent,
            parent: narrow(self.nodes.len()),
            kind,
            marks,
        });
    }

    #[inline]
    fn token(&mut self, label: u16) {
        let &Leaf { start, end, kind } = present(self.tokens.split_off_last());
        self.write(start, end - start, kind, label | Element::IS_TOKEN);
    }

    /// Where something empty lies: at the end of the token before it.
    #[inline]
    fn here(&self) -> u32 {
        self.tokens.last().map_or(0, |before| before.end)
    }

    #[inline]
    fn missing(&mut self, tables: &TreeTables, kind: u16, label: u16) {
        let sort: u16 = if kind < tables.error_kind() { Element::IS_TOKEN } else { 0 };
        self.flaws += 1;
        self.write(self.here(), 0, kind, label | sort | Element::IS_MISSING);
    }

    #[inline]
    fn strays(&mut self, tables: &TreeTables, label: u16) {
        let count: usize = *present(self.strays.split_off_last());
        self.error_node(tables, count, label);
    }

    #[cold]
    fn error_node(&mut self, tables: &TreeTables, tokens: usize, label: u16) {
        self.flaws += 1;
        self.nodes.push(self.open(tables.error_kind(), label));
        (0..tokens).for_each(|_| self.token(label::SEALED));
        self.close_node();
    }

    #[inline]
    fn open(&self, kind: u16, label: u16) -> Open {
        let (elements, tokens) = (self.elements.len(), self.tokens.len());
        Open { kind, label, elements, tokens, flaws: self.flaws }
    }

    #[inline]
    fn close_node(&mut self) {
        let Open { kind, mut label, elements, tokens, flaws } = present(self.nodes.pop());
        let start: u32 = if tokens == self.tokens.len() {
            label |= if flaws == self.flaws { 0 } else { Element::IS_MISSING };
            self.here()
        } else {
            self.all_tokens[self.tokens.len()].start
        };
        self.write(start, narrow(self.elements.len() - elements), kind, label);
    }

    /// One that needed a repair may not be what was meant, and has its error already.
    #[cold]
    fn close_mistake(&mut self, tables: &TreeTables) -> Option<ParseError> {
        let Open { kind, tokens, flaws, .. } = present(self.mistakes.pop());
        let own: &[Leaf] = &self.all_tokens[self.tokens.len()..tokens];
        let start: u32 = own.first().map_or(self.here(), |first| first.start);
        let span = start as usize..own.last().map_or(start, |last| last.end) as usize;
        (flaws == self.flaws).then(|| ParseError::mistake(tables.mistakes[usize::from(kind)], span))
    }
}

/// Puts the error nodes that stand beside the root into it. A root that is a token can hold none,
/// so it gets an error node around it.
#[cold]
fn adopt_strays(elements: &mut Vec<Element>, error_kind: u16) {
    let index: usize = present(elements.iter().position(|own| own.label() == label::ROOT));
    let mut root: Element = elements[index];
    let mut inside = index..index;
    if root.is_token() {
        root.kind = error_kind;
    } else {
        elements.remove(index);
        inside.end += root.descendants();
    }
    for (index, element) in elements.iter_mut().enumerate() {
        element.parent += u32::from(!inside.contains(&index));
    }
    let mut written =
        elements.iter().filter(|own| own.is_token() && own.marks < Element::IS_MISSING);
    let (start, extent) = (present(written.next()).start, narrow(elements.len()));
    elements.insert(0, Element { start, extent, marks: label::ROOT, ..root });
}

/// Gives each element its parent, and moves what is empty at the start of a node into that node.
#[inline]
fn link(elements: &mut [Element]) {
    // For each depth, the index and the start of the element that was last seen above it.
    let mut parents: Vec<(u32, u32)> = vec![(0, 0); 64];
    for (index, element) in elements.iter_mut().enumerate() {
        let depth: usize = element.parent as usize;
        if depth + 1 == parents.len() {
            parents.resize(2 * parents.len(), (0, 0));
        }
        let (parent, start): (u32, u32) = parents[depth];
        (element.parent, element.start) = (parent, element.start.max(start));
        parents[depth + 1] = (narrow(index), element.start);
    }
}
