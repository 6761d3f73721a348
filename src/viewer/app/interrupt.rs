//! Ctrl-C in the terminal. It ends the window at once, unless unfinished work has files to clear away first.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bevy::prelude::*;

use crate::viewer::intent::LostOnQuit;
use crate::viewer::shell::Gui;

/// The status that shells give to a command ended by Ctrl-C.
pub(super) const STATUS: u8 = 130;

static HEARD: AtomicBool = AtomicBool::new(false);

pub(super) fn plugin(app: &mut App) {
    let first_unfinished_work = any_with_component::<LostOnQuit>.and_then(run_once);
    app.add_systems(PostUpdate, (catch.run_if(first_unfinished_work), exit_if_heard));
}

fn catch(gui: Res<Gui>) {
    let gui = gui.0.clone();
    crate::signals::catch(move || {
        if HEARD.swap(true, Relaxed) {
            std::process::exit(STATUS.into());
        }
        gui.request_repaint();
    });
}

fn exit_if_heard(mut exit: MessageWriter<AppExit>) {
    if HEARD.load(Relaxed) {
        exit.write(AppExit::from_code(STATUS));
    }
}
