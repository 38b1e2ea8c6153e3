//! End-to-end tests, as one binary so that the parsers are compiled once.

#[macro_use]
mod parsers;

mod algorithms;
mod back_ends;
mod bison;
mod browser;
mod builds;
mod command;
mod earley;
mod events;
mod examples_of_conflicts;
mod files;
mod fixtures;
mod keywords;
mod language;
mod lexers;
mod log;
mod messages;
mod order;
mod recovery;
mod repairs;
mod size;
mod support;
mod textbook;
mod transform;
mod user;
mod yacc;
