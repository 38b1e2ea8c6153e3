//! Warns where a soft keyword cannot be the name that it falls back to.
//!
//! Where the parser accepts both, it takes the keyword. That is a conflict which the table does not show. So for
//! each such state, a short input with the name is tried with the keyword's text in its place.

use super::derivation::Derivation;
use super::graph::Graph;
use super::{drawing, prefix};
use crate::automaton::{Action, ItemId, Row, StateId, Table, Tabulated};
use crate::collections::{distinct, group, to_vec};
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::{END, Grammar, Symbol, TerminalId};
use crate::syntax::Marks;

/// The most inputs that are tried. SQL has hundreds of soft keywords, in thousands of states.
const MOST_TRIALS: usize = 10_000;
/// Finding the inputs for a state counts as so many trials.
const TRIALS_PER_STATE: usize = 50;

/// The most items of one state that get an input.
const MOST_ITEMS: usize = 8;

/// A whole input, and the index of a name in it.
struct Sentence {
    tokens: Vec<TerminalId>,
    name: usize,
}

/// A warning for each soft keyword that loses an input.
pub fn lost_readings(tabulated: &Tabulated) -> Vec<Diagnostic> {
    let Tabulated { grammar, table, .. } = tabulated;
    if !grammar.has_fallbacks() || grammar.may_fork_on_readings() {
        return Vec::new();
    }
    let graph = Graph::new(tabulated);
    let soft =
        grammar.terminals.enumerate().filter_map(|(id, terminal)| Some((terminal.fallback?, id)));
    let (mut warnings, mut trials): (Vec<Diagnostic>, usize) = (Vec::new(), 0);
    for (name, mut keywords) in group(soft) {
        for row in table.rows.iter().filter(|row| row.action(name) != Action::Reject) {
            // After one and the same reduction, a later state decides.
            let parts =
                |id: TerminalId| ![Action::Reject, row.action(name)].contains(&row.action(id));
            let rivals: Vec<TerminalId> = to_vec(keywords.iter().copied().filter(|&id| parts(id)));
            if trials >= MOST_TRIALS {
                return warnings;
            } else if rivals.is_empty() {
                continue;
            }
            let sentences: Vec<Sentence> = with_name(&graph, row, name);
            trials += TRIALS_PER_STATE + rivals.len() * sentences.len();
            for keyword in distinct(rivals.into_iter().map(|id| grammar.token(id))) {
                let mut inputs = sentences.iter().map(|Sentence { tokens, name }| {
                    [&tokens[..*name], &[keyword], &tokens[name + 1..]].concat()
                });
                if let Some(lost) = inputs.find(|input| !accepts(grammar, table, input)) {
                    keywords.retain(|&id| grammar.token(id) != keyword);
                    warnings.push(warning(tabulated, keyword, grammar.token(name), &lost));
                }
            }
        }
    }
    warnings
}

/// For each item by which `row` goes on with `name`, an input that the parser accepts.
fn with_name(graph: &Graph, row: &Row, name: TerminalId) -> Vec<Sentence> {
    let Tabulated { grammar, table, .. } = graph.tabulated;
    let items: Vec<ItemId> = match row.action(name) {
        Action::Shift(next) => {
            table.state(next).kernel.iter().map(|item| item.retreated()).collect()
        }
        Action::Reduce(production) => vec![graph.dfa.items.complete[production]],
        _ => Vec::new(),
    };
    let sentence = |&item: &ItemId| {
        let (tree, _): (Derivation, _) = prefix::way_out(graph, row.state, item, name, None)?;
        let [before, after]: [Vec<Symbol>; 2] = tree.input(graph);
        let tokens = before.iter().chain(&after).filter_map(|symbol| symbol.terminal());
        let sentence = Sentence { tokens: tokens.collect(), name: before.len() };
        (!after.is_empty() && accepts(grammar, table, &sentence.tokens)).then_some(sentence)
    };
    items.iter().take(MOST_ITEMS).filter_map(sentence).collect()
}

/// Whether one of the `pub` rules takes the `tokens`, with any gaps between them.
fn accepts(grammar: &Grammar, table: &Table, tokens: &[TerminalId]) -> bool {
    let mut starts = table.rows.ids().take(grammar.starts.len());
    starts.any(|start| {
        let end = tokens.iter().chain(&[END]).try_fold(vec![start], |stack, &token| {
            let variants = grammar.variants(token, Marks::ANY);
            let fallbacks =
                grammar.variants(token, Marks::ANY).filter_map(|id| grammar.terminals[id].fallback);
            variants
                .chain(fallbacks)
                .find_map(|terminal| fed(grammar, table, stack.clone(), terminal))
        });
        end.is_some()
    })
}

/// The `stack` after `terminal`, unless that is refused.
fn fed(
    grammar: &Grammar,
    table: &Table,
    mut stack: Vec<StateId>,
    terminal: TerminalId,
) -> Option<Vec<StateId>> {
    loop {
        match table.rows[*stack.last()?].action(terminal) {
            Action::Shift(next) => {
                stack.push(next);
                return Some(stack);
            }
            Action::Accept => return Some(stack),
            Action::Reduce(id) => {
                let production = &grammar.productions[id];
                stack.truncate(stack.len() - production.symbols.len());
                stack.push(table.rows[*stack.last()?].goto(production.nonterminal));
            }
            Action::Reject | Action::Fork(_) => return None,
        }
    }
}

fn warning(
    tabulated: &Tabulated,
    keyword: TerminalId,
    name: TerminalId,
    lost: &[TerminalId],
) -> Diagnostic {
    let terminals = &tabulated.grammar.terminals;
    let shown = |&id: &TerminalId| {
        terminals[id]
            .literal
            .clone()
            .unwrap_or_else(|| drawing::name(tabulated, Symbol::Terminal(id)))
    };
    let input: Vec<String> = lost.iter().map(shown).collect();
    let (word, name): (String, &str) = (shown(&keyword), &terminals[name].name);
    Diagnostic::warning(
        Code::LostReading,
        format!("`{}` is refused, though `{word}` may be a `{name}`", input.join(" ")),
    )
    .label(terminals[keyword].span, "where the parser accepts both, it takes this keyword")
    .help("add `#![glr]`, and the parser tries both")
    .help(format!("or write `{name}` there as a rule that takes the keyword too"))
}
