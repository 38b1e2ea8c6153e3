//! The short form in which a module has logos's tables by byte.

/// The table that has each value as many times as its run says, in turn. The runs add up to 256.
#[must_use]
pub const fn from_runs<T: Copy>(runs: &[(usize, T)]) -> [T; 256] {
    let mut table: [T; 256] = [runs[0].1; 256];
    let (mut byte, mut run): (usize, usize) = (runs[0].0, 1);
    while run < runs.len() {
        let (length, value): (usize, T) = runs[run];
        let end: usize = byte + length;
        while byte < end {
            table[byte] = value;
            byte += 1;
        }
        run += 1;
    }
    table
}
