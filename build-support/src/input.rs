//! Reading input files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::Context;

use crate::paths::shown;

/// The first `limit` bytes of the file at `path`, so that an endless one does no harm.
///
/// # Errors
///
/// If the file cannot be read.
pub fn read_at_most(path: &Path, limit: usize) -> anyhow::Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit as u64).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read `{}`", shown(path)))?;
    Ok(bytes)
}
