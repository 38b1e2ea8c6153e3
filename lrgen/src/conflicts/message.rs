//! Words what was found out about a cause.

use super::causes::Conflict;
use super::derivation::{Example, Way};
use super::fixes::{Fix, distinct};
use super::{Effort, Findings, Subject, drawing};
use crate::diagnostics::wording::{count, list};
use crate::diagnostics::{Code, Diagnostic, Span};
use crate::grammar::{END, Grammar, NonterminalKind, Production, Symbol, TerminalId};
use crate::syntax::Algorithm;

/// How many other alternatives of a cause are pointed at.
const MOST_OTHERS: usize = 4;

pub fn diagnostic(subject: Subject, findings: &Findings, effort: Effort) -> Diagnostic {
    let Findings { cause, shown, example, algorithm, fix } = findings;
    let (grammar, token): (&Grammar, String) =
        (subject.grammar, token(subject.grammar, shown.terminal));
    let sort: &str = if shown.is_shift { "shift/reduce" } else { "reduce/reduce" };
    let is_ambiguous: bool = example.as_ref().is_some_and(|example| example.is_ambiguous);
    let message: String = match algorithm {
        _ if is_ambiguous => format!("the grammar is ambiguous ({sort} conflict before {token})"),
        Some(_) => format!(
            "{} is too weak here ({sort} conflict before {token})",
            subject.table.algorithm.title()
        ),
        None => format!("the parser cannot tell what to do ({sort} conflict before {token})"),
    };
    let mut diagnostic: Diagnostic =
        labelled(Diagnostic::error(Code::Conflict, message), subject, findings, &token);
    diagnostic
        .notes
        .extend(example.iter().flat_map(|example| notes(subject, shown, example, &token)));
    if cause.conflicts.len() > 1 {
        let tokens = distinct(cause.conflicts.iter().map(|conflict| conflict.terminal));
        let tokens: String = list(tokens.into_iter().map(|id| self::token(grammar, id)), "and");
        diagnostic = diagnostic.note(format!(
            "{} have this cause, before {tokens}",
            count(cause.conflicts.len(), "conflict")
        ));
    }
    if effort == Effort::Quick && !is_ambiguous && algorithm.is_none() {
        diagnostic = diagnostic.note(format!(
            "`lrgen check {}` searches longer for an ambiguity",
            subject.source.name
        ));
    }
    diagnostic
        .maybe_help(algorithm.map(|algorithm| choose(subject, algorithm)))
        .maybe_help(fix.as_ref().map(|fix| advice(subject, fix, &token)))
}

fn token(grammar: &Grammar, terminal: TerminalId) -> String {
    if terminal == END {
        "the end of input".to_owned()
    } else {
        format!("`{}`", grammar.terminals[terminal].name)
    }
}

/// The reduction and its rival.
fn parties<'a>(subject: Subject<'a>, conflict: &Conflict) -> [&'a Production; 2] {
    let rival = subject.table.dfa.items.production[conflict.rivals[0]];
    [conflict.reductions[0], rival].map(|id| &subject.grammar.productions[id])
}

fn labelled(
    diagnostic: Diagnostic,
    subject: Subject,
    findings: &Findings,
    token: &str,
) -> Diagnostic {
    let [reduced, rival] = parties(subject, findings.shown);
    let ends =
        |production: &Production| match subject.grammar.nonterminals[production.nonterminal].kind {
            NonterminalKind::MidRule => "this action could run",
            NonterminalKind::List => "an item of this list could end",
            _ if production.symbols.is_empty() => "this could be empty",
            _ => "this could end",
        };
    let is_accept: bool =
        subject.grammar.nonterminals[rival.nonterminal].kind == NonterminalKind::Start;
    let first: String = format!("{} before {token}", ends(reduced));
    let mut diagnostic: Diagnostic = match (reduced.span == rival.span, findings.shown.is_shift) {
        (true, true) => diagnostic.label(reduced.span, format!("{first}, or go on with it")),
        (true, false) => diagnostic.label(reduced.span, format!("{first} in more than one way")),
        (false, true) if is_accept => {
            diagnostic.label(reduced.span, first).label(rival.span, "or this could be complete")
        }
        (false, true) => diagnostic
            .label(reduced.span, first)
            .label(rival.span, format!("or this could go on with {token}")),
        (false, false) => {
            diagnostic.label(reduced.span, first).label(rival.span, format!("or {}", ends(rival)))
        }
    };
    let involved = findings.cause.conflicts.iter().flat_map(|conflict| parties(subject, conflict));
    let others: Vec<Span> = distinct(
        involved
            .map(|production| production.span)
            .filter(|span| ![reduced.span, rival.span].contains(span)),
    );
    for span in others.into_iter().take(MOST_OTHERS) {
        diagnostic = diagnostic.label(span, "this is involved too");
    }
    diagnostic
}

