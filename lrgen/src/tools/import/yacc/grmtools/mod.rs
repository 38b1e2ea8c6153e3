//! The files of grmtools, whose types and actions are Rust, and so can be kept.

mod actions;
mod bindings;
mod comments;
mod program;
mod reader;
mod rewriting;
mod snippets;
mod symbols;
mod values;

use self::reader::Grmtools;
use self::symbols::Symbols;
use self::values::Values;
use super::model::{Loss, Yacc};
use super::scanner::Spelling;
use super::translate::translate;
use crate::diagnostics::Diagnostics;
use crate::syntax::ast::{File, Lexeme, Matcher, Name, Pattern, TokenName};

pub fn read(text: &str, diagnostics: &mut Diagnostics) -> Option<(File, Yacc)> {
    let mut grmtools: Grmtools = diagnostics.take(reader::read(text))?;
    let mut yacc: Yacc = std::mem::take(&mut grmtools.yacc);
    let mut symbols = Symbols::new(&grmtools, text);
    symbols.fill(&grmtools, &mut yacc);
    let mut file: File = translate(&yacc);
    declare_named_literals(&yacc, &mut symbols, &mut file);

    let (comments, others) = comments::assign(&grmtools, text);
    yacc.left_out.extend(others.into_iter().map(|span| (Loss::named("comments"), span)));
    for (rule, comments) in file.rules.iter_mut().zip(grmtools.by_rule(comments)) {
        for (index, (alternative, comments)) in
            rule.alternatives.iter_mut().zip(comments).enumerate()
        {
            (if index == 0 { &mut rule.docs } else { &mut alternative.docs })
                .push_str(&comments.of_rule);
            alternative.docs += &comments.of_alternative;
        }
    }

    let mut values = diagnostics.take(Values::new(text, &grmtools, &symbols))?;
    values.add_actions(&mut file, diagnostics);
    diagnostics.take(values.add_items(&mut file))?;
    yacc.left_out.extend(values.left_out);
    Some((file, yacc))
}

/// Only a declared token can have the name that `%epp` gives it.
fn declare_named_literals(yacc: &Yacc, symbols: &mut Symbols, file: &mut File) {
    for (spelling, span) in &yacc.tokens {
        if let (Spelling::Character(text), Some(shown)) =
            (spelling, yacc.display_names.get(spelling))
            && shown.trim_matches(['\'', '"', '`']) != text
        {
            let mut lexeme = Lexeme { span: *span, ..Lexeme::default() };
            let opener = Matcher { text: text.clone(), is_regex: false, span: *span };
            lexeme.token =
                Some(TokenName::Named(Name { text: symbols.invent(shown), span: *span }));
            lexeme.pattern = Some(Pattern::Text { opener, rest: None });
            lexeme.attributes.display_name = Some(Name { text: shown.clone(), span: *span });
            file.lexemes.push(lexeme);
        }
    }
}
