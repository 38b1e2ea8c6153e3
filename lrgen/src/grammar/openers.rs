//! Keeps the opener of a `between`, a `nested`, a `with` or a comment's mode from losing to a longer
//! match by accident.
//!
//! Only an opener's own length counts in the longest match, so `--[^\n]*` would beat `--[[`. What
//! is meant shows in how the longer pattern takes the opener's last character:
//!
//! | The longer pattern | Beside | Who wins |
//! |---|---|---|
//! | Spells it out, as `(*)` or `/\*\*[^/]..` | `(*`, `/*` | The longer one |
//! | Goes on with a word, as `[a-z]+` | `rem` | The longer one |
//! | Takes any text up to the end of the line, as `--.*` | `--[[` | The opener |
//! | Takes it in some other run, as `/[^/]+/` or `[*/+]+` | `/*` | It is unclear, and an error |
//!
//! Where the opener wins, the texts that start with it are taken out of the other pattern. So each
//! matcher agrees, and lexing costs what it did.

use std::rc::Rc;

use regex_syntax::hir::{ClassUnicode, Hir};

use super::characters::{class_of, first_characters, overlap};
use super::derivatives::{Step, after, is_match, steps, without_start};
use super::{Delimiter, LexRule, ModeSwitch, Rest, can_be_empty, print_regex};
use crate::diagnostics::wording::{quoted, raw};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};

/// The search for a [`Crossing`] gives up after this many pairs of derivatives.
const MOST_PAIRS: usize = 200;

/// How a pattern runs over an opener that it does not spell out.
struct Crossing {
    /// The opener's text.
    text: String,
    /// The pattern spells out its own first character, as a comment or a quoted token does.
    has_lead: bool,
    /// The pattern may go on with any words, and end with the line.
    takes_line: bool,
}

