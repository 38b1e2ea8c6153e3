//! Writes out what lrgen adds to the syntax of regexes: `(?&Name)` for a `pattern`, and `\k<tag>`.

use std::ops::Range;

use regex_syntax::hir::Hir;

use super::regex::{self, Flags};
use super::scope::{Scope, duplicate};
use crate::collections::{Map, Set};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::limits;
use crate::syntax::ast::{Matcher, Name, NamedPattern};
use crate::syntax::references::{Reference, references};

/// Starts the name of the group that stands for a `\k<tag>`. A number, a `_` and the tag follow.
pub const RECALL: &str = "lrgen_recalls_";

/// The `pattern` declarations of a file.
pub struct Subpatterns<'a> {
    scope: &'a Scope<'a>,
    declared: Map<&'a str, &'a NamedPattern>,
    /// Each that has been written out, as a group. None after an error in it.
    written_out: Map<&'a str, Option<String>>,
    /// Those that are being written out, the outermost first.
    open: Vec<&'a str>,
    used: Set<&'a str>,
    recalls: usize,
}

impl<'a> Subpatterns<'a> {
    pub fn new(scope: &'a Scope<'a>, diagnostics: &mut Diagnostics) -> Self {
        let mut declared: Map<&str, &NamedPattern> = Map::default();
        for pattern @ NamedPattern { name, .. } in &scope.file.patterns {
            let first: Span = declared.entry(&name.text).or_insert(pattern).name.span;
            if first != name.span {
                let message = format!("the pattern `{}` is defined twice", name.text);
                diagnostics.push(duplicate(&message, name.span, first));
            }
        }
        let (written_out, open, used, recalls) = Default::default();
        Self { scope, declared, written_out, open, used, recalls }
    }

    /// Does `compile` on a pattern of the file. None after an error.
    pub fn compile<T>(
        &mut self,
        written: &Matcher,
        flags: Flags,
        compile: fn(&Matcher, Flags) -> Fallible<T>,
        diagnostics: &mut Diagnostics,
    ) -> Option<T> {
        let text: String = self.expand(written, flags, diagnostics)?;
        let is_as_written: bool = text == written.text;
        diagnostics.take(compile(&Matcher { text, ..*written }, flags).map_err(|mut error| {
            error
                .labels
                .iter_mut()
                .filter(|_| !is_as_written)
                .for_each(|label| label.span = written.span);
            error
        }))
    }

    /// Checks the patterns that nothing uses, and warns of them.
    pub fn finish(mut self, flags: Flags, diagnostics: &mut Diagnostics) {
        let file = self.scope.file;
        for pattern in &file.patterns {
            self.group(pattern, flags, diagnostics);
        }
        let is_all_known: bool = file.damage.is_empty() && file.disabled.words.is_empty();
        for NamedPattern { name, .. } in file.patterns.iter().filter(|_| is_all_known) {
            if !self.used.contains(name.text.as_str()) {
                let message = format!("the pattern `{}` is never used", name.text);
                let help = format!("write `(?&{})` in a regex, or remove it", name.text);
                diagnostics
                    .push(Diagnostic::warning(Code::UnusedToken, message).at(name.span).help(help));
            }
        }
    }

    /// The text of `written` in plain syntax.
    fn expand(
        &mut self,
        written: &Matcher,
        flags: Flags,
        diagnostics: &mut Diagnostics,
    ) -> Option<String> {
        let found: Vec<Reference> =
            if written.is_regex { references(&written.text) } else { Vec::new() };
        if found.is_empty() {
            return Some(written.text.clone());
        }
        // A group of the same length stands in for each, so that a mistake around them is shown at its place.
        let mut masked: Matcher = written.clone();
        for Reference { whole, .. } in &found {
            masked.text.replace_range(whole.clone(), &format!("({})", "a".repeat(whole.len() - 2)));
        }
        diagnostics.take(regex::translate(&masked, flags))?;
        let (mut text, mut copied): (String, usize) = (String::new(), 0);
        for Reference { whole, name, is_recall } in found {
            text += &written.text[std::mem::replace(&mut copied, whole.end)..whole.start];
            if is_recall {
                self.recalls += 1;
                text.extend([
                    "(?<",
                    RECALL,
                    &self.recalls.to_string(),
                    "_",
                    &written.text[name],
                    ">a)",
                ]);
            } else {
                let pattern: &NamedPattern = self.look_up(written, name, diagnostics)?;
                text += &self.group(pattern, flags, diagnostics)?;
            }
            if text.len() > limits::PATTERN_BYTES {
                let message =
                    format!("written out, this is longer than {} bytes", limits::PATTERN_BYTES);
                diagnostics.push(Diagnostic::error(Code::Limit, message).at(written.span));
                return None;
            }
        }
        Some(text + &written.text[copied..])
    }

    fn look_up(
        &mut self,
        user: &Matcher,
        name: Range<usize>,
        diagnostics: &mut Diagnostics,
    ) -> Option<&'a NamedPattern> {
        let name = Name { text: user.text[name.clone()].to_owned(), span: user.locate(name) };
        let Some(&pattern) = self.declared.get(name.text.as_str()) else {
            let advice = || format!("declare `pattern {} = r\"..\";`", name.text);
            self.scope.report_unknown(
                "pattern",
                &name,
                self.declared.keys().copied(),
                advice,
                diagnostics,
            );
            return None;
        };
        self.used.insert(&pattern.name.text);
        let problem: String = if self.open.contains(&name.text.as_str()) {
            format!("the pattern `{}` contains itself", name.text)
        } else if self.open.len() == limits::NESTING {
            format!("patterns are nested more than {} deep", limits::NESTING)
        } else {
            return Some(pattern);
        };
        let help: &str = "what nests takes `nested(..)`, a mode or a rule";
        diagnostics
            .push(Diagnostic::error(Code::EndlessExpansion, problem).at(name.span).help(help));
        None
    }

    /// `pattern` as a group, in which the `(?x)` of its user does not hold.
    fn group(
        &mut self,
        pattern: &'a NamedPattern,
        flags: Flags,
        diagnostics: &mut Diagnostics,
    ) -> Option<String> {
        let NamedPattern { name, matcher } = pattern;
        if let Some(known) = self.written_out.get(name.text.as_str()) {
            return known.clone();
        }
        self.open.push(&name.text);
        let text: Option<String> = if matcher.is_regex {
            let checked = |regex: &Matcher, flags: Flags| {
                regex::translate(regex, flags).map(|_: Hir| regex.text.clone())
            };
            self.compile(matcher, flags, checked, diagnostics)
        } else {
            Some(regex_syntax::escape(&matcher.text))
        };
        self.open.pop();
        // A comment at its end would take in the parenthesis.
        let group = text
            .map(|text| format!("(?-x:{text}{})", if text.contains('#') { "(?x)\n" } else { "" }));
        self.written_out.insert(&name.text, group.clone());
        group
    }
}
