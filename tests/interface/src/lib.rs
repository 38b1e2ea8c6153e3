//! What is released stays: if a change breaks this crate, it breaks users. Only add to it.

#![no_std]

extern crate alloc;

pub mod forks {
    include!(concat!(env!("OUT_DIR"), "/forks.rs"));
}
pub mod lexing {
    include!(concat!(env!("OUT_DIR"), "/lexing.rs"));
}
pub mod own {
    include!(concat!(env!("OUT_DIR"), "/nested/own.rs"));
}
pub mod text {
    include!(concat!(env!("OUT_DIR"), "/text.rs"));
}
pub mod notation {
    include!(concat!(env!("OUT_DIR"), "/notation.rs"));
}
pub mod steering {
    include!(concat!(env!("OUT_DIR"), "/steering.rs"));
}
pub mod stopping {
    include!(concat!(env!("OUT_DIR"), "/stopping.rs"));
}
pub mod reading {
    include!(concat!(env!("OUT_DIR"), "/reading.rs"));
}
pub mod worded {
    include!(concat!(env!("OUT_DIR"), "/worded.rs"));
}
pub mod trees {
    include!(concat!(env!("OUT_DIR"), "/trees.rs"));
}
pub mod split {
    include!(concat!(env!("OUT_DIR"), "/split.rs"));
}
pub mod told {
    include!(concat!(env!("OUT_DIR"), "/told.rs"));
}
pub mod vocabulary {
    include!(concat!(env!("OUT_DIR"), "/vocabulary.rs"));
}

/// A `with` scanner: the digit of the opener says how many bytes follow.
fn counted(opener: &str, rest: &str) -> Option<usize> {
    opener[..1].parse().ok().filter(|&length| rest.is_char_boundary(length))
}
