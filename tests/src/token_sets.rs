//! Seeded random token sets that are full of keywords, and a plain model of how they lex.
//!
//! The model shares nothing with lrgen. A pattern is a list of sets of characters, each of which may
//! repeat, and every pattern is tried at every token.

use std::fmt::Write;
use std::ops::Range;

use fastrand::Rng;

use crate::support::{ceiling, floor};

/// The build script compiles this many.
pub const COUNT: u64 = 16;

/// Each is all the cases of one letter. They include the long s and the Kelvin sign.
const LETTERS: [&str; 7] = ["aA", "sS\u{17F}", "kK\u{212A}", "éÉ", "1", "-", "@"];
/// `Ł` and `è` begin with the same bytes as letters do.
const STRANGERS: &str = " ;zŁè";
const NAME_CLASSES: [&str; 6] = ["ask", "askASK", "askASK1éÉ\u{17F}\u{212A}", "ASé", "@", "s-1"];

/// A token's name or an error's, with its bytes.
pub type Lexed = (String, Range<usize>);

#[derive(Clone, Copy, PartialEq)]
enum Switch {
    Stay,
    Push,
    Pop,
}

struct Rule {
    /// None for a skip.
    name: Option<String>,
    /// The pattern as the grammar writes it.
    written: String,
    /// The characters that may come at each step, and whether the step may repeat.
    steps: Vec<(String, bool)>,
    ignores_case: bool,
    /// A `with` scanner takes the text up to a `;`.
    has_scanner: bool,
    switch: Switch,
}

pub struct TokenSet {
    modes: Vec<Vec<Rule>>,
    ignores_case: bool,
}

fn pick(random: &mut Rng, characters: &str) -> char {
    random.choice(characters.chars().collect::<Vec<char>>()).unwrap_or_default()
}

fn cases(letter: char) -> String {
    let known = LETTERS.into_iter().find(|cases| cases.contains(letter));
    known.map_or(letter.to_string(), str::to_owned)
}

impl Rule {
    fn new(written: String, steps: Vec<(String, bool)>) -> Self {
        let (name, switch) = (Some(String::new()), Switch::Stay);
        Self { name, written, steps, ignores_case: false, has_scanner: false, switch }
    }

    fn keyword(random: &mut Rng) -> Self {
        let letter = |_| {
            let most: usize = if random.bool() { 3 } else { LETTERS.len() };
            let cases: &str = LETTERS[random.usize(..most)];
            if random.u8(..6) == 0 { pick(random, cases) } else { cases.chars().next().unwrap() }
        };
        let word: String = (0..4).map(letter).collect();
        let word: String = word.chars().take(random.usize(1..=4)).collect();
        let exact = word.chars().map(|letter| (letter.to_string(), false)).collect();
        match random.u8(..6) {
            0 => Self::new(format!("r\"{word}\""), exact),
            1 => {
                let steps = word.chars().map(|letter| (cases(letter), false)).collect();
                Self::new(format!("r\"(?i){word}\""), steps)
            }
            kind => Self { ignores_case: kind < 4, ..Self::new(format!("\"{word}\""), exact) },
        }
    }

    fn name(random: &mut Rng) -> Self {
        let [first, rest] = [(); 2].map(|()| NAME_CLASSES[random.usize(..NAME_CLASSES.len())]);
        let mut steps: Vec<(String, bool)> = vec![(first.to_owned(), true)];
        if random.bool() {
            steps = vec![(first.to_owned(), false), (rest.to_owned(), true)];
        }
        if random.u8(..4) == 0 {
            steps.push(("z".to_owned(), false));
        }
        let step = |(class, repeats): &(String, bool)| {
            format!("[{}]{}", class.replace('-', r"\-"), if *repeats { "+" } else { "" })
        };
        let mut rule =
            Self::new(format!("r\"{}\"", steps.iter().map(step).collect::<String>()), steps);
        rule.has_scanner = random.u8(..5) == 0;
        rule.name.take_if(|_| random.u8(..5) == 0);
        rule
    }

