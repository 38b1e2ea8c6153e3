//! Seeded random grammars that mix every feature of the lexer, and a plain [`model`] of them.
//!
//! The rules are a pushdown automaton written out: each state is a rule that may be empty, or take
//! a token and go on in another state, or nest one between two tokens. Whether a closer is accepted
//! then depends on the whole stack, and the model needs no LR table to tell.

pub mod marks;
pub mod model;
pub mod patterns;
mod steering;

use std::fmt::Write;
use std::ops::Range;

use fastrand::Rng;

use self::marks::Mark;
use self::patterns::Pattern;

/// The build script compiles this many.
pub const COUNT: usize = 20;
/// These have no modes, guards or layout, but a pattern that reads far in vain.
const PLAIN_SEEDS: Range<u64> = 17..20;
const STATES: usize = 3;

/// Tokens are known by their index here. The first five nest or close, and have no pattern if
/// layout makes them.
pub const NEWLINE: usize = 0;
pub const INDENT: usize = 1;
pub const DEDENT: usize = 2;
pub const OPEN: usize = 3;
pub const CLOSE: usize = 4;
const NAME: usize = 5;
const KEYWORD: usize = 6;
const PATTERNS: [&str; 19] = [
    ";",
    "",
    "",
    "(",
    ")",
    "[ab]+",
    "ab",
    "[ab]+",
    ">",
    ">>",
    ".",
    "..",
    "[1]+",
    "[1]+[.]",
    "[>][ab ]*[>]",
    "[.][ab.]*[1]",
    "{..}",
    "",
    "",
];
const BRACED: usize = 16;
pub const OPEN_TAG: usize = 17;
const CLOSE_TAG: usize = 18;
/// The opener and the closer of a layout's `blocks`.
pub const BLOCK: [usize; 2] = [8, 12];
pub const TOKENS: usize = PATTERNS.len();
/// The other token that has the pattern of a name.
const TWIN: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Switch {
    Stay,
    Push(usize),
    To(usize),
    Pop,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Condition {
    OddLength,
    /// The number of tokens that the actions have seen.
    EvenCount,
}

#[derive(Clone)]
pub struct Rule {
    /// None for a skip.
    pub token: Option<usize>,
    pub pattern: Pattern,
    pub switch: Switch,
    pub is_contextual: bool,
    pub mark: Option<Mark>,
    pub before: Option<Pattern>,
    pub not_before: Option<Pattern>,
    pub condition: Option<Condition>,
    pub joins_lines: bool,
}

#[expect(clippy::struct_excessive_bools, reason = "each feature is drawn on its own")]
pub struct Layout {
    pub is_contextual: bool,
    pub after: Vec<usize>,
    pub indents: bool,
    pub has_brackets: bool,
    pub has_blocks: bool,
}

/// What a state does with a token.
#[derive(Clone, Copy)]
pub struct Edge {
    pub next: usize,
    /// For an opener: its closer, and the state after that.
    pub nests: Option<(usize, usize)>,
    /// The marks on the token, and on the state after it.
    pub mark: Option<Mark>,
    pub next_mark: Option<Mark>,
}

#[expect(clippy::struct_excessive_bools, reason = "each feature is drawn on its own")]
pub struct Case {
    pub modes: Vec<Vec<Rule>>,
    pub first_mode: usize,
    pub is_all_contextual: bool,
    pub layout: Option<Layout>,
    pub states: Vec<Vec<Option<Edge>>>,
    pub has_soft_keyword: bool,
    pub reads_bytes: bool,
    pub is_caseless: bool,
    pub repairs: bool,
    pub has_error_token: bool,
}

fn chance(random: &mut Rng, one_in: u8) -> bool {
    random.u8(..one_in) == 0
}

impl Rule {
    fn new(token: Option<usize>, pattern: &str) -> Self {
        let (pattern, switch) = (Pattern::new(pattern), Switch::Stay);
        Self {
            token,
            pattern,
            switch,
            is_contextual: false,
            mark: None,
            before: None,
            not_before: None,
            condition: None,
            joins_lines: false,
        }
    }

    fn guarded(mut self, random: &mut Rng, has_rust: bool) -> Self {
        const NEXT: [&str; 4] = [".", "[ab1]", "[ ]*[(]", "[.>][.>]"];
        self.is_contextual = self.token.is_some() && chance(random, 4);
        self.not_before = chance(random, 6).then(|| Pattern::new(NEXT[random.usize(..NEXT.len())]));
        let condition = if random.bool() { Condition::OddLength } else { Condition::EvenCount };
        self.condition = (chance(random, 7) && has_rust).then_some(condition);
        self
    }
}

/// Two tokens have one pattern, and the second could never match without a guard on the first.
fn remove_hidden_twin(rules: &mut Vec<Rule>) {
    let mut twins = rules.iter().filter(|rule| matches!(rule.token, Some(NAME | TWIN)));
    if let (Some(first), Some(_)) = (twins.next(), twins.next())
        && !(first.is_contextual || first.not_before.is_some() || first.condition.is_some())
    {
        rules.retain(|rule| rule.token != Some(TWIN));
    }
}

impl Case {
    /// Without Rust, `lrgen parse` can run it.
    #[must_use]
    pub fn new(seed: u64, has_rust: bool) -> Self {
        let random = &mut Rng::with_seed(seed);
        let layout: Option<Layout> = (!seed.is_multiple_of(4)).then(|| Layout {
            is_contextual: chance(random, 3),
            after: if chance(random, 4) { vec![NAME, CLOSE, 8, 12] } else { Vec::new() },
            indents: !chance(random, 4),
            has_brackets: !chance(random, 4),
            has_blocks: false,
        });
        let mut case = Self {
            modes: Vec::new(),
            first_mode: 0,
            is_all_contextual: false,
            states: Vec::new(),
            has_soft_keyword: random.bool(),
            reads_bytes: seed % 5 == 2,
            is_caseless: seed % 7 == 3,
            repairs: seed % 6 != 5,
            has_error_token: seed % 3 == 2,
            layout,
        };
        let count: usize = if random.bool() { 1 } else { 2 };
        case.modes = (0..count).map(|mode| case.mode(random, (mode, count), has_rust)).collect();
        if chance(random, 3) {
            let quote = |switch: Switch| Rule { switch, ..Rule::new(None, "~") };
            case.modes[0].push(quote(Switch::Push(count)));
            case.modes.push(vec![quote(Switch::Pop), Rule::new(None, "[ab \n\r\x0C]+")]);
        }
        if PLAIN_SEEDS.contains(&seed) {
            case.make_plain();
        }
        case.modes.iter_mut().for_each(remove_hidden_twin);
        let steering =
            (seed % 2 == 1 && !PLAIN_SEEDS.contains(&seed)).then(|| Rng::with_seed(!seed));
        steering.clone().into_iter().for_each(|mut random| case.steer_lexer(&mut random));
        case.states = (0..STATES).map(|_| case.state(random)).collect();
        if let Some(mut random) = steering {
            case.steer_rules(&mut random);
        }
        case
    }

    fn make_plain(&mut self) {
        const DOT_AND_RUN: [usize; 2] = [10, 15];
        let mut rules: Vec<Rule> = self.modes.swap_remove(0);
        rules.retain(|rule| rule.token.is_none_or(|token| !DOT_AND_RUN.contains(&token)));
        rules.extend(DOT_AND_RUN.map(|token| Rule::new(Some(token), PATTERNS[token])));
        let plain = |Rule { token, pattern, .. }| match pattern {
            Pattern::Join => Rule::new(None, Pattern::JOIN),
            pattern => Rule { pattern, ..Rule::new(token, "") },
        };
        (self.modes, self.layout) = (vec![rules.into_iter().map(plain).collect()], None);
    }

    fn mode(&self, random: &mut Rng, (mode, count): (usize, usize), has_rust: bool) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        for (token, pattern) in PATTERNS.into_iter().enumerate().filter(|(_, p)| !p.is_empty()) {
            let is_needed: bool = mode == 0 && matches!(token, OPEN | CLOSE | NAME | 8 | 12);
            if !is_needed && chance(random, 3) {
                continue;
            }
            let pattern: &str = if token == BRACED && random.bool() { "{{..}}" } else { pattern };
            let mut rule: Rule = Rule::new(Some(token), pattern).guarded(random, has_rust);
            if count > 1 && chance(random, 4) {
                rule.switch =
                    if random.bool() { Switch::Push(random.usize(..count)) } else { Switch::Pop };
                if let Switch::Push(mode) = rule.switch
                    && rules.len().is_multiple_of(3)
                {
                    rule.switch = Switch::To(mode);
                }
            }
            rules.push(rule);
        }
        let blanks: &[&str] = match random.u8(..3) {
            0 => &["[ \t\n\r\x0B\x0C]+"],
            1 => &["[ \t\x0C]+", "[\r]*[\n]", "[\r]"],
            _ => &["[ \t\x0B\x0C]", "[\n\r][ \n\r]*"],
        };
        rules.extend(blanks.iter().map(|blank| Rule::new(None, blank)));
        rules.push(Rule::new(None, "[#][ab. ]*").guarded(random, has_rust));
        if chance(random, 3) {
            rules.push(Rule::new(None, "[>][#][ab\n]*[#]").guarded(random, has_rust));
        }
        if self.layout.is_some() {
            rules.push(Rule { joins_lines: true, pattern: Pattern::Join, ..Rule::new(None, "") });
        }
        random.shuffle(&mut rules);
        rules
    }

    fn state(&self, random: &mut Rng) -> Vec<Option<Edge>> {
        let edge = |token: usize| {
            let nests = match token {
                DEDENT | CLOSE => return None,
                _ if !self.has(token) || chance(random, 4) => return None,
                INDENT | OPEN => Some((token + 1, random.usize(..STATES))),
                _ => None,
            };
            Some(Edge { next: random.usize(..STATES), nests, mark: None, next_mark: None })
        };
        (0..TOKENS).map(edge).collect()
    }

    /// Whether the grammar declares `token`.
    #[must_use]
    pub fn has(&self, token: usize) -> bool {
        self.is_made(token) || self.rules().any(|rule| rule.token == Some(token))
    }

    /// Whether layout makes `token`.
    #[must_use]
    pub fn is_made(&self, token: usize) -> bool {
        self.layout
            .as_ref()
            .is_some_and(|layout| token == NEWLINE || token <= DEDENT && layout.indents)
    }

    fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.modes.iter().flatten()
    }

    /// A pattern that is contextual makes the line breaks of its token so too.
    #[must_use]
    pub fn has_contextual_newline(&self) -> bool {
        let mut written = self.rules().filter(|rule| rule.token == Some(NEWLINE)).peekable();
        if written.peek().is_some() && !self.is_all_contextual {
            written.any(|rule| rule.is_contextual)
        } else {
            self.layout
                .as_ref()
                .is_some_and(|layout| layout.is_contextual && written.peek().is_none())
        }
    }

    /// Whether `tokens()` runs the parser beside the lexer.
    #[must_use]
    pub fn is_steered(&self) -> bool {
        self.first_mode != 0
            || self.has_contextual_newline()
            || self.rules().any(|rule| rule.is_contextual)
    }

    /// The header of the `pub` rule.
    #[must_use]
    pub fn start(&self) -> &'static str {
        if self.first_mode == 0 { "pub rule S" } else { "#[mode(M1)] pub rule S" }
    }

    #[must_use]
    pub fn fallback(&self, token: usize) -> Option<usize> {
        (token == KEYWORD && self.has_soft_keyword).then_some(NAME)
    }

    /// The options, the tokens and the layout of the `.lr` file.
    #[must_use]
    pub fn declarations(&self) -> String {
        let mut text = String::new();
        let options = [
            (self.reads_bytes, "bytes"),
            (self.is_caseless, "ignore_case"),
            (self.repairs, "recover"),
            (self.is_all_contextual, "contextual"),
        ];
        text.extend(
            options.iter().filter(|option| option.0).flat_map(|option| ["#![", option.1, "]\n"]),
        );
        text += if self.has(OPEN_TAG) { "pattern Letters = r\"[ab]*\";\n" } else { "" };
        for (mode, rules) in self.modes.iter().enumerate() {
            let body: String = rules.iter().map(|rule| self.declaration(rule)).collect();
            let _ = match mode {
                0 => write!(text, "{body}"),
                _ => write!(text, "mode M{mode} {{\n{body}}}\n"),
            };
        }
        if let Some(layout) = &self.layout {
            text += &self.layout_block(layout);
        }
        text
    }

    /// The `.lr` file. Its actions log each token, and `crate::scanning::Log` is the type for that.
    #[must_use]
    pub fn grammar(&self) -> String {
        let mut text = String::from("#![trace]\ncontext(log: &mut crate::scanning::Log);\n");
        text += &self.declarations();
        text.extend([self.start(), " { S0 }\n"]);
        for (state, edges) in self.states.iter().enumerate() {
            let _ = write!(text, "rule S{state} {{ ()");
            for (token, edge) in edges.iter().enumerate() {
                let Some(Edge { next, nests, mark, next_mark }) = *edge else { continue };
                let (mark, next_mark) = (Mark::written(mark), Mark::written(next_mark));
                let _ = write!(text, ", {mark}W{token} {next_mark}S{next}");
                text.extend(nests.map(|(closer, after)| format!(" W{closer} S{after}")));
            }
            text += if self.has_error_token && state == 0 { ", error W5 S1 }\n" } else { " }\n" };
        }
        for token in (0..TOKENS).filter(|&token| self.has(token)) {
            let _ = writeln!(text, "rule W{token} {{ T{token} => log.push(({token}, span)) }}");
        }
        text
    }

    fn declaration(&self, rule: &Rule) -> String {
        let mut text: String = Mark::written(rule.mark);
        text += if rule.is_contextual && !self.is_all_contextual { "#[contextual] " } else { "" };
        text += if rule.joins_lines { "#[joins_lines] " } else { "" };
        let switch: String = match rule.switch {
            Switch::Stay => String::new(),
            Switch::Push(0) => "#[push(Main)] ".to_owned(),
            Switch::Push(mode) => format!("#[push(M{mode})] "),
            Switch::To(0) => "#[switch(Main)] ".to_owned(),
            Switch::To(mode) => format!("#[switch(M{mode})] "),
            Switch::Pop => "#[pop] ".to_owned(),
        };
        text += &switch;
        text += &rule.token.map_or("skip ".to_owned(), |token| {
            let soft: &str = self.fallback(token).map_or("", |_| "#[fallback(T5)] ");
            format!("{soft}#[name(\"T{token}\")] #[placeholder(\"_\")] token T{token} = ")
        });
        text += &rule.pattern.written();
        text.extend(rule.before.as_ref().map(|next| format!(" before {}", next.written())));
        text.extend(rule.not_before.as_ref().map(|next| format!(" not_before {}", next.written())));
        text + match rule.condition {
            None => ";\n",
            Some(Condition::OddLength) => " if text.len() % 2 == 1;\n",
            Some(Condition::EvenCount) => " if log.len().is_multiple_of(2);\n",
        }
    }

    fn layout_block(&self, layout: &Layout) -> String {
        let mut text = String::new();
        if self.rules().all(|rule| rule.token != Some(NEWLINE)) {
            text += if layout.is_contextual { "#[contextual] token T0;\n" } else { "token T0;\n" };
        }
        text += if layout.indents {
            "token T1; token T2;\nlayout { indent T1 T2; "
        } else {
            "layout { "
        };
        text += if layout.has_brackets { "brackets T3 T4; " } else { "" };
        text += if layout.has_blocks { "blocks T8 T12; " } else { "" };
        text += if layout.after.is_empty() { "newline T0" } else { "newline T0 after" };
        layout.after.iter().for_each(|token| _ = write!(text, " T{token}"));
        text + "; }\n"
    }

    /// It grows by pieces, and mostly by those that leave it valid so far.
    pub fn input(&self, random: &mut Rng) -> Vec<u8> {
        const OF_TAGS: [&str; 8] = ["<a|", "<aBa|", "<ba1a|", "|<", "| ab<", "|ba<", "|a", "<"];
        const PIECES: [&str; 39] = [
            "a",
            "ab",
            "AB",
            "bab",
            "1",
            "11",
            ".",
            "..",
            ">",
            ">>",
            "(",
            "(",
            ")",
            ")",
            ";",
            " ",
            " ",
            "\n",
            "\n",
            "\n ",
            "\n  ",
            "\n  ",
            "\r\n    ",
            "\r\t",
            "\n\ta\n        ",
            "\n  a\n\t",
            "\n\x0C ",
            "\n        ",
            "#a",
            ">#a\n#",
            "\\\n",
            "\\\r",
            "\n\x0C\\\n",
            "\n \x0B",
            "~",
            "{",
            "}",
            "{a{\n}}",
            "é",
        ];
        let mut input: Vec<u8> = if chance(random, 12) { "\u{feff}".into() } else { Vec::new() };
        for _ in 0..random.usize(..40) {
            let length: usize = input.len();

            let pieces: &[&str] =
                if self.has(OPEN_TAG) && chance(random, 4) { &OF_TAGS } else { &PIECES };
            input.extend(pieces[random.usize(..pieces.len())].bytes());
            input.extend((self.reads_bytes && chance(random, 40)).then_some(0xFF));
            let fault = model::parse(self, &input).err();
            if fault.is_some_and(|fault| !fault.is_at_end) && !chance(random, 25) {
                input.truncate(length);
            }
        }
        input
    }
}
