//! How the CPU time of a release build grows with the grammar that has unused alternatives.

use anyhow::Result;

use crate::markdown::heading;
use crate::settings::Settings;
use crate::unused;

pub fn run(settings: &Settings) -> Result<()> {
    heading("alternatives", &["release build, CPU s", "ms for each", "ms for each added"]);
    let mut before: Option<(u16, f64)> = None;
    for count in settings.full_or_small([100, 400, 1600], [2, 4, 8]) {
        let seconds: f64 = unused::program(count.into(), "auto")?.cpu_seconds;
        let each: f64 = 1000.0 * seconds / f64::from(count);
        // The difference leaves out what every build costs, which can hide a steep growth.
        let added: String = before.map_or_else(String::new, |(fewer, sooner)| {
            format!("{:.1}", 1000.0 * (seconds - sooner) / f64::from(count - fewer))
        });
        println!("| {count} | {seconds:.1} | {each:.1} | {added} |");
        before = Some((count, seconds));
    }
    Ok(())
}
