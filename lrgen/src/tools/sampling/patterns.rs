//! A random text that a pattern matches. It is short and readable, where the pattern lets it be.

use fastrand::Rng;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use super::deriving::pick;
use crate::collections::Map;
use crate::grammar::characters::{class_of, members};
use crate::grammar::{Delimiter, LexRule, PartKind, Rest};

/// From this length on, nothing is repeated more often than it must be.
const LONG: usize = 8;

/// The text of each tag, by its number.
pub type Tags = Map<usize, Vec<u8>>;

/// None if the way that was taken through the pattern matches nothing. It recalls from `tags`, and adds its own.
pub fn sample(rule: &LexRule, tags: &mut Tags, random: &mut Rng) -> Option<Vec<u8>> {
    let mut text: Vec<u8> = Vec::new();
    if rule.parts.is_empty() {
        write(&rule.hir, &mut text, random)?;
    }
    for part in &rule.parts {
        let start: usize = text.len();
        match part.kind {
            PartKind::Recall(tag) => text.extend(tags.get(&tag)?),
            PartKind::Text | PartKind::Tag(_) => write(&part.hir, &mut text, random)?,
        }
        if let PartKind::Tag(tag) = part.kind {
            tags.insert(tag, text[start..].to_vec());
        }
    }
    if let Some(Rest::Between([_, closer]) | Rest::Nested([_, closer])) = &rule.rest {
        text.extend((0..random.u32(..4)).map(|_| random.u8(b'a'..=b'z')));
        match closer {
            Delimiter::Exact(closer) => text.extend(closer.bytes()),
            Delimiter::AnyCase(letters) => {
                text.extend(
                    letters
                        .iter()
                        .filter_map(|cases| cases.chars().next())
                        .collect::<String>()
                        .bytes(),
                );
            }
            Delimiter::LineBreak => text.push(b'\n'),
        }
    }
    Some(text)
}

fn write(hir: &Hir, text: &mut Vec<u8>, random: &mut Rng) -> Option<()> {
    match hir.kind() {
        HirKind::Literal(literal) => text.extend(&literal.0),
        HirKind::Class(class) => {
            let character: char = member(&members(class, false), random)?;
            match class {
                // Such a class mostly stands for the bytes of any other letter.
                Class::Bytes(_) if !character.is_ascii() && random.u32(..4) > 0 => {
                    text.extend("é".bytes());
                }
                Class::Bytes(_) => text.push(u8::try_from(character).ok()?),
                Class::Unicode(_) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        HirKind::Repetition(repetition) => {
            let most: u32 = repetition.max.unwrap_or(u32::MAX).min(repetition.min + 3);
            for count in 0..most {
                if count >= repetition.min && (text.len() >= LONG || random.bool()) {
                    break;
                }
                write(&repetition.sub, text, random)?;
            }
        }
        // The first choice is mostly the common one, as a plain character is beside an escape.
        HirKind::Alternation(parts) if random.u32(..3) == 0 => write(&parts[0], text, random)?,
        HirKind::Alternation(parts) => write(pick(parts, random)?, text, random)?,
        other => other.subs().iter().try_for_each(|part| write(part, text, random))?,
    }
    Some(())
}

/// Mostly a small letter or a digit, and else any character that can be seen, if `class` has such.
fn member(class: &ClassUnicode, random: &mut Rng) -> Option<char> {
    const NEAR: usize = 32;
    let plain: ClassUnicode = class_of(('a'..='z').chain('0'..='9'));
    let tiers: [ClassUnicode; 4] =
        [plain, class_of(' '..='~'), class_of("\t\n".chars()), class.clone()];
    let mut shared = tiers.into_iter().skip((random.u32(..4) == 0).into()).map(|mut tier| {
        tier.intersect(class);
        tier
    });
    let tier: ClassUnicode = shared.find(|tier| !tier.ranges().is_empty())?;
    let ranges = tier.iter().take(NEAR);
    pick(
        &ranges
            .flat_map(|range| (range.start()..=range.end()).take(4 * NEAR))
            .collect::<Vec<char>>(),
        random,
    )
    .copied()
}
