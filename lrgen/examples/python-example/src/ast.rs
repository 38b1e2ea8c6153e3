//! The syntax tree.
//!
//! Expressions, patterns and statements live in a vector each. A sum of a million terms is a million
//! levels deep, and would overflow the stack when it is dropped if they owned one another. Names and
//! literals are spans of the source.

use std::ops::{Index, Range};

/// Bytes of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[must_use]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "a longer source is refused")]
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start: start as u32, end: end as u32 }
    }
}

/// A module. Index it with a [`Span`], an [`ExprId`], a [`PatternId`] or a [`Block`].
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tree<'src> {
    pub source: &'src str,
    pub body: Block,
    pub(crate) statements: Vec<Stmt>,
    pub(crate) expressions: Vec<Expr>,
    pub(crate) patterns: Vec<Pattern>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternId(pub(crate) u32);

/// Some statements in a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Block(pub(crate) Span);

impl Index<Span> for Tree<'_> {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self.source[span.range()]
    }
}

impl Index<ExprId> for Tree<'_> {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.expressions[id.0 as usize]
    }
}

impl Index<PatternId> for Tree<'_> {
    type Output = Pattern;

    fn index(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.0 as usize]
    }
}

impl Index<Block> for Tree<'_> {
    type Output = [Stmt];

    fn index(&self, block: Block) -> &[Stmt] {
        &self.statements[block.0.range()]
    }
}

