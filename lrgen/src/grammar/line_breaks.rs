//! Adapts the patterns of a mode to a grammar in which line breaks count.

use std::rc::Rc;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind};

use super::characters::{class_of, is_blank, overlap};
use super::derivatives::{is_match, repeated};
use super::{Delimiter, LexRule, PartKind, Rest};

/// Whether `rule` is a token for the end of a line, or a skip that changes the mode there.
pub fn marks_break(rule: &LexRule) -> bool {
    (rule.terminal.is_some() || rule.switch.is_some())
        && (rule.may_start_with('\n') || rule.may_start_with('\r'))
        // A wide class has the line break only in passing.
        && ![" ", "a", "\u{1}"].iter().any(|other| is_match(&rule.hir, other))
}

/// Makes a skip of blanks, as `\s+` is, stop before a line break that is a token by itself. It would
/// else take the break whenever another blank stands beside it. A layout makes its tokens of skipped
/// breaks, so with one this is done only for a break that changes the mode.
pub fn keep_for_tokens(rules: &mut [Rc<LexRule>], has_layout: bool) {
    for index in 0..rules.len() {
        // A skip that is declared first wins the tie, so it may be meant to take line breaks.
        let [token, later @ ..] = &mut rules[index..] else { continue };
        if has_layout && token.switch.is_none() || !marks_break(token) {
            continue;
        }
        let breaks = ["\n", "\r"].into_iter().filter(|text| is_match(&token.hir, text));
        let breaks: Vec<u8> = breaks.flat_map(str::bytes).collect();
        for skip in later.iter_mut().filter(|rule| !rule.is_guarded() && is_blank_skip(rule)) {
            let Some(class) = run_of(&skip.hir) else { continue };
            let shared = breaks.iter().filter(|&&byte| has(class, byte));
            let rest: Class = shared.clone().fold(class.clone(), |rest, &b| toggled(&rest, b));
            // Where the token's guard fails, the break is still skipped.
            let lone = shared.filter(|_| token.is_guarded()).map(|&byte| Hir::literal([byte]));
            if !rest.is_empty() {
                let run: Hir = repeated(Hir::class(rest), 1, None);
                let pattern = Hir::alternation([run].into_iter().chain(lone).collect());
                Rc::make_mut(skip).set_pattern(pattern);
            }
        }
    }
}

/// The class `C` of a pattern `C+`.
fn run_of(hir: &Hir) -> Option<&Class> {
    let HirKind::Repetition(run) = uncaptured(hir) else { return None };
    let HirKind::Class(class) = uncaptured(&run.sub) else { return None };
    ((run.min, run.max) == (1, None)).then_some(class)
}

fn uncaptured(hir: &Hir) -> &HirKind {
    if let HirKind::Capture(capture) = hir.kind() { uncaptured(&capture.sub) } else { hir.kind() }
}

/// For a layout: makes the patterns that know a line break as an LF treat a CRLF and a CR as one
/// too. A token that cannot end at a line break, such as a string, stays as it is.
pub fn treat_alike(rules: &mut [Rc<LexRule>]) {
    for rule in rules.iter_mut() {
        if rule.rest.is_some()
            && let Some(Rest::Between([_, closer]) | Rest::Nested([_, closer])) =
                &mut Rc::make_mut(rule).rest
            && *closer == Delimiter::Exact("\n".to_owned())
        {
            *closer = Delimiter::LineBreak;
        }
        if !is_blank_skip(rule)
            && (rule.terminal.is_none() || rule.recalls() || rule.may_end_with("\n\r"))
        {
            with_any_break(rule);
        }
    }
    // The scanner itself skips a CR that no pattern starts with, and is quicker at it.
    let skips_return = |rule: &Rc<LexRule>| is_blank_skip(rule) && is_match(&rule.hir, "\r");
    if rules.iter().any(|rule| rule.may_start_with('\r')) && !rules.iter().any(skips_return) {
        rules.iter_mut().filter(|rule| is_blank_skip(rule)).for_each(with_any_break);
    }
}

