//! Guards, modes, layout and bytes without a compiler, against a plain model.

use fastrand::Rng;
use lrgen::reference::Reference;
use lrgen_tests::scanning::model::{self};
use lrgen_tests::scanning::{Case, DEDENT};

use crate::support::{Outcome, command, seeds};

#[test]
fn the_command_agrees_with_the_model() {
    let folder = tempfile::tempdir().unwrap();
    let mut outcomes: [usize; 2] = [0; 2];
    for seed in seeds(16) {
        let case = Case::new(1000 + seed, false);
        std::fs::write(folder.path().join("g.lr"), case.grammar()).unwrap();
        for (number, how) in ["--tree", "--all", "--algorithm=ll1"].into_iter().enumerate() {
            let input: Vec<u8> = case.input(&mut Rng::with_seed(3 * seed + number as u64));
            let about = format!("{how} b\"{}\" with:\n{}", input.escape_ascii(), case.grammar());
            let mut parse = command();
            parse
                .current_dir(&folder)
                .args(["parse", "g.lr", how])
                .args((number == 2).then_some("--tree"));
            let Outcome { status, out, err } = Outcome::of(parse.write_stdin(input.clone()));
            if err.contains("`ll1` cannot parse with marks") {
                continue;
            }
            let rules = out
                .split("─ W")
                .skip(1)
                .map(|rest| rest.lines().next().unwrap().parse::<usize>().unwrap());
            match model::parse(&case, &input) {
                // With every side followed, a soft keyword is read in both ways.
                _ if how == "--all" && case.has_soft_keyword => continue,
                Ok(tokens) => assert!(
                    status == 0 && rules.eq(tokens.iter().map(|token| token.0)),
                    "{out}{err}{about}"
                ),
                Err(_) => assert!(status == 1 && err.contains("--> <stdin>:"), "{out}{err}{about}"),
            }
            outcomes[usize::from(status == 0)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 6), "{outcomes:?}");
}

#[test]
fn lent_tables_give_the_tokens_of_the_model() {
    let mut count = 0;
    for case in seeds(30).map(|seed| Case::new(2000 + seed, false)) {
        let grammar = case.grammar();
        Reference::new(&grammar).unwrap().lend(|parser| {
            for input in (0..20).map(|seed| case.input(&mut Rng::with_seed(seed))) {
                let about = format!("b\"{}\" with:\n{grammar}", input.escape_ascii());
                let lexed = parser.tokens(&input).into_iter().map_while(|(name, span)| {
                    let token: usize = name.ok()?[1..].parse().unwrap();
                    Some((token, if token == DEDENT { 0..0 } else { span }))
                });
                let (wanted, _) = model::tokens(&case, &input);
                assert_eq!(lexed.collect::<Vec<_>>(), wanted, "{about}");
                let is_valid = model::parse(&case, &input).is_ok();
                assert_eq!(parser.parse(&input).is_ok(), is_valid, "{about}");
                count += wanted.len();
            }
        });
    }
    assert!(count > 1000, "{count}");
}