/// The span of a compound statement has its decorators, and the end of its last line.
#[derive(Debug, PartialEq, Eq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub enum StmtKind {
    Expr(ExprId),
    Assign {
        targets: Vec<ExprId>,
        value: ExprId,
    },
    Augment {
        target: ExprId,
        op: BinaryOp,
        value: ExprId,
    },
    Annotate {
        target: ExprId,
        annotation: ExprId,
        value: Option<ExprId>,
    },
    Type {
        name: Span,
        parameters: Vec<TypeParameter>,
        value: ExprId,
    },
    Return(Option<ExprId>),
    /// The exception, and its cause.
    Raise(Option<(ExprId, Option<ExprId>)>),
    Delete(Vec<ExprId>),
    Assert {
        test: ExprId,
        message: Option<ExprId>,
    },
    Import(Vec<Alias>),
    /// `level` is the number of dots. For `*` there are no `names`.
    From {
        level: u32,
        module: Vec<Span>,
        names: Vec<Alias>,
    },
    Global(Vec<Span>),
    Nonlocal(Vec<Span>),
    Pass,
    Break,
    Continue,
    Function(Box<Function>),
    Class(Box<Class>),
    If {
        branches: Vec<(ExprId, Block)>,
        otherwise: Option<Block>,
    },
    While {
        test: ExprId,
        body: Block,
        otherwise: Option<Block>,
    },
    For {
        is_async: bool,
        target: ExprId,
        source: ExprId,
        body: Block,
        otherwise: Option<Block>,
    },
    With {
        is_async: bool,
        items: Vec<WithItem>,
        body: Block,
    },
    Try(Box<Try>),
    Match {
        subject: ExprId,
        cases: Vec<Case>,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub struct Alias {
    pub path: Vec<Span>,
    pub alias: Option<Span>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub decorators: Vec<ExprId>,
    pub is_async: bool,
    pub name: Span,
    pub type_parameters: Vec<TypeParameter>,
    pub parameters: Vec<Parameter>,
    pub returns: Option<ExprId>,
    pub body: Block,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Class {
    pub decorators: Vec<ExprId>,
    pub name: Span,
    pub type_parameters: Vec<TypeParameter>,
    pub arguments: Vec<Argument>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub kind: ParameterKind,
    /// For a `/` or a lone `*`, that sign.
    pub name: Span,
    pub annotation: Option<ExprId>,
    pub default: Option<ExprId>,
}

/// Its annotation is its bound.
pub type TypeParameter = Parameter;

impl Parameter {
    pub(crate) fn new(kind: ParameterKind, name: Span) -> Self {
        Self { kind, name, annotation: None, default: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    Plain,
    Star,
    DoubleStar,
    Slash,
    LoneStar,
}

#[derive(Debug, PartialEq, Eq)]
pub struct WithItem {
    pub value: ExprId,
    pub target: Option<ExprId>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Try {
    pub body: Block,
    pub handlers: Vec<Handler>,
    pub otherwise: Option<Block>,
    pub finally: Option<Block>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Handler {
    pub is_star: bool,
    pub class: Option<ExprId>,
    pub name: Option<Span>,
    pub body: Block,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Case {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: Block,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub enum PatternKind {
    Value(ExprId),
    /// Its name is its span, and may be `_`.
    Capture,
    Star(Span),
    Sequence(Vec<PatternId>),
    /// The entries, and the name after `**`.
    Mapping(Vec<(ExprId, PatternId)>, Option<Span>),
    Class(ExprId, Vec<(Option<Span>, PatternId)>),
    As(PatternId, Span),
    Or(Vec<PatternId>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind {
    Name,
    Constant(Constant),
    FString(Vec<Part>),
    /// Strings side by side.
    Concatenation(Vec<ExprId>),
    Parenthesized(ExprId),
    /// Only the empty one has parentheses of its own.
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    Set(Vec<ExprId>),
    Dict(Vec<Entry>),
    Comprehension(Box<(Display, Vec<Clause>)>),
    Attribute(ExprId, Span),
    Subscript(ExprId, ExprId),
    Slice {
        lower: Option<ExprId>,
        upper: Option<ExprId>,
        step: Option<ExprId>,
    },
    Call(ExprId, Vec<Argument>),
    Starred(ExprId),
    Await(ExprId),
    Unary(UnaryOp, ExprId),
    Binary(ExprId, BinaryOp, ExprId),
    Compare(ExprId, Vec<(CompareOp, ExprId)>),
    Bool(BoolOp, Vec<ExprId>),
    Conditional {
        then: ExprId,
        test: ExprId,
        otherwise: ExprId,
    },
    Lambda(Vec<Parameter>, ExprId),
    Named(Span, ExprId),
    Yield(Option<ExprId>),
    YieldFrom(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    True,
    False,
    None,
    Ellipsis,
    /// An integer or a float.
    Real,
    Imaginary,
    String,
    Bytes,
}

/// A part of an f-string, or of a format.
#[derive(Debug, PartialEq, Eq)]
pub enum Part {
    /// Some text, or one escape.
    Text(Span),
    Field(Field),
}

impl Part {
    /// The parts of a format that has begun at `start`. To the lexer, the `=` of `:=` is part of that.
    pub(crate) fn format(start: Span, mut parts: Vec<Self>) -> Vec<Self> {
        if start.range().len() > 1 {
            parts.insert(0, Self::Text(Span { start: start.start + 1, ..start }));
        }
        parts
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Field {
    pub value: ExprId,
    /// It has a `=`.
    pub shows_text: bool,
    pub conversion: Option<char>,
    pub format: Option<Vec<Part>>,
}

/// Without a key, it is `**value`.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub key: Option<ExprId>,
    pub value: ExprId,
}

/// What a comprehension makes, and of what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Display {
    Generator(ExprId),
    List(ExprId),
    Set(ExprId),
    Dict(ExprId, ExprId),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Clause {
    pub is_async: bool,
    pub target: ExprId,
    pub source: ExprId,
    pub conditions: Vec<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// It may be starred.
    Plain(ExprId),
    Keyword(Span, ExprId),
    DoubleStarred(ExprId),
}

macro_rules! operators {
    ($($name:ident { $($variant:ident = $text:literal,)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            /// As Python writes it.
            #[must_use]
            pub fn text(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    )*};
}

operators! {
    UnaryOp { Plus = "+", Minus = "-", Invert = "~", Not = "not", }
    BoolOp { And = "and", Or = "or", }
    BinaryOp {
        Add = "+", Subtract = "-", Multiply = "*", MatrixMultiply = "@", Divide = "/",
        FloorDivide = "//", Modulo = "%", Power = "**", ShiftLeft = "<<", ShiftRight = ">>",
        And = "&", Or = "|", Xor = "^",
    }
    CompareOp {
        Equal = "==", NotEqual = "!=", Less = "<", LessOrEqual = "<=", Greater = ">",
        GreaterOrEqual = ">=", In = "in", NotIn = "not in", Is = "is", IsNot = "is not",
    }
}
