//! Skips that run over a token, so that the parser never sees it.

use std::rc::Rc;

use regex_syntax::hir::{Hir, HirKind};

use super::lines::needs_line_break;
use super::{name, shown};
use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::grammar::characters::is_blank;
use crate::grammar::{Grammar, LexRule, Symbol, is_match, marks_break};
use crate::lexer::{Analysis, Recognizer};

const USE_LAYOUT: &str = "let `layout { newline Newline; }` make the token of skipped line breaks, \
    with `token Newline;` in place of the pattern";

/// `winning` has, for each rule, a text on which it wins.
pub fn check(analysis: &Analysis, winning: &[Option<&[u8]>], diagnostics: &mut Diagnostics) {
    let (grammar, rules): (&Grammar, &[Rc<LexRule>]) = (analysis.grammar, &analysis.patterns.rules);
    let is_skip = |&rule: &usize| {
        let rule: &LexRule = &rules[rule];
        rule.terminal.is_none() && !rule.is_guarded() && !rule.joins_lines
    };
    let skips: Vec<usize> = (0..rules.len()).filter(is_skip).collect();
    let mut reported: Set<(usize, usize)> = Set::default();
    for overlap in &analysis.overlaps {
        let text: &[u8] = &overlap.text;
        let is_break: bool = matches!(text, b"\n" | b"\r\n");
        // If a skip comes first, the token is not meant to have this text, unless it is for line breaks.
        let is_token = |&(rank, &rule): &(usize, &usize)| {
            rules[rule].terminal.is_some()
                && (rank == 0 && winning[rule].is_some() || is_break && marks_break(&rules[rule]))
        };
        let Some((_, &token)) = overlap.rules.iter().enumerate().find(is_token) else { continue };
        if is_break && grammar.layout.is_some() {
            continue;
        }
        for &skip in &skips {
            let may_run: bool = is_repetition(&rules[skip].hir) && overlap.rules.contains(&skip)
                || text.trim_ascii().is_empty() && is_blank(&rules[skip].hir);
            let longer = may_run.then(|| longer_match(analysis, skip, token, text)).flatten();
            let is_comment: bool = is_break && takes_line_end(&rules[skip]);
            if (longer.is_some() || is_comment) && reported.insert((skip, token)) {
                let (skip, token) = (&rules[skip], &rules[token]);
                diagnostics.push(message(grammar, skip, token, text, longer.as_deref()));
            }
        }
    }
}

/// A text that `skip` wins, and that is the token's `text` with one more character. If that comes
/// behind, the skip must also match `text` alone, or it is meant for what `\n +` is: to join lines.
fn longer_match(analysis: &Analysis, skip: usize, token: usize, text: &[u8]) -> Option<Vec<u8>> {
    let recognizer: &Recognizer = &analysis.recognizer;
    let matches = |text: &[u8]| {
        let step = |state, &byte: &u8| recognizer.after(state, byte);
        recognizer.matches(text.iter().fold(Recognizer::START, step))
    };
    let is_lost = |longer: &Vec<u8>| {
        matches(longer).any(|rule| rule == skip)
            && matches(longer).all(|rule| rule != token || rule > skip)
    };
    let others = b" \t\r\n".iter().copied().chain(b'!'..=b'~');
    let behind = others.clone().filter(|_| matches(text).any(|rule| rule == skip));
    let before = others.map(|byte| [&[byte], text].concat());
    before.chain(behind.map(|byte| [text, &[byte]].concat())).find(is_lost)
}

/// Whether `rule` is a comment that has the end of its line. A mere `\\` joins lines on purpose.
fn takes_line_end(rule: &LexRule) -> bool {
    if rule.rest.is_some() {
        return needs_line_break(rule);
    }
    let is_join: bool = is_match(&rule.hir, "\\\n");
    rule.may_end_with("\n") && rule.is_unbounded() && rule.may_contain("z") && !is_join
}

fn is_repetition(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Capture(capture) => is_repetition(&capture.sub),
        HirKind::Alternation(parts) => parts.iter().any(is_repetition),
        kind => matches!(kind, HirKind::Repetition(repetition) if repetition.max.is_none()),
    }
}

/// `longer` is a match of the skip that has `text` in it. A comment has none.
fn message(
    grammar: &Grammar,
    skip: &LexRule,
    token: &LexRule,
    text: &[u8],
    longer: Option<&[u8]>,
) -> Diagnostic {
    // A skipped word may well start with a keyword, and free text may well lose its blanks.
    let has_blank: bool = longer.is_none_or(|longer| longer.iter().any(u8::is_ascii_whitespace));
    let symbol: Option<Symbol> = token.terminal.map(Symbol::Terminal);
    let mut symbols = grammar.productions.iter().flat_map(|production| &production.symbols);
    let is_harmful: bool = has_blank
        && (token.is_literal || is_blank(&token.hir) || marks_break(token))
        && symbols.any(|&used| Some(used) == symbol);
    let example: String = longer.map_or_else(
        || format!("it ends in {}", shown(text)),
        |longer| format!("it takes {} as a whole", shown(longer)),
    );
    let title = format!("this skip can swallow the token `{}`", name(grammar, token));
    let diagnostic: Diagnostic = Diagnostic::error_if(is_harmful, Code::SwallowedToken, title)
        .label(skip.opener.span, example)
        .label(token.opener.span, "so this token is lost there");
    if matches!(text, [.., b'\n' | b'\r']) {
        diagnostic
            .help("let the skip stop before a line break, or mark it `#[joins_lines]` if that is meant")
            .help(format!("or {USE_LAYOUT}"))
    } else {
        diagnostic.help(format!("take {} out of the skip", shown(text)))
    }
}
