//! What a host hears of its runs.

use bevy::prelude::*;

use crate::{Colour, Error, Verdict};

/// A playhead has come to the end of a round, going forward.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoundPlayed {
    /// The run's entity.
    pub run: Entity,
    /// The round, counted from 1.
    pub round: u64,
}

/// A robot changed its light in a round that has just been played.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LightChanged {
    /// The run's entity.
    pub run: Entity,
    /// The robot's entity.
    pub robot: Entity,
    /// The round, counted from 1.
    pub round: u64,
    /// What it showed before.
    pub from: Colour,
    /// What it shows now.
    pub to: Colour,
}

/// A robot ran through another in a round that has just been played.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RobotCollided {
    /// The run's entity.
    pub run: Entity,
    /// The entity of the robot that moved.
    pub robot: Entity,
    /// The round, counted from 1.
    pub round: u64,
}

/// A playhead has come to the end of its run. It is written again if the playhead goes back and returns.
#[derive(Message, Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunEnded {
    /// The run's entity.
    pub run: Entity,
    /// How many rounds the run has.
    pub rounds: u64,
    /// How it ended.
    pub verdict: Verdict,
    /// Whether the tolerance may have decided the run in place of the geometry.
    pub marginal: bool,
    /// Why it has this verdict, in a sentence.
    pub reason: String,
    /// The error that ended it, if one did.
    pub error: Option<Error>,
}
