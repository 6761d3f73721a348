//! Lists and maps that know their own size, so that checking a limit takes no time.

use std::collections::BTreeMap;
use std::ops::Deref;

use super::{Flow, Text, Value, too_large};
use crate::Error;

/// The most items in the lists of one value, and the most entries in its maps.
pub(in super::super) const ITEMS: usize = 20_000;
/// The most bytes of text in one value.
pub(super) const TEXT: usize = 100_000;
/// Deeper values would overflow the stack when compared or dropped.
pub(super) const NESTING: usize = 64;
/// A map's key counts as text beyond this many bytes.
const SHORT_KEY: usize = 64;
/// What an iterator of Rhai's counts as.
const ITERATOR_ITEMS: usize = 1_000;

/// All that a value holds, however deep.
#[derive(Clone, Copy, Default)]
pub(in super::super) struct Size {
    items: usize,
    entries: usize,
    text: usize,
    /// At least the levels of nesting. Removing an item does not lower it.
    depth: usize,
}

impl Size {
    /// About how many values would take as much memory.
    pub(in super::super) fn total(self) -> usize {
        self.items + self.entries + self.text / size_of::<Value>()
    }

    /// Refuses what is over the limits, which allow `more_items` than usual.
    #[inline]
    pub(in super::super) fn check(self, more_items: usize) -> Flow<()> {
        if self.items.max(self.entries) > ITEMS + more_items {
            Err(too_large("number of items"))
        } else if self.text > TEXT {
            Err(too_large("length of text"))
        } else if self.depth > NESTING {
            Err(too_large("depth of nesting"))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn add(&mut self, part: &Value) {
        if let Some(part) = part.size() {
            self.items += part.items;
            self.entries += part.entries;
            self.text += part.text;
            self.depth = self.depth.max(part.depth + 1);
        }
    }

    fn subtract(&mut self, part: &Value) {
        if let Some(part) = part.size() {
            self.items -= part.items;
            self.entries -= part.entries;
            self.text -= part.text;
        }
    }
}

impl Value {
    /// None for a value that cannot grow.
    #[inline]
    pub(in super::super) fn size(&self) -> Option<Size> {
        match self {
            Self::Text(text) | Self::Colour(text) => Some(Size { text: text.len(), ..Size::default() }),
            Self::List(list) => Some(list.size),
            Self::Map(map) => Some(map.size),
            Self::Function(function) => Some(function.bound.size),
            Self::Foreign(value) => {
                Some(Size { items: value.as_blob_ref().map_or(ITERATOR_ITEMS, |blob| blob.len()), ..Size::default() })
            }
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub(in super::super) struct List {
    items: Vec<Value>,
    size: Size,
}

impl List {
    pub(in super::super) fn new(items: Vec<Value>) -> Self {
        let mut size = Size { items: items.len(), ..Size::default() };
        items.iter().for_each(|item| size.add(item));
        Self { items, size }
    }

    pub(in super::super) fn size(&self) -> Size {
        self.size
    }

    pub(in super::super) fn push(&mut self, item: Value) {
        self.size.items += 1;
        self.size.add(&item);
        self.items.push(item);
    }

    pub(in super::super) fn append(&mut self, other: &Self) {
        other.iter().for_each(|item| self.push(item.clone()));
    }

    pub(in super::super) fn remove(&mut self, place: usize) -> Value {
        let item = self.items.remove(place);
        self.size.items -= 1;
        self.size.subtract(&item);
        item
    }

    pub(in super::super) fn replace(&mut self, place: usize, item: Value) -> Value {
        self.size.add(&item);
        self.size.subtract(&self.items[place]);
        std::mem::replace(&mut self.items[place], item)
    }

    pub(in super::super) fn reverse(&mut self) {
        self.items.reverse();
    }

    /// The place of an index, which counts from the end if it is negative.
    #[inline]
    pub(in super::super) fn place(&self, index: i64) -> Flow<usize> {
        let place = if index < 0 { index + self.len() as i64 } else { index };
        usize::try_from(place).ok().filter(|&place| place < self.len()).ok_or_else(|| self.outside(index))
    }

    #[cold]
    fn outside(&self, index: i64) -> super::Interrupt {
        let message = format!("the index {index} is outside a list of {} items", self.len());
        Error::new(message).fix("the first item is at 0, and `len()` tells how many there are").into()
    }
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

#[derive(Clone, Default)]
pub(in super::super) struct Map {
    entries: BTreeMap<Text, Value>,
    size: Size,
}

impl Map {
    pub(in super::super) fn size(&self) -> Size {
        self.size
    }

    /// Gives back what the key had before.
    pub(in super::super) fn insert(&mut self, key: Text, value: Value) -> Option<Value> {
        let key_text = key.len().saturating_sub(SHORT_KEY);
        self.size.add(&value);
        let before = self.entries.insert(key, value);
        match &before {
            Some(before) => self.size.subtract(before),
            None => {
                self.size.entries += 1;
                self.size.text += key_text;
            }
        }
        before
    }

    pub(in super::super) fn entry(&self, key: &str) -> Flow<&Value> {
        self.entries.get(key).ok_or_else(|| {
            let fix = format!("check its spelling, or test `\"{key}\" in` the map first");
            Error::new(format!("the map has no key `{key}`")).fix(fix).into()
        })
    }
}

impl Deref for Map {
    type Target = BTreeMap<Text, Value>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

impl FromIterator<(Text, Value)> for Map {
    fn from_iter<I: IntoIterator<Item = (Text, Value)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}
