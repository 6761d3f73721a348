//! One run on the stage: its camera, and what is drawn of it.

use std::sync::Arc;

use bevy::ecs::component::Component;
use bevy::math::{Rect, Vec2, Vec3, Vec3Swizzles};

use super::camera::Subject;
use super::canvas::Quads;
use super::draw::{self, FINALE, Grid, Scene, Shapes};
use super::hits::Hits;
use super::placement::Placement;
use super::view::View;
use super::view_area::ViewArea;
use super::{Label, Mark, PaneCamera, approach, ease};
use crate::engine::{Coordinates, Playback, Pose};
use crate::figure::trails::{self, Trails};
use crate::geometry::Point;
use crate::scenario::presentation::{Camera, Presentation};

/// In points.
const BANNER_ROOM: f32 = 100.0;

/// All that is needed to show a run. Seek that run's playback freely, but leave its `take_rebase` to the pane.
#[derive(Component)]
pub(crate) struct Pane {
    pub(crate) presentation: Presentation,
    /// In points.
    pub(crate) rect: Rect,
    pub(crate) camera: PaneCamera,
    /// Whether it frames its own swarm, even if the stage's cameras are linked.
    pub(crate) has_own_camera: bool,
    pub(crate) selected: Vec<usize>,
    pub(crate) hovered: Option<usize>,
    pub(crate) marks: Vec<Mark>,
    /// Whether a verdict gets its banner.
    pub(crate) banner: bool,
    /// Whether the camera also keeps in view where half-done cycles lead.
    pub(crate) frames_destinations: bool,
    /// The points at the top and at the bottom that others draw over.
    pub(crate) inset: [f32; 2],

    pub(super) placement: Placement,
    trails: Trails,
    hits: Hits,
    shapes: Shapes,
    grid: Grid,
    /// The seconds since the playhead reached the run's end, while it is there or beyond.
    ending: Option<f32>,
    /// The rounds a second at which the playhead last moved.
    pace: f32,
    playhead: f64,
    /// The share of the banner's room that the swarm has made way for.
    lift: f32,
    pub(super) quads: Arc<Quads>,
    labels: Vec<Label>,
    /// The robots at the playhead. Whoever advances the stage brings them up to date first.
    pub(super) poses: Vec<Pose>,
    /// The near coordinates that all of the above are in.
    coordinates: Coordinates,
    /// None until the first frame.
    view: Option<View>,
}

impl Pane {
    pub(crate) fn new(playback: &mut Playback, presentation: Presentation) -> Self {
        playback.take_rebase();
        let coordinates = playback.moment().coordinates;
        let mut camera = PaneCamera::new(coordinates, ViewArea::around(&extent(playback, &playback.poses())));
        match presentation.camera {
            Camera::Auto => {}
            Camera::Fixed => camera.hold(),
            Camera::Orbit => camera.set_turning(true),
            Camera::Top => camera.set_top(true),
            Camera::Follow => camera.follow(Some(presentation.follow)),
        }
        Self {
            presentation,
            rect: Rect::default(),
            camera,
            has_own_camera: false,
            selected: Vec::new(),
            hovered: None,
            marks: Vec::new(),
            banner: true,
            frames_destinations: false,
            inset: [0.0; 2],
            placement: Placement::default(),
            trails: Trails::default(),
            hits: Hits::default(),
            shapes: Shapes::default(),
            grid: Grid::default(),
            ending: None,
            lift: 0.0,
            pace: 0.0,
            playhead: 0.0,
            quads: Arc::default(),
            labels: Vec::new(),
            poses: Vec::new(),
            coordinates,
            view: None,
        }
    }

    /// Shows another run, and keeps the camera where it is in the scenario's coordinates.
    pub(crate) fn change_run(&mut self, playback: &mut Playback) {
        playback.take_rebase();
        self.hits.skip_to(playback.playhead());
        self.trails = Trails::default();
        self.shapes = Shapes::default();
        self.ending = None;
        self.coordinates = playback.moment().coordinates;
    }

