//! Runs LALRPOP's parsers of the two grammars here, and those of their imports, on the same inputs.

#![allow(warnings)]

use lalrpop_util::ParseError;

mod theirs {
    pub mod script { include!(concat!(env!("OUT_DIR"), "/theirs/script.rs")); }
    pub mod tokens { include!(concat!(env!("OUT_DIR"), "/theirs/tokens.rs")); }
}
mod script { include!(concat!(env!("OUT_DIR"), "/script.rs")); }
mod tokens { include!(concat!(env!("OUT_DIR"), "/tokens.rs")); }

fn span(start: usize, end: usize) -> String {
    format!("{start}..{end}")
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Place { line: u8, column: u8 }

#[derive(Clone, Debug)]
pub enum Tok<'t> { Sign(char), Word(&'t str, String), Number(u32), Range { from: u32, to: u32 }, Blank(std::rc::Rc<u8>) }

#[derive(Debug)]
pub enum Node<N> { Named { start: Place, name: N, end: Place }, Other(String) }

fn lex(text: &str) -> impl Iterator<Item = Result<(Place, Tok<'_>, Place), &'static str>> {
    // Later tokens have smaller columns, so no comparison of locations would pass.
    (0..).zip(text.split(' ')).map(|(line, word)| {
        let token = match word {
            "1" => Tok::Number(1),
            "2-3" => Tok::Range { from: 2, to: 3 },
            "_" => Tok::Blank(7.into()),
            "a" | "b" => Tok::Word(word, word.to_uppercase()),
            _ => Tok::Sign(word.chars().next().unwrap()),
        };
        Ok((Place { line, column: 99 - line }, token, Place { line, column: 0 }))
    })
}

fn main() {
    let scripts = [
        "LET a = 1 - 2 - 3;; let b = -2 ^ 3 ^ 2 # no\n; Let c = (1 == 1) == 2;",
        "let  a, b, c ! ; ? + ? ; ? * - ? ; ? * / ?;",
        "[]; [a: (1), b:]; ! loud; {}; {$8}; <ab c>;",
        "let a = 1 == 2 == 3; let b = 4;",
        "dead; ? - ?; ? / ?; let unless = 1; let letter = 1;",
        "let a = 1 / 0;",
        "let a = 300;",
        "let a = $99999999999999999999;",
        "let a = 1",
        "",
    ];
    for text in scripts {
        let (mut their_errors, mut our_errors) = (Vec::new(), Vec::new());
        let theirs = theirs::script::ScriptParser::new().parse(2, &mut their_errors, text);
        let mut ours = script::recover_script(text, 2, &mut our_errors, text);
        let theirs = theirs.map_err(|error| matches!(error, ParseError::User { .. }).then(|| error.to_string()));
        let ours = ours.value.ok_or_else(|| ours.errors.pop().unwrap().action_error().map(ToString::to_string));
        let [their_errors, our_errors] = [their_errors, our_errors].map(|errors| {
            let texts = errors.into_iter().map(|lost| {
                let dropped: Vec<_> = lost.dropped_tokens.iter().map(|(start, token, end)| (start, token.1, end)).collect();
                format!("{} {dropped:?}", lost.error.to_string().lines().next().unwrap())
            });
            texts.collect::<Vec<_>>()
        });
        assert_eq!((&ours, our_errors), (&theirs, their_errors), "{text}");
        println!("{ours:?}");
    }

    for text in ["a ; [ a b ] - 1 _ 1 _", "( - 1 2-3 ; _ ) b ;", "! a 1 ; a ;", "a a"] {
        let theirs = theirs::tokens::ItemsParser::new().parse(&str::len, lex(text));
        let lexer = lex(text);
        ADAPTER
        let ours = tokens::recover_items(tokens, &str::len, &locations);
        assert_eq!(format!("{:?}", ours.value), format!("{:?}", theirs.ok()), "{text}");
        println!("{:?}", ours.value);
    }
}
