//! Rewrites all but the rules: the header, and the blocks `match` and `extern`.

use crate::diagnostics::Span;
use crate::tools::import::edits::Edit;
use crate::tools::import::lalrpop::Analysis;
use crate::tools::import::lalrpop::layout::Line;
use crate::tools::import::lalrpop::presence::{ALWAYS, NEVER, Presence};
use crate::tools::import::lalrpop::tree::{Conversion, Extern, Grammar, Header, Spelling};
use crate::tools::import::scanner::Token;

pub fn edits(analysis: &Analysis) -> Vec<Edit> {
    let Analysis { grammar, lexicon, .. } = analysis;
    let mut head: String = header(analysis);
    let mut edits: Vec<Edit> = grammar
        .inner_attributes
        .iter()
        .map(|&span| (grammar.with_gap(span), String::new()))
        .collect();
    if let Some(block) = &grammar.matching {
        edits.push((
            block.span,
            grammar.commented(block.span, lexicon.declarations.clone()).concat(),
        ));
    } else {
        let lines = lexicon.declarations.iter().map(|(_, text)| text);
        head.extend(lines.filter(|text| !text.is_empty()).flat_map(|text| ["\n", text]));
    }
    edits.extend(grammar.external.iter().map(|block| (block.span, external(analysis, block))));
    edits.push((grammar.header.span, head));
    edits
}

fn header(analysis: &Analysis) -> String {
    let Analysis { grammar, usage, types, imports, .. } = analysis;
    let lines: [Option<String>; 4] = [
        Some(imports.uses.concat()),
        usage.has_recovery.then(|| {
            "#![error_details] #![report_all_errors] #![stop_at_invalid_tokens]\n".to_owned()
        }),
        context(analysis),
        grammar
            .is_fallible()
            .then(|| format!("type Error = {};\n", types.of_lalrpop("ParseError"))),
    ];
    lines.into_iter().flatten().collect()
}

fn context(analysis: &Analysis) -> Option<String> {
    let (grammar, Header { generics, parameters, where_clause, .. }) =
        (analysis.grammar, &analysis.grammar.header);
    let declared = parameters.iter().map(|(name, value_type)| {
        let is_alias: bool = analysis.package.is_mutable_alias(grammar.tokens_in(*value_type));
        format!(
            "{}{}",
            if is_alias { "#[reborrow] " } else { "" },
            grammar.slice(name.span.to(*value_type))
        )
    });
    let added = analysis
        .added_parameters()
        .into_iter()
        .map(|(name, value_type)| format!("{name}: {value_type}"));
    let list: String = declared.chain(added).collect::<Vec<String>>().join(", ");
    let generics: &str = generics.map_or("", |span| grammar.slice(span));
    let bounds: String =
        where_clause.map_or(String::new(), |span| format!(" {}", grammar.slice(span)));
    (!generics.is_empty() || !list.is_empty() || !bounds.is_empty())
        .then(|| format!("context{generics}({list}){bounds};\n"))
}

impl Analysis<'_> {
    /// The names and the types of what the context has after the grammar's own parameters.
    pub fn added_parameters(&self) -> Vec<(&str, String)> {
        let Self { usage, types, names, .. } = self;
        let input = usage.reads_input.then(|| ("input", "&'input str".to_owned()));
        let is_read: bool =
            (usage.reads_locations || usage.reads_recovery) && self.has_own_locations();
        let table = || format!("&lrgen_runtime::Locations<{}>", types.location);
        input.into_iter().chain(is_read.then(|| (&*names.added.locations, table()))).collect()
    }

    pub fn has_own_locations(&self) -> bool {
        !self.types.has_offsets() && self.types.location != "()"
    }
}

fn external(analysis: &Analysis, block: &Extern) -> String {
    let Some(token_type) = block.token_type else { return String::new() };
    let grammar: &Grammar = analysis.grammar;
    let line = |written: &Conversion| {
        let mut cases = analysis.names.conversions(&written.terminal).iter();
        let presence: Presence =
            cases.find(|case| case.1.span == written.span).map_or(NEVER, |case| case.0);
        if presence == NEVER && written.cfg.presence != NEVER {
            let words: Vec<&str> = grammar.slice(written.span).split_whitespace().collect();
            let text =
                format!("// LALRPOP took a later line in place of this one: {}", words.join(" "));
            return (written.span, text);
        }
        (written.span, conversion(analysis, written, presence) + ",")
    };
    let lines: Vec<Line> = block.conversions.iter().map(line).collect();
    let body: String = grammar.commented(block.span, lines).concat();
    format!("#[keep_found]\nextern {} {{\n{body}}}", grammar.slice(token_type))
}

fn conversion(analysis: &Analysis, conversion: &Conversion, presence: Presence) -> String {
    let Analysis { grammar, names, lexicon, usage, types, .. } = analysis;
    let name: String = match &conversion.terminal {
        Spelling::Name(name) => names.spell(name).to_owned(),
        other => lexicon.token(other).unwrap_or_else(|| grammar.slice(conversion.name).to_owned()),
    };
    let has_value: bool =
        !conversion.values.is_empty() || usage.valued.contains(&conversion.terminal);
    let value_type: String = if has_value {
        format!(" -> {}", types.of_conversion(grammar, conversion))
    } else {
        String::new()
    };

    // In lrgen a `_` is a value, so what is only passed over needs another spelling.
    let is_in_value = |token: &&Token| {
        conversion.values.iter().any(|value| value.range().contains(&token.span.start))
    };
    let wildcards = grammar
        .tokens_in(conversion.pattern)
        .iter()
        .filter(|token| token.text == "_" && !is_in_value(token));
    let (attribute, mut edits) = grammar.cfg_edits(&conversion.cfg, presence, ALWAYS);
    edits.extend(conversion.values.iter().map(|&span| (span, "_".to_owned())));
    let mut whole: &str = "";
    for (number, token) in (1..).zip(wildcards) {
        if !conversion.values.is_empty() {
            edits.push((token.span, format!("ref _unused{number}")));
        } else if has_value {
            whole = "token @ ";
        }
    }
    edits.push((
        Span::new(conversion.name.start, conversion.pattern.start),
        format!("{name}{value_type} = {whole}"),
    ));
    attribute + &grammar.edited(conversion.span, edits)
}
