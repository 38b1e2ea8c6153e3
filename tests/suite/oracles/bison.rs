//! The counts in the report of GNU Bison.

use std::fs;
use std::path::Path;

use assert_cmd::Command;

use crate::support::Outcome;

/// Rules, states and both sorts of conflict, as lrgen counts them. None if Bison refuses.
pub fn bison_counts(grammar: &Path, lr_type: &str) -> Option<[u64; 4]> {
    let folder = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison
        .current_dir(&folder)
        .arg(format!("-Flr.type={lr_type}"))
        .args(["-v", "--report-file=report"]);
    Outcome::of(bison.env("LC_ALL", "C").arg(grammar));
    let report: String = fs::read_to_string(folder.path().join("report")).ok()?;
    let (rules, _) = report.split_once("Grammar\n")?.1.split_once("Terminals, with")?;
    let last_rule =
        rules.lines().filter_map(|line| line.split_whitespace().next()?.parse().ok()).max()?;
    let headings = || report.lines().filter(|line| line.starts_with("State "));
    let conflicts = |sort: &str| -> u64 {
        let number =
            |line: &str| line.split_once(sort)?.0.split_whitespace().last()?.parse::<u64>().ok();
        headings().filter_map(number).sum()
    };
    let states = headings().filter(|line| !line.contains("conflicts")).count() as u64;
    Some([last_rule, states - 1, conflicts("shift/reduce"), conflicts("reduce/reduce")])
}
