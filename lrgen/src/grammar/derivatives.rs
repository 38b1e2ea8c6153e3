//! Reads a pattern one character at a time, and writes patterns that are parts of it.
//!
//! A *step* is a class of first characters, with a pattern for what may follow them. These are the
//! partial derivatives of Antimirov ("Partial derivatives of regular expressions and finite
//! automaton constructions", 1996). Unlike the states of a DFA they are patterns again, so logos
//! can be given what is made of them.

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Repetition,
};

use super::can_be_empty;
use super::characters::{class_of, first_characters, leading_parts, members, overlap, union};

/// Each step may have a copy of the pattern. This limits their parts together.
const MOST_COPIED: usize = 5000;
/// [`without_start`] gives up after this many derivatives.
const MOST_DERIVATIVES: usize = 64;

pub struct Step {
    /// A byte stands for the character of its number.
    pub first: ClassUnicode,
    is_byte: bool,
    pub rest: Hir,
}

/// The steps of `hir` that may start with a `wanted` character, or all. Literals are read in
/// characters, or `as_bytes`. None if the steps might be too large.
pub fn steps(hir: &Hir, wanted: Option<&ClassUnicode>, as_bytes: bool) -> Option<Vec<Step>> {
    let fits: bool = count_steps(hir).saturating_mul(count_parts(hir)) <= MOST_COPIED;
    fits.then(|| derive(hir, wanted, as_bytes))
}

fn count_parts(hir: &Hir) -> usize {
    1 + hir.kind().subs().iter().map(count_parts).sum::<usize>()
}

fn count_steps(hir: &Hir) -> usize {
    leading_parts(hir).iter().map(count_steps).sum::<usize>().max(1)
}

fn derive(hir: &Hir, wanted: Option<&ClassUnicode>, as_bytes: bool) -> Vec<Step> {
    let single = |first: ClassUnicode, is_byte: bool, rest: &[u8]| {
        let is_wanted: bool = wanted.is_none_or(|wanted| overlap(&first, wanted));
        Vec::from_iter(is_wanted.then(|| Step { first, is_byte, rest: Hir::literal(rest) }))
    };
    let followed = |part: &Hir, tail: &dyn Fn() -> Vec<Hir>| -> Vec<Step> {
        let extend = |step: Step| Step {
            rest: Hir::concat([step.rest].into_iter().chain(tail()).collect()),
            ..step
        };
        derive(part, wanted, as_bytes).into_iter().map(extend).collect()
    };
    match hir.kind() {
        HirKind::Literal(literal) => match str::from_utf8(&literal.0).map(|t| t.chars().next()) {
            Ok(Some(first)) if !as_bytes => {
                single(class_of([first]), false, &literal.0[first.len_utf8()..])
            }
            _ => single(class_of([literal.0[0].into()]), true, &literal.0[1..]),
        },
        HirKind::Class(class) => {
            single(members(class, false), matches!(class, Class::Bytes(_)), b"")
        }
        HirKind::Repetition(Repetition { min, max, sub, .. }) => followed(sub, &|| {
            let (min, max) = (min.saturating_sub(1), max.map(|max| max.saturating_sub(1)));
            vec![repeated((**sub).clone(), min, max)]
        }),
        HirKind::Concat(parts) => {
            let from = |index: usize| followed(&parts[index], &|| parts[index + 1..].to_vec());
            (0..leading_parts(hir).len()).flat_map(from).collect()
        }
        kind => kind.subs().iter().flat_map(|part| derive(part, wanted, as_bytes)).collect(),
    }
}

pub fn repeated(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) })
}

/// The patterns for what may follow `text` in a match of `hir`.
pub fn after(hir: &Hir, text: &str) -> Vec<Hir> {
    let may_start = |first: char| overlap(&first_characters(hir, false), &class_of([first]));
    if !text.chars().next().is_none_or(may_start) {
        return Vec::new();
    }
    text.chars().fold(vec![hir.clone()], |rests, character| {
        let (wanted, mut next): (ClassUnicode, Vec<Hir>) = (class_of([character]), Vec::new());
        for step in rests.iter().filter_map(|rest| steps(rest, Some(&wanted), false)).flatten() {
            if !next.contains(&step.rest) {
                next.push(step.rest);
            }
        }
        next
    })
}

/// Whether `hir` matches the whole of `text`.
pub fn is_match(hir: &Hir, text: &str) -> bool {
    after(hir, text).iter().any(can_be_empty)
}

/// The characters that are a whole match by themselves. Of a very large pattern, none are found.
pub fn lone_characters(hir: &Hir) -> ClassUnicode {
    let steps = steps(hir, None, false).into_iter().flatten();
    union(steps.filter(|step| can_be_empty(&step.rest)).map(|step| step.first))
}

/// A pattern for those matches of `hir` that do not start with a match of `start`. None if there
/// are none, or if the two are too intricate.
pub fn without_start(hir: &Hir, start: &Hir, as_bytes: bool) -> Option<Hir> {
    let mut budget: usize = MOST_DERIVATIVES;
    avoiding(hir, std::slice::from_ref(start), as_bytes, &mut budget).filter(can_match)
}

