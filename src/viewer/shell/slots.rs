//! The places in the window that features fill, each with systems that take the `Ui` to draw in.

use bevy::ecs::system::{RegisteredSystemError, SystemId};
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::mode::Mode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// The whole window, for an egui `Panel`. Earlier ones are further out, and the stage gets what is left.
    Panels,
    /// The top bar, from the left.
    Menus,
    /// The top bar, from the right.
    Actions,
    FileMenu,
    ViewMenu,
    /// The strip above the stage, which wraps.
    Strip,
    /// The side panel.
    Side,
    /// The page of the side panel with this title.
    Tab(&'static str),
    /// The cards that float in the stage's corner, from the top.
    Cards,
}

/// Where and when a system draws.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    slot: Slot,
    order: u32,
    modes: Option<&'static [Mode]>,
}

impl Slot {
    /// After all in this slot that have a lower `order`, and in every mode.
    pub(crate) fn at(self, order: u32) -> Place {
        Place { slot: self, order, modes: None }
    }
}

impl Place {
    pub(crate) fn during(self, modes: &'static [Mode]) -> Self {
        Self { modes: Some(modes), ..self }
    }
}

/// Sorted by their order.
#[derive(Resource, Default)]
struct Parts(Vec<(Place, SystemId<InMut<'static, Ui>>)>);

pub(crate) trait AddUi {
    /// Has `system` draw at `place`. Like any system, it is skipped while a `Single` or an `If` of its finds nothing.
    fn add_ui<M>(&mut self, place: Place, system: impl IntoSystem<InMut<'static, Ui>, (), M> + 'static) -> &mut Self;
}

impl AddUi for App {
    fn add_ui<M>(&mut self, place: Place, system: impl IntoSystem<InMut<'static, Ui>, (), M> + 'static) -> &mut Self {
        let system = self.world_mut().register_system(system);
        let mut parts = self.world_mut().get_resource_or_init::<Parts>();
        let after = parts.0.partition_point(|(other, _)| other.order <= place.order);
        parts.0.insert(after, (place, system));
        self
    }
}

/// Those of the present mode.
fn parts(world: &World) -> impl Iterator<Item = (Slot, SystemId<InMut<'static, Ui>>)> {
    let mode = world.resource::<State<Mode>>().get();
    let all = world.resource::<Parts>().0.iter();
    all.filter(|(place, _)| place.modes.is_none_or(|modes| modes.contains(mode)))
        .map(|&(place, system)| (place.slot, system))
}

/// Draws all that was added to `slot`.
pub(crate) fn fill(world: &mut World, slot: Slot, ui: &mut Ui) {
    let systems: Vec<_> = parts(world).filter(|&(other, _)| other == slot).collect();
    for (_, system) in systems {
        run(world, system, ui);
    }
}

pub(crate) fn tab_titles(world: &World) -> Vec<&'static str> {
    let titles = parts(world).filter_map(|(slot, _)| if let Slot::Tab(title) = slot { Some(title) } else { None });
    titles.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// Gives nothing if the system is skipped. Any other failure is a bug, as it would be in a schedule.
pub(super) fn run<I: SystemInput + 'static, O: 'static>(
    world: &mut World,
    system: SystemId<I, O>,
    input: I::Inner<'_>,
) -> Option<O> {
    match world.run_system_with(system, input) {
        Ok(output) => Some(output),
        Err(RegisteredSystemError::Skipped(_)) => None,
        Err(error) => panic!("{error}"),
    }
}
