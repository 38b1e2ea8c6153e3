//! The syntax tree.
//!
//! Expressions live in one vector. A sum of a million terms is a million levels deep, and would
//! overflow the stack when it is dropped if they owned one another.

use std::ops::{Index, Range};

/// Bytes of the source.
pub type Span = Range<usize>;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tree<'src> {
    expressions: Vec<Exp<'src>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExpId(usize);

#[derive(Debug, PartialEq, Eq)]
pub struct Name<'src> {
    pub text: &'src [u8],
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Block<'src>(pub Vec<Stat<'src>>);

#[derive(Debug, PartialEq, Eq)]
pub struct Stat<'src> {
    pub kind: StatKind<'src>,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub enum StatKind<'src> {
    Empty,
    Assign {
        targets: Vec<ExpId>,
        values: Vec<ExpId>,
    },
    Call(ExpId),
    Label(Name<'src>),
    Break,
    Goto(Name<'src>),
    Do(Block<'src>),
    While {
        condition: ExpId,
        body: Block<'src>,
    },
    Repeat {
        body: Block<'src>,
        condition: ExpId,
    },
    If {
        branches: Vec<(ExpId, Block<'src>)>,
        otherwise: Option<Block<'src>>,
    },
    Count {
        name: Name<'src>,
        first: ExpId,
        last: ExpId,
        step: Option<ExpId>,
        body: Block<'src>,
    },
    Iterate {
        names: Vec<Name<'src>>,
        values: Vec<ExpId>,
        body: Block<'src>,
    },
    Function {
        path: Vec<Name<'src>>,
        method: Option<Name<'src>>,
        function: Box<Function<'src>>,
    },
    LocalFunction {
        name: Name<'src>,
        function: Box<Function<'src>>,
    },
    /// Each name has its attribute.
    Local {
        names: Vec<(Name<'src>, Option<Name<'src>>)>,
        values: Vec<ExpId>,
    },
    Return(Vec<ExpId>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function<'src> {
    pub parameters: Vec<Name<'src>>,
    pub has_varargs: bool,
    pub body: Block<'src>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Exp<'src> {
    pub kind: ExpKind<'src>,
    pub span: Span,
}

/// Constants, strings and operators are as they were written.
#[derive(Debug, PartialEq, Eq)]
pub enum ExpKind<'src> {
    /// `nil`, `false`, `true` or a numeral.
    Constant(&'src [u8]),
    String(&'src [u8]),
    /// The opening bracket, and the text in pieces.
    LongString(&'src [u8], Vec<&'src [u8]>),
    Varargs,
    Function(Box<Function<'src>>),
    Table(Vec<Field<'src>>),
    Name(&'src [u8]),
    Parenthesized(ExpId),
    Unary(&'src [u8], ExpId),
    Binary(ExpId, &'src [u8], ExpId),
    Index(ExpId, ExpId),
    Field(ExpId, Name<'src>),
    /// The callee, the name of a method, and the arguments.
    Call(ExpId, Option<Name<'src>>, Vec<ExpId>),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Field<'src> {
    Keyed(ExpId, ExpId),
    Named(Name<'src>, ExpId),
    Positional(ExpId),
}

impl<'src> Block<'src> {
    #[must_use]
    pub fn new(mut stats: Vec<Stat<'src>>, last: Option<Stat<'src>>) -> Self {
        stats.extend(last);
        Self(stats)
    }
}

impl<'src> Tree<'src> {
    pub fn add(&mut self, kind: ExpKind<'src>, span: Span) -> ExpId {
        self.expressions.push(Exp { kind, span });
        ExpId(self.expressions.len() - 1)
    }

    #[must_use]
    pub fn expression_count(&self) -> usize {
        self.expressions.len()
    }

    /// `id`, its leftmost operand, and so on down. Only on this side does `max_depth` leave the
    /// depth unbounded, so walks loop over it, and recurse into the rest.
    pub fn left_spine(&self, id: ExpId) -> impl Iterator<Item = &Exp<'src>> {
        std::iter::successors(Some(&self[id]), |exp| match exp.kind {
            ExpKind::Binary(left, ..)
            | ExpKind::Index(left, _)
            | ExpKind::Field(left, _)
            | ExpKind::Call(left, ..) => Some(&self[left]),
            _ => None,
        })
    }
}

impl<'src> Index<ExpId> for Tree<'src> {
    type Output = Exp<'src>;

    fn index(&self, id: ExpId) -> &Exp<'src> {
        &self.expressions[id.0]
    }
}
