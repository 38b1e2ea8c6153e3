//! Patterns, modes and layout.

mod insertion;
mod keywords;
mod layout;
mod modes;
mod overlaps;
mod scanning;
mod steering;
