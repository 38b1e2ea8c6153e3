//! A run of `lrgen parse` as text: its steps, its tree and its derivation.

use std::io::{self, Write};

use lrgen_tables::terminal::TreePrinter;

use crate::diagnostics::wording::{printable, quoted};
use crate::grammar::{Grammar, Symbol};
use crate::report::grid::Grid;
use crate::tools::run::{Forest, Input, Node, NodeId, ParserAction, Step};

/// A step shows this many entries of the stack and of the input.
const MOST_SHOWN: usize = 40;

pub struct Trace<'a> {
    grammar: &'a Grammar,
    is_top_down: bool,
    /// The cells for the stacks of each step, its position in the input, and its action.
    steps: Vec<(Vec<String>, usize, ParserAction)>,
}

impl<'a> Trace<'a> {
    pub fn new(grammar: &'a Grammar, is_top_down: bool) -> Self {
        Self { grammar, is_top_down, steps: Vec::new() }
    }

    pub fn record(&mut self, step: &Step) {
        let names = step.symbols.iter().rev().map(|&symbol| self.grammar.name(symbol).to_owned());
        let bottom_first =
            |words: Vec<String>| words.into_iter().rev().collect::<Vec<String>>().join(" ");
        let cells: Vec<String> = if self.is_top_down {
            vec![shortened(names.chain(["$".to_owned()])).join(" ")]
        } else {
            let states = step.states.iter().rev().map(|state| state.0.to_string());
            vec![bottom_first(shortened(states)), bottom_first(shortened(names))]
        };
        self.steps.push((cells, step.position, step.next));
    }

    pub fn text(self, input: &Input) -> String {
        let mut grid = Grid::default();
        let stacks: &[&str] = if self.is_top_down { &["stack"] } else { &["states", "symbols"] };
        grid.row(stacks.iter().chain(&["input", "action"]).copied());
        for (mut cells, position, action) in self.steps {
            let words = (position..=input.tokens.len()).map(|at| printable(&input.word(at)));
            cells.extend([shortened(words).join(" "), action.describe(self.grammar)]);
            grid.row(cells);
        }
        grid.spaced("")
    }
}

fn shortened(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<String> = words.take(MOST_SHOWN + 1).collect();
    if let Some(excess) = shown.get_mut(MOST_SHOWN) {
        "…".clone_into(excess);
    }
    shown
}

/// A node's symbol, with a token's text where that says more.
pub fn label(grammar: &Grammar, input: &Input, node: &Node) -> String {
    let name: &str = grammar.written_name(node.symbol);
    match node.position.map(|position| input.word(position)) {
        Some(word) if word != name && !name.starts_with('"') => format!("{name} {}", quoted(&word)),
        None if node.children.is_empty() => format!("{name} (empty)"),
        _ => name.to_owned(),
    }
}

pub fn tree(
    grammar: &Grammar,
    input: &Input,
    forest: &Forest,
    root: NodeId,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut printer = TreePrinter::with_branches();
    for (node, depth, is_last) in forest.walk(root) {
        writeln!(out, "{}{}", printer.line(depth, is_last), label(grammar, input, node))?;
    }
    Ok(())
}

pub fn derivation(
    grammar: &Grammar,
    forms: impl Iterator<Item = Vec<Symbol>>,
    out: &mut impl Write,
) -> io::Result<()> {
    for (index, form) in forms.enumerate() {
        let names: Vec<&str> = form.into_iter().map(|symbol| grammar.name(symbol)).collect();
        let text: String = if names.is_empty() { "ε".to_owned() } else { names.join(" ") };
        writeln!(out, "{} {text}", if index == 0 { " " } else { "⇒" })?;
    }
    Ok(())
}
