//! `lrgen parse --tree` beside generated parsers.

use fastrand::Rng;

use super::recovery::{BLOCKS, ITEMS, noise};
use crate::parsers::grammars::{tree_blocks, tree_items};
use crate::support::{Outcome, command, in_repository, seeds};

#[test]
fn it_shows_the_tree_and_the_errors_of_the_generated_parser() {
    for seed in seeds(12) {
        let random = &mut Rng::with_seed(seed);
        let (items, blocks): (String, String) = (noise(random, &ITEMS), noise(random, &BLOCKS));
        let (first, second) =
            (tree_items::tree_file(&items), tree_blocks::tree_file(blocks.as_bytes()));
        assert_eq!(
            parse("tree_items", &items, &["--format", "sexp"]).out,
            first.root().to_sexp() + "\n"
        );
        for (grammar, source, printed, errors) in [
            ("tree_items", &items, format!("{first:#?}\n"), first.errors()),
            ("tree_blocks", &blocks, format!("{second:#?}\n"), second.errors()),
        ] {
            let Outcome { status, out, err } = parse(grammar, source, &["--tree"]);
            let reports: Vec<String> =
                errors.iter().map(|own| own.render("<stdin>", source) + "\n").collect();
            assert_eq!(
                (status, out, err),
                (i32::from(!errors.is_empty()), printed, reports.join("\n"))
            );
        }
    }
}

fn parse(grammar: &str, source: &str, options: &[&str]) -> Outcome {
    let path = in_repository(&format!("tests/grammars/{grammar}.lr"));
    Outcome::of(command().arg("parse").arg(path).args(options).write_stdin(source))
}
