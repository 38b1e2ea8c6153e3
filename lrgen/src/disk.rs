//! Opens the files that a grammar includes, for build scripts and the command alike.

use std::path::{Path, PathBuf};

use crate::limits;
use crate::syntax::Opened;

/// The error is a reason, without the path.
pub fn open(path: &Path) -> Result<Opened, String> {
    let identity: PathBuf = path.canonicalize().map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error.to_string(),
    })?;
    // Reading a pipe could wait for ever.
    if !identity.is_file() {
        return Err("it is not a plain file".to_owned());
    }
    let bytes = lrgen_build_support::read_at_most(&identity, limits::FILE_BYTES + 1);
    Ok((identity, bytes.map_err(|error| error.root_cause().to_string())?))
}
