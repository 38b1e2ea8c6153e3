//! A TOML document, with all that the crate's `DeTable` has: spans, sorted keys, and text that borrows.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

use ::toml::value::Datetime;

pub type Error = &'static str;

/// The span has no part in comparisons.
pub struct Spanned<T>(pub T, pub Range<usize>);

pub type Key<'src> = Spanned<Cow<'src, str>>;

/// A dotted key.
pub struct Path<'src> {
    pub parents: Vec<Key<'src>>,
    pub last: Key<'src>,
}

pub enum Value<'src> {
    String(Cow<'src, str>),
    /// The digits, and their radix.
    Integer(Cow<'src, str>, u32),
    Float(Cow<'src, str>),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Spanned<Self>>),
    /// An array that `[[headers]]` add to.
    Tables(Vec<Spanned<Self>>),
    Table(Table<'src>),
}

/// What has made a table decides what may add to it.
#[derive(Clone, Copy, Default, PartialEq)]
enum Origin {
    #[default]
    Header,
    ParentOfHeader,
    DottedKey,
    Braces,
}

#[derive(Default)]
pub struct Table<'src> {
    pub entries: BTreeMap<Key<'src>, Spanned<Value<'src>>>,
    origin: Origin,
}

/// The table of the last header is kept outside the root while it is filled.
#[derive(Default)]
pub struct Document<'src> {
    root: Table<'src>,
    open: Option<Section<'src>>,
}

struct Section<'src> {
    path: Path<'src>,
    table: Spanned<Table<'src>>,
    is_element: bool,
}

const DUPLICATE: Error = "this key is defined twice";

impl Ord for Key<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Key<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Key<'_> {}

impl<'src> Path<'src> {
    pub fn with(mut self, last: Key<'src>) -> Self {
        self.parents.push(std::mem::replace(&mut self.last, last));
        self
    }
}

impl<'src> Table<'src> {
    pub fn define(&mut self, path: Path<'src>, value: Spanned<Value<'src>>) -> Result<(), Error> {
        match self.descend(path.parents, Origin::DottedKey)?.entries.entry(path.last) {
            Entry::Vacant(entry) => _ = entry.insert(value),
            Entry::Occupied(_) => return Err(DUPLICATE),
        }
        Ok(())
    }

    pub fn with(mut self, path: Path<'src>, value: Spanned<Value<'src>>) -> Result<Self, Error> {
        self.define(path, value).map(|()| self)
    }

    pub fn sealed(self) -> Self {
        Self { origin: Origin::Braces, ..self }
    }

    /// The table that `keys` lead to. Those that are missing are made, with this `origin`.
    fn descend(
        &mut self,
        keys: impl IntoIterator<Item = Key<'src>>,
        origin: Origin,
    ) -> Result<&mut Self, Error> {
        let is_header: bool = origin == Origin::ParentOfHeader;
        keys.into_iter().try_fold(self, |table, key| {
            let span: Range<usize> = key.1.clone();
            let new = || Spanned(Value::Table(Self { origin, ..Self::default() }), span);
            let value: Option<&mut Value> =
                match &mut table.entries.entry(key).or_insert_with(new).0 {
                    Value::Tables(tables) => {
                        tables.last_mut().filter(|_| is_header).map(|last| &mut last.0)
                    }
                    other => Some(other),
                };
            let Some(Value::Table(inner)) = value else { return Err(DUPLICATE) };
            let is_open: bool =
                inner.origin == origin || is_header && inner.origin != Origin::Braces;
            if is_open { Ok(inner) } else { Err(DUPLICATE) }
        })
    }
}

impl<'src> Document<'src> {
    pub fn current(&mut self) -> &mut Table<'src> {
        self.open.as_mut().map_or(&mut self.root, |section| &mut section.table.0)
    }

    pub fn open_table(&mut self, path: Path<'src>, span: Range<usize>) -> Result<(), Error> {
        self.close()?;
        let parents = path.parents.iter().map(|key| Spanned(key.0.clone(), key.1.clone()));
        let parent: &mut Table = self.root.descend(parents, Origin::ParentOfHeader)?;
        let entries = match parent.entries.remove(&path.last).map(|value| value.0) {
            None => BTreeMap::new(),
            Some(Value::Table(Table { entries, origin: Origin::ParentOfHeader })) => entries,
            Some(_) => return Err(DUPLICATE),
        };
        let table = Spanned(Table { entries, origin: Origin::Header }, span);
        self.open = Some(Section { path, table, is_element: false });
        Ok(())
    }

    pub fn open_element(&mut self, path: Path<'src>, span: Range<usize>) -> Result<(), Error> {
        self.close()?;
        self.open =
            Some(Section { path, table: Spanned(Table::default(), span), is_element: true });
        Ok(())
    }

    pub fn finish(mut self) -> Result<Table<'src>, Error> {
        self.close().map(|()| self.root)
    }

    fn close(&mut self) -> Result<(), Error> {
        let Some(Section { path, table, is_element }) = self.open.take() else { return Ok(()) };
        let parent: &mut Table = self.root.descend(path.parents, Origin::ParentOfHeader)?;
        let (span, table) = (table.1.clone(), Spanned(Value::Table(table.0), table.1));
        if !is_element {
            parent.entries.insert(path.last, table);
            return Ok(());
        }
        match &mut parent
            .entries
            .entry(path.last)
            .or_insert(Spanned(Value::Tables(Vec::new()), span))
            .0
        {
            Value::Tables(tables) => tables.push(table),
            _ => return Err(DUPLICATE),
        }
        Ok(())
    }
}
