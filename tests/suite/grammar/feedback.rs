//! A grammar is refused if a token's condition could miss the change of an earlier action.

use lrgen::reference::{Lent, Reference};
use lrgen_tests::random::{Grammar, TOKENS, forking, name};

use crate::support::seeds;

/// Whether the grammar is refused. It must have no other fault.
#[track_caller]
fn is_late(context: &str, condition: &str, rules: &str) -> bool {
    let text = format!(
        r#"context({context}); skip " "; token Type = r"[a-z]+" if {condition};
        token Name = r"[a-z]+"; pub rule Unit {{ (Item | Type "*" Name ";" | Name "*" Name ";")* }} {rules}"#
    );
    let reference = Reference::new(&text).unwrap();
    let is_late: bool = reference.messages().contains("error[late-action]");
    assert!(is_late || reference.messages().is_empty(), "{text}\n{}", reference.messages());
    assert_eq!(reference.module().is_none(), is_late);
    is_late
}

#[test]
fn an_action_must_run_before_a_token_that_it_decides() {
    let refuses = |rules: &str| {
        let rules: String = rules.replace("ADD", "{ types.insert(n); }");
        is_late("types: &mut Set", "types.contains(text)", &rules)
    };
    for late in [
        r#"rule Item { "def" n:Name ";"? => ADD }"#,
        r#"rule Item { "def" n:Dotted => ADD } rule Dotted -> &'src str { Name, Name "." }"#,
        r#"rule Item { "def" n:Name do ADD Type ";", "def" n:Name Name ";" }"#,
        r#"rule Item { "def" New Type ";" } #[inline] rule New { n:Name => ADD }"#,
        r#"rule Item { A "{" Unit "}" "!", B "{" Unit "}" "?", "def" n:Name ";" => ADD }
           rule A { #[glr] "@" } rule B { "@" }"#,
        r#"rule Item { A ";" Type "!", B ";" Type "?" } rule A { #[glr] "def" n:Name => ADD } rule B { "def" Name }"#,
    ] {
        assert!(refuses(late), "{late}");
    }
    for sound in [
        r#"rule Item { "def" n:Name ";" => ADD }"#,
        r#"rule Item { "def" n:Name do ADD ";"? }"#,
        r#"rule Item { New ";", New "end" } rule New { "def" n:Name "!"? => ADD }"#,
        r#"rule Item { "def" New ";" } #[inline] rule New { n:Name => ADD }"#,
        r#"rule Item { A "(" Name* ")" "!", B "(" Name* ")" "?", "def" n:Name ";" => ADD }
           rule A { #[glr] "@" } rule B { "@" }"#,
        r#"rule Item { A ";" "!", B ";" "?" } rule A { #[glr] "def" n:Name => ADD } rule B { "def" Name }"#,
        r#"rule Item { #[prefer(2)] "@" D ";", #[prefer(1)] "@" E ";", "{" Unit "}", "def" n:Name ";" => ADD }
           rule D { #[glr] Name, "(" D ")" } rule E { Name, "(" E ")", "(" E "+" E ")" }"#,
    ] {
        assert!(!refuses(sound), "{sound}");
    }
}

#[test]
fn only_an_action_that_may_change_what_is_read_is_refused() {
    let cases = [
        ("a: &mut A, b: &mut B", "a.has(text)", "a.add(n)", "b.add(n)"),
        ("a: &mut A", "a.types.has(text)", "a.types.add(n)", "a.names.add(n)"),
        ("a: &mut A", "a.types.has(text)", "a.look(n)", "(&*a).look(n)"),
        ("a: &mut A", "a.has(text)", "add(a, n)", "a.contains(n)"),
        ("a: &mut A", "a.has(text)", "(*a).add(n)", r#"format!("{}", a.name)"#),
        ("a: &mut u8", "*a > 0", "*a += 1", "*a + 1"),
        ("a: &RefCell<A>", "a.borrow().has(text)", "a.borrow_mut().add(n)", "a.borrow().look(n)"),
        ("a: &Mutex<A>", "has(a, text)", "add(a, n)", "a.lock().unwrap().len()"),
        ("a: &A", "a.has(text)", "{ a.add(n); }", "a.look(n)"),
        ("a: Cell<u8>", "a.get() > 0", "a.replace(1)", "a.get()"),
    ];
    for (context, condition, changing, reading) in cases {
        let refuses = |action: &str| {
            let rules = format!(r#"rule Item {{ "def" n:Name ";"? => {action} }}"#);
            let [plain, tree] = ["", "#![tree]"]
                .map(|option| is_late(context, condition, &format!("{option} {rules}")));
            assert_eq!(plain, tree, "{action}");
            plain
        };
        assert_eq!((refuses(changing), refuses(reading)), (true, false), "{changing}, {reading}");
    }
}

/// The reductions of a parse, each with the number of tokens that are shifted before it.
fn timed(rules: &[(&str, Vec<&str>)], reductions: &[usize], length: usize) -> Vec<(usize, usize)> {
    // Backwards, the reductions are a rightmost derivation.
    let (mut form, mut end, mut steps) = (vec!["S"], length, Vec::new());
    for &number in reductions.iter().rev() {
        while form.pop() != Some(rules[number - 1].0) {
            end -= 1;
        }
        form.extend(&rules[number - 1].1);
        steps.insert(0, (number, end));
    }
    steps
}

/// If two sentences have the same tokens before some `d`, but not the same reductions, the parser
/// cannot have made those that differ when it reads that `d`.
#[test]
fn no_random_grammar_is_accepted_whose_action_is_shown_to_be_late() {
    let [mut shown, mut accepted, mut accepted_with_forks] = [0; 3];
    for seed in seeds(600) {
        let plain = || (Grammar::new(seed, TOKENS), String::new());
        let case: (Grammar, String) = forking::grammar(seed, TOKENS).unwrap_or_else(plain);
        let changing: usize = usize::try_from(seed).unwrap() % case.0.productions.len();
        let mut lines: Vec<String> = forking::plain(&case).lines().map(str::to_owned).collect();
        let line = lines.iter_mut().filter(|line| line.starts_with("    ")).nth(changing).unwrap();
        line.insert_str(line.len() - 1, " => *on = false");
        let text = format!(r#"context(on: &mut bool); token D = "d" if *on; {}"#, lines.join("\n"));
        let Ok(reference) = Reference::new(&text) else { continue };
        let (rules, messages) = (reference.rules(), reference.messages());
        let is_refused: bool = messages.contains("[late-action]");
        if rules.len() != case.0.productions.len() || !is_refused && messages.contains("error[") {
            continue;
        }
        if is_refused && shown > 2 {
            continue;
        }
        let parse = |parser: &Lent, input: String| {
            let names: Vec<String> = input.chars().map(name).collect();
            let reductions = parser.parse_names(&names.join(" ").replace("\"d\"", "D")).ok()?;
            Some((timed(&rules, &reductions, input.len()), input))
        };
        let mut inputs: Vec<String> = case.0.inputs(60);
        inputs.sort();
        inputs.dedup();
        let short = inputs.into_iter().filter(|input| input.len() < 12);
        let parses: Vec<_> =
            reference.lend(|parser| short.filter_map(|input| parse(parser, input)).collect());
        let is_shown: bool = parses.iter().any(|(steps, input)| {
            parses.iter().any(|(other_steps, other)| {
                let common: usize =
                    steps.iter().zip(other_steps).take_while(|(a, b)| a == b).count();
                steps[common..].iter().any(|&(number, end)| {
                    let next = input[end..].find('d').map(|distance| end + distance);
                    number == changing + 1
                        && next.is_some_and(|next| other.starts_with(&input[..next]))
                })
            })
        });
        assert!(is_refused || !is_shown, "{text}");
        shown += usize::from(is_shown);
        accepted += usize::from(!is_refused);
        accepted_with_forks += usize::from(!is_refused && reference.forks() > 0);
    }
    assert!(
        shown > 2 && accepted > 60 && accepted_with_forks > 12,
        "{shown} {accepted} {accepted_with_forks}"
    );
}
