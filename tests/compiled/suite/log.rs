//! What the featured random grammars call. Each read, action, clone and drop goes into one log.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use lrgen::reference::Value;

thread_local! {
    static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static MADE: Cell<usize> = const { Cell::new(0) };
    static LAST_READ: Cell<usize> = const { Cell::new(0) };
    /// The number of the value whose action fails, if it is one that can.
    static FAILING: Cell<usize> = const { Cell::new(0) };
}

pub fn note(event: String) {
    EVENTS.with_borrow_mut(|events| events.push(event));
}

/// The events of `work`.
pub fn record(failing: usize, work: impl FnOnce()) -> Vec<String> {
    MADE.set(0);
    LAST_READ.set(0);
    FAILING.set(failing);
    EVENTS.take();
    work();
    EVENTS.take()
}

/// A value that is neither `Clone` nor `Debug`.
pub struct Tracked(usize);

impl Tracked {
    pub fn new() -> Self {
        Self(MADE.replace(MADE.get() + 1))
    }

    pub fn checked(self) -> Result<Self, u8> {
        if self.0 == FAILING.get() { Err(0) } else { Ok(self) }
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        note(format!("drop #{}", self.0));
    }
}

/// A parameter of the context that is not a reference.
pub struct Stamp;

impl Stamp {
    #[expect(clippy::unused_self)]
    pub fn spend(self) {}
}

impl Clone for Stamp {
    fn clone(&self) -> Self {
        note("clone".to_owned());
        Self
    }
}

pub enum Letter {
    A(Tracked),
    B(Tracked),
    C(Tracked),
    D(Tracked),
}

#[expect(clippy::unnecessary_wraps, reason = "it is a scanner")]
pub fn scan(opener: &str, _rest: &str) -> Option<usize> {
    // After an error, the text may be lexed again.
    if LAST_READ.get() < opener.as_ptr().addr() {
        LAST_READ.set(opener.as_ptr().addr());
        note(format!("read {opener}"));
    }
    Some(0)
}

/// The letters of `source` as an `extern` lexer yields them.
pub fn letters(source: &str) -> impl Iterator<Item = (Result<Letter, ()>, Range<usize>)> {
    let mut letters = crate::fixtures::letters(source);
    std::iter::from_fn(move || {
        let next: Option<(Result<char, ()>, Range<usize>)> = letters.next();
        note(format!("read {:?}", next.as_ref().map(|(letter, _)| letter)));
        let (letter, span) = next?;
        let variant =
            [Letter::A, Letter::B, Letter::C, Letter::D][letter.ok()? as usize - 'A' as usize];
        Some((Ok(variant(Tracked::new())), span))
    })
}

/// Logs an action with its arguments, and drops them from left to right.
pub fn act(number: usize, arguments: impl Show) -> Tracked {
    note(format!("act {number}{}", arguments.show()));
    Tracked::new()
}

/// The leaves of a value, each after a space.
pub trait Show {
    fn show(&self) -> String;
}

macro_rules! show {
    ($(<$($generic:ident),*> $type:ty, $this:pat => $text:expr;)*) => {$(
        impl<$($generic: Show),*> Show for $type {
            fn show(&self) -> String {
                let $this = self;
                $text
            }
        }
    )*};
}

show! {
    <> (), () => String::new();
    <> Tracked, Tracked(number) => format!(" #{number}");
    <> &str, text => format!(" {text}");
    <> String, text => format!(" {text}");
    <> Range<usize>, span => format!(" {span:?}");
    <T> &T, value => T::show(value);
    <T> Rc<T>, value => T::show(value);
    <T> Option<T>, value => value.iter().map(T::show).collect();
    <T> Vec<T>, items => items.iter().map(T::show).collect();
    <T, U> (T, U), (first, second) => first.show() + &second.show();
    <T, U> Result<T, U>, either => either.as_ref().map_or_else(U::show, T::show);
    <T> Value<T>, value => match value {
        Value::Unit => String::new(),
        Value::Own(own) => own.show(),
        Value::Span(span) => span.show(),
        Value::Many(members) => members.show(),
    };
}
