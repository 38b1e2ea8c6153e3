//! Weights, marks on symbols, and texts that have several rows of tokens: random grammars against brute force.

use std::collections::HashMap;

use fastrand::Rng;
use lrgen::reference::Reference;
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::random::{Grammar, TOKENS, forking, name, names, spaced};

use crate::oracles::earley::Earley;
use crate::oracles::ranked_trees::{Extras, Trees};
use crate::support::seeds;

fn grammars(count: u64) -> impl Iterator<Item = (Grammar, Rng)> {
    let found = seeds(count)
        .filter_map(|seed| Some((forking::grammar(seed, TOKENS)?.0, Rng::with_seed(seed))));
    found.filter(|case| !case.0.has_precedence())
}

fn inputs(grammar: &Grammar) -> impl Iterator<Item = String> {
    let is_used = move |letter: char| grammar.productions.iter().any(|p| p.right.contains(letter));
    grammar
        .inputs(30)
        .into_iter()
        .filter(move |input| input.len() < 8 && input.chars().all(is_used))
}

/// The rules of `grammar`, given the attributes of each production, and each of its symbols with its index.
fn rules(
    grammar: &Grammar,
    attributes: impl Fn(usize) -> String,
    symbol: impl Fn(usize, usize, char) -> String,
) -> String {
    let mut text = "#![glr] pub ".to_owned();
    for (index, production) in grammar.productions.iter().enumerate() {
        let is_later: bool =
            grammar.productions[..index].iter().any(|other| other.left == production.left);
        let rank: String =
            production.rank.map_or(String::new(), |rank| format!("#[prefer({rank})]"));
        let symbols: Vec<String> = production
            .right
            .chars()
            .enumerate()
            .map(|(dot, letter)| symbol(index, dot, letter))
            .collect();
        let body: String = if symbols.is_empty() { "()".to_owned() } else { symbols.join(" ") };
        let extend: &str = if is_later { "#[extend] " } else { "" };
        text.extend([
            extend,
            "rule ",
            &name(production.left),
            " { ",
            &rank,
            &attributes(index),
            &body,
            " }\n",
        ]);
    }
    text
}

/// The numbers of the rules of the best tree, or the kind of the error.
fn wanted(trees: &Trees, length: usize) -> Result<Vec<usize>, ErrorKind> {
    let (whole, mut rules) = (('S', 0..length), Vec::new());
    if !trees.has(&whole) {
        return Err(ErrorKind::Unexpected);
    }
    trees.best(whole, &mut rules).map(|()| rules).map_err(|_| ErrorKind::Ambiguous)
}

fn kind<T>(parsed: Result<T, ParseError>) -> Result<T, ErrorKind> {
    parsed.map_err(|error| error.kind())
}

#[test]
fn the_heaviest_tree_wins_and_only_then_the_preferred_one() {
    let mut changed: usize = 0;
    for (grammar, mut random) in grammars(1500) {
        let weights: HashMap<usize, i32> =
            (0..grammar.productions.len()).map(|index| (index, random.i32(-1..3))).collect();
        let text: String = rules(
            &grammar,
            |index| format!("#[weight({})]", weights[&index]),
            |_, _, letter| name(letter),
        );
        Reference::new(&text).unwrap().lend(|parser| {
            for input in inputs(&grammar) {
                let extras = Extras { weights: weights.clone(), ..Extras::default() };
                let best = wanted(&Trees::with(&grammar, &input, extras), input.len());
                assert_eq!(kind(parser.parse_names(&spaced(&input))), best, "{input}\n{text}");
                changed += usize::from(best != wanted(&Trees::new(&grammar, &input), input.len()));
            }
        });
    }
    assert!(changed > 100, "{changed}");
}