fn can_match(hir: &Hir) -> bool {
    *hir != Hir::fail()
}

/// A step that leads back to `hir` and `starts` becomes a repetition. A longer cycle uses up the
/// `budget`.
fn avoiding(hir: &Hir, starts: &[Hir], as_bytes: bool, budget: &mut usize) -> Option<Hir> {
    if starts.is_empty() {
        return Some(hir.clone());
    }
    *budget = budget.checked_sub(1)?;
    let avoided = starts.iter().map(|start| steps(start, None, as_bytes));
    let avoided: Vec<Step> = avoided.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
    let (mut loops, mut choices): (Vec<Hir>, Vec<Hir>) = Default::default();
    for step in steps(hir, None, as_bytes)? {
        for (class, next) in split(&step.first, &avoided) {
            let first: Hir = if step.is_byte { bytes(&class) } else { characters(class) };
            if step.rest == *hir && next == starts {
                loops.push(first);
            } else if !next.iter().any(can_be_empty) {
                let rest: Hir = avoiding(&step.rest, &next, as_bytes, budget)?;
                if can_match(&rest) {
                    choices.push(Hir::concat(vec![first, rest]));
                }
            }
        }
    }
    let exit: Hir = match (can_be_empty(hir), choices.is_empty()) {
        (false, true) => return Some(Hir::fail()),
        (false, false) => Hir::alternation(choices),
        (true, true) => Hir::empty(),
        (true, false) => repeated(Hir::alternation(choices), 0, Some(1)),
    };
    let cycle = (!loops.is_empty()).then(|| repeated(Hir::alternation(loops), 0, None));
    Some(Hir::concat(cycle.into_iter().chain([exit]).collect()))
}

/// Cuts `class` into the parts that `steps` treat alike, each with what follows it in those.
fn split(class: &ClassUnicode, steps: &[Step]) -> Vec<(ClassUnicode, Vec<Hir>)> {
    steps.iter().fold(vec![(class.clone(), Vec::new())], |parts, step| {
        let halves = parts.into_iter().flat_map(|(mut outside, rests)| {
            let (mut inside, mut more): (ClassUnicode, Vec<Hir>) = (outside.clone(), rests.clone());
            inside.intersect(&step.first);
            outside.difference(&step.first);
            if !more.contains(&step.rest) {
                more.push(step.rest.clone());
            }
            [(outside, rests), (inside, more)]
        });
        halves.filter(|(class, _)| !class.ranges().is_empty()).collect()
    })
}

fn characters(class: ClassUnicode) -> Hir {
    Hir::class(Class::Unicode(class))
}

fn bytes(class: &ClassUnicode) -> Hir {
    let byte = |character: char| u8::try_from(character).unwrap_or(u8::MAX);
    let ranges = class.iter().map(|r| ClassBytesRange::new(byte(r.start()), byte(r.end())));
    Hir::class(Class::Bytes(ClassBytes::new(ranges)))
}

#[cfg(test)]
mod tests {
    use regex_automata::hybrid::dfa::DFA;

    use super::*;
    use crate::grammar::print_regex;

    /// Which of all short texts `pattern` matches, by the regex library's own automaton.
    fn verdicts(pattern: &str) -> Vec<(String, bool)> {
        let dfa = DFA::new(&format!("^(?:{pattern})$")).unwrap();
        let mut cache = dfa.create_cache();
        let mut texts = vec![String::new()];
        for index in 0..121 {
            texts.extend(['a', 'b', 'é'].map(|letter| format!("{}{letter}", texts[index])));
        }
        let mut judge = |text: &str| dfa.try_search_fwd(&mut cache, &text.into()).unwrap();
        texts.into_iter().map(|text| (text.clone(), judge(&text).is_some())).collect()
    }

    #[test]
    fn just_the_matches_with_that_start_are_taken_away() {
        let parse = |text: &str| regex_syntax::parse(text).unwrap();
        for pattern in ["a.*", ".+b", "(a|é)[^a]{1,3}", "(a?b?)*é", "[aé]*(bé|b)a*"] {
            let all = verdicts(pattern);
            assert!(all.iter().all(|(text, is)| is_match(&parse(pattern), text) == *is));
            for start in ["ab", "aéb", "ab*é", "a[bé]|éé", "éa?b"] {
                let rest = without_start(&parse(pattern), &parse(start), false).unwrap();
                let starts = verdicts(&format!("({start}).*"));
                let wanted = all.iter().zip(starts).map(|(a, s)| (s.0, a.1 && !s.1));
                assert!(wanted.eq(verdicts(&print_regex(&rest))), "{pattern} {start}");
            }
        }
        assert_eq!(without_start(&parse("ab+"), &parse("ab"), false), None);
        assert_eq!(without_start(&parse("a.*"), &parse("a(bé)*a"), false), None);
    }
}
