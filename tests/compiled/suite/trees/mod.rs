//! Grammars with `#![tree]`.

mod command;
mod recovery;
mod size;
mod views;
