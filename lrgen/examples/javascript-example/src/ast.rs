//! The syntax tree. Its nodes lie in one vector, each after its children, so no work on it has to recurse.

use std::num::NonZeroU32;
use std::ops::{Index, Range};

/// A script or a module.
#[derive(Debug)]
pub struct Tree<'src> {
    pub source: &'src str,
    pub goal: crate::Goal,
    pub body: List,
    pub nodes: Vec<Node>,
}

/// A node of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(pub(crate) NonZeroU32);

/// Some nodes in a row, by the first of them.
#[derive(Clone, Copy, Debug)]
pub struct List(pub(crate) Option<Id>);

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
    /// The node after it, if it is in a list.
    pub(crate) next: Option<Id>,
}

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// A name or a literal has no fields, since its span gives its text.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A variable or a label.
    Identifier,
    /// The name of a property or of an export.
    Name,
    PrivateName,
    This,
    Super,
    NewTarget,
    ImportMeta,
    Null,
    Boolean,
    Number,
    String,
    Regex,
    Template {
        tag: Option<Id>,
        parts: List,
    },
    TemplateText,
    Substitution(Id),
    Array(List),
    Hole,
    Spread {
        argument: Id,
        has_comma: bool,
    },
    Object(List),
    Property {
        key: Id,
        value: Id,
    },
    /// A property that is only a name. In a pattern, that may have a default.
    Shorthand(Id),
    Computed(Id),
    Parenthesized(Id),

    Member {
        object: Id,
        name: Id,
        is_optional: bool,
    },
    Index {
        object: Id,
        index: Id,
        is_optional: bool,
    },
    Call {
        callee: Id,
        arguments: List,
        is_optional: bool,
    },
    New {
        callee: Id,
        arguments: List,
    },
    ImportCall(Id),
    Postfix(Id, Operator),
    Unary(Operator, Id),
    Await(Id),
    Binary(Id, Operator, Id),
    Conditional {
        test: Id,
        then: Id,
        otherwise: Id,
    },
    Yield(Option<Id>),
    YieldAll(Id),
    /// With the operator before the `=`, if there is one.
    Assignment(Id, Option<Operator>, Id),
    Sequence(Id, Id),

    ArrayPattern(List),
    ObjectPattern(List),
    Default {
        target: Id,
        value: Id,
    },
    Rest(Id),

    Function {
        role: Role,
        modifiers: Modifiers,
        name: Option<Id>,
        parameters: List,
        body: Id,
    },
    /// The statements of a function.
    Body(List),
    Method {
        kind: MethodKind,
        key: Id,
        function: Id,
    },
    Class {
        is_declaration: bool,
        name: Option<Id>,
        heritage: Option<Id>,
        body: List,
    },
    Field {
        key: Id,
        value: Option<Id>,
    },
    /// A method or a field after `static`.
    Static(Id),
    StaticBlock(List),

    Block(List),
    /// A statement of `Variables`.
    Declaration(Id),
    Variables(Binding, List),
    Declarator {
        target: Id,
        value: Option<Id>,
    },
    Empty,
    Expression(Id),
    If {
        test: Id,
        then: Id,
        otherwise: Option<Id>,
    },
    DoWhile {
        body: Id,
        test: Id,
    },
    While {
        test: Id,
        body: Id,
    },
    For {
        start: Option<Id>,
        test: Option<Id>,
        step: Option<Id>,
        body: Id,
    },
    ForIn {
        target: Id,
        object: Id,
        body: Id,
    },
    ForOf {
        awaits: bool,
        target: Id,
        iterable: Id,
        body: Id,
    },
    Continue(Option<Id>),
    Break(Option<Id>),
    Return(Option<Id>),
    With {
        object: Id,
        body: Id,
    },
    Switch {
        value: Id,
        cases: List,
    },
    /// Without a test, it is the `default`.
    Case {
        test: Option<Id>,
        body: List,
    },
    Labelled {
        label: Id,
        body: Id,
    },
    Throw(Id),
    Try {
        body: Id,
        catch: Option<Id>,
        finally: Option<Id>,
    },
    Catch {
        parameter: Option<Id>,
        body: Id,
    },
    Debugger,

    Hashbang,
    /// The `others` are a `Namespace` or `Specifiers`, as are the `names` of an export.
    Import {
        default: Option<Id>,
        others: Option<Id>,
        source: Id,
    },
    /// A `*`, with the name after its `as`.
    Namespace(Option<Id>),
    Specifiers(List),
    Specifier {
        name: Id,
        alias: Option<Id>,
    },
    ExportNames {
        names: Id,
        source: Option<Id>,
    },
    Export(Id),
    ExportDefault(Id),
}

/// What a function is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    Expression,
    /// Its body may be an expression.
    Arrow,
    /// The parameters and the body of a method.
    Method,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modifiers {
    pub is_async: bool,
    pub is_generator: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Plain(Modifiers),
    Getter,
    Setter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Var,
    Let,
    Const,
}

macro_rules! operators {
    ($($name:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operator { $($name,)* }

        impl Operator {
            #[must_use]
            pub fn text(self) -> &'static str {
                match self { $(Self::$name => $text,)* }
            }
        }
    };
}

operators! {
    Increment = "++",
    Decrement = "--",
    Delete = "delete",
    Void = "void",
    Typeof = "typeof",
    Plus = "+",
    Minus = "-",
    Complement = "~",
    Not = "!",
    Power = "**",
    Times = "*",
    Divide = "/",
    Remainder = "%",
    ShiftLeft = "<<",
    ShiftRight = ">>",
    ShiftUnsigned = ">>>",
    Less = "<",
    Greater = ">",
    AtMost = "<=",
    AtLeast = ">=",
    Instanceof = "instanceof",
    In = "in",
    Equal = "==",
    Unequal = "!=",
    Identical = "===",
    NotIdentical = "!==",
    BitAnd = "&",
    BitXor = "^",
    BitOr = "|",
    And = "&&",
    Or = "||",
    Coalesce = "??",
}

impl Modifiers {
    pub const NONE: Self = Self { is_async: false, is_generator: false };
    pub const GENERATOR: Self = Self { is_async: false, is_generator: true };
    pub const ASYNC: Self = Self { is_async: true, is_generator: false };
    pub const BOTH: Self = Self { is_async: true, is_generator: true };
}

impl List {
    pub const EMPTY: Self = Self(None);
}

impl Id {
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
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

impl Index<Id> for Tree<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }
}

impl<'src> Tree<'src> {
    pub fn items(&self, list: List) -> impl Iterator<Item = Id> + Clone {
        std::iter::successors(list.0, |&id| self[id].next)
    }

    /// The text of a node, as it was written.
    #[must_use]
    pub fn text(&self, id: Id) -> &'src str {
        &self.source[self[id].span.range()]
    }

    /// The expression `id` without the parentheses around it.
    #[must_use]
    pub fn unparenthesized(&self, mut id: Id) -> Id {
        while let Kind::Parenthesized(inner) = self[id].kind {
            id = inner;
        }
        id
    }
}
