//! What lrgen's generator and its runtime must agree on. Programs need not depend on this crate.

#![no_std]
#![warn(missing_docs)]

pub mod terminal;
