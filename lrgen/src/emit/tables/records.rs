//! The types of `lrgen_tables` as literals. A field that is left out here does not compile.

use lrgen_tables::lexer::{
    Automaton, Condition, Delimiter, Guards, Insertion, KeywordTable, Layout, LexRule, LexerTables,
    Lineup, Mode, Part, Parted, Rest, Rival, Switch, Tagging, Words,
};
use lrgen_tables::tree::{Shape, Step, TreeTables};
use lrgen_tables::{
    ForkTables, Glossary, Gotos, LayoutToken, Nesting, Outline, ProductionRow, Ranking, Rows, Side,
    StateRow, Tables, Terminals,
};

use super::literal::{Literal, Printer};

/// Structs that are written field by field, with this method of the printer.
macro_rules! records {
    ($method:ident: $($name:ident $(<$lifetime:lifetime>)? { $($field:ident),* })*) => {$(
        impl Literal for $name $(<$lifetime>)? {
            fn write(&self, out: &mut Printer) {
                let Self { $($field),* } = self;
                out.$method(stringify!($name), &[$((stringify!($field), $field)),*]);
            }
        }
    )*};
}

records! { record:
    Tables<'_> {
        terminals, states, actions, gotos, viable, viable_after, value_stacks, max_depth, nestings, reductions,
        error, quiet_tokens, stops_at_invalid_tokens, has_error_details, insertable, outline, forks,
        glossary
    }
    Terminals<'_> { names, listed, fallbacks, layout, inserted, tokens, placements }
    Gotos<'_> { productions, cells }
    Glossary<'_> { gotos, productions, symbols, can_read_early }
    ForkTables<'_> { starts, sides, rankings, weights, readings, lexer_needs_actions }
    Outline<'_> {
        cores, kernels, right_sides, left_sides, alternatives, emptiness, phrases, names, first, whole,
        pairs, spellings, has_mistakes
    }
    Rows<'_> { starts, cells }
    LexerTables<'_> {
        modes, first_modes, taggings, marks, variants, rules, automata, reach, layout, insertion, breaks,
        invalid, is_utf8, has_switches, has_rivals, is_contextual, rereads
    }
    Mode<'_> { starts, words, has_long, patterns, keywords, rivals, lineups, lineup_by_state, switches, base }
    Lineup<'_> { firsts, words, patterns, keywords }
    Tagging<'_> { switch, pattern }
    Parted<'_> { parts, ignores_case }
    KeywordTable<'_> { cells, filter, continues }
    Words<'_> { continues, has_long_keywords, factor, slots, keywords }
    Layout<'_> { newline, is_contextual, indent, roles, has_blocks, descriptions }
}

records! { small_record:
    LayoutToken { terminal, description }
    Insertion<'_> { terminal, before }
    Nesting { stack, deepens }
    Side { terminal, code }
    Ranking { alternative, rank }
    Guards<'_> { is_contextual, gaps, before, not_before, condition }
    Condition { number, names_context, names_text }
    Shape { first_step, kind }
    Step { what, argument, if_unbound, otherwise }
}

/// Structs of which a table has thousands, so that the names of their fields are written only once.
macro_rules! triples {
    ($($name:ident { $a:ident, $b:ident, $c:ident })*) => {$(
        impl Literal for $name {
            fn write(&self, out: &mut Printer) {
                let Self { $a, $b, $c } = self;
                out.call("", &[$a, $b, $c]);
            }

            fn write_slice(rows: &[Self], out: &mut Printer) {
                out.write(concat!("triples!(", stringify!($name { $a, $b, $c }), " "));
                out.slice(rows.len(), &|index, out| rows[index].write(out));
                out.write(')');
            }
        }
    )*};
}

triples! {
    StateRow { offset, default, viable }
    ProductionRow { offset, default, length }
}

impl Literal for TreeTables<'_> {
    fn write(&self, out: &mut Printer) {
        let Self {
            parser: _,
            shapes,
            steps,
            stand_ins,
            shortest,
            items,
            skips,
            kinds,
            sexp_names,
            fields,
            mistakes,
        } = self;
        out.record(
            "TreeTables",
            &[
                ("parser", &Name("&PARSER")),
                ("shapes", shapes),
                ("steps", steps),
                ("stand_ins", stand_ins),
                ("shortest", shortest),
                ("items", items),
                ("skips", skips),
                ("kinds", kinds),
                ("sexp_names", sexp_names),
                ("fields", fields),
                ("mistakes", mistakes),
            ],
        );
    }
}

/// An expression that names another item.
struct Name(&'static str);

impl Literal for Name {
    fn write(&self, out: &mut Printer) {
        out.write(self.0);
    }
}

/// Modes share their automata, so each is a constant of its own.
impl Literal for Automaton<'_> {
    fn write(&self, out: &mut Printer) {
        out.write(format_args!("AUTOMATON_{}", self.number));
    }
}

/// The value of an automaton's constant.
pub struct Definition<'a>(pub &'a Automaton<'a>);

impl Literal for Definition<'_> {
    fn write(&self, out: &mut Printer) {
        let Automaton { number, columns, width, cells, characters } = self.0;
        out.record(
            "Automaton",
            &[
                ("number", number),
                ("columns", columns),
                ("width", width),
                ("cells", cells),
                ("characters", characters),
            ],
        );
    }
}

impl Literal for LexRule<'_> {
    fn write(&self, out: &mut Printer) {
        match self {
            Self {
                terminal,
                switch: Switch::Stay,
                ends_lines: false,
                may_break: false,
                rest: None,
                guards: None,
            } => {
                out.call("LexRule::of", &[terminal]);
            }
            Self { terminal, switch, ends_lines, may_break, rest, guards } => out.record(
                "LexRule",
                &[
                    ("terminal", terminal),
                    ("switch", switch),
                    ("ends_lines", ends_lines),
                    ("may_break", may_break),
                    ("rest", rest),
                    ("guards", guards),
                ],
            ),
        }
    }
}

impl Literal for Switch {
    fn write(&self, out: &mut Printer) {
        out.write(format_args!("Switch::{self:?}"));
    }
}

impl Literal for Rest<'_> {
    fn write(&self, out: &mut Printer) {
        match self {
            Self::Between(open, close) => out.call("Rest::Between", &[open, close]),
            Self::Nested(open, close) => out.call("Rest::Nested", &[open, close]),
            Self::With(function) => out.call("Rest::With", &[function]),
        }
    }
}

impl Literal for Delimiter<'_> {
    fn write(&self, out: &mut Printer) {
        match self {
            Self::Exact(text) => out.call("Delimiter::Exact", &[text]),
            Self::AnyCase(letters) => out.call("Delimiter::AnyCase", &[letters]),
            Self::LineBreak => out.write("Delimiter::LineBreak"),
        }
    }
}

impl Literal for Rival<'_> {
    fn write(&self, out: &mut Printer) {
        match self {
            Self::Pattern(rule, automaton) => out.call("Rival::Pattern", &[rule, automaton]),
            Self::Literals(lists, automaton) => out.call("Rival::Literals", &[lists, automaton]),
            Self::Recalling(rule, pattern) => out.call("Rival::Recalling", &[rule, pattern]),
        }
    }
}

impl Literal for Part<'_> {
    fn write(&self, out: &mut Printer) {
        match self {
            Self::Text(automaton) => out.call("Part::Text", &[automaton]),
            Self::Tag(tag, automaton) => out.call("Part::Tag", &[tag, automaton]),
            Self::Recall(tag) => out.call("Part::Recall", &[tag]),
        }
    }
}
