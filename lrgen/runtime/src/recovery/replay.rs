//! Whether a repair would make a `#[mistake]`, by running it on the states alone.

use alloc::vec::Vec;

use lrgen_tables::{Action, Outline, Tables};

use crate::reductions::{Sink, States, reduce_all};
use crate::trial::Overlay;

/// What becomes of one token under a repair.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Kept(u16),
    Inserted(u16),
    Deleted,
}

/// The numbers of the first and the last event in a symbol. Events count from 1.
type Extent = (usize, usize);

const EMPTY: Extent = (usize::MAX, 0);
const BEFORE_THE_REPAIR: Extent = (0, 0);

/// Stops at a mistake that has an edit in it.
struct Watcher<'a> {
    tables: &'a Tables<'a>,
    outline: &'a Outline<'a>,
    /// The numbers of the events that are edits.
    edits: Vec<usize>,
    /// The extents of the topmost symbols.
    extents: Vec<Extent>,
}

fn joined(extents: &[Extent]) -> Extent {
    extents.iter().fold(EMPTY, |all, next| (all.0.min(next.0), all.1.max(next.1)))
}

impl Sink<Overlay<'_>> for Watcher<'_> {
    type Stop = ();

    fn reduce(&mut self, _below: &mut Overlay, production: u16) -> Result<(), ()> {
        let pop = |_| self.extents.pop().unwrap_or(BEFORE_THE_REPAIR);
        let mut symbols: Vec<Extent> = (0..self.tables.length(production)).map(pop).collect();
        symbols.reverse();
        self.extents.push(joined(&symbols));
        let mut mistakes = self
            .outline
            .mistakes(production)
            .map(|phrase| joined(&symbols[phrase.start..phrase.end]));
        let has_edit =
            |(first, last): Extent| self.edits.iter().any(|edit| (first..=last).contains(edit));
        if mistakes.any(has_edit) { Err(()) } else { Ok(()) }
    }
}

/// Whether the `events` reduce a mistake that has an edit in it, before they come to any fork.
pub(super) fn makes_mistake(
    tables: &Tables,
    (below, mut state): (&[u16], u16),
    events: &[Event],
) -> bool {
    let Some(outline) = tables.outline else { return false };
    let mut watcher = Watcher { tables, outline, edits: Vec::new(), extents: Vec::new() };
    let mut stack = Overlay { shared: below, pushed: &mut Vec::new() };
    for (number, &event) in (1..).zip(events) {
        if !matches!(event, Event::Kept(_)) {
            watcher.edits.push(number);
        }
        let (Event::Kept(terminal) | Event::Inserted(terminal)) = event else { continue };
        match reduce_all(tables, &mut stack, &mut state, Some(terminal), &mut watcher) {
            Ok(Action::Shift(target)) => stack.push(core::mem::replace(&mut state, target)),
            other => return other.is_err(),
        }
        watcher.extents.push((number, number));
    }
    false
}
