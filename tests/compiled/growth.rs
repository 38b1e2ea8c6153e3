//! How the steps and the memory of a parser grow with its input. This is a binary of its own, since its
//! allocator is slow and touches every page.

use std::hint::black_box;

use fastrand::Rng;
use lrgen::reference::{Lent, Reference};
use lrgen_runtime::tree::Token;
use lrgen_tables::steps;
use lrgen_tests::back_ends::both;
use lrgen_tests::mixed::Mixed;
use lrgen_tests::support::{ceiling, seeds};

mod stream_layout {
    include!(concat!(env!("OUT_DIR"), "/grammars/stream_layout.rs"));
}

mod counting {
    include!(concat!(env!("OUT_DIR"), "/grammars/counting.rs"));
}

fn peak_bytes(depth: usize, items: usize) -> u64 {
    let item = format!("{}a{}", "(a, ".repeat(depth), ")".repeat(depth));
    let source = vec![item; items].join(", ");
    let work = || assert_eq!(counting::parse_names(&source), Ok(items * (depth + 1)));
    allocation_counter::measure(work).bytes_max
}

#[test]
fn memory_grows_with_nesting_and_not_with_length() {
    both(|| {
        assert_eq!(peak_bytes(3, 10_000), peak_bytes(3, 2));
        assert!(peak_bytes(10_000, 2) > peak_bytes(3, 2));
    });
}

#[test]
fn a_stream_keeps_no_more_of_a_long_input_than_of_a_short_one() {
    let peak = |lines: usize| {
        let chunk: String = "block:\n  f() # note\n  f(«é» «»)\n".repeat(100);
        let (mut stream, mut log) = (stream_layout::FileStream::new(), Vec::with_capacity(999));
        stream.feed(b"def f;\n", &mut log).unwrap();
        let work = || {
            for _ in 0..lines / 100 {
                stream.feed(chunk.as_bytes(), &mut log).unwrap();
                log.truncate(1);
            }
        };
        allocation_counter::measure(work).bytes_max
    };
    both(|| assert_eq!(peak(20_000), peak(2000)));
}

/// The steps of `work`, and the bytes that it allocates.
fn cost(work: impl FnOnce()) -> [u64; 2] {
    let _ = steps::take();
    let bytes: u64 = allocation_counter::measure(work).bytes_total;
    [steps::take() as u64, bytes]
}

/// `work` on ten times the `count` may take 12 times the steps. Vectors that double may waste some more bytes.
/// Until a budget of recovery is used up, the cost may rise faster, so the next tenfold counts too.
#[track_caller]
fn assert_linear(
    count: usize,
    input: impl Fn(usize) -> Vec<u8>,
    work: impl Fn(&[u8]),
    about: &str,
) {
    let mut costs: Vec<[u64; 2]> = Vec::new();
    for source in [count, 10 * count, 100 * count].into_iter().map(input) {
        costs.push(cost(|| work(&source)));
        if let [.., small, large] = costs[..]
            && large[0] <= 12 * small[0]
            && large[1] <= 20 * small[1]
        {
            return assert!(large[0] > 0, "nothing has been counted");
        }
    }
    panic!("{costs:?}: {about}");
}

/// All that a program may do with each node and each error of a tree.
fn walk_tree(parser: &Lent, source: &[u8]) {
    let tree = parser.tree(source);
    for node in tree.root().walk() {
        black_box((node.first_token().map(Token::previous), node.last_token().map(Token::next)));
    }
    for error in tree.errors() {
        black_box(error.render_bytes("file", source));
    }
}

#[test]
fn random_parsers_are_linear_on_repeated_pieces() {
    for seed in seeds(10) {
        let (mixed, random) = (Mixed::new(seed), &mut Rng::with_seed(seed));
        Reference::new(&mixed.text).unwrap().lend(|parser| {
            for _ in 0..2 {
                // Of a text that is mostly valid, two pieces are repeated.
                let text: String =
                    String::from_utf8_lossy(&mixed.case.input(random)).into_owned() + "(a";
                let mut cut =
                    |from: usize, most: usize| ceiling(&text, from + random.usize(..=most));
                let first: usize = cut(0, text.len() - 1);
                let second: usize = cut(first + 1, 4);
                let third: usize = cut(second, 4);
                let input = |count: usize| {
                    let [one, other] =
                        [first..second, second..third].map(|piece| text[piece].repeat(count));
                    [&text[..first], &one, &other, &text[third..]].concat().into_bytes()
                };
                let about = |what: &str| {
                    format!("{}\n{what} of {text:?} at {first} {second} {third}", mixed.text)
                };
                assert_linear(
                    400,
                    input,
                    |source| drop(parser.parse_skipping(source)),
                    &about("parse"),
                );
                assert_linear(400, input, |source| drop(parser.prefix(source)), &about("prefix"));
                let stream =
                    |source: &[u8]| drop(parser.stream(&source.chunks(1).collect::<Vec<_>>()));
                assert_linear(400, input, stream, &about("stream"));
                assert_linear(400, input, |source| walk_tree(parser, source), &about("tree"));
                if mixed.case.repairs || mixed.case.has_error_token {
                    assert_linear(
                        400,
                        input,
                        |source| drop(parser.recover(source)),
                        &about("recovery"),
                    );
                }
            }
        });
    }
}

