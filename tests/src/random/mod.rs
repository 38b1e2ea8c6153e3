//! Seeded random grammars. A token is a small letter or `!` for `error`, and a rule a capital.

pub mod compiled;
pub mod featured;
pub mod forking;
pub mod named;

use std::fmt::Write;

use fastrand::Rng;
use lrgen::reference::Reference;

pub const TOKENS: &str = "abcd";
pub const ERROR: char = '!';
const RULES: &str = "STUVW";
const ASSOCIATIVITIES: [(&str, &str); 4] =
    [("left", "%left"), ("right", "%right"), ("nonassoc", "%nonassoc"), ("level", "%precedence")];

#[derive(Clone, Debug)]
pub struct Production {
    pub left: char,
    pub right: String,
    pub precedence: Option<char>,
    pub glr: bool,
    /// The number of its `#[prefer]`.
    pub rank: Option<u8>,
    pub is_mistake: bool,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    /// Those of one rule are together, and the first rule is the start.
    pub productions: Vec<Production>,
    /// The rules that have a `#[name]`. That of `S` is "some S".
    pub named: String,
    /// Loosest first: an index of `ASSOCIATIVITIES`, and tokens.
    levels: Vec<(usize, String)>,
}

fn pick(random: &mut Rng, letters: &str) -> char {
    letters.as_bytes()[random.usize(..letters.len())].into()
}

/// Inserts, deletes or replaces one of the `letters`, or now and then none.
fn slip(input: &mut String, random: &mut Rng, letters: &str) {
    let start: usize = random.usize(..=input.len());
    let end: usize = input.len().min(start + random.usize(..2));
    let noise: String = pick(random, letters).to_string().repeat(random.usize(..2));
    input.replace_range(start..end, &noise);
}

/// `LRGEN_TEST_SCALE=3` makes every property test three times as long.
///
/// # Panics
///
/// If the variable is no number.
#[must_use]
pub fn scale() -> usize {
    std::env::var("LRGEN_TEST_SCALE")
        .map_or(1, |scale| scale.parse().expect("the scale is a number"))
}

/// A symbol as a `.lr` file has it.
#[must_use]
pub fn name(symbol: char) -> String {
    match symbol {
        ERROR => "error".to_owned(),
        'a'..='z' => format!("\"{symbol}\""),
        _ => symbol.to_string(),
    }
}

impl Grammar {
    /// `tokens` are those that its rules may use.
    #[must_use]
    pub fn new(seed: u64, tokens: &str) -> Self {
        let random = &mut Rng::with_seed(seed);
        let rules: &str = &RULES[..random.usize(1..=RULES.len())];
        let mut levels: Vec<(usize, String)> = Vec::new();
        let mut ranked: Vec<char> = TOKENS.chars().collect();
        random.shuffle(&mut ranked);
        ranked.truncate(if random.bool() { random.usize(1..=TOKENS.len()) } else { 0 });
        for &token in &ranked {
            match levels.last_mut().filter(|_| random.u8(..3) == 0) {
                Some((_, members)) => members.push(token),
                None => levels.push((random.usize(..ASSOCIATIVITIES.len()), token.into())),
            }
        }
        let mut productions: Vec<Production> = Vec::new();
        for left in rules.chars() {
            for _ in 0..random.usize(1..=4) {
                let length: usize = [0, 1, 1, 1, 2, 2, 3, 3, 4][random.usize(..9)];
                let symbol = |_| {
                    let letters: &str = if random.u8(..5) < 2 { rules } else { tokens };
                    pick(random, letters)
                };
                let right: String = (0..length).map(symbol).collect();
                let precedence = random.choice(&ranked).copied().filter(|_| random.u8(..4) == 0);
                let (glr, rank, is_mistake) = Default::default();
                productions.push(Production { left, right, precedence, glr, rank, is_mistake });
            }
        }
        Self { productions, named: String::new(), levels }
    }

    #[must_use]
    pub fn has_precedence(&self) -> bool {
        !self.levels.is_empty()
    }

    /// Whether each rule derives a sentence and is reached from the start. lrgen tells that too, but
    /// this is far quicker, and most random grammars fail.
    #[must_use]
    pub fn has_no_useless_rule(&self) -> bool {
        let (mut productive, mut reached) = (String::new(), String::from(self.productions[0].left));
        for _ in RULES.chars() {
            for Production { left, right, .. } in &self.productions {
                if right.chars().all(|symbol| !symbol.is_uppercase() || productive.contains(symbol))
                {
                    productive.push(*left);
                }
                if reached.contains(*left) {
                    reached += right;
                }
            }
        }
        self.productions.iter().all(|p| productive.contains(p.left) && reached.contains(p.left))
    }