fn is_blank_skip(rule: &LexRule) -> bool {
    let only_skips: bool = rule.rest.is_none() && rule.switch.is_none() && !rule.joins_lines;
    rule.terminal.is_none() && only_skips && is_blank(&rule.hir)
}

fn with_any_break(rule: &mut Rc<LexRule>) {
    if !rule.may_contain("\n\r") {
        return;
    }
    let rule: &mut LexRule = Rc::make_mut(rule);
    for part in rule.parts.iter_mut().filter(|part| !matches!(part.kind, PartKind::Recall(_))) {
        part.hir = any_break(&part.hir);
    }
    if rule.recalls() { rule.join_parts() } else { rule.set_pattern(any_break(&rule.hir)) }
}

/// The form for CR files is an alternative of its own, so that a CRLF is never two breaks.
fn any_break(hir: &Hir) -> Hir {
    let (feed, carriage_return): (Hir, Hir) = (Hir::literal(*b"\n"), Hir::literal(*b"\r"));
    let either: Hir = if spells(hir, b'\r') {
        feed
    } else {
        Hir::concat(vec![repeated(carriage_return.clone(), 0, Some(1)), feed])
    };
    let forms = [
        respelled(hir, &either, Some(&carriage_return)),
        respelled(hir, &carriage_return, None).filter(|_| spells(hir, b'\n')),
    ];
    Hir::alternation(forms.into_iter().flatten().collect())
}

/// Whether a literal in `hir` has `byte`.
fn spells(hir: &Hir, byte: u8) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.contains(&byte),
        kind => kind.subs().iter().any(|part| spells(part, byte)),
    }
}

/// `hir` with `feed` for each LF of its literals and `carriage_return` for each CR, and with classes
/// that do not tell the two apart. None is a pattern that matches nothing.
fn respelled(hir: &Hir, feed: &Hir, carriage_return: Option<&Hir>) -> Option<Hir> {
    let part = |part: &Hir| respelled(part, feed, carriage_return);
    let byte = |&byte: &u8| match byte {
        b'\n' => Some(feed.clone()),
        b'\r' => carriage_return.cloned(),
        _ => Some(Hir::literal([byte])),
    };
    match hir.kind() {
        HirKind::Literal(literal) => {
            literal.0.iter().map(byte).collect::<Option<_>>().map(Hir::concat)
        }
        HirKind::Class(class) => match (has(class, b'\n'), has(class, b'\r')) {
            (true, false) if !is_blank(hir) => Some(hir.clone()),
            (true, false) | (false, true) => Some(Hir::class(toggled(class, b'\r'))),
            _ => Some(hir.clone()),
        },
        HirKind::Repetition(run) => match part(&run.sub) {
            Some(sub) => Some(Hir::repetition(run.with(sub))),
            None => (run.min == 0).then(Hir::empty),
        },
        HirKind::Capture(capture) => part(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(part).collect::<Option<_>>().map(Hir::concat),
        HirKind::Alternation(parts) => {
            let choices: Vec<Hir> = parts.iter().filter_map(part).collect();
            (!choices.is_empty()).then(|| Hir::alternation(choices))
        }
        HirKind::Empty | HirKind::Look(_) => Some(hir.clone()),
    }
}

fn has(class: &Class, byte: u8) -> bool {
    match class {
        Class::Unicode(class) => overlap(class, &class_of([byte.into()])),
        Class::Bytes(class) => class.iter().any(|r| (r.start()..=r.end()).contains(&byte)),
    }
}

/// `class` without the ASCII `byte` if it has that, and else with it.
fn toggled(class: &Class, byte: u8) -> Class {
    let mut class: Class = class.clone();
    match &mut class {
        Class::Unicode(class) => class.symmetric_difference(&class_of([byte.into()])),
        Class::Bytes(class) => {
            class.symmetric_difference(&ClassBytes::new([ClassBytesRange::new(byte, byte)]));
        }
    }
    class
}
