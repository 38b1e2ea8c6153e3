//! The tests of generated parsers. They share a binary, so that each parser is compiled once.

#[macro_use]
mod parsers;

mod actions;
mod drivers;
mod fixtures;
mod glr;
mod lexer;
mod log;
mod support;
mod trees;
mod wording;
