//! The model of robots with lights: what a robot is, what it may see, and what a rule may answer.

mod about;
mod algorithm;
mod assumptions;
mod choices;
mod colour;
mod configuration;
mod decision;
mod look;
mod names;
mod random;
mod robot;
mod shapes;
mod shared_points;
mod snapshot;
mod snapshot_builder;
mod survey;

pub use about::{About, Branch, Precondition, Provenance, Reads};
pub(crate) use algorithm::Algorithms;
pub use algorithm::{AddAlgorithm, Algorithm};
pub use assumptions::{LightModel, Model, Movement, Multiplicity, Synchrony, Variant, View};
pub(crate) use choices::Choices;
pub use colour::{Colour, Colours};
pub(crate) use configuration::Configuration;
pub use decision::Decision;
pub(crate) use look::{Observer, Outcome, look, outcomes};
pub(crate) use names::{Named, named};
pub(crate) use random::{RandomStream, Stream, activation_seed};
pub(crate) use robot::Fault;
pub use robot::{Light, LocalFrame, Position, Robot};
pub(crate) use shared_points::SharedPoints;
pub use snapshot::{Showing, Snapshot, Spot};
pub use snapshot_builder::SnapshotBuilder;
pub(crate) use survey::{SiteId, Survey};
