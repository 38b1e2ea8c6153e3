//! The lines that a build script prints for Cargo to read.

use std::path::Path;

/// Shows `message` as a warning.
pub fn warning(message: &str) {
    print!("{}", directives("warning", message));
}

/// Shows `message` as an error. The build fails even if the script exits with success, unless the
/// package names a `rust-version` below 1.77.
pub fn error(message: &str) {
    print!("{}", directives("error", message));
}

/// Asks for the script to run again when the file at `path` changes.
///
/// # Errors
///
/// If a directive cannot hold the path, so that Cargo would watch some other file.
pub fn rerun_if_changed(path: &Path) -> anyhow::Result<()> {
    let Some(text) = path.to_str().filter(|text| fits_a_directive(text)) else {
        anyhow::bail!(
            "Cargo cannot watch `{}`: a path must be UTF-8, with no control character, \
             and must not end in white space",
            path.to_string_lossy().escape_debug()
        );
    };
    print!("{}", directives("rerun-if-changed", text));
    Ok(())
}

fn fits_a_directive(text: &str) -> bool {
    !text.contains(char::is_control) && text.trim_end() == text
}

/// One directive for each line, so that no text can start a directive of its own.
fn directives(key: &str, text: &str) -> String {
    let version: String = std::env::var("CARGO_PKG_RUST_VERSION").unwrap_or_default();
    // The old form has no errors.
    let start: String = match (is_before_two_colons(&version), key) {
        (false, _) => format!("cargo::{key}="),
        (true, "error") => "cargo:warning=error: ".to_owned(),
        (true, _) => format!("cargo:{key}="),
    };
    text.split_terminator(['\n', '\r']).flat_map(|line| [&start, line, "\n"]).collect()
}

/// Cargo refuses `cargo::` from a package whose `rust-version` is below 1.77.
fn is_before_two_colons(version: &str) -> bool {
    let minor: Option<&str> = version.split('.').nth(1);
    version == "1"
        || minor.and_then(|minor| minor.parse::<u32>().ok()).is_some_and(|minor| minor < 77)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_cannot_smuggle_a_directive() {
        assert_eq!(
            directives("warning", "one\ncargo::rustc-cfg=two\rthree\n"),
            "cargo::warning=one\ncargo::warning=cargo::rustc-cfg=two\ncargo::warning=three\n"
        );
    }

    #[test]
    fn a_path_with_a_line_break_is_refused() {
        let error = rerun_if_changed(Path::new("a\nb.lr")).unwrap_err();
        assert!(error.to_string().starts_with(r"Cargo cannot watch `a\nb.lr`"));
    }
}
