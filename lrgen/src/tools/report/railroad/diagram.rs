//! Makes the track of a rule, from its symbols as they were written.

use super::track::{FRAME, Track};
use super::{Names, Words};
use crate::diagnostics::wording::{list, quoted};
use crate::grammar::{LISTS, ListKind};
use crate::syntax::Condition;
use crate::syntax::ast::{Alternative, Name, Repetition, Rule, Setting, Symbol, SymbolKind};

/// The width in pixels at which a row is folded.
const ROOM: usize = 780;

pub struct Diagram<'a> {
    pub names: &'a Names<'a>,
    pub rule: &'a Rule,
}

impl Diagram<'_> {
    pub fn track<'a>(&self, alternatives: impl Iterator<Item = &'a Alternative>) -> Track {
        let way = |alternative: &Alternative| {
            let condition = alternative.condition.iter().map(|condition| {
                Track::sign(&Words::text(&format!("if {}", in_words(condition, false))))
            });
            let parts = alternative.items.iter().map(|item| self.symbol(&item.symbol, ROOM));
            Track::sequence(condition.chain(parts).collect(), ROOM)
        };
        Track::choice(alternatives.map(way).collect())
    }

    fn symbol(&self, symbol: &Symbol, room: usize) -> Track {
        let track: Track = self.unmarked(symbol, room);
        let placement = symbol.marked.map(|marked| marked.marks.placement());
        let starts: String = list(symbol.exclusions.iter().map(ToString::to_string), "or");
        let exclusion =
            (!symbol.exclusions.is_empty()).then(|| format!("not starting with {starts}"));
        let settings = symbol.settings.iter().filter_map(|Setting { flag, value }| {
            Some(format!("{} {}", if (*value)? { "with" } else { "without" }, flag.text))
        });
        let signs: Vec<String> = placement.into_iter().chain(exclusion).chain(settings).collect();
        if signs.is_empty() {
            return track;
        }
        Track::sequence(vec![Track::sign(&Words::text(&signs.join(", "))), track], room)
    }

    fn unmarked(&self, symbol: &Symbol, room: usize) -> Track {
        let inner = |symbol: &Symbol| self.symbol(symbol, room.saturating_sub(2 * FRAME));
        match &symbol.kind {
            SymbolKind::Edge(_) | SymbolKind::Do { .. } => Track::default(),
            SymbolKind::Literal(text) if text.contains(char::is_whitespace) => {
                Track::station(&Words::text(&quoted(text)), "literal")
            }
            SymbolKind::Literal(text) => Track::station(&Words::text(text), "literal"),
            SymbolKind::Ignored(symbol) => self.symbol(symbol, room),
            SymbolKind::Repeated(item, Repetition::Optional) => inner(item).optional(),
            SymbolKind::Repeated(item, Repetition::Many) => {
                Track::repetition(&inner(item), &Track::default())
            }
            SymbolKind::Repeated(item, Repetition::Any) => {
                Track::repetition(&inner(item), &Track::default()).optional()
            }
            SymbolKind::Group(choices) => {
                let room: usize =
                    if choices.len() == 1 { room } else { room.saturating_sub(FRAME) };
                let way = |choice: &Vec<Symbol>| {
                    Track::sequence(
                        choice.iter().map(|symbol| self.symbol(symbol, room)).collect(),
                        room,
                    )
                };
                Track::choice(choices.iter().map(way).collect())
            }
            SymbolKind::Named(name, arguments) => {
                let is_declared: bool = self.names.class(&name.text).is_some();
                let built_in = LISTS.iter().find(|list| list.0 == name.text && !is_declared);
                match (built_in, &arguments[..]) {
                    (Some(&(_, kind)), [item, separator]) if is_simple(separator) => {
                        let list: Track = Track::repetition(&inner(item), &inner(separator));
                        match kind {
                            ListKind::Sep1 => list,
                            ListKind::Sep => list.optional(),
                            ListKind::SepEnd => {
                                Track::sequence(vec![list, inner(separator).optional()], room)
                                    .optional()
                            }
                        }
                    }
                    _ if self.rule.parameter(&name.text).is_some() => {
                        Track::station(&self.unmarked_words(symbol), "parameter")
                    }
                    _ => Track::station(
                        &self.unmarked_words(symbol),
                        self.names.class(&name.text).unwrap_or("rule"),
                    ),
                }
            }
        }
    }

    /// `symbol` on one line, with a link for each name.
    fn words(&self, symbol: &Symbol) -> Words {
        let marks: String = symbol.marked.map_or(String::new(), |marked| marked.marks.to_string());
        self.unmarked_words(symbol).between(&marks, "")
    }

    fn unmarked_words(&self, symbol: &Symbol) -> Words {
        let all = |symbols: &[Symbol], between: &str| {
            Words::join(symbols.iter().map(|symbol| self.words(symbol)), between)
        };
        match &symbol.kind {
            SymbolKind::Named(name, _) if self.rule.parameter(&name.text).is_some() => {
                Words::text(&name.text)
            }
            SymbolKind::Named(name, arguments) if arguments.is_empty() => {
                self.names.link(&name.text)
            }
            SymbolKind::Named(name, arguments) => Words::join(
                [self.names.link(&name.text), all(arguments, ", ").between("<", ">")],
                "",
            ),
            SymbolKind::Literal(text) => Words::text(&quoted(text)),
            SymbolKind::Repeated(item, repetition) => {
                self.words(item).between("", &repetition.sign().to_string())
            }
            SymbolKind::Group(choices) => {
                Words::join(choices.iter().map(|choice| all(choice, " ")), " | ").between("(", ")")
            }
            SymbolKind::Ignored(symbol) => self.words(symbol),
            SymbolKind::Edge(_) | SymbolKind::Do { .. } => Words::text("()"),
        }
    }

    /// The symbols of `alternative` on one line, without bindings and actions.
    pub fn summary(&self, alternative: &Alternative) -> Words {
        let symbols = alternative.items.iter().map(|item| &item.symbol);
        let seen = symbols
            .filter(|symbol| !matches!(symbol.kind, SymbolKind::Edge(_) | SymbolKind::Do { .. }));
        let words: Words = Words::join(seen.map(|symbol| self.words(symbol)), " ");
        if words.plain.is_empty() { Words::text("()") } else { words }
    }
}

