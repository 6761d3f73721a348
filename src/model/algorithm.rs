//! The trait that every rule implements, and the registry that plugins add rules to.

use std::sync::Arc;

use bevy::app::App;
use bevy::ecs::resource::Resource;

use super::{About, Colour, Criteria, Decision, Snapshot};

/// A rule for oblivious robots.
pub trait Algorithm: Send + Sync + 'static {
    /// What it is and what it assumes.
    fn about(&self) -> &About;

    /// Decides from one snapshot alone: no clock, no identity, no global frame.
    ///
    /// It must be a pure function. Verdicts and the verifier rest on that.
    fn compute(&self, seen: &Snapshot) -> Decision;

    /// Its own goal, safety condition and measures, if it has any.
    fn criteria(&self) -> Option<&dyn Criteria> {
        None
    }

    /// Whether a Compute takes long enough for the robots of a large round to share the cores.
    #[doc(hidden)]
    fn is_worth_threads(&self) -> bool {
        false
    }

    /// For a wrapper whose phases never rest, the part of `colour` that belongs to the rule inside.
    #[doc(hidden)]
    fn inner_colour(&self, colour: Colour) -> Colour {
        colour
    }
}

/// Every algorithm that plugins have added, each variant apart, in the order of adding.
#[derive(Resource, Clone, Default)]
pub(crate) struct Algorithms(pub(crate) Vec<Arc<dyn Algorithm>>);

/// Lets a plugin add an algorithm.
pub trait AddAlgorithm {
    /// Makes `algorithm` available to every command, in place of any of the same name and variant.
    fn add_algorithm(&mut self, algorithm: impl Algorithm) -> &mut Self;
}

impl AddAlgorithm for App {
    fn add_algorithm(&mut self, algorithm: impl Algorithm) -> &mut Self {
        let mut all = self.world_mut().get_resource_or_init::<Algorithms>();
        let new = algorithm.about();
        all.0.retain(|old| old.about().name != new.name || old.about().variant != new.variant);
        all.0.push(Arc::new(algorithm));
        self
    }
}
