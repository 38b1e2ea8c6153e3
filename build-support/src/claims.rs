//! Keeps an output off its inputs, and off the outputs of other inputs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::paths::{destination, shown};

/// The input that each output of this process comes from. Some systems ignore the case of names, so
/// the outputs are in lower case.
static CLAIMS: Mutex<BTreeMap<String, PathBuf>> = Mutex::new(BTreeMap::new());

/// Records that `output` is made from `input`.
///
/// # Errors
///
/// If another input has claimed the same output, in any case of its letters, or the output is the
/// input itself.
pub fn claim_output(output: &Path, input: &Path) -> anyhow::Result<()> {
    ensure_apart(output, input)?;
    let key: String = identity(output).to_string_lossy().to_lowercase();
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    let owner: &Path = claims.entry(key).or_insert_with(|| input.to_owned());
    anyhow::ensure!(
        identity(owner) == identity(input),
        "`{}` and `{}` would both be written to `{}`, if case is ignored: \
         rename one, or give it another output path",
        shown(owner),
        shown(input),
        shown(output.file_name().unwrap_or_default().as_ref())
    );
    Ok(())
}

/// Checks that writing `output` leaves `input` as it is.
///
/// # Errors
///
/// If the two are one file.
pub fn ensure_apart(output: &Path, input: &Path) -> anyhow::Result<()> {
    anyhow::ensure!(
        identity(output) != identity(input),
        "the output would overwrite its input, `{}`",
        shown(input)
    );
    Ok(())
}

fn identity(path: &Path) -> PathBuf {
    destination(path).unwrap_or_else(|_| path.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_output_has_one_input() {
        let claim = |output: &str, input: &str| claim_output(Path::new(output), Path::new(input));
        assert!(claim("out/g.rs", "a/g.lr").is_ok());
        assert!(claim("out/g.rs", "./a/g.lr").is_ok());
        for output in ["out/g.rs", "out/G.rs", "out/new/../g.rs"] {
            let message = claim(output, "b/g.lr").unwrap_err().to_string();
            assert!(message.starts_with("`a/g.lr` and `b/g.lr` would both be written to `"));
        }
    }
}
