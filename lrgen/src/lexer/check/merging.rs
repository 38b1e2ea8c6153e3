//! Tokens that the rules put side by side, and that the longest match makes into another.
//!
//! Most such pairs are meant to need a space, as `-` `-` beside `--`. These four kinds seldom are.

use std::rc::Rc;

use regex_syntax::hir::{Class, Hir};

use super::{name, shown};
use crate::diagnostics::wording::raw;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{
    Grammar, LexRule, Sets, Symbol, Terminal, TerminalId, print_regex, token_names,
};
use crate::lexer::Analysis;
use crate::lexer::characters::{class_of, first_characters};

/// A token with a fixed text of ASCII punctuation.
#[derive(Clone, Copy)]
struct Sign<'a> {
    terminal: TerminalId,
    rule: &'a LexRule,
    text: &'a str,
}

struct Check<'a> {
    analysis: &'a Analysis<'a>,
    sets: &'a Sets,
}

pub fn check(
    source: &Source,
    analysis: &Analysis,
    winning: &[Option<&[u8]>],
    sets: &Sets,
    diagnostics: &mut Diagnostics,
) {
    let rules: &[Rc<LexRule>] = &analysis.patterns.rules;
    let signs =
        rules.iter().filter(|rule| rule.is_literal && rule.rest.is_none()).filter_map(|rule| {
            let text: &str = analysis.grammar.terminals[rule.terminal?].literal.as_ref()?;
            let is_sign: bool = text.bytes().all(|byte| byte.is_ascii_punctuation());
            is_sign.then_some(Sign { terminal: rule.terminal?, rule, text })
        });
    let regexes =
        rules.iter().zip(winning).filter(|(rule, _)| !rule.is_literal && rule.rest.is_none());
    let samples: Vec<(&LexRule, &[u8])> =
        regexes.filter_map(|(rule, text)| Some((&**rule, (*text)?))).collect();
    let check = Check { analysis, sets };
    for sign in signs {
        diagnostics.extend(check.doubled_closer(sign));
        diagnostics.extend(check.operator_as_quote(sign));
        diagnostics
            .extend(samples.iter().find_map(|&(rule, text)| check.cut_sign(rule, text, sign)));
    }
    for (rule, text) in rules.iter().zip(winning).filter(|(rule, _)| rule.rest.is_none()) {
        diagnostics.extend(text.and_then(|text| check.cut_word(source, rule, text)));
    }
}

