//! Patterns that never win.

use std::rc::Rc;

use super::shown;
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::grammar::{LexRule, TerminalId};
use crate::lexer::Analysis;

/// Reports them, and returns for each other rule a shortest text on which it wins.
pub fn check<'a>(analysis: &'a Analysis, diagnostics: &mut Diagnostics) -> Vec<Option<&'a [u8]>> {
    let rules: &[Rc<LexRule>] = &analysis.patterns.rules;
    let mut winning: Vec<Option<&[u8]>> = vec![None; rules.len()];
    let mut losing: Vec<Option<(usize, &[u8])>> = vec![None; rules.len()];
    for overlap in &analysis.overlaps {
        // Where a guard does not hold, the next rule wins.
        let winner: Option<&usize> = overlap.rules.iter().find(|&&rule| !rules[rule].is_guarded());
        for &rule in &overlap.rules {
            match winner.filter(|&&winner| winner < rule) {
                Some(&winner) => _ = losing[rule].get_or_insert((winner, &overlap.text)),
                None => _ = winning[rule].get_or_insert(&overlap.text),
            }
        }
    }
    // A mode may well mean to hide a pattern of its base.
    for (index, rule) in
        rules.iter().enumerate().filter(|(_, rule)| rule.home == analysis.patterns.mode)
    {
        if let (None, Some((winner, text))) = (winning[index], losing[index]) {
            let mut of_token =
                (0..rules.len()).filter(|&other| rules[other].terminal == rule.terminal);
            let is_lost: bool = of_token.all(|other| winning[other].is_none())
                && rule.terminal.is_some_and(|id| analysis.grammar.needs_match(id));
            diagnostics.push(never_wins(rule, &rules[winner], text, is_lost));
        }
    }
    winning
}

/// The inherited literals whose text goes to a pattern of the mode itself. A regex that lists a few
/// texts is meant to take it, and so is one that changes the mode.
pub fn hidden_literals(analysis: &Analysis, winning: &[Option<&[u8]>]) -> Vec<TerminalId> {
    let rules: &[Rc<LexRule>] = &analysis.patterns.rules;
    let mut hidden: Vec<TerminalId> = Vec::new();
    for overlap in &analysis.overlaps {
        let winner: &LexRule = &rules[overlap.rules[0]];
        if winner.is_literal || winner.switch.is_none() && winner.is_unbounded() {
            let losers = overlap.rules.iter().filter(|&&rule| winning[rule].is_none());
            let literals = losers.map(|&rule| &rules[rule]).filter(|rule| rule.is_literal);
            hidden.extend(
                literals
                    .filter(|rule| rule.home != analysis.patterns.mode)
                    .filter_map(|rule| rule.terminal),
            );
        }
    }
    hidden
}

/// With `is_lost`, a rule needs the token, and would get another in its place.
fn never_wins(rule: &LexRule, winner: &LexRule, text: &[u8], is_lost: bool) -> Diagnostic {
    let are_tokens: bool = rule.terminal.is_some() && winner.terminal.is_some();
    let help: Option<&str> = match () {
        () if winner.terminal.is_none() && text.contains(&b'\n') => Some(
            "to make a token of line breaks, declare it without a pattern, and name it in a `layout`",
        ),
        () if rule.is_guarded() && winner.is_literal && !rule.is_literal => None,
        () if rule.is_guarded() => Some("declare the guarded pattern first"),
        () if are_tokens && rule.hir == winner.hir => Some(
            "give the first a guard: `#[contextual]` to go by what the parser accepts, \
             or `if` to ask Rust",
        ),
        () => (!rule.is_literal).then_some("declare the more specific pattern first"),
    };
    Diagnostic::error_if(is_lost, Code::ShadowedPattern, "this pattern never wins")
        .label(rule.opener.span, "others take all that it matches")
        .label(winner.opener.span, format!("this one takes {}", shown(text)))
        .note("the longest match wins, then a literal over a regex, then the earlier declaration")
        .maybe_help(help)
        .maybe_help(
            is_lost.then_some("if the token is meant never to match, start its name with `_`"),
        )
}
