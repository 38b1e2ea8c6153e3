//! Makes a worker of a program. Its arguments are the name of an entry, and the file to parse.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::{env, fs};

pub fn entry() -> String {
    env::args().nth(1).expect("no entry")
}

pub fn input() -> &'static str {
    fs::read_to_string(env::args().nth(2).expect("no file")).expect("cannot read the file").leak()
}

/// Prints a hash of the value, to be compared with those of the other workers, and then serves.
pub fn work<T: Hash>(parse: impl Fn(&'static str) -> Option<T>) {
    let source: &str = input();
    let value: T = parse(source).expect("the input is refused");
    println!("{}", BuildHasherDefault::<DefaultHasher>::default().hash_one(value));
    crate::serving::serve(|| parse(source));
}
