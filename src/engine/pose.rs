//! Where each robot is, and what it is doing, partway through a round.

use bevy::ecs::component::Component;

use super::{Act, Moment, RobotState};
use crate::geometry::Point;
use crate::model::Colour;
use crate::schedulers::{CycleState, Step};

/// The shares of a whole cycle at which its Look and its Compute end.
const LOOK_ENDS: f64 = 0.2;
const COMPUTE_ENDS: f64 = 0.36;

/// The part of its cycle that a robot is acting out, and how far through it, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cue {
    /// It is not active in this round. Under ASYNC it may still have a cycle half done.
    Rest(CycleState),
    Look(f64),
    Compute(f64),
    Move(f64),
}

/// A robot at the playhead, in near coordinates.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub(crate) at: Point,
    pub(crate) light: Colour,
    pub(crate) cue: Cue,
    /// Where it has decided to go, if it is not there yet.
    pub(crate) destination: Option<Point>,
}

impl Moment {
    /// The robots a `share` of the way through the round that led to this moment. At 1 they are at rest.
    pub(crate) fn poses(&self, share: f64) -> Vec<Pose> {
        let resting = |robot: &RobotState| Pose {
            at: robot.at,
            light: robot.light,
            cue: Cue::Rest(robot.cycle_state),
            destination: robot.way.map(|[_, destination]| destination),
        };
        let mut poses: Vec<Pose> = self.robots.iter().map(resting).collect();
        if share < 1.0 {
            self.acts.iter().for_each(|act| poses[act.robot] = act.pose(share));
        }
        poses
    }
}

impl Act {
    /// The shares of the round at which this act's Look and Compute end.
    pub(crate) fn phases(&self) -> [f64; 2] {
        match self.step {
            Step::Cycle => [LOOK_ENDS, COMPUTE_ENDS],
            Step::Look => [1.0, 1.0],
            Step::LookCompute => [0.5, 1.0],
            Step::Compute => [0.0, 1.0],
            Step::ComputeMove => [0.0, 0.2],
            Step::Advance | Step::End => [0.0, 0.0],
        }
    }

    /// The robot a `share`, under 1, of the way through the round. It moves at a steady speed.
    pub(crate) fn pose(&self, share: f64) -> Pose {
        let [looked, computed] = self.phases();
        let destination = Some(self.destination).filter(|&destination| destination != self.from);
        if share < looked {
            Pose { at: self.from, light: self.before, cue: Cue::Look(share / looked), destination: None }
        } else if share < computed {
            let through = (share - looked) / (computed - looked);
            let light = if through < 0.5 { self.before } else { self.after };
            Pose { at: self.from, light, cue: Cue::Compute(through), destination }
        } else {
            let through = (share - computed) / (1.0 - computed);
            let cue = if self.from == self.to { Cue::Rest(CycleState::Idle) } else { Cue::Move(through) };
            Pose { at: self.from.lerp(self.to, through), light: self.after, cue, destination }
        }
    }
}
