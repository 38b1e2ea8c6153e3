//! The lexer's modes, each with its patterns in the order in which they win ties.

use std::cmp::Reverse;
use std::rc::Rc;

use super::scope::{Scope, duplicate};
use super::subpatterns::Subpatterns;
use super::tokens::mode_of;
use super::{Grammar, LexRule, ModeSwitch, TerminalId, line_breaks, openers, regex, tags};
use crate::collections::{IdVec, Map, Set, sorted_by_key, to_vec};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::limits;
use crate::syntax::ast::{self, Lexeme, MAIN_MODE, Matcher, Name, Switch};

#[derive(Clone, Debug, Default)]
pub struct Mode {
    pub name: String,
    /// Of the rules with the longest match, the first wins.
    pub rules: Vec<Rc<LexRule>>,
    /// How many of the first rules the mode declares itself.
    pub declared: usize,
    pub base: Option<usize>,
}

pub fn modes(scope: &Scope, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<Mode> {
    let (mut modes, indices) = declare_modes(scope, diagnostics);
    let mut declared: Vec<Vec<LexRule>> = vec![Vec::new(); modes.len()];
    let mut subpatterns = Subpatterns::new(scope, diagnostics);
    for lexeme in &scope.file.lexemes {
        diagnostics.extend(idle_contextual(scope, grammar, lexeme));
        if lexeme.pattern.is_none() {
            continue;
        }
        let switch: Option<ModeSwitch> = switch(scope, lexeme, &indices, diagnostics);
        let terminal = lexeme.token.as_ref().and_then(|token| scope.terminal(token));
        let rule: Option<LexRule> =
            LexRule::of(terminal, lexeme, grammar, &mut subpatterns, diagnostics);
        declared[indices[mode_of(lexeme)]].extend(rule.map(|rule| LexRule { switch, ..rule }));
    }
    for (id, terminal) in grammar.terminals.enumerate() {
        if let Some(text) = terminal.literal.clone().filter(|_| terminal.name.starts_with('"')) {
            let literal = Matcher { text, is_regex: false, span: terminal.span };
            declared[0].extend(LexRule::of_literal(
                id,
                &literal,
                grammar,
                &mut subpatterns,
                diagnostics,
            ));
        }
    }
    subpatterns.finish(
        regex::Flags { ignores_case: false, reads_bytes: grammar.reads_bytes() },
        diagnostics,
    );
    set_bases(scope, &mut modes, &indices, diagnostics);
    let mut count: usize = number(&mut modes, declared);
    inherit(&mut modes, grammar.terminals.len());
    let starts: Vec<(usize, Span)> = first_modes(scope, &indices, diagnostics);
    tags::resolve(&mut modes, &starts, grammar.reads_bytes(), diagnostics);
    diagnostics.extend(idle_joins(scope, &modes));
    for (index, mode) in modes.iter_mut().enumerate() {
        for whole in openers::settle(&mut mode.rules, index, grammar.reads_bytes(), diagnostics) {
            mode.rules.push(Rc::new(LexRule { number: count, ..whole }));
            count += 1;
        }
        if grammar.layout.is_some() {
            line_breaks::treat_alike(&mut mode.rules);
        }
        line_breaks::keep_for_tokens(&mut mode.rules, grammar.layout.is_some());
        if let Some(excess) = mode.rules.get(limits::PATTERNS) {
            let message = format!("the mode has more than {} patterns", limits::PATTERNS);
            diagnostics.push(Diagnostic::error(Code::Limit, message).at(excess.opener.span));
            mode.rules.truncate(limits::PATTERNS);
            mode.declared = mode.declared.min(limits::PATTERNS);
        }
    }
    let mut rules = modes.iter().flat_map(|mode| &mode.rules);
    if let Some(excess) = rules.find(|rule| rule.number == limits::ALL_PATTERNS) {
        let message = format!("the modes have more than {} patterns", limits::ALL_PATTERNS);
        diagnostics.push(Diagnostic::error(Code::Limit, message).at(excess.opener.span));
        modes.fill(Mode::default());
    }
    modes
}

/// The mode in which each `pub` rule starts, with the rule's name.
fn first_modes(
    scope: &Scope,
    indices: &Map<&str, usize>,
    diagnostics: &mut Diagnostics,
) -> Vec<(usize, Span)> {
    let mut starts: Vec<(usize, Span)> = Vec::new();
    for rule in &scope.file.rules {
        let mode: Option<usize> =
            rule.mode.as_ref().and_then(|name| index_of(scope, name, indices, diagnostics));
        if rule.is_public {
            starts.push((mode.unwrap_or(0), rule.name.span));
        } else if let Some(name) = &rule.mode {
            let error =
                Diagnostic::error(Code::BadAttribute, "only a `pub` rule can have a `#[mode]`");
            let help: &str =
                "within a parse, tokens change the mode by `#[push]`, `#[pop]` and `#[switch]`";
            diagnostics.push(error.label(name.span, "this says where a parse starts").help(help));
        }
    }
    starts
}

/// The base of the mode at `index`, the base of that, and so on.
fn ancestors(modes: &[Mode], index: usize) -> Vec<usize> {
    to_vec(std::iter::successors(modes[index].base, |&base| modes[base].base))
}

/// Gives each mode the rules that it has `declared`, and returns how many those are. Literals come
/// first, and so win a tie. A mode's rules get lower numbers than those of its base, for the same reason.
fn number(modes: &mut [Mode], mut declared: Vec<Vec<LexRule>>) -> usize {
    let mut count: usize = 0;
    for home in sorted_by_key(0..modes.len(), |index| Reverse(ancestors(modes, index).len())) {
        let mut rules: Vec<LexRule> = std::mem::take(&mut declared[home]);
        let mut regexes: Vec<LexRule> = to_vec(rules.extract_if(.., |rule| !rule.is_literal));
        rules.append(&mut regexes);
        modes[home].declared = rules.len();
        for rule in rules {
            modes[home].rules.push(Rc::new(LexRule { home, number: count, ..rule }));
            count += 1;
        }
    }
    count
}

fn set_bases(
    scope: &Scope,
    modes: &mut [Mode],
    indices: &Map<&str, usize>,
    diagnostics: &mut Diagnostics,
) {
    for ast::Mode { name, base } in scope.file.modes.iter().take(limits::MODES).rev() {
        let Some(written) = base else { continue };
        let Some(base) = index_of(scope, written, indices, diagnostics) else { continue };
        let index: usize = indices[name.text.as_str()];
        if base == index || ancestors(modes, base).contains(&index) {
            let message = format!("the mode `{}` is its own base", modes[index].name);
            diagnostics.push(Diagnostic::error(Code::EndlessExpansion, message).at(written.span));
        } else {
            modes[index].base.get_or_insert(base);
        }
    }
}

/// Adds to each mode the rules of its base, and of that one's, but for tokens that it has itself.
fn inherit(modes: &mut [Mode], terminals: usize) {
    for index in 0..modes.len() {
        // The nearest mode that declares each token.
        let mut homes: IdVec<TerminalId, Option<usize>> = IdVec::filled(None, terminals);
        let mut rules: Vec<Rc<LexRule>> = Vec::new();
        for home in [vec![index], ancestors(modes, index)].concat() {
            for rule in &modes[home].rules[..modes[home].declared] {
                if rule.terminal.is_none_or(|id| *homes[id].get_or_insert(home) == home) {
                    rules.push(rule.clone());
                }
            }
        }
        modes[index].rules = rules;
    }
}

/// The errors for `#[joins_lines]` where no line break counts.
fn idle_joins(scope: &Scope, modes: &[Mode]) -> Vec<Diagnostic> {
    let file = scope.file;
    let has_token =
        || modes.iter().flat_map(|mode| &mode.rules).any(|rule| line_breaks::marks_break(rule));
    if file.layout.as_ref().is_some_and(|layout| layout.newline.is_some())
        || !file.damage.is_empty()
        || has_token()
    {
        return Vec::new();
    }
    let message: &str =
        "without a `newline` in a `layout`, no line break counts, so there is none to join";
    let help: &str = "add `layout { newline Newline; }`, or remove the attribute";
    let spans = file.lexemes.iter().filter_map(|lexeme| lexeme.attributes.joins_lines);
    spans.map(|span| Diagnostic::error(Code::BadLayout, message).at(span).help(help)).collect()
}

/// The error for a `#[contextual]` that has nothing to act on.
fn idle_contextual(scope: &Scope, grammar: &Grammar, lexeme: &Lexeme) -> Option<Diagnostic> {
    let file = scope.file;
    let span: Span = lexeme.attributes.contextual.filter(|_| lexeme.pattern.is_none())?;
    let newline = grammar.layout.as_ref().map(|layout| layout.newline);
    let is_unknown: bool = newline.is_none()
        && grammar.insertion.is_none()
        && (file.layout.is_some() || !file.damage.is_empty());
    (!is_unknown && newline != scope.terminal(lexeme.token.as_ref()?)).then(|| {
        Diagnostic::error(
            Code::BadGuard,
            "`#[contextual]` guards a pattern, and this token has none",
        )
        .at(span)
        .note("of the tokens that a layout makes, only its `newline` can be contextual")
    })
}

fn declare_modes<'a>(
    scope: &Scope<'a>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Mode>, Map<&'a str, usize>) {
    let mut modes: Vec<Mode> = vec![Mode { name: MAIN_MODE.to_owned(), ..Mode::default() }];
    let mut indices: Map<&str, usize> = Map::from_iter([(MAIN_MODE, 0)]);
    let mut declared: Map<&str, Span> = Map::default();
    let bases = scope.file.modes.iter().filter_map(|mode| Some(mode.base.as_ref()?.text.as_str()));
    let used: Set<&str> = (scope.file.lexemes.iter())
        .filter_map(|lexeme| match &lexeme.attributes.switch {
            Some(Switch::Push(mode) | Switch::To(mode)) => Some(mode.text.as_str()),
            _ => None,
        })
        .chain(bases)
        .chain(scope.file.rules.iter().filter_map(|rule| Some(rule.mode.as_ref()?.text.as_str())))
        .collect();
    for name in scope.file.modes.iter().map(|mode| &mode.name).filter(|name| name.text != MAIN_MODE)
    {
        if let Some(first) = declared.insert(&name.text, name.span) {
            diagnostics.push(duplicate(
                &format!("mode `{}` is defined twice", name.text),
                name.span,
                first,
            ));
            continue;
        }
        if !used.contains(name.text.as_str()) && scope.file.damage.is_empty() {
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
        diagnostics.push(Diagnostic::error(Code::Limit, message).at(excess.name.span));
    }
    (modes, indices)
}

fn switch(
    scope: &Scope,
    lexeme: &Lexeme,
    indices: &Map<&str, usize>,
    diagnostics: &mut Diagnostics,
) -> Option<ModeSwitch> {
    match lexeme.attributes.switch.as_ref()? {
        Switch::Push(name) => index_of(scope, name, indices, diagnostics).map(ModeSwitch::Push),
        Switch::To(name) => index_of(scope, name, indices, diagnostics).map(ModeSwitch::To),
        Switch::Pop => Some(ModeSwitch::Pop),
    }
}

fn index_of(
    scope: &Scope,
    name: &Name,
    indices: &Map<&str, usize>,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    let index: Option<&usize> = indices.get(name.text.as_str());
    if index.is_none() {
        let advice = || format!("define `mode {} {{ .. }}`", name.text);
        scope.report_unknown("mode", name, indices.keys().copied(), advice, diagnostics);
    }
    index.copied()
}