fn notes(subject: Subject, conflict: &Conflict, example: &Example, token: &str) -> [String; 3] {
    let [first, second]: &[Way; 2] = &example.ways;
    let [reduce, other] = parties(subject, conflict).map(|production| {
        match subject.grammar.nonterminals[production.nonterminal].kind {
            NonterminalKind::Tail | NonterminalKind::Start => "reduce".to_owned(),
            NonterminalKind::MidRule => "run the action".to_owned(),
            _ => format!(
                "reduce to `{}`",
                drawing::name(subject, Symbol::Nonterminal(production.nonterminal))
            ),
        }
    });
    let other: &str = if conflict.is_shift { "shift" } else { &other };
    if example.is_ambiguous {
        return [
            format!("this input has two trees: {}", first.marked()),
            format!("at the dot, the parser could {reduce}:\n{}", first.tree),
            format!("or it could {other}:\n{}", second.tree),
        ];
    }
    let situation: String = match (&first.before[..], first.before == second.before) {
        ([], true) => format!("at the start, seeing {token} is not enough to choose"),
        (before, true) => {
            format!("after {}, seeing {token} is not enough to choose", before.join(" "))
        }
        _ => "two inputs that differ before the dot lead to the same state".to_owned(),
    };
    [
        situation,
        format!("in {}, it must {reduce}:\n{}", first.marked(), first.tree),
        format!("in {}, it must {other}:\n{}", second.marked(), second.tree),
    ]
}

fn choose(subject: Subject, algorithm: Algorithm) -> String {
    let (title, keyword) = (algorithm.title(), algorithm.keyword());
    if subject.file.is_yacc {
        format!("{title} has no such conflict: pass `--algorithm {keyword}`")
    } else {
        format!("{title} has no such conflict: choose it with `#![algorithm({keyword})]`")
    }
}

fn advice(subject: Subject, fix: &Fix, token: &str) -> String {
    let (grammar, source) = (subject.grammar, subject.source);
    let mut steps: Vec<String> = Vec::new();
    if !fix.inline.is_empty() {
        let rules = fix
            .inline
            .iter()
            .map(|&id| format!("`{}`", source.slice(grammar.nonterminals[id].span)));
        steps.push(format!("mark {} `#[inline]`", list(rules, "and")));
    }
    if !fix.left.is_empty() {
        let names: Vec<&str> =
            fix.left.iter().map(|&id| grammar.terminals[id].name.as_str()).collect();
        let line: String = match (names.join(" "), grammar.precedences.is_empty()) {
            (_, _) if subject.file.is_yacc => {
                let written: Vec<&str> =
                    fix.left.iter().map(|&id| source.slice(grammar.terminals[id].span)).collect();
                format!("`%left {}`", written.join(" "))
            }
            (names, true) => format!("`precedence {{ left {names}; }}`"),
            (names, false) => format!("`left {names};` in `precedence`"),
        };
        steps
            .push(format!("say how the operators group, as with {line}; later lines bind tighter"));
    }
    if !fix.prefer_shift.is_empty() {
        let lines: Vec<usize> =
            distinct(fix.prefer_shift.iter().map(|span| source.line(span.start)));
        steps.push(format!(
            "to always go on with {token}, put `#[prefer_shift]` before the alternative on {} {}",
            if lines.len() == 1 { "line" } else { "lines" },
            list(lines.iter().map(usize::to_string), "and")
        ));
    }
    steps.join(", and ")
}
