//! Writes a tree back as JavaScript, with its names and literals as they were.
//!
//! Each application of an operator is in parentheses, so the text shows how the tree groups. A run of one operator, as
//! in `a + b + c` or `a = b = c`, gets only one pair.

use crate::ast::{Binding, Id, Kind, List, MethodKind, Modifiers, Operator, Role, Tree};

/// Deeper lines are not indented further, so the output grows only as the input does.
const MOST_LEVELS: usize = 40;

/// Something that is still to be written.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    Node(Id),
    /// A node without parentheses of its own.
    Bare(Id),
    /// The items of a list, and what stands between them.
    Joined(List, &'static str),
    /// Each item of a list on a new line.
    Lines(List),
    Indent,
    /// Ends an indentation, and starts a line.
    Outdent,
}

use Piece::{Bare, Joined, Node, Text};

impl<'a> From<&'a str> for Piece<'a> {
    fn from(text: &'a str) -> Self {
        Text(text)
    }
}

impl From<Id> for Piece<'_> {
    fn from(id: Id) -> Self {
        Node(id)
    }
}

impl From<Option<Id>> for Piece<'_> {
    fn from(id: Option<Id>) -> Self {
        id.map_or(Text(""), Node)
    }
}

impl From<List> for Piece<'_> {
    fn from(list: List) -> Self {
        Joined(list, ", ")
    }
}

macro_rules! row {
    ($($piece:expr),*) => { vec![$(Piece::from($piece)),*] };
}

#[must_use]
pub fn print(tree: &Tree) -> String {
    let (mut text, mut level): (String, usize) = (String::with_capacity(tree.source.len()), 0);
    let mut pending: Vec<Piece> = row![Joined(tree.body, "\n"), "\n"];
    pending.reverse();
    while let Some(piece) = pending.pop() {
        let mut start_line =
            |level: usize| text.extend(["\n", &"  ".repeat(level.min(MOST_LEVELS))]);
        let parts: Vec<Piece> = match piece {
            Node(id) if is_application(tree[id].kind) => row!["(", Bare(id), ")"],
            Node(id) | Bare(id) => parts(tree, id),
            Joined(List(Some(first)), between) => match tree[first].next {
                Some(next) => row![first, between, Joined(List(Some(next)), between)],
                None => row![first],
            },
            Piece::Lines(List(Some(first))) => {
                start_line(level);
                row![first, Piece::Lines(List(tree[first].next))]
            }
            Joined(..) | Piece::Lines(_) => continue,
            Piece::Indent => {
                level += 1;
                continue;
            }
            Piece::Outdent => {
                level -= 1;
                start_line(level);
                continue;
            }
            Text(part) => {
                text += part;
                continue;
            }
        };
        pending.extend(parts.into_iter().rev());
    }
    text
}

fn is_application(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::New { .. }
            | Kind::Postfix(..)
            | Kind::Unary(..)
            | Kind::Await(_)
            | Kind::Binary(..)
            | Kind::Conditional { .. }
            | Kind::Yield(_)
            | Kind::YieldAll(_)
            | Kind::Assignment(..)
            | Kind::Sequence(..)
            | Kind::Function { role: Role::Arrow, .. }
    )
}

fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

/// `text`, if the `part` that it introduces is there.
fn before(text: &str, part: Option<Id>) -> &str {
    when(part.is_some(), text)
}

fn braces(head: &str, items: List) -> Vec<Piece<'_>> {
    match items {
        List(None) => row![head, "{}"],
        _ => row![head, "{", Piece::Indent, Piece::Lines(items), Piece::Outdent, "}"],
    }
}

fn parts<'a>(tree: &Tree<'a>, id: Id) -> Vec<Piece<'a>> {
    let kind: Kind = tree[id].kind;
    let parts = expression(tree, kind).or_else(|| definition(kind)).or_else(|| statement(kind));
    parts.unwrap_or_else(|| row![tree.text(id)])
}

