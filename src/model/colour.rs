//! The colours of lights, and sets of them.

use std::ops::{BitAnd, BitOr};

/// A colour, by its place in the algorithm's list of colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(u8);

impl Colour {
    /// The most colours that an algorithm can have.
    pub const LIMIT: usize = 64;
    /// The first colour, which robots show unless a scenario says otherwise.
    pub const A: Self = Self(0);
    /// The second colour.
    pub const B: Self = Self(1);
    /// The third colour.
    pub const C: Self = Self(2);

    /// The colour at this place, counted from 0.
    ///
    /// # Panics
    /// If `index` is not under [`Colour::LIMIT`].
    pub const fn new(index: usize) -> Self {
        assert!(index < Self::LIMIT, "an algorithm has at most 64 colours");
        Self(index as u8)
    }

    /// Its place in the algorithm's list.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Colours(u64);

impl Colours {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// The set of just this colour.
    pub const fn only(colour: Colour) -> Self {
        Self(1 << colour.0)
    }

    /// This set and `colour`.
    pub const fn with(self, colour: Colour) -> Self {
        Self(self.0 | 1 << colour.0)
    }

    /// This set less `colour`.
    pub const fn without(self, colour: Colour) -> Self {
        Self(self.0 & !(1 << colour.0))
    }

    /// Whether `colour` is in the set.
    pub const fn contains(self, colour: Colour) -> bool {
        self.0 >> colour.0 & 1 == 1
    }

    /// Whether no colour is in the set.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many colours are in the set.
    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The colours, in the algorithm's order.
    pub fn iter(self) -> impl Iterator<Item = Colour> + Clone {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let first = (left != 0).then(|| Colour(left.trailing_zeros() as u8));
            left &= left.wrapping_sub(1);
            first
        })
    }

    pub(super) const fn is_mixed(self) -> bool {
        self.0 & self.0.wrapping_sub(1) != 0
    }
}

impl BitOr for Colours {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Colours {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<Colour> for Colours {
    fn from_iter<I: IntoIterator<Item = Colour>>(colours: I) -> Self {
        colours.into_iter().fold(Self::NONE, Self::with)
    }
}
