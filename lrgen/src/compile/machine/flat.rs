//! Tells an action that lengthens a list from one that may nest a value in another.
//!
//! ```text
//! { list.push(x); list }                flat
//! { let mut v = list; v.push(x); v }    flat
//! Expr::Plus(Box::new(list), x)         may nest
//! { list.negate(); list }               may nest
//! ```
//!
//! The action is flat if each mention of the variable is one of a few harmless uses. So those are
//! counted, and the count is compared with that of the mentions.

use syn::ext::IdentExt;
use syn::{BinOp, Block, Expr, Local, Pat, Stmt};

use crate::grammar::{Action, Parameter};
use crate::syntax::Snippet;

/// The methods by which std's collections grow.
const GROWING: [&str; 9] = [
    "append",
    "entry",
    "extend",
    "extend_from_slice",
    "insert",
    "push",
    "push_back",
    "push_front",
    "push_str",
];
/// Methods whose result has nothing of the collection in it.
const ASKING: [&str; 4] = ["contains", "contains_key", "is_empty", "len"];

/// Whether `action` leaves the value of `parameter` no deeper than it was.
pub fn keeps_flat(action: &Action, parameter: &Parameter) -> bool {
    let Some(body) = &action.body else { return true };
    let mut uses = Uses { names: parameter.variables().map(str::to_owned).collect(), harmless: 0 };
    if let Ok(expression) = syn::parse_str::<Expr>(&body.text) {
        uses.expression(&expression, true);
    }
    let is_mention = |&index: &usize| {
        let word = &body.words[index];
        word.is_free && uses.names.contains(&word.text) && !only_asks(body, index)
    };
    (0..body.words.len()).filter(is_mention).count() == uses.harmless
}

/// Whether the word at `index` starts something like `list.items.len()`, which may stand anywhere.
fn only_asks(body: &Snippet, index: usize) -> bool {
    let between =
        |left: usize| &body.text[body.words[left].range.end..body.words[left + 1].range.start];
    // The fields of a tuple are no words.
    let is_dotted = |text: &str| {
        text.contains('.')
            && !text.contains("..")
            && text.chars().all(|c| c == '.' || c.is_ascii_digit() || c.is_whitespace())
    };
    let members = (index..body.words.len() - 1).take_while(|&left| is_dotted(between(left)));
    members.last().is_some_and(|left| {
        let word = &body.words[left + 1];
        ASKING.contains(&word.text.as_str()) && body.text[word.range.end..].starts_with('(')
    })
}

struct Uses {
    /// The variable, and those that it has been moved to.
    names: Vec<String>,
    harmless: usize,
}

impl Uses {
    fn is_variable(&self, expression: &Expr) -> bool {
        let Expr::Path(path) = expression else { return false };
        let name: Option<String> = path.path.get_ident().map(|name| name.unraw().to_string());
        name.is_some_and(|name| self.names.contains(&name))
    }

    /// Whether `expression` is the variable, or a field of it at any depth.
    fn is_place(&self, expression: &Expr) -> bool {
        match expression {
            Expr::Field(field) => self.is_place(&field.base),
            other => self.is_variable(other),
        }
    }

    fn block(&mut self, block: &Block, is_result: bool) {
        for (index, statement) in block.stmts.iter().enumerate() {
            match statement {
                Stmt::Local(local) => self.local(local),
                Stmt::Expr(expression, semicolon) => {
                    let is_tail: bool = semicolon.is_none() && index + 1 == block.stmts.len();
                    self.expression(expression, is_result && is_tail);
                }
                _ => {}
            }
        }
    }

    /// `let mut new = old;`, also with `unwrap_or_default()` for a list that may be missing.
    fn local(&mut self, local: &Local) {
        let (Pat::Ident(new), Some(initial)) = (&local.pat, &local.init) else { return };
        let old: &Expr = match &*initial.expr {
            Expr::MethodCall(call) if call.method == "unwrap_or_default" => &call.receiver,
            other => other,
        };
        if self.is_variable(old) {
            self.names.push(new.ident.unraw().to_string());
            self.harmless += 2;
        }
    }

    /// The value of `expression` is the action's result, or else it is tested or thrown away.
    fn expression(&mut self, expression: &Expr, is_result: bool) {
        match expression {
            Expr::Block(inner) => self.block(&inner.block, is_result),
            Expr::If(choice) => {
                self.expression(&choice.cond, false);
                self.block(&choice.then_branch, is_result);
                if let Some((_, otherwise)) = &choice.else_branch {
                    self.expression(otherwise, is_result);
                }
            }
            Expr::Match(choice) => {
                choice.arms.iter().for_each(|arm| self.expression(&arm.body, is_result));
            }
            other if is_result => self.harmless += usize::from(self.is_variable(other)),
            Expr::ForLoop(each) => self.block(&each.body, false),
            Expr::Try(inner) => self.expression(&inner.expr, false),
            Expr::Unary(inner) => self.expression(&inner.expr, false),
            Expr::MethodCall(call) if self.is_place(&call.receiver) => {
                self.harmless += usize::from(GROWING.iter().any(|name| call.method == name));
            }
            Expr::MethodCall(call) => self.expression(&call.receiver, false),
            Expr::Assign(assignment) => self.assignment(&assignment.left),
            Expr::Binary(sum) if matches!(sum.op, BinOp::AddAssign(_)) => {
                self.assignment(&sum.left);
            }
            _ => {}
        }
    }

    /// A field may be set, as in `list.count += 1`.
    fn assignment(&mut self, target: &Expr) {
        self.harmless += usize::from(matches!(target, Expr::Field(_)) && self.is_place(target));
    }
}
