//! Replaces the `$1`, `$span` and `$lexer` of an action.
//!
//! In grmtools a token is a `Result` of a lexeme, and its text comes from the lexer. The usual ways
//! from one to the other become a plain binding. Any other code gets real values of grmtools' types.

use std::ops::Range;

use super::actions::Action;
use super::bindings::{Bindings, may_change};
use crate::collections::{Map, Set};
use crate::diagnostics::Span;
use crate::tools::import::edits::Edit;
use crate::tools::import::rust::Tokens;
use crate::tools::import::scanner::Kind;
use crate::tools::import::yacc::model::Loss;

const SPANS: Loss =
    Loss::with_help("the type of spans", "this makes cfgrammar's `Span` of a `Range<usize>`");
pub const LEXEMES: Loss = Loss::with_help(
    "the type of tokens",
    "this makes lrlex's `DefaultLexeme`, whose `tok_id` is always 0",
);
pub const INPUT: Loss =
    Loss::with_help("`span_str` beyond one token", "pass the text once more, as the context");
pub const LEXER: Loss =
    Loss::with_help("`$lexer`", "pass lrlex's lexer of the text as the context");

/// In a `match` on a token that is followed.
const MOST_ARMS: usize = 16;

/// How far lexemes and spans are followed. If an action defies one, the next is tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// Into variables of either sort.
    Spans,
    /// Into variables that hold lexemes.
    Lexemes,
    /// Not into variables: the action may do anything with a lexeme.
    Expressions,
}

/// What the new code needs, each with its first cause.
pub type Needs = Vec<(Loss, Span)>;

#[derive(Clone, Copy)]
enum Place {
    Whole,
    /// The index of a token in the alternative.
    Token(usize),
}

/// What a variable of the action holds.
#[derive(Clone, Copy)]
enum Local {
    /// The lexeme of the token at this index. The `let` is gone.
    Lexeme(usize),
    /// The span of this place. The `let` is gone.
    Span(Place),
    /// The text of a token, in place of its lexeme.
    Text,
    /// Any other value. The variable may hide an earlier one.
    Other,
}

