//! `lrgen import` of LALRPOP's grammars.

mod passes;
mod ports;
mod random;
mod random_passes;
mod text;
mod values;
