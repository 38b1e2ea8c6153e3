//! Hand-written parsers, on the scanner that lrgen's have.

pub mod expressions;
pub mod json;
