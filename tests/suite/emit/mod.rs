//! The text of generated modules.

mod depth;
mod generated;
