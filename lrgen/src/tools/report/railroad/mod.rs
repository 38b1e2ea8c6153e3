//! One page that documents a language: a railroad diagram and the docs of each rule, then the
//! precedence and the tokens. It has no script, and loads nothing.

mod diagram;
mod track;
mod words;

use self::diagram::Diagram;
use self::words::{Names, Words, anchor, escaped};
use crate::collections::{Map, Set, group};
use crate::diagnostics::Source;
use crate::syntax::ast::{
    Alternative, Associativity, File, Item, Lexeme, NamedPattern, Pattern, Rest, Rule, SymbolKind,
    TokenName,
};

struct Page<'a> {
    file: &'a File,
    names: Names<'a>,
    /// For each name, the rules that have it in their diagrams.
    users: Map<&'a str, Vec<&'a str>>,
    /// The rules that have only mistakes and recovery.
    invalid: Set<&'a str>,
}

fn is_valid(alternative: &Alternative) -> bool {
    alternative.mistake.is_none() && !alternative.recovers()
}

pub fn page(source: &Source, file: &File) -> String {
    let invalid = file.rules.iter().filter(|rule| !rule.alternatives.iter().any(is_valid));
    let invalid: Set<&str> = invalid.map(|rule| &*rule.name.text).collect();
    let mut page = Page { file, names: Names::new(file), users: Map::default(), invalid };
    let mut users: Map<&str, Vec<&str>> = Map::default();
    for rule in &file.rules {
        for item in page.valid(rule).flat_map(|alternative| &alternative.items) {
            item.symbol.walk(&mut |symbol| match &symbol.kind {
                SymbolKind::Named(name, _) if rule.parameter(&name.text).is_none() => {
                    users.entry(&name.text).or_default().push(&rule.name.text);
                }
                _ => {}
            });
        }
    }
    users.values_mut().for_each(Vec::dedup);
    page.users = users;
    let mut index: Vec<&str> = file.rules.iter().map(|rule| &*rule.name.text).collect();
    index.sort_by_key(|name| name.to_lowercase());
    let links: String = index.iter().map(|name| page.names.link(name).markup).collect();
    let rules: String = file.rules.iter().map(|rule| page.rule(rule)).collect();
    let title: String = escaped(source.name.rsplit(['/', '\\']).next().unwrap_or_default());
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<nav>{links}</nav>\n<main>\n<h1>{title}</h1>\n\
         {rules}{}{}</main>\n</body>\n</html>\n",
        include_str!("style.css"),
        page.precedence(),
        page.tokens(),
    )
}

