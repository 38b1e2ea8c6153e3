//! Random grammars with repetitions, groups, templates, inline rules, mid-rule actions and actions
//! that fail. Every action, scanner and value of theirs reports to the suite's log of events.

use std::fmt::Write;

use fastrand::Rng;
use lrgen::reference::Reference;

use super::says_any;

/// So many are compiled.
pub const COUNT: usize = 14;
const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
/// Each rule with its type. Two spellings of one type make two stacks.
const RULES: [(&str, &str); 6] = [
    ("S", " -> Tracked"),
    ("T", " -> Tracked"),
    ("U", " -> Tracked"),
    ("V", " -> crate::log::Tracked"),
    ("W", ""),
    ("Inline", " -> Tracked"),
];

pub struct Case {
    /// Without a choice of back end.
    pub text: String,
    pub is_extern: bool,
    pub has_scanners: bool,
    pub repairs: bool,
}

/// The first grammar from a seed on that is of middle size, has few conflicts and cannot loop.
#[must_use]
pub fn case(number: usize) -> Case {
    let is_extern: bool = number.is_multiple_of(2);
    let has_scanners: bool = matches!(number % 8, 1 | 3);
    let (repairs, has_error) = [(true, false), (false, true), (true, true)][number / 2 % 3];
    let has_names: bool = number % 5 < 2;
    let header: String = header(number, is_extern, has_scanners, repairs);
    let mut random = Rng::with_seed(number as u64);
    loop {
        let mut writer = Writer { random: random.fork(), has_error, has_names, actions: 0 };
        let text: String = header.clone() + &writer.rules();
        let Ok(reference) = Reference::new(&text) else { continue };
        let (rules, (shifts, reductions)) = (reference.rules(), reference.conflicts());
        let uses = |name: &str| rules.iter().any(|(_, symbols)| symbols.contains(&name));
        let is_whole: bool = TOKENS.into_iter().all(uses) && uses("error") == has_error;
        if !is_whole || !(15..60).contains(&rules.len()) || shifts + 3 * reductions > 12 {
            continue;
        }
        let text =
            format!("#![expect(shift_reduce = {shifts}, reduce_reduce = {reductions})] {text}");
        let is_sound = |reference: Reference| {
            !says_any(&reference, &["error[", "derives-", "never-", "endless"])
        };
        if Reference::new(&text).is_ok_and(is_sound) {
            return Case { text, is_extern, has_scanners, repairs };
        }
    }
}

fn header(number: usize, is_extern: bool, has_scanners: bool, repairs: bool) -> String {
    let option = |text: &'static str, is_on: bool| if is_on { text } else { "" };
    let soft: &str = option("#[fallback(A)]", number % 7 < 3);
    let with: &str = option(" with scan", has_scanners);
    let tokens: String = if is_extern {
        format!(
            "extern crate::log::Letter {{ A -> Tracked = Letter::A(_), B = Letter::B(..), \
             C -> Tracked = Letter::C(_), {soft} D -> Tracked = Letter::D(_) }}"
        )
    } else {
        format!(
            "skip \" \"; #[placeholder(\"A\")] token A = \"A\"{with}; #[placeholder(\"B\")] token B = \"B\"{with}; \
             token C = \"C\"{with}; {soft} token D = \"D\"{with};"
        )
    };
    format!(
        "#![push] #![trace] {} {}\nuse crate::log::{{Tracked, act, {}}};\n\
         context(stamp: crate::log::Stamp);\ntype Error = u8;\n{tokens}\n\
         rule Closed<X> -> X {{ x:X B => x }}\n\
         rule Pair<X, Y> -> Tracked {{ x:X y:Y => act(0, (x, y)) }}\n",
        option("#![recover]", repairs),
        option("#![max_depth(7)]", number % 5 == 4),
        option("scan", has_scanners),
    )
}

struct Writer {
    random: Rng,
    has_error: bool,
    has_names: bool,
    actions: usize,
}

impl Writer {
    fn rules(&mut self) -> String {
        let mut text = String::new();
        for (index, (name, value_type)) in RULES.into_iter().enumerate() {
            let count: usize = self.random.usize(1..=3);
            let alternatives: Vec<String> = (0..count).map(|_| self.alternative(index)).collect();
            let opening: &str = ["pub", "", "", "", "", "#[inline]"][index];
            if self.has_names && index % 2 == 1 {
                let _ = write!(text, "#[name(\"some {name}\")]");
            }
            let _ = writeln!(
                text,
                "{opening} rule {name}{value_type} {{\n    {}\n}}",
                alternatives.join(",\n    ")
            );
        }
        text
    }

