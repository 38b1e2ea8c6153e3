//! The outcome of a program, and the files that tests read.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use fastrand::Rng;
use serde_json::Value;

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.timeout(std::time::Duration::from_secs(1200)).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (out, err): (String, String) = (text(&output.stdout), text(&output.stderr));
        Self { status: output.status.code().unwrap_or_else(|| panic!("killed: {err}")), out, err }
    }

    /// Standard output, of a run that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}", self.err))
    }
}

/// A path that starts at the root of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

pub fn read(path: &str) -> String {
    fs::read_to_string(in_repository(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

pub fn real_grammar(name: &str) -> String {
    read(&format!("../shared/grammars/{name}"))
}

/// The files in and under `folder` that have one of the `extensions`, in order.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(files_under(&path, extensions));
        } else if extensions.iter().any(|extension| path.extension() == Some(extension.as_ref())) {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// The seeds of a property test.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * crate::random::scale() as u64
}

/// The last boundary between characters up to `offset`.
pub fn floor(text: &str, offset: usize) -> usize {
    (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap()
}

/// The first from `offset` on, or the end.
pub fn ceiling(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// `source`, cut at random places.
pub fn chunks<'a>(mut source: &'a [u8], random: &mut Rng) -> Vec<&'a [u8]> {
    let most: usize = 1 << random.usize(..7);
    let next = || {
        source.split_off(
            ..random.usize(..=most).min(source.len()).max(usize::from(source.is_empty())),
        )
    };
    std::iter::from_fn(next).collect()
}

/// How many of the `items` of `text` come before a failure that logos may end later than lrgen does: it reads
/// a character a byte at a time. `failure` gives the end of an item that is one.
pub fn before_wide_failure<T>(
    text: &str,
    items: &[T],
    failure: impl Fn(&T) -> Option<usize>,
) -> usize {
    let is_before_wide = |end: usize| text.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii());
    items.iter().take_while(|item| !failure(item).is_some_and(is_before_wide)).count()
}

/// The items of a JSON array of strings.
pub fn strings(array: &Value) -> Vec<&str> {
    array.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}