    /// As a `.lr` file without values.
    #[must_use]
    pub fn plain(&self, algorithm: &str) -> String {
        let symbols = |_, right: &str| right.chars().map(name).collect::<Vec<String>>().join(" ");
        format!("#![algorithm({algorithm})]\n{}", self.rules(|_| "", symbols))
    }

    /// The precedence and the rules, given each rule's `-> Type` and each alternative's text.
    fn rules(
        &self,
        value_type: impl Fn(char) -> &'static str,
        alternative: impl Fn(usize, &str) -> String,
    ) -> String {
        let mut text: String = "precedence {".to_owned();
        for (associativity, members) in &self.levels {
            let members: Vec<String> = members.chars().map(name).collect();
            let _ = write!(text, " {} {};", ASSOCIATIVITIES[*associativity].0, members.join(" "));
        }
        for (index, Production { left, right, precedence, glr, rank, is_mistake }) in
            self.productions.iter().enumerate()
        {
            if index == 0 || self.productions[index - 1].left != *left {
                let visibility: &str = if index == 0 { "pub " } else { "" };
                text += " }\n";
                if self.named.contains(*left) {
                    let _ = write!(text, "#[name(\"some {left}\")] ");
                }
                let _ = writeln!(text, "{visibility}rule {left}{} {{", value_type(*left));
            }
            let attributes: [Option<String>; 4] = [
                is_mistake.then(|| format!("#[mistake(\"mistake {index}\")] ")),
                precedence.map(|token| format!("#[prec({})] ", name(token))),
                glr.then(|| "#[glr] ".to_owned()),
                rank.map(|rank| format!("#[prefer({rank})] ")),
            ];
            let empty: &str = if right.is_empty() { "()" } else { "" };
            let body: String = alternative(index, right);
            let _ = writeln!(
                text,
                "    {}{empty}{body},",
                attributes.into_iter().flatten().collect::<String>()
            );
        }
        text + "}\n"
    }

    /// As a yacc file, given the action of each production.
    #[must_use]
    pub fn yacc(&self, action: impl Fn(usize) -> String) -> String {
        let symbols = |letters: &str| {
            let names = letters.chars().map(|letter| name(letter).replace('"', "'"));
            names.collect::<Vec<String>>().join(" ")
        };
        let mut text = String::new();
        for (associativity, members) in &self.levels {
            let _ = writeln!(text, "{} {}", ASSOCIATIVITIES[*associativity].1, symbols(members));
        }
        text += "%%\n";
        for (index, Production { left, right, precedence, rank, .. }) in
            self.productions.iter().enumerate()
        {
            let level = precedence.map(|token| format!("%prec '{token}'")).unwrap_or_default();
            let rank = rank.map(|rank| format!("%dprec {rank}")).unwrap_or_default();
            let _ = writeln!(text, "{left}: {} {level} {rank} {};", symbols(right), action(index));
        }
        text
    }

    /// Sentences, as far as a bounded derivation finds them, and each with a slip or two.
    #[must_use]
    pub fn inputs(&self, count: usize) -> Vec<String> {
        let random = &mut Rng::with_seed(self.productions.len() as u64);
        let mut inputs: Vec<String> = Vec::new();
        while inputs.len() < count {
            let mut form: String = self.productions[0].left.into();
            for _ in 0..25 {
                let Some(position) = form.find(char::is_uppercase) else { break };
                let own = self.productions.iter().filter(|p| form[position..].starts_with(p.left));
                let chosen: Option<&Production> = random.choice(own.collect::<Vec<_>>());
                form.replace_range(position..=position, chosen.map_or("", |p| &p.right));
            }
            form.retain(char::is_lowercase);
            inputs.push(form.clone());
            for _ in 0..2 {
                slip(&mut form, random, TOKENS);
                inputs.push(form.clone());
            }
        }
        inputs
    }
}

pub fn names(input: &str) -> Vec<String> {
    input.chars().map(name).collect()
}

/// Token `n` gets the bytes `2n + 1..2n + 2`.
pub fn spaced(input: &str) -> String {
    input.chars().flat_map(|letter| [' ', letter]).collect()
}

/// Whether any message about the grammar has one of `parts`.
pub fn says_any(reference: &Reference, parts: &[&str]) -> bool {
    let messages: String = reference.messages();
    parts.iter().any(|part| messages.contains(part))
}
