//! The runtime's drivers, on the tables of random grammars.

mod glr;
mod shapes;
mod trees;
mod wording;
