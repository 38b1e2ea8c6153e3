//! What the tests share with their build script, and the examples of the manual as doctests.

pub mod ports;
pub mod postgres;
pub mod random;
pub mod scanning;
pub mod token_sets;
pub mod tree_laws;

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}
