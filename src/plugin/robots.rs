//! The robots of a run as its children.

use bevy::prelude::*;

use super::run::HostedRun;
use crate::engine::{Coordinates, Pose};
use crate::model::{Light, LocalFrame, Position, Robot, SiteId};

/// The entities of a run's robots. The host may give the run other children too.
#[derive(Component, Clone, Debug, Default)]
pub struct RunRobots(Vec<Entity>);

impl RunRobots {
    /// In the order of the scenario's list.
    pub fn entities(&self) -> &[Entity] {
        &self.0
    }
}

/// An entity whose run is replaced keeps as many of its robots as the new run has, with all that the host put on them.
pub(super) fn spawn_robots(
    mut commands: Commands,
    mut runs: Query<(Entity, &HostedRun, &mut RunRobots), Changed<HostedRun>>,
) {
    for (run, hosted, mut robots) in &mut runs {
        let moment = hosted.playback.moment();
        if robots.0.len() == moment.robots.len() {
            continue;
        }
        let kept = robots.0.len().min(moment.robots.len());
        for spare in robots.0.drain(kept..).rev() {
            commands.entity(spare).try_despawn();
        }
        for (index, pose) in hosted.playback.poses().into_iter().enumerate().skip(kept) {
            let frame = moment.robots[index].frame;
            let position = position(pose, moment.coordinates);
            let place = Transform::from_translation(translation(position));
            let robot = (Robot(index), Light(pose.light), position, frame, place, pose, ChildOf(run));
            robots.0.push(commands.spawn(robot).id());
        }
    }
}

type Copies<'a> = (&'a mut Pose, &'a mut Light, &'a mut Position, &'a mut LocalFrame, &'a mut Transform);

/// Only what differs is written, so that `Changed<Light>` means a new colour. Rotation and scale are the host's.
pub(super) fn copy_robots(runs: Query<(&HostedRun, &RunRobots), Changed<HostedRun>>, mut copies: Query<Copies>) {
    for (hosted, robots) in &runs {
        let moment = hosted.playback.moment();
        for ((&robot, now), state) in robots.0.iter().zip(hosted.playback.poses()).zip(&moment.robots) {
            let Ok((mut pose, mut light, mut at, mut frame, place)) = copies.get_mut(robot) else { continue };
            pose.set_if_neq(now);
            light.set_if_neq(Light(now.light));
            frame.set_if_neq(state.frame);
            at.set_if_neq(position(now, moment.coordinates));
            place.map_unchanged(|place| &mut place.translation).set_if_neq(translation(*at));
        }
    }
}

fn position(pose: Pose, coordinates: Coordinates) -> Position {
    Position { at: coordinates.to_scenario(pose.at), site: SiteId::default() }
}

fn translation(Position { at, .. }: Position) -> Vec3 {
    Vec3::new(at.x as f32, at.y as f32, 0.0)
}
