//! The plugins that add resources or systems, which are built again for each run's world.

use std::sync::Arc;

use bevy::app::{App, Plugins};

type Build = Arc<dyn Fn(&mut App) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct RunPlugins {
    builds: Vec<Build>,
    /// Whether there was such a plugin that cannot be built again.
    is_incomplete: bool,
}

impl RunPlugins {
    /// What adds these plugins to any number of apps, if they hold no data.
    ///
    /// Bevy lets go of no plugin that it has been given, and `Plugins` is not `Clone`. But functions and unit
    /// structs, which most plugins are, have only one value.
    pub(super) fn builder_of<M, P: Plugins<M>>(_given: &P) -> Option<fn(&mut App)> {
        let build: fn(&mut App) = |app| {
            // SAFETY: `P` has no bytes and no destructor, and `_given` shows that it has a value.
            app.add_plugins(unsafe { std::mem::zeroed::<P>() });
        };
        (size_of::<P>() == 0 && !std::mem::needs_drop::<P>()).then_some(build)
    }

    pub(super) fn push(&mut self, build: impl Fn(&mut App) + Send + Sync + 'static) {
        self.builds.push(Arc::new(build));
    }

    pub(super) fn note_missing(&mut self) {
        self.is_incomplete = true;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.builds.is_empty()
    }

    pub(super) fn add_to(&self, app: &mut App) {
        self.builds.iter().for_each(|build| build(app));
    }

    pub(super) fn warning(&self) -> Option<String> {
        let text = "the resources and systems of a plugin that holds data are not in this run: \
                    give it to `Catalogue::and` in place of `Catalogue::with`";
        self.is_incomplete.then(|| text.to_owned())
    }
}
