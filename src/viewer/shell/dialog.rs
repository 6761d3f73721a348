//! What opens over the window, one at a time. A dialog is an entity, whose component holds what was entered in it.

use bevy::ecs::system::SystemId;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::slots::run;

#[derive(Component)]
struct Dialog;

#[derive(Resource, Default)]
struct DialogSystems(Vec<SystemId<InMut<'static, Ui>, bool>>);

pub(crate) trait AddDialog {
    /// `system` takes its dialog as a `Single`, draws it, and returns whether it stays open.
    fn add_dialog<M>(&mut self, system: impl IntoSystem<InMut<'static, Ui>, bool, M> + 'static) -> &mut Self;
}

impl AddDialog for App {
    fn add_dialog<M>(&mut self, system: impl IntoSystem<InMut<'static, Ui>, bool, M> + 'static) -> &mut Self {
        let system = self.world_mut().register_system(system);
        self.world_mut().get_resource_or_init::<DialogSystems>().0.push(system);
        self
    }
}

/// A command that opens `dialog` in place of any other.
pub(crate) fn open_dialog(dialog: impl Bundle) -> impl FnOnce(&mut World) + Send + 'static {
    move |world| {
        if let Some(other) = the_open_dialog(world) {
            world.despawn(other);
        }
        world.spawn((Dialog, dialog));
    }
}

pub(super) fn the_open_dialog(world: &mut World) -> Option<Entity> {
    world.query_filtered::<Entity, With<Dialog>>().iter(world).next()
}

pub(crate) fn show_dialog(world: &mut World, ui: &mut Ui) {
    let Some(dialog) = the_open_dialog(world) else { return };
    let systems = world.resource::<DialogSystems>().0.clone();
    if systems.into_iter().find_map(|system| run(world, system, ui)) != Some(true) {
        // It is gone already if it has opened another.
        world.try_despawn(dialog).ok();
    }
}