    fn characters(&self, step: usize) -> String {
        let class: &str = &self.steps[step].0;
        if self.ignores_case { class.chars().map(cases).collect() } else { class.to_owned() }
    }

    /// The length of the longest match from `step` on, and how many bytes could start a match.
    fn run(&self, step: usize, text: &[u8]) -> (Option<usize>, usize) {
        let Some(&(_, repeats)) = self.steps.get(step) else { return (Some(0), 0) };
        let (mut longest, mut read): (Option<usize>, usize) = (None, 0);
        for character in self.characters(step).chars().map(String::from) {
            let same: usize = character.bytes().zip(text).take_while(|(a, b)| a == *b).count();
            read = read.max(same);
            if same == character.len() {
                for next in step + usize::from(!repeats)..=step + 1 {
                    let (length, more) = self.run(next, &text[same..]);
                    longest = longest.max(length.map(|length| same + length));
                    read = read.max(same + more);
                }
            }
        }
        (longest, read)
    }
}

impl TokenSet {
    /// Every third has two modes, and every fourth has no names.
    #[must_use]
    pub fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (has_modes, ignores_case): (bool, bool) = (seed.is_multiple_of(3), seed % 5 == 1);
        let mut modes: Vec<Vec<Rule>> = Vec::new();
        for mode in 0..=usize::from(has_modes) {
            let mut rules: Vec<Rule> =
                (0..random.usize(if seed.is_multiple_of(4) { 30..40 } else { 4..24 }))
                    .map(|_| Rule::keyword(random))
                    .collect();
            rules.extend((0..seed % 4).map(|_| Rule::name(random)));
            random.shuffle(&mut rules);
            let mut literals: Vec<String> = Vec::new();
            rules.retain(|rule| {
                literals.push(rule.written.clone());
                literals.iter().filter(|&written| *written == rule.written).count() == 1
            });
            for (index, rule) in rules.iter_mut().enumerate() {
                rule.ignores_case |= ignores_case;
                if rule.name.is_some() {
                    rule.name = Some(format!("M{mode}T{index}"));
                    if has_modes && random.u8(..3) == 0 {
                        rule.switch = if random.bool() { Switch::Push } else { Switch::Pop };
                    }
                }
            }
            let blank = Rule::new("\" \"".to_owned(), vec![(" ".to_owned(), false)]);
            rules.push(Rule { name: None, ..blank });
            modes.push(rules);
        }
        Self { modes, ignores_case }
    }

    #[must_use]
    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1
    }

    /// The `.lr` file. It expects a function `up_to_semicolon` beside its module.
    #[must_use]
    pub fn grammar(&self) -> String {
        let mut text = String::from(if self.ignores_case { "#![ignore_case]\n" } else { "" });
        for (mode, rules) in self.modes.iter().enumerate() {
            text += if mode > 0 { "mode Inner {\n" } else { "" };
            for rule in rules {
                text +=
                    if rule.ignores_case && !self.ignores_case { "#[ignore_case] " } else { "" };
                text += ["", "#[push(Inner)] ", "#[pop] "][rule.switch as usize];
                let head =
                    rule.name.as_ref().map_or("skip".into(), |name| format!("token {name} ="));
                let tail: &str = if rule.has_scanner { " with super::up_to_semicolon" } else { "" };
                let _ = writeln!(text, "{head} {}{tail};", rule.written);
            }
            text += if mode > 0 { "}\n" } else { "" };
        }
        // No rule uses the tokens, since some never win.
        text + "pub rule S { () }
"
    }

    /// Matches of the patterns, some cut short, with other characters between them.
    pub fn input(&self, random: &mut Rng) -> String {
        let rules: Vec<&Rule> = self.modes.iter().flatten().collect();
        let mut text = String::new();
        for _ in 0..random.usize(1..8) {
            let rule: &Rule = rules[random.usize(..rules.len())];
            for step in 0..rule.steps.len() {
                match random.u8(..12) {
                    0 => break,
                    1 => text.push(pick(random, &(LETTERS.concat() + STRANGERS))),
                    _ => text.push(pick(random, &rule.characters(step))),
                }
            }
            text.extend(random.bool().then(|| pick(random, STRANGERS)));
        }
        text
    }

    /// The tokens and errors of `text`, up to the first thing that is unclosed.
    #[must_use]
    pub fn lex(&self, text: &str) -> Vec<Lexed> {
        let (mut lexed, mut depth, mut start): (Vec<Lexed>, usize, usize) = Default::default();
        while start < text.len() {
            let rules: &[Rule] = &self.modes[depth.min(1)];
            let runs = || rules.iter().map(|rule| (rule, rule.run(0, &text.as_bytes()[start..])));
            // Of equals, `max_by_key` takes the last.
            let best = (runs().rev().filter_map(|(rule, (length, _))| Some((rule, length?))))
                .max_by_key(|&(rule, length)| (length, rule.written.starts_with('"')));
            let Some((rule, length)) = best else {
                let read: usize = runs().map(|(_, (_, read))| read).fold(0, usize::max);
                let end = floor(text, start + read).max(ceiling(text, start + 1));
                lexed.push(("NoMatch".to_owned(), start..end));
                start = end;
                continue;
            };
            let mut end: usize = start + length;
            if rule.has_scanner {
                let Some(more) = up_to_semicolon("", &text[end..]) else {
                    let what: &str = if rule.name.is_some() { "Token" } else { "Comment" };
                    lexed.push((format!("Unclosed{what}"), start..end));
                    break;
                };
                end += more;
            }
            lexed.extend(rule.name.clone().map(|name| (name, start..end)));
            depth = [depth, depth + 1, depth.saturating_sub(1)][rule.switch as usize];
            start = end;
        }
        lexed
    }
}

