//! The game, in which the player is the scheduler or the algorithm: its rules, its levels and the player's progress.

pub(crate) mod design;
#[cfg(test)]
mod difficulty;
mod draft;
mod hint;
mod judge;
mod level;
mod likeness;
mod progress;
mod referee;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use draft::{Draft, Prospect};
pub(crate) use hint::Advice;
pub(crate) use judge::NearMiss;
pub(crate) use level::{Level, Objective, Score, Solution, levels};
pub(crate) use likeness::Picture;
pub(crate) use progress::Progress;
use referee::Referee;
pub(crate) use state::{Ending, Game};
