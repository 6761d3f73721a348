//! A pane's camera: where it looks from, and how it keeps the swarm framed however far that shrinks.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::math::Vec2;

use super::view_area::ViewArea;
use super::{approach, ease};
use crate::engine::{Coordinates, Rebase};
use crate::figure::aim::{self, Aim, MOST_ROOM, across};
use crate::geometry::Point;
use crate::scenario::presentation::{Camera, FloorArea, Presentation};

const PITCH: f32 = aim::PITCH as f32;
const LOWEST_PITCH: f32 = 0.3;
/// Radians a second.
const SLOW_ORBIT: f32 = aim::SLOW_ORBIT as f32;
/// The camera holds still until the swarm fills less than this of the view area, so that it is seen to shrink.
const SLACK: f64 = 0.52;
/// The share of the view area that robots may stand in. A tower leans out past its foot, and has its count on top.
const STANDING_ROOM: f64 = 0.88;

/// What eases towards the user's wishes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Attitude {
    pub(super) yaw: f32,
    pub(super) pitch: f32,
    /// The binary logarithm of the user's zoom.
    pub(super) zoom: f32,
}

/// What a camera is to show, in its own coordinates.
pub(super) struct Subject<'a> {
    pub(super) points: &'a [Point],
    pub(super) followed: Option<Point>,
    pub(super) has_started: bool,
    /// How many times wider than a round view area the pane is.
    pub(super) room: f32,
}

/// A pane's camera.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PaneCamera {
    /// The coordinates that its view areas are in: the pane's near ones, or those of the pane that it is linked to.
    pub(super) coordinates: Coordinates,
    view_area: ViewArea,
    goal: ViewArea,
    pub(super) attitude: Attitude,
    wish: Attitude,
    framing: bool,
    following: Option<usize>,
    turning: bool,
    /// The yaw that it has chosen for itself; none once the user has chosen one.
    own_yaw: Option<f32>,
    /// How many points the view area's reach last took on screen.
    pub(super) reach_in_points: f32,
    /// A crossing of the floor's grid, for when the scenario's coordinates can no longer tell where one is.
    pub(super) crossing: Point,
    /// Where a film has put it, and the zoom that the robots are sized for.
    directed: Option<(Aim, f32)>,
}

impl PaneCamera {
    pub(super) fn new(coordinates: Coordinates, swarm: ViewArea) -> Self {
        let view_area = if swarm.is_usable() {
            swarm
        } else {
            ViewArea { reach: coordinates.near_length(5.0).clamp(1e-100, 1e100), ..swarm }
        };
        let attitude = Attitude { yaw: 0.0, pitch: PITCH, zoom: 0.0 };
        Self {
            coordinates,
            view_area,
            goal: view_area,
            attitude,
            wish: attitude,
            framing: true,
            following: None,
            turning: false,
            own_yaw: Some(0.0),
            reach_in_points: 300.0,
            crossing: Point::ORIGIN,
            directed: None,
        }
    }

    /// Puts it just there from the next frame on. `aim` is in the near coordinates of that frame's moment.
    ///
    /// The robots are as large as if the user had zoomed in by `closer`.
    pub(crate) fn direct(&mut self, aim: Aim, closer: f32) {
        self.directed = Some((aim, closer.log2()));
    }

    /// Sets the keys of a camera that looks as this one does: just now if `exactly`, and else as the run goes on.
    pub(crate) fn describe(&self, exactly: bool, shown: &mut Presentation) {
        let degrees = |radians: f32| f64::from(radians).to_degrees().round();
        let is_held = exactly || !self.framing;
        shown.camera = match self.following {
            Some(_) if !exactly => Camera::Follow,
            _ if self.turning && !exactly => Camera::Orbit,
            _ if self.is_top() => Camera::Top,
            _ => Camera::Auto,
        };
        shown.follow = self.following.filter(|_| !exactly).unwrap_or(0);
        let ViewArea { centre, reach } = self.view_area();
        let Point { x, y } = self.coordinates.to_scenario(centre);
        let area = FloorArea { x, y, radius: self.coordinates.scenario_length(reach) };
        // The scenario's coordinates cannot tell where a swarm is that has shrunk far enough.
        shown.area = Some(area).filter(|area| is_held && area.radius > 1e-12 * x.abs().max(y.abs()).max(1e-288));
        shown.zoom = Some(f64::from(self.wish.zoom).exp2()).filter(|&zoom| zoom != 1.0 && !is_held);
        shown.turn = (is_held || self.own_yaw.is_none()).then(|| degrees(self.wish.yaw).rem_euclid(360.0));
        shown.tilt = (self.wish.pitch != PITCH).then(|| degrees(self.wish.pitch));
    }

    /// Turns and tilts by a drag in points.
    pub(crate) fn orbit(&mut self, drag: Vec2) {
        self.own_yaw = None;
        self.wish.yaw -= 0.006 * drag.x;
        self.wish.pitch = (self.wish.pitch + 0.005 * drag.y).clamp(LOWEST_PITCH, FRAC_PI_2);
    }

    /// Drags the floor along, which ends framing and following.
    pub(crate) fn pan(&mut self, drag: Vec2) {
        self.hold();
        let on_floor = Vec2::from_angle(self.attitude.yaw)
            .rotate(Vec2::new(drag.x, -drag.y / self.attitude.pitch.sin()))
            / self.reach_in_points;
        self.view_area.centre -= Point::new(on_floor.x.into(), on_floor.y.into()) * self.view_area().reach;
        self.goal = self.view_area;
    }