impl Page<'_> {
    /// The alternatives of `rule` that are part of the language.
    fn valid<'r>(&self, rule: &'r Rule) -> impl Iterator<Item = &'r Alternative> {
        let is_invalid = |item: &Item| matches!(&item.symbol.kind, SymbolKind::Named(name, _) if self.invalid.contains(&*name.text));
        rule.alternatives.iter().filter(move |alternative| {
            is_valid(alternative) && !alternative.items.iter().any(is_invalid)
        })
    }

    fn used_by(&self, name: &str) -> String {
        let Some(users) = self.users.get(name) else { return String::new() };
        let links: Words = Words::join(users.iter().map(|user| self.names.link(user)), ", ");
        format!("<p class=\"aside\">Used by {}</p>", links.markup)
    }

    fn rule(&self, rule: &Rule) -> String {
        let (name, diagram) = (&rule.name.text, Diagram { names: &self.names, rule });
        let parameters: Vec<&str> =
            rule.parameters.iter().map(|parameter| &*parameter.text).collect();
        let heading: String = if parameters.is_empty() {
            name.clone()
        } else {
            format!("{name}<{}>", parameters.join(", "))
        };
        let summaries: Vec<String> =
            self.valid(rule).map(|alternative| diagram.summary(alternative).plain).collect();
        let drawing: String = if summaries.is_empty() {
            "<p class=\"aside\">No valid input has this. It serves the parser's messages.</p>"
                .to_owned()
        } else {
            format!(
                "<figure>{}</figure>",
                diagram.track(self.valid(rule)).svg(&escaped(&summaries.join(" | ")))
            )
        };
        let documented = self.valid(rule).filter(|alternative| !alternative.docs.is_empty());
        let entry = |alternative: &Alternative| {
            format!(
                "<dt>{}</dt><dd>{}</dd>",
                diagram.summary(alternative).markup,
                self.names.docs(&alternative.docs)
            )
        };
        let entries: String = documented.map(entry).collect();
        format!(
            "<section id=\"{}\"><h2>{}{}</h2>{}{drawing}{}{}</section>\n",
            anchor(name),
            escaped(&heading),
            if rule.is_public { " <small>start</small>" } else { "" },
            self.names.docs(&rule.docs),
            if entries.is_empty() { entries } else { format!("<dl>{entries}</dl>") },
            self.used_by(name),
        )
    }

    fn precedence(&self) -> String {
        let mut rows = String::new();
        for level in &self.file.precedence {
            let grouping: &str = match level.associativity {
                Associativity::Left => "group to the left",
                Associativity::Right => "group to the right",
                Associativity::Nonassoc => "cannot be chained",
                Associativity::Unspecified => "",
            };
            let members: Words = Words::join(
                level.members.iter().map(|member| self.names.link(&member.to_string())),
                " ",
            );
            rows.extend([
                "<tr><td><code>",
                &members.markup,
                "</code></td><td>",
                grouping,
                "</td></tr>\n",
            ]);
        }
        table("Precedence, from loose to tight", &rows)
    }

    fn tokens(&self) -> String {
        let name = |lexeme: &Lexeme| match &lexeme.token {
            Some(TokenName::Named(name)) => Some(Some(name.text.clone())),
            Some(TokenName::Literal(_)) => None,
            None => Some(None),
        };
        let listed = self.file.lexemes.iter().filter_map(|lexeme| Some((name(lexeme)?, lexeme)));
        let mut rows = String::new();
        for (name, lexemes) in group(listed) {
            // A textbook's terminals are their own names.
            if self.file.options.is_textbook && name.is_some() {
                continue;
            }
            let declarations: String =
                lexemes.iter().map(|lexeme| self.declaration(lexeme)).collect();
            let (opener, title, users): (String, String, String) = match &name {
                Some(name) => {
                    (format!("<tr id=\"{}\">", anchor(name)), escaped(name), self.used_by(name))
                }
                None => ("<tr>".to_owned(), "<i>skipped</i>".to_owned(), String::new()),
            };
            rows.extend([
                &opener,
                "<th>",
                &title,
                "</th><td>",
                &declarations,
                &users,
                "</td></tr>\n",
            ]);
        }
        table("Tokens", &rows) + &self.patterns()
    }

    fn patterns(&self) -> String {
        let row = |NamedPattern { name, matcher }: &NamedPattern| {
            let lines: Vec<String> = matcher.to_string().lines().map(escaped).collect();
            format!(
                "<tr><th>{}</th><td><pre>{}</pre></td></tr>\n",
                escaped(&name.text),
                lines.join("\n")
            )
        };
        table("Patterns", &self.file.patterns.iter().map(row).collect::<String>())
    }

    fn declaration(&self, lexeme: &Lexeme) -> String {
        let pattern: String = match &lexeme.pattern {
            Some(Pattern::Text { opener, rest: None }) => opener.to_string(),
            Some(Pattern::Text {
                opener,
                rest: Some(Rest::Between(closer) | Rest::Nested(closer)),
            }) => {
                format!("{opener} … {:?}", closer.text)
            }
            Some(Pattern::Text { opener, rest: Some(Rest::With(_)) }) => format!("{opener} …"),
            Some(Pattern::Extern { .. }) | None => String::new(),
        };
        let guards: [Option<String>; 3] = [
            lexeme.before.as_ref().map(|next| format!(" before {next}")),
            lexeme.not_before.as_ref().map(|next| format!(" not before {next}")),
            lexeme.attributes.marked.map(|marked| format!(", {}", marked.marks.placement())),
        ];
        let text: String = [pattern].into_iter().chain(guards.into_iter().flatten()).collect();
        let lines: Vec<String> = text.lines().map(escaped).collect();
        let mode =
            lexeme.mode.iter().map(|mode| format!(" <small>in {}</small>", escaped(&mode.text)));
        format!(
            "<pre>{}{}</pre>{}",
            lines.join("\n"),
            mode.collect::<String>(),
            self.names.docs(&lexeme.docs)
        )
    }
}

fn table(title: &str, rows: &str) -> String {
    if rows.is_empty() {
        String::new()
    } else {
        format!("<section><h2>{title}</h2><table>\n{rows}</table></section>\n")
    }
}
