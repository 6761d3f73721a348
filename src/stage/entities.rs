//! The stage in an `App`: a pane is the entity of a run, and the robots that it draws are that run's children.

use bevy::prelude::*;

use super::placement::Body;
use super::{Pane, Stage};
use crate::engine::Pose;
use crate::plugin::{HostedRun, RunRobots};

/// A pane's place among the others, counted from 0.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PaneIndex(pub(crate) usize);

/// Lets `seconds` pass: eases each robot's [`Body`] after its pose, has rapier knock it aside, and composes the panes.
///
/// Stacking and drawing go back and forth among the robots, so they work on a packed copy of the components.
pub(crate) fn compose_panes(
    In(seconds): In<f64>,
    mut commands: Commands,
    stage: Res<Stage>,
    mut panes: Query<(&mut Pane, &mut HostedRun, &RunRobots, &PaneIndex)>,
    mut robots: Query<(&Pose, Option<&mut Body>)>,
) {
    let mut panes: Vec<_> = panes.iter_mut().sort::<&PaneIndex>().collect();
    for (pane, _, entities, _) in &mut panes {
        pane.poses.clear();
        pane.placement.bodies.clear();
        for (&pose, body) in robots.iter_many(entities.entities()) {
            pane.poses.push(pose);
            pane.placement.bodies.extend(body);
        }
    }

    // The stage leaves each playhead where it is, so no run counts as changed.
    let mut shown: Vec<_> =
        panes.iter_mut().map(|(pane, run, ..)| (&mut **pane, &mut run.bypass_change_detection().playback)).collect();
    stage.advance(&mut shown, seconds);

    for (pane, _, entities, _) in &panes {
        for (&robot, &moved) in entities.entities().iter().zip(&pane.placement.bodies) {
            if let Ok((_, Some(mut body))) = robots.get_mut(robot) {
                *body = moved;
            } else {
                commands.entity(robot).insert(moved);
            }
        }
    }
}
