//! Generated lexers.

mod layout;
mod lexers;
mod linear;
mod shortcuts;
