//! Calls all that the library of this package has, as one binary so that it is linked once.

mod forks;
mod lexing;
mod notation;
mod reading;
mod released;
mod split;
mod steering;
mod stopping;
mod trees;
mod vocabulary;
mod worded;
