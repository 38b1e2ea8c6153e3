//! Writes a grammar of plain rules as `.lr` text. The formatter indents and wraps its lines.

use std::fmt::{self, Display, Formatter};

use crate::diagnostics::wording::{quoted, raw};
use crate::syntax::ast::{
    Alternative, Context, File, Item, Layout, Level, Lexeme, Matcher, Mode, Pattern, Rest, Rule,
    Switch, Symbol, SymbolKind, TokenName,
};
use crate::syntax::{Algorithm, ConflictCounts};
use crate::tools::format::formatted;

pub fn print(file: &File) -> String {
    let mode = |name: Option<&str>| -> String {
        let members = file.lexemes.iter().filter(|l| l.mode.as_ref().map(|m| &*m.text) == name);
        members.map(Lexeme::to_string).collect()
    };
    let imports = file.rust.uses.iter().map(|path| format!("use {};\n", path.text));
    let patterns = file
        .patterns
        .iter()
        .map(|named| format!("pattern {} = {};\n", named.name.text, named.matcher));
    let mut sections: Vec<String> = vec![
        options(file),
        imports.collect(),
        context(&file.rust.context),
        patterns.collect(),
        mode(None),
    ];
    for Mode { name, base } in &file.modes {
        let base: String = base.as_ref().map_or(String::new(), |base| format!(": {}", base.text));
        sections.push(format!("mode {}{base} {{\n{}}}\n", name.text, mode(Some(&name.text))));
    }
    sections.extend(file.layout.as_ref().map(layout));
    sections.push(precedence(file));
    sections.extend(parts(&file.rules).iter().map(Part::to_string));
    formatted(sections.join("\n"))
}

fn options(file: &File) -> String {
    let mut lines: Vec<String> = Vec::new();
    if file.options.algorithm != Algorithm::Auto {
        lines.push(format!("#![algorithm({})]\n", file.options.algorithm.keyword()));
    }
    if file.options.glr {
        lines.push("#![glr]\n".to_owned());
    }
    if let Some((counts, _)) = file.options.expect {
        lines.push(counts.as_option() + "\n");
    }
    if file.options.ignore_case {
        lines.push("#![ignore_case]\n".to_owned());
    }
    lines.extend(file.options.bytes.map(|_| "#![bytes]\n".to_owned()));
    lines.extend(file.options.contextual.map(|_| "#![contextual]\n".to_owned()));
    lines.concat()
}

fn context(Context { generics, parameters, where_clause }: &Context) -> String {
    let generics: Vec<&str> = generics.iter().map(|g| g.declaration.text.as_str()).collect();
    let parameters = parameters.iter().map(|parameter| {
        let attribute: &str = if parameter.is_reborrowed { "#[reborrow] " } else { "" };
        format!("{attribute}{}: {}", parameter.name.text, parameter.value_type.text)
    });
    let parameters: String = parameters.collect::<Vec<String>>().join(", ");
    let bounds: String = where_clause.as_ref().map_or(String::new(), |c| format!(" {}", c.text));
    match &generics[..] {
        [] if parameters.is_empty() => String::new(),
        [] => format!("context({parameters}){bounds};\n"),
        _ => format!("context<{}>({parameters}){bounds};\n", generics.join(", ")),
    }
}

fn layout(
    Layout { newline, after, indent, brackets, blocks, inserted, before, breaks, .. }: &Layout,
) -> String {
    let clause = |keyword: &str, names: &[TokenName], end: &str| {
        if names.is_empty() { String::new() } else { format!("{keyword} {}{end}", spaced(names)) }
    };
    format!(
        "layout {{\n{}{}{}{}{}{}}}\n",
        clause("newline", newline.as_slice(), &(clause(" after", after, "") + ";\n")),
        clause("indent", indent.as_slice().as_flattened(), ";\n"),
        clause("brackets", brackets.as_flattened(), ";\n"),
        clause("blocks", blocks.as_flattened(), ";\n"),
        clause(
            "breaks",
            &breaks.iter().cloned().map(TokenName::Literal).collect::<Vec<TokenName>>(),
            ";\n"
        ),
        clause("insert", inserted.as_slice(), &(clause(" before", before, "") + ";\n")),
    )
}

impl ConflictCounts {
    /// The line that expects these conflicts.
    pub fn as_option(self) -> String {
        let Self { shift_reduce, reduce_reduce } = self;
        format!("#![expect(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]")
    }
}

fn precedence(file: &File) -> String {
    let level =
        |level: &Level| format!("{} {};\n", level.associativity.keyword(), spaced(&level.members));
    let body: String = file.precedence.iter().map(level).collect();
    if body.is_empty() { body } else { format!("precedence {{\n{body}}}\n") }
}

fn spaced(names: &[TokenName]) -> String {
    names.iter().map(TokenName::to_string).collect::<Vec<String>>().join(" ")
}

