//! What `lrgen test` reads, compares and measures.

pub mod corpus;
mod coverage;
mod difference;
pub mod sexp;

pub use self::coverage::Coverage;
pub use self::difference::difference;
