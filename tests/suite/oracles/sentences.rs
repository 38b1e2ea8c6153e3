//! Random grammars with flags, conditions and `#[not]`, and their short sentences as the manual defines them.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

pub const LETTERS: [char; 3] = ['a', 'b', 'c'];
pub const LONGEST: usize = 4;
const RULES: usize = 4;

type Sentences = BTreeSet<String>;
/// A condition as it is written, and its value under the flags `F` and `G`.
type Condition = (&'static str, fn(bool, bool) -> bool);

const CONDITIONS: [Condition; 5] = [
    (" if F", |f, _| f),
    (" if !G", |_, g| !g),
    (" if F && !G", |f, g| f && !g),
    (" if !(F || G)", |f, g| !(f || g)),
    (" if G || F && !F", |_, g| g),
];

enum Kind {
    Letter(char),
    Rule(usize),
    Optional(Box<Symbol>),
    Many(Box<Symbol>),
    Pair(Box<[Symbol; 2]>),
}

struct Symbol {
    kind: Kind,
    not: Vec<String>,
    /// The number of a flag, and its value.
    setting: Option<(usize, bool)>,
}

pub struct Flagged {
    rules: Vec<Vec<(Vec<Symbol>, Option<Condition>)>>,
    is_last_inline: bool,
}

fn joined(heads: &Sentences, tails: &Sentences) -> Sentences {
    let all = heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}")));
    all.filter(|sentence| sentence.len() <= LONGEST).collect()
}

impl Symbol {
    fn new(random: &mut Rng, rules: usize, depth: usize) -> Self {
        let kind = match random.u8(..if depth == 0 { 13 } else { 10 }) {
            0..5 => Kind::Letter(LETTERS[random.usize(..3)]),
            5..10 => Kind::Rule(random.usize(..rules)),
            10 => Kind::Optional(Box::new(Self::new(random, rules, 1))),
            11 => Kind::Many(Box::new(Self::new(random, rules, 1))),
            _ => Kind::Pair(Box::new([Self::new(random, rules, 1), Self::new(random, rules, 1)])),
        };
        let is_qualified = !matches!(kind, Kind::Letter(_));
        let count = if is_qualified && random.u8(..3) == 0 { random.usize(1..3) } else { 0 };
        let not = (0..count)
            .map(|_| (0..random.usize(1..3)).map(|_| LETTERS[random.usize(..3)]).collect())
            .collect();
        Self {
            kind,
            not,
            setting: (is_qualified && random.bool())
                .then(|| (random.usize(..2), random.u8(..3) > 0)),
        }
    }

    fn text(&self, has_nots: bool) -> String {
        let start = |start: &String| {
            start.chars().map(|letter| format!("\"{letter}\"")).collect::<Vec<_>>().join(" ")
        };
        let starts: Vec<String> = self.not.iter().filter(|_| has_nots).map(start).collect();
        let not = if starts.is_empty() {
            String::new()
        } else {
            format!("#[not({})] ", starts.join(" | "))
        };
        let bare = match &self.kind {
            Kind::Letter(letter) => format!("\"{letter}\""),
            Kind::Rule(rule) => format!("R{rule}"),
            Kind::Optional(inner) => format!("({})?", inner.text(has_nots)),
            Kind::Many(inner) => format!("({})+", inner.text(has_nots)),
            Kind::Pair(pair) => format!("({} {})", pair[0].text(has_nots), pair[1].text(has_nots)),
        };
        let setting = self.setting.map(|(flag, value)| {
            format!("[{}{}]", if value { '+' } else { '~' }, ['F', 'G'][flag])
        });
        not + &bare + &setting.unwrap_or_default()
    }

    /// `known` has the sentences of each rule under each value of the `flags`.
    fn sentences(&self, mut flags: usize, known: &[[Sentences; 4]]) -> Sentences {
        if let Some((flag, value)) = self.setting {
            flags = flags & !(1 << flag) | usize::from(value) << flag;
        }
        let mut all: Sentences = match &self.kind {
            Kind::Letter(letter) => [letter.to_string()].into(),
            Kind::Rule(rule) => known[*rule][flags].clone(),
            Kind::Optional(inner) => &inner.sentences(flags, known) | &[String::new()].into(),
            Kind::Many(inner) => {
                let once = inner.sentences(flags, known);
                (0..LONGEST).fold(once.clone(), |all, _| &all | &joined(&all, &once))
            }
            Kind::Pair(pair) => {
                joined(&pair[0].sentences(flags, known), &pair[1].sentences(flags, known))
            }
        };
        all.retain(|sentence| !self.not.iter().any(|start| sentence.starts_with(start)));
        all
    }
}

impl Flagged {
    pub fn new(seed: u64) -> Self {
        let (random, is_last_inline) = (&mut Rng::with_seed(seed), seed.is_multiple_of(2));
        let mut alternative = |rule: usize, index: usize| {
            let used = if is_last_inline && rule == RULES - 1 { RULES - 1 } else { RULES };
            if index == 0 {
                let kind = Kind::Letter(LETTERS[rule % 3]);
                return (vec![Symbol { kind, not: Vec::new(), setting: None }], None);
            }
            let length = [0, 1, 2, 2, 2, 3, 3, 3][random.usize(..8)];
            let symbols = (0..length).map(|_| Symbol::new(random, used, 0)).collect();
            (symbols, CONDITIONS.get(random.usize(..12)).copied())
        };
        let rules = (0..RULES).map(|rule| (0..3).map(|index| alternative(rule, index)).collect());
        Self { rules: rules.collect(), is_last_inline }
    }

    pub fn text(&self, has_nots: bool) -> String {
        let mut text = String::from("flags F, G;\n");
        for (rule, alternatives) in self.rules.iter().enumerate() {
            text += if rule == 0 {
                "pub "
            } else if self.is_last_inline && rule == RULES - 1 {
                "#[inline] "
            } else {
                ""
            };
            let _ = write!(text, "rule R{rule} {{");
            for (symbols, condition) in alternatives {
                let symbols: Vec<String> =
                    symbols.iter().map(|symbol| symbol.text(has_nots)).collect();
                let _ = write!(
                    text,
                    " () {}{},",
                    symbols.join(" "),
                    condition.map_or("", |condition| condition.0)
                );
            }
            text += " }\n";
        }
        text
    }

    /// Those of the `pub` rule, of up to [`LONGEST`] letters.
    pub fn sentences(&self) -> Sentences {
        let mut known: Vec<[Sentences; 4]> = vec![Default::default(); RULES];
        loop {
            let before = known.clone();
            for (rule, flags) in (0..RULES).flat_map(|rule| (0..4).map(move |flags| (rule, flags)))
            {
                for (symbols, condition) in &self.rules[rule] {
                    if condition.is_none_or(|condition| condition.1(flags & 1 == 1, flags & 2 == 2))
                    {
                        let empty: Sentences = [String::new()].into();
                        let found = symbols.iter().fold(empty, |heads, symbol| {
                            joined(&heads, &symbol.sentences(flags, &known))
                        });
                        known[rule][flags].extend(found);
                    }
                }
            }
            if known == before {
                return known[0][0].clone();
            }
        }
    }
}
