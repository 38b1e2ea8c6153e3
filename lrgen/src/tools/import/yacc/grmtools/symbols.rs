//! Decides what the symbols of a grmtools file are. There a quoted token is only a name, whose
//! pattern is in the lexer's file, so which are literals is a guess.

use super::reader::{Grmtools, Production, Written};
use crate::collections::{Map, Set};
use crate::syntax::ast::{ERROR_TOKEN, Name};
use crate::tools::import::rust::Tokens;
use crate::tools::import::yacc::model::{Loss, Mention, Sequence, Yacc};
use crate::tools::import::yacc::names::fresh;
use crate::tools::import::yacc::scanner::Spelling;

const KEYWORDS: Loss = Loss::with_help(
    "the patterns of words",
    "a word in small letters is taken for a keyword; declare a `token` for any that is none",
);

/// Names that are special to Bison, and like any other in grmtools.
const BISONS_NAMES: [&str; 4] = [ERROR_TOKEN, "YYerror", "YYEOF", "YYUNDEF"];

pub struct Symbols<'a> {
    declared: Set<&'a str>,
    /// The tokens whose text seems to vary.
    classes: Set<&'a str>,
    expected_unused: Set<&'a str>,
    taken: Set<String>,
    rules: Map<&'a str, Spelling>,
    tokens: Map<&'a str, Spelling>,
}

fn texts(names: &[Name]) -> Set<&str> {
    names.iter().map(|name| name.text.as_str()).collect()
}

impl<'a> Symbols<'a> {
    pub fn new(file: &'a Grmtools, text: &str) -> Self {
        let mut symbols = Self {
            declared: texts(&file.tokens),
            classes: texts(&file.never_inserted),
            expected_unused: texts(&file.expected_unused),
            taken: BISONS_NAMES.map(str::to_owned).into_iter().collect(),
            rules: Map::default(),
            tokens: Map::default(),
        };
        symbols.classes.extend(&symbols.declared);
        for production in &file.productions {
            symbols.rule(&production.rule);
            symbols.classes.extend(read_as_text(production, text));
        }
        symbols
    }

    pub fn is_token(&self, symbol: &Written) -> bool {
        symbol.is_quoted || self.declared.contains(symbol.name.text.as_str())
    }

    /// Adds the tokens, the precedence and the rules of `file`.
    pub fn fill(&mut self, file: &'a Grmtools, yacc: &mut Yacc) {
        for name in &file.tokens {
            self.token(name, yacc);
        }
        for production in &file.productions {
            let mut sequence = Sequence::default();
            for symbol in &production.symbols {
                let name: &Name = &symbol.name;
                let (spelling, span) =
                    if self.is_token(symbol) { self.token(name, yacc) } else { self.rule(name) };
                sequence.symbols.push((Some(spelling), span));
            }
            sequence.precedence = production.precedence.as_ref().map(|name| self.token(name, yacc));
            sequence.set_span(production.opener);
            yacc.rules.push((self.rule(&production.rule), sequence));
        }
        for (associativity, members) in &file.levels {
            let members: Vec<Mention> = members.iter().map(|name| self.token(name, yacc)).collect();
            yacc.levels.push((*associativity, members));
        }
        for (name, text) in &file.display_names {
            let (token, _) = self.token(name, yacc);
            yacc.display_names.insert(token, text.clone());
        }
        yacc.starts.extend(file.start.as_ref().map(|name| self.rule(name)));
    }

    /// A name for a token that has none.
    pub fn invent(&mut self, description: &str) -> String {
        fresh(&identifier(description).to_uppercase(), &mut self.taken)
    }

    fn named(&mut self, text: &str) -> Spelling {
        let is_spared: bool = self.expected_unused.contains(text) && !text.starts_with('_');
        let wanted = format!("{}{}", if is_spared { "_" } else { "" }, identifier(text));
        Spelling::Name(fresh(&wanted, &mut self.taken))
    }

    fn rule(&mut self, Name { text, span }: &'a Name) -> Mention {
        if !self.rules.contains_key(text.as_str()) {
            let spelling: Spelling = self.named(text);
            self.rules.insert(text, spelling);
        }
        (self.rules[text.as_str()].clone(), *span)
    }

    fn token(&mut self, Name { text, span }: &'a Name, yacc: &mut Yacc) -> Mention {
        if !self.tokens.contains_key(text.as_str()) {
            let is_word: bool = text.contains(char::is_alphabetic);
            let is_class: bool = self.classes.contains(text.as_str())
                || text.contains(|character: char| character.is_uppercase() || character == ' ');
            let spelling: Spelling = if is_word && is_class {
                self.named(text)
            } else {
                if is_word {
                    yacc.left_out.push((KEYWORDS, *span));
                }
                Spelling::Character(text.clone())
            };
            yacc.tokens.push((spelling.clone(), *span));
            self.tokens.insert(text, spelling);
        }
        (self.tokens[text.as_str()].clone(), *span)
    }
}

/// The symbols whose text the action may read.
fn read_as_text<'a>(production: &'a Production, text: &str) -> Vec<&'a str> {
    let code: &str = production.action.map_or("", |action| &text[action.range()]);
    let words: Set<&str> = Tokens::new(code).all().collect();
    let is_read = |number: usize| {
        words.contains(format!("${number}").as_str())
            || production.symbols.len() == 1 && words.contains("$span")
    };
    let numbered = production.symbols.iter().zip(1..).filter(|(symbol, _)| symbol.is_quoted);
    numbered.filter(|&(_, number)| is_read(number)).map(|(s, _)| s.name.text.as_str()).collect()
}

fn identifier(text: &str) -> String {
    let words =
        text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let name: String = words.filter(|word| !word.is_empty()).collect::<Vec<&str>>().join("_");
    let is_valid: bool = name.starts_with(|first: char| !first.is_ascii_digit());
    if is_valid { name } else { format!("TOKEN{name}") }
}
