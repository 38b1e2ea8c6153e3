//! Lets a lexer have locations of any type, though a parser knows only `usize`.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

/// The locations of the tokens that a parser has read, such as lines and columns.
///
/// The parser gets their numbers in place of offsets. So every span that it hands out, to an action
/// or in an error, is a pair of numbers that [`get`](Self::get) turns back into locations.
///
/// ```
/// let locations = lrgen_runtime::Locations::new();
/// let span = locations.span((3, 1), (3, 7));
/// assert_eq!((locations.get(span.start), locations.get(span.end)), ((3, 1), (3, 7)));
/// ```
#[derive(Clone, Debug)]
pub struct Locations<L>(RefCell<Vec<L>>);

impl<L: Clone + Default> Locations<L> {
    /// A list that has only the location before the first token, which is `L::default()`.
    #[must_use]
    pub fn new() -> Self {
        Self(RefCell::new(alloc::vec![L::default()]))
    }

    /// Notes where the next token starts and ends, and returns the span to give the parser.
    #[inline]
    pub fn span(&self, start: L, end: L) -> Range<usize> {
        let mut all = self.0.borrow_mut();
        let first: usize = all.len();
        all.extend([start, end]);
        first..first + 1
    }

    /// The location that an end of a span stands for. Any other number gives `L::default()`.
    #[inline]
    #[must_use]
    pub fn get(&self, number: usize) -> L {
        self.0.borrow().get(number).cloned().unwrap_or_default()
    }
}

impl<L: Clone + Default> Default for Locations<L> {
    fn default() -> Self {
        Self::new()
    }
}
