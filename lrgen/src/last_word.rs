//! Keeps a user's mistake from ending in a backtrace.
//!
//! With its feature `std`, anyhow captures a backtrace under `RUST_BACKTRACE=1` whenever an error is
//! made, and prints it after the message. No safe call prevents that, so lrgen leaves the feature
//! off. But Cargo turns it on for us if any other build dependency wants it. Then the message is
//! printed again when the error is dropped, which is after `main` or a panic has shown it.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// `error` itself or, if it has a backtrace, one with the same text that will have the last word.
pub fn keep(error: anyhow::Error) -> anyhow::Error {
    // `Error::backtrace` exists only with the feature, so this has to read the text.
    if !format!("{error:?}").contains("\n\nStack backtrace:") {
        return error;
    }
    let echo = Echo {
        message: error.to_string(),
        with_cause: format!("{error:#}"),
        was_shown: AtomicBool::new(false),
    };
    // An error of a build is a message, perhaps with an I/O error that a script may look for.
    match error.downcast::<io::Error>() {
        Ok(cause) => anyhow::Error::new(cause).context(echo),
        Err(_) => anyhow::Error::msg(echo),
    }
}

/// A message that prints itself when it is dropped, if somebody has shown it before.
#[derive(Debug)]
struct Echo {
    message: String,
    with_cause: String,
    was_shown: AtomicBool,
}

impl Display for Echo {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.was_shown.store(true, Ordering::Relaxed);
        f.write_str(&self.message)
    }
}

impl Drop for Echo {
    fn drop(&mut self) {
        if *self.was_shown.get_mut() {
            let _ = writeln!(io::stderr(), "\nError: {}", self.with_cause);
        }
    }
}
