//! Random grammars with groups, repetitions, templates, inline rules and bindings. A sentence is
//! made together with the tree that it must have.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use lrgen::reference::Reference;
use lrgen_runtime::tree::{Kind, Node};
use lrgen_tests::trees::{checked, kind_name};

use crate::support::seeds;

const RULES: usize = 5;
const TEMPLATES: &str = r#"#![tree] skip " "; token Word = r"[A-Z]";
rule Wrap<X> { "<" X ">" }
rule Two<X> { "{" first:X ":" second:X "}" Word }
rule Boxed<X> { #[node(Boxed)] "[" inner:X "]" }
rule Chain<X> { "." X, "," X Chain<X> }
"#;

#[derive(Clone)]
enum Symbol {
    Literal(String),
    Word,
    Rule(usize),
    /// The item, the least and the most of it, and a separator.
    Repeated(Box<Self>, usize, usize, Option<String>),
    /// A group or a template.
    Choice(Vec<Alternative>),
}

#[derive(Clone)]
struct Alternative {
    node: Option<String>,
    members: Vec<(Option<String>, Symbol)>,
}

type Rule = Vec<Alternative>;

/// A child, with its field.
struct Element {
    field: Option<String>,
    is_value: bool,
    text: String,
}

impl Symbol {
    fn is_literal(&self) -> bool {
        match self {
            Self::Literal(_) => true,
            Self::Word | Self::Rule(_) => false,
            Self::Repeated(item, ..) => item.is_literal(),
            // Each template here has a literal that no group has.
            Self::Choice(alternatives) => {
                alternatives.iter().flat_map(|own| &own.members).all(|own| {
                    own.1.is_literal() && !matches!(&own.1, Self::Literal(text) if text.len() == 1)
                })
            }
        }
    }
}

fn unbound(symbols: impl IntoIterator<Item = Symbol>) -> Alternative {
    Alternative { node: None, members: symbols.into_iter().map(|own| (None, own)).collect() }
}

struct Writer {
    random: Rng,
    names: usize,
}

impl Writer {
    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn keyword(&mut self) -> (String, Symbol) {
        let word: String = self.fresh("k");
        (format!("{word:?}"), Symbol::Literal(word))
    }

    /// It uses only rules after `rule`, so that sentences end.
    fn symbol(&mut self, rule: usize, depth: usize) -> (String, Symbol) {
        let choice: u8 = self.random.u8(if depth < 2 { 0..15 } else { 10..15 });
        if choice >= 10 {
            return match self.random.choice(rule + 1..RULES).filter(|_| choice < 13) {
                Some(other) => (format!("R{other}"), Symbol::Rule(other)),
                None if choice == 14 => self.keyword(),
                None => ("Word".to_owned(), Symbol::Word),
            };
        }
        let ((text, item), (mark, marker)) = (self.symbol(rule, depth + 1), self.keyword());
        let sign = |text: &str| Symbol::Literal(text.to_owned());
        let repeated = |least, most, separator| {
            Symbol::Repeated(Box::new(item.clone()), least, most, separator)
        };
        let separator = || Some(mark.trim_matches('"').to_owned());
        let bound = |name: &str| (Some(name.to_owned()), item.clone());
        let template =
            |name: &str, own: Vec<Alternative>| (format!("{name}<{text}>"), Symbol::Choice(own));
        match choice {
            0 => (format!("{text}?"), repeated(0, 1, None)),
            1 => (format!("{text}*"), repeated(0, 3, None)),
            2 => (format!("{text}+"), repeated(1, 3, None)),
            3 => (format!("Sep<{text}, {mark}>"), repeated(0, 3, separator())),
            4 => (format!("({mark} {text})"), Symbol::Choice(vec![unbound([marker, item])])),
            5 => (
                format!("({text} | {mark} {text})"),
                Symbol::Choice(vec![unbound([item.clone()]), unbound([marker, item])]),
            ),
            6 => template("Wrap", vec![unbound([sign("<"), item, sign(">")])]),
            7 => {
                let mut two = unbound([sign("{"), sign(":"), sign("}"), Symbol::Word]);
                two.members.insert(1, bound("first"));
                two.members.insert(3, bound("second"));
                template("Two", vec![two])
            }
            8 => {
                let members = vec![(None, sign("[")), bound("inner"), (None, sign("]"))];
                template("Boxed", vec![Alternative { node: Some("Boxed".to_owned()), members }])
            }
            _ => {
                let last = unbound([sign("."), item.clone()]);
                template(
                    "Chain",
                    vec![unbound([sign(","), item, Symbol::Choice(vec![last.clone()])]), last],
                )
            }
        }
    }

    fn alternative(&mut self, rule: usize, is_flat: bool, text: &mut String) -> Alternative {
        let node: Option<String> = (!is_flat).then(|| self.fresh("N"));
        let mut own = Alternative { node, members: Vec::new() };
        text.extend(own.node.iter().map(|name| format!("#[node({name})] ")));
        // So many optional symbols are not written out, but split.
        let is_long: bool = self.random.u8(..12) == 0;
        for index in 0..if is_long { 8 } else { self.random.usize(1..5) } {
            let (mut written, mut symbol) = if is_long || index == 0 && self.random.u8(..4) > 0 {
                self.keyword()
            } else {
                self.symbol(rule, 0)
            };
            if is_long && index > 0 {
                (written, symbol) = (written + "?", Symbol::Repeated(Box::new(symbol), 0, 1, None));
            }
            let binding: Option<String> = self.random.bool().then(|| self.fresh("f"));
            text.extend(binding.iter().map(|name| format!("{name}:")));
            write!(text, "{written} ").unwrap();
            if let Some(name) = binding.as_ref().filter(|_| self.random.u8(..10) == 0) {
                write!(text, "do {{ drop({name}); }} ").unwrap();
            }
            own.members.push((binding, symbol));
        }
        *text += ",\n";
        own
    }

    fn grammar(&mut self) -> (String, Vec<Rule>) {
        let mut text: String = TEMPLATES.to_owned();
        let mut rule = |index: usize| {
            let [is_flat, is_inline] = [(); 2].map(|()| index > 0 && self.random.u8(..3) == 0);
            let words = [(is_flat, "#[flatten] "), (is_inline, "#[inline] "), (index == 0, "pub ")];
            text.extend(words.into_iter().filter(|word| word.0).map(|word| word.1));
            writeln!(text, "rule R{index} {{").unwrap();
            let alternatives = (0..self.random.usize(1..3))
                .map(|_| self.alternative(index, is_flat, &mut text))
                .collect();
            text += "}\n";
            alternatives
        };
        let rules: Vec<Rule> = (0..RULES).map(&mut rule).collect();
        (text, rules)
    }
}

struct Sentence<'a> {
    rules: &'a [Rule],
    random: &'a mut Rng,
    words: Vec<String>,
}

