//! Plays another run in one pane: its slowest seed, or its counterexample.

use bevy::prelude::*;

use crate::plugin::{HostedRun, Playhead};
use crate::stage::Pane;
use crate::viewer::clock::Clock;
use crate::viewer::lookahead::{self, Lookahead};
use crate::viewer::notices::Notice;
use crate::viewer::panes::PaneInfo;
use crate::viewer::shell::ViewerSystems;
use crate::{Catalogue, Scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<PlayInPane>()
        .add_systems(Update, play_in_pane.in_set(ViewerSystems::Act))
        .add_systems(Update, forget_replays.in_set(ViewerSystems::Advance));
}

/// Marks a pane that shows this run in place of its own.
#[derive(Component, Clone)]
pub(super) struct Replay {
    pub(super) title: String,
    pub(super) scenario: Scenario,
}

/// With no replay, the pane goes back to its own run.
#[derive(Message)]
pub(super) struct PlayInPane(pub(super) Entity, pub(super) Option<Replay>);

fn play_in_pane(
    mut commands: Commands,
    mut asked: MessageReader<PlayInPane>,
    panes: Query<(&Pane, &PaneInfo)>,
    catalogue: Res<Catalogue>,
    mut clock: ResMut<Clock>,
    mut notices: MessageWriter<Notice>,
) {
    for PlayInPane(entity, replay) in asked.read() {
        let Ok((pane, info)) = panes.get(*entity) else { continue };
        let setup = match replay.as_ref().map_or(&info.scenario, |replay| &replay.scenario).resolve(&catalogue) {
            Ok(setup) => setup,
            Err(error) => {
                notices.write(Notice::Problem(error));
                continue;
            }
        };
        let mut playback = lookahead::playback(&setup);
        let lookahead = Lookahead::new(&playback);
        // The start may be of quite another size, so the camera is new too.
        let pane = Pane::new(&mut playback, pane.presentation.clone());
        let mut entity = commands.entity(*entity);
        entity.insert((pane, HostedRun::of(playback), Playhead::paused(), lookahead));
        match replay {
            Some(replay) => entity.insert(replay.clone()),
            None => entity.remove::<Replay>(),
        };
        let unit = clock.unit();
        clock.rewind(unit);
        clock.play(true);
    }
}

/// Loading has put the pane's own run back.
fn forget_replays(mut commands: Commands, reloaded: Query<Entity, (With<Replay>, Changed<PaneInfo>)>) {
    reloaded.iter().for_each(|entity| _ = commands.entity(entity).remove::<Replay>());
}
