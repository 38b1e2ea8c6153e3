//! One token or skip of a mode, with its patterns compiled.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::characters::{class_of, first_characters, last_bytes, may_contain, overlap};
use super::regex::{self, Flags};
use super::subpatterns::Subpatterns;
use super::{Grammar, Part, PartKind, TerminalId, print_regex, tags};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::syntax::ast::{self, Context, GenericKind, Lexeme, Matcher, Name, Pattern};
use crate::syntax::{Marks, Snippet};

/// The variable that holds the match in a condition.
pub const TEXT: &str = "text";

#[derive(Clone, Debug)]
pub struct LexRule {
    /// None for a skip.
    pub terminal: Option<TerminalId>,
    /// The name of a skip, in a grammar with `#![tree]`.
    pub skip_name: Option<String>,
    /// As logos gets it. A literal that ignores case has become a regex.
    pub opener: Matcher,
    pub hir: Hir,
    /// If it has tags or recalls some, its pattern in parts.
    pub parts: Vec<Part>,
    pub is_literal: bool,
    pub ignores_case: bool,
    pub rest: Option<Rest>,
    pub switch: Option<ModeSwitch>,
    pub guards: Guards,
    pub joins_lines: bool,
    /// The mode that declares it. Any other that has it inherits it.
    pub home: usize,
    /// Its number among the rules of all modes. In each mode the numbers ascend.
    pub number: usize,
}

/// How a token goes on after its opener.
#[derive(Clone, Debug)]
pub enum Rest {
    Between([Delimiter; 2]),
    Nested([Delimiter; 2]),
    With(Snippet),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Exact(String),
    /// For each letter, all its cases.
    AnyCase(Vec<String>),
    /// An LF, a CRLF or a CR.
    LineBreak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    Push(usize),
    Pop,
    To(usize),
}

/// What must hold for a rule to take part in a match.
#[derive(Clone, Debug, Default)]
pub struct Guards {
    pub contextual: Option<Span>,
    pub marks: Marks,
    pub before: Option<(Hir, Span)>,
    pub not_before: Option<(Hir, Span)>,
    pub condition: Option<Condition>,
}

/// The Rust after an `if`.
#[derive(Clone, Debug)]
pub struct Condition {
    pub body: Snippet,
    /// The indices of the context's parameters that it uses.
    pub parameters: Vec<usize>,
    /// The condition uses a parameter or a generic of the context.
    pub names_context: bool,
}

impl LexRule {
    /// The rule for a literal which is not declared.
    pub(super) fn of_literal(
        terminal: TerminalId,
        literal: &Matcher,
        grammar: &Grammar,
        subpatterns: &mut Subpatterns,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let pattern = Some(Pattern::Text { opener: literal.clone(), rest: None });
        Self::of(
            Some(terminal),
            &Lexeme { pattern, ..Lexeme::default() },
            grammar,
            subpatterns,
            diagnostics,
        )
    }

    /// The rule for a declaration, as yet without its switch of modes. None if it has no valid pattern.
    pub(super) fn of(
        terminal: Option<TerminalId>,
        lexeme: &Lexeme,
        grammar: &Grammar,
        subpatterns: &mut Subpatterns,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let Some(Pattern::Text { opener: written, rest }) = &lexeme.pattern else { return None };
        let flags = Flags {
            ignores_case: lexeme.attributes.ignore_case || grammar.options.ignore_case,
            reads_bytes: grammar.reads_bytes(),
        };
        let mut delimiters = |closer: &Name| {
            if closer.text.is_empty() {
                let message: &str = "the closing text is empty";
                diagnostics.push(Diagnostic::error(Code::EmptyMatch, message).at(closer.span));
            }
            [&written.text, &closer.text].map(|text| Delimiter::new(text, flags))
        };
        let rest: Option<Rest> = rest.as_ref().map(|rest| match rest {
            ast::Rest::Between(closer) => Rest::Between(delimiters(closer)),
            ast::Rest::Nested(closer) => Rest::Nested(delimiters(closer)),
            ast::Rest::With(path) => Rest::With(path.clone()),
        });
        let has_no_case: bool = matches!(
            rest,
            Some(Rest::Between([Delimiter::Exact(_), _]) | Rest::Nested([Delimiter::Exact(_), _]))
        );
        let [before, not_before] = [&lexeme.before, &lexeme.not_before].map(|next| {
            let next: &Matcher = next.as_ref()?;
            let hir: Hir =
                subpatterns.compile(next, flags, regex::compile_lookahead, diagnostics)?;
            if tags::has_recall(&hir) {
                let error =
                    Diagnostic::error(Code::BadTag, "a guard cannot recall a tag").at(next.span);
                diagnostics.push(error.help("let a token with `\\k` take that text"));
            }
            Some((hir, next.span))
        });
        let contextual: Option<Span> =
            lexeme.attributes.contextual.or(terminal.and(grammar.options.contextual));
        let marks: Marks = lexeme.attributes.marked.map(|marked| marked.marks).unwrap_or_default();
        let flags = Flags { ignores_case: flags.ignores_case && !has_no_case, ..flags };
        let (opener, hir) = subpatterns.compile(written, flags, regex::compile, diagnostics)?;
        let condition = lexeme.condition.as_ref().map(|c| Condition::new(c, &grammar.rust.context));
        Some(Self {
            terminal,
            skip_name: grammar
                .options
                .tree
                .and(lexeme.skip_name.as_ref())
                .map(|name| name.text.clone()),
            opener,
            hir,
            parts: Vec::new(),
            is_literal: !written.is_regex,
            ignores_case: flags.ignores_case,
            rest,
            switch: None,
            guards: Guards { contextual, marks, before, not_before, condition },
            joins_lines: lexeme.attributes.joins_lines.is_some(),
            home: 0,
            number: 0,
        })
    }

