//! Analyses the patterns, and plans the lexer.
//!
//! Each mode's rules are split in two. The *matcher* finds the longest match of most of them at
//! once: in generated code it is logos. The others are *rivals*, with small automata of their own:
//! a guarded rule, since it must be possible to leave it out, and one that [`rereading`] has found
//! to make the matcher slow. The runtime's scanner lets the two compete,
//! unless one of the [`lineups`] can tell at once. A contextual rule without any [`contests`] is no rival.
//!
//! The matcher is in the tables too, as an automaton and a trie of [`keywords`]. They say how far a text
//! that is cut off has got, and match what logos would take too long to compile: the keywords, and *wide*
//! patterns such as `\w+`.

mod alphabet;
mod automata;
mod check;
mod contests;
mod dfa;
mod keywords;
mod lineups;
mod long_tokens;
mod overlaps;
mod pattern_set;
mod recalling;
mod rereading;
mod short_rivals;
mod shortcuts;
mod stops;
mod tables;
mod words;

use std::rc::Rc;

use regex_syntax::hir::Hir;

use self::automata::Automata;
pub use self::automata::{Automaton, AutomatonId};
pub use self::contests::Contest;
pub use self::dfa::Dfa;
use self::keywords::Tries;
pub use self::keywords::{Keywords, TrieState};
pub use self::lineups::{Lineup, Lineups, ModeLineups};
use self::overlaps::Overlap;
pub use self::pattern_set::PatternSet;
use self::pattern_set::Recognizer;
pub use self::shortcuts::{Prefixes, Shortcut};
pub use self::tables::{detours, ends_lines, roles, starts};
pub use self::words::Words;
use crate::collections::{IdVec, Map, to_vec};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};
pub use crate::grammar::characters::{class_of, first_characters, overlap};
pub use crate::grammar::lone_characters;
use crate::grammar::{Grammar, LexRule, Sets, TerminalId, atoms, characters, nests_too_deeply};
use crate::limits;

/// Patterns of up to this [breadth](alphabet::breadth) together are left to logos. `\d` has 70, and `\w` 790.
const MOST_BREADTH_FOR_LOGOS: usize = 400;
/// Past that, a pattern is wide if it has more than this. `\s` has 8.
const MOST_NARROW_BREADTH: usize = 20;
/// In a mode whose DFA has more states than this, every pattern is wide.
const MOST_STATES_FOR_LOGOS: usize = 1500;

#[derive(Default)]
pub struct Lexer {
    /// One for each mode of the grammar.
    pub modes: Vec<ModePlan>,
    pub automata: IdVec<AutomatonId, Automaton>,
    /// Those that single rules need, by the numbers of the rules.
    pub of_rules: Map<usize, RuleAutomata>,
    /// The longest match alone decides every token, so `Token` can be a logos enum.
    pub is_plain: bool,
}

#[derive(Default)]
pub struct RuleAutomata {
    pub before: Option<AutomatonId>,
    pub not_before: Option<AutomatonId>,
    /// One for each of its parts, but for those that recall a tag.
    pub parts: Vec<Option<AutomatonId>>,
}

/// How a mode is lexed. Rules are known by their numbers.
pub struct ModePlan {
    /// Here a rule is contextual only if it has a contest.
    pub all: PatternSet,
    /// For each of those.
    pub contests: Vec<Contest>,
    /// All but the rivals.
    pub matcher: PatternSet,
    /// The matcher's patterns, but for the keywords.
    pub automaton: AutomatonId,
    /// The rules that logos does not get, though they are no keywords.
    pub wide: Vec<usize>,
    pub rivals: Vec<Rival>,
    /// The guarded rules that logos gets too, unless they are wide.
    pub short_rivals: Vec<usize>,
    /// The bytes that need neither the matcher nor the rivals.
    pub shortcuts: Vec<(u8, Shortcut)>,
    pub prefixes: Prefixes,
    pub sure_skips: Vec<u8>,
    /// What is tried before the matcher, for names and keywords and for strings and comments.
    pub words: Option<Words>,
    pub long_starts: Vec<u8>,
}

pub enum Rival {
    Pattern(usize, AutomatonId),
    /// All the guarded literals. The automaton's verdict is an index into the lists of rules.
    Literals(Vec<Vec<usize>>, AutomatonId),
    /// A rule that recalls tags.
    Recalling(usize),
}

impl ModePlan {
    /// Whether a scanner's logos gets the rule of this `number`, which is no keyword.
    pub fn gives_to_logos(&self, number: usize) -> bool {
        let is_known: bool =
            self.matcher.index_of(number).is_some() || self.short_rivals.contains(&number);
        is_known && self.wide.binary_search(&number).is_err()
    }
}

impl Lexer {
    /// Whether what the parser accepts can change a token.
    pub fn asks_parser(&self, grammar: &Grammar) -> bool {
        let mut contests = self.modes.iter().flat_map(|mode| &mode.contests);
        contests.any(|&contest| contest != Contest::None) || grammar.has_contextual_layout()
    }

