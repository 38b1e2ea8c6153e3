//! The back ends, push parsers and recovery.

pub mod back_ends;
mod bison;
mod mixed;
mod reading;
mod recovery;
mod repairs;
