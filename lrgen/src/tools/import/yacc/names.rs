//! What each symbol of a yacc file is called in the `.lr` file.

use super::model::{Mention, Yacc};
use super::scanner::Spelling;
use crate::collections::{Map, Set};
use crate::syntax::ast::{ERROR_TOKEN, Lexeme, LexemeAttributes, Name, TokenName};

use crate::tools::import::RESERVED;

pub struct Names<'a> {
    yacc: &'a Yacc,
    /// The token that each literal stands for. To yacc, `"+"` and `'+'` are two.
    literals: Map<String, Spelling>,
    taken: Set<String>,
    renamed: Map<Spelling, String>,
}

/// `wanted`, or a name like it that is not yet `taken`.
pub fn fresh(wanted: &str, taken: &mut Set<String>) -> String {
    let underscored = (0..4).map(|count| format!("{wanted}{}", "_".repeat(count)));
    let numbered = (taken.len()..usize::MAX).map(|number| format!("{wanted}_{number}"));
    underscored.chain(numbered).find(|name| taken.insert(name.clone())).unwrap_or_default()
}

impl<'a> Names<'a> {
    pub fn new(yacc: &'a Yacc) -> Self {
        let (mut literals, mut taken): (Map<String, Spelling>, Set<String>) = Default::default();
        let defined = yacc.rules.iter().map(|(name, _)| name).chain(&yacc.tokens).cloned();
        for (spelling, _) in defined.chain(yacc.used()) {
            match yacc.meaning(&spelling) {
                Spelling::Name(name) => drop(taken.insert(name.clone())),
                meant @ Spelling::Character(text) => {
                    literals.insert(text.clone(), meant.clone());
                }
                meant @ Spelling::String { value, .. } => {
                    literals.entry(value.clone()).or_insert_with(|| meant.clone());
                }
            }
        }
        literals.remove("");
        taken.extend(RESERVED.map(str::to_owned));
        Self { yacc, literals, taken, renamed: Map::default() }
    }

    pub fn of(&mut self, (spelling, span): &Mention) -> TokenName {
        let name = |text: &str| Name { text: text.to_owned(), span: *span };
        let spelling: &Spelling = self.yacc.meaning(spelling);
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
            Spelling::Character(text) | Spelling::String { value: text, .. } => {
                if self.literals.get(text) == Some(spelling) {
                    return TokenName::Literal(name(text));
                }
                "STRING".to_owned()
            }
        };
        let taken: &mut Set<String> = &mut self.taken;
        let text = self.renamed.entry(spelling.clone()).or_insert_with(|| fresh(&wanted, taken));
        TokenName::Named(name(text))
    }

    pub fn lexeme(&self, (spelling, span): &Mention, name: Name) -> Lexeme {
        let spelling: &Spelling = self.yacc.meaning(spelling);
        let display_name: Option<&String> = match spelling {
            Spelling::String { value, .. } => Some(value),
            _ => self.yacc.display_names.get(spelling),
        };
        let attributes = LexemeAttributes {
            display_name: display_name.map(|text| Name { text: text.clone(), span: *span }),
            end_of_input: name.text == "YYEOF" && self.yacc.ends.is_empty()
                || self.yacc.ends.contains(spelling),
            ..LexemeAttributes::default()
        };
        Lexeme { token: Some(TokenName::Named(name)), attributes, span: *span, ..Lexeme::default() }
    }
}
