//! Parses JSON (RFC 8259) to a tree.

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod scalars;
mod value;

pub use json::parse_value as parse;
pub use scalars::Invalid;
pub use value::Value;
