//! The Rust that the test grammars refer to.

use std::cell::RefCell;
use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use std::rc::Rc;

#[derive(Default)]
pub struct Arena<T>(pub RefCell<Vec<T>>);

impl<T> Arena<T> {
    pub fn keep(&self, item: T) {
        self.0.borrow_mut().push(item);
    }
}

/// Neither `Clone`, `Debug` nor `Default`.
pub struct Counted(#[expect(dead_code, reason = "it is only dropped")] Rc<()>);

pub trait Sink {
    fn note(&mut self, text: &str);
    fn counted(&mut self) -> Counted;
}

#[derive(Default)]
pub struct Notes {
    pub texts: Vec<String>,
    pub made: usize,
    owners: Rc<()>,
}

impl Notes {
    pub fn alive(&self) -> usize {
        Rc::strong_count(&self.owners) - 1
    }
}

impl Sink for Notes {
    fn note(&mut self, text: &str) {
        self.texts.push(text.to_owned());
    }

    fn counted(&mut self) -> Counted {
        self.made += 1;
        Counted(self.owners.clone())
    }
}

/// `3Habc`.
pub fn hollerith(opener: &str, rest: &str) -> Option<usize> {
    opener[..1].parse().ok().filter(|&length| length <= rest.len())
}

pub fn letters(source: &str) -> impl Iterator<Item = (Result<char, ()>, Range<usize>)> {
    let letters = source.char_indices().filter(|&(_, letter)| letter != ' ');
    letters.map(|(offset, letter)| (Ok(letter), offset..offset + 1))
}

#[derive(logos::Logos)]
#[logos(skip " ", error = Slip)]
pub enum Tok<'src> {
    #[token("+")]
    Plus,
    #[token("?")]
    Unlisted,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Slip::TooLarge(lexer.slice().len())))]
    Num(i64),
    #[regex("[a-z]+")]
    Name(&'src str),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Slip {
    #[default]
    Stray,
    TooLarge(usize),
}

impl Display for Slip {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stray => f.write_str("a stray character"),
            Self::TooLarge(digits) => write!(f, "{digits} digits are too many"),
        }
    }
}

pub mod shadows {
    #[derive(Debug, PartialEq)]
    pub struct Result(pub usize);
    pub struct Label;
    pub struct None;
    pub struct Ok;
    pub struct Option;
    pub struct Some;
    pub struct Stacks;
    pub struct Token;
    pub struct Vec;
    pub const TABLES: u8 = 0;

    pub fn run() -> u8 {
        1
    }

    pub mod rt {
        pub const ZERO: u8 = 0;
    }
}

/// What a grammar may import by a glob, so that lrgen cannot know the names.
#[allow(nonstandard_style, dead_code)]
pub mod takers {
    #[derive(Debug, PartialEq)]
    pub struct Taken(pub std::ops::Range<std::primitive::usize>);

    macro_rules! declare {
        (methods $($method:ident)*; values $($value:ident)*; types $($type:ident)*) => {
            /// A method that takes `self` by value wins over any other.
            pub trait Taker: Sized {
                $(fn $method(self, at: std::ops::Range<std::primitive::usize>) -> Taken { Taken(at) })*
            }
            $(pub const $value: () = ();)*
            $(pub struct $type {})*
        };
    }

    impl<T> Taker for T {}

    declare! {
        methods accepts advance clone conclude expected feed finish fmt into_iter map map_err mark ok
            or or_else own_text pop push read recover shift span take top;
        values block carried0 entry error function functions input observer other outcome parser
            production result1 source stack state terminal text token tokens value value1 values;
        types bool str u16 usize
    }
}

/// Counts in a cell for as long as it lives.
pub struct Scope<'a>(&'a std::cell::Cell<u32>);

impl<'a> Scope<'a> {
    pub fn enter(depth: &'a std::cell::Cell<u32>) -> Self {
        depth.update(|depth| depth + 1);
        Self(depth)
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        self.0.update(|depth| depth - 1);
    }
}
