//! Gives an alternative the action that does what its grmtools action did.

use std::rc::Rc;

use super::bindings::Bindings;
use super::rewriting::{Needs, Reach, Rewriter};
use super::snippets;
use crate::collections::Set;
use crate::diagnostics::wording::count;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::syntax::Snippet;
use crate::syntax::ast::{self, Alternative, Item};
use crate::tools::import::edits::apply;
use crate::tools::import::rust::Tokens;
use crate::tools::import::yacc::names::fresh;

pub struct Action<'a> {
    pub file: &'a str,
    /// Without its braces.
    pub span: Span,
    /// For each symbol of the alternative.
    pub is_token: &'a [bool],
    pub value_type: &'a str,
    /// The name of `%parse-param`.
    pub parameter: &'a str,
    /// What the action calls the whole text, and the lexer.
    pub input: &'a str,
    pub lexer: &'a str,
    /// The path of grmtools' type of spans.
    pub span_type: &'a str,
}

impl Action<'_> {
    pub fn attach(&self, alternative: &mut Alternative) -> Fallible<Needs> {
        let tokens = Tokens::in_file(self.file, self.span);
        self.check_dollars(&tokens)?;
        // From here on, its brackets match and are not too deep.
        snippets::action(&format!("{{{}}}", tokens.text.replace('$', " ")), self.span)?;
        if self.is_default(&tokens, alternative) {
            return Ok(Needs::default());
        }
        let (mut items, needs, body) = [Reach::Spans, Reach::Lexemes, Reach::Expressions]
            .into_iter()
            .filter(|&reach| reach == Reach::Expressions || !self.value_type.contains("Lexeme"))
            .find_map(|reach| self.rewritten(&tokens, &alternative.items, reach))
            .expect("the last reach follows nothing, and so loses nothing");

        let tokens = Tokens::new(&body);
        if (0..tokens.count()).any(|index| tokens.matches(index, &["ref", "mut"]).is_some()) {
            for item in &mut items {
                item.is_mutable = item.binding.is_some();
            }
        }
        alternative.items = items;
        alternative.action = Some(self.expression(&tokens)?);
        Ok(needs)
    }

    fn rewritten(
        &self,
        tokens: &Tokens,
        items: &[Item],
        reach: Reach,
    ) -> Option<(Vec<Item>, Needs, String)> {
        let words = (0..tokens.count()).filter(|&i| tokens.is_free(i) || tokens.at(i + 1) == ":");
        let mut taken: Set<String> = (words.map(|index| tokens.at(index)))
            .chain([self.input, self.lexer, "span", self.parameter])
            .map(str::to_owned)
            .collect();
        let whole: String = fresh("whole", &mut taken);
        let rewriter = Rewriter::new(tokens, self, &whole, Bindings::new(items, taken), reach);
        let Rewriter { bindings, needs, edits, .. } = rewriter.rewrite()?;
        let body: String = snippets::with_source_lifetime(&apply(tokens.text, edits));
        Some((bindings.items, needs, with_span(&body, &whole)))
    }

    fn expression(&self, tokens: &Tokens) -> Fallible<Rc<Snippet>> {
        let code: &str = tokens.text.trim();
        // Here `?` and `return` would end the parse, but in grmtools they give the rule's value.
        if tokens.all().any(|token| token == "?" || token == "return") {
            let closure: String =
                block(&format!("(|| -> {} ", self.value_type), tokens.text) + ")()";
            return snippets::action(&closure, self.span);
        }
        let is_plain: bool = !code.contains('\n') && !tokens.has_comments;
        let bare = is_plain.then(|| snippets::action(code, self.span).ok()).flatten();
        bare.map_or_else(|| snippets::action(&block("", tokens.text), self.span), Ok)
    }

    fn check_dollars(&self, tokens: &Tokens) -> Fallible<()> {
        for (index, word) in tokens.all().enumerate() {
            let Some(name) = word.strip_prefix('$') else { continue };
            let help: String = match name.parse::<usize>() {
                Ok(number) if (1..=self.is_token.len()).contains(&number) => continue,
                Ok(_) => format!("the alternative has {}", count(self.is_token.len(), "symbol")),
                Err(_) if name == "span" && self.parameter == name => {
                    "the `%parse-param` of that name hides it: rename that".to_owned()
                }
                Err(_) if matches!(name, "$" | "span" | "lexer") => continue,
                Err(_) => "grmtools has `$1`, `$span`, `$lexer` and `$$`".to_owned(),
            };
            return Diagnostic::error(Code::UnknownName, format!("there is no `{word}`"))
                .at(tokens.span(index))
                .help(help)
                .into();
        }
        Ok(())
    }

    /// Whether the alternative yields the same without an action.
    fn is_default(&self, tokens: &Tokens, alternative: &Alternative) -> bool {
        let yielded: Vec<usize> = ast::yielded(alternative.items.iter().map(|item| &item.symbol));
        let words: Vec<&str> = tokens.all().collect();
        !tokens.has_comments
            && match (&words[..], &yielded[..]) {
                ([] | ["(", ")"], _) => self.value_type == "()",
                ([word], &[only]) => !self.is_token[only] && *word == format!("${}", only + 1),
                _ => false,
            }
    }
}

/// `body` calls the range of its alternative `whole`. That is `span`, unless a variable hides it.
fn with_span(body: &str, whole: &str) -> String {
    let tokens = Tokens::new(body);
    let uses: Vec<usize> = tokens.free(whole).collect();
    let variable: Option<usize> = tokens.free("span").next();
    let scope: Option<usize> =
        variable.map(|i| if tokens.before(i, 1) == "let" { tokens.statement_end(i) } else { i });
    if scope.zip(uses.last()).is_some_and(|(scope, &last)| scope < last) {
        let (blanks, code) = body.split_at(body.len() - body.trim_start().len());
        return format!("{blanks}let {whole} = span;{blanks}{code}");
    }
    apply(body, uses.iter().map(|&i| (tokens.span(i), "span".to_owned())).collect())
}

/// `head`, and then `code` in braces: as it was written, unless that is one long line.
fn block(head: &str, code: &str) -> String {
    const LONGEST_ON_LINE: usize = 60;
    if code.contains('\n') || head.len() + code.trim().len() <= LONGEST_ON_LINE {
        format!("{head}{{{code}}}")
    } else {
        format!("{head}{{\n{}\n}}", code.trim())
    }
}
