//! Analyses the patterns, and plans the lexer.
//!
//! Each mode's rules are split in two. The *matcher* finds the longest match of most of them at
//! once: in generated code it is logos. The others are *rivals*, with small automata of their own:
//! a guarded rule, since it must be possible to leave it out, and one that [`rereading`] has found
//! to make the matcher slow. The runtime's scanner lets the two compete.

mod automata;
mod check;
mod dfa;
mod keywords;
mod long_tokens;
mod overlaps;
mod pattern_set;
mod rereading;
mod shortcuts;
mod stops;
mod tables;
mod words;

use regex_syntax::hir::Hir;

pub use self::automata::AutomatonId;
use self::automata::{Automata, Automaton};
pub use self::dfa::Dfa;
pub use self::keywords::{Keywords, Spelling, TrieState};
pub use self::long_tokens::LongTokens;
use self::overlaps::Overlap;
pub use self::pattern_set::{PatternSet, Recognizer};
pub use self::shortcuts::{Prefixes, Shortcut};
pub use self::tables::{detours, ends_lines, roles, starts};
pub use self::words::Words;
use crate::collections::IdVec;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Source, Span};
pub use crate::grammar::characters::{class_of, first_characters, overlap};
pub use crate::grammar::lone_characters;
use crate::grammar::{Grammar, LexRule, Mode, Sets, TerminalId, atoms, characters};
use crate::limits;

#[derive(Default)]
pub struct Lexer {
    /// One for each mode of the grammar.
    pub modes: Vec<ModePlan>,
    pub automata: IdVec<AutomatonId, Automaton>,
    /// The longest match alone decides every token, so `Token` can be a logos enum.
    pub is_plain: bool,
}

/// How a mode is lexed. Rules are known by their indices in the mode.
pub struct ModePlan {
    pub matcher: PatternSet,
    pub rivals: Vec<Rival>,
    /// One for each rule.
    pub not_before: Vec<Option<AutomatonId>>,
    /// The bytes that need neither the matcher nor the rivals.
    pub shortcuts: Vec<(u8, Shortcut)>,
    pub prefixes: Prefixes,
    pub sure_skips: Vec<u8>,
    /// What is tried before the matcher, for names and keywords and for strings and comments.
    pub words: Option<Words>,
    pub long: Option<LongTokens>,
}

pub enum Rival {
    Pattern(usize, AutomatonId),
    /// All the guarded literals. The automaton's verdict is an index into the lists of rules.
    Literals(Vec<Vec<usize>>, AutomatonId),
}