    /// Comes closer by `factor`.
    pub(crate) fn zoom(&mut self, factor: f32) {
        if factor > 0.0 {
            self.wish.zoom = (self.wish.zoom + factor.log2()).clamp(-12.0, 40.0);
        }
    }

    /// Goes back to keeping the whole swarm in view.
    pub(crate) fn frame(&mut self) {
        self.framing = true;
        self.following = None;
        self.wish.zoom = 0.0;
    }

    /// Stays where it is.
    pub(crate) fn hold(&mut self) {
        self.framing = false;
        self.following = None;
        self.goal = self.view_area;
    }

    pub(crate) fn is_framing(&self) -> bool {
        self.framing && self.following.is_none() && self.wish.zoom == 0.0
    }

    pub(crate) fn follow(&mut self, robot: Option<usize>) {
        self.framing |= robot.is_some();
        self.following = robot;
    }

    pub(crate) fn following(&self) -> Option<usize> {
        self.following
    }

    /// Looks straight down, with the scenario's x to the right; or at a slant again.
    pub(crate) fn set_top(&mut self, on: bool) {
        if on {
            self.wish.pitch = FRAC_PI_2;
            self.wish.yaw = (self.wish.yaw / TAU).round() * TAU;
        } else if self.is_top() {
            self.wish.pitch = PITCH;
        }
    }

    pub(crate) fn is_top(&self) -> bool {
        self.wish.pitch == FRAC_PI_2
    }

    /// Starts or stops the slow orbit.
    pub(crate) fn set_turning(&mut self, on: bool) {
        self.turning = on;
        self.own_yaw = self.own_yaw.filter(|_| !on);
    }

    pub(crate) fn is_turning(&self) -> bool {
        self.turning
    }

    /// What is in view, with the user's zoom.
    pub(super) fn view_area(&self) -> ViewArea {
        ViewArea { reach: self.view_area.reach / f64::from(self.attitude.zoom).exp2(), ..self.view_area }
    }

    pub(super) fn is_moving(&self) -> bool {
        self.turning
            || self.attitude != self.wish
            || self.view_area != self.goal
            || self.free_yaw().is_some_and(|yaw| yaw != self.wish.yaw)
    }

    /// Stays put while its coordinates change to those of `coordinates`.
    pub(super) fn rebase(&mut self, rebase: Rebase, coordinates: Coordinates) {
        self.view_area = self.view_area.rebased(rebase);
        self.goal = self.goal.rebased(rebase);
        self.crossing = rebase.point(self.crossing);
        self.coordinates = coordinates;
    }

    /// Moves on by `seconds`, or with none given jumps to where it is going.
    pub(super) fn advance(&mut self, seconds: Option<f32>, Subject { points, followed, has_started, room }: Subject) {
        if let Some((Aim { centre, reach, yaw, pitch }, zoom)) = self.directed {
            self.view_area = ViewArea { centre, reach: reach * f64::from(zoom).exp2() };
            self.attitude = Attitude { yaw: yaw as f32, pitch: pitch as f32, zoom };
            self.wish = self.attitude;
            self.set_turning(false);
            return self.hold();
        }
        let share = |rate| seconds.map_or(1.0, |seconds| ease(rate, seconds));
        let mut swarm = ViewArea::around(points);
        if let Some(yaw) = self.free_yaw() {
            // The start is shown as the scenario has it.
            let yaw = if has_started { across(points, yaw.into()) as f32 } else { (yaw / TAU).round() * TAU };
            self.own_yaw = Some(yaw);
            approach(&mut self.wish.yaw, yaw, share(2.4));
            let room = (f64::from(room.max(1.0)) * STANDING_ROOM).min(MOST_ROOM);
            swarm = swarm.widened(points, Point::polar(1.0, self.wish.yaw.into()), room);
        } else {
            swarm.reach /= STANDING_ROOM;
        }
        if self.turning {
            let turn = SLOW_ORBIT * seconds.unwrap_or(0.0);
            self.wish.yaw += turn;
            self.attitude.yaw += turn;
        }
        approach(&mut self.attitude.yaw, self.wish.yaw, share(16.0));
        approach(&mut self.attitude.pitch, self.wish.pitch, share(12.0));
        approach(&mut self.attitude.zoom, self.wish.zoom, share(12.0));
        if self.framing || !self.goal.is_usable() {
            self.aim(swarm, followed, seconds.is_none());
        }
        self.view_area =
            if self.view_area.is_usable() { self.view_area.towards(self.goal, share(3.2).into()) } else { self.goal };
        if followed.is_some() && self.view_area != self.goal {
            self.view_area.centre = self.view_area.centre.lerp(self.goal.centre, share(8.0).into());
        }
    }

    /// Its own yaw, while nothing that the user asked for stands against it.
    fn free_yaw(&self) -> Option<f32> {
        self.own_yaw.filter(|_| self.is_framing() && !self.turning && !self.is_top())
    }

    fn aim(&mut self, swarm: ViewArea, followed: Option<Point>, exactly: bool) {
        let kept = if self.goal.is_usable() { self.goal.reach } else { 1.0 };
        // Robots on one point have no size to frame.
        let reach = if swarm.is_usable() { swarm.reach } else { kept };
        let off = followed.map_or(swarm.centre.distance(self.goal.centre), |_| 0.0);
        let suits = self.goal.is_usable() && reach >= SLACK * kept && off + reach <= 1.06 * kept && off <= 0.35 * kept;
        if exactly || !suits {
            self.goal = ViewArea { centre: swarm.centre, reach };
        }
        self.goal.centre = followed.unwrap_or(self.goal.centre);
    }
}
