//! The flags and the pattern of a regular expression, by clause 22.2.1 and, without `u` or `v`, by B.1.2.
//!
//! The names in a `\p{..}` are not looked up. Under `v`, a class is checked only for its brackets and its escapes.

use std::collections::HashSet;

use crate::names;

type Verdict<T> = Result<T, &'static str>;

const BAD_ESCAPE: &str = "this regular expression has an invalid escape";

struct Reader<'a> {
    rest: &'a str,
    /// The flag `u` or `v` is on.
    is_unicode: bool,
    /// The flag `v` is on.
    has_sets: bool,
    groups: u32,
    names: HashSet<String>,
    greatest_reference: u32,
    /// The name in each `\k`. None if it has no valid one.
    named_references: Vec<Option<String>>,
}

pub fn check(literal: &str) -> Verdict<()> {
    let (rest, flags): (&str, &str) = literal[1..].rsplit_once('/').unwrap_or_default();
    let is_bad =
        |(index, flag): (usize, char)| !"dgimsuvy".contains(flag) || flags[..index].contains(flag);
    if flags.char_indices().any(is_bad) || flags.contains('u') && flags.contains('v') {
        return Err(
            "a regular expression has each of the flags `dgimsy` at most once, and `u` or `v`",
        );
    }
    let (is_unicode, has_sets): (bool, bool) = (flags.contains(['u', 'v']), flags.contains('v'));
    let (groups, names, greatest_reference, named_references) = Default::default();
    let mut reader =
        Reader { rest, is_unicode, has_sets, groups, names, greatest_reference, named_references };
    reader.disjunction()?;
    let is_known =
        |name: &Option<String>| name.as_ref().is_some_and(|name| reader.names.contains(name));
    if is_unicode && reader.greatest_reference > reader.groups
        || (is_unicode || !reader.names.is_empty()) && !reader.named_references.iter().all(is_known)
    {
        return Err("this regular expression refers to a group that it does not have");
    }
    Ok(())
}

