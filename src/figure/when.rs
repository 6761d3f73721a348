//! The point of a run that a figure or a still shows.

use std::str::FromStr;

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

fn no_round(text: &str) -> Error {
    Error::new(format!("`{text}` is not a round")).fix("give a number from 0 up, or `end`")
}
