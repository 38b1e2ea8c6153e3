//! Decides for each state of the parser which rivals the scanner need not look at.
//!
//! A *lineup* is one automaton of a mode's rivals and of the patterns that start as they do. It lacks the
//! contextual patterns that some states are known to refuse. States that refuse the same share one.

use std::rc::Rc;

use lrgen_tables::lexer::first;
use regex_syntax::hir::ClassUnicode;

use super::automata::{Automata, Automaton};
use super::characters::{code_points, first_characters, overlap};
use super::contests::Contest;
use super::{AutomatonId, ModePlan, PatternSet, Recognizer, Words};
use crate::collections::{IdVec, Interner, sorted_by_key, to_vec};
use crate::grammar::{Grammar, LexRule, TerminalSet};

/// The most lineups of a mode. A state whose own is left out takes one that has more patterns.
const MOST_LINEUPS: usize = 16;

pub struct Lineup {
    pub firsts: [u8; 256],
    pub words: Option<Words>,
    /// None if it would be too large.
    pub automaton: Option<AutomatonId>,
    pub has_keywords: bool,
}

/// Those of one mode. The first lacks nothing.
#[derive(Default)]
pub struct ModeLineups {
    pub lineups: Vec<Lineup>,
    /// For each state of the parser, an index into the lineups. Empty if there is only one.
    pub by_state: Vec<usize>,
}

pub struct Lineups {
    pub modes: Vec<ModeLineups>,
    pub automata: IdVec<AutomatonId, Automaton>,
}

impl Lineups {
    /// `possible` has, for each state, the tokens that it may accept as themselves.
    pub fn new(grammar: &Grammar, plans: &[ModePlan], possible: &[TerminalSet]) -> Self {
        let mut automata = Automata::new(grammar.reads_bytes());
        let of_mode = |plan: &ModePlan| {
            if plan.rivals.is_empty() {
                return ModeLineups::default();
            }
            let (refusals, by_state) = refusals(grammar, plan, possible);
            let lineups = refusals.iter().map(|refused| lineup(plan, refused, &mut automata));
            ModeLineups { lineups: to_vec(lineups), by_state }
        };
        Self { modes: to_vec(plans.iter().map(of_mode)), automata: automata.finish() }
    }
}

/// The indices of the rules that each lineup lacks, and the lineup of each state.
fn refusals(
    grammar: &Grammar,
    plan: &ModePlan,
    possible: &[TerminalSet],
) -> (Vec<Vec<usize>>, Vec<usize>) {
    let rules = &plan.all.rules;
    let contested = plan
        .all
        .others
        .iter()
        .map(|other| other.0)
        .filter(|&rule| plan.contests[rule] == Contest::Any);
    let contested: Vec<usize> = to_vec(contested);
    let mut sets: Interner<usize, Vec<usize>> = Interner::default();
    sets.intern(&Vec::new());
    let mut refused_by = |tokens: &TerminalSet| {
        let is_refused = |&rule: &usize| {
            let readings = rules[rule]
                .terminal
                .into_iter()
                .flat_map(|id| [Some(id), grammar.terminals[id].fallback]);
            !readings.flatten().any(|id| tokens.contains(grammar.token(id)))
        };
        sets.intern(&to_vec(contested.iter().copied().filter(is_refused)))
    };
    let own: Vec<usize> = to_vec(possible.iter().map(&mut refused_by));
    let mut users: Vec<usize> = vec![0; sets.values.len()];
    for &set in &own {
        users[set] += 1;
    }
    users[0] = usize::MAX;
    let commonest = sorted_by_key(0..users.len(), |set: usize| usize::MAX - users[set]);
    let kept: Vec<Vec<usize>> =
        to_vec(commonest.iter().take(MOST_LINEUPS).map(|&set| sets.values[set].clone()));
    let nearest = |refused: &Vec<usize>| {
        let fitting =
            (0..kept.len()).filter(|&index| kept[index].iter().all(|rule| refused.contains(rule)));
        fitting.max_by_key(|&index| kept[index].len()).unwrap_or(0)
    };
    let nearest: Vec<usize> = to_vec(sets.values.iter().map(nearest));
    let by_state: Vec<usize> =
        to_vec(own.iter().filter(|_| kept.len() > 1).map(|&set| nearest[set]));
    (kept, by_state)
}

/// The bytes that start some patterns, of which logos has all.
fn logos_starts(plan: &ModePlan) -> Vec<usize> {
    let (mut given, mut withheld) = (ClassUnicode::empty(), ClassUnicode::empty());
    for rule in plan.all.others.iter().map(|&(index, _)| &plan.all.rules[index]) {
        let side = if plan.gives_to_logos(rule.number) { &mut given } else { &mut withheld };
        side.union(&first_characters(&rule.hir, true));
    }
    given.difference(&withheld);
    to_vec(code_points(&given))
}

fn lineup(plan: &ModePlan, refused: &[usize], automata: &mut Automata) -> Lineup {
    let (all, mut firsts): (&PatternSet, [u8; 256]) = (&plan.all, [0; 256]);
    let mut rivalled = ClassUnicode::empty();
    let is_rival = |&(index, rule): &(usize, &Rc<LexRule>)| {
        plan.matcher.index_of(rule.number).is_none() && !refused.contains(&index)
    };
    for (_, rule) in all.rules.iter().enumerate().filter(is_rival) {
        let bytes: ClassUnicode = first_characters(&rule.hir, true);
        for byte in code_points(&bytes) {
            firsts[byte] |= first::RIVAL | if rule.recalls() { first::UNSURE } else { 0 };
        }
        rivalled.union(&bytes);
    }
    if refused.is_empty() {
        for byte in logos_starts(plan) {
            firsts[byte] |= first::LOGOS;
        }
    }
    let mut patterns: PatternSet = all.clone();
    patterns.others.retain(|(index, _)| {
        let rule: &LexRule = &all.rules[*index];
        !refused.contains(index)
            && !rule.recalls()
            && overlap(&first_characters(&rule.hir, true), &rivalled)
    });
    let Some(recognizer) = Recognizer::new(&patterns, automata) else {
        let firsts = firsts.map(|bits| bits | first::UNSURE);
        return Lineup { firsts, words: None, automaton: None, has_keywords: false };
    };
    let words: Option<Words> = Words::of(&recognizer);
    let word_starts = words.iter().flat_map(|words| &words.starts).map(|&byte| (byte, first::WORD));
    let keyword_starts = all.keywords.trie[0].edges.iter().map(|edge| (edge.0, first::KEYWORD));
    for (byte, bit) in word_starts.chain(keyword_starts) {
        let bits: &mut u8 = &mut firsts[usize::from(byte)];
        if *bits & (first::RIVAL | first::UNSURE) == first::RIVAL {
            *bits |= bit;
        }
    }
    let automaton = automata
        .encode(&recognizer.dfa.by_characters(), &mut |matches| all.rules[matches[0]].number);
    let has_keywords: bool = firsts.iter().any(|bits| bits & first::KEYWORD != 0);
    Lineup { firsts, words, automaton: Some(automaton), has_keywords }
}