#[test]
fn a_mark_on_any_symbol_is_for_its_first_token() {
    const GAPS: [&str; 4] = ["", " ", "\n", "\n "];
    const MARKS: [(&str, [bool; 4]); 5] = [
        ("#[same_line]", [true, true, false, false]),
        ("#[new_line]", [false, false, true, true]),
        ("#[adjacent]", [true, false, false, false]),
        ("#[spaced]", [false, true, true, true]),
        ("#[line_start]", [false, false, true, false]),
    ];
    let mut changed: usize = 0;
    for (grammar, mut random) in grammars(2000) {
        let places = grammar
            .productions
            .iter()
            .enumerate()
            .flat_map(|(index, p)| (0..p.right.len()).map(move |dot| [index, dot]));
        let marks: HashMap<[usize; 2], _> =
            places.filter_map(|place| Some((place, *MARKS.get(random.usize(..16))?))).collect();
        let symbol = |index, dot, letter| {
            marks.get(&[index, dot]).map_or("", |mark| mark.0).to_owned() + &name(letter)
        };
        let text: String = rules(&grammar, |_| String::new(), symbol) + r#"skip r"\s+";"#;
        // A mark that can never hold is refused.
        let Ok(reference) =
            Reference::new(&text).map_err(|error| assert!(error.contains("[bad-mark]"), "{error}"))
        else {
            continue;
        };
        reference.lend(|parser| {
            for input in inputs(&grammar) {
                let gaps: Vec<usize> = (0..input.len())
                    .map(|at| random.usize(if at == 0 { 2 } else { 0 }..4))
                    .collect();
                let source: String = input
                    .chars()
                    .zip(&gaps)
                    .map(|(letter, &gap)| GAPS[gap].to_owned() + &letter.to_string())
                    .collect();
                let mut extras = Extras::default();
                for (&[index, dot], (_, holds)) in &marks {
                    extras.barred.extend(
                        (0..gaps.len()).filter(|&at| !holds[gaps[at]]).map(|at| [index, dot, at]),
                    );
                }
                // A rule under a mark is a copy, with numbers of its own.
                let length = |rules: Vec<usize>| rules.len();
                let best = wanted(&Trees::with(&grammar, &input, extras), input.len()).map(length);
                assert_eq!(
                    kind(parser.parse(source.as_bytes())).map(length),
                    best,
                    "{source:?}\n{text}"
                );
                changed += usize::from(
                    best != wanted(&Trees::new(&grammar, &input), input.len()).map(length),
                );
            }
        });
    }
    assert!(changed > 200, "{changed}");
}

/// The rows of tokens that `source` can be cut into, the lexer's own choices first. `b` is twice `a`, and `d` is a
/// soft keyword for the name `c`.
fn cuts(source: &str) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for (token, text) in [("b", ">>"), ("a", ">"), ("d", "k "), ("c", "k "), ("c", "x ")] {
        rows.extend(
            source
                .strip_prefix(text)
                .into_iter()
                .flat_map(cuts)
                .map(|rest| token.to_owned() + &rest),
        );
    }
    if source.is_empty() { vec![String::new()] } else { rows }
}

/// An error expects a name, or the end of input, if any row of the tokens before it can go on so.
fn assert_lists_each_name(earley: &Earley, error: &ParseError, source: &str, text: &str) {
    let rows: Vec<Vec<String>> =
        cuts(&source[..error.span().start]).iter().map(|row| names(row)).collect();
    let wanted = [
        rows.iter().any(|row| earley.following(row).contains(&*name('c'))),
        rows.iter().any(|row| earley.trees(row) > 0),
    ];
    assert_eq!(
        ["_c", "end of input"].map(|name| error.expected().contains(&name)),
        wanted,
        "{source:?}\n{text}"
    );
}

#[test]
fn a_text_is_read_as_the_first_row_of_tokens_that_is_a_sentence() {
    const LEXER: &str = r#"skip " "; token _a = ">"; #[contextual] token _b = ">>";
        token _c = r"[a-z]+"; #[fallback(_c)] token _d = "k";"#;
    let mut conceded: usize = 0;
    for (mut grammar, _) in grammars(2000) {
        grammar.productions.iter_mut().for_each(|production| production.rank = None);
        let symbol = |_, _, letter: char| {
            if letter.is_lowercase() { format!("_{letter}") } else { name(letter) }
        };
        let text: String = rules(&grammar, |_| String::new(), symbol) + LEXER;
        let earley = Earley::of_random(&grammar);
        Reference::new(&text).unwrap().lend(|parser| {
            for (round, input) in inputs(&grammar).enumerate() {
                let spelling = |letter: char| {
                    [">", ">>", ["x ", "k "][round % 2], "k "][letter as usize - 'a' as usize]
                };
                let source: String = input.chars().map(spelling).collect();
                let rows: Vec<String> = cuts(&source);
                let parsed = kind(parser.parse(source.as_bytes()));
                let Some(row) =
                    rows.iter().find(|row| Trees::new(&grammar, row).has(&('S', 0..row.len())))
                else {
                    assert_eq!(parsed, Err(ErrorKind::Unexpected), "{source:?}\n{text}");
                    assert_lists_each_name(
                        &earley,
                        &parser.parse(source.as_bytes()).unwrap_err(),
                        &source,
                        &text,
                    );
                    continue;
                };
                assert_eq!(
                    parsed,
                    wanted(&Trees::new(&grammar, row), row.len()),
                    "{source:?}\n{text}"
                );
                let tokens: String = parser
                    .tokens(source.as_bytes())
                    .iter()
                    .map(|token| &token.0.unwrap()[1..])
                    .collect();
                assert_eq!(tokens, *row, "{source:?}\n{text}");
                conceded += usize::from(*row != rows[0]);
            }
        });
    }
    assert!(conceded > 200, "{conceded}");
}
