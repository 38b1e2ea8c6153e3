//! A lexer as data.

pub mod automaton;
mod delimiter;
pub mod gap;
pub mod keywords;
mod lineup;
mod stops;
mod tags;
mod words;

pub use self::automaton::Automaton;
pub use self::delimiter::Delimiter;
pub use self::keywords::KeywordTable;
pub use self::lineup::{Lineup, first};
pub use self::stops::BEYOND_ASCII;
pub use self::tags::{Part, Parted, Tagging};
pub use self::words::Words;

/// In place of a rule's terminal.
pub const SKIP: u16 = u16::MAX;

/// Everything that the scanner knows of a grammar, but for what its matcher does.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each switches a layer off on its own")]
pub struct LexerTables<'a> {
    /// `Main` comes first.
    pub modes: &'a [Mode<'a>],
    /// The mode in which each `pub` rule starts. Empty if that is `Main` for all.
    pub first_modes: &'a [u16],
    /// The tokens that a mode remembers something of. See [`Switch::Tagged`].
    pub taggings: &'a [Tagging<'a>],
    /// The bits of a [`gap`] that some mark asks about.
    pub marks: u8,
    /// For each token and gap, the terminal. Empty if no symbol of a rule has a mark.
    pub variants: &'a [[u16; gap::COUNT]],
    /// The rules of all modes, each once. Of those with the longest match, the first wins.
    pub rules: &'a [LexRule<'a>],
    /// All the automata, by their numbers.
    pub automata: &'a [Automaton<'a>],
    /// No keyword and no delimiter has as many bytes as this.
    pub reach: usize,
    /// The grammar's `layout` block, if that has a `newline`.
    pub layout: Option<&'a Layout<'a>>,
    /// The clause `insert` of that block.
    pub insertion: Option<Insertion<'a>>,
    /// The characters that count as line breaks in a gap, besides LF and CR.
    pub breaks: &'a [&'static str],
    /// The terminal that stands for invalid text.
    pub invalid: u16,
    /// Whether a token must not split a character.
    pub is_utf8: bool,
    /// Whether any rule switches modes.
    pub has_switches: bool,
    /// Whether any mode has rivals.
    pub has_rivals: bool,
    /// Whether the parser is ever asked what it accepts.
    pub is_contextual: bool,
    /// Whether a token may have to be lexed again, since under GLR it has several readings.
    pub rereads: bool,
}

/// The patterns that compete while the scanner is in one mode.
#[derive(Clone, Copy, Debug)]
pub struct Mode<'a> {
    /// What each byte is where a token may start, in the terms of [`start`].
    pub starts: &'a [u32; 256],
    /// What is tried before the matcher at a [`start::WORD`].
    pub words: Option<Words<'a>>,
    /// Whether any byte is a [`start::LONG`].
    pub has_long: bool,
    /// The matcher's patterns, but for the keywords. The verdict is the number of a rule.
    pub patterns: Automaton<'a>,
    /// The matcher's keywords.
    pub keywords: Option<KeywordTable<'a>>,
    /// The rules that the matcher knows nothing of.
    pub rivals: &'a [Rival<'a>],
    /// What is tried before the rivals, if there are any. The first has every pattern.
    pub lineups: &'a [Lineup<'a>],
    /// For each state of the parser, the index of its lineup. Empty if there is only one.
    pub lineup_by_state: &'a [u8],
    /// What the mode's own tokens do here, of those that switch modes anywhere.
    pub switches: &'a [(u16, Switch)],
    /// The mode that has its other tokens.
    pub base: Option<u16>,
}

/// The bits of an entry of [`Mode::starts`]. Where none is set, it takes the matcher to tell.
pub mod start {
    /// One more than the number of a rule: the byte is that token, unless it [`is_continued`].
    pub const TOKEN: u32 = (1 << 14) - 1;
    /// The byte is skipped.
    pub const BLANK: u32 = 1 << 14;
    /// The byte is skipped, and layout counts it. With [`BLANK`], only marks do.
    pub const LINE_BREAK: u32 = 1 << 15;
    /// A skip may start with it.
    pub const MAY_SKIP: u32 = 1 << 16;
    /// A skip starts with it whatever follows, and no token does.
    pub const SURE_SKIP: u32 = 1 << 17;
    /// A rival may start with it.
    pub const HAS_RIVALS: u32 = 1 << 18;
    /// A name or a keyword may start with it.
    pub const WORD: u32 = 1 << 19;
    /// The mode's automaton is run in place of logos: a string, a comment or a wide pattern may start with it.
    pub const LONG: u32 = 1 << 20;

    /// How many classes there are of bytes that are a token, but also start longer ones: `=`, where
    /// there is `==`.
    pub const CLASSES: usize = 5;
    /// The bit of the first such class. The others follow.
    pub const FIRST_CLASS: u32 = 1 << 21;
    /// The byte may follow one of the first class in a longer token. The other classes follow.
    pub const CONTINUES_FIRST_CLASS: u32 = FIRST_CLASS << CLASSES;

