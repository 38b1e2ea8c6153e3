//! The shortcut for names and keywords, against logos on the same patterns.

use crate::parsers::table::{plain_words, words};
use crate::support::{lrgen, read};

#[test]
fn it_finds_the_tokens_that_logos_does() {
    let grammars = ["words", "plain_words"].map(|name| read(&format!("tests/grammars/{name}.lr")));
    let has_shortcut =
        |grammar: &String| lrgen("generate", grammar, &[]).success().contains("rt::Words");
    assert_eq!(grammars.each_ref().map(has_shortcut), [true, false]);

    let pieces: Vec<&[u8]> =
        b"if,f,end,-,early,r,r'a',',9,a,_,Z,\xE9,fifteen_,sixteen__,letters,Letters, , , , "
            .split(|&byte| byte == b',')
            .collect();
    let mut random = fastrand::Rng::with_seed(16);
    let source: Vec<u8> =
        (0..200_000).flat_map(|_| pieces[random.usize(..pieces.len())]).copied().collect();
    let ours: Vec<String> = words::tokens(&source).map(|token| format!("{token:?}")).collect();
    assert!(
        plain_words::tokens(&source).map(|token| format!("{token:?}")).eq(ours.iter().cloned())
    );
    for name in [
        "Early",
        "Iff",
        "EndMinusIf",
        "FifteenLetters)",
        "FifteenLetters2",
        "SixteenLetters",
        "Digit9a",
    ] {
        assert!(ours.iter().any(|token| token.contains(name)), "{name}");
    }
}
