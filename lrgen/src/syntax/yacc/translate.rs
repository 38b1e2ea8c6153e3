//! Turns what a yacc file says into the tree of a `.lr` file.

use std::rc::Rc;

use super::reader::{Mention, Sequence, Yacc};
use super::scanner::Spelling;
use crate::collections::{Map, Set, group};
use crate::diagnostics::Span;
use crate::syntax::ast::{
    Alternative, ERROR_TOKEN, File, Level, Lexeme, LexemeAttributes, Name, Rule, Symbol,
    SymbolKind, TokenName,
};
use crate::syntax::{Algorithm, Snippet};

/// Words that a `.lr` file cannot have as a symbol everywhere.
const RESERVED: [&str; 7] = ["_", "mut", "left", "right", "nonassoc", "level", ERROR_TOKEN];
/// The token whose lack of precedence `%no-default-prec` gives to every rule.
const NO_PRECEDENCE: &str = "_NO_PRECEDENCE";

pub fn translate(yacc: &Yacc) -> File {
    let mut names = Names::new(yacc);
    let mut file = File::default();
    file.options.algorithm = yacc.algorithm.unwrap_or(Algorithm::Lalr);
    file.options.expect = yacc.expect;
    file.options.glr = yacc.is_glr;

    let unranked: Option<Mention> = yacc
        .has_no_default_precedence
        .then(|| (Spelling::Name(NO_PRECEDENCE.to_owned()), Span::default()));
    let is_implicit = |(spelling, _): &Mention| match spelling {
        Spelling::Name(name) => name == "YYEOF" || name == "YYUNDEF",
        _ => true,
    };
    let tokens =
        yacc.tokens.iter().cloned().chain(used(yacc).filter(is_implicit)).chain(unranked.clone());
    let mut declared: Set<String> = Set::from_iter([ERROR_TOKEN.to_owned()]);
    for mention in tokens {
        if let TokenName::Named(name) = names.of(&mention)
            && declared.insert(name.text.clone())
        {
            file.lexemes.push(names.lexeme(&mention, name));
        }
    }
    for (associativity, members) in yacc.levels.iter().filter(|(_, members)| !members.is_empty()) {
        let members: Vec<TokenName> = members.iter().map(|member| names.of(member)).collect();
        file.precedence.push(Level { associativity: *associativity, members });
    }

    let first: Option<&Mention> =
        yacc.rules.first().map(|(name, _)| name).filter(|_| yacc.starts.is_empty());
    let starts: Set<&Spelling> = yacc.starts.iter().chain(first).map(|(name, _)| name).collect();
    for (spelling, rules) in group(yacc.rules.iter().map(|rule| (&rule.0.0, rule))) {
        let name: Name = names.of(&rules[0].0).name().clone();
        file.rules.push(Rule {
            is_public: starts.contains(spelling),
            alternatives: rules
                .iter()
                .map(|(_, sequence)| alternative(sequence, unranked.as_ref(), &mut names))
                .collect(),
            ..Rule::named(name)
        });
    }
    file
}

fn used(yacc: &Yacc) -> impl Iterator<Item = Mention> {
    let symbols = yacc.rules.iter().flat_map(|(_, sequence)| &sequence.symbols);
    symbols.filter_map(|(spelling, span)| Some((spelling.clone()?, *span)))
}

fn alternative(sequence: &Sequence, unranked: Option<&Mention>, names: &mut Names) -> Alternative {
    let precedence: Option<TokenName> =
        sequence.precedence.as_ref().or(unranked).map(|name| names.of(name));
    let items = sequence.symbols.iter().map(|&(ref spelling, span)| {
        let kind: SymbolKind = match spelling.clone().map(|spelling| names.of(&(spelling, span))) {
            Some(TokenName::Named(name)) => SymbolKind::Named(name, Vec::new()),
            Some(TokenName::Literal(literal)) => SymbolKind::Literal(literal.text),
            None => {
                let block =
                    Snippet { text: "{}".to_owned(), span, is_block: true, ..Snippet::default() };
                SymbolKind::Do { value_type: None, block: Rc::new(block) }
            }
        };
        Symbol { kind, span }.into()
    });
    Alternative {
        items: items.collect(),
        precedence,
        rank: sequence.rank,
        span: sequence.span,
        ..Alternative::default()
    }
}

