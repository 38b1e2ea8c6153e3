//! The `lrgen` command, and all that only it needs. A build script compiles none of this.

mod cargo;
pub mod cli;
pub(crate) mod format;
pub(crate) mod import;
pub(crate) mod lsp;
mod navigation;
mod report;
mod selection;
pub(crate) mod simulate;
mod textbook;