fn joined(children: impl Iterator<Item = (Option<String>, String)>) -> String {
    children
        .flat_map(|(field, text)| {
            [field.map(|name| name + ":").unwrap_or_default(), text, " ".to_owned()]
        })
        .collect()
}

impl Sentence<'_> {
    fn token(&mut self, text: &str, is_value: bool) -> Element {
        self.words.push(text.to_owned());
        Element { field: None, is_value, text: text.to_owned() }
    }

    fn symbol(&mut self, symbol: &Symbol) -> Vec<Element> {
        match symbol {
            Symbol::Literal(text) => vec![self.token(text, true)],
            Symbol::Word => vec![self.token("W", true)],
            Symbol::Rule(index) => self.choice(&self.rules[*index]),
            Symbol::Choice(alternatives) => self.choice(alternatives),
            Symbol::Repeated(item, least, most, separator) => {
                let mut elements: Vec<Element> = Vec::new();
                for index in 0..self.random.usize(*least..=*most) {
                    elements.extend(
                        separator.iter().filter(|_| index > 0).map(|own| self.token(own, false)),
                    );
                    elements.extend(self.symbol(item));
                }
                elements
            }
        }
    }

    fn choice(&mut self, alternatives: &[Alternative]) -> Vec<Element> {
        let Alternative { node, members } = self.random.choice(alternatives).unwrap();
        let has_bindings: bool = members.iter().any(|own| own.0.is_some());
        let is_all_literal: bool = members.iter().all(|own| own.1.is_literal());
        let mut elements: Vec<Element> = Vec::new();
        for (binding, symbol) in members {
            for mut element in self.symbol(symbol) {
                if binding.is_some() {
                    element.field = binding.clone().filter(|_| element.is_value);
                }
                element.is_value &= if has_bindings {
                    binding.is_some()
                } else {
                    is_all_literal || !symbol.is_literal()
                };
                elements.push(element);
            }
        }
        let Some(name) = node else { return elements };
        let text =
            format!("{name}({})", joined(elements.into_iter().map(|own| (own.field, own.text))));
        vec![Element { field: None, is_value: true, text }]
    }
}

