//! Modes that remember: cuts patterns at their tags, and makes sure that each `\k<tag>` has one to recall.

use std::rc::Rc;

use regex_syntax::hir::{Dot, Hir, HirKind};

use super::derivatives::repeated;
use super::regex::{Flags, translate};
use super::subpatterns::RECALL;
use super::{LexRule, Mode, ModeSwitch, can_be_empty, print_regex};
use crate::collections::{Map, distinct, to_vec};
use crate::diagnostics::wording::{closest, did_you_mean};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::syntax::ast::Matcher;

/// A part of a pattern that has tags, or recalls some.
#[derive(Clone, Debug)]
pub struct Part {
    /// For a `\k<tag>`, all that the tag may be.
    pub hir: Hir,
    pub kind: PartKind,
}

/// Tags are known by their numbers in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    Text,
    Tag(usize),
    Recall(usize),
}

/// The tag that a group of this `name` recalls.
fn recalled(name: &str) -> Option<&str> {
    Some(name.strip_prefix(RECALL)?.split_once('_')?.1)
}

fn group_names<'h>(hir: &'h Hir, names: &mut Vec<&'h str>) {
    if let HirKind::Capture(group) = hir.kind() {
        names.extend(group.name.as_deref());
    }
    hir.kind().subs().iter().for_each(|part| group_names(part, names));
}

fn names_in(hir: &Hir) -> Vec<&str> {
    let mut names: Vec<&str> = Vec::new();
    group_names(hir, &mut names);
    names
}

pub fn has_recall(hir: &Hir) -> bool {
    names_in(hir).into_iter().any(|name| recalled(name).is_some())
}

fn enters(rule: &LexRule) -> Option<usize> {
    match rule.switch? {
        ModeSwitch::Push(mode) | ModeSwitch::To(mode) => Some(mode),
        ModeSwitch::Pop => None,
    }
}

