//! Writes the [nested](super::nesting) blocks as Rust. After this, no jump is left.
//!
//! A jump forwards is a `break` from a labelled block that ends just before its target. A jump
//! backwards is a `continue`:
//!
//! ```text
//! before   A, loop with the head B { B }, C       where A jumps to B, and B to B or C
//! after    'c: { 'b: { A; break 'b }  'b: loop { B; continue 'b or break 'c } }  C
//! ```
//!
//! A jump to a loop with several entries first sets `entry`, for the `match` at the loop's start.
//!
//! The labelled blocks nest hundreds deep. Their braces are raw lines, so that nothing recurses into
//! them or indents them.

use proc_macro2::TokenStream;
use quote::quote;

use super::blocks::Label;
use super::fused::{Jumps, Writer};
use super::nesting::Node;
use crate::emit::pretty::raw_line;
use crate::emit::rust_text::{number, tokens};

/// `selector` has the index of the start to take.
pub fn statements(writer: &Writer, nodes: &[Node], selector: &TokenStream) -> TokenStream {
    sequence(writer, nodes, (selector, &writer.program.starts), Jumps::default())
}

/// The Rust label of `node`, named after its first entry.
fn lifetime(node: &Node) -> TokenStream {
    let others: &str = if node.entries().len() > 1 { "_and_others" } else { "" };
    tokens(&match node.entries()[0] {
        Label::Start(state) => format!("'start{}{others}", state.0),
        Label::ReadAndGoto(nonterminal) => format!("'read_and_goto{}{others}", nonterminal.0),
        Label::State(state) => format!("'state{}{others}", state.0),
        Label::Shift(state) => format!("'shift{}{others}", state.0),
        Label::Reduce(production) => format!("'reduce{}{others}", production.0 + 1),
        Label::Goto(nonterminal) => format!("'goto{}{others}", nonterminal.0),
    })
}

/// The code of a jump to each entry of `node`. `keyword` is `break` from before `node`, and
/// `continue` from within it.
fn jumps_to(node: &Node, keyword: &TokenStream) -> Vec<(Label, TokenStream)> {
    let lifetime: TokenStream = lifetime(node);
    let jump = |(&label, entry)| {
        let choice = (node.entries().len() > 1).then(|| quote!(entry = #entry;));
        (label, quote!(#choice #keyword #lifetime))
    };
    node.entries().iter().zip((0..).map(number)).map(jump).collect()
}

/// Writes `nodes`, each after a labelled block that holds all that comes before it. Innermost is
/// the choice between the `entries`, by the value of `selector`. `jumps` are those that lead out.
fn sequence(
    writer: &Writer,
    nodes: &[Node],
    (selector, entries): (&TokenStream, &[Label]),
    mut jumps: Jumps,
) -> TokenStream {
    let falls_in: bool = entries.len() == 1 && nodes[0].entries() == entries;
    let labelled: &[Node] = &nodes[usize::from(falls_in)..];
    let mut forward = Jumps::default();
    for node in labelled {
        forward.extend(jumps_to(node, &quote!(break)));
    }
    let opening = |node: &Node| raw_line(&format!("{}: {{", lifetime(node)));
    let mut code: TokenStream = labelled.iter().rev().map(opening).collect();
    if !falls_in {
        code.extend(choose(selector, entries.iter().map(|entry| forward[entry].clone())));
    }
    for (label, jump) in forward {
        jumps.entry(label).or_insert(jump);
    }
    for (index, node) in nodes.iter().enumerate() {
        let lifetime: TokenStream = lifetime(node);
        if index > 0 || !falls_in {
            code.extend(raw_line(&format!("}} // {lifetime}")));
        }
        code.extend(match node {
            Node::Block(label) => writer.labelled(*label, &jumps),
            Node::Loop { entries, heads, body } => {
                let mut inside: Jumps = jumps.clone();
                inside.retain(|label, _| !entries.contains(label));
                let back = jumps_to(node, &quote!(continue)).into_iter();
                inside.extend(back.filter(|(label, _)| heads.contains(label)));
                let body: TokenStream = sequence(writer, body, (&quote!(entry), entries), inside);
                quote!(#lifetime: loop { #body })
            }
        });
    }
    code
}

/// A `match` whose arms are numbered from 0.
fn choose(selector: &TokenStream, arms: impl ExactSizeIterator<Item = TokenStream>) -> TokenStream {
    let patterns = (0..arms.len() - 1).map(|arm| tokens(&arm.to_string())).chain([quote!(_)]);
    quote!(match #selector { #(#patterns => { #arms })* })
}