/// `rules` are those of the mode `index`. Returns the rules that it needs besides, for tokens that are
/// closed within a longer opener.
pub fn settle(
    rules: &mut [Rc<LexRule>],
    index: usize,
    as_bytes: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<LexRule> {
    let opens = |rule: &&Rc<LexRule>| {
        rule.rest.is_some()
            || rule.terminal.is_none() && matches!(rule.switch, Some(ModeSwitch::Push(_)))
    };
    let openers: Vec<Rc<LexRule>> = rules.iter().filter(opens).cloned().collect();
    for rule in rules.iter_mut().filter(|rule| rule.is_unbounded()) {
        // A mode may well mean to hide an opener of its base.
        let hides_base: bool = rule.home == index;
        for opener in openers.iter().filter(|opener| !hides_base || opener.home == index) {
            if opener.opener.span != rule.opener.span {
                let error: Option<Diagnostic> = after_blanks(rule, opener, as_bytes);
                diagnostics
                    .extend(error.or_else(|| give_way(Rc::make_mut(rule), opener, as_bytes)));
            }
        }
    }
    let mut wholes: Vec<LexRule> = Vec::new();
    for opener in &openers {
        for text in openers.iter().filter_map(|longer| closed_within(opener, longer)) {
            let mut known = rules.iter().map(|rule| &**rule).chain(&wholes);
            if !known.any(|rule| is_match(&rule.hir, &text)) {
                let mut whole = LexRule { rest: None, ..LexRule::clone(opener) };
                whole.set_pattern(Hir::literal(text.into_bytes()));
                wholes.push(whole);
            }
        }
    }
    wholes
}

/// Takes `opener` out of `rule` if that is evidently meant. Returns the error if it is unclear.
fn give_way(rule: &mut LexRule, opener: &LexRule, as_bytes: bool) -> Option<Diagnostic> {
    let Crossing { text, has_lead, takes_line } = crossing(&rule.hir, &opener.hir, as_bytes)?;
    let is_word: bool = text.ends_with(|last: char| last.is_alphanumeric() || last == '_');
    // A guard on free text says where that text is all there is.
    if is_word && !(has_lead && takes_line) || rule.is_guarded() && !has_lead {
        return None;
    }
    match without_start(&rule.hir, &opener.hir, as_bytes) {
        Some(rest) if takes_line && !opener.is_guarded() => {
            rule.set_pattern(rest);
            None
        }
        rest => Some(unclear(rule, opener, &text, rest.as_ref(), as_bytes)),
    }
}

/// The error for a skip that takes blanks and then runs over `opener`, as `(\s|--.*)+` does.
fn after_blanks(rule: &LexRule, opener: &LexRule, as_bytes: bool) -> Option<Diagnostic> {
    let blanks = [" ", "\n"].into_iter().filter(|_| rule.terminal.is_none());
    let mut rests = blanks.flat_map(|blank| after(&rule.hir, blank));
    let is_comment = |crossing: &Crossing| crossing.has_lead && crossing.takes_line;
    let found = rests.find_map(|rest| crossing(&rest, &opener.hir, as_bytes).filter(is_comment))?;
    let help: &str = "skip blanks and comments with a pattern each";
    Some(lost_opener(rule, opener, &found.text).help(help))
}

fn crossing(pattern: &Hir, opener: &Hir, as_bytes: bool) -> Option<Crossing> {
    if !overlap(&first_characters(pattern, as_bytes), &first_characters(opener, as_bytes)) {
        return None;
    }
    // What is left of the two after some text, that text, and whether the pattern has a lead.
    let mut pairs: Vec<(Hir, Hir, String, bool)> =
        vec![(pattern.clone(), opener.clone(), String::new(), false)];
    for index in 0..MOST_PAIRS {
        let (pattern, opener, before, starts_spelled) = pairs.get(index)?.clone();
        for opening in steps(&opener, None, as_bytes)? {
            for Step { first, rest, .. } in steps(&pattern, Some(&opening.first), as_bytes)? {
                let (mut common, mut others): (ClassUnicode, ClassUnicode) = (first.clone(), first);
                common.intersect(&opening.first);
                others.difference(&opening.first);
                let (last, is_spelled) = (common.ranges()[0].start(), others.ranges().is_empty());
                let text: String = format!("{before}{last}");
                let has_lead: bool = if index == 0 { is_spelled } else { starts_spelled };
                if can_be_empty(&opening.rest) && !is_spelled {
                    let takes_line: bool = is_match(&rest, " a z") || is_match(&rest, " a z\n");
                    if takes_line || is_run(&rest, last) {
                        return Some(Crossing { text, has_lead, takes_line });
                    }
                }
                let is_known = |pair: &(Hir, Hir, _, _)| pair.0 == rest && pair.1 == opening.rest;
                if pairs.len() < MOST_PAIRS && !pairs.iter().any(is_known) {
                    pairs.push((rest, opening.rest.clone(), text, has_lead));
                }
            }
        }
    }
    None
}

/// Whether `rest`, which follows a class that has `character`, goes on with more of the like.
fn is_run(rest: &Hir, character: char) -> bool {
    rest.properties().maximum_len().is_none()
        && overlap(&first_characters(rest, false), &class_of([character]))
        && !after(rest, &String::from_iter([character; 2])).is_empty()
}

/// The whole text of a `shorter` whose closer starts inside the opener of a `longer` one, and ends
/// after it: `/**/`, where `/**` opens a doc comment.
fn closed_within(shorter: &LexRule, longer: &LexRule) -> Option<String> {
    let delimiters = |rule: &LexRule| match &rule.rest {
        Some(
            Rest::Between([Delimiter::Exact(open), Delimiter::Exact(close)])
            | Rest::Nested([Delimiter::Exact(open), Delimiter::Exact(close)]),
        ) => Some((open.clone(), close.clone())),
        _ => None,
    };
    let (open, close) = delimiters(shorter).filter(|_| !shorter.is_guarded())?;
    let inside: String = delimiters(longer)?.0.strip_prefix(&open)?.to_owned();
    let mut starts = inside.char_indices().map(|(start, _)| start);
    let start: usize = starts.find(|&start| close.starts_with(&inside[start..]))?;
    (!inside.contains(&close)).then(|| format!("{open}{}{close}", &inside[..start]))
}

/// `rest` is the pattern of `rule` without the opener.
fn unclear(
    rule: &LexRule,
    opener: &LexRule,
    text: &str,
    rest: Option<&Hir>,
    as_bytes: bool,
) -> Diagnostic {
    let written = |regex: String| raw(&if as_bytes { format!("(?u:{regex})") } else { regex });
    let replacement: Option<String> = rest.map(print_regex).map(written);
    let fix: String = match &replacement {
        Some(pattern) => format!("write `{pattern}`"),
        None => format!("keep the pattern from starting with {}", quoted(text)),
    };
    lost_opener(rule, opener, text)
        .replacing(replacement)
        .help(format!("to let the opener win, {fix}"))
        .help(format!(
            "if some longer matches are meant, add to that an alternative which starts with `{}`",
            print_regex(&opener.hir)
        ))
}

fn lost_opener(rule: &LexRule, opener: &LexRule, text: &str) -> Diagnostic {
    let message = format!("this pattern can run over the opener {}", quoted(text));
    Diagnostic::error(Code::LostOpener, message)
        .label(rule.opener.span, "the longest match wins")
        .label(opener.opener.span, "and only the length of this opener counts")
}
