//! A simulator and verifier of gathering by mobile robots with lights, after Terai, Wada and Katayama,
//! "Gathering Problems for Autonomous Mobile Robots with Lights" (arXiv:1811.12068).
//!
//! Most people want the `gatherlight` command. The library does the same from code, and lets you add to it.
//!
//! | To | Use |
//! |---|---|
//! | describe a run | [`Scenario`] |
//! | play it round by round, and read the robots | [`Simulation`] |
//! | write an algorithm, and test it | [`Algorithm`], [`Snapshot`], [`SnapshotBuilder`] |
//! | search every rule of a family for two robots | [`Synthesiser`] |
//! | write a scheduler | [`AddScheduler`], [`Turn`] |
//! | add systems and resources to every run | [`TickSystems`] |
//! | give all of that to the command line and the window | [`Catalogue`], [`main`] |
//!
//! ```
//! use gatherlight::bevy::app::App;
//! use gatherlight::{About, AddAlgorithm, Algorithm, Catalogue, Decision, Scenario, Snapshot, Verdict};
//!
//! struct ToTheCentre(About);
//!
//! impl Algorithm for ToTheCentre {
//!     fn about(&self) -> &About {
//!         &self.0
//!     }
//!
//!     fn compute(&self, seen: &Snapshot) -> Decision {
//!         Decision::go("centre", seen.sec().centre)
//!     }
//! }
//!
//! let catalogue = Catalogue::with(|app: &mut App| {
//!     app.add_algorithm(ToTheCentre(About::new("centre", &[])));
//! });
//! let scenario = Scenario::from_text("algorithm = 'centre'\ncount = 20\n[scheduler]\nkind = 'fsync'")?;
//! assert_eq!(scenario.run(&catalogue)?.verdict, Verdict::Gathered);
//! # Ok::<(), gatherlight::Error>(())
//! ```

// Much is only for the window, or only for the command line. The build with both finds what is truly unused.
#![cfg_attr(any(not(feature = "gui"), target_family = "wasm"), allow(dead_code, unused_imports))]

// Algorithm 1 calls the crate by its name, so that users can copy its file.
extern crate self as gatherlight;

mod algorithms;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod engine;
mod error;
mod figure;
mod files;
mod game;
mod geometry;
mod input;
mod model;
mod plugin;
mod record;
mod scenario;
mod schedulers;
mod simulation;
#[cfg(feature = "gui")]
mod stage;
mod study;
mod synth;
mod verify;
#[cfg(feature = "gui")]
mod viewer;
#[cfg(any(target_family = "wasm", test))]
mod web;
mod work;

/// The Bevy that this crate is built with.
pub use bevy;

pub use algorithms::{Phase, RuleCode};
#[cfg(not(target_family = "wasm"))]
pub use cli::main;
pub use engine::{Activation, Catalogue, FinalRobot, RunState, Summary, TickSystems, Verdict};
pub use error::{Error, ErrorKind, Result};
pub use figure::{DrawnFigure, Figure, FigureFormat, FigureKind};
pub use geometry::{Circle, Point};
pub use model::{
    About, AddAlgorithm, Algorithm, Axes, Branch, Colour, Colours, Criteria, Decision, FaultKind, Goal, Light,
    LightModel, LocalFrame, Measures, Model, Movement, Multiplicity, PlacedRobot, Position, Precondition, Provenance,
    Reads, Robot, Showing, Snapshot, SnapshotBuilder, Spot, Starts, Synchrony, Variant, View,
};
pub use plugin::{
    GatherlightPlugin, GatherlightSystems, HostedRun, LightChanged, Playhead, RobotCollided, RoundPlayed, RunEnded,
    RunRobots,
};
pub use record::{Recorded, Recording, Video};
pub use scenario::{Scenario, When};
pub use schedulers::{AddScheduler, Round, SchedulerPlugin, Step, Stop, Turn};
pub use simulation::{Checkpoint, RobotView, Simulation};
pub use study::{ComparedRuns, Comparison, IfExists, RunStatistics, Sweep, SweepOutcome, SweepRow, SweepTally};
pub use synth::{RuleFamily, Synthesis, SynthesisProgress, SynthesisVerdict, Synthesiser};
pub use verify::{
    Counterexample, Coverage, FailureKind, RobotCount, Space, Verification, Verifier, VerifierOptions, VerifierSearch,
    VerifierVerdict,
};
#[cfg(target_family = "wasm")]
pub use web::main;
pub use work::Work;