fn expression<'a>(tree: &Tree<'a>, kind: Kind) -> Option<Vec<Piece<'a>>> {
    // An operand that goes on with the run of its parent needs no parentheses.
    let in_run = |operand: Id| match (kind, tree[operand].kind) {
        (Kind::Binary(_, outer, _), Kind::Binary(_, inner, _)) if outer == inner => Bare(operand),
        (Kind::Conditional { .. }, Kind::Conditional { .. })
        | (Kind::Assignment(..), Kind::Assignment(..))
        | (Kind::Sequence(..), Kind::Sequence(..)) => Bare(operand),
        _ => Node(operand),
    };
    Some(match kind {
        Kind::NewTarget => row!["new.target"],
        Kind::ImportMeta => row!["import.meta"],
        Kind::Template { tag, parts } => row![tag, "`", Joined(parts, ""), "`"],
        Kind::Substitution(value) => row!["${", value, "}"],
        Kind::Array(items) | Kind::ArrayPattern(items) => {
            let ends_in_hole: bool =
                tree.items(items).last().is_some_and(|last| matches!(tree[last].kind, Kind::Hole));
            row!["[", items, when(ends_in_hole, ","), "]"]
        }
        Kind::Hole => row![""],
        Kind::Spread { argument, .. } | Kind::Rest(argument) => row!["...", argument],
        Kind::Object(items) | Kind::ObjectPattern(items) => row!["{", items, "}"],
        Kind::Property { key, value } => row![key, ": ", value],
        Kind::Shorthand(inner) => row![inner],
        Kind::Computed(key) => row!["[", key, "]"],
        Kind::Parenthesized(inner) => row!["(", Bare(inner), ")"],
        Kind::Member { object, name, is_optional } => {
            row![
                object,
                when(matches!(tree[object].kind, Kind::Number), " "),
                when(is_optional, "?"),
                ".",
                name
            ]
        }
        Kind::Index { object, index, is_optional } => {
            row![object, when(is_optional, "?."), "[", index, "]"]
        }
        Kind::Call { callee, arguments, is_optional } => {
            row![callee, when(is_optional, "?."), "(", arguments, ")"]
        }
        Kind::New { callee, arguments } => row!["new ", callee, "(", arguments, ")"],
        Kind::ImportCall(source) => row!["import(", source, ")"],
        Kind::Postfix(operand, operator) => row![operand, operator.text()],
        Kind::Unary(operator, operand) => {
            row![operator.text(), when(operator.text().len() > 2, " "), operand]
        }
        Kind::Await(operand) => row!["await ", operand],
        Kind::Binary(left, operator, right) => row![in_run(left), " ", operator.text(), " ", right],
        Kind::Conditional { test, then, otherwise } => {
            row![test, " ? ", then, " : ", in_run(otherwise)]
        }
        Kind::Yield(argument) => row!["yield", before(" ", argument), argument],
        Kind::YieldAll(argument) => row!["yield* ", argument],
        Kind::Assignment(target, operator, value) => {
            row![target, " ", operator.map_or("", Operator::text), "= ", in_run(value)]
        }
        Kind::Sequence(left, right) => row![in_run(left), ", ", right],
        Kind::Default { target, value } => row![target, " = ", value],
        _ => return None,
    })
}

