//! The `lrgen` command, and all that only it needs. A build script compiles none of this.

mod cargo;
pub mod cli;
pub(crate) mod format;
pub(crate) mod import;
pub(crate) mod lsp;
mod navigation;
mod report;
pub(crate) mod run;
mod sampling;
mod selection;
mod testing;
mod textbook;
