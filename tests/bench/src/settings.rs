//! The options of a run.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

#[derive(Args)]
pub struct Settings {
    /// The folder of postgres.y, php.y, c11.y and the others. Without it, the parts that need them
    /// are skipped
    #[arg(long, value_name = "DIR")]
    pub grammars: Option<PathBuf>,
    /// How many turns each parser gets in a race
    #[arg(long, value_name = "N", default_value_t = 51, value_parser = clap::value_parser!(u16).range(1..))]
    pub rounds: u16,
    /// The seed of the edits in the parts on trees
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Use small grammars in the parts that build large ones, only to see that those parts work
    #[arg(long)]
    small: bool,
    /// Be the worker for this row of a race
    #[arg(long, hide = true)]
    pub row: Option<usize>,
}

impl Settings {
    pub fn grammar(&self, file: &str) -> Result<PathBuf> {
        let path: PathBuf = self.grammars.as_ref().context("no `--grammars`")?.join(file);
        path.canonicalize().with_context(|| format!("cannot find {}", path.display()))
    }

    pub fn full_or_small<T>(&self, full: T, small: T) -> T {
        if self.small { small } else { full }
    }
}