fn with_fields<K: Kind<Text = [u8]>>(node: Node<K>) -> String {
    if node.token().is_some() {
        return node.text().escape_ascii().to_string();
    }
    let children = node.children().map(|own| (own.field().map(str::to_owned), with_fields(own)));
    format!("{}({})", kind_name(node), joined(children))
}

/// The least and the most that each method of the generated views may return, by node and field.
fn methods(module: &str) -> BTreeMap<(&str, &str), (usize, usize)> {
    let (mut methods, mut owner) = (BTreeMap::new(), "");
    for line in module.split("pub mod nodes").nth(1).unwrap().lines().map(str::trim) {
        if let Some(rest) = line.strip_prefix("pub struct ") {
            owner = rest.split('<').next().unwrap();
        } else if let Some((name, result)) =
            line.strip_prefix("pub fn ").and_then(|rest| rest.split_once("(self) -> "))
        {
            let most: usize = if result.starts_with("impl") { usize::MAX } else { 1 };
            let least = usize::from(most == 1 && !result.contains("Option"));
            methods.extend((name != "node").then_some(((owner, name), (least, most))));
        }
    }
    methods
}

#[test]
fn each_child_is_in_the_field_of_its_place_and_each_method_fits_its_field() {
    let mut grammars: usize = 0;
    for seed in seeds(80) {
        let mut writer = Writer { random: Rng::with_seed(seed), names: 0 };
        let (text, rules): (String, Vec<Rule>) = writer.grammar();
        let Ok(reference) = Reference::new(&text) else { continue };
        let Some(module) = reference.module() else { continue };
        let module: String = module.replace("(\n            self,\n        )", "(self)");
        let methods = methods(&module);
        grammars += 1;
        reference.lend(|parser| {
            for _ in 0..8 {
                let mut sentence =
                    Sentence { rules: &rules, random: &mut writer.random, words: Vec::new() };
                let wanted: String = sentence.symbol(&Symbol::Rule(0)).remove(0).text;
                let (mut words, source) = (sentence.words.clone(), sentence.words.join(" "));
                let tree = checked(parser.tree(source.as_bytes()));
                assert_eq!(with_fields(tree.root()), wanted, "{text}");
                for node in tree.root().walk() {
                    let (kind, mut unclaimed) =
                        (kind_name(node), node.children().filter_map(Node::field).count());
                    for (&(_, field), &(least, most)) in
                        methods.iter().filter(|own| own.0.0 == kind)
                    {
                        let count: usize =
                            node.children().filter(|own| own.field() == Some(field)).count();
                        assert!((least..=most).contains(&count), "{text}\n{kind}::{field}");
                        unclaimed -= count;
                    }
                    assert_eq!(unclaimed, 0, "{text}\n{kind}");
                }
                words.retain(|_| writer.random.u8(..5) > 0);
                words.insert(writer.random.usize(..=words.len()), "]".to_owned());
                checked(parser.tree(words.join(" ").as_bytes()));
            }
        });
    }
    assert!(grammars > 16, "{grammars}");
}
