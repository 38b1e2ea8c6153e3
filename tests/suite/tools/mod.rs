//! The command.

mod browser;
mod command;
mod drawings;
mod editing;
mod forks;
mod interface;
mod lalrpop;
mod mistakes;
mod outputs;
mod textbook;
mod transform;
mod trees;
pub mod yacc;