pub struct Rewriter<'a> {
    tokens: &'a Tokens<'a>,
    action: &'a Action<'a>,
    /// What the new code calls the range of its alternative.
    whole: &'a str,
    reach: Reach,
    pub bindings: Bindings,
    pub needs: Needs,
    pub edits: Vec<Edit>,
    /// For each name, its meanings and the tokens that see them. The last hides the others.
    locals: Map<&'a str, Vec<(Local, Range<usize>)>>,
    /// Where a variable is bound to a token's text.
    patterns: Set<usize>,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        tokens: &'a Tokens,
        action: &'a Action<'a>,
        whole: &'a str,
        bindings: Bindings,
        reach: Reach,
    ) -> Self {
        let (needs, edits, locals, patterns) = Default::default();
        Self { tokens, action, whole, reach, bindings, needs, edits, locals, patterns }
    }

    /// None if a lexeme or a span goes where it cannot be followed.
    pub fn rewrite(mut self) -> Option<Self> {
        let mut index: usize = 0;
        while index < self.tokens.count() {
            if let Some(meanings) = self.locals.get_mut(self.tokens.at(index)) {
                while meanings.pop_if(|(_, scope)| scope.end <= index).is_some() {}
            }
            index = self.step(index)?;
        }
        Some(self)
    }

    /// Rewrites what starts at `index`, and returns the index after that.
    fn step(&mut self, index: usize) -> Option<usize> {
        let (tokens, next): (&Tokens, usize) = (self.tokens, index + 1);
        if let Some(end) = self.statement(index).or_else(|| self.text_of_span(index)) {
            return Some(end);
        }
        if let Some((place, end)) = self.span(index) {
            return self.use_span(place, index..end);
        }
        let new: String = match (tokens.at(index), self.symbol(index)) {
            (_, Some(symbol)) if self.action.is_token[symbol] => self.token(symbol, index)?,
            (_, Some(symbol)) => {
                self.bindings.items[symbol].is_mutable |= may_change(tokens, index);
                self.bindings.value(symbol)
            }
            ("$$", _) => "$".to_owned(),
            ("$lexer", _) => {
                self.need(LEXER, index);
                self.action.lexer.to_owned()
            }
            // The range of the alternative would hide a function of this name.
            ("span", _) if tokens.is_free(index) && tokens.at(next) == "(" => {
                let is_own: bool = tokens.before(index, 1) == "fn" || self.local(index).is_some();
                (if is_own { "span" } else { "self::span" }).to_owned()
            }
            (text, _) if tokens.is_string(index) => self.string(text),
            (_, None) => {
                let is_bound: bool = self.is_bound_at(index);
                return (is_bound || matches!(self.local(index), None | Some(Local::Other)))
                    .then_some(next);
            }
        };
        Some(self.replace(index..next, new))
    }

    fn need(&mut self, loss: Loss, index: usize) {
        if self.needs.iter().all(|&(known, _)| known != loss) {
            self.needs.push((loss, self.tokens.span(index)));
        }
    }

    fn replace(&mut self, range: Range<usize>, new: String) -> usize {
        self.edits.push((self.tokens.bytes(range.clone()), new));
        range.end
    }

    /// The index in the alternative that a `$1` at `index` stands for.
    fn symbol(&self, index: usize) -> Option<usize> {
        let number: usize = self.tokens.at(index).strip_prefix('$')?.parse().ok()?;
        number.checked_sub(1).filter(|&symbol| symbol < self.action.is_token.len())
    }

    fn local(&self, index: usize) -> Option<Local> {
        let meanings = self.locals.get(self.tokens.at(index))?;
        let (local, _) = meanings.iter().rev().find(|(_, scope)| scope.contains(&index))?;
        self.tokens.is_free(index).then_some(*local)
    }

    fn bind(&mut self, index: usize, local: Local, scope: Range<usize>) {
        self.locals.entry(self.tokens.at(index)).or_default().push((local, scope));
    }

    /// Whether the word at `index` is the variable of a `let`, or a pattern for a token's text.
    fn is_bound_at(&self, index: usize) -> bool {
        let before: [&str; 2] = [1, 2].map(|distance| self.tokens.before(index, distance));
        matches!(before, ["let", _] | ["mut", "let"]) || self.patterns.contains(&index)
    }

    /// Drops a statement that only names a lexeme or a span, or only checks a token.
    fn statement(&mut self, index: usize) -> Option<usize> {
        let (tokens, end): (&Tokens, usize) = (self.tokens, self.tokens.statement_end(index));
        if tokens.at(end) != ";" || !matches!(tokens.before(index, 1), "" | ";" | "{" | "}") {
            return None;
        }
        if tokens.at(index) == "let" {
            let name: usize = index + 1 + usize::from(tokens.at(index + 1) == "mut");
            let local: Local = match (self.lexeme(name + 2), self.span(name + 2)) {
                _ if tokens.at(name + 1) != "=" => Local::Other,
                (Some((symbol, after)), _) if after == end && self.reach <= Reach::Lexemes => {
                    Local::Lexeme(symbol)
                }
                (_, Some((place, after))) if after == end && self.reach == Reach::Spans => {
                    Local::Span(place)
                }
                _ => Local::Other,
            };
            self.bind(name, local, end..tokens.group_end(index));
            if matches!(local, Local::Other) {
                return None;
            }
        } else {
            self.lexeme(index).filter(|&(_, after)| after == end)?;
        }
        let bytes: Span = tokens.bytes(index..end + 1);
        let rest: &str = &tokens.text[bytes.end..];
        let blanks: usize = rest.len() - rest.trim_start().len();
        self.edits.push((Span::new(bytes.start, bytes.end + blanks), String::new()));
        Some(end + 1)
    }

    /// The token whose lexeme is computed at `index`, and the index after that code.
    fn lexeme(&self, index: usize) -> Option<(usize, usize)> {
        if let Some(Local::Lexeme(symbol)) = self.local(index) {
            return Some((symbol, index + 1));
        }
        if self.tokens.at(index) == "(" {
            let is_call: bool = self.tokens.kind(index.wrapping_sub(1)) == Some(Kind::Word)
                || matches!(self.tokens.before(index, 1), ")" | "]" | ">" | "!" | "?");
            let (symbol, end) = self.lexeme(index + 1).filter(|_| !is_call)?;
            return (self.tokens.at(end) == ")").then_some((symbol, end + 1));
        }
        let symbol: usize = self.symbol(index).filter(|&symbol| self.action.is_token[symbol])?;
        let mut end: usize = index + 1;
        while self.tokens.at(end) != "?" {
            end = match self.tokens.call(end)? {
                ("unwrap" | "expect" | "unwrap_or_else", after) => return Some((symbol, after)),
                ("as_ref" | "clone" | "map_err" | "ok" | "or" | "or_else", after) => after,
                _ => return None,
            };
        }
        Some((symbol, end + 1))
    }

    /// The place whose span is computed at `index`, and the index after that code.
    fn span(&self, index: usize) -> Option<(Place, usize)> {
        match (self.tokens.at(index), self.local(index)) {
            ("$span", _) => Some((Place::Whole, index + 1)),
            (_, Some(Local::Span(place))) if !self.is_bound_at(index) => Some((place, index + 1)),
            _ => {
                let (symbol, end) = self.lexeme(index)?;
                Some((Place::Token(symbol), self.tokens.matches(end, &[".", "span", "(", ")"])?))
            }
        }
    }

    fn range(&mut self, place: Place) -> String {
        match place {
            Place::Whole => self.whole.to_owned(),
            Place::Token(symbol) => self.bindings.range(symbol),
        }
    }

    fn use_span(&mut self, place: Place, code: Range<usize>) -> Option<usize> {
        let at: String = self.range(place);
        let (new, end): (String, usize) = match self.tokens.call(code.end) {
            Some((field @ ("start" | "end"), end)) => (format!("{at}.{field}"), end),
            Some(("len" | "is_empty", _)) => (at, code.end),
            _ if matches!(self.local(code.start), Some(Local::Span(_))) => return None,
            _ => {
                self.need(SPANS, code.start);
                (format!("{}::new({at}.start, {at}.end)", self.action.span_type), code.end)
            }
        };
        Some(self.replace(code.start..end, new))
    }

    /// Rewrites `$lexer.span_str(..)`.
    fn text_of_span(&mut self, index: usize) -> Option<usize> {
        let tokens: &Tokens = self.tokens;
        let inside: usize = tokens.matches(index, &["$lexer", ".", "span_str", "("])?;
        let end: usize = tokens.after(inside - 1);
        let is_last =
            |after: usize| after + 1 == end || after + 2 == end && tokens.at(after) == ",";
        if matches!(self.local(inside), Some(Local::Text))
            && tokens.matches(inside + 1, &[".", "span", "(", ")"]).is_some_and(is_last)
        {
            return Some(self.replace(index..end, tokens.at(inside).to_owned()));
        }
        let place: Option<Place> =
            self.span(inside).filter(|&(_, after)| is_last(after)).map(|(place, _)| place);
        let symbol: Option<usize> = match place {
            Some(Place::Token(symbol)) => Some(symbol),
            Some(Place::Whole) if self.action.is_token == [true] => Some(0),
            _ => None,
        };
        if let Some(symbol) = symbol {
            let text: String = self.bindings.value(symbol);
            return Some(self.replace(index..end, text));
        }

        self.need(INPUT, index);
        let (input, span): (&str, &str) = (self.action.input, self.whole);
        if place.is_some() {
            return Some(self.slice(index..end, &format!("{span}.start..{span}.end")));
        }
        let is_variable: bool = is_last(inside + 1)
            && self.local(inside).is_none_or(|local| matches!(local, Local::Other))
            && !tokens.at(inside).starts_with('$');
        if is_variable {
            let at: &str = tokens.at(inside);
            return Some(self.slice(index..end, &format!("{at}.start()..{at}.end()")));
        }
        let last: usize = end - 1 - usize::from(tokens.before(end, 2) == ",");
        let (open, close): (&str, &str) =
            if has_suffix(tokens, end) { ("(", ")") } else { ("", "") };
        self.replace(last..end, format!("; at.start()..at.end() }}]{close}"));
        Some(self.replace(index..inside, format!("{open}&{input}[{{ let at = ")))
    }

    fn slice(&mut self, code: Range<usize>, range: &str) -> usize {
        let text = format!("&{}[{range}]", self.action.input);
        let needs_parentheses: bool = has_suffix(self.tokens, code.end);
        self.replace(code, if needs_parentheses { format!("({text})") } else { text })
    }

    /// The `Result` that the `$1` at `index` is.
    fn token(&mut self, symbol: usize, index: usize) -> Option<String> {
        if self.reach <= Reach::Lexemes {
            self.follow_result(index)?;
            return Some(format!("Ok::<_, &str>({})", self.bindings.value(symbol)));
        }
        self.need(LEXEMES, index);
        let at: String = self.bindings.range(symbol);
        let lexeme = format!("lrpar::Lexeme::new(0, {at}.start, {at}.len())");
        // A function that takes it knows the type of token ids best.
        let is_argument: bool = self.tokens.before(index, 1) == "("
            && self.tokens.at(index + 1) == ")"
            && self.tokens.before(index, 2).starts_with(char::is_lowercase);
        let types: &str =
            if is_argument { "" } else { "::<lrlex::DefaultLexeme, lrlex::DefaultLexeme>" };
        Some(format!("Ok{types}({lexeme})"))
    }

    /// Finds the patterns that take apart the `Result` at `index`, if that is all its use.
    fn follow_result(&mut self, index: usize) -> Option<()> {
        let tokens: &Tokens = self.tokens;
        let variable = |start: usize| {
            let is_pattern: bool = matches!(tokens.at(start), "Ok" | "Err")
                && (tokens.at(start + 1), tokens.at(start + 3)) == ("(", ")");
            is_pattern.then_some(start + 2)
        };
        if tokens.before(index, 1) == "match" && tokens.at(index + 1) == "{" {
            let end: usize = tokens.after(index + 1);
            let is_arm = |&name: &usize| matches!(tokens.at(name + 2), "=" | "|" | "if");
            let mut names = tokens.outermost(index + 2..end).filter_map(variable).filter(is_arm);
            names.by_ref().take(MOST_ARMS).for_each(|name| self.bind_text(name, end));
            return names.next().is_none().then_some(());
        }
        if tokens.before(index, 6) == "let" && matches!(tokens.at(index + 1), "{" | "else") {
            let is_block: bool = tokens.at(index + 1) == "{";
            let end = if is_block { tokens.after(index + 1) } else { tokens.group_end(index) };
            self.bind_text(variable(index - 5)?, end);
            return Some(());
        }
        let (mut end, mut holds): (usize, [bool; 2]) = (index + 1, [true; 2]);
        while let Some((method, after)) = tokens.call(end).filter(|_| holds != [false; 2]) {
            let side: usize = match method {
                "is_ok" | "is_err" => return Some(()),
                "map" | "and_then" => 0,
                "map_err" | "or_else" | "unwrap_or_else" => 1,
                _ => break,
            };
            if std::mem::take(&mut holds[side]) {
                (tokens.at(end + 3) == "|" && tokens.at(end + 5) == "|").then_some(())?;
                self.bind_text(end + 4, after);
            }
            end = after;
        }
        (!holds[0]).then_some(())
    }

    fn bind_text(&mut self, name: usize, end: usize) {
        if self.tokens.at(name) != "_" {
            self.bind(name, Local::Text, name..end);
            self.patterns.insert(name);
        }
    }

    /// grmtools replaces within strings too, so `"{$1}"` can be formatted.
    fn string(&mut self, text: &str) -> String {
        let mut parts = text.split("{$");
        let mut new: String = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let rest: &str = part.trim_start_matches(|digit: char| digit.is_ascii_digit());
            let number: usize = part[..part.len() - rest.len()].parse().unwrap_or(0);
            if (1..=self.action.is_token.len()).contains(&number) {
                new.extend(["{", &self.bindings.value(number - 1), rest]);
            } else {
                new.extend(["{$", part]);
            }
        }
        new.replace("$$", "$")
    }
}

/// Whether what stands at `index` binds tighter than a `&` before it.
fn has_suffix(tokens: &Tokens, index: usize) -> bool {
    matches!(tokens.at(index), "." | "[")
}