#[test]
fn trees_are_linear_on_inputs_that_make_their_searches_and_walks_long() {
    const NESTS: &str = r##"skip r"\s+"; skip Comment = r"#[^\n]*"; #[push(Inner)] skip "/*";
        mode Inner { #[push(Inner)] skip "/*"; #[pop] skip "*/"; skip r"[^*/]+"; }
        pub rule E { "(" E? ")" }"##;
    const BLOCKS: &str = r#"skip r"\s+"; token Name = r"[a-z]+"; token N; token I; token D;
        layout { newline N; indent I D; } pub rule File { Stat* }
        rule Stat { #[node(Call)] Name N, #[node(Block)] Name ":" N I Stat+ D }"#;
    const SUMS: &str = r#"skip r"\s+"; pub rule File { (Sum ";")* }
        rule Sum { #[node(Add)] Sum "+" "a", #[node(One)] "a" }"#;
    for (grammar, [start, one, other]) in [
        (NESTS, ["", "(", "#\n"]),
        (NESTS, ["", "(", "/*"]),
        (NESTS, ["", "(", "/**/"]),
        (BLOCKS, ["a:\n", "  a:\n", " a\n"]),
        (SUMS, ["a", "+a", ""]),
        (SUMS, ["", "a + ;\n", ""]),
        (SUMS, ["", "a + ;", ""]),
    ] {
        Reference::new(&format!("#![tree] {grammar}")).unwrap().lend(|parser| {
            let input =
                |count: usize| [start, &one.repeat(count), &other.repeat(count)].concat().into();
            assert_linear(
                1000,
                input,
                |source| walk_tree(parser, source),
                &format!("{one}{other}"),
            );
        });
    }
}

#[test]
fn tokens_that_are_refused_or_never_end_are_not_read_over_and_over() {
    for (token, piece) in [
        (r#"nested("/*", "*/") not_before r"[/* ]""#, "/* /* */* "),
        (r#"between("/*", "*/") not_before r"[/* ]""#, "/* /*/ "),
        (r#"r"/\*[ /*]*!""#, "/* "),
        (r#"nested("/*", "*/")"#, "/* "),
    ] {
        let grammar =
            format!(r#"skip " "; token T = {token}; pub rule S {{ ("/" | "*" | T)* ";" }}"#);
        Reference::new(&grammar).unwrap().lend(|parser| {
            let input = |count: usize| (piece.repeat(count) + &"*/ ".repeat(count)).into();
            assert_linear(400, input, |source| drop(parser.parse_skipping(source)), token);
            let stream = |source: &[u8]| drop(parser.stream(&source.chunks(1).collect::<Vec<_>>()));
            assert_linear(400, input, stream, token);
        });
    }
}

#[test]
fn tags_marks_and_readings_are_linear_on_their_worst_inputs() {
    const TAGS: &str = r#"#[push(In)] token Open = r"<(?<tag>a*b?)>";
        mode In { #[pop] token Close = r"\k<tag>!"; token Any = r"[ab]"; } pub rule S { (Open Any* Close)* }"#;
    const REFUSED: &str = r#"#[contextual] token Run = r"a+"; #[new_line] token Bs = r"b+";
        pub rule S { ("a" | "b")* ("," Run Bs)? }"#;
    const FORKS: &str = r#"#![glr] skip " "; #[contextual] token Shr = ">>"; token N = r"[a-z]+";
        #[fallback(N)] token K = "k"; pub rule S { (">" | ">>" | N | K)* ";" }"#;
    const GAPS: &str =
        r#"skip " "; skip between("/*", "*/"); pub rule S { ("a" | #[new_line] "b")* }"#;
    for (grammar, [start, one, middle, other]) in [
        (TAGS, ["<", "a", "b>", "aaa"]),
        (TAGS, ["<", "a", ">", "aaa"]),
        (TAGS, ["", "<ab>aab!", "<", "a"]),
        (REFUSED, ["", "a", "", "b"]),
        (FORKS, ["", ">", "", ""]),
        (FORKS, ["", "k >>", ";", ""]),
        (GAPS, ["a", "/**/ ", "", "a"]),
    ] {
        Reference::new(&format!("#![tree] #![stream] #![recover] {grammar}")).unwrap().lend(
            |parser| {
                let input = |count: usize| {
                    [start, &one.repeat(count), middle, &other.repeat(count)].concat().into()
                };
                let about = |driver: &str| format!("{driver} on {start}{one}{middle}{other}");
                assert_linear(
                    400,
                    input,
                    |source| drop(parser.parse_skipping(source)),
                    &about("parse"),
                );
                assert_linear(
                    400,
                    input,
                    |source| drop(parser.recover(source)),
                    &about("recovery"),
                );
                assert_linear(400, input, |source| drop(parser.tree(source)), &about("tree"));
                let stream =
                    |source: &[u8]| drop(parser.stream(&source.chunks(1).collect::<Vec<_>>()));
                assert_linear(400, input, stream, &about("stream"));
            },
        );
    }
}
