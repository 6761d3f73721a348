//! The robots as bodies: who stands on whom, how high, and facing where.

use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

use bevy::ecs::component::Component;
use bevy::math::{Vec2, Vec3};

use super::canvas::ROBOT_MIDDLE;
use super::view::View;
use super::{approach, ease, ramp};
use crate::engine::{Cue, Moment, Pose};
use crate::geometry::Point;
use crate::model::Colours;

/// From one storey of a tower to the next, in robot radii.
const STOREY: f32 = 0.98;
/// The highest that a tower's top robot stands, on the stage. Taller towers are pressed together.
const TALLEST: f32 = 0.42;
/// Of a taller tower only about this many are drawn, among them one of each colour.
const MOST_STOREYS: usize = 8;

/// One robot's body.
#[derive(Component, Clone, Copy, Debug)]
pub(crate) struct Body {
    pub(super) pose: Pose,
    /// Its true point, on the stage.
    pub(super) at: Vec2,
    pub(super) tower: usize,
    /// Its place in that tower, from the bottom.
    rank: usize,
    /// In robot radii.
    pub(super) height: f32,
    pub(super) heading: f32,
    /// False within a tower too tall to draw whole.
    pub(super) shown: bool,
    /// How far a collision has pushed it off its point, in robot radii.
    pub(super) knock: Vec2,
}

/// The robots on one point, even if that is only one.
#[derive(Clone, Debug)]
pub(super) struct Tower {
    pub(super) point: Point,
    pub(super) at: Vec2,
    members: Range<usize>,
}

#[derive(Default)]
pub(super) struct Placement {
    pub(super) bodies: Vec<Body>,
    /// In the order of their points' bits.
    pub(super) towers: Vec<Tower>,
    /// The robots, tower by tower and from the bottom up.
    order: Vec<usize>,
    /// A robot's, on the stage.
    pub(super) radius: f32,
    /// The logarithm of the number of points that the radius allows for.
    crowd: f32,
    pub(super) restless: bool,
}

impl Placement {
    /// From the bottom up.
    pub(super) fn members(&self, tower: &Tower) -> &[usize] {
        &self.order[tower.members.clone()]
    }

    /// Where the underside of a body is.
    pub(super) fn foot(&self, body: &Body) -> Vec3 {
        (body.at + body.knock * self.radius).extend(body.height * self.radius)
    }

    pub(super) fn middle(&self, body: &Body) -> Vec3 {
        self.foot(body) + Vec3::Z * ROBOT_MIDDLE * self.radius
    }

    /// Takes up `poses`, easing for `seconds`, or at once with none given. Robots in `singled_out` are always drawn.
    pub(super) fn advance(
        &mut self,
        seconds: Option<f32>,
        moment: &Moment,
        poses: &[Pose],
        view: &View,
        zoom: f32,
        singled_out: &[usize],
    ) {
        let seconds = seconds.filter(|_| self.bodies.len() == poses.len() && self.order.len() == poses.len());
        let share = |rate| seconds.map_or(1.0, |seconds| ease(rate, seconds));
        if seconds.is_none() {
            let new = |&pose| Body {
                pose,
                at: Vec2::ZERO,
                tower: 0,
                rank: 0,
                height: 0.0,
                heading: 0.0,
                shown: true,
                knock: Vec2::ZERO,
            };
            self.bodies = poses.iter().map(new).collect();
            self.order = (0..poses.len()).collect();
        }
        self.stack(poses, view);
        let crowd = (moment.points.max(self.towers.len()) as f32).ln();
        // Robots may grow slowly, but a crowd must not be drawn large even once.
        self.crowd = self.crowd.max(crowd - 1.0);
        approach(&mut self.crowd, crowd, share(3.0));
        let framed = (0.003 + 0.32 * (-self.crowd / 2.0).exp()).min(0.078);
        // In a small pane they take more of it, to keep their faces.
        let framed = framed * (240.0 / view.unit()).powf(0.35).clamp(1.0, 2.0);
        self.radius = (framed * (0.7 * zoom).exp2()).clamp(0.45 * framed, 0.17);
        self.restless = self.crowd != crowd;

        let mut heights = self.storeys(moment, singled_out);
        self.climb(moment, view, &mut heights);
        let to_eye = view.right.truncate().to_angle() - FRAC_PI_2;
        for (robot, (body, height)) in self.bodies.iter_mut().zip(heights).enumerate() {
            let heading = heading(robot, body, view, to_eye);
            body.heading = heading + (body.heading - heading + PI).rem_euclid(TAU) - PI;
            approach(&mut body.heading, heading, share(13.0));
            approach(&mut body.height, height, share(17.0));
            self.restless |= body.heading != heading || body.height != height;
        }
    }

