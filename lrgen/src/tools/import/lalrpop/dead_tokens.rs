//! Marks the tokens that never match.
//!
//! LALRPOP lets a rule use a token that an earlier tier of `match` hides. A `.lr` file says that this
//! is meant by a `_` before the token's name.

use super::presence::Features;
use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};
use crate::pipeline;
use crate::syntax::concrete::{NodeKind, Role, SyntaxTree};
use crate::syntax::{self, Configuration};

/// Every set of this many features is tried. A token that only a later one hides is left to the build,
/// whose message has the fix.
const MOST_FEATURES: usize = 8;

/// The imported `text`, with a `_` before each token that is hidden under some set of features.
pub fn mark(mut text: String, features: &Features) -> String {
    let source = Source::new("", &text);
    let mut features: Vec<String> = features.cargo_names();
    features.truncate(MOST_FEATURES);
    let mut dead: Set<String> = Set::default();
    for mask in 0..1_usize << features.len() {
        let chosen = features.iter().enumerate().filter(|(index, _)| mask >> index & 1 == 1);
        let chosen: Set<String> = chosen.map(|(_, name)| name.clone()).collect();
        let configuration = Configuration::new(move |(_, value)| {
            value.as_ref().is_some_and(|name| chosen.contains(name)).into()
        });
        dead.extend(hidden_tokens(&source, &configuration).unwrap_or_default());
    }
    for node in SyntaxTree::read(&source, &mut Diagnostics::default()).nodes.iter().rev() {
        let name: &str = source.slice(node.span);
        let is_symbol = matches!(node.kind, NodeKind::Name(Role::DeclaresToken | Role::Symbol));
        if is_symbol && dead.contains(name) && !name.starts_with('"') {
            text.insert(node.span.start, '_');
        }
    }
    text
}

/// The names of the tokens that a build would refuse. None if the grammar has a graver error.
fn hidden_tokens(source: &Source, configuration: &Configuration) -> Option<Vec<String>> {
    let diagnostics = &mut Diagnostics::default();
    let file = syntax::parse(source, configuration, diagnostics)?;
    let grammar = pipeline::lower(source, &file, diagnostics)?.grammar;
    let errors = diagnostics.sorted().into_iter().filter(|diagnostic| diagnostic.is_error());
    let shadowed = errors.filter(|error| error.code == Code::ShadowedPattern);
    let patterns: Set<Span> = shadowed.filter_map(Diagnostic::span).collect();
    let rules = grammar.lex_rules().filter(|rule| patterns.contains(&rule.opener.span));
    Some(rules.filter_map(|rule| Some(grammar.terminals[rule.terminal?].name.clone())).collect())
}
