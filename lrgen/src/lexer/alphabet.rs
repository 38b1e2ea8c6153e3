//! The classes of characters beyond ASCII that some patterns do not tell apart.
//!
//! Over bytes, `\w` alone has hundreds of states, and `\w{1,32}` thousands. But its letters are all alike,
//! so one may stand for the others. A DFA is built for those *representatives* only, and the runtime looks
//! up the class of each character that it meets.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::collections::{Interner, distinct, to_vec};
use crate::grammar::characters::class_of;

const FIRST_BEYOND_ASCII: char = '\u{80}';

#[derive(Clone, Default)]
pub struct Alphabet {
    /// The first character of each interval, and the class of the interval. Empty if no pattern has a
    /// character beyond ASCII, or the text is bytes.
    pub intervals: Vec<(char, usize)>,
    /// The first character of each class.
    pub representatives: Vec<char>,
}

impl Alphabet {
    pub fn of(patterns: &[(usize, &Hir)]) -> Self {
        let mut sets: Interner<usize, Vec<(char, char)>> = Interner::default();
        for (_, hir) in patterns {
            gather(hir, &mut sets);
        }
        let mut bounds: Vec<char> = Vec::new();
        for &(first, last) in sets.values.iter().flatten() {
            bounds.extend([FIRST_BEYOND_ASCII, first]);
            bounds.extend((last..=char::MAX).nth(1));
        }
        let bounds: Vec<char> = distinct(bounds);

        let mut memberships: Vec<Vec<usize>> = vec![Vec::new(); bounds.len()];
        for (number, set) in sets.values.enumerate() {
            for &(first, last) in set {
                let mut index: usize = bounds.partition_point(|&bound| bound < first);
                while bounds.get(index).is_some_and(|&bound| bound <= last) {
                    memberships[index].push(number);
                    index += 1;
                }
            }
        }
        let (mut alphabet, mut classes): (Self, Interner<usize, Vec<usize>>) = Default::default();
        for (&first, membership) in bounds.iter().zip(&memberships) {
            let class: usize = classes.intern(membership);
            if class == alphabet.representatives.len() {
                alphabet.representatives.push(first);
            }
            alphabet.intervals.push((first, class));
        }
        alphabet
    }

    /// ASCII, the representatives, and the `letters` of keywords, which are read beside a DFA.
    pub fn kept(&self, letters: &[char]) -> ClassUnicode {
        let mut kept: ClassUnicode = class_of([&self.representatives, letters].concat());
        kept.push(ClassUnicodeRange::new('\0', '\x7F'));
        kept
    }
}

/// Adds the part beyond ASCII of each class in `hir`, and each such character of its literals.
fn gather(hir: &Hir, sets: &mut Interner<usize, Vec<(char, char)>>) {
    match hir.kind() {
        HirKind::Literal(literal) if !literal.0.is_ascii() => {
            for character in String::from_utf8_lossy(&literal.0).chars() {
                if !character.is_ascii() {
                    sets.intern(&vec![(character, character)]);
                }
            }
        }
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
            let beyond = class.iter().filter(|range| !range.end().is_ascii());
            sets.intern(&to_vec(
                beyond.map(|range| (range.start().max(FIRST_BEYOND_ASCII), range.end())),
            ));
        }
        kind => kind.subs().iter().for_each(|part| gather(part, sets)),
    }
}

/// `hir` with only the `kept` characters in its classes.
pub fn restricted(hir: &Hir, kept: &ClassUnicode) -> Hir {
    let parts = || to_vec(hir.kind().subs().iter().map(|part| restricted(part, kept)));
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
            let mut common: ClassUnicode = kept.clone();
            common.intersect(class);
            Hir::class(Class::Unicode(common))
        }
        HirKind::Repetition(run) => Hir::repetition(run.with(restricted(&run.sub, kept))),
        HirKind::Capture(_) | HirKind::Concat(_) => Hir::concat(parts()),
        HirKind::Alternation(_) => Hir::alternation(parts()),
        _ => hir.clone(),
    }
}

/// The ranges beyond ASCII in the classes of `hir`, with counted repetitions written out. The size of
/// its DFA over bytes goes by that.
pub fn breadth(hir: &Hir) -> usize {
    let inner: usize = hir.kind().subs().iter().map(breadth).sum();
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().filter(|r| !r.end().is_ascii()).count()
        }
        HirKind::Repetition(run) => inner * run.max.unwrap_or(run.min).max(1) as usize,
        _ => inner,
    }
}