impl Display for Lexeme {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let attributes = &self.attributes;
        let written: [Option<String>; 8] = [
            attributes.contextual.map(|_| "contextual".to_owned()),
            attributes.joins_lines.map(|_| "joins_lines".to_owned()),
            attributes.end_of_input.then(|| "end_of_input".to_owned()),
            attributes.ignore_case.then(|| "ignore_case".to_owned()),
            attributes.display_name.as_ref().map(|name| format!("name({})", quoted(&name.text))),
            attributes.fallback.as_ref().map(|name| format!("fallback({})", name.text)),
            attributes
                .placeholder
                .as_ref()
                .map(|text| format!("placeholder({})", quoted(&text.text))),
            attributes.switch.as_ref().map(|switch| match switch {
                Switch::Push(mode) => format!("push({})", mode.text),
                Switch::To(mode) => format!("switch({})", mode.text),
                Switch::Pop => "pop".to_owned(),
            }),
        ];
        written.iter().flatten().try_for_each(|attribute| write!(f, "#[{attribute}] "))?;
        attributes.marked.iter().try_for_each(|marked| write!(f, "{}", marked.marks))?;
        let Some(Pattern::Text { opener, rest }) = &self.pattern else {
            return self.token.iter().try_for_each(|token| writeln!(f, "token {token};"));
        };
        match (&self.token, &self.skip_name) {
            (Some(token), _) => write!(f, "token {token} = ")?,
            (None, Some(name)) => write!(f, "skip {} = ", name.text)?,
            (None, None) => f.write_str("skip ")?,
        }
        match rest {
            None => write!(f, "{opener}")?,
            Some(Rest::With(path)) => write!(f, "{opener} with {}", path.text)?,
            Some(Rest::Between(close)) => write!(f, "between({opener}, {})", quoted(&close.text))?,
            Some(Rest::Nested(close)) => write!(f, "nested({opener}, {})", quoted(&close.text))?,
        }
        self.before.iter().try_for_each(|next| write!(f, " before {next}"))?;
        self.not_before.iter().try_for_each(|next| write!(f, " not_before {next}"))?;
        self.condition.iter().try_for_each(|condition| write!(f, " if {}", condition.text))?;
        writeln!(f, ";")
    }
}

impl Display for Matcher {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&if self.is_regex { raw(&self.text) } else { quoted(&self.text) })
    }
}

/// Some alternatives of a rule that stand together.
struct Part<'a> {
    rule: &'a Rule,
    is_extension: bool,
    alternatives: Vec<&'a Alternative>,
}

/// The rules in the order of their alternatives, which decides reduce/reduce conflicts.
fn parts(rules: &[Rule]) -> Vec<Part<'_>> {
    let mut entries: Vec<(usize, usize, Option<&Alternative>)> = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        if rule.alternatives.is_empty() {
            entries.push((entries.last().map_or(0, |&(offset, ..)| offset), index, None));
        }
        entries.extend(
            rule.alternatives
                .iter()
                .map(|alternative| (alternative.span.end, index, Some(alternative))),
        );
    }
    entries.sort_by_key(|&(offset, ..)| offset);
    let mut is_declared: Vec<bool> = vec![false; rules.len()];
    let parts = entries.chunk_by(|a, b| a.1 == b.1).map(|run| Part {
        rule: &rules[run[0].1],
        is_extension: std::mem::replace(&mut is_declared[run[0].1], true),
        alternatives: run.iter().filter_map(|&(.., alternative)| alternative).collect(),
    });
    parts.collect()
}

impl Display for Part<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Rule { name, is_public, docs, value_type, .. } = self.rule;
        if self.is_extension {
            write!(f, "#[extend] rule {} ", name.text)?;
        } else {
            write_comments(f, docs)?;
            self.rule.mode.iter().try_for_each(|mode| write!(f, "#[mode({})] ", mode.text))?;
            write!(f, "{}rule {} ", if *is_public { "pub " } else { "" }, name.text)?;
            value_type.iter().try_for_each(|value_type| write!(f, "-> {} ", value_type.text))?;
        }
        writeln!(f, "{{")?;
        for alternative in &self.alternatives {
            write_comments(f, &alternative.docs)?;
            f.write_str(&words(alternative).join(" "))?;
            match &alternative.action {
                Some(block) if block.is_block => writeln!(f, " => {}", block.text)?,
                Some(action) => writeln!(f, " => {},", action.text)?,
                None => writeln!(f, ",")?,
            }
        }
        writeln!(f, "}}")
    }
}

/// Imported comments were not written for rustdoc, so they are plain ones.
fn write_comments(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    text.lines().try_for_each(|line| writeln!(f, "{}", format!("// {line}").trim_end()))
}

fn words(alternative: &Alternative) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    words.extend(alternative.precedence.iter().map(|name| format!("#[prec({name})]")));
    if alternative.prefer_shift {
        words.push("#[prefer_shift]".to_owned());
    }
    if alternative.glr {
        words.push("#[glr]".to_owned());
    }
    words.extend(alternative.rank.map(|rank| format!("#[prefer({rank})]")));
    if alternative.items.is_empty() {
        words.push("()".to_owned());
    }
    words.extend(alternative.items.iter().map(bound));
    words
}

fn bound(item: &Item) -> String {
    let mut text = String::new();
    text.extend(item.span_binding.iter().flat_map(|name| [&name.text, "@"]));
    if item.is_mutable {
        text.push_str("mut ");
    }
    text.extend(item.binding.iter().flat_map(|name| [&name.text, ":"]));
    text + &plain(&item.symbol)
}

/// The files that are printed come from plain productions, so they have no other symbols.
fn plain(symbol: &Symbol) -> String {
    match &symbol.kind {
        SymbolKind::Named(name, _) => name.text.clone(),
        SymbolKind::Literal(text) => quoted(text),
        SymbolKind::Do { .. } => "do {}".to_owned(),
        SymbolKind::Repeated(..)
        | SymbolKind::Group(_)
        | SymbolKind::Ignored(_)
        | SymbolKind::Edge(_) => {
            unreachable!("only plain rules are printed")
        }
    }
}