    /// Finds the towers. A newcomer goes on top, and the others keep their order.
    fn stack(&mut self, poses: &[Pose], view: &View) {
        let bodies = &mut self.bodies;
        self.order.sort_by_cached_key(|&robot| {
            (bits(poses[robot].at), matches!(bodies[robot].pose.cue, Cue::Move(_)), bodies[robot].rank, robot)
        });
        self.towers.clear();
        let mut start = 0;
        for members in self.order.chunk_by(|&a, &b| poses[a].at == poses[b].at) {
            let (point, tower) = (poses[members[0]].at, self.towers.len());
            let at = view.place(point);
            for (rank, &robot) in members.iter().enumerate() {
                bodies[robot] = Body { pose: poses[robot], at, tower, rank, knock: Vec2::ZERO, ..bodies[robot] };
            }
            self.towers.push(Tower { point, at, members: start..start + members.len() });
            start += members.len();
        }
    }

    /// Chooses who is drawn, and gives the height at which each robot belongs.
    fn storeys(&mut self, moment: &Moment, singled_out: &[usize]) -> Vec<f32> {
        let mut heights = vec![0.0; self.bodies.len()];
        for tower in &self.towers {
            let members = &self.order[tower.members.clone()];
            let (mut colours, mut faulty, mut shown) = (Colours::NONE, false, 0);
            for (rank, &robot) in members.iter().enumerate() {
                let (body, fault) = (&mut self.bodies[robot], moment.robots[robot].fault.is_some());
                // Counted from the bottom, so that an arrival changes nothing below it.
                let regular = rank + 1 < MOST_STOREYS || rank + 1 == members.len();
                body.shown =
                    regular || !colours.contains(body.pose.light) || (fault && !faulty) || singled_out.contains(&robot);
                colours = colours.with(body.pose.light);
                faulty |= fault;
                heights[robot] = shown as f32;
                shown += usize::from(body.shown);
            }
            let storey = self.storey(shown);
            members.iter().for_each(|&robot| heights[robot] *= storey);
        }
        heights
    }

    fn storey(&self, robots: usize) -> f32 {
        STOREY.min(TALLEST / self.radius / (robots.max(2) - 1) as f32)
    }

    /// Lifts movers as they near a tower that they will join, and lets them down from one that they leave.
    fn climb(&self, moment: &Moment, view: &View, heights: &mut [f32]) {
        for act in moment.acts.iter().filter(|act| matches!(self.bodies[act.robot].pose.cue, Cue::Move(_))) {
            let body = &self.bodies[act.robot];
            let lift = |point: Point| {
                let tower = self
                    .towers
                    .binary_search_by_key(&bits(point), |tower| bits(tower.point))
                    .ok()
                    .filter(|&tower| tower != body.tower)?;
                let under = self.towers[tower].members.len().min(MOST_STOREYS - 1);
                Some(
                    under as f32
                        * self.storey(under + 1)
                        * ramp(4.5, 1.2, body.at.distance(view.place(point)) / self.radius),
                )
            };
            heights[act.robot] +=
                lift(act.to).unwrap_or(0.0).max(lift(act.from).unwrap_or(0.0).min(body.height - heights[act.robot]));
        }
    }
}

fn bits(point: Point) -> [u64; 2] {
    // Adding zero makes −0 the same as 0.
    [point.x + 0.0, point.y + 0.0].map(f64::to_bits)
}

/// A robot faces its destination, looks about during its Look, and otherwise faces the audience.
fn heading(robot: usize, body: &Body, view: &View, to_eye: f32) -> f32 {
    let idle = to_eye + 0.35 * (2.4 * (robot % 1000) as f32).sin();
    match (body.pose.cue, body.pose.destination) {
        (Cue::Look(through), _) => idle + 0.9 * (TAU * through as f32).sin(),
        (_, Some(destination)) => (view.place(destination) - body.at).try_normalize().map_or(idle, Vec2::to_angle),
        _ => idle,
    }
}
