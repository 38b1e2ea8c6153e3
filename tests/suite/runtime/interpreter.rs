//! The runtime's driver against the reference interpreter, on more grammars than are compiled.

use lrgen::reference::{Reference, Run};
use lrgen_tests::random::compiled::{self, Case, Lexing};
use lrgen_tests::random::{names, spaced};

use crate::support::seeds;

#[test]
fn reductions_and_errors_are_those_of_the_interpreter() {
    let mut verdicts = [0; 2];
    for seed in seeds(30) {
        let Case { grammar, text, lexing } =
            compiled::case(compiled::COUNT + usize::try_from(seed).unwrap());
        let reference = Reference::new(&text).unwrap();
        reference.lend(|parser| {
            for input in grammar.inputs(90) {
                let mut tokens = names(&input);
                for token in tokens.iter_mut().filter(|_| lexing == Lexing::SoftKeyword) {
                    *token = token.replace("\"a\"", "A").replace("\"d\"", "D");
                }
                let run = match parser.parse_names(&spaced(&input)) {
                    Ok(reductions) => Run::Accepted(reductions),
                    Err(error) => {
                        let expected = error.expected().iter().map(ToString::to_string);
                        Run::Rejected(error.span().start / 2, expected.collect())
                    }
                };
                assert_eq!(run, reference.parse(&tokens), "{input}\n{text}");
                verdicts[usize::from(matches!(run, Run::Accepted(_)))] += 1;
            }
        });
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}