/// What is known of one tag in one mode.
#[derive(Clone, Default, PartialEq)]
struct Supply {
    /// The patterns of the groups that it may come from.
    groups: Vec<Hir>,
    /// A way into the mode without it, and what to say of that.
    lack: Option<(Span, &'static str)>,
}

/// Gives their parts to the rules that need them. `starts` has each mode that a `pub` rule starts in, with the rule.
pub fn resolve(
    modes: &mut [Mode],
    starts: &[(usize, Span)],
    reads_bytes: bool,
    diagnostics: &mut Diagnostics,
) {
    let own = || modes.iter().flat_map(|mode| &mode.rules[..mode.declared]);
    let recalled_names = own().flat_map(|rule| names_in(&rule.hir)).filter_map(recalled);
    let tags: Vec<String> = to_vec(distinct(recalled_names).into_iter().map(str::to_owned));
    if tags.is_empty() {
        return;
    }
    let mut parted: Map<usize, LexRule> = Map::default();
    for rule in own() {
        let parts: Vec<Part> = diagnostics.take(parts(rule, &tags)).unwrap_or_default();
        parted.insert(rule.number, LexRule { parts, ..LexRule::clone(rule) });
    }
    let supplies: Vec<Vec<Supply>> =
        to_vec((0..tags.len()).map(|tag| supplies(modes, &parted, starts, tag)));
    let groups: Vec<&str> =
        to_vec(own().flat_map(|rule| names_in(&rule.hir)).filter(|name| recalled(name).is_none()));
    for number in own().map(|rule| rule.number) {
        let Some(rule) = parted.get_mut(&number).filter(|rule| rule.recalls()) else { continue };
        let users = (0..modes.len())
            .filter(|&mode| modes[mode].rules.iter().any(|other| other.number == number));
        let filled = fill(rule, &to_vec(users), &supplies, reads_bytes);
        diagnostics
            .extend(filled.err().map(|(tag, lack)| missing_tag(rule, &tags[tag], &lack, &groups)));
        if can_be_empty(&rule.hir) {
            let message: &str = "this pattern matches the empty string, since its tag may be empty";
            diagnostics.push(Diagnostic::error(Code::EmptyMatch, message).at(rule.opener.span));
        }
    }
    for rule in modes.iter_mut().flat_map(|mode| &mut mode.rules) {
        if !parted[&rule.number].parts.is_empty() {
            *rule = Rc::new(parted[&rule.number].clone());
        }
    }
}

/// The parts of the pattern of `rule`. There are none unless it has or recalls one of the `tags`.
fn parts(rule: &LexRule, tags: &[String]) -> Fallible<Vec<Part>> {
    let number = |name: &str| tags.iter().position(|tag| tag == name);
    let kind = |name: &str| match recalled(name) {
        Some(tag) => number(tag).map(PartKind::Recall),
        None => enters(rule).and(number(name)).map(PartKind::Tag),
    };
    let kinds: Vec<PartKind> = to_vec(names_in(&rule.hir).into_iter().filter_map(kind));
    if kinds.is_empty() {
        return Ok(Vec::new());
    }
    let (mut pending, mut parts): (Vec<&Hir>, Vec<Part>) = (vec![&rule.hir], Vec::new());
    while let Some(hir) = pending.pop() {
        match (hir.kind(), parts.last_mut()) {
            (HirKind::Concat(pieces), _) => pending.extend(pieces.iter().rev()),
            (HirKind::Capture(group), _) => match group.name.as_deref().and_then(kind) {
                Some(kind) => parts.push(Part { hir: (*group.sub).clone(), kind }),
                None => pending.push(&group.sub),
            },
            (_, Some(Part { hir: text, kind: PartKind::Text })) => {
                *text = Hir::concat(vec![text.clone(), hir.clone()]);
            }
            _ => parts.push(Part { hir: hir.clone(), kind: PartKind::Text }),
        }
    }
    let has_tag: bool = kinds.iter().any(|kind| matches!(kind, PartKind::Tag(_)));
    let (message, help): (&str, &str) = if parts
        .iter()
        .filter(|part| part.kind != PartKind::Text)
        .count()
        < kinds.len()
    {
        (
            "a tag cannot stand inside a repetition, a choice or another tag",
            "put the repetition or the choice inside the group, as in `(?<tag>#*)`; or declare a token for each form",
        )
    } else if has_tag && has_recall(&rule.hir) {
        ("one pattern cannot both have a tag and recall one", "make two tokens of it")
    } else if has_tag && rule.rest.is_some() {
        (
            "a token that is scanned `with` a function cannot have a tag",
            "let the mode lex what the function would",
        )
    } else {
        return Ok(parts);
    };
    Diagnostic::error(Code::BadTag, message).at(rule.opener.span).help(help).into()
}

/// For each mode. A `#[switch]` that has no tags of its own hands on those of its mode.
fn supplies(
    modes: &[Mode],
    parted: &Map<usize, LexRule>,
    starts: &[(usize, Span)],
    tag: usize,
) -> Vec<Supply> {
    let mut supplies: Vec<Supply> = vec![Supply::default(); modes.len()];
    for &(mode, span) in starts {
        supplies[mode].lack = Some((span, "this starts in the mode, and so has no tags"));
    }
    let mut pending: Vec<usize> = to_vec(0..modes.len());
    while let Some(mode) = pending.pop() {
        for rule in modes[mode].rules.iter().filter(|rule| rule.switch.is_some()) {
            let rule: &LexRule = &parted[&rule.number];
            let Some(target) = enters(rule) else { continue };
            let given: Supply = match rule.parts.iter().find(|part| part.kind == PartKind::Tag(tag))
            {
                Some(group) => Supply { groups: vec![group.hir.clone()], lack: None },
                None if matches!(rule.switch, Some(ModeSwitch::To(_))) && !rule.has_tags() => {
                    supplies[mode].clone()
                }
                None => Supply {
                    groups: Vec::new(),
                    lack: Some((rule.opener.span, "this enters the mode without it")),
                },
            };
            let mut supply: Supply = supplies[target].clone();
            supply.lack = supply.lack.or(given.lack);
            supply.groups.extend(
                given.groups.into_iter().filter(|group| !supplies[target].groups.contains(group)),
            );
            if supply != supplies[target] {
                supplies[target] = supply;
                pending.push(target);
            }
        }
    }
    supplies
}

/// Gives each `\k` of `rule` what its tag may be in the modes of the `users`. The error is a tag that one of those lacks.
fn fill(
    rule: &mut LexRule,
    users: &[usize],
    supplies: &[Vec<Supply>],
    reads_bytes: bool,
) -> Result<(), (usize, Supply)> {
    for part in &mut rule.parts {
        let PartKind::Recall(tag) = part.kind else { continue };
        let groups: Vec<Hir> =
            users.iter().flat_map(|&mode| supplies[tag][mode].groups.clone()).collect();
        let lack = users.iter().find_map(|&mode| supplies[tag][mode].lack);
        if groups.is_empty() || lack.is_some() {
            return Err((tag, Supply { groups, lack }));
        }
        part.hir = Hir::alternation(groups);
        if rule.ignores_case {
            part.hir = in_any_case(&part.hir, reads_bytes);
        }
    }
    rule.join_parts();
    Ok(())
}

/// A pattern that matches at least all that `hir` does, in any case.
fn in_any_case(hir: &Hir, reads_bytes: bool) -> Hir {
    let flags = Flags { ignores_case: true, reads_bytes };
    let printed = Matcher { text: print_regex(hir), is_regex: true, span: Span::default() };
    let any = || repeated(Hir::dot(if reads_bytes { Dot::AnyByte } else { Dot::AnyChar }), 0, None);
    translate(&printed, flags).unwrap_or_else(|_| any())
}

/// `groups` has the names of all the groups of the grammar.
fn missing_tag(rule: &LexRule, tag: &str, supply: &Supply, groups: &[&str]) -> Diagnostic {
    let error = Diagnostic::error(Code::BadTag, format!("the mode may not have the tag `{tag}`"))
        .label(rule.opener.span, "this recalls it");
    let similar: Option<&str> =
        closest(tag, groups.iter().copied()).filter(|_| !groups.contains(&tag));
    let help = || format!("each token that enters the mode needs a group `(?<{tag}>..)`");
    match supply.lack {
        Some((span, label)) => error.label(span, label),
        None => error,
    }
    .help(similar.map_or_else(help, did_you_mean))
}
