//! Removes what can take part in no parse, puts the rest in order, and reports cycles.

use super::{
    Grammar, Nonterminal, NonterminalId, NonterminalKind, Production, Recipe, Sets, Shortest,
    Symbol, ValueType, Written,
};
use crate::collections::{BitSet, Digraph, IdVec, Set, digraph, sorted_by_key};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Severity};

/// Also adds the production `S' -> S` of each start. None if a start derives nothing.
pub fn remove(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
    let productive: BitSet<NonterminalId> = Shortest::new(grammar).productive();
    let is_fatal: bool = grammar.starts.iter().any(|start| !productive.contains(start.nonterminal));
    report_unproductive(grammar, &productive, is_fatal, diagnostics);
    if is_fatal {
        return None;
    }

    let is_productive =
        |production: &Production| production.nonterminals().all(|id| productive.contains(id));
    let useful: BitSet<NonterminalId> = grammar.reachable(is_productive);
    let mut productions: Vec<Production> = std::mem::take(&mut grammar.productions).into_vec();
    productions
        .retain(|production| useful.contains(production.nonterminal) && is_productive(production));
    renumber(grammar, &useful, productions);
    grammar.written = Written::new(grammar);
    Some(())
}

/// Blames only the rules that would still derive nothing if all the others were mended.
fn report_unproductive(
    grammar: &Grammar,
    productive: &BitSet<NonterminalId>,
    is_fatal: bool,
    diagnostics: &mut Diagnostics,
) {
    let mut needs: Digraph<NonterminalId> = grammar.graph(|symbols| symbols);
    needs.iter_mut().for_each(|used| used.retain(|&id| !productive.contains(id)));
    // An instance may be empty by design, so a rule is blamed only if none of its instances derives anything.
    let mut is_excused: Set<usize> =
        productive.iter().filter(|_| !is_fatal).map(|id| grammar.nonterminals[id].origin).collect();
    let used: BitSet<NonterminalId> = grammar.reachable(|_| true);
    for component in
        digraph::components(&needs).into_iter().filter(|component| used.contains(component[0]))
    {
        let members: Set<NonterminalId> = component.iter().copied().collect();
        let leads_back =
            |production: &Production| production.nonterminals().any(|id| members.contains(&id));
        if !component.iter().all(|&id| grammar.productions_of(id).all(leads_back)) {
            continue;
        }
        let rules = component.iter().map(|&id| &grammar.nonterminals[id]);
        for rule in
            rules.filter(|rule| rule.kind == NonterminalKind::Rule && rule.copy_of.is_none())
        {
            if !is_excused.insert(rule.origin) {
                continue;
            }
            let message = format!("no input can ever match `{}`", rule.name);
            let label: &str = match rule.productions.len() {
                0 if !grammar.flags.is_empty() => {
                    "under the flags of its uses, it has no alternatives"
                }
                0 => "it has no alternatives",
                _ => "every alternative leads back to it",
            };
            let severity = if is_fatal { Severity::Error } else { Severity::Warning };
            let diagnostic =
                Diagnostic { severity, ..Diagnostic::error(Code::DerivesNothing, message) };
            diagnostics
                .push(diagnostic.label(rule.span, label).help("add an alternative that ends it"));
        }
    }
}

fn renumber(grammar: &mut Grammar, kept: &BitSet<NonterminalId>, mut productions: Vec<Production>) {
    let old: IdVec<NonterminalId, Nonterminal> = std::mem::take(&mut grammar.nonterminals);
    let mut new_id: IdVec<NonterminalId, NonterminalId> = old.ids().collect();
    for id in sorted_by_key(kept.iter(), |id| old[id].span.start) {
        new_id[id] =
            grammar.nonterminals.push(Nonterminal { productions: Vec::new(), ..old[id].clone() });
    }

    // As in yacc, a mid-rule action is numbered before the alternative that holds it.
    productions.sort_by_key(|production| {
        let is_mid_rule: bool = old[production.nonterminal].kind == NonterminalKind::MidRule;
        (production.span.end, !is_mid_rule)
    });
    for mut production in productions {
        production.nonterminal = new_id[production.nonterminal];
        for symbol in &mut production.symbols {
            if let Symbol::Nonterminal(id) = symbol {
                *id = new_id[*id];
            }
        }
        grammar.add_production(production);
    }

    for index in 0..grammar.starts.len() {
        let start: NonterminalId = new_id[grammar.starts[index].nonterminal];
        let span = grammar.nonterminals[start].span;
        let mut name: String = format!("{}'", grammar.starts[index].name);
        while grammar.options.is_textbook
            && grammar.nonterminals.iter().any(|rule| rule.name == name)
        {
            name.push('\'');
        }
        let nonterminal =
            grammar.add_nonterminal(name, NonterminalKind::Start, ValueType::Unit, span);
        grammar.starts[index].nonterminal = start;
        grammar.starts[index].production = grammar.add_production(Production {
            nonterminal,
            symbols: vec![Symbol::Nonterminal(start)],
            marks: Vec::new(),
            conditions: Vec::new(),
            origin: usize::MAX - index,
            precedence: None,
            prefer_shift: false,
            markings: Vec::new(),
            phrases: Vec::new(),
            action_ends: Vec::new(),
            brackets: Vec::new(),
            recipe: Recipe::default(),
            span,
        });
    }
}

/// A rule that derives itself gives some input endless trees, and may make a parser loop.
pub fn report_cycles(grammar: &Grammar, sets: &Sets, diagnostics: &mut Diagnostics) {
    for cycle in digraph::cycles(&grammar.graph(|symbols| sets.alone(symbols))) {
        let first: &Nonterminal = &grammar.nonterminals[cycle[0]];
        let message = format!("`{}` derives itself", first.name);
        let mut diagnostic = Diagnostic::error(Code::DerivesItself, message)
            .note("it could do so any number of times without reading a token");
        for (index, &from) in cycle.iter().enumerate().take(8) {
            let to = Symbol::Nonterminal(cycle[(index + 1) % cycle.len()]);
            if let Some(step) =
                grammar.productions_of(from).find(|p| sets.alone(&p.symbols).contains(&to))
            {
                diagnostic =
                    diagnostic.label(step.span, format!("this can be just `{}`", grammar.name(to)));
            }
        }
        let help = "what is repeated must not be able to be empty";
        diagnostics
            .push(diagnostic.maybe_help((first.kind == NonterminalKind::List).then_some(help)));
    }
}
