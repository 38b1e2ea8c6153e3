//! Seeded random grammars in which all the features meet, for holding every driver to one answer.
//!
//! Each has the lexer and the rules of a [`Case`], with its modes, layout, guards, soft keyword and
//! `error`. To those it adds second ways to read a token, which fork, mistakes, names and `insert`.

use std::fmt::Write;

use fastrand::Rng;

use crate::scanning::marks::Mark;
use crate::scanning::{Case, Edge, TOKENS};

/// The build script compiles this many.
pub const COUNT: usize = 5;

/// What the actions log: the number of a rule, and its span if the grammar reads spans.
pub type Log = Vec<(usize, std::ops::Range<usize>)>;

pub struct Mixed {
    pub case: Case,
    pub text: String,
    /// The numbers of the rules that have an action and make a node. The others are lone symbols.
    pub nodes: Vec<usize>,
    pub reads_spans: bool,
    rules: usize,
}

impl Mixed {
    pub fn new(seed: u64) -> Self {
        let (case, random) = (Case::new(seed, false), &mut Rng::with_seed(!seed));
        let (forks, has_mistakes, has_names) = (seed % 3 != 1, seed % 5 != 3, seed % 4 != 2);
        let mut text = String::from("#![tree] #![trace] #![stream]\n");
        // A push parser cannot have marks on symbols, and each grammar that is compiled has one.
        let has_marks: bool = seed % 2 == 1 && seed >= COUNT as u64;
        text += if has_marks { "" } else { "#![push]\n" };
        text += if forks { "#![glr]\n" } else { "" };
        text += if seed % 7 == 4 { "#![max_depth(6)]\n" } else { "" };
        text += if case.has_error_token && random.bool() { "#![error_details]\n" } else { "" };
        text += "context(log: &mut lrgen_tests::mixed::Log);\n";
        let inserts: bool = seed.is_multiple_of(5);
        let mut declarations: String = case.declarations();
        if inserts {
            declarations += if case.layout.is_none() { "layout { }\n" } else { "" };
            declarations = declarations
                .replace("layout { ", "token Empty;\nlayout { insert Empty before T4 T8; ");
        }
        text += &declarations;
        let mut mixed =
            Self { case, text, nodes: Vec::new(), reads_spans: seed % 6 != 1, rules: 0 };
        mixed.rule(mixed.case.start(), &[(String::new(), "S0".to_owned())]);

        let mut twins: Vec<usize> = Vec::new();
        for (state, edges) in mixed.case.states.clone().into_iter().enumerate() {
            let mut alternatives = vec![(String::new(), "()".to_owned())];
            for (token, edge) in edges.into_iter().enumerate() {
                let Some(Edge { next, nests, .. }) = edge else { continue };
                let rest = nests.map(|(closer, after)| format!(" W{closer} S{after}"));
                let rest: String = rest.unwrap_or_default();
                let mut attributes = |rank: u8| {
                    let is_mistake: bool = has_mistakes && random.u8(..16) == 0;
                    let mistake = is_mistake.then(|| format!("#[mistake(\"S{state} T{token}\")] "));
                    let rank = (forks && random.u8(..8) > 0).then(|| format!("#[prefer({rank})] "));
                    mistake.into_iter().chain(rank).collect::<String>()
                };
                alternatives.push((attributes(2), format!("W{token} S{next}{rest}")));
                let twin = (attributes(1), format!("X{token} S{}{rest}", (next + token) % 3));
                if forks && random.u8(..5) == 0 {
                    alternatives.push(twin);
                    twins.push(token);
                }
            }
            if mixed.case.has_error_token && state == 0 {
                alternatives.push((String::new(), "error W5 S1".to_owned()));
            }
            if inserts && state != 2 {
                alternatives.push((String::new(), "Empty S2".to_owned()));
            }
            let name: &str = if has_names && state == 1 { "#[name(\"a phrase\")] " } else { "" };
            mixed.rule(&format!("{name}rule S{state}"), &alternatives);
        }
        for token in 0..TOKENS {
            let mark = mixed.case.states[0][token].and_then(|edge| edge.mark).filter(|_| has_marks);
            let (symbol, is_mistake) = (format!("T{token}"), has_mistakes && random.u8(..4) == 0);
            if mixed.case.has(token) {
                mixed.rule(&format!("rule W{token}"), &[(Mark::written(mark), symbol.clone())]);
            }
            if twins.contains(&token) {
                let mistake: &str = if is_mistake { "#[mistake(\"a twin\")] " } else { "" };
                mixed.rule(&format!("rule X{token}"), &[(mistake.to_owned(), symbol)]);
            }
        }
        mixed
    }

    /// Adds a rule, given the attributes and the symbols of each alternative.
    fn rule(&mut self, header: &str, alternatives: &[(String, String)]) {
        let _ = writeln!(self.text, "{header} {{");
        for (attributes, symbols) in alternatives {
            self.rules += 1;
            let (number, span) = (self.rules, if self.reads_spans { "span" } else { "0..0" });
            let _ = if symbols.contains([' ', '(']) {
                self.nodes.push(number);
                let action = format!("log.push(({number}, {span}))");
                writeln!(self.text, "    #[node(P{number})] {attributes}{symbols} => {action},")
            } else {
                writeln!(self.text, "    {attributes}{symbols},")
            };
        }
        self.text += "}\n";
    }

    /// What the actions would have logged of these `reductions`.
    pub fn logged(&self, reductions: Log) -> Log {
        let logged = reductions.into_iter().filter(|(number, _)| self.nodes.contains(number));
        logged.map(|(number, span)| (number, if self.reads_spans { span } else { 0..0 })).collect()
    }

    /// Inputs that are mostly valid, and now and then two of them joined.
    pub fn inputs(&self, count: usize) -> Vec<Vec<u8>> {
        let random = &mut Rng::with_seed(self.text.len() as u64);
        let input =
            |round: usize| (0..=round % 4 / 3).flat_map(|_| self.case.input(random)).collect();
        (0..count).map(input).collect()
    }
}
