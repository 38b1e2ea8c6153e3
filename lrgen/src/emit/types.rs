//! Writes value types. Each that the user spelled gets an alias on its line of the grammar, so
//! that a mistake in it is reported once, and there.

use proc_macro2::Ident;

use super::names::Namespace;
use super::rust_text::{Depth, one_line, relocated_word};
use super::signature::{SOURCE, lifetimes};
use crate::collections::Map;
use crate::grammar::{ValueType, WrittenType, camel_case};
use crate::syntax::ast::{Context, GenericKind};
use crate::syntax::{Snippet, Word};

/// An alias for a type of these words alone would only be in the way.
const WELL_KNOWN: [&str; 18] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "str", "static",
];

pub struct Types<'a> {
    context: &'a Context,
    runtime: Ident,
    /// In a stream's values, a text is its span.
    is_of_stream: bool,
    /// Each alias with its lifetimes, as in `ExprValue<'src>`.
    aliases: Map<ValueType, String>,
    /// Where each alias belongs in the grammar, and its declaration.
    pub declarations: Vec<(usize, String)>,
}

impl<'a> Types<'a> {
    pub fn new(context: &'a Context, runtime: Ident, is_of_stream: bool) -> Self {
        Self { context, runtime, is_of_stream, aliases: Map::default(), declarations: Vec::new() }
    }

    /// Makes the aliases that `value_type` needs.
    pub fn declare(&mut self, value_type: &ValueType, items: &Namespace) {
        if self.aliases.contains_key(value_type) {
            return;
        }
        for part in value_type.parts() {
            self.declare(part, items);
        }
        let ValueType::Written(written) = value_type else { return };
        let snippet: &Snippet = &written.snippet;
        let is_plain: bool =
            snippet.words.iter().all(|word| WELL_KNOWN.contains(&word.text.as_str()));
        if is_plain || self.is_generic(value_type) {
            return;
        }
        let nouns = snippet.words.iter().filter(|word| !word.is_lifetime && !word.starts_path);
        let stem: String = nouns.take(3).map(|word| camel_case(&word.text)).collect();
        let mut alias: String = items.fresh(&format!("{stem}Value")).to_string();
        let used = lifetimes(self.context).into_iter().filter(|name| value_type.has_lifetime(name));
        let used: Vec<String> = used.map(|name| format!("'{name}")).collect();
        if !used.is_empty() {
            alias = format!("{alias}<{}>", used.join(", "));
        }
        let declaration = format!("type {alias} = {};", self.spell(written, Depth::Actions));
        self.declarations.push((snippet.span.start, declaration));
        self.aliases.insert(value_type.clone(), alias);
    }

    /// Whether it mentions a type or a constant among the context's generics.
    pub fn is_generic(&self, value_type: &ValueType) -> bool {
        let mut generics = self.context.generics.iter().filter(|g| g.kind != GenericKind::Lifetime);
        matches!(value_type, ValueType::Written(w) if generics.any(|g| w.snippet.mentions(&g.name)))
            || value_type.parts().into_iter().any(|part| self.is_generic(part))
    }

    /// On one line.
    pub fn text(&self, value_type: &ValueType, depth: Depth) -> String {
        let rt: &Ident = &self.runtime;
        match value_type {
            ValueType::Unit => "()".to_owned(),
            ValueType::Text | ValueType::Bytes if self.is_of_stream => {
                self.text(&ValueType::Span, depth)
            }
            ValueType::Text => format!("&'{SOURCE} {rt}::str"),
            ValueType::Bytes => format!("&'{SOURCE} [{rt}::u8]"),
            ValueType::Span => format!("{rt}::Range<{rt}::usize>"),
            ValueType::Offset => format!("{rt}::usize"),
            ValueType::Option(inner) => format!("{rt}::Option<{}>", self.text(inner, depth)),
            ValueType::List(inner) => format!("{rt}::Vec<{}>", self.text(inner, depth)),
            ValueType::Recovery(token) => format!("{rt}::Recovery<{}>", self.text(token, depth)),
            ValueType::Tuple(members) => {
                let texts: Vec<String> =
                    members.iter().map(|member| self.text(member, depth)).collect();
                format!("({})", texts.join(", "))
            }
            ValueType::Written(written) => {
                self.aliases.get(value_type).cloned().unwrap_or_else(|| self.spell(written, depth))
            }
        }
    }

    fn spell(&self, written: &WrittenType, depth: Depth) -> String {
        let argument = |word: &Word| {
            let (_, argument) = written.arguments.iter().find(|(name, _)| *name == word.text)?;
            let text: String = self.text(argument, depth);
            word.is_free.then(|| if word.starts_path { format!("<{text}>") } else { text })
        };
        one_line(
            written.snippet.replace(|word| argument(word).or_else(|| relocated_word(word, depth))),
        )
    }
}