    /// A keyword may start with the byte.
    pub const KEYWORD: u32 = CONTINUES_FIRST_CLASS << CLASSES;

    /// Whether a longer token may start with two bytes that have these entries.
    #[inline]
    #[must_use]
    pub fn is_continued(first: u32, second: u32) -> bool {
        first & (CONTINUES_FIRST_CLASS - FIRST_CLASS) & (second >> CLASSES) != 0
    }
}

/// A token or a skip.
#[derive(Clone, Copy, Debug)]
pub struct LexRule<'a> {
    /// [`SKIP`] for a skip.
    pub terminal: u16,
    /// What it does to the modes.
    pub switch: Switch,
    /// The rule is a skip that may have line breaks which layout counts.
    pub ends_lines: bool,
    /// The rule is a skip that may have line breaks which marks ask about.
    pub may_break: bool,
    /// How it goes on, if its pattern only opens it.
    pub rest: Option<&'a Rest<'a>>,
    /// Where it takes part, if not everywhere.
    pub guards: Option<&'a Guards<'a>>,
}

impl LexRule<'_> {
    /// A rule that has nothing but a pattern.
    #[must_use]
    pub const fn of(terminal: u16) -> Self {
        let (switch, rest, guards) = (Switch::Stay, None, None);
        Self { terminal, switch, ends_lines: false, may_break: false, rest, guards }
    }
}

/// What a rule does to the stack of modes.
#[derive(Clone, Copy, Debug)]
pub enum Switch {
    /// Nothing.
    Stay,
    /// Enters this mode.
    Push(u16),
    /// Returns to the mode before. In the outermost mode it does nothing.
    Pop,
    /// Puts this mode in place of the current one.
    To(u16),
    /// Does what the [tagging](LexerTables::taggings) of this number says.
    Tagged(u16),
}

/// How a token goes on after its opener.
#[derive(Clone, Copy, Debug)]
pub enum Rest<'a> {
    /// To the first of the second delimiter.
    Between(Delimiter<'a>, Delimiter<'a>),
    /// To the one that matches its opener.
    Nested(Delimiter<'a>, Delimiter<'a>),
    /// As far as the function of this number says.
    With(u16),
}

/// What must hold for a rule to take part in a match.
#[derive(Clone, Copy, Debug)]
pub struct Guards<'a> {
    /// The parser accepts its token.
    pub is_contextual: bool,
    /// A bit for each [`gap`] that may lie before it.
    pub gaps: u8,
    /// A pattern that matches after the token.
    pub before: Option<Automaton<'a>>,
    /// A pattern that does not match after the token.
    pub not_before: Option<Automaton<'a>>,
    /// A condition that is true.
    pub condition: Option<Condition>,
}

impl Guards<'_> {
    /// Whether some guard can only be asked once the pattern has matched.
    #[must_use]
    #[inline]
    pub fn need_match(&self) -> bool {
        self.before.is_some() || self.not_before.is_some() || self.condition.is_some()
    }
}

/// The Rust after an `if`.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// The condition's number in the grammar.
    pub number: u16,
    /// Whether only a parser can evaluate it.
    pub names_context: bool,
    /// If not, it is evaluated before the rest of the token is looked for.
    pub names_text: bool,
}

/// Rules that have an automaton apart from the matcher: those with guards, and those that could
/// make it read the same text over and over.
#[derive(Clone, Copy, Debug)]
pub enum Rival<'a> {
    /// The rule of this number.
    Pattern(u16, Automaton<'a>),
    /// All that are literals. The automaton's verdict is an index into the lists of rules.
    Literals(&'a [&'a [u16]], Automaton<'a>),
    /// The rule of this number, whose pattern recalls tags.
    Recalling(u16, Parted<'a>),
}

/// A `layout` block.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// The terminal for the end of a line.
    pub newline: u16,
    /// Whether a line break counts only where the parser accepts that.
    pub is_contextual: bool,
    /// The terminals that open and close a level of indentation.
    pub indent: Option<(u16, u16)>,
    /// For each terminal, bits of [`role`].
    pub roles: &'a [u8],
    /// Whether any token opens a block.
    pub has_blocks: bool,
    /// What errors call an end of line, an indent and a dedent.
    pub descriptions: [&'static str; 3],
}

/// An empty token that goes before one which the parser refuses.
#[derive(Clone, Copy, Debug)]
pub struct Insertion<'a> {
    /// The empty token.
    pub terminal: u16,
    /// For each terminal, whether the empty one may go before it on any line.
    pub before: &'a [bool],
}

/// What a token means to layout.
pub mod role {
    /// A line break after it counts.
    pub const ENDS_LINE: u8 = 1;
    /// The token is an opening bracket.
    pub const OPENS: u8 = 2;
    /// The token is a closing bracket.
    pub const CLOSES: u8 = 4;
    /// After the token, the brackets that are open do not count.
    pub const OPENS_BLOCK: u8 = 8;
    /// After the token, they count again.
    pub const CLOSES_BLOCK: u8 = 16;
}
