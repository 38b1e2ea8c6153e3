//! The machine and the versions that the figures come from.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::markdown::heading;
use crate::process::output;

pub fn run() -> Result<()> {
    heading("measured with", &["which"]);
    for (what, file, key) in [
        ("processor", "/proc/cpuinfo", "model name"),
        ("memory", "/proc/meminfo", "MemTotal"),
        ("system", "/etc/os-release", "PRETTY_NAME"),
    ] {
        let text: String = fs::read_to_string(file).unwrap_or_default();
        let value: &str = rest_of_line(&text, key).trim_matches([' ', '\t', ':', '=', '"']);
        println!("| {what} | {value} |");
    }
    println!("| cores | {} |", std::thread::available_parallelism()?);
    for program in ["rustc", "bison", "cc"] {
        let version: String = output(Command::new(program).arg("--version"))?;
        println!("| {program} | {} |", rest_of_line(&version, ""));
    }
    for name in ["lalrpop", "lrpar", "logos"] {
        let key: String = format!("name = \"{name}\"\nversion = ");
        let version: &str = rest_of_line(include_str!("../Cargo.lock"), &key).trim_matches('"');
        println!("| {name} | {version} |");
    }
    Ok(())
}

fn rest_of_line<'a>(text: &'a str, key: &str) -> &'a str {
    text.split_once(key).and_then(|(_, rest)| rest.lines().next()).unwrap_or("unknown")
}