impl Lexer {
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

/// After an error, the lexer may lack modes.
pub fn analyse(
    source: &Source,
    grammar: &Grammar,
    sets: &Sets,
    diagnostics: &mut Diagnostics,
) -> Lexer {
    let (mut modes, mut automata) = (Vec::new(), Automata::new(grammar.reads_bytes()));

    let mut hidden: Vec<(usize, TerminalId)> = Vec::new();
    for (index, mode) in grammar.modes.iter().enumerate() {
        let plan = plan(grammar, mode, &mut automata, |analysis| {
            let literals: Vec<TerminalId> = check::mode(analysis, sets, diagnostics);
            hidden.extend(literals.into_iter().map(|literal| (index, literal)));
        });
        modes.extend(plan.map_err(|error| diagnostics.push(*error)));
    }
    check::lexer(source, grammar, sets, &hidden, diagnostics);
    Lexer { modes, automata: automata.finish(), is_plain: is_plain(grammar) }
}

fn is_plain(grammar: &Grammar) -> bool {
    let is_special = |rule: &LexRule| rule.is_guarded() || rule.switch.is_some();
    grammar.modes.len() <= 1 && grammar.layout.is_none() && !grammar.lex_rules().any(is_special)
}

fn analysis<'a>(grammar: &'a Grammar, patterns: &'a PatternSet) -> Option<Analysis<'a>> {
    let recognizer = Recognizer::new(patterns)?;
    Some(Analysis { grammar, patterns, overlaps: overlaps::all(&recognizer)?, recognizer })
}

/// `check` sees all the patterns of the mode together, before they are split.
fn plan(
    grammar: &Grammar,
    mode: &Mode,
    automata: &mut Automata,
    check: impl FnOnce(&Analysis),
) -> Fallible<ModePlan> {
    let all = PatternSet::new(grammar, mode, &|_| true);
    let analysis: Analysis = analysis(grammar, &all).ok_or_else(|| too_large(mode))?;
    check(&analysis);
    let slow: Vec<usize> = rereading::rules(&analysis);
    let is_rival = |rule: usize| mode.rules[rule].is_guarded() || slow.contains(&rule);
    let at_fault = |span: Span| too_many_states(span, "");
    let rivals: Vec<Rival> = rivals(mode, is_rival, automata).map_err(at_fault)?;
    let mut not_before: Vec<Option<AutomatonId>> = vec![None; mode.rules.len()];
    for (index, rule) in mode.rules.iter().enumerate() {
        if let Some((next, span)) = &rule.guards.not_before {
            not_before[index] = Some(automata.shortest(next).ok_or_else(|| at_fault(*span))?);
        }
    }

    let without_rivals: Option<PatternSet> =
        (!rivals.is_empty()).then(|| PatternSet::new(grammar, mode, &|rule| !is_rival(rule)));
    let mut quicker = |matcher: &PatternSet, recognizer: &Recognizer| {
        (Words::of(matcher, recognizer), LongTokens::of(grammar, matcher, recognizer, automata))
    };
    let (words, long) = match &without_rivals {
        None => quicker(&all, &analysis.recognizer),
        Some(rest) => {
            Recognizer::new(rest).map(|recognizer| quicker(rest, &recognizer)).unwrap_or_default()
        }
    };
    Ok(ModePlan {
        shortcuts: shortcuts::of(&all),
        sure_skips: shortcuts::sure_skips(&all, &analysis.recognizer),
        prefixes: Prefixes::of(&mode.rules, &analysis.recognizer),
        matcher: without_rivals.unwrap_or(all),
        words,
        long,
        rivals,
        not_before,
    })
}

/// The error is the span of a pattern that is too large.
fn rivals(
    mode: &Mode,
    is_rival: impl Fn(usize) -> bool,
    automata: &mut Automata,
) -> Result<Vec<Rival>, Span> {
    let chosen = |is_literal: bool| -> Vec<(usize, &Hir)> {
        let indices = (0..mode.rules.len()).filter(|&index| is_rival(index));
        let indices = indices.filter(|&index| mode.rules[index].is_literal == is_literal);
        indices.map(|index| (index, &mode.rules[index].hir)).collect()
    };
    let mut longest = |patterns: &[(usize, &Hir)]| {
        automata.longest(patterns).ok_or(mode.rules[patterns[0].0].opener.span)
    };
    let (literals, mut rivals): (Vec<(usize, &Hir)>, Vec<Rival>) = (chosen(true), Vec::new());
    if !literals.is_empty() {
        let (lists, automaton) = longest(&literals)?;
        rivals.push(Rival::Literals(lists, automaton));
    }
    for pattern in chosen(false) {
        rivals.push(Rival::Pattern(pattern.0, longest(&[pattern])?.1));
    }
    Ok(rivals)
}

fn too_large(mode: &Mode) -> Diagnostic {
    let largest = mode.rules.iter().max_by_key(|rule| atoms(&rule.hir));
    too_many_states(
        largest.map(|rule| rule.opener.span).unwrap_or_default(),
        "this is its largest pattern",
    )
}

fn too_many_states(span: Span, label: &str) -> Diagnostic {
    let message = format!("the lexer would have more than {} states", limits::LEXER_STATES);
    Diagnostic::error(Code::Limit, message)
        .label(span, label)
        .help("avoid large counted repetitions, or scan the token `with` a function")
}
