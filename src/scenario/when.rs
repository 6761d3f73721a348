//! The point of a run that a figure, a still or a shot shows.

use std::fmt;
use std::str::FromStr;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Error, Result};

/// A point in a run. It is read from text such as `2.5` or `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum When {
    /// After so many rounds: 2.5 is halfway through the third.
    After(f64),
    /// When the run is over.
    End,
}

impl When {
    /// Before the first round.
    pub const START: Self = Self::After(0.0);

    pub(crate) fn playhead(self) -> f64 {
        match self {
            Self::After(rounds) => rounds,
            Self::End => f64::MAX,
        }
    }

    /// Refuses a stretch that runs backwards.
    pub(crate) fn check_order(from: Option<Self>, to: Option<Self>) -> Result<()> {
        match (from, to) {
            (Some(Self::After(from)), Some(Self::After(to))) if to < from => {
                Err(Error::new(format!("`to` is {to}, which is before `from`, {from}")).fix("swap them"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a number that is no round.
    pub(crate) fn checked(self) -> Result<Self> {
        match self {
            Self::After(rounds) if !(rounds >= 0.0 && rounds.is_finite()) => Err(no_round(&rounds.to_string())),
            _ => Ok(self),
        }
    }
}

impl FromStr for When {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("end") {
            return Ok(Self::End);
        }
        let after = text.trim().parse().ok().and_then(|rounds| Self::After(rounds).checked().ok());
        after.ok_or_else(|| no_round(text))
    }
}

impl Serialize for When {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::After(rounds) if rounds == f64::from(rounds as u32) => to.serialize_u32(rounds as u32),
            Self::After(rounds) => to.serialize_f64(rounds),
            Self::End => to.serialize_str("end"),
        }
    }
}

impl<'de> Deserialize<'de> for When {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(NumberOrEnd)
    }
}

struct NumberOrEnd;

impl Visitor<'_> for NumberOrEnd {
    type Value = When;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a round, or \"end\"")
    }

    fn visit_f64<E: de::Error>(self, rounds: f64) -> Result<When, E> {
        When::After(rounds).checked().map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, rounds: i64) -> Result<When, E> {
        self.visit_f64(rounds as f64)
    }

    fn visit_u64<E: de::Error>(self, rounds: u64) -> Result<When, E> {
        self.visit_f64(rounds as f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<When, E> {
        text.parse().map_err(E::custom)
    }
}

fn no_round(text: &str) -> Error {
    Error::new(format!("`{text}` is not a round")).fix("give a number from 0 up, or `end`")
}
