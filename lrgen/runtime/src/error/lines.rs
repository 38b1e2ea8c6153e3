//! Goes from offsets to lines and columns, and back.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use super::position::{Counter, floor, length_at};
use super::{Position, Report};

/// About so many bytes lie between two checkpoints.
const STRIDE: usize = 512;

/// An index of a source, which tells the [`Position`] of an offset as messages do. Making it takes one pass
/// over the source. After that, no question takes longer for a long source or a long line.
///
/// ```
/// let lines = lrgen_runtime::Lines::new("a = 1\r\n𝑥 = é");
/// let position = lines.position(14);
/// assert_eq!((position.line, position.column), (2, 5));
/// assert_eq!(lines.offset(position), Some(14));
/// assert_eq!(lines.utf16_position(14).to_string(), "2:6");
/// ```
#[derive(Clone, Debug)]
pub struct Lines<'src> {
    source: &'src [u8],
    /// Offsets, each with the count of the text before it. The first is 0.
    checkpoints: Vec<(usize, Counter)>,
}

impl<'src> Lines<'src> {
    /// The index of `source`, which is text or bytes.
    pub fn new(source: &'src (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::of_bytes(source.as_ref())
    }

    fn of_bytes(source: &'src [u8]) -> Self {
        let (mut offset, mut counter): (usize, Counter) = Default::default();
        let mut checkpoints: Vec<(usize, Counter)> = vec![(offset, counter)];
        while source.len() - offset > STRIDE {
            let next: usize = floor(source, offset + STRIDE);
            counter.pass(&source[offset..next]);
            offset = next;
            checkpoints.push((offset, counter));
        }
        Self { source, checkpoints }
    }

    fn count_to(&self, offset: usize) -> Counter {
        let after: usize = self.checkpoints.partition_point(|checkpoint| checkpoint.0 <= offset);
        let (start, counter): (usize, Counter) = self.checkpoints[after - 1];
        counter.at(&self.source[start..], offset - start)
    }

    fn find(&self, wanted: Position, measure: fn(Counter) -> Position) -> Option<usize> {
        let after: usize = self.checkpoints.partition_point(|point| measure(point.1) <= wanted);
        let (mut offset, mut counter): (usize, Counter) = self.checkpoints[after.checked_sub(1)?];
        // The second half of a CRLF has the position of the line after it, so the last offset counts.
        let mut found: Option<usize> = None;
        while measure(counter) <= wanted {
            found = (measure(counter) == wanted).then_some(offset);
            let Some(text) = self.source.get(offset..offset + length_at(self.source, offset))
            else {
                break;
            };
            counter.pass(text);
            offset += text.len();
        }
        found
    }

    /// The position of the character that has the byte at `offset`. Past the source, it is that of the end.
    #[must_use]
    pub fn position(&self, offset: usize) -> Position {
        self.count_to(offset).position()
    }

    /// The offset of the character at `position`. None if there is no such line, or the line ends before
    /// that column.
    #[must_use]
    pub fn offset(&self, position: Position) -> Option<usize> {
        self.find(position, Counter::position)
    }

    /// As [`position`](Self::position), with a column that counts units of UTF-16. A language server
    /// subtracts 1 from both numbers.
    #[must_use]
    pub fn utf16_position(&self, offset: usize) -> Position {
        self.count_to(offset).utf16_position()
    }

    /// As [`offset`](Self::offset), for a column that counts units of UTF-16.
    #[must_use]
    pub fn utf16_offset(&self, position: Position) -> Option<usize> {
        self.find(position, Counter::utf16_position)
    }

    /// [`Report::new`] on this source. It need not count the lines again, so it is the way to draw many
    /// messages.
    pub fn report(
        &self,
        message: impl Display,
        file_name: impl Display,
        span: Range<usize>,
    ) -> Report<'_> {
        Report::new(message, file_name, self.source, span).with_lines(self)
    }
}
