//! Inputs on which a careless lexer takes quadratic time. At this size, that would be hours.

use logos::Logos;

use crate::parsers::grammars::{block_errors, blocks, refusals, rereading};

const TIMES: usize = 200_000;

#[test]
fn a_comment_that_is_never_closed_is_read_once() {
    assert_eq!(rereading::parse_quotient(&format!("a{}", "/*a".repeat(TIMES))), Ok(()));
    let after_skips: String = format!("a{}", "#.\n/*a".repeat(TIMES));
    assert_eq!(rereading::parse_quotient(&after_skips), Ok(()));
    assert_eq!(
        both!(rereading::parse_quotient(&format!("a{}*/ /a", "/*a".repeat(99)).replace(' ', ""))),
        Ok(())
    );
    let by_logos = rereading::Token::lexer("a/*a*//*a").spanned();
    assert!(by_logos.eq(rereading::tokens("a/*a*//*a")), "`Token` is still a logos enum");
}

#[test]
fn a_match_that_a_guard_refuses_is_read_once() {
    for (source, tokens) in [
        ("a".repeat(TIMES) + ";", TIMES + 1),
        ("<".repeat(TIMES) + &">;".repeat(TIMES), 3 * TIMES),
        ("[".repeat(TIMES) + "a]", TIMES + 2),
    ] {
        assert_eq!(refusals::parse_any(&source), Ok(tokens));
    }
}

#[test]
fn a_contextual_token_is_not_tried_down_the_whole_stack_each_time() {
    assert_eq!(refusals::parse_chains(&format!("({}a)", "a == ".repeat(TIMES))), Ok(()));

    // What was found out for one stack must be forgotten for the next.
    let mut random = fastrand::Rng::with_seed(7);
    let mut chain = |_| match (random.bool(), random.usize(..600)) {
        (true, length) => format!("({}a)", "a == ".repeat(length)),
        (false, length) => format!(";{}a ==", "a = = ".repeat(length)),
    };
    let source: String = (0..100).map(&mut chain).collect();
    assert_eq!(both!(refusals::parse_chains(&source)), Ok(()));
}

#[test]
fn errors_deep_inside_modes_and_blocks_cost_no_more() {
    let recovered = refusals::recover_braces(&("{".repeat(TIMES) + &"?".repeat(TIMES)));
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));

    let stairs: String =
        (0..700).flat_map(|depth| [" ".repeat(depth), "a:\n".to_owned()]).collect();
    let source: String = stairs + &" ".repeat(700) + "f(\n" + &"\t(?\n".repeat(TIMES);
    assert!(!block_errors::recover_file(source.as_bytes()).errors.is_empty());
    assert_eq!(blocks::recover_file(&"a = \"{[\n  ?\n".repeat(TIMES / 100)).value, None);
}
