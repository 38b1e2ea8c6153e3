//! The characters that a pattern's matches start with, end with and contain.
//!
//! Where the input is taken as bytes, each byte stands for the character of its number.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::can_be_empty;
use crate::collections::to_vec;

pub fn class_of(characters: impl IntoIterator<Item = char>) -> ClassUnicode {
    let range = |character: char| ClassUnicodeRange::new(character, character);
    ClassUnicode::new(to_vec(characters.into_iter().map(range)))
}

pub fn overlap(left: &ClassUnicode, right: &ClassUnicode) -> bool {
    let mut common: ClassUnicode = left.clone();
    common.intersect(right);
    !common.ranges().is_empty()
}

/// The characters that a match may start with.
pub fn first_characters(hir: &Hir, as_bytes: bool) -> ClassUnicode {
    match hir.kind() {
        HirKind::Literal(literal) if as_bytes => class_of([char::from(literal.0[0])]),
        HirKind::Literal(literal) => class_of(String::from_utf8_lossy(&literal.0).chars().take(1)),
        HirKind::Class(class) => members(class, as_bytes),
        _ => union(leading_parts(hir).iter().map(|part| first_characters(part, as_bytes))),
    }
}

/// The parts of `hir` that may have its first character.
pub(super) fn leading_parts(hir: &Hir) -> &[Hir] {
    let HirKind::Concat(parts) = hir.kind() else { return hir.kind().subs() };
    let optional: usize = parts.iter().take_while(|part| can_be_empty(part)).count();
    &parts[..parts.len().min(optional + 1)]
}

/// The bytes that a match may end with.
pub fn last_bytes(hir: &Hir) -> ClassUnicode {
    match hir.kind() {
        HirKind::Literal(literal) => class_of(literal.0.last().copied().map(char::from)),
        HirKind::Class(class) => members(class, true),
        HirKind::Concat(parts) => {
            let optional: usize = parts.iter().rev().take_while(|part| can_be_empty(part)).count();
            union(parts.iter().rev().take(optional + 1).map(last_bytes))
        }
        kind => union(kind.subs().iter().map(last_bytes)),
    }
}

/// Whether a match may have one of the characters `wanted`, which are ASCII.
pub fn may_contain(hir: &Hir, wanted: &ClassUnicode) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => {
            overlap(&class_of(literal.0.iter().copied().map(char::from)), wanted)
        }
        HirKind::Class(class) => overlap(&members(class, true), wanted),
        kind => kind.subs().iter().any(|part| may_contain(part, wanted)),
    }
}

/// Whether the matches of `hir` have no character that can be seen.
pub fn is_blank(hir: &Hir) -> bool {
    !may_contain(hir, &class_of('!'..='~')) && may_contain(hir, &class_of(" \t\n\r".chars()))
}

/// `as_bytes`, a character beyond ASCII stands for every byte beyond it.
pub fn members(class: &Class, as_bytes: bool) -> ClassUnicode {
    let range = |start: u8, end: u8| ClassUnicodeRange::new(start.into(), end.into());
    match class {
        Class::Bytes(class) => ClassUnicode::new(class.iter().map(|r| range(r.start(), r.end()))),
        Class::Unicode(class) if as_bytes && !class.is_ascii() => {
            let mut bytes = ClassUnicode::new([range(0, 0x7F)]);
            bytes.intersect(class);
            bytes.push(range(0x80, 0xFF));
            bytes
        }
        Class::Unicode(class) => class.clone(),
    }
}

pub fn code_points(class: &ClassUnicode) -> impl Iterator<Item = usize> {
    class.iter().flat_map(|range| range.start() as usize..=range.end() as usize)
}

pub(super) fn union(classes: impl Iterator<Item = ClassUnicode>) -> ClassUnicode {
    classes.fold(ClassUnicode::empty(), |mut all, class| {
        all.union(&class);
        all
    })
}
