//! What the import learns from the package that the grammar is in.

use crate::collections::Set;
use crate::tools::cargo::{self, Dependency};
use crate::tools::import::scanner::{Token, code_tokens};

/// The minor version of LALRPOP from which on Unicode is a feature.
const UNICODE_IS_OPTIONAL: u32 = 20;

#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Package {
    /// The minor version of its `lalrpop-util`.
    pub utilities: Option<u32>,
    /// `lalrpop` lacks the feature `unicode`, so regexes match bytes and have ASCII's classes.
    pub has_ascii_regexes: bool,
    /// `lalrpop` or `lalrpop-util` lacks that feature, so only the blanks of ASCII are skipped.
    pub has_ascii_blanks: bool,
    pub is_no_std: bool,
    /// The crate has `extern crate alloc`.
    pub declares_alloc: bool,
    features: Vec<String>,
    /// The types that are other names for a `&mut`.
    mutable_aliases: Set<String>,
}

impl Package {
    /// `asked` are the features that are on beside the default ones.
    pub fn new(manifest: &cargo::Package, asked: &[String]) -> Self {
        let enabled =
            manifest.enabled_features(asked.iter().map(String::as_str).chain(["default"]));
        let entries = |name: &'static str| {
            let real =
                manifest.dependencies.iter().filter(|entry| entry.kind.as_deref() != Some("dev"));
            real.filter(move |entry| entry.name == name)
        };
        let has_unicode = |entry: &Dependency| {
            let forms: [String; 2] = ["", "?"].map(|mark| format!("{}{mark}/unicode", entry.name));
            let mut implied = enabled.iter().flat_map(|&feature| &manifest.features[feature]);
            entry.uses_default_features
                || entry.features.iter().any(|feature| feature == "unicode" || feature == "default")
                || implied.any(|feature| forms.contains(feature))
                || minor_version(entry).is_some_and(|minor| minor < UNICODE_IS_OPTIONAL)
        };
        let lacks_unicode = |name| entries(name).count() > 0 && !entries(name).any(has_unicode);
        Self {
            utilities: entries("lalrpop-util").find_map(minor_version),
            has_ascii_regexes: lacks_unicode("lalrpop"),
            has_ascii_blanks: lacks_unicode("lalrpop") || lacks_unicode("lalrpop-util"),
            features: manifest.features.keys().cloned().collect(),
            ..Self::default()
        }
    }

    /// The features of Cargo's that LALRPOP calls `name`. It learns of them from variables, whose names
    /// do not tell `-` from `_`, nor small letters from capitals. If the package has none, these are guesses.
    pub fn cargo_names(&self, name: &str) -> Vec<String> {
        let is_meant = |feature: &&String| feature.replace('_', "-").to_ascii_lowercase() == name;
        let mut names: Vec<String> = self.features.iter().filter(is_meant).cloned().collect();
        if names.is_empty() {
            names = vec![name.to_owned(), name.replace('-', "_")];
            names.dedup();
        }
        names
    }

    pub fn read_rust(&mut self, text: &str) {
        let tokens: Vec<Token> = code_tokens(text);
        let has = |words: &[&str]| {
            tokens
                .windows(words.len())
                .any(|run| run.iter().map(|token| token.text).eq(words.iter().copied()))
        };
        self.is_no_std |= has(&["no_std"]);
        self.declares_alloc |= has(&["extern", "crate", "alloc", ";"]);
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

/// The `N` of the first `0.N` in the requirement.
fn minor_version(dependency: &Dependency) -> Option<u32> {
    let version: &str = dependency.requirement.trim_start_matches(['=', '^', '~', '>']);
    version.strip_prefix("0.")?.split(['.', ',']).next()?.parse().ok()
}
