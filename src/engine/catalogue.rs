//! The algorithms and schedulers that can be chosen by name.

use std::sync::Arc;

use bevy::app::{App, Plugins};

use crate::model::{Algorithm, Algorithms, Variant};
use crate::schedulers::{Scheduler, Schedulers};
use crate::{Result, algorithms, input, schedulers};

/// The algorithms and schedulers that plugins have added. The default holds the built-in ones.
#[derive(Clone)]
pub struct Catalogue {
    algorithms: Arc<[Arc<dyn Algorithm>]>,
    schedulers: Arc<[Arc<Scheduler>]>,
}

impl Default for Catalogue {
    fn default() -> Self {
        Self::with(())
    }
}

impl Catalogue {
    /// The built-in algorithms and schedulers, and those that `plugins` add.
    pub fn with<M>(plugins: impl Plugins<M>) -> Self {
        let mut app = App::empty();
        app.add_plugins((algorithms::plugin, schedulers::plugin)).add_plugins(plugins);
        let world = app.world_mut();
        Self {
            algorithms: world.remove_resource::<Algorithms>().unwrap_or_default().0.into(),
            schedulers: world.remove_resource::<Schedulers>().unwrap_or_default().0.into(),
        }
    }

    /// Each algorithm once, in its default variant.
    pub(crate) fn algorithms(&self) -> impl Iterator<Item = &Arc<dyn Algorithm>> {
        self.algorithms.iter().filter(|algorithm| {
            let about = algorithm.about();
            about.variant == Variant::default() || self.exactly(&about.name, Variant::default()).is_none()
        })
    }

    /// The algorithm of this name. One that needs no repair is the same in both variants.
    pub(crate) fn algorithm(&self, name: &str, variant: Variant) -> Result<Arc<dyn Algorithm>> {
        if let Some(found) = self.exactly(name, variant) {
            return Ok(Arc::clone(found));
        }
        if let Some(inner) = name.strip_prefix(algorithms::ASYNC_PREFIX) {
            return algorithms::simulated(self.algorithm(inner, variant)?);
        }
        let all: Vec<_> = self.algorithms().collect();
        let names: Vec<&str> = all.iter().map(|algorithm| algorithm.about().name.as_str()).collect();
        let index = input::choose("algorithm", name, &names)?;
        Ok(Arc::clone(self.exactly(names[index], variant).unwrap_or(all[index])))
    }

    /// Whether the printed and the repaired text of this algorithm differ.
    pub(crate) fn has_repair(&self, name: &str) -> bool {
        let name = name.strip_prefix(algorithms::ASYNC_PREFIX).unwrap_or(name);
        [Variant::Printed, Variant::Repaired].into_iter().all(|variant| self.exactly(name, variant).is_some())
    }

    pub(crate) fn schedulers(&self) -> &[Arc<Scheduler>] {
        &self.schedulers
    }

    pub(crate) fn scheduler(&self, name: &str) -> Result<Arc<Scheduler>> {
        if let Some(found) = self.schedulers.iter().find(|scheduler| scheduler.name == name) {
            return Ok(Arc::clone(found));
        }
        let names: Vec<&str> = self.schedulers.iter().map(|scheduler| scheduler.name.as_str()).collect();
        input::choose("scheduler", name, &names).map(|index| Arc::clone(&self.schedulers[index]))
    }

    fn exactly(&self, name: &str, variant: Variant) -> Option<&Arc<dyn Algorithm>> {
        self.algorithms.iter().find(|algorithm| algorithm.about().variant == variant && algorithm.about().name == name)
    }
}
