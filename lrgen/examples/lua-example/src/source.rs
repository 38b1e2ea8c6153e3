//! What Lua passes over at the start of a file.

/// Drops a byte-order mark, and puts spaces for a first line that is meant for the shell.
#[must_use]
pub fn prepare(mut file: Vec<u8>) -> Vec<u8> {
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
    if file.starts_with(BYTE_ORDER_MARK) {
        file.drain(..BYTE_ORDER_MARK.len());
    }
    if file.starts_with(b"#") {
        file.iter_mut().take_while(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    file
}