#[must_use]
pub fn up_to_semicolon(_opener: &str, rest: &str) -> Option<usize> {
    rest.find(';').map(|offset| offset + 1)
}

/// Each grammar to compile, with the name of its module: the random ones, and `few` and `many`,
/// which differ in the number of their keywords, without modes and with them.
#[must_use]
pub fn grammars() -> Vec<(String, String)> {
    let random = (0..COUNT).map(|seed| (format!("set{seed}"), TokenSet::new(seed).grammar()));
    let mut grammars: Vec<(String, String)> = random.collect();
    for (name, count) in [("few", 4), ("many", 400)] {
        let keywords: Vec<String> = (0..count).map(|n| format!("\"k{n}\"")).collect();
        let rules: String = format!("rule K {{ {} }} pub rule S {{ K+ }}", keywords.join(", "));
        let rules: String = format!("skip \"?\" with crate::keywords::probe; {rules}");
        grammars.push((name.to_owned(), format!("skip \" \"; {rules}")));
        let lexemes: &str = r#"#![ignore_case] #[pop] skip " "; token _Name = r"[a-z][a-z0-9]*";"#;
        grammars.push((format!("{name}_modal"), format!("{lexemes} {rules}")));
    }
    grammars
}

/// Declares the modules, which are in the folder `token_sets` of `OUT_DIR`, and lists their lexers.
#[must_use]
pub fn index() -> String {
    let mut text = String::new();
    for (name, _) in grammars() {
        let path: String = format!("concat!(env!(\"OUT_DIR\"), \"/token_sets/random_{name}.rs\")");
        let _ = writeln!(text, "pub mod {name} {{ include!({path}); }}");
    }
    text += "pub const LEXERS: &[(&str, &[Lexer])] = &[";
    for seed in 0..COUNT {
        let kind: &str = if TokenSet::new(seed).has_modes() { "modal" } else { "plain" };
        let path: String =
            format!("concat!(env!(\"OUT_DIR\"), \"/token_sets/random_set{seed}.rs\")");
        let _ = writeln!(text, "(include_str!({path}), lexers!(set{seed}, {kind})),");
    }
    text + "];"
}
