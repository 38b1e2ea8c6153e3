//! Words what was found out about a cause.

use super::causes::Conflict;
use super::derivation::{Example, Way};
use super::fixes::Fix;
use super::{Cures, Effort, Explaining, Findings, Notation, drawing};
use crate::automaton::Tabulated;
use crate::collections::distinct;
use crate::diagnostics::wording::{count, list};
use crate::diagnostics::{Code, Diagnostic, Span};
use crate::grammar::{END, Grammar, NonterminalKind, Production, Symbol, TerminalId};
use crate::syntax::Algorithm;

/// How many other alternatives of a cause are pointed at.
const MOST_OTHERS: usize = 4;

pub fn diagnostic(
    tabulated: &Tabulated,
    findings: &Findings,
    explaining: Explaining,
) -> Diagnostic {
    let Explaining { effort, notation, .. } = explaining;
    let Findings { cause, shown, example, cures: Cures { algorithm, fix, glr, same_line } } =
        findings;
    let (grammar, token): (&Grammar, String) =
        (tabulated.grammar, token(tabulated.grammar, shown.terminal));
    let sort: &str = if shown.is_shift { "shift/reduce" } else { "reduce/reduce" };
    let is_ambiguous: bool = example.as_ref().is_some_and(|example| example.is_ambiguous);
    let message: String = match algorithm {
        _ if is_ambiguous => format!("the grammar is ambiguous ({sort} conflict before {token})"),
        Some(_) => format!(
            "{} is too weak here ({sort} conflict before {token})",
            tabulated.table.algorithm.title()
        ),
        None => format!("the parser cannot tell what to do ({sort} conflict before {token})"),
    };
    let mut diagnostic: Diagnostic =
        labelled(Diagnostic::error(Code::Conflict, message), tabulated, findings, &token);
    if let Some(example) = example {
        diagnostic.notes.extend(notes(tabulated, shown, example, &token));
    }
    if cause.conflicts.len() > 1 {
        let tokens = distinct(cause.conflicts.iter().map(|conflict| conflict.terminal));
        let tokens: String = list(tokens.into_iter().map(|id| self::token(grammar, id)), "and");
        diagnostic = diagnostic.note(format!(
            "{} have this cause, before {tokens}",
            count(cause.conflicts.len(), "conflict")
        ));
    }
    let is_ranked = |party: &&Production| {
        let mut alternatives = tabulated.file.alternatives();
        alternatives.any(|written| {
            written.span == party.span && (written.prefer_shift || written.precedence.is_some())
        })
    };
    if !shown.is_shift && parties(tabulated, shown).iter().any(is_ranked) {
        let note: &str =
            "`#[prefer_shift]` and `#[prec]` do nothing here, since neither choice is a shift";
        diagnostic = diagnostic.note(note);
    }
    diagnostic.notes.extend(two_instances(grammar, parties(tabulated, shown)));
    if effort == Effort::Quick && !is_ambiguous && algorithm.is_none() {
        diagnostic = diagnostic.note(format!(
            "`lrgen check {}` searches longer for an ambiguity",
            tabulated.source.name
        ));
    }
    diagnostic
        .maybe_help(algorithm.map(|algorithm| choose(notation, algorithm)))
        .maybe_help(fix.as_ref().map(|fix| advice(tabulated, notation, fix, &token)))
        .maybe_help((!same_line.is_empty()).then(|| marks(tabulated, same_line, fix.is_some())))
        .maybe_help((!glr.is_empty()).then(|| {
            format!(
                "{}to let the parser look as far ahead as it takes, {}",
                if fix.is_some() { "or, " } else { "" },
                notation.choose_glr(&lines(tabulated, glr))
            )
        }))
}

/// The note for a conflict between two readings of one rule, which differ in their flags.
fn two_instances(grammar: &Grammar, parties: [&Production; 2]) -> Option<String> {
    let [one, other] = parties.map(|party| &grammar.nonterminals[party.nonterminal]);
    let differing =
        (0..grammar.flags.len()).filter(|index| (one.flags ^ other.flags) >> index & 1 == 1);
    let flags: Vec<String> = differing.map(|index| format!("`{}`", grammar.flags[index])).collect();
    (one.origin == other.origin && !flags.is_empty()).then(|| {
        format!(
            "`{}` can be read here both with and without {}; give its uses here the same flags, or part them by an earlier token",
            grammar.written_name(Symbol::Nonterminal(parties[0].nonterminal)),
            list(flags, "and")
        )
    })
}

/// The help for a mark on the symbols at `spans`, which adds to a fix if there `is_fix`.
fn marks(tabulated: &Tabulated, spans: &[Span], is_fix: bool) -> String {
    let symbols = spans.iter().map(|&span| format!("`{}`", tabulated.source.slice(span)));
    let first: &str =
        if is_fix { "also" } else { "make the list's item a rule with `#[prefer_shift]`, and" };
    format!(
        "to go on only within a line, {first} put `#[same_line]` before {} on {}; `#[adjacent]` allows no space either",
        list(distinct(symbols), "and"),
        lines(tabulated, spans)
    )
}

