//! The runtime's drivers, on the tables of random grammars.

mod drivers;
mod glr;
mod interpreter;
mod reading;
mod readings;
mod shapes;
mod trees;
mod wording;
