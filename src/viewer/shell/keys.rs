//! Keys. Each is acted on in the order of pressing, so that none is lost in a slow frame.

use std::collections::VecDeque;

use bevy::ecs::system::SystemId;
use bevy::prelude::*;
use bevy_egui::egui::{Event, Key, Modifiers};

use super::dialog::the_open_dialog;
use super::mode::{Mode, SwitchMode};
use super::order::{Gui, ViewerSystems};
use super::slots::run;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Bindings>().add_systems(Update, press_keys.before(ViewerSystems::Input));
}

/// A key, and when it counts. Of several that fit, one for some modes beats one for all, and then one with Shift wins.
#[derive(Clone, Copy)]
pub(crate) struct Shortcut {
    key: Key,
    command: bool,
    shift: bool,
    modes: Option<&'static [Mode]>,
}

impl Shortcut {
    pub(crate) fn plain(key: Key) -> Self {
        Self { key, command: false, shift: false, modes: None }
    }

    /// With Ctrl, or with Cmd on a Mac. It also counts while a menu is open.
    pub(crate) fn command(key: Key) -> Self {
        Self { command: true, ..Self::plain(key) }
    }

    pub(crate) fn shifted(self) -> Self {
        Self { shift: true, ..self }
    }

    pub(crate) fn during(self, modes: &'static [Mode]) -> Self {
        Self { modes: Some(modes), ..self }
    }

    fn fits(self, key: Key, modifiers: Modifiers, mode: Mode) -> bool {
        (self.key, self.command) == (key, modifiers.command)
            && (modifiers.shift || !self.shift)
            && self.modes.is_none_or(|modes| modes.contains(&mode))
    }
}

#[derive(Resource, Default)]
struct Bindings(Vec<(Shortcut, SystemId)>);

pub(crate) trait AddKey {
    /// Runs `system` at each press, unless a dialog is open or text is being typed.
    fn add_key<M>(&mut self, shortcut: Shortcut, system: impl IntoSystem<(), (), M> + 'static) -> &mut Self;

    /// Writes `message` at each such press.
    fn add_key_message<M: Message + Clone>(&mut self, shortcut: Shortcut, message: M) -> &mut Self {
        self.add_key(shortcut, move |mut messages: MessageWriter<M>| {
            messages.write(message.clone());
        })
    }
}

impl AddKey for App {
    fn add_key<M>(&mut self, shortcut: Shortcut, system: impl IntoSystem<(), (), M> + 'static) -> &mut Self {
        let system = self.world_mut().register_system(system);
        self.world_mut().get_resource_or_init::<Bindings>().0.push((shortcut, system));
        self
    }
}

fn press_keys(world: &mut World, mut pressed: Local<VecDeque<(Key, Modifiers)>>) {
    let gui = world.resource::<Gui>().0.clone();
    gui.input(|input| pressed.extend(input.events.iter().filter_map(key_press)));
    let mode = *world.resource::<State<Mode>>().get();
    let switches = |world: &World| world.resource::<Messages<SwitchMode>>().len();
    let before = switches(world);
    // The keys after one that changes the mode are for the new mode, and wait for the next frame.
    while switches(world) == before
        && let Some((key, modifiers)) = pressed.pop_front()
    {
        if the_open_dialog(world).is_some() || gui.text_edit_focused() || (gui.any_popup_open() && !modifiers.command) {
            continue;
        }
        let fitting = world.resource::<Bindings>().0.iter().filter(|(shortcut, _)| shortcut.fits(key, modifiers, mode));
        if let Some(&(_, system)) = fitting.max_by_key(|(shortcut, _)| (shortcut.modes.is_some(), shortcut.shift)) {
            run(world, system, ());
        }
    }
}

fn key_press(event: &Event) -> Option<(Key, Modifiers)> {
    match event {
        // Keyboards differ in which key has it.
        Event::Text(text) if text == "?" => Some((Key::Questionmark, Modifiers::NONE)),
        Event::Key { key, pressed: true, modifiers, .. } => Some((*key, *modifiers)),
        _ => None,
    }
}
