//! The concrete syntax of a `.lr` file: every byte of it, and what the reader took each part for.
//!
//! Where [`ast`](super::ast) has what a grammar means, this has how it is written, with its comments,
//! its mistakes, and what `#[cfg]` turns off. The formatter and the language server work on it.

use crate::diagnostics::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Blank,
    Comment,
    /// An identifier or a keyword.
    Word,
    /// A string, a character or a number.
    Literal,
    /// One character of an operator, or the apostrophe of a lifetime.
    Punct,
    Open(Delimiter),
    Close(Delimiter),
    Invalid(Flaw),
}

impl TokenKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Blank | Self::Comment)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Parenthesis,
    Bracket,
    Brace,
}

/// Why some text is no token of Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    UnclosedString,
    UnclosedComment,
    BadLiteral,
    Stray,
    /// The text comes after too many mistakes, or inside too many brackets.
    Unread,
}

/// Two nodes are apart, or one lies within the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

/// Of two nodes with one span, the outer has the earlier kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NodeKind {
    /// A declaration, or one line of a body such as an alternative, with its attributes and its
    /// `,` or `;`.
    Entry,
    /// The entries between a declaration's braces, with the braces.
    Body,
    /// `#[..]` or `#![..]`.
    Attribute,
    /// A symbol of an alternative, with its bindings.
    Item,
    /// The brackets after a symbol that set flags.
    Settings,
    /// The expression after the `if` of an alternative.
    Condition,
    Keyword,
    /// One of several characters, such as `=>`.
    Operator,
    Rust(Fragment),
    /// A word or a literal.
    Name(Role),
}

/// What a piece of Rust is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fragment {
    /// An action, or the condition of a token.
    Expression,
    Type,
    Pattern,
    /// A path, a generic parameter or a `where` clause.
    Other,
}

/// What a name does where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    DeclaresRule,
    /// The token's name, or the literal that is its pattern.
    DeclaresToken,
    DeclaresSkip,
    DeclaresMode,
    DeclaresPattern,
    DeclaresFlag,
    /// A template's parameter.
    DeclaresParameter,
    DeclaresBinding,
    DeclaresContext,
    /// A member of a precedence level: a token, or else a name that only `#[prec]` uses.
    Ranked,
    /// A rule, a token, a template's parameter, or the argument of `#[prec]`.
    Symbol,
    Mode,
    /// The name in a `(?&Name)`, which lies inside a literal.
    Pattern,
    Flag,
    /// The argument of `#[node]`.
    Node,
    Attribute,
    /// The file that an `include` names.
    Path,
    /// A part of the condition of `#[cfg]`, or a code in `#[allow]`.
    Setting,
}

#[derive(Debug, Default)]
pub struct SyntaxTree {
    /// The tokens' texts join to the text of the file.
    pub tokens: Vec<Token>,
    /// Each before those within it, once the tree has been `read`.
    pub nodes: Vec<Node>,
}
