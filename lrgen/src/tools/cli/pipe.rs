//! A reader that leaves early, as `head` does, changes no exit status.

use std::io::{self, Write};

pub fn is_closed(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// Drops what it is given once the pipe is closed, so that the command gets to its verdict.
pub struct Forgiving<W>(pub W);

impl<W: Write> Write for Forgiving<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).or_else(|error| forgive(Err(error)).map(|()| bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        forgive(self.0.flush())
    }
}

/// `result`, unless its error is that the pipe is closed.
pub fn forgive(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if is_closed(&error) { Ok(()) } else { Err(error) })
}
