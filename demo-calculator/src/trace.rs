//! The table of steps that `--trace` shows.

use lrgen_runtime::Step;

/// A step shows this many symbols of the stack, and this many characters of the input.
const MOST_SYMBOLS: usize = 20;
const MOST_CHARACTERS: usize = 60;

pub struct Trace {
    rows: Vec<[String; 3]>,
}

impl Trace {
    pub fn new() -> Self {
        Self { rows: vec![["stack", "input", "action"].map(String::from)] }
    }

    pub fn record(&mut self, source: &str, step: &Step) {
        let mut symbols: Vec<&str> = step.symbols().rev().take(MOST_SYMBOLS).collect();
        symbols.push(if symbols.len() == MOST_SYMBOLS { "..." } else { "$" });
        symbols.reverse();
        let mut rest =
            source[step.lookahead().start..].chars().map(|c| if c.is_control() { ' ' } else { c });
        let shown: String = rest.by_ref().take(MOST_CHARACTERS).collect();
        let input: String =
            format!("{} {}", shown.trim_end(), if rest.next().is_some() { "..." } else { "$" });
        self.rows.push([
            symbols.join(" "),
            input.trim_start().to_owned(),
            step.action().to_string(),
        ]);
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        };
        let (stacks, inputs): (usize, usize) = (width(0), width(1));
        self.rows.iter().map(move |[stack, input, action]| {
            format!("{stack:stacks$}  {input:>inputs$}  {action}")
        })
    }
}