/// The number that `digits` are, or the greatest if that is too large.
fn value(digits: &str, radix: u32) -> Option<u32> {
    let append = |value: u32, digit: char| {
        Some(value.saturating_mul(radix).saturating_add(digit.to_digit(radix)?))
    };
    digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<char> {
        let next: char = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Passes `open`, a run of what `fits`, and `close`, if all are there. Returns the run.
    fn enclosed(&mut self, open: &str, fits: fn(char) -> bool, close: &str) -> Option<&'a str> {
        let inside: &str = self.rest.strip_prefix(open)?;
        let after: &str = inside.trim_start_matches(fits);
        self.rest = after.strip_prefix(close)?;
        Some(&inside[..inside.len() - after.len()])
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let value: u32 = value(self.rest.get(..digits)?, 16)?;
        self.rest = &self.rest[digits..];
        Some(value)
    }

    fn disjunction(&mut self) -> Verdict<()> {
        // For each open group, whether a quantifier may follow it.
        let (mut open, mut may_repeat): (Vec<bool>, bool) = (Vec::new(), false);
        loop {
            if self.quantifier()? {
                if !std::mem::take(&mut may_repeat) {
                    return Err("this regular expression has a quantifier with nothing to repeat");
                }
                continue;
            }
            may_repeat = match self.next() {
                None if open.is_empty() => return Ok(()),
                None => return Err("this regular expression has a `(` that is not closed"),
                Some('(') => {
                    open.push(self.group()?);
                    false
                }
                Some(')') => {
                    open.pop().ok_or("this regular expression has a `)` that closes nothing")?
                }
                Some('^' | '$' | '|') => false,
                Some('[') => self.class().map(|()| true)?,
                Some('\\') => self.atom_escape()?,
                Some(']' | '{' | '}') if self.is_unicode => {
                    return Err("under `u` or `v`, a lone `]`, `{` or `}` needs a `\\`");
                }
                Some(_) => true,
            };
        }
    }

    /// Passes one, if it is next.
    fn quantifier(&mut self) -> Verdict<bool> {
        let start: &str = self.rest;
        if !["*", "+", "?"].iter().any(|sign| self.eat(sign)) {
            let bounds: &str = self
                .enclosed("{", |next| next.is_ascii_digit() || next == ',', "}")
                .unwrap_or_default();
            let (least, most) = bounds.split_once(',').unwrap_or((bounds, bounds));
            match (value(least, 10), if most.is_empty() { Some(u32::MAX) } else { value(most, 10) })
            {
                (Some(least), Some(most)) if least <= most => {}
                (Some(_), Some(_)) => {
                    return Err(
                        "this regular expression has a quantifier whose numbers are out of order",
                    );
                }
                _ => {
                    self.rest = start;
                    return Ok(false);
                }
            }
        }
        self.eat("?");
        Ok(true)
    }

    /// Passes what follows a `(`, and says whether a quantifier may follow the group.
    fn group(&mut self) -> Verdict<bool> {
        if self.eat("?=") || self.eat("?!") {
            return Ok(!self.is_unicode);
        } else if self.eat("?<=") || self.eat("?<!") {
            return Ok(false);
        } else if self.eat("?:") {
            return Ok(true);
        }
        self.groups += 1;
        if self.eat("?") && !self.name().is_some_and(|name| self.names.insert(name)) {
            return Err(
                "this regular expression has a `(?` with no kind of group, and no new name",
            );
        }
        Ok(true)
    }

    fn name(&mut self) -> Option<String> {
        let name: &str = self.enclosed("<", |next| !"<>()[]|".contains(next), ">")?;
        Some(names::unescaped(name).into_owned()).filter(|name| names::is_valid(name))
    }

    /// Passes what follows a `\` outside a class, and says whether a quantifier may follow that.
    fn atom_escape(&mut self) -> Verdict<bool> {
        if self.eat("b") || self.eat("B") {
            return Ok(false);
        } else if self.eat("k") {
            let name: Option<String> = self.name();
            self.named_references.push(name);
        } else if self.rest.starts_with(|digit: char| ('1'..='9').contains(&digit)) {
            let number = self
                .enclosed("", |digit| digit.is_ascii_digit(), "")
                .and_then(|digits| value(digits, 10));
            self.greatest_reference = self.greatest_reference.max(number.unwrap_or(0));
        } else {
            self.escape(false)?;
        }
        Ok(true)
    }

    /// Passes what follows a `\`, and returns its character. A class such as `\d` has none.
    fn escape(&mut self, is_in_class: bool) -> Verdict<Option<u32>> {
        let (start, letter): (&str, char) = (self.rest, self.next().ok_or(BAD_ESCAPE)?);
        let is_lax: bool = !self.is_unicode;
        let is_control = |next: char| {
            next.is_ascii_alphabetic()
                || is_lax && is_in_class && (next.is_ascii_digit() || next == '_')
        };
        let character: Option<u32> = match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(None),
            'p' | 'P' if self.is_unicode => {
                let property = self.enclosed(
                    "{",
                    |next| next.is_ascii_alphanumeric() || "_=".contains(next),
                    "}",
                );
                return property
                    .filter(|property| !property.is_empty())
                    .map(|_| None)
                    .ok_or(BAD_ESCAPE);
            }
            'q' if self.has_sets && is_in_class && self.rest.starts_with('{') => return Ok(None),
            'b' | 't' | 'n' | 'v' | 'f' | 'r' => {
                (8..).zip("btnvfr".chars()).find(|pair| pair.1 == letter).map(|pair| pair.0)
            }
            'c' if self.rest.starts_with(is_control) => {
                self.next().map(|next| u32::from(next) % 32)
            }
            'c' if is_lax => {
                self.rest = start;
                Some('\\'.into())
            }
            '0' if !self.rest.starts_with(|next: char| next.is_ascii_digit()) => Some(0),
            '0'..='7' if is_lax => {
                let digits: usize = start
                    .bytes()
                    .take(if letter < '4' { 3 } else { 2 })
                    .take_while(|digit| (b'0'..b'8').contains(digit))
                    .count();
                self.rest = &start[digits..];
                value(&start[..digits], 8)
            }
            'x' => self.hex(2),
            'u' => self.unicode_escape(),
            _ if "^$\\.*+?()[]{}|/".contains(letter) || is_in_class && letter == '-' => {
                Some(letter.into())
            }
            _ => (self.has_sets && is_in_class && "&!#%,:;<=>@`~".contains(letter))
                .then_some(letter.into()),
        };
        character.or(is_lax.then_some(letter.into())).map(Some).ok_or(BAD_ESCAPE)
    }

    /// Passes what follows a `\u`. Under `u` or `v`, a pair of surrogates is one character.
    fn unicode_escape(&mut self) -> Option<u32> {
        if self.is_unicode && self.rest.starts_with('{') {
            return value(self.enclosed("{", |next| next.is_ascii_hexdigit(), "}")?, 16)
                .filter(|&value| value <= char::MAX.into());
        }
        let (first, after): (u32, &str) = (self.hex(4)?, self.rest);
        if self.is_unicode
            && (0xD800..0xDC00).contains(&first)
            && self.eat("\\u")
            && let Some(second @ 0xDC00..0xE000) = self.hex(4)
        {
            return Some(0x10000 + (first - 0xD800) * 0x400 + second - 0xDC00);
        }
        self.rest = after;
        Some(first)
    }

    /// Passes what follows a `[`.
    fn class(&mut self) -> Verdict<()> {
        let mut depth: usize = 1;
        self.eat("^");
        while depth > 0 {
            if self.eat("]") {
                depth -= 1;
            } else if self.has_sets && self.eat("[") {
                depth += 1;
            } else {
                let first: Option<u32> = self.class_atom(1)?;
                if !self.has_sets && !self.rest.starts_with("-]") && self.eat("-") {
                    match first.zip(self.class_atom(0)?) {
                        Some((first, last)) if first > last => {
                            return Err("this regular expression has a range that is out of order");
                        }
                        None if self.is_unicode => {
                            return Err("under `u`, a range cannot start or end with a class");
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    /// Without `u` or `v`, a character may be two code units, of which a range takes the one with this `index`.
    fn class_atom(&mut self, index: usize) -> Verdict<Option<u32>> {
        match self.next().ok_or("this regular expression has a `[` that is not closed")? {
            '\\' => self.escape(true),
            wide if wide.len_utf16() == 2 && !self.is_unicode => {
                Ok(Some(wide.encode_utf16(&mut [0; 2])[index].into()))
            }
            other => Ok(Some(other.into())),
        }
    }
}
