//! The back ends, push parsers and recovery.

pub mod back_ends;
mod bison;
mod mixed;
pub mod reading;
mod recovery;
mod repairs;
