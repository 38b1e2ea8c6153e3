//! Real Lua files to a syntax tree.

use std::cell::RefCell;

use anyhow::Result;
use cfgrammar::Span;
use lua_example::Token;
use lua_example::ast::{Block, ExpId, ExpKind, Tree};

use self::theirs::grmtools;
use crate::peers::{for_grmtools, for_lalrpop, range};
use crate::race::Race;

#[path = "../../../lrgen/examples/lua-example/tests/corpus/mod.rs"]
pub mod corpus;

generated! {
    direct = "lua_direct";
    table = "lua_table";
    lalrpop = "lua_lalrpop";
    ascent = "lua_ascent";
    theirs = "lua_grmtools";
}

pub fn run(row: Option<usize>) -> Result<()> {
    let files = corpus::sources()
        .into_iter()
        .flat_map(|text| ["do ".to_owned(), text, "\nend\n".to_owned()]);
    let source: &str = files.collect::<String>().leak();
    let race = Race {
        part: "lua",
        source,
        large: &|| source.repeat(10).leak(),
        digest: &|| {
            Ok(with_tree(|tree| direct::parse_chunk(source, tree).ok()).1.expression_count() as u64)
        },
        runners: &[
            ("lrgen", &|source| with_tree(|tree| direct::parse_chunk(source, tree).ok())),
            ("lrgen's tables", &|source| with_tree(|tree| table::parse_chunk(source, tree).ok())),
            ("LALRPOP", &|source| {
                with_tree(|tree| {
                    lalrpop::ChunkParser::new()
                        .parse(source, tree, for_lalrpop::<Token>(source))
                        .ok()
                })
            }),
            ("LALRPOP, recursive ascent", &|source| {
                with_tree(|tree| {
                    ascent::ChunkParser::new()
                        .parse(source, tree, for_lalrpop::<Token>(source))
                        .ok()
                })
            }),
            ("grmtools", &|source| by_grmtools(source).0),
        ],
    };
    race.run::<Token>(row)
}

type Parsed<'src> = (Option<Block<'src>>, Tree<'src>);

fn with_tree<'src>(parse: impl FnOnce(&mut Tree<'src>) -> Option<Block<'src>>) -> Parsed<'src> {
    let mut tree = Tree::default();
    (parse(&mut tree), tree)
}

/// With the number of errors.
pub fn by_grmtools(source: &'static str) -> (Parsed<'static>, usize) {
    let context = Context { source, tree: RefCell::default() };
    let lexer = for_grmtools(source, |token: Token| token as usize, (grmtools::token_epp, 59));
    let (chunk, errors) = grmtools::parse(&lexer, &context);
    ((chunk, context.tree.into_inner()), errors.len())
}

/// What the actions of grmtools share. It can neither be mutable nor borrow from the input.
pub struct Context {
    source: &'static str,
    tree: RefCell<Tree<'static>>,
}

impl Context {
    fn add(&self, kind: ExpKind<'static>, span: Span) -> ExpId {
        self.tree.borrow_mut().add(kind, range(span))
    }

    fn text(&self, span: Span) -> &'static str {
        &self.source[range(span)]
    }
}
