//! The random grammars that are compiled. Their actions write out the tree, with its spans.

use std::ops::Range;

use lrgen::reference::Reference;

use super::{ERROR, Grammar, Production, TOKENS, name, says_any};

/// So many are compiled.
pub const COUNT: usize = 18;
pub(super) const ALGORITHMS: [&str; 6] = ["auto", "lalr", "ielr", "lr1", "slr", "lr0"];

pub struct Case {
    pub grammar: Grammar,
    /// Without a choice of back end.
    pub text: String,
    pub lexing: Lexing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexing {
    Plain,
    /// `"d"` falls back to `"a"`.
    SoftKeyword,
    /// The tokens are a program's own `char`s.
    Extern,
    /// The rules use `error`.
    WithError,
}

/// The first grammar from a seed on that is large, has no useless part, and cannot loop.
#[must_use]
pub fn case(number: usize) -> Case {
    let lexing = [Lexing::Plain, Lexing::SoftKeyword, Lexing::Extern, Lexing::WithError];
    let lexing: Lexing = lexing[if number.is_multiple_of(2) { 0 } else { 1 + number / 2 % 3 }];
    let (algorithm, tokens): (&str, String) = match lexing {
        Lexing::WithError => ("lalr", format!("{TOKENS}{ERROR}")),
        _ => (ALGORITHMS[number / 2 % ALGORITHMS.len()], TOKENS.to_owned()),
    };
    let mut seed: u64 = number as u64 * 1_000_000;
    loop {
        seed += 1;
        let grammar = Grammar::new(seed, &tokens);
        let uses = |token: char| grammar.productions.iter().any(|p| p.right.contains(token));
        if grammar.productions.len() < 8
            || !tokens.chars().all(uses)
            || !grammar.has_no_useless_rule()
        {
            continue;
        }
        let Ok(reference) = Reference::new(&grammar.plain(algorithm)) else { continue };
        let (shifts, reductions) = reference.conflicts();
        let text: String = format!(
            "#![algorithm({algorithm})] #![expect(shift_reduce = {shifts}, reduce_reduce = {reductions})]\n{}",
            with_actions(&grammar, lexing)
        );
        let is_sound =
            |reference: Reference| !says_any(&reference, &["derives-", "never-", "endless"]);
        if Reference::new(&text).is_ok_and(is_sound) {
            return Case { grammar, text, lexing };
        }
    }
}

/// Two spellings of one type make two stacks.
fn value_type(rule: char) -> &'static str {
    match rule {
        'W' => "",
        'V' => " -> std::string::String",
        _ => " -> String",
    }
}

fn has_value(symbol: char) -> bool {
    symbol.is_uppercase() && symbol != 'W'
}

impl Production {
    /// Without an action, it yields its only rule, or nothing.
    #[must_use]
    pub fn has_action(&self) -> bool {
        let named: String = self.right.replace(char::is_lowercase, "");
        let is_default: bool = named.len() == 1 && named.starts_with(has_value);
        if has_value(self.left) { !is_default } else { self.right.len() > 1 }
    }
}

/// Some actions read the whole span, and some that of one symbol.
fn spans_read(index: usize, length: usize) -> (bool, Option<usize>) {
    (index.is_multiple_of(3), Some(index % 7).filter(|&position| position < length))
}

pub(super) fn with_actions(grammar: &Grammar, lexing: Lexing) -> String {
    let alternative = |index: usize, right: &str| {
        let production: &Production = &grammar.productions[index];
        let (reads_span, marked) = spans_read(index, right.len());
        let is_bound: bool = production.has_action() && has_value(production.left);
        let (mut items, mut parts): (Vec<String>, Vec<String>) = Default::default();
        for (position, symbol) in right.chars().enumerate() {
            let mut item: String = name(symbol);
            if is_bound && has_value(symbol) {
                item = format!("v{position}:{item}");
                parts.push(format!(" {{v{position}}}"));
            }
            if is_bound && marked == Some(position) {
                item = format!("at@{item}");
                parts.push(" at {at:?}".to_owned());
            }
            items.push(item);
        }
        parts.extend(reads_span.then(|| " {span:?}".to_owned()));
        let value = is_bound.then(|| format!("format!(\"({{}}{})\", {index})", parts.concat()));
        let action = format!(" => {{ log.push({index}); {} }}", value.unwrap_or_default());
        items.join(" ") + if production.has_action() { &action } else { "" }
    };
    let header: &str = match lexing {
        Lexing::Plain => "#![push] #![recover] skip \" \";",
        Lexing::SoftKeyword => {
            "#![push] #![recover] skip \" \"; token A = \"a\"; #[fallback(A)] token D = \"d\";"
        }
        Lexing::Extern => {
            "#![push] #![recover] extern char { \"a\" = 'a', \"b\" = 'b', \"c\" = 'c', \"d\" = 'd' }"
        }
        Lexing::WithError => "#![push] skip \" \";",
    };
    format!("{header}\ncontext(log: &mut Vec<usize>);\n{}", grammar.rules(value_type, alternative))
}

/// What the actions make of a parse, when token `n` has the bytes `2n + 1..2n + 2`.
pub struct Replay<'a> {
    pub grammar: &'a Grammar,
    /// The numbers of the rules that were reduced.
    pub reductions: Vec<usize>,
    pub tokens_left: usize,
}

impl Replay<'_> {
    /// The value and the span of the last symbol that is left.
    pub fn take(&mut self, symbol: char) -> (String, Range<usize>) {
        let end: usize = self.tokens_left;
        let cover = |start: usize| (2 * start + 1).min(2 * end)..2 * end;
        let Some(index) = self.reductions.pop_if(|_| symbol.is_uppercase()).map(|rule| rule - 1)
        else {
            self.tokens_left -= 1;
            return (String::new(), cover(self.tokens_left));
        };
        let production: &Production = &self.grammar.productions[index];
        let mut children: Vec<_> = production.right.chars().rev().map(|s| self.take(s)).collect();
        children.reverse();
        let (span, (reads_span, marked)) =
            (cover(self.tokens_left), spans_read(index, children.len()));
        let mut parts: Vec<String> = vec![index.to_string()];
        for (position, (value, at)) in children.into_iter().enumerate() {
            parts.extend((!value.is_empty()).then_some(value));
            parts.extend(
                (marked == Some(position) && production.has_action()).then(|| format!("at {at:?}")),
            );
        }
        parts.extend(reads_span.then(|| format!("{span:?}")));
        let value: String = match (has_value(production.left), production.has_action()) {
            (false, _) => String::new(),
            (true, false) => parts.swap_remove(1),
            (true, true) => format!("({})", parts.join(" ")),
        };
        (value, span)
    }
}
