//! The command.

mod bnf;
mod browser;
mod command;
mod corpora;
mod drawings;
mod editing;
mod forks;
mod interface;
mod lalrpop;
mod manual;
mod mistakes;
mod outputs;
mod railroad;
mod sampling;
mod textbook;
mod transform;
mod trees;
pub mod yacc;
