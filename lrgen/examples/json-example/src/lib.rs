//! Parses JSON (RFC 8259) to a tree, and JSON Lines as a stream.

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod json_lines {
    include!(concat!(env!("OUT_DIR"), "/lines.rs"));
}
mod lines;
mod scalars;
mod value;

pub use json::parse_value as parse;
pub use json_lines::LinesStream;
pub use lines::Output;
pub use scalars::Invalid;
pub use value::Value;