    /// Whether it takes a parser to tell the tokens of a text.
    pub fn is_steered(&self, grammar: &Grammar) -> bool {
        self.asks_parser(grammar)
            || grammar.has_fallbacks()
                && (grammar.is_contextual() || grammar.may_fork_on_readings())
            || grammar.starts.iter().any(|start| start.mode != 0)
    }

    /// Whether the paths of a GLR parser choose among the readings of a text.
    pub fn forks_on_readings(&self, grammar: &Grammar) -> bool {
        grammar.may_fork_on_readings() && (grammar.has_fallbacks() || self.asks_parser(grammar))
    }

    pub fn has_rivals(&self) -> bool {
        self.modes.iter().any(|mode| !mode.rivals.is_empty())
    }
}

/// All the patterns of a mode at once, for the checks.
struct Analysis<'a> {
    grammar: &'a Grammar,
    patterns: &'a PatternSet,
    recognizer: Recognizer<'a>,
    overlaps: Vec<Overlap>,
}

/// What the plans of all modes share.
struct Planner<'a> {
    grammar: &'a Grammar,
    automata: Automata,
    tries: Tries,
    of_rules: Map<usize, RuleAutomata>,
}

/// After an error, the lexer may lack modes.
pub fn analyse(
    source: &Source,
    grammar: &Grammar,
    sets: &Sets,
    diagnostics: &mut Diagnostics,
) -> Lexer {
    let (mut planner, mut modes) = (Planner::new(grammar), Vec::new());
    let mut hidden: Vec<(usize, TerminalId)> = Vec::new();
    for index in 0..grammar.modes.len() {
        let plan = planner.plan(index, |analysis| {
            let literals: Vec<TerminalId> = check::mode(source, analysis, sets, diagnostics);
            hidden.extend(literals.into_iter().map(|literal| (index, literal)));
        });
        modes.extend(plan.map_err(|span| diagnostics.push(planner.too_large(index, span))));
        if planner.automata.is_full() || planner.tries.is_full() {
            break;
        }
    }
    check::lexer(source, grammar, sets, &hidden, diagnostics);
    for rule in grammar.lex_rules() {
        diagnostics.extend(recalling::check(rule, grammar.reads_bytes(), &mut planner.automata));
    }
    let Planner { automata, of_rules, .. } = planner;
    let is_plain: bool =
        is_plain(grammar, modes.first().map_or(&[], |plan: &ModePlan| &plan.all.rules));
    Lexer { modes, automata: automata.finish(), of_rules, is_plain }
}

/// `rules` are those of `Main`.
fn is_plain(grammar: &Grammar, rules: &[Rc<LexRule>]) -> bool {
    let is_special = |rule: &Rc<LexRule>| rule.is_guarded() || rule.switch.is_some();
    grammar.modes.len() <= 1
        && grammar.layout.is_none()
        && grammar.gap_bits == 0
        && !rules.iter().any(is_special)
}

