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
mod examples_of_conflicts;
mod files;
mod fixtures;
mod keywords;
mod language;
mod lexers;
mod messages;
mod recovery;
mod support;
mod textbook;
mod transform;
mod yacc;
