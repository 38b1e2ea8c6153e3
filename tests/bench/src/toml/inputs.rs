//! The TOML that is timed, and short texts on which the two parsers must agree.

use std::fmt::Write;

use fastrand::Rng;

use crate::race::INPUT_BYTES;

pub const VALID: &[&str] = &[
    "",
    "# only a comment",
    "1 = 1\n1979-05-27 = 1979-05-27 # date\ntrue = true\ninf = -inf\n3.14 = 3.14\r\n0x1 = 0x1",
    "a = [[1], [ [2] ], [\n3, # three\n]]\nb = {}\nc = { d.e = 1, d.f = [], 'g' = \"h\" }",
    "a = 1_000\nb = +0\nc = 0o7_7\nd = 0b1\ne = 1e0_1\nf = -0.5E-3\ng = nan\nh = 0xdead_BEEF",
    "a = 07:32:00.5\nb = 1979-05-27 07:32:00Z\nc = 1979-05-27t07:32:00-07:00",
    r#""" = "\b\t\n\f\r\"\\\u00e9\U0001F600 é"
    '\' . b = '\n'"#,
    "a = \"\"\"\none \\  \n\n  two\"\"\"\"\"\nb = '''\r\n''a'\n''''\nc = \"\"\"\"\"\"",
    "[a.b.c]\n[a]\nd = 1\n[[a.e]]\n[a.e.f]\n[[a.e]]\n[a.e.f]\ng.h = 1\n[a.e.f.g.i]",
];

pub const INVALID: &[&str] = &[
    "a",
    "a = ",
    "a = 1 b = 2",
    "a = 01",
    "a = 1__0",
    "a = 1.",
    "a = +0x1",
    "a = truer",
    "a = 1979-13-01",
    "a = \"\\q\"",
    "a = \"\\uD800\"",
    "a = \"\n\"",
    "a = ''''''''' ",
    "'''a''' = 1",
    "a = [1,,]",
    "a = 1\r",
    "# \x7F",
    "[[a] ]",
    "a = 1\na = 2",
    "a = {}\na.b = 1",
    "a = []\n[[a]]",
    "[a]\n[a]",
    "a.b = 1\n[a]",
    "[a.b]\n[a]\nb.c = 1",
    "[[a]]\n[a]",
];

/// The packages of the benchmark's own `Cargo.lock`, over and over.
pub fn lock_file() -> String {
    let lock: &str = include_str!("../../Cargo.lock");
    let (head, packages) = lock.split_at(lock.find("[[package]]").unwrap_or_default());
    head.to_owned() + &packages.repeat(INPUT_BYTES.div_ceil(packages.len()))
}

/// Measurements: tables of integers and floats, alone and in arrays.
pub fn numbers() -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    let number = |random: &mut Rng| match random.u8(..4) {
        0 | 1 => random.i32(-1000..1_000_000).to_string(),
        2 => format!("{:.4}", random.f64() * 1000.0),
        _ => format!("{:.3e}", random.f64() / 1000.0),
    };
    while text.len() < INPUT_BYTES {
        text += "\n[[sample]]\n";
        for key in ["id", "mass", "speed", "error"] {
            _ = writeln!(text, "{key} = {}", number(random));
        }
        let series: Vec<String> = (0..random.usize(2..20)).map(|_| number(random)).collect();
        _ = writeln!(text, "series = [{}]", series.join(", "));
    }
    text
}
