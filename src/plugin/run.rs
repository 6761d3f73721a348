//! The component that makes an entity a run.

use bevy::prelude::*;

use crate::engine::{Catalogue, Playback, Summary};
use crate::model::About;
use crate::{Result, Scenario};

/// A run as an entity. It comes with a [`Playhead`](super::Playhead), [`RunRobots`](super::RunRobots),
/// and a `Transform` that places all its robots.
///
/// To show another run on the same entity, insert it together with a new playhead.
#[derive(Component)]
#[require(Transform)]
pub struct HostedRun {
    pub(crate) playback: Playback,
    /// Whether `RunEnded` was written since the playhead last came to the end.
    pub(super) announced: bool,
}

impl HostedRun {
    /// The run of `scenario`, at its start.
    pub fn new(scenario: &Scenario, catalogue: &Catalogue) -> Result<Self> {
        Ok(Self::of(Playback::new(&scenario.resolve(catalogue)?)))
    }

    pub(crate) fn of(playback: Playback) -> Self {
        Self { playback, announced: false }
    }

    /// What its algorithm says of itself, such as the names of its colours.
    pub fn about(&self) -> &About {
        self.playback.setup().about()
    }

    /// How many rounds its robots show as played: 2.5 is halfway through round 3.
    pub fn rounds(&self) -> f64 {
        self.playback.playhead()
    }

    /// Whether the playhead has come to the run's end.
    pub fn has_ended(&self) -> bool {
        self.playback.has_ended()
    }

    /// The totals and the verdict after the round that the playhead is in.
    pub fn summary(&self) -> Summary {
        self.playback.run().summary()
    }
}
