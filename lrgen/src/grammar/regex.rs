//! Checks one pattern, so that logos never reports an error in generated code.

use regex_syntax::ast::{self, AssertionKind, Ast, Flag};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Hir, HirKind};

use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::ast::Matcher;

const NOT_BEFORE: &str =
    "to look at what follows, write `before r\"..\"` or `not_before r\"..\"` after the pattern";

#[derive(Clone, Copy)]
pub struct Flags {
    pub ignores_case: bool,
    pub reads_bytes: bool,
}

/// What the pattern after a `before` or a `not_before` matches.
pub fn compile_lookahead(written: &Matcher, flags: Flags) -> Fallible<Hir> {
    compile(written, flags).map(|(_, hir)| hir).map_err(|error| match error.code {
        Code::EmptyMatch => Box::new(
            Diagnostic::error(
                Code::EmptyMatch,
                "this matches the empty string, so the guard says nothing",
            )
            .at(written.span)
            .help("write at least one character of what comes next, as in `not_before r\"[a-z]\"`"),
        ),
        _ => error,
    })
}

/// The pattern as logos gets it, and what it matches.
pub fn compile(written: &Matcher, flags: Flags) -> Fallible<(Matcher, Hir)> {
    let Flags { ignores_case, reads_bytes } = flags;
    let refuse = |code: Code, message: &str| Diagnostic::error(code, message).at(written.span);
    if written.text.len() > limits::PATTERN_BYTES {
        let message = format!("this pattern is longer than {} bytes", limits::PATTERN_BYTES);
        return refuse(Code::Limit, &message).into();
    }
    let mut matcher: Matcher = written.clone();
    let hir: Hir = if written.is_regex || ignores_case {
        if !written.is_regex {
            matcher =
                Matcher { text: regex_syntax::escape(&written.text), is_regex: true, ..matcher };
        }
        translate(&matcher, flags)?
    } else {
        Hir::literal(written.text.as_bytes())
    };
    if ignores_case {
        matcher.text.insert_str(0, "(?i)");
    }
    if reads_bytes && matcher.is_regex {
        matcher.text.insert_str(0, "(?-u)");
    }

    if matcher.is_regex && nests_too_deeply(&matcher.text) {
        refuse(Code::BadRegex, "invalid regex: with its flags, it is nested more than 250 deep")
            .into()
    } else if atoms(&hir) > limits::REGEX_ATOMS {
        let message =
            format!("written out, this regex has more than {} parts", limits::REGEX_ATOMS);
        refuse(Code::Limit, &message).into()
    } else if can_be_empty(&hir) {
        refuse(Code::EmptyMatch, "this pattern matches the empty string")
            .help("a token has at least one character: use `+` for `*`, and make it optional in the rule")
            .into()
    } else if !can_match(&hir) {
        refuse(Code::NoMatch, "this pattern matches nothing").into()
    } else {
        Ok((matcher, hir))
    }
}

/// Whether logos's parser of regexes would give up on `text`, which is otherwise valid.
pub fn nests_too_deeply(text: &str) -> bool {
    text.len() > 250 && ast::parse::Parser::new().parse(text).is_err()
}

