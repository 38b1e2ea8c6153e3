//! The stable name of each sort of message. `docs/messages.md` lists them.

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    Encoding = "encoding",
    Limit = "limit",
    Syntax = "syntax",
    Unclosed = "unclosed",
    ForeignSyntax = "foreign-syntax",
    BadAttribute = "bad-attribute",
    BadInclude = "bad-include",
    UnknownName = "unknown-name",
    UnknownCfg = "unknown-cfg",
    Duplicate = "duplicate",
    TemplateArity = "template-arity",
    EndlessExpansion = "endless-expansion",
    BadStartRule = "bad-start-rule",
    NoStartRule = "no-start-rule",
    UnclearValue = "unclear-value",
    BadBinding = "bad-binding",
    UndeclaredLifetime = "undeclared-lifetime",
    UnnamedNode = "unnamed-node",
    MixedField = "mixed-field",
    MixedLexers = "mixed-lexers",
    BadRegex = "bad-regex",
    LazyRegex = "lazy-regex",
    EmptyMatch = "empty-match",
    NoMatch = "no-match",
    ShadowedPattern = "shadowed-pattern",
    LostOpener = "lost-opener",
    BadGuard = "bad-guard",
    BadMark = "bad-mark",
    BadTag = "bad-tag",
    LostReading = "lost-reading",
    LateAction = "late-action",
    BadLayout = "bad-layout",
    BadStream = "bad-stream",
    SwallowedToken = "swallowed-token",
    MergedTokens = "merged-tokens",
    WrongMode = "wrong-mode",
    NeedsLexer = "needs-lexer",
    LexerFeature = "lexer-feature",
    LostValue = "lost-value",
    UnusedToken = "unused-token",
    UnusedMode = "unused-mode",
    UnusedFlag = "unused-flag",
    UnusedNot = "unused-not",
    UnusedPrecedence = "unused-precedence",
    UnusedGlr = "unused-glr",
    UnreachableRule = "unreachable-rule",
    DerivesNothing = "derives-nothing",
    DerivesItself = "derives-itself",
    NeverReduced = "never-reduced",
    EndlessReduction = "endless-reduction",
    Conflict = "conflict",
    ConflictCount = "conflict-count",
    NotCarriedOver = "not-carried-over",
}

impl Code {
    /// The codes that a warning about a `.lr` file can have, and so that `#[allow]` takes.
    pub const OF_WARNINGS: [Self; 20] = [
        Self::BadAttribute,
        Self::BadLayout,
        Self::DerivesNothing,
        Self::EndlessReduction,
        Self::LostReading,
        Self::LostValue,
        Self::MergedTokens,
        Self::NeedsLexer,
        Self::NeverReduced,
        Self::ShadowedPattern,
        Self::SwallowedToken,
        Self::UnknownCfg,
        Self::UnreachableRule,
        Self::UnusedFlag,
        Self::UnusedGlr,
        Self::UnusedMode,
        Self::UnusedNot,
        Self::UnusedPrecedence,
        Self::UnusedToken,
        Self::WrongMode,
    ];
}
