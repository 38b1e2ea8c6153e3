//! Finds the guarded patterns that logos gets too, though it knows nothing of guards.
//!
//! Guards mostly hold, and logos is quicker than a table. But where a guard refuses, the match was in vain. So
//! logos gets only the *short* patterns, such as names and numbers, which cannot run on over blanks.

use std::rc::Rc;

use regex_syntax::hir::{Hir, HirKind};

use super::characters::{class_of, may_contain};
use super::{PatternSet, Recognizer, rereading};
use crate::collections::to_vec;
use crate::grammar::{Guards, LexRule};

/// The numbers of such rules. `whole` has all the patterns of a mode, of which those at the indices `slow` are
/// known to make logos slow. None are taken if they would add to those.
pub fn rules(whole: &Recognizer, slow: &[usize]) -> Vec<usize> {
    let is_short =
        |rule: &LexRule| rule.is_guarded() && !rule.recalls() && !repeats_blank(&rule.hir);
    let others = whole.patterns.others.iter().map(|&(index, _)| index);
    let short: Vec<usize> = to_vec(others.filter(|&index| is_short(&whole.patterns.rules[index])));
    if short.is_empty() {
        return Vec::new();
    }
    let mut trusting: PatternSet = whole.patterns.clone();
    for &index in &short {
        Rc::make_mut(&mut trusting.rules[index]).guards = Guards::default();
    }
    let unguarded = Recognizer { patterns: &trusting, trie: whole.trie, dfa: whole.dfa.clone() };
    if rereading::rules(&unguarded) != slow {
        return Vec::new();
    }
    to_vec(short.iter().map(|&index| trusting.rules[index].number))
}

fn repeats_blank(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Repetition(run) if run.max.is_none() => may_contain(&run.sub, &class_of([' '])),
        kind => kind.subs().iter().any(repeats_blank),
    }
}
