//! Writes a `Hir` as a regex.
//!
//! Use this in place of the `Display` of a `Hir`, which writes `(?:s+)?` as the lazy `s+?`, and has so
//! many groups that a deep regex no longer parses.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// How tightly a piece of a regex holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Alternation,
    Sequence,
    Atom,
}

/// A regex that means `hir` under the default flags. It is printable ASCII without a `"`, so it fits
/// in any raw string, and it has no `(?&`, which logos takes for a reference to a subpattern.
pub fn print_regex(hir: &Hir) -> String {
    print(hir, Binding::Alternation)
}

/// The text of `hir`, in a group if it binds less tightly than is `needed`.
fn print(hir: &Hir, needed: Binding) -> String {
    let each = |parts: &[Hir]| -> Vec<String> {
        parts.iter().map(|part| print(part, Binding::Sequence)).collect()
    };
    let (text, binding): (String, Binding) = match hir.kind() {
        HirKind::Empty => ("(?:)".to_owned(), Binding::Atom),
        HirKind::Literal(literal) => match str::from_utf8(&literal.0) {
            Ok(text) if text.chars().count() == 1 => (characters(text), Binding::Atom),
            Ok(text) => (characters(text), Binding::Sequence),
            Err(_) => {
                let bytes: String = literal.0.iter().map(|&byte| escaped(byte.into())).collect();
                (format!("(?-u:{bytes})"), Binding::Atom)
            }
        },
        HirKind::Class(members) => (class(members), Binding::Atom),
        HirKind::Look(_) => (hir.to_string(), Binding::Atom),
        HirKind::Capture(capture) => (format!("({})", print_regex(&capture.sub)), Binding::Atom),
        HirKind::Repetition(repetition) => {
            (print(&repetition.sub, Binding::Atom) + &operator(repetition), Binding::Sequence)
        }
        HirKind::Concat(parts) => (each(parts).concat(), Binding::Sequence),
        HirKind::Alternation(parts) => (each(parts).join("|"), Binding::Alternation),
    };
    if binding < needed { format!("(?:{text})") } else { text }
}

fn operator(repetition: &Repetition) -> String {
    let counts: String = match (repetition.min, repetition.max) {
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    if repetition.greedy { counts } else { counts + "?" }
}

fn class(class: &Class) -> String {
    let range = |start: char, end: char| {
        if start == end { escaped(start) } else { format!("{}-{}", escaped(start), escaped(end)) }
    };
    let members = |class: &Class| -> String {
        match class {
            Class::Unicode(class) => class.iter().map(|r| range(r.start(), r.end())).collect(),
            Class::Bytes(class) => {
                class.iter().map(|r| range(r.start().into(), r.end().into())).collect()
            }
        }
    };
    let mut complement: Class = class.clone();
    complement.negate();
    let forms = [(class, ""), (&complement, "^")].into_iter().filter(|form| !form.0.is_empty());
    let forms = forms.map(|(class, sign)| format!("[{sign}{}]", members(class)));
    let shorter: String = forms.min_by_key(String::len).unwrap_or_default();
    if let Class::Bytes(_) = class { format!("(?-u:{shorter})") } else { shorter }
}

fn characters(text: &str) -> String {
    text.chars().map(escaped).collect()
}

/// Inside `(?-u:..)`, the escape of a character below 256 stands for that byte.
fn escaped(character: char) -> String {
    match character {
        _ if regex_syntax::is_meta_character(character) => format!("\\{character}"),
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        ' ' | '!' | '#'..='~' => character.to_string(),
        ..='\u{FF}' => format!("\\x{:02X}", u32::from(character)),
        _ => format!("\\u{{{:X}}}", u32::from(character)),
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn parse(text: &str) -> Hir {
        let mut parser = regex_syntax::ParserBuilder::new().utf8(false).build();
        parser.parse(text).unwrap_or_else(|error| panic!("{error}"))
    }

    fn random_regex(random: &mut Rng, depth: usize) -> String {
        let atoms = r#"a,bc,é,😀x,",\x20,\n,\x00,\?,\\,[(?&x)],[]^-],[^a],(?s:.),(?-u:[^a]),\s,\S,[a&&b],(?i:k),.,(?:),^,\b,(?-u:\xE9),(?-u:é\xFF),(?-u:[a\x80-\xFF])"#;
        let signs = ["?", "*", "+", "{2}", "{2,}", "{0,3}", "+?", "??"];
        if depth == 0 {
            return random.choice(atoms.split(',').collect::<Vec<_>>()).unwrap().to_owned();
        }
        let [left, right] = [depth - 1, random.usize(..depth)].map(|d| random_regex(random, d));
        match random.u8(..6) {
            0 => format!("(?:{left}|{right})"),
            1 => format!("({left}|{right})"),
            2 => left + &right,
            _ => format!("(?:{left}){}", random.choice(signs).unwrap()),
        }
    }

    #[test]
    fn a_printed_regex_parses_to_the_same() {
        for seed in 0..2000 {
            let written =
                random_regex(&mut Rng::with_seed(seed), 1 + usize::try_from(seed % 4).unwrap());
            let printed = print_regex(&parse(&written));
            assert_eq!(parse(&printed), parse(&written), "{written} as {printed}");
            let is_plain = |byte| matches!(byte, b' ' | b'!' | b'#'..=b'~');
            assert!(printed.bytes().all(is_plain) && !printed.contains("(?&"), "{printed}");
        }
    }

    #[test]
    fn only_the_groups_that_are_needed_are_written() {
        assert_eq!(print_regex(&parse("(?:ab)(?:s+)?(?:c|de)")), "ab(?:s+)?(?:c|de)");
        let deep = format!("{}a{}", "(b".repeat(80), ")*".repeat(80));
        assert_eq!(print_regex(&parse(&deep)), deep);
    }
}
