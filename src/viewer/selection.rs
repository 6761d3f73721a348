//! The chosen robot, and choosing it with the pointer.

use bevy::prelude::*;
use bevy_egui::egui::{CursorIcon, Key};

use super::clock::Clock;
use super::layout::{StageArea, WindowLayout};
use super::panes::{Focus, Focused, to_stage};
use super::shell::{AddKey, AddProbe, Mode, Shortcut, ViewerSystems};
use crate::plugin::{HostedRun, RunRobots};
use crate::schedulers::CycleState;
use crate::stage::Pane;

pub(super) fn plugin(app: &mut App) {
    let is_watching = in_state(Mode::Watch).or_else(in_state(Mode::Compare));
    app.insert_resource(Selection { robot: Some(0), guided: true })
        .add_systems(Update, pick_robot.run_if(is_watching).in_set(ViewerSystems::Point))
        .add_systems(
            Update,
            (guide, mark_selected).chain().run_if(not(in_state(Mode::Play))).in_set(ViewerSystems::Prepare),
        )
        .add_key(Shortcut::plain(Key::Escape), escape)
        .add_probe("selected", |selection: Res<Selection>| selection.robot);
}

#[derive(Resource)]
pub(crate) struct Selection {
    /// The same in every pane. It may be a robot that is yet to be loaded.
    pub(crate) robot: Option<usize>,
    /// Until the user chooses a robot, the choice goes to whichever has something to show.
    pub(crate) guided: bool,
}

impl Selection {
    /// As the user's own choice.
    pub(crate) fn choose(&mut self, robot: Option<usize>) {
        *self = Self { robot, guided: false };
    }
}

/// Brings the panels back, or else chooses no robot.
fn escape(mut layout: ResMut<WindowLayout>, mut selection: ResMut<Selection>) {
    if !std::mem::take(&mut layout.presenting) {
        selection.choose(None);
    }
}

/// Marks the robot under the pointer, and chooses it and its pane on a click.
fn pick_robot(
    mut commands: Commands,
    stage: Res<StageArea>,
    focused: Focused<Entity>,
    mut panes: Query<(Entity, &mut Pane)>,
    mut selection: ResMut<Selection>,
) {
    let Some(pointer) = stage.hover_pos().map(to_stage).filter(|_| !stage.dragged()) else { return };
    let Some((entity, mut pane)) = panes.iter_mut().find(|(_, pane)| pane.rect.contains(pointer)) else { return };
    pane.hovered = pane.robot_at(pointer);
    if pane.hovered.is_some() {
        stage.ctx.set_cursor_icon(CursorIcon::PointingHand);
    }
    if stage.clicked() {
        commands.entity(*focused).remove::<Focus>();
        commands.entity(entity).insert(Focus);
        if pane.hovered.is_some() {
            selection.choose(pane.hovered);
        }
    }
}

/// Passes the choice on, once the chosen robot has nothing more to do, if the eye can follow.
fn guide(clock: Res<Clock>, run: Focused<&HostedRun>, mut selection: ResMut<Selection>) {
    let moment = run.playback.moment();
    let mut busy =
        moment.acts.iter().filter(|act| act.destination != act.from || act.before != act.after).map(|act| act.robot);
    let stays = |robot: usize| {
        moment.robots.get(robot).is_some_and(|state| state.cycle_state != CycleState::Idle)
            || busy.clone().any(|other| other == robot)
    };
    if selection.guided && clock.rate() < 4.0 && !selection.robot.is_some_and(stays) {
        selection.robot = busy.next().or(selection.robot);
    }
}

/// A robot that the user did not choose is marked only while the side panel tells of it.
fn mark_selected(
    selection: Res<Selection>,
    layout: Res<WindowLayout>,
    mode: Res<State<Mode>>,
    mut panes: Query<(&mut Pane, &RunRobots)>,
) {
    let is_told_of = layout.shows_side(**mode) && (layout.tab == WindowLayout::FIRST_TAB || *mode == Mode::Edit);
    let marked = selection.robot.filter(|_| is_told_of || !selection.guided);
    for (mut pane, robots) in &mut panes {
        pane.selected.extend(marked.filter(|&robot| robot < robots.entities().len()));
    }
}
