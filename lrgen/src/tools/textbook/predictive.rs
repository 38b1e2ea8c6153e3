//! Words the conflicts of a predictive table: one message for each rule and cause.

use crate::collections::{IdVec, digraph, group};
use crate::diagnostics::wording::list;
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::Predictions;
use crate::grammar::{Grammar, NonterminalId, NonterminalKind, ProductionId, Sets, TerminalId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    LeftRecursion,
    CommonPrefix,
    SameFirst,
    Empty,
}

pub fn explain(grammar: &Grammar, sets: &Sets, predictions: &Predictions) -> Vec<Diagnostic> {
    let component: IdVec<NonterminalId, usize> =
        digraph::component_numbers(&grammar.graph(|symbols| sets.leading(symbols)));

    let cause = |rule: NonterminalId, terminal: TerminalId, cell: &[ProductionId]| {
        let symbols = |production: ProductionId| &grammar.productions[production].symbols;
        let starts = |production: ProductionId| {
            let mut first = grammar.no_terminals();
            sets.add_first(symbols(production), &mut first);
            first.contains(terminal)
        };
        let first_symbols =
            group(cell.iter().filter_map(|&production| Some((symbols(production).first()?, ()))));
        let openers = cell.iter().flat_map(|&production| sets.leading(symbols(production)));
        if openers
            .filter_map(|symbol| symbol.nonterminal())
            .any(|opener| component[opener] == component[rule])
        {
            Cause::LeftRecursion
        } else if first_symbols.iter().any(|(_, sharers)| sharers.len() > 1) {
            Cause::CommonPrefix
        } else if cell.iter().all(|&production| starts(production)) {
            Cause::SameFirst
        } else {
            Cause::Empty
        }
    };
    let cells = predictions.conflicts().map(|(rule, terminal)| {
        ((rule, cause(rule, terminal, &predictions.cell(rule, terminal))), terminal)
    });
    let message = |((rule, cause), terminals): ((NonterminalId, Cause), Vec<TerminalId>)| {
        diagnostic(grammar, rule, cause, &terminals, &predictions.cell(rule, terminals[0]))
    };
    group(cells).into_iter().map(message).collect()
}

fn diagnostic(
    grammar: &Grammar,
    rule: NonterminalId,
    cause: Cause,
    terminals: &[TerminalId],
    cell: &[ProductionId],
) -> Diagnostic {
    const MOST_LABELS: usize = 4;
    let rule = &grammar.nonterminals[rule];
    let (reason, flag): (&str, Option<&str>) = match cause {
        Cause::LeftRecursion => ("it has left recursion", Some("--remove-left-recursion")),
        Cause::CommonPrefix => ("its alternatives have a common prefix", Some("--left-factor")),
        Cause::SameFirst => ("its alternatives can start with the same token", None),
        Cause::Empty => ("it can be empty, and what follows it does not tell when", None),
    };
    let tokens: String =
        list(terminals.iter().map(|&id| format!("`{}`", grammar.terminals[id].name)), "and");
    let mut diagnostic =
        Diagnostic::error(Code::Conflict, format!("`{}` is not LL(1): {reason}", rule.name));
    for &production in cell.iter().take(MOST_LABELS) {
        let label = format!("rule {} is predicted", grammar.rule_number(production));
        diagnostic = diagnostic.label(grammar.productions[production].span, label);
    }
    diagnostic = diagnostic.note(format!("the table has more than one entry on {tokens}"));
    if rule.kind == NonterminalKind::List {
        diagnostic = diagnostic.note("a repetition stands for a left-recursive rule");
    }
    diagnostic.maybe_help(flag.map(|flag| format!("`lrgen transform {flag}` rewrites such rules")))
}
