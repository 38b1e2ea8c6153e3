//! What the import learns from the package that the grammar is in.

use super::scanner::{Token, code_tokens};
use crate::collections::Set;

#[derive(Default)]
pub struct Package {
    /// The minor version of its `lalrpop-util`.
    pub utilities: Option<u32>,
    /// The types that are other names for a `&mut`.
    mutable_aliases: Set<String>,
}

impl Package {
    /// Takes the first version after `lalrpop-util`, unless one is known.
    pub fn read_manifest(&mut self, manifest: &str) {
        let Some((_, entry)) = manifest.split_once("lalrpop-util") else { return };
        // In a table of its own, the version is on a later line.
        let lines = entry.lines().take(if entry.starts_with(']') { 4 } else { 1 });
        let mut strings = lines.flat_map(|line| line.split('"').skip(1).step_by(2));
        let minor = |text: &str| {
            text.trim_start_matches(['=', '^', '~', ' '])
                .strip_prefix("0.")?
                .split('.')
                .next()?
                .parse()
                .ok()
        };
        self.utilities = self.utilities.or_else(|| strings.find_map(minor));
    }

    pub fn read_rust(&mut self, text: &str) {
        let tokens: Vec<Token> = code_tokens(text);
        for item in tokens.split(|token| token.text == "type").skip(1) {
            let mut texts = item.iter().map(|token| token.text).take_while(|&text| text != ";");
            let name: Option<&str> = texts.next();
            let value: Vec<&str> = texts.skip_while(|&text| text != "=").take(4).collect();
            if let (Some(name), ["=", "&", _, "mut"]) = (name, &value[..]) {
                self.mutable_aliases.insert(name.to_owned());
            }
        }
    }

    pub fn is_mutable_alias(&self, value_type: &[Token]) -> bool {
        let path = value_type.iter().take_while(|token| token.text != "<");
        value_type.first().is_some_and(|first| first.text != "&")
            && path.last().is_some_and(|name| self.mutable_aliases.contains(name.text))
    }

    /// The variant of `ParseError` for the end of input.
    pub fn end_variant(&self) -> &'static str {
        if self.utilities.is_some_and(|minor| minor < 20) {
            "UnrecognizedEOF"
        } else {
            "UnrecognizedEof"
        }
    }
}
