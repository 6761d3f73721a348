//! Ctrl-C in the terminal. It ends the window at once, unless unfinished work has files to clear away first.

use bevy::prelude::*;

use crate::files::interrupt;
use crate::viewer::intent::LostOnQuit;
use crate::viewer::shell::Gui;

pub(super) fn plugin(app: &mut App) {
    let first_unfinished_work = any_with_component::<LostOnQuit>.and_then(run_once);
    app.add_systems(PostUpdate, (catch.run_if(first_unfinished_work), exit_if_heard));
}

fn catch(gui: Res<Gui>) {
    let gui = gui.0.clone();
    interrupt::catch_once(move || gui.request_repaint());
}

fn exit_if_heard(mut exit: MessageWriter<AppExit>) {
    if interrupt::was_heard() {
        exit.write(AppExit::Success);
    }
}
