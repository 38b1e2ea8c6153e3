//! Generated lexers.

pub mod keywords;
mod layout;
mod lexers;
mod linear;
mod real_lexers;
pub mod scanning;
mod shortcuts;
