//! Writes the nested blocks of a direct parser, and the jumps between them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::blocks::{Label, Program};
use super::nesting::Node;
use super::render::Writer;
use crate::codegen::rust_text::{comment, number, tokens, verbatim};
use crate::collections::Map;

/// What makes a jump to each label from the place that is being written.
pub type Jumps = Map<Label, TokenStream>;

/// Statements that end in a `return` if the input is accepted, and in `break 'parse` if not.
pub fn statements(writer: &Writer, program: &Program, nodes: &[Node]) -> TokenStream {
    let ways = program.starts.iter().copied().enumerate().collect();
    sequence(writer, program, nodes, (&quote!(start), ways), Jumps::default())
}

fn name(label: Label) -> Ident {
    match label {
        Label::State(state) => format_ident!("state{}", state.0),
        Label::Shift(state) => format_ident!("shift{}", state.0),
        Label::Reduce(production) => format_ident!("reduce{}", production.0 + 1),
        Label::Goto(nonterminal) => format_ident!("goto{}", nonterminal.0),
    }
}

fn lifetime(node: &Node) -> TokenStream {
    match node {
        Node::Block(label) => tokens(&format!("'{}", name(*label))),
        Node::Loop { entries, .. } if entries.len() == 1 => {
            tokens(&format!("'{}", name(entries[0])))
        }
        Node::Loop { entries, .. } => tokens(&format!("'{}_and_others", name(entries[0]))),
    }
}

/// `keyword` is `break` from before `node`, and `continue` from within it.
fn jumps_to(node: &Node, keyword: &TokenStream) -> Vec<(Label, TokenStream)> {
    let lifetime: TokenStream = lifetime(node);
    match node {
        Node::Block(label) => vec![(*label, quote!(#keyword #lifetime))],
        Node::Loop { entries, .. } if entries.len() == 1 => {
            vec![(entries[0], quote!(#keyword #lifetime))]
        }
        Node::Loop { entries, .. } => {
            let numbered = entries.iter().zip((0..).map(number));
            numbered
                .map(|(&label, entry)| (label, quote!(entry = #entry; #keyword #lifetime)))
                .collect()
        }
    }
}

/// Each node follows a labelled block that holds all that comes before it. First of all comes the
/// choice between the `ways` in, by the value of `selector`.
fn sequence(
    writer: &Writer,
    program: &Program,
    nodes: &[Node],
    (selector, ways): (&TokenStream, Vec<(usize, Label)>),
    mut jumps: Jumps,
) -> TokenStream {
    let falls_in: bool =
        ways.len() == 1 && !matches!(&nodes[0], Node::Loop { entries, .. } if entries.len() > 1);
    let labelled: &[Node] = &nodes[usize::from(falls_in)..];
    let forward: Jumps = labelled.iter().flat_map(|node| jumps_to(node, &quote!(break))).collect();
    let mut code: TokenStream =
        labelled.iter().rev().map(|node| verbatim(&format!("{}: {{", lifetime(node)))).collect();
    if !falls_in {
        let arms = ways.iter().map(|&(value, label)| {
            let pattern =
                if value + 1 == ways.len() { quote!(_) } else { tokens(&value.to_string()) };
            let jump: &TokenStream = &forward[&label];
            quote!(#pattern => { #jump })
        });
        code.extend(quote!(match #selector { #(#arms)* }));
    }
    for (label, jump) in forward {
        jumps.entry(label).or_insert(jump);
    }
    for (place, node) in nodes.iter().enumerate() {
        let lifetime: TokenStream = lifetime(node);
        if place > 0 || !falls_in {
            code.extend(verbatim(&format!("}} // {lifetime}")));
        }
        code.extend(match node {
            Node::Block(label) => {
                let text: TokenStream = comment(&writer.describe(*label));
                let (nothing, statements) = (
                    verbatim(""),
                    writer.block(
                        &program.blocks[label],
                        writer.carried.0.get(label).copied(),
                        &jumps,
                    ),
                );
                quote!(#text #nothing #statements;)
            }
            Node::Loop { entries, heads, body } => {
                let mut inside: Jumps = jumps.clone();
                inside.retain(|label, _| !entries.contains(label));
                let back = jumps_to(node, &quote!(continue)).into_iter();
                inside.extend(back.filter(|(label, _)| heads.contains(label)));
                let ways = entries.iter().copied().enumerate().collect();
                let body: TokenStream =
                    sequence(writer, program, body, (&quote!(entry), ways), inside);
                quote!(#lifetime: loop { #body })
            }
        });
    }
    code
}
