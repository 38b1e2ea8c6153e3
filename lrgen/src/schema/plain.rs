//! Which rules always make one element of a tree, and have a view.

use crate::collections::{BitSet, Map, Set};
use crate::syntax::ast::{Alternative, File, Name, Rule, SymbolKind};

/// The indices of the rules without `#[flatten]` that are no templates, or are templates which choose among nodes.
pub(super) fn rules(file: &File) -> BitSet<usize> {
    let all = || file.rules.iter().enumerate();
    let indices: Map<&str, usize> =
        all().map(|(index, rule)| (rule.name.text.as_str(), index)).collect();
    let nodes = file.rules.iter().flat_map(|rule| {
        rule.alternatives.iter().filter_map(|alternative| node(rule, alternative))
    });
    let nodes: Set<&str> = nodes.collect();
    let mut plain = BitSet::of(
        file.rules.len(),
        all().filter(|(_, rule)| rule.flatten.is_none()).map(|(index, _)| index),
    );
    // A template that is hidden hides each one that can be just it.
    loop {
        let before: usize = plain.len();
        for (index, rule) in all().filter(|(_, rule)| !rule.parameters.is_empty()) {
            if nodes.contains(rule.name.text.as_str()) || !is_choice(rule, &indices, &plain) {
                plain.remove(index);
            }
        }
        if plain.len() == before {
            return plain;
        }
    }
}

fn node<'a>(rule: &'a Rule, alternative: &'a Alternative) -> Option<&'a str> {
    alternative.node.as_ref().or(rule.node.as_ref()).map(|name: &Name| name.text.as_str())
}

/// Whether each alternative makes a node or is one token or plain rule, and they are not all alike or all tokens.
fn is_choice(template: &Rule, indices: &Map<&str, usize>, plain: &BitSet<usize>) -> bool {
    // The name of each one's node or rule. A token has none.
    let mut kinds: Vec<Option<&str>> = Vec::new();
    for alternative in template.alternatives.iter().filter(|alternative| !alternative.recovers()) {
        kinds.push(match (node(template, alternative), &alternative.items[..]) {
            (Some(name), _) => Some(name),
            (None, [only]) if !only.is_ignored => match &only.symbol.kind {
                SymbolKind::Literal(_) => None,
                SymbolKind::Named(name, arguments) if template.parameter(&name.text).is_none() => {
                    match indices.get(name.text.as_str()) {
                        Some(&index) if plain.contains(index) => Some(&name.text),
                        None if arguments.is_empty() => None,
                        _ => return false,
                    }
                }
                _ => return false,
            },
            _ => return false,
        });
    }
    kinds.iter().any(|kind| *kind != kinds[0])
}
