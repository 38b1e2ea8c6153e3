//! `lrgen import` of LALRPOP's grammars.

mod ports;
mod random;
mod text;
mod values;
