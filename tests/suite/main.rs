//! The tests that run the library, the command or Cargo, grouped as the code of lrgen is.

mod automaton;
mod cargo;
mod emit;
mod grammar;
mod lexer;
mod oracles;
mod runtime;
mod support;
mod syntax;
mod tools;
