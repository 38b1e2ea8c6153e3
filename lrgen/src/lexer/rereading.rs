//! Finds the patterns that could make the longest match take quadratic time.
//!
//! To be sure of the longest match, a matcher reads on past it, and then goes back. In
//! `a/*a/*a/*a ..`, the regex of a comment makes it read to the end from each `/`, only to return
//! that `/`. The runtime has a cure, but it is slower than logos, so few patterns should get it.
//!
//! Call a state *overshot* if it lies past a match and is no match itself. Reading too far without
//! bound takes a cycle of such states. That alone is harmless: beside names, `r"..` is read to the
//! end if it is unclosed, but only once, since the next `r"` would close it. It is quadratic only
//! if many such runs cover the same text, and then two of them come to be in the same state.
//! So the search is for a run that starts inside an overshoot, passes a match, and joins it.

use super::dfa::{DEAD, START, State};
use super::pattern_set::Recognizer;
use crate::collections::{BitSet, Set, digraph, to_vec};

/// After this many pairs of states, the search gives up and suspects every endless overshoot.
const MOST_PAIRS: usize = 50_000;

type States = BitSet<usize>;

/// The indices of such rules. A guarded one has the cure anyway, and is left out.
pub fn rules(recognizer: &Recognizer) -> Vec<usize> {
    let states: &[State] = &recognizer.dfa.states;
    let is_unguarded = |rule: &usize| !recognizer.patterns.rules[*rule].is_guarded();
    let successors: Vec<Vec<usize>> = states.iter().map(State::successors).collect();
    let is_unmatched = |state: &usize| !states[*state].matches.iter().any(is_unguarded);
    let unmatched = successors.iter().map(|next| to_vec(next.iter().copied().filter(is_unmatched)));
    // Most lexers end here, before their keywords are looked at.
    if digraph::cyclic_components(&to_vec(unmatched)).is_empty() {
        return Vec::new();
    }
    let matched: States = matched(recognizer);

    // A guard may refuse its match, so only an unguarded one ends an overshoot.

    let onward = |state: usize| successors[state].iter().copied().filter(is_unmatched);
    let overshot: States =
        digraph::reachable(states.len(), matched.iter().flat_map(onward), onward);
    let within =
        |state: usize| onward(state).filter(|_| overshot.contains(state)).collect::<Vec<_>>();
    let within: Vec<Vec<usize>> = (0..states.len()).map(within).collect();
    let cycles: Vec<usize> = digraph::cyclic_components(&within).concat();
    if cycles.is_empty() {
        return Vec::new();
    }

    let endless: States = digraph::leading_to(&within, cycles);
    let approach: States = digraph::leading_to(&successors, endless.iter());
    let joined: Vec<usize> = joined(states, &endless, &approach, &matched)
        .unwrap_or_else(|| endless.iter().collect::<Vec<_>>());
    let ahead: States = digraph::reachable(states.len(), joined, |state| successors[state].clone());
    let rules = ahead.iter().flat_map(|state| states[state].matches.iter().copied());
    BitSet::of(recognizer.patterns.rules.len(), rules.filter(is_unguarded)).iter().collect()
}

/// The states of the DFA in which one of its patterns or a keyword may have matched.
fn matched(recognizer: &Recognizer) -> States {
    let states: &[State] = &recognizer.dfa.states;
    let own = (0..states.len()).filter(|&state| !states[state].matches.is_empty());
    let mut matched: States = BitSet::of(states.len(), own);
    let (mut pending, mut seen): (Vec<(usize, usize)>, Set<_>) = (vec![(0, START)], Set::default());
    while let Some((in_trie, in_dfa)) = pending.pop() {
        if !recognizer.trie[in_trie].matches.is_empty() {
            matched.insert(in_dfa);
        }
        for &(byte, next) in &recognizer.trie[in_trie].edges {
            let pair: (usize, usize) = (next, recognizer.dfa.after(in_dfa, byte));
            if pair.1 != DEAD && seen.insert(pair) {
                pending.push(pair);
            }
        }
    }
    matched
}

/// The `endless` states in which a later run, by way of `approach`, joins an earlier one.
fn joined(
    states: &[State],
    endless: &States,
    approach: &States,
    matched: &States,
) -> Option<Vec<usize>> {
    // The state of each run, and whether the later has passed a match.
    let mut pending: Vec<(usize, usize, bool)> =
        endless.iter().map(|s| (s, START, false)).collect();
    let (mut seen, mut joined): (Set<(usize, usize, bool)>, Vec<usize>) = Default::default();
    while let Some((earlier, later, has_matched)) = pending.pop() {
        if earlier == later && has_matched {
            joined.push(earlier);
        }
        for (&earlier, &later) in states[earlier].next.iter().zip(&states[later].next) {
            let step = (earlier, later, has_matched || matched.contains(later));
            if endless.contains(earlier) && approach.contains(later) && seen.insert(step) {
                pending.push(step);
            }
        }
        if seen.len() > MOST_PAIRS {
            return None;
        }
    }
    Some(joined)
}

#[cfg(test)]
mod tests {
    use crate::lexer::Planner;

    /// The names of the tokens that are found.
    fn found(declarations: &str) -> Vec<String> {
        let grammar = crate::grammar::from_text(&format!("{declarations} pub rule S {{ () }}"));
        let mut planner = Planner::new(&grammar);
        let patterns = planner.all_patterns(0).unwrap();
        let rules = super::rules(&planner.analysis(&patterns).unwrap().recognizer);
        let name =
            |rule: usize| grammar.terminals[patterns.rules[rule].terminal.unwrap()].name.clone();
        rules.into_iter().map(name).collect()
    }

    #[test]
    fn an_overshoot_that_can_start_again_inside_itself_is_found() {
        let comment: &str = r#"token Comment = r"/\*([^*]|\*+[^*/])*\*+/";"#;
        assert_eq!(
            found(&format!(r#"{comment} token Slash = "/"; token W = r"\w+";"#)),
            ["Comment"]
        );
        assert_eq!(found(&format!(r#"{comment} token Slash = "/" not_before "=";"#)), ["Comment"]);
        assert_eq!(found(r#"token Keyword = "a"; token Long = r"a+b";"#), ["Long"]);
        assert_eq!(found(comment), [""; 0]);
    }

    #[test]
    fn the_usual_tokens_are_not() {
        let tokens: &str = r#"
            token Name = r"\w+"; token Float = r"[0-9]+\.[0-9]+(e[0-9]+)?"; token Square = "[";
            token Long = r"\[=*\["; token Text = r"[rb]?'([^'\\]|\\.)*'"; token Line = r"//.*";"#;
        assert_eq!(found(tokens), [""; 0]);
    }
}
