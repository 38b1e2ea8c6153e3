//! A repair in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use lrgen_tables::{Outline, Tables};

use crate::values::unwrap;

/// One step of a repair that was made. A text is a token as a message quotes it.
pub(super) enum Change {
    Inserted(u16),
    Deleted(u16, String),
    Kept(String),
}

/// What to do to insert, and to delete, a new line, an indent and a dedent.
const LAYOUT: [[&str; 2]; 3] = [
    ["start a new line", "join the lines"],
    ["indent the line", "remove the indent"],
    ["indent the line less", "indent the line"],
];

/// Step by step, as in ``insert `(`, keep `a`, delete `]` ``.
pub(super) fn steps(tables: &Tables, changes: &[Change]) -> String {
    let words = changes.iter().map(|change| match change {
        Change::Inserted(terminal) => {
            format!("insert {}", tables.terminals.names[usize::from(*terminal)])
        }
        Change::Deleted(_, text) => format!("delete {text}"),
        Change::Kept(text) => format!("keep {text}"),
    });
    words.collect::<Vec<String>>().join(", ")
}

/// As a person would say it: ``insert `(`, and replace `]` with `)` ``. The first change may
/// insert a token for a rule that is `missing`.
pub(super) fn advice(tables: &Tables, missing: Option<&str>, changes: &[Change]) -> String {
    if let [Change::Inserted(terminal)] = *changes {
        let outline: &Outline = unwrap(tables.outline);
        let has_no_spelling: bool = outline.spellings[usize::from(terminal)].is_empty()
            && !tables.terminals.is_of_layout(terminal);
        let token = has_no_spelling.then_some(tables.terminals.names[usize::from(terminal)]);
        if let Some(name) = missing.or(token) {
            return format!("{name} is missing");
        }
    }
    let (mut clauses, mut last_kept): (Vec<String>, Option<&str>) = (Vec::new(), None);
    let is_kept = |change: &Change| matches!(change, Change::Kept(_));
    for run in changes.chunk_by(|one, next| is_kept(one) == is_kept(next)) {
        match run.last() {
            Some(Change::Kept(text)) => last_kept = Some(text),
            _ => clauses.extend(in_one_place(tables, missing, run, last_kept)),
        }
    }
    clauses.dedup();
    clauses.join(", and ")
}

/// The clauses for changes that are side by side. Unless they are at the error, they come `after`
/// a token.
fn in_one_place(
    tables: &Tables,
    missing: Option<&str>,
    run: &[Change],
    after: Option<&str>,
) -> Vec<String> {
    let place: String = after.map(|text| format!(" after {text}")).unwrap_or_default();
    let of_layout = |terminal: u16, verb: usize| {
        let is_unspelled = |outline: &Outline| outline.spellings[usize::from(terminal)].is_empty();
        let stands_for_break: bool =
            tables.terminals.inserted == Some(terminal) && tables.outline.is_some_and(is_unspelled);
        let index: usize = tables
            .terminals
            .layout
            .iter()
            .position(|made| made.terminal == terminal)
            .or(stands_for_break.then_some(0))?;
        Some(format!("{}{place}", LAYOUT[index][verb]))
    };
    let (mut new, mut old, mut of_lines): (Vec<&str>, Vec<&str>, Vec<String>) = Default::default();
    for (index, change) in run.iter().enumerate() {
        match *change {
            Change::Inserted(terminal) => {
                let rule = missing.filter(|_| index == 0 && after.is_none());
                if let Some(clause) = of_layout(terminal, 0) {
                    of_lines.push(clause);
                } else {
                    new.push(rule.unwrap_or(tables.terminals.names[usize::from(terminal)]));
                }
            }
            Change::Deleted(terminal, ref text) => match of_layout(terminal, 1) {
                Some(clause) => of_lines.push(clause),
                None => old.push(text),
            },
            Change::Kept(_) => {}
        }
    }
    let clause: Option<String> = match (&new[..], &old[..]) {
        ([], []) => None,
        (_, []) => Some(format!("insert {}{place}", in_a_row(&new))),
        ([], _) => Some(format!("delete {}{place}", in_a_row(&old))),
        _ => Some(format!("replace {}{place} with {}", in_a_row(&old), in_a_row(&new))),
    };
    clause.into_iter().chain(of_lines).collect()
}

/// Neighbours that are both quoted share their quotes, as in `` `) end` ``.
fn in_a_row(tokens: &[&str]) -> String {
    let mut row = String::new();
    for token in tokens {
        if let Some(rest) = token.strip_prefix('`').filter(|_| row.ends_with('`')) {
            row.pop();
            row.extend([" ", rest]);
        } else {
            row.extend([if row.is_empty() { "" } else { " and " }, token]);
        }
    }
    row
}
