//! Patterns, modes and layout.

mod keywords;
mod layout;
mod modes;
mod overlaps;
mod scanning;
mod steering;