/// As in `Await and not (In or Kind is "a")`. A `condition` that `is_part` of another is bracketed, if it has parts.
fn in_words(condition: &Condition, is_part: bool) -> String {
    let comparison = |parameter: &Name, verb: &str, literals: &[Name]| {
        format!(
            "{} {verb} {}",
            parameter.text,
            list(literals.iter().map(|literal| quoted(&literal.text)), "or")
        )
    };
    let joined = |parts: &[Condition], word: &str| {
        let text: String =
            parts.iter().map(|part| in_words(part, true)).collect::<Vec<String>>().join(word);
        if is_part { format!("({text})") } else { text }
    };
    match condition {
        Condition::Flag(flag) => flag.text.clone(),
        Condition::Is(parameter, literals) => comparison(parameter, "is", literals),
        Condition::Not(inner) => match &**inner {
            Condition::Is(parameter, literals) => comparison(parameter, "is not", literals),
            other => format!("not {}", in_words(other, true)),
        },
        Condition::All(parts) => joined(parts, " and "),
        Condition::Any(parts) => joined(parts, " or "),
    }
}

/// Whether `separator` reads the same from the right, as it is on a loop's way back.
fn is_simple(separator: &Symbol) -> bool {
    match &separator.kind {
        SymbolKind::Named(name, arguments) => {
            arguments.is_empty() || LISTS.iter().all(|list| list.0 != name.text)
        }
        SymbolKind::Group(choices) => {
            choices.iter().all(|choice| choice.len() <= 1 && choice.iter().all(is_simple))
        }
        SymbolKind::Repeated(item, _) | SymbolKind::Ignored(item) => is_simple(item),
        _ => true,
    }
}
