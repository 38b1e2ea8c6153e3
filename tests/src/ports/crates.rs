//! What each crate needs.

use super::{Edit, Port};

pub const PORTS: [Port; 3] = [SOLANG, STARLARK, RUSTPYTHON];

const SOLANG: Port = Port {
    name: "solang-parser",
    version: "0.3.5",
    grammar: "src/solidity",
    pins: &[],
    edits: &[
        Edit { file: "build.rs", first: "lalrpop::", last: ";", new: r#"lrgen::compile("src/solidity.lr").unwrap();"# },
        Edit {
            file: "src/lib.rs",
            first: "let res =",
            last: ";",
            new: "let tokens = (&mut lex).map(|(start, token, end)| (Ok::<_, ()>(token), start..end));
                let mut recovered = solidity::recover_source_unit(tokens, src, file_no, &mut parser_errors);
                let res = recovered.value.ok_or_else(|| recovered.errors.pop().unwrap());",
        },
        Edit {
            file: "src/lib.rs",
            first: "parser_error_to_diagnostic(&e, ",
            last: ")",
            new: "match e.action_error() {
                Some(error) => parser_error_to_diagnostic(error, file_no),
                None => Diagnostic::parser_error(Loc::File(file_no, e.span().start, e.span().end), e.to_string()),
            }",
        },
        SOLANG_TEST,
        SOLANG_TEST,
    ],
    broken_tests: &["tests::test_libsolidity"],
    lalrpop_tests: &["tests::parser_error_recovery"],
};

/// Two of its tests call the parser themselves.
const SOLANG_TEST: Edit = Edit {
    file: "src/tests.rs",
    first: "solidity::SourceUnitParser",
    last: "lex)",
    new: "solidity::parse_source_unit(lex.map(|(l, token, r)| (Ok::<_, ()>(token), l..r)), src, 0, my_errs)",
};

const STARLARK: Port = Port {
    name: "starlark_syntax",
    version: "0.13.0",
    grammar: "src/syntax/grammar",
    pins: &[("allocative", "0.3.4")],
    edits: &[
        Edit {
            file: "build.rs",
            first: "let source",
            last: ".unwrap();",
            new: r#"lrgen::Builder::new().output("syntax/grammar.rs").compile("src/syntax/grammar.lr").unwrap();"#,
        },
        Edit {
            file: "src/syntax/module.rs",
            first: "use crate::syntax::grammar::",
            last: ";",
            new: r#"fn parse_lexed(
                state: &mut ParserState,
                lexer: impl Iterator<Item = Result<(usize, Token, usize), EvalException>>,
            ) -> Result<AstStmt, lu::ParseError<usize, Token, EvalException>> {
                let tokens = lexer.map(|item| match item {
                    Ok((start, token, end)) => (Ok(token), start..end),
                    Err(error) => (Err(error), 0..0),
                });
                super::grammar::parse_starlark(tokens, state).map_err(|error| {
                    let at = error.span();
                    let expected = error.expected().iter().map(|name| name.replace('`', "\"")).collect();
                    if let Some(token) = error.found_token::<Token>() {
                        return lu::ParseError::UnrecognizedToken { token: (at.start, token.clone(), at.end), expected };
                    }
                    let of_lexer = error.into_lexer_error().map(|error| lu::ParseError::User { error });
                    let own = of_lexer.or_else(|error| error.into_action_error());
                    own.unwrap_or(lu::ParseError::UnrecognizedEOF { location: at.start, expected })
                })
            }"#,
        },
        Edit {
            file: "src/syntax/module.rs",
            first: "StarlarkParser",
            last: ".parse",
            new: "parse_lexed",
        },
    ],
    broken_tests: &[],
    lalrpop_tests: &[],
};

const RUSTPYTHON: Port = Port {
    name: "rustpython-parser",
    version: "0.4.0",
    grammar: "src/python",
    pins: &[],
    edits: &[
        Edit {
            file: "build.rs",
            first: "const SOURCE",
            last: "fn gen_phf",
            new: "lrgen::compile(\"src/python.lr\")\n}\nfn gen_phf",
        },
        Edit { file: "build.rs", first: "use std::fmt", last: "Sha3};", new: "use std::{fs::File, io::*, path::*};" },
        Edit {
            file: "src/lib.rs",
            first: "#[cfg(feature = \"lalrpop\")]",
            last: "include!(\"python.rs\");",
            new: r#"include!(concat!(env!("OUT_DIR"), "/python.rs"));"#,
        },
        Edit {
            file: "src/parser.rs",
            first: "python::TopParser",
            last: "source_path))",
            new: "let locations = lrgen_runtime::Locations::new();
            let tokens = lexer.map(|item| match item {
                Ok((token, range)) => (Ok(token), locations.span(range.start(), range.end())),
                Err(error) => (Err(error), locations.span(Default::default(), Default::default())),
            });
            let error = match python::parse_top(tokens, &locations) {
                Ok(module) => return Ok(module),
                Err(error) => error,
            };
            let (start, end) = (locations.get(error.span().start), locations.get(error.span().end));
            let expected = error.expected().iter().map(|name| name.replace('`', \"\\\"\")).collect();
            let error = match error.found_token::<Tok>() {
                Some(token) => LalrpopError::UnrecognizedToken { token: (start, token.clone(), end), expected },
                None => (error.into_lexer_error().map(|error| LalrpopError::User { error }))
                    .or_else(|error| error.into_action_error())
                    .unwrap_or(LalrpopError::UnrecognizedEof { location: start, expected }),
            };
            Err(parse_error_from_lalrpop(error, source_path))",
        },
    ],
    broken_tests: &[],
    lalrpop_tests: &[],
};
