//! Draws an example's tree in the user's own terms, with nothing that lowering made up.

use lrgen_tables::terminal::TreePrinter;

use super::derivation::Derivation;
use super::graph::Graph;
use crate::automaton::Tabulated;
use crate::grammar::{END, NonterminalKind, Symbol};

pub const DOT: &str = "•";

/// A symbol as the grammar's text has it.
pub fn name(tabulated: &Tabulated, symbol: Symbol) -> String {
    match symbol.nonterminal().map(|id| &tabulated.grammar.nonterminals[id]) {
        Some(list) if list.kind == NonterminalKind::List => {
            tabulated.source.slice(list.span).split_whitespace().collect::<Vec<_>>().join(" ")
        }
        Some(action) if action.kind == NonterminalKind::MidRule => "the mid-rule action".to_owned(),
        _ => tabulated.grammar.written_name(symbol).to_owned(),
    }
}

/// A rule with its parts, or a run of tokens.
pub struct Shape {
    label: String,
    parts: Option<Vec<Shape>>,
    has_dot: bool,
    /// Whether it has a token. In a part that has the dot, only tokens after the dot count.
    goes_on: bool,
}

impl Shape {
    pub fn of(graph: &Graph, derivation: &Derivation) -> Self {
        let mut shapes: Vec<Self> = Vec::new();
        Self::add(graph, derivation, derivation.root, &mut shapes);
        match <[Self; 1]>::try_from(shapes) {
            Ok([only]) => only,
            Err(several) => Self::rule("the input".to_owned(), several),
        }
    }

    fn rule(label: String, parts: Vec<Self>) -> Self {
        let dot: Option<usize> = parts.iter().position(|part| part.has_dot);
        let goes_on: bool = parts[dot.unwrap_or(0)..].iter().any(|part| part.goes_on);
        Self { label, parts: Some(parts), has_dot: dot.is_some(), goes_on }
    }

    fn add(graph: &Graph, derivation: &Derivation, node: usize, into: &mut Vec<Self>) {
        let Graph { tabulated, shortest, .. } = graph;
        let Some(symbol) = derivation.nodes[node].symbol else { return Self::add_word(DOT, into) };
        let (Some(children), Some(id)) = (&derivation.nodes[node].children, symbol.nonterminal())
        else {
            let tokens = shortest
                .input(&[symbol])
                .into_iter()
                .filter(|&token| token != Symbol::Terminal(END));
            return tokens.for_each(|token| Self::add_word(&name(tabulated, token), into));
        };
        let kind: NonterminalKind = tabulated.grammar.nonterminals[id].kind;
        let is_written: bool = matches!(kind, NonterminalKind::Rule | NonterminalKind::List);
        let mut parts: Vec<Self> = Vec::new();
        for &child in children {
            Self::add(graph, derivation, child, if is_written { &mut parts } else { into });
        }
        match kind {
            NonterminalKind::MidRule => Self::add_word("{ .. }", into),
            _ if is_written => into.push(Self::rule(name(tabulated, symbol), parts)),
            _ => {}
        }
    }

    fn add_word(word: &str, into: &mut Vec<Self>) {
        let is_dot: bool = word == DOT;
        match into.last_mut().filter(|last| last.parts.is_none()) {
            Some(run) => {
                run.label.extend([" ", word]);
                (run.has_dot, run.goes_on) = (run.has_dot || is_dot, !is_dot);
            }
            None => into.push(Self {
                label: word.to_owned(),
                parts: None,
                has_dot: is_dot,
                goes_on: !is_dot,
            }),
        }
    }

    /// The smallest rule that has both the dot and the token after it.
    pub fn trimmed(&self) -> &Self {
        let mut rules = self.parts.iter().flatten().filter(|part| part.parts.is_some());
        rules.find(|part| part.has_dot && part.goes_on).map_or(self, Self::trimmed)
    }

    pub fn draw(&self) -> String {
        let mut text = String::new();
        self.draw_below(0, &mut TreePrinter::with_branches(), &mut text);
        text
    }

    /// A rule with a single part shares its line.
    fn draw_below(&self, depth: usize, printer: &mut TreePrinter, text: &mut String) {
        *text += &self.label;
        match self.parts.as_deref() {
            None => {}
            Some([]) => *text += " → ()",
            Some([only]) => {
                *text += " → ";
                only.draw_below(depth, printer, text);
            }
            Some(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let margin: String =
                        printer.line(depth + 1, index + 1 == parts.len()).to_string();
                    text.extend(["\n", &margin]);
                    part.draw_below(depth + 1, printer, text);
                }
            }
        }
    }
}
