//! How the runtime gets at a grammar's tables, whether they are compiled in or lent.

use lrgen_tables::Tables;

/// A handle to a grammar's tables. A generated module has one of no size, through which the tables fold
/// to constants. The constants here only spare a grammar code that it has no use for.
pub trait Grammar: Copy {
    /// Whether any conflict may be left to run time.
    const HAS_FORKS: bool;

    /// Whether any production may be empty.
    const HAS_EMPTY_PRODUCTIONS: bool;

    /// The tables.
    fn tables(&self) -> &Tables<'_>;
}

impl Grammar for &Tables<'_> {
    const HAS_FORKS: bool = true;
    const HAS_EMPTY_PRODUCTIONS: bool = true;

    #[inline]
    fn tables(&self) -> &Tables<'_> {
        self
    }
}
