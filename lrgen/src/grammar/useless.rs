//! Removes what can take part in no parse, puts the rest in order, and reports cycles.

use super::{
    Grammar, Nonterminal, NonterminalId, NonterminalKind, Production, Recipe, Symbol, ValueType,
    sets,
};
use crate::collections::{BitSet, Id, IdVec, digraph};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Severity};

/// Also adds the production `S' -> S` of each start. None if a start derives nothing.
pub fn remove(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
    let productive: BitSet<NonterminalId> = sets::deriving(grammar, true);
    let is_fatal: bool = grammar.starts.iter().any(|start| !productive.contains(start.nonterminal));
    report_unproductive(grammar, &productive, is_fatal, diagnostics);
    if is_fatal {
        return None;
    }

    let is_productive = |production: &Production| {
        production.symbols.iter().filter_map(|s| s.nonterminal()).all(|id| productive.contains(id))
    };
    let roots = grammar.starts.iter().map(|start| start.nonterminal);
    let useful = digraph::reachable(grammar.nonterminals.len(), roots, |id| {
        let productions =
            grammar.nonterminals[id].productions.iter().map(|&p| &grammar.productions[p]);
        productions
            .filter(|p| is_productive(p))
            .flat_map(|p| p.symbols.iter().filter_map(|s| s.nonterminal()))
    });
    let mut productions: Vec<Production> = std::mem::take(&mut grammar.productions).into_vec();
    productions
        .retain(|production| useful.contains(production.nonterminal) && is_productive(production));
    renumber(grammar, useful.iter().collect(), productions);
    Some(())
}

/// Blames only the rules that would still derive nothing if all the others were mended.
fn report_unproductive(
    grammar: &Grammar,
    productive: &BitSet<NonterminalId>,
    is_fatal: bool,
    diagnostics: &mut Diagnostics,
) {
    let mut needs: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        let used = production.symbols.iter().filter_map(|symbol| symbol.nonterminal());
        needs[production.nonterminal.index()]
            .extend(used.filter(|&id| !productive.contains(id)).map(Id::index));
    }
    for component in digraph::components(&needs) {
        let members: crate::collections::Set<usize> = component.iter().copied().collect();
        let is_inside =
            |s: &Symbol| s.nonterminal().is_some_and(|id| members.contains(&id.index()));
        let is_stuck = |&id: &NonterminalId| {
            let productions = &grammar.nonterminals[id].productions;
            productions
                .iter()
                .all(|&production| grammar.productions[production].symbols.iter().any(is_inside))
        };
        let ids = || component.iter().map(|&index| NonterminalId::new(index));
        if ids().any(|id| productive.contains(id)) || !ids().all(|id| is_stuck(&id)) {
            continue;
        }
        let rules = ids().map(|id| &grammar.nonterminals[id]);
        for rule in rules.filter(|rule| rule.kind == NonterminalKind::Rule) {
            let message = format!("no input can ever match `{}`", rule.name);
            let label: &str = match rule.productions.len() {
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

fn renumber(grammar: &mut Grammar, mut kept: Vec<NonterminalId>, mut productions: Vec<Production>) {
    let old: IdVec<NonterminalId, Nonterminal> = std::mem::take(&mut grammar.nonterminals);
    kept.sort_by_key(|&id| old[id].span.start);
    let mut new_id: IdVec<NonterminalId, NonterminalId> = old.ids().collect();
    for id in kept {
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
        let name: String = format!("{}'", grammar.starts[index].name);
        let nonterminal =
            grammar.add_nonterminal(name, NonterminalKind::Start, ValueType::Unit, span);
        grammar.starts[index].nonterminal = start;
        grammar.starts[index].production = grammar.add_production(Production {
            nonterminal,
            symbols: vec![Symbol::Nonterminal(start)],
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
pub fn report_cycles(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let nullable: BitSet<NonterminalId> = sets::deriving(grammar, false);
    let alone = |production: &Production| -> Vec<usize> {
        let is_solid = |s: &&Symbol| !s.nonterminal().is_some_and(|id| nullable.contains(id));
        let solid: Vec<&Symbol> = production.symbols.iter().filter(is_solid).collect();
        let candidates: Vec<&Symbol> = match solid.len() {
            0 => production.symbols.iter().collect(),
            1 => solid,
            _ => Vec::new(),
        };
        candidates.iter().filter_map(|symbol| symbol.nonterminal()).map(Id::index).collect()
    };
    let productions_of = |index: usize| {
        let nonterminal: &Nonterminal = &grammar.nonterminals[NonterminalId::new(index)];
        nonterminal.productions.iter().map(|&id| &grammar.productions[id])
    };
    let edges: Vec<Vec<usize>> = (0..grammar.nonterminals.len())
        .map(|index| productions_of(index).flat_map(alone).collect())
        .collect();

    for cycle in digraph::cycles(&edges) {
        let first: &Nonterminal = &grammar.nonterminals[NonterminalId::new(cycle[0])];
        let message = format!("`{}` derives itself", first.name);
        let mut diagnostic = Diagnostic::error(Code::DerivesItself, message)
            .note("it could do so any number of times without reading a token");
        for (index, &from) in cycle.iter().enumerate().take(8) {
            let to: usize = cycle[(index + 1) % cycle.len()];
            let name: &str = &grammar.nonterminals[NonterminalId::new(to)].name;
            if let Some(production) =
                productions_of(from).find(|production| alone(production).contains(&to))
            {
                diagnostic =
                    diagnostic.label(production.span, format!("this can be just `{name}`"));
            }
        }
        let help = "what is repeated must not be able to be empty";
        diagnostics
            .push(diagnostic.maybe_help((first.kind == NonterminalKind::List).then_some(help)));
    }
}
