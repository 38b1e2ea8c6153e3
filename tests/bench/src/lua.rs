//! Real Lua files to a syntax tree.

use std::cell::RefCell;

use anyhow::{Context as _, Result};
use cfgrammar::Span;
use lua_example::ast::{Block, ExpId, ExpKind, Tree};

pub use self::scanner::Token;
use self::scanner::tokens;
use self::theirs::grmtools;
use crate::peers::{for_grmtools, for_lalrpop, range};
use crate::race::{Race, unrepaired};
use crate::settings::Settings;

#[path = "../../../lrgen/examples/lua-example/tests/corpus/mod.rs"]
mod corpus;

generated! {
    auto = "lua_auto";
    direct = "lua_direct";
    table = "lua_table";
    unnamed_auto = "lua_turned_auto";
    unnamed_table = "lua_turned_table";
    scanner = "lua_scanner";
    lalrpop = "lua_lalrpop";
    ascent = "lua_ascent";
    theirs = "lua_grmtools";
}

pub fn run(settings: &Settings) -> Result<()> {
    let source: &str = input().leak();
    let race = Race {
        part: "lua",
        source,
        digest: &|| {
            let (_, tree) = with_tree(|tree| auto::parse_chunk(source.as_bytes(), tree).ok())
                .context("no tree")?;
            Ok(tree.expression_count() as u64)
        },
        runners: &[
            ("lrgen, `auto`", &|source| {
                with_tree(|tree| auto::parse_chunk(source.as_bytes(), tree).ok())
            }),
            ("lrgen, `direct`", &|source| {
                with_tree(|tree| direct::parse_chunk(source.as_bytes(), tree).ok())
            }),
            ("lrgen, `table`", &|source| {
                with_tree(|tree| table::parse_chunk(source.as_bytes(), tree).ok())
            }),
            ("lrgen, `auto`, `recover_*`", &|source| {
                with_tree(|tree| unrepaired(auto::recover_chunk(source.as_bytes(), tree)))
            }),
            ("lrgen, `table`, `recover_*`", &|source| {
                with_tree(|tree| unrepaired(table::recover_chunk(source.as_bytes(), tree)))
            }),
            ("lrgen, without names, `auto`", &|source| {
                with_tree(|tree| unnamed_auto::parse_chunk(source.as_bytes(), tree).ok())
            }),
            ("lrgen, without names, `table`", &|source| {
                with_tree(|tree| unnamed_table::parse_chunk(source.as_bytes(), tree).ok())
            }),
            ("LALRPOP, tables", &|source| {
                with_tree(|tree| {
                    lalrpop::ChunkParser::new()
                        .parse(source.as_bytes(), tree, for_lalrpop(tokens(source.as_bytes())))
                        .ok()
                })
            }),
            ("LALRPOP, recursive ascent", &|source| {
                with_tree(|tree| {
                    ascent::ChunkParser::new()
                        .parse(source.as_bytes(), tree, for_lalrpop(tokens(source.as_bytes())))
                        .ok()
                })
            }),
            ("grmtools", &|source| by_grmtools(source).0),
        ],
    };
    race.run(|source| tokens(source.as_bytes()), settings)
}

/// All the files as one, each in a block of its own.
pub fn input() -> String {
    texts().flat_map(|text| ["do ".to_owned(), text, "\nend\n".to_owned()]).collect()
}

/// The files as text, which grmtools needs.
pub fn texts() -> impl Iterator<Item = String> {
    corpus::sources().into_iter().map(|file| String::from_utf8_lossy(&file).into_owned())
}

type Parsed<'src> = Option<(Block<'src>, Tree<'src>)>;

pub fn with_tree<'src>(parse: impl FnOnce(&mut Tree<'src>) -> Option<Block<'src>>) -> Parsed<'src> {
    let mut tree = Tree::default();
    Some((parse(&mut tree)?, tree))
}

/// With the number of errors.
pub fn by_grmtools(source: &'static str) -> (Parsed<'static>, usize) {
    let context = Context { source, tree: RefCell::default() };
    let lexer = for_grmtools(
        source,
        tokens(source.as_bytes()),
        |token: Token| token as usize,
        grmtools::token_epp,
        61,
    );
    let (chunk, errors) = grmtools::parse(&lexer, &context);
    (chunk.map(|chunk| (chunk, context.tree.into_inner())), errors.len())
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

    fn text(&self, span: Span) -> &'static [u8] {
        &self.source.as_bytes()[range(span)]
    }
}
