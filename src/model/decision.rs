//! What a rule answers.

use super::Colour;
use crate::geometry::Point;

/// The result of a Compute: where to go, what to show, and which branch of the rule said so.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Decision {
    /// The label of the branch taken, as in [`About::branches`](super::About::branches).
    pub branch: &'static str,
    /// Where to go, in the robot's own frame. The origin is no move.
    pub destination: Point,
    /// The colour to show, or `None` to keep the present one.
    pub colour: Option<Colour>,
    /// Whether the robot never acts again after this cycle.
    pub terminates: bool,
    /// Whether the cycle only turns a wrapper's phase, and so says nothing of the rule inside being stuck.
    pub(crate) bookkeeping: bool,
}

impl Decision {
    /// Stay, and keep the colour.
    pub const fn stay(branch: &'static str) -> Self {
        Self::go(branch, Point::ORIGIN)
    }

    /// Move to `destination`, and keep the colour.
    pub const fn go(branch: &'static str, destination: Point) -> Self {
        Self { branch, destination, colour: None, terminates: false, bookkeeping: false }
    }

    /// The same, showing `colour` from now on.
    pub const fn showing(self, colour: Colour) -> Self {
        Self { colour: Some(colour), ..self }
    }

    /// The same, as the robot's last cycle.
    pub const fn and_terminate(self) -> Self {
        Self { terminates: true, ..self }
    }

    /// Whether its colour, if it has one, is among this many.
    #[inline]
    pub(crate) fn has_colour_under(&self, colours: usize) -> bool {
        self.colour.is_none_or(|colour| colour.index() < colours)
    }

    /// Whether a robot that shows `own` would move, change colour or terminate.
    pub(crate) fn changes(&self, own: Colour) -> bool {
        self.destination != Point::ORIGIN || self.colour.is_some_and(|colour| colour != own) || self.terminates
    }
}