    fn alternative(&mut self, rule: usize) -> String {
        let has_value: bool = !RULES[rule].1.is_empty();
        // Chains of unit productions, and operators on their levels.
        if rule < 3 && self.random.u8(..3) == 0 {
            let (own, next) = (RULES[rule].0, RULES[rule + 1].0);
            let (operator, action) = (self.token(), self.action(&["l".into(), "r".into()], true));
            return format!("{next}, l:{own} {operator} r:{next} => {action}");
        }
        let (mut items, mut bound): (Vec<String>, Vec<String>) = Default::default();
        for index in 0..[0, 1, 1, 2, 2, 3, 3, 4][self.random.usize(..8)] {
            let symbol: String = if self.random.u8(..10) == 0 {
                let lent: Vec<String> =
                    bound.iter().filter(|_| self.random.bool()).cloned().collect();
                format!("do -> Tracked {}", self.action(&lent, true))
            } else {
                self.symbol(0)
            };
            let mut item = String::new();
            for (stem, sign, chance) in [("at", '@', 6), ("v", ':', 2)] {
                if self.random.u8(..chance) == 0 {
                    let _ = write!(item, "{stem}{index}{sign}");
                    bound.push(format!("{stem}{index}"));
                }
            }
            items.push(item + &symbol);
        }
        let symbols: String = if items.is_empty() { "()".to_owned() } else { items.join(" ") };
        if !has_value && bound.is_empty() {
            return symbols;
        }
        format!("{symbols} => {}", self.action(&bound, has_value))
    }

    /// `act` logs its number and its arguments, and `?` makes it one that can fail.
    fn action(&mut self, arguments: &[String], has_value: bool) -> String {
        self.actions += 1;
        let span = (self.random.u8(..4) == 0).then_some("span");
        let arguments = arguments.iter().map(String::as_str).chain(span);
        let nested: String =
            arguments.rev().fold("()".to_owned(), |rest, name| format!("({name}, {rest})"));
        let stamp: &str = if self.random.u8(..4) == 0 { "stamp.spend(); " } else { "" };
        let check: &str = if self.random.u8(..4) == 0 { ".checked()?" } else { "" };
        let end: &str = if has_value { "" } else { ";" };
        format!("{{ {stamp}act({}, {nested}){check}{end} }}", self.actions)
    }

    fn token(&mut self) -> &'static str {
        TOKENS[self.random.usize(..TOKENS.len())]
    }

    fn symbol(&mut self, depth: usize) -> String {
        match self.random.u8(if depth < 2 { 0 } else { 8 }..24) {
            choice @ 0..3 => self.symbol(2) + ["?", "*", "+"][usize::from(choice)],
            3 => format!("({} {})", self.symbol(depth + 1), self.symbol(depth + 1)),
            4 => format!("Sep<{}, {}>", self.symbol(depth + 1), self.token()),
            5 => format!("SepEnd<{}, {}>", self.symbol(depth + 1), self.token()),
            6 => format!("Closed<{}>", self.symbol(depth + 1)),
            7 => format!("Pair<{}, {}>", self.symbol(depth + 1), self.symbol(depth + 1)),
            8 if self.has_error => "error".to_owned(),
            9..15 => RULES[self.random.usize(..RULES.len())].0.to_owned(),
            _ => self.token().to_owned(),
        }
    }
}

/// Sentences, as far as a bounded derivation finds them, and each with a slip. A letter is a token.
#[must_use]
pub fn inputs(reference: &Reference, count: usize) -> Vec<String> {
    let (rules, random) = (reference.rules(), &mut Rng::with_seed(1));
    let mut inputs: Vec<String> = Vec::new();
    while inputs.len() < count {
        let (mut pending, mut input): (Vec<&str>, String) = (vec!["S"], String::new());
        for _ in 0..80 {
            let Some(symbol) = pending.pop() else { break };
            let own: Vec<_> = rules.iter().filter(|(left, _)| *left == symbol).collect();
            pending
                .extend(random.choice(own).into_iter().flat_map(|(_, right)| right.iter().rev()));
            input.extend(TOKENS.into_iter().filter(|token| *token == symbol));
        }
        inputs.push(input.clone());
        super::slip(&mut input, random, &TOKENS.concat());
        inputs.push(input);
    }
    inputs
}
