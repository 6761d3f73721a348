//! The panes. Each is an entity with a [`HostedRun`], whose children are its robots, and a [`Pane`] that draws them.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2};
use serde_json::{Value, json};

use super::document::Document;
use super::layout::StageArea;
use super::shell::{Activity, AddProbe, FrameSeconds, KeepAwake, ViewerSystems};
use crate::Scenario;
use crate::engine::Setup;
use crate::plugin::{GatherlightSystems, HostedRun};
use crate::scenario::Assumption;
use crate::stage::{Pane, PaneCamera, PaneIndex, Stage, compose_panes};

/// Only the first robots are published.
const ROBOTS_PROBED: usize = 64;

pub(super) fn plugin(app: &mut App) {
    let frame_seconds = |seconds: Res<FrameSeconds>| seconds.0;
    app.init_resource::<Stage>()
        .add_systems(Update, reset_panes.after(ViewerSystems::Input).before(ViewerSystems::Point))
        .add_systems(Update, tile_panes.after(GatherlightSystems::Present).before(ViewerSystems::Prepare))
        .add_systems(Update, frame_seconds.pipe(compose_panes).in_set(ViewerSystems::Compose))
        .keep_awake(Activity::Moving, is_animating)
        .add_probe("panes", describe_panes);
}

/// Marks the pane that the side panel tells of. There is always just one.
#[derive(Component)]
pub(crate) struct Focus;

/// Components of that pane.
pub(crate) type Focused<'w, 's, D> = Single<'w, 's, D, With<Focus>>;

/// What is said of a pane.
#[derive(Component)]
pub(crate) struct PaneInfo {
    pub(crate) label: String,
    pub(crate) assumptions: Vec<Assumption>,
    /// Of its own run.
    pub(crate) scenario: Scenario,
    pub(crate) setup: Arc<Setup>,
    /// Whether it is one of a side-by-side, and what then stands for it in charts.
    pub(crate) is_compared: bool,
    pub(crate) colour: egui::Color32,
}

impl PaneInfo {
    /// Each broken assumption, in a sentence.
    pub(crate) fn broken(&self) -> impl Iterator<Item = String> {
        self.assumptions
            .iter()
            .filter_map(|Assumption { text, broken }| Some(format!("Assumes {text}, but {}.", broken.as_ref()?)))
    }
}

/// A command that does `how` to the focused pane's camera, or to all if they are linked.
pub(crate) fn steer(how: impl Fn(&mut PaneCamera) + Send + 'static) -> impl FnOnce(&mut World) + Send + 'static {
    move |world| {
        let linked = world.resource::<Stage>().linked;
        for (mut pane, is_focused) in world.query::<(&mut Pane, Has<Focus>)>().iter_mut(world) {
            if linked || is_focused {
                how(&mut pane.camera);
            }
        }
    }
}

/// From egui's points to the stage's, which are the same.
pub(crate) fn to_stage(point: impl Into<[f32; 2]>) -> Vec2 {
    Vec2::from_array(point.into())
}

pub(crate) fn from_stage(point: Vec2) -> Pos2 {
    point.to_array().into()
}

pub(crate) fn pane_rect(pane: &Pane) -> egui::Rect {
    egui::Rect::from_min_max(from_stage(pane.rect.min), from_stage(pane.rect.max))
}

/// What features add to a pane lasts for one frame.
fn reset_panes(mut panes: Query<&mut Pane>) {
    for mut pane in &mut panes {
        pane.hovered = None;
        pane.marks.clear();
    }
}

fn tile_panes(
    area: Res<StageArea>,
    document: Res<Document>,
    mut stage: ResMut<Stage>,
    mut panes: Query<(&mut Pane, &PaneIndex)>,
) {
    let mut panes: Vec<_> = panes.iter_mut().sort::<&PaneIndex>().map(|(pane, _)| pane.into_inner()).collect();
    for pane in &mut panes {
        pane.presentation.clone_from(&document.scenario().video);
        pane.selected.clear();
        pane.banner = true;
        pane.has_own_camera = false;
        pane.frames_destinations = false;
        pane.inset = [0.0; 2];
    }
    stage.scale = area.ctx.pixels_per_point();
    stage.tile(&mut panes, Rect::from_corners(to_stage(area.rect.min), to_stage(area.rect.max)));
}

fn is_animating(panes: Query<(&Pane, &HostedRun)>) -> bool {
    panes.iter().any(|(pane, run)| pane.is_animating(&run.playback))
}

fn describe_panes(stage: Res<Stage>, panes: Query<(&Pane, &HostedRun, &PaneIndex)>) -> Vec<Value> {
    let describe = |(pane, run, _): (&Pane, &HostedRun, _)| {
        let mut summary = run.summary();
        summary.robots.truncate(ROBOTS_PROBED);
        let pixels = |robot| pane.robot_on_screen(robot).map(|at| (at * stage.scale).to_array());
        json!({
            "playhead": run.rounds(),
            "over": run.playback.moment().over,
            "count": run.playback.setup().robots.len(),
            "pixels": (0..summary.robots.len()).map(pixels).collect::<Vec<_>>(),
            "summary": summary,
        })
    };
    panes.iter().sort::<&PaneIndex>().map(describe).collect()
}
