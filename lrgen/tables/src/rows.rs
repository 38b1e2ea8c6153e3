//! Lists of lists.

/// Lists of numbers, end to end.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    /// The index in `cells` at which each row starts, and at the end their number.
    pub starts: &'a [u32],
    /// The numbers.
    pub cells: &'a [u16],
}

impl<'a> Rows<'a> {
    /// The list at `index`.
    #[inline]
    #[must_use]
    pub fn row(&self, index: u16) -> &'a [u16] {
        let index = usize::from(index);
        &self.cells[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// A slice of structs with three fields, whose names a generated module then has only once.
#[doc(hidden)]
#[macro_export]
macro_rules! triples {
    ($row:ident { $a:ident, $b:ident, $c:ident } &[$(($x:literal, $y:literal, $z:literal),)*]) => {
        &[$($row { $a: $x, $b: $y, $c: $z }),*]
    };
}
