//! Parses Lua 5.4 to a syntax tree.

pub mod ast;
pub mod check;
mod escapes;
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}
pub mod print;
pub mod source;

pub use lua::{SyntaxKind, Token, nodes, parse_chunk, recover_chunk, tokens, tree_chunk};