/// `line 3`, or `lines 3 and 7`.
fn lines(tabulated: &Tabulated, spans: &[Span]) -> String {
    let mut lines: Vec<String> =
        distinct(spans).into_iter().map(|&span| tabulated.source.line_name(span)).collect();
    lines.dedup();
    let noun: &str = if lines.len() == 1 { "line" } else { "lines" };
    format!("{noun} {}", list(lines, "and"))
}

fn token(grammar: &Grammar, terminal: TerminalId) -> String {
    if terminal == END {
        "the end of input".to_owned()
    } else {
        format!("`{}`", grammar.terminals[terminal].name)
    }
}

/// The reduction and its rival.
fn parties<'a>(tabulated: &'a Tabulated<'a>, conflict: &Conflict) -> [&'a Production; 2] {
    let rival = tabulated.table.dfa.items.production[conflict.rivals[0]];
    [conflict.reductions[0], rival].map(|id| &tabulated.grammar.productions[id])
}

fn labelled(
    diagnostic: Diagnostic,
    tabulated: &Tabulated,
    findings: &Findings,
    token: &str,
) -> Diagnostic {
    let [reduced, rival] = parties(tabulated, findings.shown);
    let ends =
        |production: &Production| match tabulated.grammar.nonterminals[production.nonterminal].kind
        {
            NonterminalKind::MidRule => "this action could run",
            NonterminalKind::List => "an item of this list could end",
            _ if production.symbols.is_empty() => "this could be empty",
            _ => "this could end",
        };
    let is_accept: bool =
        tabulated.grammar.nonterminals[rival.nonterminal].kind == NonterminalKind::Start;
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
    let involved =
        findings.cause.conflicts.iter().flat_map(|conflict| parties(tabulated, conflict));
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

fn notes(
    tabulated: &Tabulated,
    conflict: &Conflict,
    example: &Example,
    token: &str,
) -> [String; 3] {
    let [first, second]: &[Way; 2] = &example.ways;
    let [reduce, other] = parties(tabulated, conflict).map(|production| {
        match tabulated.grammar.nonterminals[production.nonterminal].kind {
            NonterminalKind::Tail | NonterminalKind::Start => "reduce".to_owned(),
            NonterminalKind::MidRule => "run the action".to_owned(),
            _ => format!(
                "reduce to `{}`",
                drawing::name(tabulated, Symbol::Nonterminal(production.nonterminal))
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

fn choose(notation: &dyn Notation, algorithm: Algorithm) -> String {
    format!("{} has no such conflict: {}", algorithm.title(), notation.choose_algorithm(algorithm))
}

fn advice(tabulated: &Tabulated, notation: &dyn Notation, fix: &Fix, token: &str) -> String {
    let (grammar, source) = (tabulated.grammar, tabulated.source);
    let mut steps: Vec<String> = Vec::new();
    if let Some(rule) = fix.shared_rule(tabulated.file, "Marker") {
        let place: String = lines(tabulated, &fix.shared);
        steps.push(format!("let the equal actions on {place} share one empty rule, as `{rule}`"));
    }
    for &(marker, token) in &fix.moved {
        let name: &str = source.slice(marker);
        let name: String =
            name.split_once('{').map_or(name.to_owned(), |(head, _)| format!("{head}{{ .. }}"));
        let (token, place): (&str, String) = (source.slice(token), lines(tabulated, &[marker]));
        steps.push(format!("move `{name}` behind `{token}` on {place}"));
    }
    if !fix.inline.is_empty() {
        let rules = fix
            .inline
            .iter()
            .map(|&id| format!("`{}`", source.slice(grammar.nonterminals[id].span)));
        steps.push(format!("mark {} `#[inline]`", list(rules, "and")));
    }
    if let Some(not) = &fix.not {
        let (symbol, place): (&str, String) =
            (source.slice(not.symbol), lines(tabulated, &[not.symbol]));
        steps.push(format!(
            "if `{symbol}` is not meant to start so on {place}, put `{}` before it",
            not.attribute(grammar)
        ));
    }
    if !fix.left.is_empty() {
        let line: String = notation.left_level(tabulated, &fix.left);
        steps
            .push(format!("say how the operators group, as with {line}; later lines bind tighter"));
    }
    if !fix.prefer_shift.is_empty() {
        // After markers are shared, the conflict that is left is before another token.
        let aim: String = if fix.shared.is_empty() {
            format!("always go on with {token}")
        } else {
            "take the longer reading".to_owned()
        };
        steps.push(format!(
            "to {aim}, put `#[prefer_shift]` before the alternative on {}",
            lines(tabulated, &fix.prefer_shift)
        ));
    }
    notation.advise(fix, steps.join(", and "))
}
