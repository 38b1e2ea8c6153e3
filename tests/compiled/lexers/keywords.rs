//! Keywords, which are looked up in a table and must lex as if they were patterns.

use std::fmt::Debug;
use std::ops::Range;

use fastrand::Rng;
use logos::Logos;
use lrgen_runtime::LexError;
use lrgen_tests::support::{before_wide_failure, seeds};
use lrgen_tests::token_sets::{Lexed, TokenSet};

type Lexer = fn(&str) -> Vec<Lexed>;

/// With modes, `Token` is no logos enum.
macro_rules! lexers {
    ($module:ident, modal) => {
        &[|text| named($module::tokens(text))]
    };
    ($module:ident, plain) => {
        &[|text| named($module::tokens(text)), |text| named($module::Token::lexer(text).spanned())]
    };
}

mod compiled {
    use lrgen_tests::token_sets::up_to_semicolon;

    use super::{Lexer, Logos, named};

    include!(concat!(env!("OUT_DIR"), "/token_sets.rs"));
}

/// As the model gives them, which stops at what is unclosed.
fn named<T: Debug>(
    tokens: impl Iterator<Item = (Result<T, LexError>, Range<usize>)>,
) -> Vec<Lexed> {
    let mut lexed: Vec<Lexed> = Vec::new();
    for (token, span) in tokens {
        match token {
            Ok(token) => lexed.push((format!("{token:?}"), span)),
            Err(error) => {
                lexed.push((format!("{error:?}"), span));
                if error != LexError::NoMatch {
                    break;
                }
            }
        }
    }
    lexed
}

#[test]
fn random_lexers_agree_with_the_model() {
    for (seed, (_, lexers)) in (0..).zip(compiled::LEXERS) {
        let set = TokenSet::new(seed);
        for input in seeds(150).map(|seed| set.input(&mut Rng::with_seed(seed))) {
            let expected: Vec<Lexed> = set.lex(&input);
            let about: String = format!("{input:?} with\n{}", set.grammar());
            assert_eq!(lexers[0](&input), expected, "{about}");
            let failure = |(name, span): &Lexed| (name == "NoMatch").then_some(span.end);
            let count: usize = before_wide_failure(&input, &expected, failure);
            for logos in &lexers[1..] {
                assert_eq!(logos(&input)[..count], expected[..count], "{about}");
            }
        }
    }
}

#[test]
fn the_random_lexers_reach_every_kind_of_lookup() {
    let with_table = compiled::LEXERS.iter().filter(|(module, _)| module.contains("KeywordTable"));
    assert!(with_table.count() * 4 > compiled::LEXERS.len() * 3, "too few have a table");
    let modules: String = compiled::LEXERS.iter().map(|(module, _)| *module).collect();
    let modules: String = modules.split_whitespace().collect();
    for (kind, code) in [
        ("a name", ",|_|Ok(()))"),
        ("a scanner", ",|lexer|rt::extend("),
        ("a start that no name has", "rt::token_by_tables"),
    ] {
        assert!(modules.contains(code), "no lookup follows {kind}");
    }
}

/// The address of a variable in a frame below that of the caller.
#[inline(never)]
fn stack_address() -> usize {
    let marker: u8 = 0;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

thread_local!(static PROBED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

/// A `with` scanner, which the lexer calls from its deepest frame.
#[expect(clippy::unnecessary_wraps, reason = "a scanner has this signature")]
pub fn probe(_opener: &str, _rest: &str) -> Option<usize> {
    PROBED.set(stack_address());
    Some(0)
}

#[test]
fn the_stack_of_a_lexer_does_not_grow_with_its_keywords() {
    let depth = |lex: fn(&str) -> usize| {
        assert_eq!(lex("k1 ?k2"), 2);
        stack_address().abs_diff(PROBED.take())
    };
    let plain: [usize; 2] = [
        depth(|text| compiled::few::tokens(text).count()),
        depth(|text| compiled::many::tokens(text).count()),
    ];
    let modal: [usize; 2] = [
        depth(|text| compiled::few_modal::tokens(text).count()),
        depth(|text| compiled::many_modal::tokens(text).count()),
    ];
    // Less than a byte for each keyword. An enum of over 256 variants is wider, which takes a few.
    assert!([plain, modal].iter().all(|&[few, many]| many < few + 396), "{plain:?} {modal:?}");
}

#[test]
fn four_hundred_keywords_parse_on_a_small_stack() {
    let parse = || (compiled::many::parse_s("k0 k399"), compiled::many_modal::parse_s("K0 k399"));
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(parse).unwrap();
    assert_eq!(thread.join().unwrap(), (Ok(()), Ok(())));
}
