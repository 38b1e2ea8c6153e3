//! FIRST, FOLLOW and a shortest example of a rule.
//!
//! They need no automaton, so they are found on the spot, and are never out of date. A grammar that is
//! being written has mistakes, so they are those of its *skeleton*: the alternatives that could be read,
//! without values, and with a token for each name that is not declared yet.

use crate::collections::Set;
use crate::diagnostics::{Diagnostics, Span};
use crate::emit::code_span;
use crate::grammar::{
    self, END, Grammar, NonterminalId, NonterminalKind, Sets, Shortest, Symbol, TerminalSet,
};
use crate::syntax::ast::{ERROR_TOKEN, File, Item, Lexeme, Name, SymbolKind, TokenName};
use crate::tools::lsp::analysis::Inputs;

const MOST_LISTED: usize = 60;

/// Paragraphs of Markdown. None if not even the skeleton makes sense.
pub fn describe(inputs: &Inputs, rule: &str) -> Option<Vec<String>> {
    let (source, file) = inputs.read(&mut Diagnostics::default());
    let mut file: File = skeleton(file?);
    let index: usize = file.rules.iter().position(|declared| declared.name.text == rule)?;
    file.rules[index].is_inline = false;
    let span: Span = file.rules[index].name.span;
    let describe = |file: &File, is_used: bool| {
        let grammar: Grammar = grammar::build(&source, file, &mut Diagnostics::default())?;
        let is_own = |&id: &NonterminalId| {
            let nonterminal = &grammar.nonterminals[id];
            nonterminal.kind == NonterminalKind::Rule && nonterminal.span == span
        };
        let instances: Vec<NonterminalId> = grammar.rules().filter(is_own).collect();
        (!instances.is_empty()).then(|| paragraphs(&grammar, &instances, is_used))
    };
    describe(&file, true).or_else(|| {
        file.rules[index].is_public = true;
        describe(&file, false)
    })
}

fn skeleton(mut file: File) -> File {
    file.damage.clear();
    let tokens = file.lexemes.iter().filter_map(|lexeme| Some(lexeme.token.as_ref()?.name()));
    let names =
        file.rules.iter().map(|rule| &rule.name).chain(tokens).map(|name| name.text.as_str());
    let mut known: Set<&str> = names.chain(grammar::built_ins()).chain([ERROR_TOKEN]).collect();
    let mut unknown: Vec<Name> = Vec::new();
    for rule in &file.rules {
        rule.walk(|symbol| {
            if let SymbolKind::Named(name, _) = &symbol.kind
                && rule.parameter(&name.text).is_none()
                && known.insert(&name.text)
            {
                unknown.push(name.clone());
            }
        });
    }
    // A rule of which nothing could be read would take all that use it out of the grammar.
    let empty = file.rules.extract_if(.., |rule| rule.alternatives.is_empty());
    unknown.extend(empty.map(|rule| rule.name));
    for rule in &mut file.rules {
        rule.value_type = None;
        for alternative in &mut rule.alternatives {
            (alternative.action, alternative.precedence) = (None, None);
            let symbols = alternative.items.drain(..).map(|item| item.symbol);
            let symbols = symbols.filter(|symbol| !matches!(symbol.kind, SymbolKind::Do { .. }));
            alternative.items = symbols.map(Item::from).collect();
        }
    }
    let token = |name: Name| Lexeme {
        span: name.span,
        token: Some(TokenName::Named(name)),
        ..Lexeme::default()
    };
    file.lexemes.extend(unknown.into_iter().map(token));
    file
}

/// A template has the sets of all its `instances` together.
fn paragraphs(grammar: &Grammar, instances: &[NonterminalId], is_used: bool) -> Vec<String> {
    let (sets, shortest) = (Sets::new(grammar), Shortest::new(grammar));
    let (mut first, mut follow) = (grammar.no_terminals(), grammar.no_terminals());
    for &id in instances {
        first.union_with(&sets.first[id]);
        follow.union_with(&sets.follow[id]);
    }
    let inputs = instances.iter().map(|&id| shortest.input(&[Symbol::Nonterminal(id)]));
    let input: Vec<Symbol> = inputs.min_by_key(Vec::len).unwrap_or_default();
    let word = |&symbol: &Symbol| {
        let literal = symbol.terminal().and_then(|id| grammar.terminals[id].literal.as_deref());
        literal.unwrap_or(grammar.name(symbol))
    };
    let example: String = match &input[..] {
        [] => "the empty input".to_owned(),
        _ => code_span(&input.iter().map(word).collect::<Vec<&str>>().join(" ")),
    };
    let follow: String = if is_used {
        listed(grammar, &follow)
    } else {
        "nothing, since no `pub` rule leads here".to_owned()
    };
    vec![
        format!("**FIRST** {}", listed(grammar, &first)),
        format!("**FOLLOW** {follow}"),
        format!("**Shortest example** {example}"),
    ]
}

fn listed(grammar: &Grammar, set: &TerminalSet) -> String {
    let members =
        grammar.listed_terminals().into_iter().filter(|&id| id != END && set.contains(id));
    let mut names: Vec<String> = members.map(|id| code_span(&grammar.terminals[id].name)).collect();
    if names.len() > MOST_LISTED {
        let rest: usize = names.split_off(MOST_LISTED).len();
        names.push(format!("{rest} more"));
    }
    if set.contains(END) {
        names.push("the end of input".to_owned());
    }
    if names.is_empty() { "nothing".to_owned() } else { names.join(", ") }
}
