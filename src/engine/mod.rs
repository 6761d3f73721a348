//! The engine. A [`Run`] is its own Bevy world, and a round is one tick: Schedule, Look, Compute, Move, Judge.
//!
//! The window, a video, a sweep and the verifier's replay all drive this one engine.

mod activation;
mod catalogue;
mod collisions;
mod columns;
mod coordinates;
mod cycle;
mod epochs;
mod goal;
mod history;
mod judge;
mod livelock;
mod look;
mod moment;
mod motion;
mod playback;
mod pose;
mod rest;
mod run;
mod run_plugins;
mod settle;
mod setup;
mod snapshot_copy;
mod snapshots;
mod summary;
mod swarm;
#[cfg(test)]
mod tests;
mod threads;
mod tick;
mod timeline;

pub use activation::Activation;
pub use catalogue::Catalogue;
pub(crate) use coordinates::{Coordinates, Rebase};
pub(crate) use history::{Event, History, Sample};
pub(crate) use livelock::Repeat;
pub(crate) use moment::{Act, Counters, Moment, RobotState};
pub(crate) use playback::{Explored, Playback};
pub(crate) use pose::{Cue, Pose};
pub(crate) use run::{Checkpoint, Run};
use run_plugins::RunPlugins;
pub(crate) use setup::{LookMode, RobotSetup, Setup};
pub(crate) use snapshot_copy::{Seen, SnapshotCopy};
pub use summary::{FinalRobot, Summary, Verdict};
pub(crate) use threads::on_one_core;
pub use tick::{RunState, TickSystems};
pub(crate) use timeline::{Align, Timeline};
