//! A yacc grammar after `lrgen import`, given a lexer and actions.
//!
//! [`Imported`] reads the layout that `import` writes: a token on each line, and blanks between symbols.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::command;
use crate::process::usage;
use crate::program::Grammar;

pub struct Imported {
    /// All but the rules.
    declarations: String,
    /// The text of each token that has a name.
    spellings: HashMap<String, String>,
    pub rules: Vec<Rule>,
    pub start: String,
    pub states: u64,
}

pub struct Rule {
    pub name: String,
    /// Each has its symbols, among its attributes and its empty mid-rule actions.
    pub alternatives: Vec<Vec<String>>,
}

impl Imported {
    pub fn new(file: &Path) -> Result<Self> {
        // `check` fails on conflicts, but still counts them.
        let check = command::on_file("check --no-examples --format json", file)?;
        let summary: Value = serde_json::from_str(&usage(&check)?.out)?;
        let count = |key: &str| summary[key].as_u64().with_context(|| format!("no {key}"));
        let mut imported = Self {
            declarations: format!(
                "#![expect(shift_reduce = {}, reduce_reduce = {})]\n",
                count("shift_reduce")?,
                count("reduce_reduce")?
            ),
            spellings: HashMap::new(),
            rules: Vec::new(),
            start: String::new(),
            states: count("states")?,
        };
        imported.read(&command::import(file)?);
        Ok(imported)
    }

    fn read(&mut self, text: &str) {
        let mut lines = text.lines().filter(|line| !line.starts_with("#![expect"));
        while let Some(line) = lines.next() {
            match line.split(' ').collect::<Vec<&str>>()[..] {
                [.., "rule", name, "{"] => {
                    if line.starts_with("pub ") {
                        name.clone_into(&mut self.start);
                    }
                    let body = lines.by_ref().take_while(|line| *line != "}");
                    self.rules.push(Rule::new(name, body.flat_map(str::split_whitespace)));
                }
                [.., "token", name] => self.declare(name.trim_end_matches(';')),
                _ => self.declarations.extend([line, "\n"]),
            }
        }
        self.declarations += "skip \" \";\n";
    }

    /// The spelling is short, so that lexing hides little of the parser's time.
    fn declare(&mut self, token: &str) {
        let spelling: String = format!("K{}", self.spellings.len());
        self.declarations.extend(["token ", token, " = \"", &spelling, "\";\n"]);
        self.spellings.insert(token.to_owned(), spelling);
    }

    /// The text of `word`, if it is a token.
    pub fn spelling(&self, word: &str) -> Option<String> {
        self.spellings.get(word).cloned().or_else(|| serde_json::from_str(word).ok())
    }

    /// With `#![recover]`, and actions that build the `Node` of `programs/trees.rs`.
    pub fn with_trees(&self) -> Grammar {
        let mut text: String = format!("#![recover]\n{}", self.declarations);
        let mut number: usize = 0;
        for Rule { name, alternatives } in &self.rules {
            let visibility: &str = if *name == self.start { "pub " } else { "" };
            text.extend([visibility, "rule ", name, " -> crate::Node<'src> {\n"]);
            for words in alternatives {
                number += 1;
                text.extend([&self.with_action(words, number), ",\n"]);
            }
            text += "}\n";
        }
        Grammar { text, start: self.start.clone() }
    }

    /// Each rule and each named token is a child. A rule that stands alone is passed on as it is.
    fn with_action(&self, words: &[String], number: usize) -> String {
        let is_rule = |word: &String| self.rules.iter().any(|rule| rule.name == *word);
        if let [only] = words
            && is_rule(only)
        {
            return only.clone();
        }
        let (mut symbols, mut children): (Vec<String>, Vec<String>) = (words.to_vec(), Vec::new());
        for (index, symbol) in symbols.iter_mut().enumerate() {
            if is_rule(symbol) {
                children.push(format!("v{index}"));
            } else if self.spellings.contains_key(symbol) {
                children.push(format!("crate::Node::Leaf(v{index})"));
            } else {
                continue;
            }
            *symbol = format!("v{index}:{symbol}");
        }
        let (symbols, children): (String, String) = (symbols.join(" "), children.join(", "));
        format!("{symbols} => crate::Node::Branch({number}, Box::new([{children}]))")
    }
}

impl Rule {
    /// A comma ends the last word of each alternative.
    fn new<'a>(name: &str, words: impl Iterator<Item = &'a str>) -> Self {
        let words: Vec<&str> = words.collect();
        let without_comma = |word: &&str| word.trim_end_matches(',').to_owned();
        let alternatives = (words.split_inclusive(|word| word.ends_with(',')))
            .map(|words| words.iter().map(without_comma).collect());
        Self { name: name.to_owned(), alternatives: alternatives.collect() }
    }
}
