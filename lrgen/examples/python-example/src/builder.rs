//! What the grammar's actions build the tree with.

use std::ops::Range;

use crate::Mistake;
use crate::ast::{
    Block, BoolOp, Clause, CompareOp, Display, Expr, ExprId, ExprKind, Pattern, PatternId,
    PatternKind, Span, Stmt, StmtKind, Tree,
};

/// Offsets have 32 bits, and so have the numbers of nodes, of which there may be more than bytes.
const LONGEST_SOURCE: usize = 1 << 30;
/// Most sources have more, so their vectors need not grow.
const BYTES_PER_EXPRESSION: usize = 12;
const BYTES_PER_STATEMENT: usize = 48;
/// Nobody reads more.
const MOST_MISTAKES: usize = 100;

pub struct Builder<'src> {
    pub tree: Tree<'src>,
    /// The statements of the blocks that have not ended yet.
    open: Vec<Stmt>,
    mistakes: Vec<Mistake>,
}

#[expect(clippy::cast_possible_truncation, reason = "a longer source is refused")]
fn next_id<T>(nodes: &[T]) -> u32 {
    nodes.len() as u32
}

impl<'src> Builder<'src> {
    pub fn new(source: &'src str) -> Result<Self, Vec<Mistake>> {
        if source.len() > LONGEST_SOURCE {
            let message: String = "the source is larger than 1 GiB".to_owned();
            return Err(vec![Mistake::new(message, Span::default())]);
        }
        let expressions: Vec<Expr> = Vec::with_capacity(source.len() / BYTES_PER_EXPRESSION);
        let statements: Vec<Stmt> = Vec::with_capacity(source.len() / BYTES_PER_STATEMENT);
        let tree = Tree { source, statements, expressions, ..Tree::default() };
        Ok(Self { tree, open: Vec::new(), mistakes: Vec::new() })
    }

    pub fn finish(mut self, body: Block) -> Result<Tree<'src>, Vec<Mistake>> {
        self.mistakes.sort_by_key(|mistake| mistake.span.start);
        if self.mistakes.is_empty() { Ok(Tree { body, ..self.tree }) } else { Err(self.mistakes) }
    }

    #[cold]
    pub fn complain(&mut self, span: Span, message: &str) {
        if self.mistakes.len() < MOST_MISTAKES {
            self.mistakes.push(Mistake::new(message.to_owned(), span));
        }
    }

    #[inline]
    pub fn statement(&mut self, kind: StmtKind, span: Range<usize>) {
        self.open.push(Stmt { kind, span: span.into() });
    }

    /// Takes the statements that lie in `span`.
    pub fn block(&mut self, span: Range<usize>) -> Block {
        let before =
            self.open.iter().rposition(|statement| statement.span.range().start < span.start);
        let statements: &mut Vec<Stmt> = &mut self.tree.statements;
        let start: u32 = next_id(statements);
        statements.extend(self.open.drain(before.map_or(0, |last| last + 1)..));
        Block(Span { start, end: next_id(statements) })
    }

    #[inline]
    pub fn add(&mut self, kind: ExprKind, span: Range<usize>) -> ExprId {
        let id = ExprId(next_id(&self.tree.expressions));
        self.tree.expressions.push(Expr { kind, span: span.into() });
        id
    }

    pub fn pattern(&mut self, kind: PatternKind, span: Range<usize>) -> PatternId {
        let id = PatternId(next_id(&self.tree.patterns));
        self.tree.patterns.push(Pattern { kind, span: span.into() });
        id
    }

    /// For a node that takes one more operand.
    pub fn node_mut(&mut self, id: ExprId) -> &mut Expr {
        &mut self.tree.expressions[id.0 as usize]
    }

    /// `a or b or c` is one node.
    pub fn boolean(
        &mut self,
        left: ExprId,
        op: BoolOp,
        right: ExprId,
        span: Range<usize>,
    ) -> ExprId {
        match self.node_mut(left) {
            Expr { kind: ExprKind::Bool(same, operands), span: whole } if *same == op => {
                operands.push(right);
                *whole = span.into();
                left
            }
            _ => self.add(ExprKind::Bool(op, vec![left, right]), span),
        }
    }

    /// So is `a < b < c`.
    pub fn compare(
        &mut self,
        left: ExprId,
        op: CompareOp,
        right: ExprId,
        span: Range<usize>,
    ) -> ExprId {
        match self.node_mut(left) {
            Expr { kind: ExprKind::Compare(_, others), span: whole } => {
                others.push((op, right));
                *whole = span.into();
                left
            }
            _ => self.add(ExprKind::Compare(left, vec![(op, right)]), span),
        }
    }

    pub fn comprehension(
        &mut self,
        display: Display,
        clauses: Vec<Clause>,
        span: Range<usize>,
    ) -> ExprId {
        self.add(ExprKind::Comprehension(Box::new((display, clauses))), span)
    }
}
