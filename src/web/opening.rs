//! Opens what the address names, at the start and whenever its fragment changes.

use bevy::prelude::*;

use super::link::{Link, Target};
use super::page;
use crate::viewer::parts::{
    Activity, AddProbe, Clock, Gui, Intend, Intent, KeepAwake, Notice, Proceed, ViewerSystems, WindowLayout, is_loading,
};
use crate::{Catalogue, Result, When};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, read_address.in_set(ViewerSystems::Input))
        .add_systems(Update, arrive.in_set(ViewerSystems::Load))
        .add_systems(Update, seek.run_if(not(is_loading)).in_set(ViewerSystems::Prepare))
        .keep_awake(Activity::Moving, resource_exists::<Seeking>)
        .add_probe("seeking", |seeking: Option<Res<Seeking>>| seeking.is_some());
}

/// A link that is yet to be opened. The user may first be asked about unsaved work, and may refuse.
#[derive(Resource)]
struct Awaited(Link);

/// The playhead that a link gives, until the run has been played that far.
#[derive(Resource)]
struct Seeking {
    at: When,
    plays: bool,
}

fn read_address(mut commands: Commands, catalogue: Res<Catalogue>) {
    let Some(fragment) = page::take_fragment() else { return };
    match Link::read(&fragment).and_then(|link| Ok((intent(&link, &catalogue)?, link))) {
        Ok((intent, link)) => {
            commands.write_message(Intend(intent));
            commands.insert_resource(Awaited(link));
        }
        Err(error) => _ = commands.write_message(Notice::Problem(error)),
    }
}

/// A link that cannot run must not replace the document.
fn intent(link: &Link, catalogue: &Catalogue) -> Result<Intent> {
    Ok(match &link.target {
        Target::Level(level) => Intent::Level(level),
        Target::Scenario(scenario) => {
            scenario.resolve(catalogue).map_err(|error| error.in_file("the link"))?;
            Intent::Open(scenario.clone())
        }
    })
}

fn arrive(
    mut commands: Commands,
    mut proceed: MessageReader<Proceed>,
    awaited: Option<Res<Awaited>>,
    mut layout: ResMut<WindowLayout>,
) {
    for Proceed(intent) in proceed.read().filter(|Proceed(it)| matches!(it, Intent::Open(_) | Intent::Level(_))) {
        commands.remove_resource::<Seeking>();
        commands.remove_resource::<Awaited>();
        if let (Some(Awaited(link)), Intent::Open(opened)) = (awaited.as_deref(), intent)
            && matches!(&link.target, Target::Scenario(linked) if linked == opened)
        {
            layout.presenting = link.bare;
            if let Some(at) = link.at {
                commands.insert_resource(Seeking { at, plays: link.plays });
            }
        }
    }
}

/// The clock cannot pass what is known of the run, so it follows that until it is there, or the user steps in.
fn seek(mut commands: Commands, If(seeking): If<Res<Seeking>>, mut clock: ResMut<Clock>, gui: Res<Gui>) {
    let When::After(time) = seeking.at else {
        clock.finish();
        return commands.remove_resource::<Seeking>();
    };
    let known = clock.length();
    clock.scrub(time.min(known));
    let is_touched = gui.input(|input| input.pointer.any_pressed() || !input.keys_down.is_empty());
    if known >= time || clock.is_complete() || is_touched {
        clock.play(seeking.plays);
        commands.remove_resource::<Seeking>();
    }
}
