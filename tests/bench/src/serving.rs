//! A worker's side of a race. The programs in `programs/` get a copy, so it uses only `std`.

use std::hint::black_box;
use std::io::stdin;
use std::time::{Duration, Instant};

/// Without the time to drop the result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result: T = black_box(work());
    (start.elapsed(), result)
}

/// Does the work once for each line of standard input, and answers with the seconds.
pub fn serve<T>(work: impl Fn() -> T) {
    for _ in stdin().lines() {
        let time: Duration = timed(&work).0;
        // glibc puts off part of the work of a drop until the next large allocation.
        drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
        println!("{}", time.as_secs_f64());
    }
}
