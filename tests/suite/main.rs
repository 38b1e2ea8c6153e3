//! End-to-end tests, as one binary so that the parsers are compiled once.

#[macro_use]
mod parsers;

mod algorithms;
mod back_ends;
mod bison;
mod browser;
mod builds;
mod command;
mod composing;
mod configurations;
mod earley;
mod editing;
mod events;
mod examples_of_conflicts;
mod externs;
mod files;
mod fixtures;
mod generated;
mod glr;
mod interface;
mod keywords;
mod lalrpop;
mod language;
mod layout;
mod lexers;
mod linear;
mod log;
mod messages;
mod order;
mod outputs;
mod packages;
mod real_lexers;
mod recovery;
mod repairs;
mod scanning;
mod shortcuts;
mod size;
mod splitting;
mod support;
mod textbook;
mod transform;
mod trees;
mod user;
mod wording;
mod yacc;
