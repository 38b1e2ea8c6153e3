//! The words that a pattern spells out, if it is a keyword.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

/// No letter has more cases than this.
const MOST_CASES: usize = 4;
/// A pattern with more alternatives than this is no keyword.
const MOST_SPELLINGS: usize = 16;

/// For each letter of a word, the characters that may stand for it.
pub type Spelling = Vec<Vec<char>>;

/// All that `hir` matches, if that is a few words.
pub fn of(hir: &Hir) -> Option<Vec<Spelling>> {
    let words: Vec<Spelling> = match hir.kind() {
        HirKind::Empty => vec![Vec::new()],
        HirKind::Literal(literal) => {
            vec![
                str::from_utf8(&literal.0)
                    .ok()?
                    .chars()
                    .map(|letter| vec![letter])
                    .collect::<Vec<_>>(),
            ]
        }
        HirKind::Class(Class::Unicode(class)) => vec![vec![cases(class)?]],
        HirKind::Class(Class::Bytes(class)) => vec![vec![cases(&class.to_unicode_class()?)?]],
        HirKind::Capture(capture) => of(&capture.sub)?,
        HirKind::Repetition(optional) if (optional.min, optional.max) == (0, Some(1)) => {
            [of(&optional.sub)?, vec![Vec::new()]].concat()
        }
        HirKind::Repetition(_) | HirKind::Look(_) => return None,
        HirKind::Alternation(parts) => parts.iter().map(of).collect::<Option<Vec<_>>>()?.concat(),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(vec![Vec::new()], |heads, part| join(heads, &of(part)?))?
        }
    };
    (words.len() <= MOST_SPELLINGS).then_some(words)
}

/// Each of `heads` followed by each of `tails`.
fn join(heads: Vec<Spelling>, tails: &[Spelling]) -> Option<Vec<Spelling>> {
    let mut words: Vec<Spelling> = Vec::new();
    for head in heads {
        for (mut word, tail) in std::iter::repeat_n(head, tails.len()).zip(tails) {
            word.extend_from_slice(tail);
            words.push(word);
        }
    }
    (words.len() <= MOST_SPELLINGS).then_some(words)
}

fn cases(class: &ClassUnicode) -> Option<Vec<char>> {
    let characters = class.iter().flat_map(|range| range.start()..=range.end());
    let cases: Vec<char> = characters.take(MOST_CASES + 1).collect();
    (1..=MOST_CASES).contains(&cases.len()).then_some(cases)
}