impl Check<'_> {
    /// The token that wins at the start of `text`, unless it has a guard; and its length.
    fn winner(&self, text: &[u8]) -> Option<(usize, &LexRule, usize)> {
        let (index, length): (Option<usize>, usize) = self.analysis.recognizer.longest(text);
        let rule: &LexRule = &self.analysis.patterns.rules[index?];
        (rule.terminal.is_some() && !rule.is_guarded()).then_some((index?, rule, length))
    }

    /// `>>` in `Vec<Vec<T>>`.
    fn doubled_closer(&self, closer: Sign) -> Option<Diagnostic> {
        let (grammar, text): (&Grammar, String) = (self.analysis.grammar, closer.text.repeat(2));
        let (_, double, length) = self.winner(text.as_bytes())?;
        let ends_rule = |terminal: TerminalId, least: usize| {
            let mut long = grammar.productions.iter().filter(|p| p.symbols.len() >= least);
            long.any(|production| production.symbols.last() == Some(&Symbol::Terminal(terminal)))
        };
        let is_merged: bool = double.is_literal
            && length == text.len()
            && ends_rule(closer.terminal, 3)
            // Otherwise the rules take the double as two closers themselves.
            && !ends_rule(double.terminal?, 2)
            && self.sets.terminal_follow[closer.terminal].contains(closer.terminal);
        is_merged.then(|| {
            let name: &str = name(grammar, double);
            let change: String = if name.starts_with('"') {
                format!("declare `#[contextual] token Double = {name};`")
            } else {
                format!("mark `{name}` `#[contextual]`")
            };
            let help = format!("{change}, so that it counts only where the parser accepts it");
            merged(format!("two `{}` in a row are read as one `{text}`", closer.text), double)
                .label(closer.rule.opener.span, "the rules let this come twice")
                .help(help)
        })
    }

    /// A regex literal in `a / b / c`.
    fn operator_as_quote(&self, operator: Sign) -> Option<Diagnostic> {
        let text: String = format!("{0} a {0}", operator.text);
        let (index, quoted, length) = self.winner(text.as_bytes())?;
        let inside: &[u8] = &text.as_bytes()[..length - 1];
        let is_merged: bool = length == text.len()
            && first_characters(&quoted.hir, self.analysis.grammar.reads_bytes())
                == class_of(operator.text.chars())
            && self.analysis.recognizer.longest(inside) != (Some(index), inside.len());
        is_merged.then(|| {
            let name: &str = name(self.analysis.grammar, quoted);
            merged(
                format!("in `x {text} y`, both `{}` are read as part of a `{name}`", operator.text),
                quoted,
            )
            .label(operator.rule.opener.span, "this is a token by itself too")
            .help(format!(
                "mark `{name}` `#[contextual]`, so that it counts only where the parser accepts it"
            ))
        })
    }

    /// `1.` in `1..2`, where `sample` is the `1`.
    fn cut_sign(&self, before: &LexRule, sample: &[u8], sign: Sign) -> Option<Diagnostic> {
        let text: Vec<u8> = [sample, sign.text.as_bytes()].concat();
        let (_, longer, length) = self.winner(&text).filter(|_| sign.text.len() > 1)?;
        let is_merged: bool = (sample.len() + 1..text.len()).contains(&length)
            && longer.terminal != before.terminal
            && self.sets.terminal_follow[before.terminal?].contains(sign.terminal);
        is_merged.then(|| {
            let (whole, taken): (String, String) = (shown(&text), shown(&text[..length]));
            merged(format!("in {whole}, the `{}` is cut in two", sign.text), longer)
                .label(before.opener.span, format!("the rules let `{}` follow this", sign.text))
                .help(format!(
                    "to keep the pattern from taking {taken} there, add `not_before {}`",
                    shown(&text[length..])
                ))
        })
    }

    /// `"not in"` in `not inventory`, where `sample` is the `not in`.
    fn cut_word(&self, source: &Source, phrase: &LexRule, sample: &[u8]) -> Option<Diagnostic> {
        let start: usize =
            sample.iter().rposition(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_')? + 1;
        let word: &[u8] = &sample[start..];
        // A sign and one letter, as in `-D` or `\u`, is mostly meant to have text right behind it.
        let is_word: bool = word.first()?.is_ascii_alphabetic()
            && (word.len() > 1 || sample[start - 1].is_ascii_whitespace());
        if !is_word {
            return None;
        }
        let (text, longer_word): (Vec<u8>, Vec<u8>) =
            ([sample, b"xy"].concat(), [word, b"xy"].concat());
        let (_, name, name_length) = self.winner(&longer_word)?;
        let (_, winner, length) = self.winner(&text)?;
        let follows = |before: &LexRule| {
            let terminals = before.terminal.zip(name.terminal);
            terminals.is_some_and(|(before, name)| self.sets.terminal_follow[before].contains(name))
        };
        let first: Option<&LexRule> = self.winner(&sample[..start]).map(|(_, first, _)| first);
        let is_cut: bool = (winner.number, length) == (phrase.number, sample.len())
            && name_length == longer_word.len()
            && (follows(phrase) || first.is_some_and(follows));
        if !is_cut {
            return None;
        }
        let grammar: &Grammar = self.analysis.grammar;
        let guard: String = format!("not_before {}", raw(&self.continuations(name, word)));
        let terminal: &Terminal = &grammar.terminals[phrase.terminal?];
        let (offset, addition, help): (usize, String, String) = if terminal.name.starts_with('"') {
            let name: &str = &token_names(grammar)[phrase.terminal?];
            let declaration: String = format!("token {name} = {} {guard};", terminal.name);
            (source.text.len(), format!("\n{declaration}\n"), format!("declare `{declaration}`"))
        } else {
            (phrase.opener.span.end, format!(" {guard}"), format!("add `{guard}`"))
        };
        let message = format!(
            "in {}, `{}` takes the start of a `{}`",
            shown(&text),
            terminal.name,
            super::name(grammar, name)
        );
        let warning: Diagnostic = merged(message, phrase)
            .label(name.opener.span, format!("this would match {}", shown(&longer_word)))
            .help(format!("{help}, so that it ends where a word does"));
        Some(Diagnostic { replacement: Some((Span::new(offset, offset), addition)), ..warning })
    }

    /// A regex for the characters with which a match of `rule` can go on after `word`.
    fn continuations(&self, rule: &LexRule, word: &[u8]) -> String {
        let goes_on = |&character: &char| {
            let text: Vec<u8> =
                [word, b"xy", character.encode_utf8(&mut [0; 4]).as_bytes()].concat();
            self.winner(&text).is_some_and(|(_, winner, length)| {
                (winner.number, length) == (rule.number, text.len())
            })
        };
        if goes_on(&'é') {
            return if self.analysis.grammar.reads_bytes() { r"[\w\x80-\xFF]" } else { r"\w" }
                .to_owned();
        }
        print_regex(&Hir::class(Class::Unicode(class_of(('!'..='~').filter(goes_on)))))
    }
}

fn merged(message: String, winner: &LexRule) -> Diagnostic {
    Diagnostic::warning(Code::MergedTokens, message)
        .label(winner.opener.span, "this is the longest match")
}
