//! Warnings about what is declared and never used. A leading `_` says that this is meant.

use crate::collections::{BitSet, digraph};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, wording};
use crate::grammar::scope::{Meaning, Scope};
use crate::grammar::{Grammar, PrecedenceId, TerminalSet, or_keyword};
use crate::syntax::ast::{ERROR_TOKEN, Layout, Name, SymbolKind};

pub fn usage(scope: &Scope, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let rules = &scope.file.rules;
    let mut used: TerminalSet = grammar.no_terminals();
    let mut callees: Vec<Vec<usize>> = vec![Vec::new(); rules.len()];
    for (rule, callees) in rules.iter().zip(&mut callees) {
        rule.walk(|symbol| {
            if let Some(token) = scope.keyword_token(rule, symbol) {
                for keyword in or_keyword::keywords(grammar, token) {
                    used.insert(keyword);
                }
            }
            let meaning: Option<Meaning> = match &symbol.kind {
                SymbolKind::Named(name, _) if rule.parameter(&name.text).is_none() => {
                    scope.meaning(&name.text)
                }
                SymbolKind::Literal(text) => scope.literal(text).map(Meaning::Terminal),
                _ => None,
            };
            match meaning {
                Some(Meaning::Terminal(terminal)) => drop(used.insert(terminal)),
                Some(Meaning::Rule(callee)) => callees.push(callee),
                _ => {}
            }
        });
    }

    let roots = (0..rules.len())
        .filter(|&i| rules[i].is_public || may_be_unused(scope, &rules[i].name.text));
    let reachable = digraph::reachable(rules.len(), roots, |rule| callees[rule].iter().copied());
    for (_, rule) in rules.iter().enumerate().filter(|&(index, _)| !reachable.contains(index)) {
        let Name { text, span } = &rule.name;
        diagnostics.push(
            Diagnostic::warning(Code::UnreachableRule, format!("no `pub` rule leads to `{text}`"))
                .at(*span)
                .help("use it, make it `pub`, or remove it"),
        );
    }
    tokens(scope, grammar, &used, diagnostics);
    precedences(scope, grammar, diagnostics);
    if !may_be_unused(scope, ERROR_TOKEN) {
        error_options(grammar, diagnostics);
    }
}

/// What only another configuration uses is not unused.
pub(super) fn may_be_unused(scope: &Scope, name: &str) -> bool {
    name.starts_with('_') || scope.file.disabled.words.contains(name)
}

fn error_options(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let options = [
        grammar.options.error_details,
        grammar.options.report_all_errors,
        grammar.options.stop_at_invalid_tokens,
    ];
    for span in options.into_iter().flatten().filter(|_| grammar.error_terminal.is_none()) {
        let diagnostic = Diagnostic::warning(Code::BadAttribute, "this option has no effect");
        diagnostics.push(diagnostic.label(span, "no rule uses the token `error`"));
    }
}

fn tokens(scope: &Scope, grammar: &Grammar, used: &TerminalSet, diagnostics: &mut Diagnostics) {
    for (id, terminal) in grammar.terminals.enumerate().skip(1) {
        let literal: Option<String> = terminal.literal.as_deref().map(wording::quoted);
        let mut names = literal.iter().chain([&terminal.name]);
        if !used.contains(id) && !names.any(|name| may_be_unused(scope, name)) {
            let message = format!("no rule uses the token `{}`", terminal.name);
            let help: &str = if scope
                .file
                .layout
                .iter()
                .flat_map(Layout::tokens)
                .any(|name| scope.terminal(name) == Some(id))
            {
                "the layout names it: let a rule take it, or remove it there"
            } else {
                "remove it; or, to keep its text reserved, start its name with `_`"
            };
            diagnostics
                .push(Diagnostic::warning(Code::UnusedToken, message).at(terminal.span).help(help));
        }
    }
}

fn precedences(scope: &Scope, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let alternatives = scope.file.alternatives();
    let by_attribute = alternatives.filter_map(|a| scope.precedence(a.precedence.as_ref()?));
    let by_token = grammar.terminals.iter().filter_map(|terminal| terminal.precedence);
    let used: BitSet<PrecedenceId> =
        BitSet::of(grammar.precedences.len(), by_attribute.chain(by_token));
    let unused = grammar.precedences.enumerate().filter(|&(id, _)| !used.contains(id));
    for (_, member) in
        unused.filter(|(_, member)| !scope.file.disabled.words.contains(&member.name))
    {
        let message = format!("`{}` is no token, and no `#[prec]` names it", member.name);
        let unused = Diagnostic::warning(Code::UnusedPrecedence, message).at(member.span);
        let unranked = grammar.terminals.iter().filter(|terminal| terminal.precedence.is_none());
        let tokens = unranked.map(|terminal| &*terminal.name);
        diagnostics.push(match scope.meaning(&member.name) {
            Some(Meaning::Rule(_)) => unused.help(format!(
                "a rule has no precedence: list the tokens of `{}` here, and make it `#[inline]`",
                member.name
            )),
            _ => unused.suggest(wording::closest(&member.name, tokens)),
        });
    }
}