    /// Makes `hir` what it matches, or what opens it.
    pub(super) fn set_pattern(&mut self, hir: Hir) {
        if hir != self.hir {
            self.opener = Matcher { text: print_regex(&hir), is_regex: true, ..self.opener };
            self.hir = hir;
        }
    }

    /// The regex that logos gets.
    pub fn regex(&self) -> String {
        // To logos, `(?&` starts a reference to a subpattern, even in a class. A print escapes it.
        match &self.opener.text {
            text if !self.opener.is_regex => regex_syntax::escape(text),
            text if text.contains("(?&") => print_regex(&self.hir),
            text => text.clone(),
        }
    }

    /// Whether a match of its `hir` may not be one of the rule.
    pub fn is_guarded(&self) -> bool {
        self.guards.contextual.is_some() || self.is_guarded_by_text()
    }

    /// [`Self::is_guarded`], for any reason but `#[contextual]`.
    pub fn is_guarded_by_text(&self) -> bool {
        let Guards { marks, before, not_before, condition, .. } = &self.guards;
        !marks.is_any()
            || before.is_some()
            || not_before.is_some()
            || condition.is_some()
            || self.recalls()
    }

    /// Whether its pattern has a `\k<tag>`.
    pub fn recalls(&self) -> bool {
        self.parts.iter().any(|part| matches!(part.kind, PartKind::Recall(_)))
    }

    /// Whether the mode that it enters remembers some of its text.
    pub fn has_tags(&self) -> bool {
        self.parts.iter().any(|part| matches!(part.kind, PartKind::Tag(_)))
    }

    /// Makes its parts together what it matches.
    pub(super) fn join_parts(&mut self) {
        self.set_pattern(Hir::concat(self.parts.iter().map(|part| part.hir.clone()).collect()));
    }

    /// Whether a match may start with `character`, which is ASCII.
    pub fn may_start_with(&self, character: char) -> bool {
        match self.hir.kind() {
            HirKind::Literal(literal) => char::from(literal.0[0]) == character,
            _ => overlap(&first_characters(&self.hir, true), &class_of([character])),
        }
    }

    /// Whether a match may end with one of the `characters`, which are ASCII.
    pub fn may_end_with(&self, characters: &str) -> bool {
        overlap(&last_bytes(&self.hir), &class_of(characters.chars()))
    }

    /// Whether a match may have one of the `characters`, which are ASCII.
    pub fn may_contain(&self, characters: &str) -> bool {
        may_contain(&self.hir, &class_of(characters.chars()))
    }

    /// Whether a match, or the rest that follows it, may have a line break.
    pub fn may_break_line(&self) -> bool {
        self.rest.is_some() || self.may_contain("\n\r")
    }

    pub fn is_unbounded(&self) -> bool {
        self.hir.properties().maximum_len().is_none()
    }

    /// The path after its `with`.
    pub fn scanner(&self) -> Option<&Snippet> {
        if let Some(Rest::With(path)) = &self.rest { Some(path) } else { None }
    }
}

impl Delimiter {
    fn new(text: &str, flags: Flags) -> Self {
        let letters = || text.chars().map(|letter| cases(letter, flags));
        if flags.ignores_case && letters().any(|cases| cases.chars().nth(1).is_some()) {
            Self::AnyCase(letters().collect())
        } else {
            Self::Exact(text.to_owned())
        }
    }

    pub fn letters(&self) -> usize {
        match self {
            Self::Exact(text) => text.chars().count(),
            Self::AnyCase(letters) => letters.len(),
            Self::LineBreak => 2,
        }
    }

    pub fn ends_with(&self, letter: char) -> bool {
        match self {
            Self::Exact(text) => text.ends_with(letter),
            Self::LineBreak => matches!(letter, '\n' | '\r'),
            Self::AnyCase(letters) => letters.last().is_some_and(|cases| cases.contains(letter)),
        }
    }
}

/// The characters that a regex which ignores case takes for `letter`.
fn cases(letter: char, flags: Flags) -> String {
    let literal = Matcher { text: letter.to_string(), is_regex: false, span: Span::default() };
    let class = match regex::compile(&literal, flags).map(|(_, hir)| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => Some(class),
        Ok(HirKind::Class(Class::Bytes(class))) => class.to_unicode_class(),
        _ => None,
    };
    class.map_or(literal.text, |class| class.iter().flat_map(|r| r.start()..=r.end()).collect())
}

impl Condition {
    fn new(body: &Snippet, context: &Context) -> Self {
        let is_used = |&index: &usize| {
            let name: &str = &context.parameters[index].name.text;
            name != TEXT && body.mentions(name)
        };
        let parameters: Vec<usize> = (0..context.parameters.len()).filter(is_used).collect();
        let mut generics = context.generics.iter().filter(|g| g.kind != GenericKind::Lifetime);
        let names_context = !parameters.is_empty() || generics.any(|g| body.mentions(&g.name));
        Self { body: body.clone(), parameters, names_context }
    }

    pub fn names_text(&self) -> bool {
        self.body.mentions(TEXT)
    }
}
