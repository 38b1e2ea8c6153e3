//! What a finished table shows to be of no use.

use super::{Cut, Table, forks};
use crate::automaton::{Action, Reason};
use crate::collections::{BitSet, Set, distinct, group};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{Grammar, Marking, Production};
use crate::syntax::ast::File;

pub fn never_reduced(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    for span in table.never_reduced(grammar) {
        diagnostics.push(
            Diagnostic::warning(Code::NeverReduced, "this alternative is never reduced")
                .label(span, "another action wins wherever it could end"),
        );
    }
}

pub fn unused_levels(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    let levels: usize =
        grammar.precedences.iter().map(|member| member.level + 1).max().unwrap_or(0);
    let mut used: BitSet<usize> = BitSet::new(levels);
    for inadequacy in table.rows.iter().flat_map(|row| &row.inadequacies) {
        let of_rules = inadequacy.reductions.iter().map(|&id| grammar.productions[id].precedence);
        for id in of_rules.chain([grammar.terminals[inadequacy.terminal].precedence]).flatten() {
            used.insert(grammar.precedences[id].level);
        }
    }
    for (level, spans) in
        group(grammar.precedences.iter().map(|member| (member.level, member.span)))
    {
        let span: Span = spans[0].to(spans[spans.len() - 1]);
        if !used.contains(level) && !diagnostics.points_into(span) {
            let diagnostic =
                Diagnostic::warning(Code::UnusedPrecedence, "this level settles no conflict");
            diagnostics.push(diagnostic.at(span).help("remove it"));
        }
    }
}

/// The `#[prefer_shift]` of an inline rule has no production of its own, and is taken to be of use.
pub fn unused_preferences(
    file: &File,
    grammar: &Grammar,
    table: &Table,
    diagnostics: &mut Diagnostics,
) {
    let inadequacies = table.rows.iter().flat_map(|row| &row.inadequacies);
    let reasons = inadequacies.flat_map(|inadequacy| &inadequacy.resolution.reasons);
    let settled = reasons.filter(|(_, reason)| *reason == Reason::PreferShift);
    let mut unused: Set<Span> = file
        .alternatives()
        .filter(|written| written.prefer_shift)
        .map(|written| written.span)
        .collect();
    for &(id, _) in settled {
        unused.remove(&grammar.productions[id].span);
    }
    for Production { span, .. } in &grammar.productions {
        if unused.remove(span) {
            diagnostics.push(
                Diagnostic::warning(
                    Code::UnusedPrecedence,
                    "this `#[prefer_shift]` settles no conflict",
                )
                .label(*span, "where this could end, nothing could go on")
                .help("remove it"),
            );
        }
    }
}

const NEEDS_GLR: &str =
    "it chooses between trees that `#[glr]` or `#![glr]` has let the parser find";

pub fn unused_markings(grammar: &Grammar, table: &Table, diagnostics: &mut Diagnostics) {
    let has_readings: bool = grammar.may_fork_on_readings();
    let has_forks: bool = has_readings || !table.forks.is_empty();
    let markings = grammar.productions.iter().flat_map(|production| &production.markings);
    let weighed = markings.filter(|marking| marking.weight.is_some() && !has_forks);
    for span in distinct(weighed.map(|marking| marking.alternative)) {
        let warning = Diagnostic::warning(Code::UnusedGlr, "this `#[weight]` ranks nothing");
        diagnostics.push(warning.at(span).help(NEEDS_GLR));
    }
    for span in forks::idle_marks(grammar, table).into_iter().filter(|_| !has_readings) {
        diagnostics.push(
            Diagnostic::warning(Code::UnusedGlr, "this `#[glr]` leaves nothing to run time")
                .label(span, "this takes part in no conflict")
                .help("remove it"),
        );
    }
    let ranked = grammar.productions.iter().flat_map(|production| {
        let markings = production.markings.iter().filter(|marking| marking.rank.is_some());
        markings.map(|marking| (production.nonterminal, marking))
    });
    let by_rule = group(ranked);
    let has_rival = |markings: &&Vec<&Marking>| {
        has_forks && markings.iter().any(|other| other.rank != markings[0].rank)
    };
    let all = || by_rule.iter().map(|(_, markings)| markings);
    let mut seen: Set<Span> = all().filter(has_rival).flatten().map(|m| m.alternative).collect();
    let help: &str = if has_forks {
        "give the alternative that it should beat a lower number"
    } else {
        NEEDS_GLR
    };
    for markings in all() {
        let idle =
            markings.iter().map(|marking| marking.alternative).filter(|&span| seen.insert(span));
        diagnostics.extend(idle.map(|span| {
            Diagnostic::warning(Code::UnusedGlr, "this `#[prefer]` ranks nothing")
                .at(span)
                .help(help)
        }));
    }
}

pub fn endless(grammar: &Grammar, table: &Table, cuts: &[Cut], diagnostics: &mut Diagnostics) {
    let culprit = |cut: &Cut| match cut.action {
        Action::Reduce(production) => production,
        Action::Shift(target) => table.dfa.items.production[table.state(target).kernel[0]],
        Action::Accept | Action::Reject | Action::Fork(_) => {
            table.dfa.items.production[table.state(cut.state).kernel[0]]
        }
    };
    for (span, terminals) in
        group(cuts.iter().map(|cut| (grammar.productions[culprit(cut)].span, cut.terminal)))
    {
        let token: &str = &grammar.terminals[terminals[0]].label;
        diagnostics.push(
            Diagnostic::warning(Code::EndlessReduction, "the parser would repeat this for ever")
                .label(
                    span,
                    format!("before {token}, the way the conflicts are decided leads back here"),
                )
                .note("it reports a syntax error there instead"),
        );
    }
}
