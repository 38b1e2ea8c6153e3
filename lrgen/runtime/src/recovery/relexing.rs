//! Recovery's view of the scanner: it goes back to a place, and lexes from there again.

use alloc::collections::BTreeMap;
use core::ops::Range;

use super::preview::{Fate, Preview, Previewed, Seen};
use crate::error::Found;
use crate::lexing::{Answers, Explorer, Feedback, Lexed, Matcher, Place, ScannerInput, Sighting};

/// Lexing this many bytes takes about as long as a step of the parser.
pub(crate) const BYTES_PER_STEP: usize = 16;

#[derive(Default)]
pub struct Relexer {
    /// What comes after each place, where the parser had no say in it. Most of the repairs that are
    /// tried lead to the same few places.
    known: BTreeMap<Place, Sighting>,
}

fn seen(sighting: Sighting, steps: usize) -> Seen<Sighting> {
    Seen { terminal: sighting.0.terminal, span: sighting.0.span(), steps, detail: sighting }
}

impl<'src, M: Matcher<'src>> Previewed for ScannerInput<'src, M> {
    type Preview = Relexer;
}

impl<'src, M: Matcher<'src>> Preview<ScannerInput<'src, M>> for Relexer {
    type Place = Place;
    type Detail = Sighting;

    fn adopt(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        terminal: u16,
        _names: &[&'static str],
    ) -> (Place, Seen<Sighting>) {
        // A soft keyword may have fallen back, and may not need to after a repair.
        if input.token.terminal != terminal {
            input.scanner.fall_back(&input.place, &mut input.token, terminal);
        }
        (input.previous, seen((input.token, input.place), 0))
    }

    fn look(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        before: Place,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Seen<Sighting> {
        if let Some(&sighting) = self.known.get(&before) {
            return seen(sighting, 0);
        }
        let (mut place, mut was_asked): (Place, bool) = (before, false);
        let feedback = core::cell::RefCell::new(feedback);
        let accepts = |terminal: u16| {
            was_asked = true;
            feedback.borrow_mut().accepts(terminal)
        };
        let holds = |condition: u16, text| feedback.borrow_mut().holds(condition, text);
        let token: Lexed = input.scanner.next(&mut place, &mut Answers(accepts, holds));
        if !was_asked {
            self.known.insert(before, (token, place));
        }
        seen((token, place), input.scanner.bytes_read(&before, &token, &place) / BYTES_PER_STEP)
    }

    fn explore(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        place: Place,
        conditions: &mut dyn FnMut(u16, M::Text) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        input.scanner.explore(place, conditions, explorer)
    }

    fn progress(place: Place) -> usize {
        place.offset()
    }

    fn after(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        seen: &Seen<Sighting>,
        fate: Fate,
    ) -> Place {
        let (mut token, mut place): Sighting = seen.detail;
        match fate {
            // The block of an indent that the parser never saw must not end in a dedent.
            Fate::Dropped if token.is_indent() => input.scanner.delete(&mut place, &token),
            Fate::Deleted => input.scanner.delete(&mut place, &token),
            Fate::Shifted(terminal) if terminal != token.terminal => {
                input.scanner.fall_back(&place, &mut token, terminal);
                input.scanner.pass(&mut place, &token);
            }
            Fate::Shifted(_) | Fate::Dropped => input.scanner.pass(&mut place, &token),
        }
        place
    }

    fn after_inserting(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        mut place: Place,
        terminal: u16,
    ) -> Place {
        input.scanner.insert(&mut place, terminal);
        place
    }

    fn at_statement(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        place: Place,
        seen: &Seen<Sighting>,
    ) -> Option<(Place, u16)> {
        Some((
            input.scanner.give_up_brackets(&place, &seen.detail.0)?,
            input.scanner.tables().layout?.newline,
        ))
    }

    fn found(
        &mut self,
        input: &ScannerInput<'src, M>,
        seen: &Seen<Sighting>,
        _names: &[&'static str],
    ) -> (Found, Range<usize>) {
        input.scanner.found(&seen.detail.1, &seen.detail.0)
    }

    fn take(&mut self, input: &ScannerInput<'src, M>, seen: &Seen<Sighting>) -> M::Text {
        input.scanner.matcher.text(seen.span.clone())
    }

    fn depends_on_parser(&self, input: &ScannerInput<'src, M>) -> bool {
        input.scanner.depends_on_parser()
    }

    fn begin_search(
        &mut self,
        input: &mut ScannerInput<'src, M>,
        place: Place,
        seen: &Seen<Sighting>,
    ) {
        input.scanner.set_interning(true);
        if !input.scanner.tables().is_contextual {
            self.known.insert(place, seen.detail);
        }
    }

    fn settle(&mut self, input: &mut ScannerInput<'src, M>, place: Place) {
        self.known.clear();
        input.scanner.set_interning(false);
        input.scanner.settle(&place);
        (input.place, input.token) = (place, Lexed::nothing(place.offset()));
    }

    fn is_drained(&self) -> bool {
        true
    }
}
