//! The text that a stream still has.

use alloc::vec::Vec;
use core::ops::Range;

use crate::Position;
use crate::error::{Counter, LONGEST_CHARACTER, floor};
use crate::lexing::Text;

/// The latest text of an input, and the few pieces and positions of the earlier that are still needed.
/// All offsets are those in the whole input.
pub struct Window<T: Text + ?Sized> {
    pub(super) latest: T::Buffer,
    /// The offset of the latest text, and the count of all before it.
    pub(super) base: usize,
    counter: Counter,
    /// Earlier text, by its offset.
    pieces: Vec<(usize, T::Buffer)>,
    /// The positions of earlier offsets, in order.
    landmarks: Vec<(usize, Position)>,
}

impl<T: Text + ?Sized> Default for Window<T> {
    fn default() -> Self {
        let (latest, base, counter, pieces, landmarks) = Default::default();
        Self { latest, base, counter, pieces, landmarks }
    }
}

impl<T: Text + ?Sized> Window<T> {
    /// The text of the token at `span`.
    #[inline(always)]
    #[must_use]
    pub fn text(&self, span: Range<usize>) -> &T {
        match span.start.checked_sub(self.base) {
            Some(start) => self.latest.part(start..span.end - self.base),
            None => self.earlier_text(span),
        }
    }

    #[cold]
    fn earlier_text(&self, span: Range<usize>) -> &T {
        if span.is_empty() {
            return self.latest.part(0..0);
        }
        let (start, piece) =
            &self.pieces[self.pieces.partition_point(|piece| piece.0 <= span.start) - 1];
        piece.part(span.start - start..span.end - start)
    }

    /// The offset after all the text so far.
    pub(super) fn end(&self) -> usize {
        self.base + self.latest.bytes().len()
    }

    pub(super) fn position(&self, offset: usize) -> Option<Position> {
        if let Some(offset) = offset.checked_sub(self.base) {
            return Some(self.counter.at(self.latest.bytes(), offset).position());
        }
        let index: usize = self.landmarks.binary_search_by_key(&offset, |mark| mark.0).ok()?;
        Some(self.landmarks[index].1)
    }

    /// How much work it takes to move on, beside the bytes that are dropped.
    pub(super) fn weight(&self) -> usize {
        self.pieces.len() + self.landmarks.len()
    }

    /// Drops up to `count` bytes and returns their number. It keeps the `texts`, and the positions of the
    /// `offsets`.
    pub(super) fn move_on(
        &mut self,
        count: usize,
        mut texts: Vec<Range<usize>>,
        mut offsets: Vec<usize>,
    ) -> usize {
        // Under `#![bytes]`, the last bytes may be a part of a character.
        let (bytes, base): (&[u8], usize) = (self.latest.bytes(), self.base);
        let count: usize = floor(bytes, count.min(bytes.len().saturating_sub(LONGEST_CHARACTER)));
        texts.retain(|text| !text.is_empty() && text.start < base + count);
        texts.sort_unstable_by_key(|text| text.start);
        texts.dedup_by(|later, earlier| {
            let overlaps: bool = later.start < earlier.end;
            if overlaps {
                earlier.end = earlier.end.max(later.end);
            }
            overlaps
        });
        self.pieces.retain(|(start, piece)| {
            let next = texts.get(texts.partition_point(|text| text.end <= *start));
            next.is_some_and(|text| text.start < start + piece.bytes().len())
        });
        for text in texts.into_iter().filter(|text| text.end > base) {
            let (start, mut piece): (usize, T::Buffer) =
                (text.start.max(base), T::Buffer::default());
            self.text(start..text.end).append_to(&mut piece);
            self.pieces.push((start, piece));
        }

        offsets.sort_unstable();
        offsets.dedup();
        self.landmarks.retain(|landmark| offsets.binary_search(&landmark.0).is_ok());
        let mut counted: usize = 0;
        for offset in offsets.into_iter().filter(|offset| (base..base + count).contains(offset)) {
            let next: usize = floor(bytes, offset - base);
            self.counter.pass(&bytes[counted..next]);
            self.landmarks.push((offset, self.counter.position()));
            counted = next;
        }
        self.counter.pass(&bytes[counted..count]);
        T::remove_from(&mut self.latest, count);
        self.base += count;
        count
    }
}
