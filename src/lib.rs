//! A simulator and verifier of gathering by mobile robots with lights.

// Much of the engine's reporting is only for the window; the build with it finds what is truly unused.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod algorithms;

mod cli;

mod engine;

mod error;
mod figure;
mod files;

mod geometry;

mod input;

mod model;

mod record;

mod scenario;
mod schedulers;

#[cfg(feature = "gui")]
mod stage;
mod study;

pub use cli::main;
pub use engine::{Catalogue, FinalRobot, Summary, Verdict};
pub use error::{Error, Result};
pub use geometry::{Circle, Point};
pub use model::{
    About, AddAlgorithm, Algorithm, Branch, Colour, Colours, Decision, Light, LightModel, LocalFrame, Model, Movement,
    Multiplicity, Position, Precondition, Provenance, Reads, Robot, Showing, Snapshot, Spot, Synchrony, Variant, View,
};
pub use schedulers::{AddScheduler, Turn};
