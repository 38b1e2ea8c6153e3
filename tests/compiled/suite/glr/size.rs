//! Inputs on which a careless GLR parser takes hours, or overflows its stack.

use lrgen_runtime::ErrorKind;

use crate::fixtures::Notes;
use crate::parsers::grammars::{declarations, hard_forks};

const TIMES: usize = 200_000;

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_long_stretch_of_few_paths_is_linear() {
    on_a_small_stack(|| {
        assert_eq!(hard_forks::parse_late(&("a".repeat(TIMES) + "x")), Ok(TIMES));
        assert_eq!(hard_forks::parse_late(&("a".repeat(TIMES) + "y")), Ok(TIMES + 1));
        assert_eq!(hard_forks::parse_hidden(&("x".to_owned() + &"b".repeat(TIMES))), Ok(TIMES));
        let sum: String = format!("T (a) = b{}", " + c".repeat(TIMES));
        let recovered = declarations::recover_unit(&sum, &mut Notes::default());
        assert_eq!((recovered.value.unwrap().len(), recovered.errors.len()), (1, 1));
    });
}

#[test]
fn many_paths_take_polynomial_time_up_to_the_limit() {
    on_a_small_stack(|| {
        let kind = |result: Result<(), lrgen_runtime::ParseError>| result.unwrap_err().kind();
        assert_eq!(kind(hard_forks::parse_fives(&"a".repeat(60))), ErrorKind::Ambiguous);
        assert_eq!(kind(hard_forks::parse_fives(&("a".repeat(60) + "b"))), ErrorKind::Unexpected);
        assert_eq!(hard_forks::parse_palindrome(&"a".repeat(600)), Ok(300));
        assert_eq!(kind(hard_forks::parse_pairs(&"a".repeat(TIMES))), ErrorKind::TooComplex);
    });
}
