//! What lies before a token, as far as marks ask. A *gap* is a set of these bits.

/// Something was skipped since the last token, or there is no last token.
pub const SPACED: u8 = 1;
/// The skipped text has a line break, or there is no last token.
pub const NEW_LINE: u8 = 2;
/// The token is in the first column.
pub const LINE_START: u8 = 4;

/// The token of `insert` has been put there. No mark asks about that.
pub const INSERTED: u8 = 8;

/// The number of gaps, those that cannot occur included.
pub const COUNT: usize = 8;