    /// The scenario's point on the floor under `pointer`. Like all places here, that is in the window's points.
    pub(crate) fn floor_at(&self, pointer: Vec2) -> Option<Point> {
        let view = self.view?;
        let under = view.under(pointer - self.rect.min);
        (under.z > 0.02).then(|| view.scenario_point(under.xy() / under.z))
    }

    /// The robot that is drawn at `pointer`, or very near it.
    pub(crate) fn robot_at(&self, pointer: Vec2) -> Option<usize> {
        let (view, pointer) = (self.view?, pointer - self.rect.min);
        let candidates =
            self.placement.bodies.iter().enumerate().filter(|(_, body)| body.shown).filter_map(|(robot, body)| {
                let (at, unit) = view.project(self.placement.middle(body))?;
                let (off, radius) = (at.distance(pointer), self.placement.radius * unit);
                // Of bodies under the pointer the one in front wins; failing that, the closest miss.
                (off <= radius + 6.0).then_some((robot, if off <= 0.9 * radius { -unit } else { off }))
            });
        candidates.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(robot, _)| robot)
    }

    pub(crate) fn on_screen(&self, scenario: Point) -> Option<Vec2> {
        self.project(self.view?.place_scenario(scenario).extend(0.0))
    }

    pub(crate) fn robot_on_screen(&self, robot: usize) -> Option<Vec2> {
        self.project(self.placement.middle(self.placement.bodies.get(robot)?))
    }

    /// A body's radius at the middle of the stage, in points.
    pub(crate) fn robot_size(&self) -> f32 {
        self.placement.radius * self.camera.reach_in_points
    }

    /// A body's radius as drawn, in the scenario's unit.
    pub(crate) fn robot_radius(&self) -> f64 {
        self.scenario_length(self.placement.radius)
    }

    /// The step of the finest grid that can be seen, in the scenario's unit.
    pub(crate) fn grid_step(&self) -> f64 {
        self.grid.scenario_step()
    }

    pub(crate) fn labels(&self) -> &[Label] {
        &self.labels
    }

    fn scenario_length(&self, stage: f32) -> f64 {
        self.camera.coordinates.scenario_length(f64::from(stage) * self.camera.view_area().reach)
    }

    fn project(&self, point: Vec3) -> Option<Vec2> {
        Some(self.rect.min + self.view?.project(point)?.0)
    }

    /// Whether the next frame would differ even if the playhead stayed.
    pub(crate) fn is_animating(&self, playback: &Playback) -> bool {
        self.view.is_none()
            || self.pace > 0.0
            || self.playhead != playback.playhead()
            || self.camera.is_moving()
            || self.lift.fract() != 0.0
            || self.placement.restless
            || !self.hits.live.is_empty()
            || self.ending.is_some_and(|age| age < FINALE)
    }

    /// The time to ease by: none in the first frame, which has nothing to ease from.
    fn easing(&self, seconds: f64) -> Option<f32> {
        self.view.map(|_| seconds as f32)
    }

    /// Catches up with wherever the playback has been taken.
    pub(super) fn catch_up(&mut self, playback: &mut Playback) {
        if self.view.is_none() {
            trails::replay(playback, |playback| self.note_round(playback));
        }
        self.note_round(playback);
    }

    fn note_round(&mut self, playback: &mut Playback) {
        let (rebase, coordinates) = (playback.take_rebase(), playback.moment().coordinates);
        if self.camera.coordinates == self.coordinates {
            self.camera.rebase(rebase, coordinates);
        }
        self.coordinates = coordinates;
        self.hits.rebase(rebase);
        self.trails.rebase(rebase);
        self.trails.note(playback.moment());
    }

    /// What the camera should keep in view, in near coordinates.
    pub(super) fn extent(&self, playback: &Playback) -> Vec<Point> {
        let mut points = extent(playback, &self.poses);
        if self.frames_destinations {
            points.extend(playback.moment().robots.iter().filter_map(|robot| Some(robot.way?[1])));
        }
        points
    }

    /// Moves the camera towards a view area of `points`.
    pub(super) fn aim(&mut self, playback: &Playback, seconds: f64, points: &[Point]) {
        if self.camera.coordinates != self.coordinates {
            self.camera.rebase(self.camera.coordinates.rebase_to(self.coordinates), self.coordinates);
        }
        let followed = self.camera.following().and_then(|robot| self.poses.get(robot)).map(|pose| pose.at);
        let (has_started, room) = (playback.playhead() > 0.0, self.new_view(1.0).room);
        self.camera.advance(self.easing(seconds), Subject { points, followed, has_started, room });
    }

    /// Moves a swarm that the camera is framing out from under the banner, unless that would set it apart from linked ones.
    pub(super) fn make_way(&mut self, playback: &Playback, seconds: f64, is_free: bool) {
        let (moment, share) = (playback.moment(), self.easing(seconds).map_or(1.0, |seconds| ease(7.0, seconds)));
        let is_covered =
            is_free && self.banner && playback.has_ended() && moment.points > 1 && self.camera.is_framing();
        approach(&mut self.lift, f32::from(u8::from(is_covered)), share);
    }

    fn new_view(&self, scale: f32) -> View {
        let inset = [self.inset[0], self.inset[1] + self.lift * BANNER_ROOM.min(0.22 * self.rect.height())];
        View::new(&self.camera, self.coordinates, self.rect.size().max(Vec2::ONE), inset, scale)
    }

    /// Moves the bodies on, and composes the picture.
    pub(super) fn compose(&mut self, playback: &Playback, seconds: f64, scale: f32, physics: bool) {
        let (easing, moment, playhead) = (self.easing(seconds), playback.moment(), playback.playhead());
        let view = self.new_view(scale);
        self.camera.reach_in_points = view.unit();
        self.grid = Grid::new(&view, &mut self.camera.crossing);
        self.placement.advance(easing, moment, &self.poses, &view, self.camera.attitude.zoom, &self.selected);
        if physics && easing.is_some() {
            self.hits.advance(
                seconds,
                moment,
                playhead,
                f64::from(1.6 * self.placement.radius / view.near_length(1.0)),
            );
            self.hits.knock(&mut self.placement);
        } else {
            self.hits.skip_to(playhead);
        }
        let played = (playhead - std::mem::replace(&mut self.playhead, playhead)).abs() as f32;
        self.pace = easing.filter(|&seconds| seconds > 0.0).map_or(0.0, |seconds| played / seconds);
        self.ending = playback.has_ended().then(|| (self.ending.unwrap_or(0.0) + easing.unwrap_or(FINALE)).min(FINALE));
        self.shapes.update(&self.placement, &self.presentation);

        let canvas = draw::compose(&self.scene(playback), view);
        // An unchanged picture keeps its identity, so that it is not painted again.
        if canvas.quads != *self.quads {
            self.quads = Arc::new(canvas.quads);
        }
        self.labels = canvas.labels.into_iter().map(|label| Label { at: label.at + self.rect.min, ..label }).collect();
        self.view = Some(view);
    }

    fn scene<'a>(&'a self, playback: &'a Playback) -> Scene<'a> {
        let Self { presentation, placement, trails, hits, shapes, selected, marks, .. } = self;
        let Self { grid, hovered, banner, inset, ending, pace, .. } = *self;
        Scene {
            playback,
            presentation,
            placement,
            trails,
            hits,
            shapes,
            grid,
            selected,
            hovered,
            marks,
            banner,
            inset,
            ending,
            pace,
        }
    }
}

/// Where the robots are, and where the round takes them. If that is one point, the camera must not dive into it.
fn extent(playback: &Playback, poses: &[Pose]) -> Vec<Point> {
    let (moment, mut points) = (playback.moment(), poses.iter().map(|pose| pose.at).collect::<Vec<Point>>());
    if playback.share() < 1.0 {
        points.extend(moment.acts.iter().map(|act| if moment.points == 1 { act.from } else { act.to }));
    }
    points
}
