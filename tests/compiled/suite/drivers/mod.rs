//! The back ends, push parsers and recovery.

pub mod back_ends;
mod bison;
mod mixed;
mod recovery;
mod repairs;
