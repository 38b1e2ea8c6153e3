//! A grammar's text as HTML, in which it stays text.

use crate::collections::Map;
use crate::diagnostics::wording::printable;
use crate::syntax::ast::{File, TokenName};

pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Some text as it is seen, and as markup.
#[derive(Default)]
pub struct Words {
    pub plain: String,
    pub markup: String,
}

impl Words {
    pub fn text(text: &str) -> Self {
        Self { plain: printable(text), markup: escaped(text) }
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, between: &str) -> Self {
        let (plain, markup): (Vec<String>, Vec<String>) =
            parts.into_iter().map(|part| (part.plain, part.markup)).unzip();
        Self { plain: plain.join(between), markup: markup.join(&escaped(between)) }
    }

    pub fn between(self, opener: &str, closer: &str) -> Self {
        Self::join([Self::text(opener), self, Self::text(closer)], "")
    }
}

/// The rules and the tokens that have a section of the page, each with its CSS class.
pub struct Names<'a>(Map<&'a str, &'static str>);

impl<'a> Names<'a> {
    pub fn new(file: &'a File) -> Self {
        let tokens = file.lexemes.iter().filter_map(|lexeme| match &lexeme.token {
            Some(TokenName::Named(name)) => Some((&*name.text, "token")),
            _ => None,
        });
        Self(tokens.chain(file.rules.iter().map(|rule| (&*rule.name.text, "rule"))).collect())
    }

    pub fn class(&self, name: &str) -> Option<&'static str> {
        self.0.get(name).copied()
    }

    pub fn link(&self, name: &str) -> Words {
        let mut words = Words::text(name);
        if self.class(name).is_some() {
            words.markup = format!(r##"<a href="#{}">{}</a>"##, anchor(name), words.markup);
        }
        words
    }

    /// The paragraphs, the lists and the code of a doc comment. A name in backticks is a link.
    pub fn docs(&self, text: &str) -> String {
        let inline = |text: &str| -> String {
            let piece = |(index, piece): (usize, &str)| match index % 2 {
                0 => escaped(piece),
                _ => format!("<code>{}</code>", self.link(piece).markup),
            };
            text.split_whitespace()
                .collect::<Vec<&str>>()
                .join(" ")
                .split('`')
                .enumerate()
                .map(piece)
                .collect()
        };
        let mut html = String::new();
        for (index, block) in text.split("```").enumerate() {
            if index % 2 == 1 {
                let lines: Vec<String> =
                    block.lines().skip(block.contains('\n').into()).map(escaped).collect();
                html.extend(["<pre>", &lines.join("\n"), "</pre>"]);
                continue;
            }
            for paragraph in block.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty()) {
                let lines: String = format!("\n{paragraph}").replace("\n* ", "\n- ");
                for (index, item) in
                    lines.split("\n- ").enumerate().filter(|(_, item)| !item.trim().is_empty())
                {
                    html.extend([
                        if index == 0 { "<p>" } else { "<p class=\"item\">" },
                        &inline(item),
                        "</p>",
                    ]);
                }
            }
        }
        html
    }
}

/// The `id` of the section for `name`. Two names never share one.
pub fn anchor(name: &str) -> String {
    let piece = |character: char| match character {
        _ if character.is_alphanumeric() || character == '_' => character.to_string(),
        _ => format!("-{:x}-", u32::from(character)),
    };
    name.chars().map(piece).collect()
}
