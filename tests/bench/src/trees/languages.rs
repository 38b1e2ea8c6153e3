//! What the benchmark of trees needs of each language, from lrgen and from tree-sitter.

use std::ops::Range;
use std::time::Duration;

use anyhow::Result;
use lrgen_runtime::tree::{Kind, Tree};
use lua_example::nodes::StatKind;
use python_example::nodes::FunctionDef;
use tree_sitter::{Node, Parser};

use crate::serving::timed;

#[derive(PartialEq, Eq)]
pub struct Function {
    pub name: Range<usize>,
    /// With its decorators.
    pub extent: Range<usize>,
}

/// Each gives the time for one file, without that to drop its result.
type Runner = (&'static str, fn(&str) -> Duration);

pub struct Language {
    pub name: &'static str,
    pub sources: fn() -> Vec<String>,
    /// A source of about so many bytes.
    pub of_size: fn(usize) -> String,
    /// lrgen's tree comes first.
    pub runners: &'static [Runner],
    pub size_and_errors: fn(&str) -> (usize, usize),
    /// The tokens that have text, other than blanks.
    pub tokens: fn(&str) -> Vec<Range<usize>>,
    pub functions: fn(&str) -> Vec<Function>,
    peer: fn() -> tree_sitter::Language,
    peer_function: &'static str,
}

pub const LANGUAGES: [Language; 2] = [
    Language {
        name: "Lua",
        sources: || crate::lua::texts().collect(),
        of_size: joined_lua,
        runners: &[
            (super::OURS, |source| timed(|| lua_example::tree_chunk(source.as_bytes())).0),
            ("lrgen, `parse_*`", |source| {
                let mut tree = lua_example::ast::Tree::default();
                timed(|| lua_example::parse_chunk(source.as_bytes(), &mut tree)).0
            }),
            ("full_moon", |source| {
                timed(|| full_moon::parse_fallible(source, full_moon::LuaVersion::lua54())).0
            }),
        ],
        size_and_errors: |source| size_and_errors(&lua_example::tree_chunk(source.as_bytes())),
        tokens: |source| tokens(&lua_example::tree_chunk(source.as_bytes()), source),
        functions: lua_functions,
        peer: || tree_sitter_lua::LANGUAGE.into(),
        peer_function: "function_declaration",
    },
    Language {
        name: "Python",
        sources: crate::python::sources,
        of_size: |bytes| {
            crate::python::sources()
                .into_iter()
                .min_by_key(|source| source.len().abs_diff(bytes))
                .unwrap_or_default()
        },
        runners: &[
            (super::OURS, |source| timed(|| python_example::tree_file(source.as_bytes())).0),
            ("lrgen, `parse_*`", |source| timed(|| python_example::parse(source)).0),
        ],
        size_and_errors: |source| size_and_errors(&python_example::tree_file(source.as_bytes())),
        tokens: |source| tokens(&python_example::tree_file(source.as_bytes()), source),
        functions: python_functions,
        peer: || tree_sitter_python::LANGUAGE.into(),
        peer_function: "function_definition",
    },
];

/// No Lua file is that large, so this has several, each in a block.
fn joined_lua(bytes: usize) -> String {
    let blocks = crate::lua::texts().map(|text| format!("do {text}\nend\n"));
    blocks.fold(
        String::new(),
        |all, block| if all.len() + block.len() > bytes { all } else { all + &block },
    )
}

fn size_and_errors<K: Kind>(tree: &Tree<K>) -> (usize, usize) {
    (tree.heap_size(), tree.errors().len())
}

fn tokens<K: Kind>(tree: &Tree<K>, source: &str) -> Vec<Range<usize>> {
    let spans = tree.tokens().filter(|token| !token.is_skipped()).map(|token| token.span());
    spans
        .filter(|span| {
            source
                .get(span.clone())
                .is_some_and(|text| text.starts_with(|c: char| !c.is_whitespace()))
        })
        .collect()
}

fn lua_functions(source: &str) -> Vec<Function> {
    let tree = lua_example::tree_chunk(source.as_bytes());
    let function = |statement: StatKind| {
        let name: Range<usize> = match statement {
            StatKind::LocalFunction(local) => local.name().span(),
            StatKind::FunctionDeclaration(function) => {
                function.path().next()?.span().start
                    ..function.method().or(function.path().last())?.span().end
            }
            _ => return None,
        };
        Some(Function { name, extent: statement.span() })
    };
    tree.root().walk().filter_map(StatKind::cast).filter_map(function).collect()
}

fn python_functions(source: &str) -> Vec<Function> {
    let tree = python_example::tree_file(source.as_bytes());
    let function =
        |def: FunctionDef| Function { name: def.function().name().span(), extent: def.span() };
    tree.root().walk().filter_map(FunctionDef::cast).map(function).collect()
}

impl Language {
    pub fn peer(&self) -> Result<Parser> {
        let mut parser = Parser::new();
        parser.set_language(&(self.peer)())?;
        Ok(parser)
    }

    /// The functions in tree-sitter's tree, even inside its error nodes.
    pub fn peer_functions(&self, tree: Option<&tree_sitter::Tree>) -> Vec<Function> {
        let (mut functions, mut pending): (Vec<Function>, Vec<(Node, Node)>) = Default::default();
        pending.extend(tree.map(|tree| (tree.root_node(), tree.root_node())));
        while let Some((node, parent)) = pending.pop() {
            if node.kind() == self.peer_function
                && let Some(name) = node.child_by_field_name("name")
            {
                let whole: Node =
                    if parent.kind() == "decorated_definition" { parent } else { node };
                functions.push(Function { name: name.byte_range(), extent: whole.byte_range() });
            }
            pending.extend(node.named_children(&mut node.walk()).map(|child| (child, node)));
        }
        functions.sort_by_key(|function| function.name.start);
        functions
    }
}