/// What `regex` matches, which may be nothing or the empty string.
pub fn translate(regex: &Matcher, flags: Flags) -> Fallible<Hir> {
    let invalid = |reason: String, span: &ast::Span, help: Option<&str>| {
        Diagnostic::error(Code::BadRegex, format!("invalid regex: {reason}"))
            .at(locate(regex, span))
            .maybe_help(help)
    };
    let tree: Ast = ast::parse::Parser::new().parse(&regex.text).map_err(|error| {
        let help: Option<&str> = match error.kind() {
            ast::ErrorKind::UnsupportedLookAround
                if regex.text[..error.span().end.offset].contains("(?<") =>
            {
                Some("`#[contextual]` and marks such as `#[spaced]` go by what stands before a token")
            }
            ast::ErrorKind::UnsupportedLookAround => Some(NOT_BEFORE),
            ast::ErrorKind::UnsupportedBackreference => {
                Some("in a mode, `\\k<tag>` recalls the group `(?<tag>..)` of the token that entered it")
            }
            _ => None,
        };
        invalid(error.kind().to_string(), error.span(), help)
    })?;
    ast::visit(&tree, Unsupported(regex))?;
    let mut translator = TranslatorBuilder::new()
        .case_insensitive(flags.ignores_case)
        .unicode(!flags.reads_bytes)
        .utf8(!flags.reads_bytes)
        .build();
    translator.translate(&regex.text, &tree).map_err(|error| {
        let help: Option<&str> = match error.kind() {
            hir::ErrorKind::InvalidUtf8 => Some("to read any bytes, add `#![bytes]`"),
            hir::ErrorKind::UnicodeNotAllowed if flags.reads_bytes => Some(
                "under `#![bytes]` a class matches one byte, such as `\\xE9`; `(?u:..)` matches UTF-8",
            ),
            _ => None,
        };
        invalid(error.kind().to_string(), error.span(), help).into()
    })
}

fn locate(regex: &Matcher, span: &ast::Span) -> Span {
    regex.locate(span.start.offset..span.end.offset)
}

/// Finds what the regex syntax allows and a lexer cannot do.
struct Unsupported<'a>(&'a Matcher);

impl ast::Visitor for Unsupported<'_> {
    type Output = ();
    type Err = Box<Diagnostic>;

    fn finish(self) -> Fallible<()> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Fallible<()> {
        let lazy = |span: &ast::Span| {
            Diagnostic::error(Code::LazyRegex, "a lexer cannot repeat lazily")
                .label(locate(self.0, span), "the longest match always wins")
                .help("to stop at the first closing text, write `between(\"/*\", \"*/\")`")
                .into()
        };
        let swaps_greed = |flags: &ast::Flags| flags.flag_state(Flag::SwapGreed) == Some(true);
        match tree {
            Ast::Repetition(repetition) if !repetition.greedy => lazy(&repetition.op.span),
            Ast::Flags(set) if swaps_greed(&set.flags) => lazy(&set.span),
            Ast::Group(group) if group.flags().is_some_and(swaps_greed) => lazy(&group.span),
            Ast::Assertion(assertion) => Diagnostic::error(
                Code::BadRegex,
                "a pattern cannot have anchors or word boundaries",
            )
            .at(locate(self.0, &assertion.span))
            .note("a token starts where the last one ended, and is as long as it can be")
            .help(match assertion.kind {
                AssertionKind::StartLine | AssertionKind::StartText => {
                    "for the first column, mark the pattern `#[line_start]`"
                }
                _ => NOT_BEFORE,
            })
            .into(),
            _ => Ok(()),
        }
    }
}

/// The number of characters and classes, with counted repetitions written out.
pub fn atoms(hir: &Hir) -> usize {
    let inner: usize = hir.kind().subs().iter().map(atoms).fold(0, usize::saturating_add);
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(repetition) => {
            inner.saturating_mul(repetition.max.unwrap_or(repetition.min).max(1) as usize)
        }
        _ => inner.max(1),
    }
}

pub fn can_be_empty(hir: &Hir) -> bool {
    holds(hir, |leaf| matches!(leaf, HirKind::Empty))
}

fn can_match(hir: &Hir) -> bool {
    holds(hir, |leaf| !matches!(leaf, HirKind::Class(class) if class.is_empty()))
}

/// Whether there is a way through `hir` on which every leaf passes `test`.
fn holds(hir: &Hir, test: fn(&HirKind) -> bool) -> bool {
    match hir.kind() {
        HirKind::Repetition(repetition) => repetition.min == 0 || holds(&repetition.sub, test),
        HirKind::Capture(capture) => holds(&capture.sub, test),
        HirKind::Concat(parts) => parts.iter().all(|part| holds(part, test)),
        HirKind::Alternation(parts) => parts.iter().any(|part| holds(part, test)),
        leaf => test(leaf),
    }
}
