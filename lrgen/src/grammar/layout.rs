//! The `layout` block, with its tokens resolved.

use super::scope::Scope;
use super::{END, Grammar, TerminalId};
use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::syntax::ast::{self, TokenName};

#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TerminalId,
    /// Whether a line break counts only where the parser accepts `newline`.
    pub is_contextual: bool,
    /// The tokens that may end a line. If it is empty, any may.
    pub after: Vec<TerminalId>,
    /// The tokens that open and close a block.
    pub indent: Option<[TerminalId; 2]>,
    pub brackets: Vec<[TerminalId; 2]>,
    /// The pairs inside which line breaks count again.
    pub blocks: Vec<[TerminalId; 2]>,
    /// What errors call an end of line, an indent and a dedent that they have found.
    pub descriptions: [String; 3],
    pub span: Span,
}

/// The clause `insert`.
#[derive(Clone, Debug)]
pub struct Insertion {
    pub token: TerminalId,
    /// The tokens that it may go before on any line.
    pub before: Vec<TerminalId>,
}

impl Layout {
    /// The tokens that it makes.
    pub fn made(&self) -> impl Iterator<Item = TerminalId> + use<> {
        [self.newline].into_iter().chain(self.indent.into_iter().flatten())
    }
}

pub fn resolve(
    scope: &Scope,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> (Option<Layout>, Option<Insertion>) {
    let Some(written) = &scope.file.layout else { return (None, None) };
    let errors_before: usize = diagnostics.error_count();
    let mut terminal = |name: &TokenName| terminal(scope, grammar, name, diagnostics);
    let insertion: Option<Insertion> = written.inserted.as_ref().map(|name| Insertion {
        token: terminal(name),
        before: written.before.iter().map(terminal).collect(),
    });
    let layout: Option<Layout> = lines(scope, grammar, written, diagnostics);
    if diagnostics.error_count() > errors_before {
        return (None, None);
    }
    check_roles(scope, written, diagnostics);
    (layout, insertion)
}

fn lines(
    scope: &Scope,
    grammar: &Grammar,
    written: &ast::Layout,
    diagnostics: &mut Diagnostics,
) -> Option<Layout> {
    let mut terminal = |name: &TokenName| terminal(scope, grammar, name, diagnostics);
    let newline: Option<TerminalId> = written.newline.as_ref().map(&mut terminal);
    let after: Vec<TerminalId> = written.after.iter().map(&mut terminal).collect();
    let mut pair = |names: &[TokenName; 2]| names.each_ref().map(&mut terminal);
    let indent: Option<[TerminalId; 2]> = written.indent.as_ref().map(&mut pair);
    let brackets: Vec<[TerminalId; 2]> = written.brackets.iter().map(&mut pair).collect();
    let blocks: Vec<[TerminalId; 2]> = written.blocks.iter().map(pair).collect();
    check_breaks(written, diagnostics);
    let only_inserts: bool = (written.inserted.is_some() || !written.breaks.is_empty())
        && indent.is_none()
        && brackets.is_empty()
        && blocks.is_empty();
    if newline.is_none() && !only_inserts && scope.file.damage.is_empty() {
        diagnostics.push(
            Diagnostic::error(Code::BadLayout, "this layout has no token for the end of a line")
                .at(written.span)
                .help("declare `token Newline;`, and add `newline Newline;`")
                .maybe_help(written.inserted.as_ref().map(
                    |_| "or keep only `insert`, which asks the parser and needs no other clause",
                )),
        );
    }

    let attributes = |id: TerminalId| {
        let lexemes = scope.file.lexemes.iter();
        let declarations =
            lexemes.filter(move |l| l.token.as_ref().and_then(|t| scope.terminal(t)) == Some(id));
        declarations.map(|lexeme| &lexeme.attributes)
    };
    // The name of a token that can also be written, such as `;`, says nothing of a line break.
    let described = |id: Option<TerminalId>, otherwise: &str| {
        let is_named = |&id: &TerminalId| {
            grammar.terminals[id].literal.is_none()
                && attributes(id).any(|a| a.display_name.is_some())
        };
        id.filter(is_named).map_or(otherwise.to_owned(), |id| grammar.terminals[id].label.clone())
    };
    Some(Layout {
        newline: newline?,
        is_contextual: attributes(newline?).any(|attributes| attributes.contextual.is_some()),
        descriptions: [
            described(newline, "end of line"),
            described(indent.map(|pair| pair[0]), "an indent"),
            described(indent.map(|pair| pair[1]), "a dedent"),
        ],
        after,
        indent,
        brackets,
        blocks,
        span: written.span,
    })
}

fn check_breaks(layout: &ast::Layout, diagnostics: &mut Diagnostics) {
    for ast::Name { text, span } in &layout.breaks {
        let message: &str = if text.is_ascii() || text.chars().count() > 1 {
            "a further line break is one character beyond ASCII"
        } else if layout.newline.is_some() {
            "`newline` knows only LF, CRLF and CR, so it cannot go with `breaks`"
        } else {
            continue;
        };
        diagnostics.push(Diagnostic::error(Code::BadLayout, message).at(*span));
    }
}

/// After an error, any terminal stands in.
fn terminal(
    scope: &Scope,
    grammar: &Grammar,
    name: &TokenName,
    diagnostics: &mut Diagnostics,
) -> TerminalId {
    let found: Option<TerminalId> = scope.terminal(name);
    if found.is_none() {
        let tokens = grammar.terminals.iter().map(|terminal| terminal.name.as_str());
        let advice = || match scope.meaning(&name.name().text) {
            Some(_) => "that is a rule, and layout knows only tokens".to_owned(),
            None => format!("declare `token {name};`"),
        };
        scope.report_unknown("token", name.name(), tokens, advice, diagnostics);
    } else if found == Some(END) || found == grammar.error_terminal {
        let message = format!("`{name}` is not in the text, so it can have no part in a layout");
        diagnostics.push(Diagnostic::error(Code::BadLayout, message).at(name.name().span));
    }
    found.unwrap_or(END)
}

/// Each token has one role, and only those of the text have patterns.
fn check_roles(scope: &Scope, layout: &ast::Layout, diagnostics: &mut Diagnostics) {
    let mut roles: Vec<(&TokenName, &str)> =
        layout.newline.iter().map(|name| (name, "end of a line")).collect();
    if let Some([indent, dedent]) = &layout.indent {
        roles.extend([(indent, "indent"), (dedent, "dedent")]);
    }
    let is_newline = |name: &&TokenName| {
        layout
            .newline
            .as_ref()
            .is_some_and(|newline| scope.terminal(newline) == scope.terminal(name))
    };
    roles.extend(
        layout
            .inserted
            .iter()
            .filter(|name| !is_newline(name))
            .map(|name| (name, "inserted token")),
    );
    for [opener, closer] in &layout.brackets {
        roles.extend([(opener, "opener"), (closer, "closer")]);
    }
    for [opener, closer] in &layout.blocks {
        roles.extend([(opener, "opener of a block"), (closer, "closer of a block")]);
    }
    let mut known: Map<Option<TerminalId>, (Span, &str)> = Map::default();
    for (name, role) in roles {
        let span: Span = name.name().span;
        let (first, first_role) = *known.entry(scope.terminal(name)).or_insert((span, role));
        if role != first_role {
            diagnostics.push(
                Diagnostic::error(
                    Code::BadLayout,
                    format!("`{name}` has two roles in this layout"),
                )
                .label(span, format!("here it is the {role}"))
                .label(first, format!("here it is the {first_role}")),
            );
        }
    }

    let is_written = |name: &TokenName| {
        let mut with_pattern = scope.file.lexemes.iter().filter(|lexeme| lexeme.pattern.is_some());
        matches!(name, TokenName::Literal(_))
            || with_pattern.any(|lexeme| {
                lexeme
                    .token
                    .as_ref()
                    .is_some_and(|token| scope.terminal(token) == scope.terminal(name))
            })
    };
    let indents = layout.indent.as_slice().as_flattened().iter().zip(["indent", "dedent"]);
    for (name, role) in indents.filter(|(name, _)| is_written(name)) {
        diagnostics.push(
            Diagnostic::error(Code::BadLayout, format!("the {role} of a layout has no text"))
                .label(name.name().span, "this one has a pattern")
                .help("declare it without one, as in `token Indent;`"),
        );
    }
    let of_text = layout
        .brackets
        .iter()
        .chain(&layout.blocks)
        .flatten()
        .chain(&layout.after)
        .chain(&layout.before);
    for name in of_text.filter(|name| !is_written(name)) {
        let message = format!("`{name}` has no pattern, so layout never meets it in the text");
        diagnostics.push(Diagnostic::warning(Code::BadLayout, message).at(name.name().span));
    }
}
