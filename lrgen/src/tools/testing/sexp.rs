//! Reads and writes a tree's S-expression, as a corpus has it. A `;` starts a comment.

use std::ops::Range;

use super::corpus::Flaw;

/// Deeper nodes are indented no further, or the text would be quadratic.
const MOST_INDENTS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node<'a> {
    pub depth: usize,
    /// With its `:`.
    pub field: Option<&'a str>,
    /// Its kind, or such as `MISSING ";"`.
    pub label: String,
}

#[derive(Default)]
pub struct Sexp<'a> {
    /// In preorder.
    pub nodes: Vec<Node<'a>>,
    /// The offset of each node's `(`.
    pub offsets: Vec<usize>,
    /// From the first `(` to the last `)`.
    pub span: Range<usize>,
    /// The comments in that span.
    pub comments: Vec<&'a str>,
}

/// The length of the bracket, the comment, the quoted text or the word that `text` starts with.
fn lexeme_length(text: &str) -> usize {
    let line = || text.find(['\r', '\n']).unwrap_or(text.len());
    let word =
        || text.find(|character: char| character.is_whitespace() || "()".contains(character));
    match text.as_bytes()[0] {
        b'(' | b')' => 1,
        b';' => line(),
        // A closing quote is told by what follows, since tree-sitter does not escape every quote.
        quote @ (b'"' | b'\'') => {
            let (mut index, bytes): (usize, &[u8]) = (1, text.as_bytes());
            while let Some(&byte) = bytes.get(index).filter(|byte| !b"\r\n".contains(byte)) {
                index += if byte == b'\\' { 2 } else { 1 };
                if byte == quote && bytes.get(index) != Some(&quote) {
                    return index;
                }
            }
            line()
        }
        _ => word().unwrap_or(text.len()),
    }
}

impl<'a> Sexp<'a> {
    /// Reads `range` of `text`, which has one tree or none.
    pub fn read(text: &'a str, range: Range<usize>) -> Result<Self, Flaw> {
        let (mut tree, mut open, mut field) = (Self::default(), Vec::<usize>::new(), None);
        let mut rest: &str = text[range.clone()].trim_start();
        while !rest.is_empty() {
            let start: usize = range.end - rest.len();
            let (lexeme, after): (&str, &str) = rest.split_at(lexeme_length(rest));
            let (span, depth) = (start..start + lexeme.len(), open.len());
            let is_unnamed: bool = tree.nodes.last().is_some_and(|last| last.label.is_empty());
            let is_in_head: bool = field.is_none() && tree.offsets.last() == open.last();
            match (lexeme, tree.nodes.last_mut()) {
                _ if lexeme.starts_with(';') => tree.comments.extend((depth > 0).then_some(lexeme)),
                (_, Some(_)) if depth == 0 => {
                    return Err(Flaw::new("the tree has ended before this", span));
                }
                ("(", _) if !is_unnamed => {
                    tree.nodes.push(Node { depth, field: field.take(), label: String::new() });
                    tree.offsets.push(start);
                    open.push(start);
                }
                (")", Some(_)) if !is_unnamed && field.is_none() => {
                    tree.span = open.pop().unwrap_or_default()..span.end;
                }
                (_, Some(_)) if lexeme.ends_with(':') && !is_unnamed && field.is_none() => {
                    field = Some(lexeme);
                }
                (_, Some(last)) if is_in_head && !"()".contains(lexeme) => {
                    last.label.extend([if is_unnamed { "" } else { " " }, lexeme]);
                }
                _ if is_unnamed => return Err(Flaw::new("expected the name of a node", span)),
                _ => return Err(Flaw::new("expected a node, such as `(name)`", span)),
            }
            rest = after.trim_start();
        }
        open.pop()
            .map_or(Ok(tree), |start| Err(Flaw::new("this `(` is never closed", start..start + 1)))
    }

    pub fn has_fields(&self) -> bool {
        self.nodes.iter().any(|node| node.field.is_some())
    }

    pub fn remove_fields(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.field = None);
    }

    pub fn has_errors(&self) -> bool {
        let heads = self.nodes.iter().filter_map(|node| node.label.split(' ').next());
        heads.into_iter().any(|head| matches!(head, "ERROR" | "MISSING" | "UNEXPECTED"))
    }

    /// The line of the node at `index`, with the brackets that close after it.
    pub fn line(&self, index: usize, margin: usize) -> String {
        let Node { depth, field, label } = &self.nodes[index];
        let indent: usize = 2 * depth.saturating_sub(margin).min(MOST_INDENTS);
        let field: String = field.map_or(String::new(), |field| format!("{field} "));
        let next: usize = self.nodes.get(index + 1).map_or(0, |next| next.depth);
        format!("{:indent$}{field}({label}{}", "", ")".repeat(depth + 1 - next))
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        (0..self.nodes.len()).map(|index| self.line(index, 0))
    }
}
