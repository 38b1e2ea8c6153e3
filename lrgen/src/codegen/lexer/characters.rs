//! The characters that a pattern's matches start with.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::grammar::can_be_empty;

pub fn class_of(characters: impl IntoIterator<Item = char>) -> ClassUnicode {
    let range = |character: char| ClassUnicodeRange::new(character, character);
    ClassUnicode::new(characters.into_iter().map(range))
}

pub fn overlap(left: &ClassUnicode, right: &ClassUnicode) -> bool {
    let mut common: ClassUnicode = left.clone();
    common.intersect(right);
    !common.ranges().is_empty()
}

/// The characters that a match may start with.
pub fn first_characters(hir: &Hir) -> ClassUnicode {
    match hir.kind() {
        HirKind::Literal(literal) => class_of(String::from_utf8_lossy(&literal.0).chars().take(1)),
        HirKind::Class(Class::Unicode(class)) => class.clone(),
        HirKind::Class(Class::Bytes(class)) => {
            class.to_unicode_class().unwrap_or_else(ClassUnicode::empty)
        }
        HirKind::Concat(parts) => {
            let optional: usize = parts.iter().take_while(|part| can_be_empty(part)).count();
            union(parts.iter().take(optional + 1).map(first_characters))
        }
        kind => union(kind.subs().iter().map(first_characters)),
    }
}

/// Characters that are a whole match by themselves. An odd pattern may have more.
pub fn lone_characters(hir: &Hir) -> ClassUnicode {
    match hir.kind() {
        HirKind::Class(_) => first_characters(hir),
        HirKind::Literal(literal) if literal.0.len() == 1 => first_characters(hir),
        HirKind::Repetition(repetition) if repetition.min <= 1 => lone_characters(&repetition.sub),
        HirKind::Concat(parts) if parts[1..].iter().all(can_be_empty) => lone_characters(&parts[0]),
        HirKind::Capture(capture) => lone_characters(&capture.sub),
        HirKind::Alternation(parts) => union(parts.iter().map(lone_characters)),
        _ => ClassUnicode::empty(),
    }
}

fn union(classes: impl Iterator<Item = ClassUnicode>) -> ClassUnicode {
    classes.fold(ClassUnicode::empty(), |mut all, class| {
        all.union(&class);
        all
    })
}
