//! The lexer's modes, each with its patterns in the order in which they win ties.

use regex_syntax::hir::Hir;

use super::keywords::Keywords;
use super::scope::{Scope, duplicate};
use super::shadowing::{self, Shadowing};
use super::tokens::mode_of;
use super::{Grammar, TerminalId, ValueType, regex};
use crate::collections::Map;
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::limits;
use crate::syntax::ast::{Lexeme, MAIN_MODE, Matcher, Pattern, Rest, Switch};

#[derive(Clone, Debug, Default)]
pub struct Mode {
    pub name: String,
    /// Of the rules with the longest match, the first wins.
    pub rules: Vec<LexRule>,
    /// Those of the rules that spell out a word.
    pub keywords: Keywords,
}

#[derive(Clone, Debug)]
pub struct LexRule {
    /// None for a skip.
    pub terminal: Option<TerminalId>,
    /// A literal that ignores case has become a regex.
    pub opener: Matcher,
    pub hir: Hir,
    pub rest: Option<Rest>,
    pub switch: Option<ModeSwitch>,
    was_regex: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    Push(usize),
    Pop,
}

pub fn modes(scope: &Scope, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<Mode> {
    if let Some(extern_type) = &scope.file.rust.extern_type {
        check_extern(scope, extern_type.span, diagnostics);
        return Vec::new();
    }
    let (mut modes, indices) = declare_modes(scope, diagnostics);
    for lexeme in &scope.file.lexemes {
        let Some(Pattern::Text { opener, rest }) = &lexeme.pattern else { continue };
        let switch: Option<ModeSwitch> = switch(scope, lexeme, &indices, diagnostics);
        let terminal = lexeme.token.as_ref().and_then(|token| scope.terminal(token));
        let ignores_case: bool = lexeme.attributes.ignore_case || grammar.options.ignore_case;
        let rule = lex_rule(terminal, opener, rest.as_ref(), ignores_case, diagnostics);
        modes[indices[mode_of(lexeme)]].rules.extend(rule.map(|rule| LexRule { switch, ..rule }));
    }
    for (id, terminal) in grammar.terminals.enumerate() {
        if let Some(text) = terminal.literal.clone().filter(|_| terminal.name.starts_with('"')) {
            let opener = Matcher { text, is_regex: false, span: terminal.span };
            let ignores_case: bool = grammar.options.ignore_case;
            modes[0].rules.extend(lex_rule(Some(id), &opener, None, ignores_case, diagnostics));
        }
    }
    for mode in &mut modes {
        mode.rules.sort_by_key(|rule| rule.was_regex);
        // Keywords that are too many for a trie are too many for the DFA, which is reported next.
        mode.keywords = Keywords::among(&mode.rules).unwrap_or_default();
        check_shadowing(mode, diagnostics);
    }
    modes
}

fn declare_modes<'a>(
    scope: &Scope<'a>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Mode>, Map<&'a str, usize>) {
    let mut modes: Vec<Mode> = vec![Mode { name: MAIN_MODE.to_owned(), ..Mode::default() }];
    let mut indices: Map<&str, usize> = Map::from_iter([(MAIN_MODE, 0)]);
    let mut declared: Map<&str, Span> = Map::default();
    let pushed: crate::collections::Set<&str> = (scope.file.lexemes.iter())
        .filter_map(|lexeme| match &lexeme.attributes.switch {
            Some(Switch::Push(mode)) => Some(mode.text.as_str()),
            _ => None,
        })
        .collect();
    for name in scope.file.modes.iter().filter(|name| name.text != MAIN_MODE) {
        if let Some(first) = declared.insert(&name.text, name.span) {
            diagnostics.push(duplicate(
                &format!("mode `{}` is defined twice", name.text),
                name.span,
                first,
            ));
            continue;
        }
        if !pushed.contains(name.text.as_str()) && scope.file.damage.is_empty() {
            let message = format!("the lexer never enters the mode `{}`", name.text);
            let help = format!("put `#[push({})]` on the token that opens it", name.text);
            diagnostics
                .push(Diagnostic::warning(Code::UnusedMode, message).at(name.span).help(help));
        }
        indices.insert(&name.text, modes.len());
        modes.push(Mode { name: name.text.clone(), ..Mode::default() });
    }
    if let Some(excess) = scope.file.modes.get(limits::MODES) {
        let message = format!("the grammar has more than {} modes", limits::MODES);
        diagnostics.push(Diagnostic::error(Code::Limit, message).at(excess.span));
    }
    (modes, indices)
}

