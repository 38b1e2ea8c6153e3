//! Random sentences of an imported grammar.
//!
//! The height of a tree is bounded, and each alternative that can end within the bound is as likely
//! as any other. Precedence is ignored, so a parser may refuse some of the sentences.

use std::collections::HashMap;
use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::imported::{Imported, Rule};

const HEIGHT: usize = 20;
/// With shorter sentences, a race would time how a parser starts.
const TOKENS: Range<usize> = 100..2000;
const MOST_TRIES: usize = 10_000_000;

/// At least `bytes` of them. A blank ends each token, and a null character each sentence.
pub fn derive(grammar: &Imported, bytes: usize, random: &mut Rng) -> Result<String> {
    let deriver = Deriver::new(grammar);
    let mut text = String::new();
    for _ in 0..MOST_TRIES {
        let mut tokens: Vec<String> = Vec::new();
        let outcome: Option<()> = deriver.derive(&grammar.start, HEIGHT, random, &mut tokens);
        if outcome.is_some() && TOKENS.contains(&tokens.len()) {
            text.extend([&tokens.join(" "), " \0"]);
        }
        if text.len() >= bytes {
            break;
        }
    }
    ensure!(text.len() >= bytes, "the grammar has too few sentences of {TOKENS:?} tokens");
    Ok(text)
}

struct Deriver<'a> {
    grammar: &'a Imported,
    /// The alternatives of each rule that have a tree, each with the height of its lowest tree.
    choices: HashMap<&'a str, Vec<(usize, &'a [String])>>,
}

impl<'a> Deriver<'a> {
    fn new(grammar: &'a Imported) -> Self {
        let choices = grammar.rules.iter().map(|rule| (&*rule.name, Vec::new())).collect();
        let mut deriver = Self { grammar, choices };
        // After N passes, all trees up to a height of N have been found.
        for _ in 0..HEIGHT {
            for Rule { name, alternatives } in &grammar.rules {
                let known = alternatives
                    .iter()
                    .filter_map(|words| Some((deriver.height(words)?, &**words)));
                deriver.choices.insert(name, known.collect());
            }
        }
        deriver
    }

    fn height(&self, words: &[String]) -> Option<usize> {
        words.iter().try_fold(1, |height: usize, word| match self.choices.get(&**word) {
            Some(choices) => Some(height.max(1 + choices.iter().map(|choice| choice.0).min()?)),
            None => (word != "error").then_some(height),
        })
    }

    /// Gives up when the sentence is too long.
    fn derive(
        &self,
        word: &str,
        height: usize,
        random: &mut Rng,
        tokens: &mut Vec<String>,
    ) -> Option<()> {
        let Some(choices) = self.choices.get(word) else {
            tokens.extend(self.grammar.spelling(word));
            return (tokens.len() < TOKENS.end).then_some(());
        };
        let fitting: Vec<&[String]> =
            choices.iter().filter(|choice| choice.0 <= height).map(|choice| choice.1).collect();
        let words: &[String] = random.choice(fitting)?;
        words.iter().try_for_each(|word| self.derive(word, height - 1, random, tokens))
    }
}