impl<'a> Planner<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let (automata, tries) = (Automata::new(grammar.reads_bytes()), Tries::new(grammar));
        Self { grammar, automata, tries, of_rules: Map::default() }
    }

    fn all_patterns(&mut self, mode: usize) -> Option<PatternSet> {
        PatternSet::new(self.grammar, mode, self.grammar.modes[mode].rules.clone(), &mut self.tries)
    }

    fn analysis<'p>(&mut self, patterns: &'p PatternSet) -> Option<Analysis<'p>>
    where
        'a: 'p,
    {
        let (grammar, recognizer) = (self.grammar, Recognizer::new(patterns, &mut self.automata)?);
        Some(Analysis { grammar, patterns, overlaps: overlaps::all(&recognizer)?, recognizer })
    }

    /// `check` sees all the patterns of the mode together, before they are split. The error is the span
    /// of a pattern that is too large, or None if they all are together.
    fn plan(
        &mut self,
        mode: usize,
        check: impl FnOnce(&Analysis),
    ) -> Result<ModePlan, Option<Span>> {
        let all: PatternSet = self.all_patterns(mode).ok_or(None)?;
        let analysis: Analysis = self.analysis(&all).ok_or(None)?;
        check(&analysis);
        let contests: Vec<Contest> =
            contests::all(&analysis.recognizer, self.grammar.reads_bytes());
        let mut all: PatternSet = all.clone();
        for (rule, _) in
            all.rules.iter_mut().zip(&contests).filter(|(_, contest)| **contest == Contest::None)
        {
            if rule.guards.contextual.is_some() {
                Rc::make_mut(rule).guards.contextual = None;
            }
        }
        let whole = Recognizer { patterns: &all, ..analysis.recognizer };
        let slow: Vec<usize> = rereading::rules(&whole);
        let (mut rivals, mut others): (Vec<Rc<LexRule>>, Vec<Rc<LexRule>>) = Default::default();
        for (index, rule) in all.rules.iter().enumerate() {
            if rule.is_guarded() || slow.contains(&index) { &mut rivals } else { &mut others }
                .push(rule.clone());
            self.add_automata_of(rule)?;
        }
        let rivals: Vec<Rival> = self.rivals(&rivals)?;

        let matcher = PatternSet::new(self.grammar, mode, others, &mut self.tries).ok_or(None)?;
        let without_rivals: Recognizer;
        let recognizer: &Recognizer = if rivals.is_empty() {
            &whole
        } else {
            without_rivals = Recognizer::new(&matcher, &mut self.automata).ok_or(None)?;
            &without_rivals
        };
        let dfa: Dfa = recognizer.dfa.by_characters();
        Ok(ModePlan {
            automaton: self.automata.encode(&dfa, &mut |matches| matcher.rules[matches[0]].number),
            wide: wide(&all, &whole.dfa),
            shortcuts: shortcuts::of(&all),
            sure_skips: shortcuts::sure_skips(&whole),
            prefixes: Prefixes::of(&whole),
            words: Words::of(recognizer),
            long_starts: long_tokens::starts(&matcher, &dfa, is_plain(self.grammar, &all.rules)),
            short_rivals: short_rivals::rules(&whole, &slow),
            rivals,
            matcher,
            contests,
            all,
        })
    }

    /// The error is the span of a pattern that is too large.
    fn add_automata_of(&mut self, rule: &LexRule) -> Result<(), Span> {
        let mut lookahead = |next: &Option<(Hir, Span)>| {
            next.as_ref().map(|(hir, span)| self.automata.shortest(hir).ok_or(*span)).transpose()
        };
        let (before, not_before) =
            (lookahead(&rule.guards.before)?, lookahead(&rule.guards.not_before)?);
        let parts = recalling::automata(rule, &mut self.automata).ok_or(rule.opener.span)?;
        if before.or(not_before).is_some() || !parts.is_empty() {
            self.of_rules.insert(rule.number, RuleAutomata { before, not_before, parts });
        }
        Ok(())
    }

    /// The error is the span of a pattern that is too large.
    fn rivals(&mut self, rules: &[Rc<LexRule>]) -> Result<Vec<Rival>, Span> {
        let literals = rules.iter().filter(|rule| rule.is_literal);
        let patterns: Vec<(usize, &Hir)> =
            to_vec(literals.clone().map(|rule| (rule.number, &rule.hir)));
        let mut rivals: Vec<Rival> = Vec::new();
        if let Some(first) = literals.clone().next() {
            let (lists, automaton) = self.automata.longest(&patterns).ok_or(first.opener.span)?;
            rivals.push(Rival::Literals(lists, automaton));
        }
        for rule in rules.iter().filter(|rule| !rule.is_literal) {
            if rule.recalls() {
                rivals.push(Rival::Recalling(rule.number));
                continue;
            }
            let (_, automaton) =
                self.automata.longest(&[(0, &rule.hir)]).ok_or(rule.opener.span)?;
            rivals.push(Rival::Pattern(rule.number, automaton));
        }
        Ok(rivals)
    }

    /// The error for the pattern at `span`, or else for the `mode` as a whole.
    fn too_large(&self, mode: usize, span: Option<Span>) -> Diagnostic {
        const SMALLER: &str =
            "avoid large counted repetitions, or scan the token `with` a function";
        let (excess, help): (String, &str) = if self.tries.is_full() {
            let help: &str =
                "modes share the keywords of their base, unless they declare some again";
            (format!("{} keywords in all its modes", limits::ALL_KEYWORDS), help)
        } else if self.automata.is_full() {
            (format!("{} states in all its automata", limits::ALL_LEXER_STATES), SMALLER)
        } else {
            (format!("{} states", limits::LEXER_STATES), SMALLER)
        };
        let largest = self.grammar.modes[mode].rules.iter().max_by_key(|rule| atoms(&rule.hir));
        let label: &str = if span.is_some() { "" } else { "this is its largest pattern" };
        Diagnostic::error(Code::Limit, format!("the lexer would have more than {excess}"))
            .label(span.or(largest.map(|rule| rule.opener.span)).unwrap_or_default(), label)
            .help(help)
    }
}

/// The numbers of the `patterns` for which logos would write too much code, or which
/// a rewrite has made too deep for it. `dfa` is that of them all.
fn wide(patterns: &PatternSet, dfa: &Dfa) -> Vec<usize> {
    let rules = || patterns.others.iter().map(|&(rule, _)| &patterns.rules[rule]);
    let breadth: usize = rules().map(|rule| alphabet::breadth(&rule.hir)).sum();
    let is_wide = |rule: &&Rc<LexRule>| {
        dfa.states.len() > MOST_STATES_FOR_LOGOS
            || nests_too_deeply(&rule.regex())
            || breadth > MOST_BREADTH_FOR_LOGOS
                && alphabet::breadth(&rule.hir) > MOST_NARROW_BREADTH
    };
    to_vec(rules().filter(is_wide).map(|rule| rule.number))
}