fn switch(
    scope: &Scope,
    lexeme: &Lexeme,
    indices: &Map<&str, usize>,
    diagnostics: &mut Diagnostics,
) -> Option<ModeSwitch> {
    let Switch::Push(name) = lexeme.attributes.switch.as_ref()? else {
        return Some(ModeSwitch::Pop);
    };
    let index: Option<&usize> = indices.get(name.text.as_str());
    if index.is_none() {
        let advice = || format!("define `mode {} {{ .. }}`", name.text);
        scope.report_unknown("mode", name, indices.keys().copied(), advice, diagnostics);
    }
    index.copied().map(ModeSwitch::Push)
}

fn lex_rule(
    terminal: Option<TerminalId>,
    written: &Matcher,
    rest: Option<&Rest>,
    ignores_case: bool,
    diagnostics: &mut Diagnostics,
) -> Option<LexRule> {
    let is_delimited: bool = matches!(rest, Some(Rest::Between(_) | Rest::Nested(_)));
    if let Some(Rest::Between(closer) | Rest::Nested(closer)) = rest
        && closer.text.is_empty()
    {
        diagnostics
            .push(Diagnostic::error(Code::EmptyMatch, "the closing text is empty").at(closer.span));
    }
    let (opener, hir) = diagnostics.take(regex::compile(written, ignores_case && !is_delimited))?;
    let was_regex: bool = written.is_regex;
    Some(LexRule { terminal, opener, hir, rest: rest.cloned(), switch: None, was_regex })
}

fn check_shadowing(mode: &Mode, diagnostics: &mut Diagnostics) {
    let Some(first) = mode.rules.first() else { return };
    let Some(findings) = shadowing::of_each_rule(mode) else {
        let largest = mode.rules.iter().max_by_key(|rule| regex::atoms(&rule.hir)).unwrap_or(first);
        let message = format!("the lexer would have more than {} states", limits::LEXER_STATES);
        return diagnostics.push(
            Diagnostic::error(Code::Limit, message)
                .label(largest.opener.span, "this is its largest pattern")
                .help("avoid large counted repetitions, or scan the token `with` a function"),
        );
    };
    for (rule, shadowing) in mode.rules.iter().zip(findings) {
        let Shadowing::Shadowed { by, text } = shadowing else { continue };
        diagnostics.push(
            Diagnostic::warning(Code::ShadowedPattern, "this pattern never wins")
                .label(rule.opener.span, "others take all that it matches")
                .label(mode.rules[by].opener.span, format!("this one takes {}", quoted(&text)))
                .note("the longest match wins, then a literal over a regex, then the earlier declaration")
                .maybe_help(rule.was_regex.then_some("declare the more specific pattern first")),
        );
    }
}

fn check_extern(scope: &Scope, extern_span: Span, diagnostics: &mut Diagnostics) {
    let mut mixed = |span: Span| {
        diagnostics.push(
            Diagnostic::error(Code::MixedLexers, "a grammar with `extern` has no lexer of its own")
                .at(span)
                .label(extern_span, "all the tokens come from here"),
        );
    };
    scope.file.modes.iter().for_each(|mode| mixed(mode.span));
    let is_own = |lexeme: &&Lexeme| {
        !matches!(lexeme.pattern, Some(Pattern::Extern { .. })) && !lexeme.attributes.end_of_input
    };
    scope.file.lexemes.iter().filter(is_own).for_each(|lexeme| mixed(lexeme.span));

    for lexeme in &scope.file.lexemes {
        if let Some(Pattern::Extern { pattern, value_type }) = &lexeme.pattern
            && ValueType::written(value_type.as_ref(), Vec::new()) != ValueType::Unit
            && !pattern.mentions("_")
        {
            diagnostics.push(
                Diagnostic::error(
                    Code::UnclearValue,
                    "this pattern does not say where the value is",
                )
                .at(pattern.span)
                .help("put `_` in its place, as in `Num -> i64 = Tok::Num(_)`"),
            );
        }
    }
}
