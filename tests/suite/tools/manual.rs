//! The runs of the command that the manual shows for students and for testing.

use std::fs;

use crate::support::{Outcome, command, read};

#[test]
fn each_run_prints_what_its_page_says() {
    let (folder, mut runs) = (tempfile::tempdir().unwrap(), 0);
    let pages: String = read("docs/students.md") + &read("docs/testing.md");
    for block in pages.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').unwrap();
        if matches!(language, "lr" | "bnf" | "text") {
            let name: &str = text.lines().next().unwrap().trim_start_matches(['/', '#', ' ']);
            fs::write(folder.path().join(name), text).unwrap();
        }
        for run in text.split("$ lrgen ").skip(1) {
            let (line, wanted) = run.split_once('\n').unwrap();
            let (line, last_lines) = line.split_once(" | tail -n ").unwrap_or((line, "1000"));
            let mut lrgen = command();
            for (index, part) in line.split('"').enumerate() {
                lrgen.args(if index % 2 == 0 {
                    part.split_whitespace().collect()
                } else {
                    vec![part]
                });
            }
            let printed: String = Outcome::of(lrgen.current_dir(&folder)).out;
            let lines: Vec<&str> = printed.lines().collect();
            let tail: &[&str] = &lines[lines.len().saturating_sub(last_lines.parse().unwrap())..];
            assert_eq!(tail.join("\n"), wanted.trim_end(), "{line}");
            runs += 1;
        }
    }
    assert_eq!(runs, 7);
}