/// The parts of a function, a class, an import or an export.
fn definition<'a>(kind: Kind) -> Option<Vec<Piece<'a>>> {
    Some(match kind {
        Kind::Function {
            role,
            modifiers: Modifiers { is_async, is_generator },
            name,
            parameters,
            body,
        } => match role {
            Role::Method => row!["(", parameters, ") ", body],
            Role::Arrow => row![when(is_async, "async "), "(", parameters, ") => ", body],
            Role::Declaration | Role::Expression => {
                row![
                    when(is_async, "async "),
                    "function",
                    when(is_generator, "*"),
                    " ",
                    name,
                    "(",
                    parameters,
                    ") ",
                    body
                ]
            }
        },
        Kind::Method {
            kind: MethodKind::Plain(Modifiers { is_async, is_generator }),
            key,
            function,
        } => {
            row![when(is_async, "async "), when(is_generator, "*"), key, function]
        }
        Kind::Method { kind: MethodKind::Getter, key, function } => row!["get ", key, function],
        Kind::Method { kind: MethodKind::Setter, key, function } => row!["set ", key, function],
        Kind::Class { name, heritage, body, .. } => [
            row!["class", before(" ", name), name, before(" extends ", heritage), heritage],
            braces(" ", body),
        ]
        .concat(),
        Kind::Field { key, value } => row![key, before(" = ", value), value, ";"],
        Kind::Static(member) => row!["static ", member],
        Kind::StaticBlock(body) => braces("static ", body),
        Kind::Import { default, others, source } => {
            row![
                "import ",
                default,
                before(", ", default.and(others)),
                others,
                before(" from ", default.or(others)),
                source,
                ";"
            ]
        }
        Kind::Namespace(name) => row!["*", before(" as ", name), name],
        Kind::Specifiers(specifiers) => row!["{", specifiers, "}"],
        Kind::Specifier { name, alias } => row![name, before(" as ", alias), alias],
        Kind::ExportNames { names, source } => {
            row!["export ", names, before(" from ", source), source, ";"]
        }
        Kind::Export(declaration) => row!["export ", declaration],
        Kind::ExportDefault(value) => row!["export default ", value],
        _ => return None,
    })
}

fn statement<'a>(kind: Kind) -> Option<Vec<Piece<'a>>> {
    Some(match kind {
        Kind::Block(body) | Kind::Body(body) => braces("", body),
        Kind::Declaration(inner) | Kind::Expression(inner) => row![inner, ";"],
        Kind::Variables(Binding::Var, declarators) => row!["var ", declarators],
        Kind::Variables(Binding::Let, declarators) => row!["let ", declarators],
        Kind::Variables(Binding::Const, declarators) => row!["const ", declarators],
        Kind::Declarator { target, value } => row![target, before(" = ", value), value],
        Kind::If { test, then, otherwise } => {
            row!["if (", Bare(test), ") ", then, before(" else ", otherwise), otherwise]
        }
        Kind::DoWhile { body, test } => row!["do ", body, " while (", Bare(test), ");"],
        Kind::While { test, body } => row!["while (", Bare(test), ") ", body],
        Kind::For { start, test, step, body } => {
            row!["for (", start, "; ", test, "; ", step, ") ", body]
        }
        Kind::ForIn { target, object, body } => row!["for (", target, " in ", object, ") ", body],
        Kind::ForOf { awaits, target, iterable, body } => {
            row!["for ", when(awaits, "await "), "(", target, " of ", iterable, ") ", body]
        }
        Kind::Continue(label) => row!["continue", before(" ", label), label, ";"],
        Kind::Break(label) => row!["break", before(" ", label), label, ";"],
        Kind::Return(value) => row!["return", before(" ", value), value, ";"],
        Kind::With { object, body } => row!["with (", Bare(object), ") ", body],
        Kind::Switch { value, cases } => {
            [row!["switch (", Bare(value)], braces(") ", cases)].concat()
        }
        Kind::Case { test: Some(test), body } => row!["case ", test, ":", Piece::Lines(body)],
        Kind::Case { test: None, body } => row!["default:", Piece::Lines(body)],
        Kind::Labelled { label, body } => row![label, ": ", body],
        Kind::Throw(value) => row!["throw ", value, ";"],
        Kind::Try { body, catch, finally } => {
            row!["try ", body, catch, before(" finally ", finally), finally]
        }
        Kind::Catch { parameter, body } => {
            row![" catch ", before("(", parameter), parameter, before(") ", parameter), body]
        }
        Kind::Debugger => row!["debugger;"],
        _ => return None,
    })
}