/// What each symbol is called in the `.lr` file.
struct Names<'a> {
    ends: &'a [Spelling],
    aliased: Map<&'a str, &'a Spelling>,
    alias_of: Map<&'a Spelling, &'a str>,
    characters: Set<String>,
    taken: Set<String>,
    renamed: Map<Spelling, String>,
}

impl<'a> Names<'a> {
    fn new(yacc: &'a Yacc) -> Self {
        let (mut characters, mut taken): (Set<String>, Set<String>) = Default::default();
        let defined = yacc.rules.iter().map(|(name, _)| name).chain(&yacc.tokens).cloned();
        for (spelling, _) in defined.chain(used(yacc)) {
            match spelling {
                Spelling::Name(name) => taken.insert(name),
                Spelling::Character(text) => characters.insert(text),
                Spelling::String(_) => false,
            };
        }
        taken.extend(RESERVED.map(str::to_owned));
        let aliased =
            yacc.aliases.iter().rev().map(|(alias, token)| (alias.as_str(), token)).collect();
        let alias_of = yacc.aliases.iter().map(|(alias, token)| (token, alias.as_str())).collect();
        Self { ends: &yacc.ends, aliased, alias_of, characters, taken, renamed: Map::default() }
    }

    fn meaning<'s>(&self, spelling: &'s Spelling) -> &'s Spelling
    where
        'a: 's,
    {
        match spelling {
            Spelling::String(text) => self.aliased.get(text.as_str()).copied().unwrap_or(spelling),
            _ => spelling,
        }
    }

    fn of(&mut self, (spelling, span): &Mention) -> TokenName {
        let name = |text: &str| Name { text: text.to_owned(), span: *span };
        let spelling: &Spelling = self.meaning(spelling);
        let wanted: String = match spelling {
            Spelling::Name(text) if text == ERROR_TOKEN || text == "YYerror" => {
                return TokenName::Named(name(ERROR_TOKEN));
            }
            Spelling::Name(text)
                if !text.contains(['.', '-']) && !RESERVED.contains(&text.as_str()) =>
            {
                return TokenName::Named(name(text));
            }
            Spelling::Name(text) => text.replace(['.', '-'], "_"),
            Spelling::Character(text) if !text.is_empty() => return TokenName::Literal(name(text)),
            // To yacc, `"+"` and `'+'` are two tokens.
            Spelling::String(text) if !text.is_empty() && !self.characters.contains(text) => {
                return TokenName::Literal(name(text));
            }
            Spelling::Character(_) | Spelling::String(_) => "STRING".to_owned(),
        };
        let taken: &mut Set<String> = &mut self.taken;
        let text: &str = self.renamed.entry(spelling.clone()).or_insert_with(|| {
            let mut text: String = wanted;
            while !taken.insert(text.clone()) {
                text.push('_');
            }
            text
        });
        TokenName::Named(name(text))
    }

    fn lexeme(&self, (spelling, span): &Mention, name: Name) -> Lexeme {
        let spelling: &Spelling = self.meaning(spelling);
        let alias: Option<&str> = match spelling {
            Spelling::String(text) => Some(text),
            _ => self.alias_of.get(spelling).copied(),
        };
        let attributes = LexemeAttributes {
            display_name: alias.map(|text| Name { text: text.to_owned(), span: *span }),
            end_of_input: name.text == "YYEOF" || self.ends.contains(spelling),
            ..LexemeAttributes::default()
        };
        Lexeme { token: Some(TokenName::Named(name)), attributes, span: *span, ..Lexeme::default() }
    }
}
