//! The algorithms and schedulers that can be chosen by name.

use std::sync::Arc;

use bevy::app::{App, Plugin, Plugins};
use bevy::ecs::resource::Resource;
use bevy::ecs::schedule::Schedules;

use super::RunPlugins;
use crate::model::{About, Algorithm, Algorithms, Variant};
use crate::schedulers::{Scheduler, Schedulers};
use crate::{Result, algorithms, input, schedulers};

/// The algorithms and schedulers that plugins have added, and what they add to each run.
/// The default holds the built-in ones.
#[derive(Resource, Clone)]
pub struct Catalogue {
    algorithms: Arc<[Arc<dyn Algorithm>]>,
    schedulers: Arc<[Arc<Scheduler>]>,
    pub(crate) run_plugins: RunPlugins,
}

impl Default for Catalogue {
    fn default() -> Self {
        let empty = Self { algorithms: Arc::default(), schedulers: Arc::default(), run_plugins: RunPlugins::default() };
        empty.adding((algorithms::plugin, schedulers::plugin)).0
    }
}

impl Catalogue {
    /// The built-in algorithms and schedulers, and what `plugins` add.
    ///
    /// A plugin that adds resources or systems is built again for every run; see [`TickSystems`](super::TickSystems).
    /// If such a plugin holds data, as a closure that captures does, give it to [`Catalogue::and`] instead. Here
    /// it can be built only once, and every run warns of that.
    pub fn with<M>(plugins: impl Plugins<M>) -> Self {
        let again = RunPlugins::builder_of(&plugins);
        let (mut catalogue, adds_to_runs) = Self::default().adding(plugins);
        match again {
            _ if !adds_to_runs => {}
            Some(build) => catalogue.run_plugins.push(build),
            None => catalogue.run_plugins.note_missing(),
        }
        catalogue
    }

    /// This catalogue and what `plugin` adds: algorithms and schedulers, and resources and systems for every run.
    #[must_use]
    pub fn and(self, plugin: impl Plugin) -> Self {
        let plugin = Arc::new(plugin);
        let build = move |app: &mut App| {
            plugin.build(app);
            plugin.finish(app);
        };
        let (mut catalogue, adds_to_runs) = self.adding(build.clone());
        if adds_to_runs {
            catalogue.run_plugins.push(build);
        }
        catalogue
    }

    /// Takes in the algorithms and schedulers of `plugins`, and tells whether they add anything else.
    fn adding<M>(self, plugins: impl Plugins<M>) -> (Self, bool) {
        let mut app = App::empty();
        app.insert_resource(Algorithms(self.algorithms.to_vec())).insert_resource(Schedulers(self.schedulers.to_vec()));
        let contents = |app: &App| {
            let world = app.world();
            (world.components().len(), world.entities().len(), world.resource::<Schedules>().iter().count())
        };
        let before = contents(&app);
        let adds_to_runs = contents(app.add_plugins(plugins)) != before;
        let world = app.world_mut();
        let algorithms = world.remove_resource::<Algorithms>().unwrap_or_default().0.into();
        let schedulers = world.remove_resource::<Schedulers>().unwrap_or_default().0.into();
        (Self { algorithms, schedulers, ..self }, adds_to_runs)
    }

    /// What each algorithm says of itself, in its default variant.
    pub fn descriptions(&self) -> impl Iterator<Item = &About> {
        self.algorithms().map(|algorithm| algorithm.about())
    }

    /// The names of the schedulers.
    pub fn scheduler_names(&self) -> impl Iterator<Item = &str> {
        self.schedulers.iter().map(|scheduler| scheduler.name.as_str())
    }

    /// Each algorithm once, in its default variant.
    pub(crate) fn algorithms(&self) -> impl Iterator<Item = &Arc<dyn Algorithm>> {
        self.algorithms.iter().filter(|algorithm| {
            let about = algorithm.about();
            about.variant == Variant::default() || self.exactly(&about.name, Variant::default()).is_none()
        })
    }

    /// The algorithm of this name. One that needs no repair is the same in both variants.
    pub fn algorithm(&self, name: &str, variant: Variant) -> Result<Arc<dyn Algorithm>> {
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
        let names: Vec<&str> = self.scheduler_names().collect();
        input::choose("scheduler", name, &names).map(|index| Arc::clone(&self.schedulers[index]))
    }

    fn exactly(&self, name: &str, variant: Variant) -> Option<&Arc<dyn Algorithm>> {
        self.algorithms.iter().find(|algorithm| algorithm.about().variant == variant && algorithm.about().name == name)
    }
}
