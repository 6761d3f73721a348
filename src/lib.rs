//! A simulator and verifier of gathering by mobile robots with lights, after Terai, Wada and Katayama,
//! "Gathering Problems for Autonomous Mobile Robots with Lights" (arXiv:1811.12068).
//!
//! Most people want the `gatherlight` command. The library is for adding to it: implement [`Algorithm`]
//! or write a scheduler as a Bevy system, put it in a [`Catalogue`] through a plugin, and then either run
//! a [`Scenario`] or hand the catalogue to [`main`] for the whole command line and window.
//!
//! ```
//! use bevy::app::App;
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

// Much of the engine's reporting is only for the window; the build with it finds what is truly unused.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

// The tests include examples/plugin.rs, which calls the crate by its name.
#[cfg(test)]
extern crate self as gatherlight;

mod algorithms;
mod cli;
mod engine;
mod error;
mod figure;
mod files;
mod game;
mod geometry;
mod input;
mod model;
mod record;
mod scenario;
mod schedulers;
#[cfg(feature = "gui")]
mod stage;
mod study;
mod verify;
#[cfg(feature = "gui")]
mod viewer;
mod work;

pub use cli::main;
pub use engine::{Catalogue, FinalRobot, Summary, Verdict};
pub use error::{Error, Result};
pub use figure::{DrawnFigure, Figure, FigureFormat, FigureKind, When};
pub use geometry::{Circle, Point};
pub use model::{
    About, AddAlgorithm, Algorithm, Branch, Colour, Colours, Decision, Light, LightModel, LocalFrame, Model, Movement,
    Multiplicity, Position, Precondition, Provenance, Reads, Robot, Showing, Snapshot, Spot, Synchrony, Variant, View,
};
pub use record::{Recorded, Recording, Video};
pub use scenario::Scenario;
pub use schedulers::{AddScheduler, Turn};
pub use study::{ComparedRuns, Comparison, IfExists, RunStatistics, Sweep, SweepOutcome, SweepRow, SweepTally};
pub use work::Work;
