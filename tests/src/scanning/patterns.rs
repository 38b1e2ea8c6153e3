//! The patterns of the random grammars, and the plainest way to match them.

#[derive(Clone)]
pub enum Pattern {
    Literal(String),
    /// Classes, each with its `+` or `*` if it has one.
    Regex(Vec<(String, Option<char>)>),
    /// From `{` to the first `}`.
    Between,
    Nested,
    /// A backslash and a line break. It is written with an LF, and layout lets it take a CR too.
    Join,
    /// `<`, a tag of letters, ones, and `a|`. Without a one, the tag must give back its last letter.
    Tagged,
    /// `|`, blanks, that tag, and `<`.
    Recalling,
}

impl Pattern {
    pub const JOIN: &str = "[\\][\r]*[\n]";

    #[must_use]
    pub fn new(text: &str) -> Self {
        let step = |step: &str| {
            step.split_once(']').map(|(class, sign)| (class.to_owned(), sign.chars().next()))
        };
        match text {
            "{..}" => Self::Between,
            "{{..}}" => Self::Nested,
            _ if text.starts_with('[') => Self::Regex(text.split('[').filter_map(step).collect()),
            _ => Self::Literal(text.to_owned()),
        }
    }

    /// As a grammar writes it.
    #[must_use]
    pub fn written(&self) -> String {
        let step = |(class, sign): &(String, Option<char>)| {
            let members: Vec<String> = class.bytes().map(|byte| format!("\\x{byte:02X}")).collect();
            format!("[{}]{}", members.concat(), sign.map(String::from).unwrap_or_default())
        };
        match self {
            Self::Literal(text) => format!("{text:?}"),
            Self::Regex(steps) => format!("r\"{}\"", steps.iter().map(step).collect::<String>()),
            Self::Between => r#"between("{", "}")"#.to_owned(),
            Self::Join => Self::new(Self::JOIN).written(),
            Self::Nested => r#"nested("{", "}")"#.to_owned(),
            Self::Tagged => r#"r"<(?<tag>(?&Letters))1*a\|""#.to_owned(),
            Self::Recalling => r#"r"\| *\k<tag><""#.to_owned(),
        }
    }

    /// The length of its longest match at the start of `text`, or that of its opener. `tag` is what the mode remembers.
    #[must_use]
    pub fn longest(&self, text: &[u8], tag: &[u8]) -> Option<usize> {
        match self {
            Self::Tagged => Self::new("[<][ab]*[1]*[a][|]").longest(text, tag),
            Self::Recalling => {
                let start: usize = Self::new("[|][ ]*").longest(text, tag)?;
                text[start..].starts_with(&[tag, b"<"].concat()).then_some(start + tag.len() + 1)
            }
            Self::Literal(literal) => text.starts_with(literal.as_bytes()).then_some(literal.len()),
            Self::Regex(steps) => longest(steps, text),
            Self::Join if !text.starts_with(b"\\") => None,
            Self::Join => (Self::new(Self::JOIN).longest(text, tag))
                .or_else(|| text.starts_with(b"\\\r").then_some(2)),
            Self::Between | Self::Nested => text.starts_with(b"{").then_some(1),
        }
    }

    /// The length of the whole token, if it is closed.
    #[must_use]
    pub fn whole(&self, text: &[u8], tag: &[u8]) -> Option<usize> {
        let count = |end: usize, wanted: u8| text[..end].split(|&byte| byte == wanted).count();
        match self {
            Self::Between => (1..=text.len()).find(|&end| text[end - 1] == b'}'),
            Self::Nested => (1..=text.len()).find(|&end| count(end, b'{') == count(end, b'}')),
            _ => self.longest(text, tag),
        }
    }
}

fn longest(steps: &[(String, Option<char>)], text: &[u8]) -> Option<usize> {
    let [(class, sign), rest @ ..] = steps else { return Some(0) };
    let run: usize = text.iter().take_while(|byte| class.as_bytes().contains(byte)).count();
    if run == 0 && *sign != Some('*') {
        return None;
    }
    let counts = usize::from(*sign != Some('*'))..=if sign.is_some() { run } else { run.min(1) };
    counts.filter_map(|count| Some(count + longest(rest, &text[count..])?)).max()
}
