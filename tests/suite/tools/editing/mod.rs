//! The tolerant reader, `lrgen fmt` and `lrgen lsp`.

#[cfg(unix)]
mod cancelling;
mod client;
mod clients;
mod completion;
mod fixes;
mod formatting;
mod messages;
mod navigation;
mod neovim;
mod protocol;
mod reading;
mod renaming;
mod rustc;
mod views;

use std::path::PathBuf;

use crate::support::{files_under, in_repository};

/// Our grammars, but for those that stand for a user's mistakes or for what was released.
fn own_grammars() -> Vec<PathBuf> {
    let folders = "demo-calculator lrgen/examples tests/bench/grammars tests/grammars tests/lints tests/oracles";
    folders
        .split_whitespace()
        .flat_map(|folder| files_under(&in_repository(folder), &["lr"]))
        .collect()
}
