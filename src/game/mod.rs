//! The game in which the player is the scheduler: its rules, its levels and the player's progress.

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
pub(crate) use level::{Level, Objective, Score, levels};
pub(crate) use progress::Progress;
use referee::Referee;
pub(crate) use state::{Ending, Game};
