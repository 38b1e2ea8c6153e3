//! Trees as text: `{:?}` is one line for a node, and `{:#?}` adds one for all that is inside it.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter, Write};

use lrgen_tables::terminal::TreePrinter;

use super::{Kind, Node, Token, Tree};
use crate::lexing::Text;

/// As in `Name 3..4 "x"`.
fn describe<K: Kind>(node: Node<K>, f: &mut Formatter) -> fmt::Result {
    let span = node.span();
    let kind: &str = node.tree.tables.kinds[usize::from(node.kind_number())];
    write!(f, "{kind} {}..{}", span.start, span.end)?;
    if node.is_missing() {
        return f.write_str(" missing");
    }
    if node.token().is_none() {
        return Ok(());
    }
    f.write_str(" \"")?;
    for chunk in node.text().bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\'' => f.write_char(character)?,
                _ => write!(f, "{}", character.escape_debug())?,
            }
        }
        write!(f, "{}", chunk.invalid().escape_ascii())?;
    }
    f.write_char('"')
}

/// Writes a line for `top` and for each node inside it. Skipped text from `offset` up to `end` gets
/// one too, unless it is blank and has no name.
fn outline<K: Kind>(
    top: Node<K>,
    (mut offset, end): (usize, usize),
    f: &mut Formatter,
) -> fmt::Result {
    let (tree, mut is_first): (&Tree<K>, bool) = (top.tree, true);
    let mut printer = TreePrinter::with_blanks();
    let mut line = |node: Node<K>, depth: usize| {
        f.write_str(if core::mem::take(&mut is_first) { "" } else { "\n" })?;
        write!(f, "{}", printer.line(depth, false))?;
        node.field().iter().try_for_each(|field| write!(f, "{field}: "))?;
        describe(node, f)
    };
    // The index at which each node around the current one ends.
    let mut around: Vec<usize> = Vec::new();
    for node in top.walk().map(Some).chain([None]) {
        let index: usize = node.map_or(usize::MAX, |node| node.index as usize);
        around.truncate(around.partition_point(|&end| end > index));
        while offset < node.map_or(end, |node| node.span().start)
            && let Some(skipped) = tree.token_at(offset)
        {
            let is_named: bool = skipped.kind_number() != tree.tables.skipped_kind();
            if is_named || !skipped.text().bytes().trim_ascii().is_empty() {
                line(*skipped, around.len())?;
            }
            offset = skipped.span().end;
        }
        let Some(node) = node else { break };
        line(node, around.len())?;
        around.push(node.inside().end);
        offset = node.token().map_or(offset, |token| token.span().end);
    }
    Ok(())
}

impl<K: Kind> Debug for Node<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() { outline(*self, (self.span().start, 0), f) } else { describe(*self, f) }
    }
}

impl<K: Kind> Debug for Token<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe(self.0, f)
    }
}

impl<K: Kind> Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return outline(self.root(), (0, self.source.bytes().len()), f);
        }
        f.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors).finish()
    }
}
