//! The robots of the start, as the editor changes them.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::engine::{RobotSetup, Setup};
use crate::geometry::Point;
use crate::plugin::HostedRun;
use crate::scenario::RobotEntry;
use crate::stage::PaneCamera;
use crate::viewer::document::Document;
use crate::viewer::panes::{Focused, steer};
use crate::viewer::selection::Selection;

/// They are read from the run on the stage, and changed in the document.
#[derive(SystemParam)]
pub(super) struct StartRobots<'w, 's> {
    commands: Commands<'w, 's>,
    run: Focused<'w, 's, &'static HostedRun>,
    pub(super) document: ResMut<'w, Document>,
    pub(super) selection: ResMut<'w, Selection>,
}

impl StartRobots<'_, '_> {
    pub(super) fn setup(&self) -> &Setup {
        self.run.playback.setup()
    }

    pub(super) fn chosen(&self) -> Option<(usize, RobotSetup)> {
        let robot = self.selection.robot?;
        Some((robot, *self.setup().robots.get(robot)?))
    }

    /// Changes the listed robots. A script was made for the old ones, so it goes.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Vec<RobotEntry>)) {
        // A camera that kept framing would pull the floor from under the pointer.
        self.commands.queue(steer(PaneCamera::hold));
        self.document.edit(|scenario| {
            if scenario.robots.is_empty() {
                scenario.list_robots(self.run.playback.setup());
            }
            scenario.script.clear();
            scenario.loop_from = None;
            change(&mut scenario.robots);
        });
    }

    pub(super) fn edit_one(&mut self, robot: usize, change: impl FnOnce(&mut RobotEntry)) {
        self.edit(|robots| robots.get_mut(robot).map_or((), change));
    }

    /// Adds a robot, and chooses it.
    pub(super) fn add(&mut self, at: Point) {
        self.edit(|robots| robots.push(RobotEntry::at(at)));
        self.selection.robot = Some(self.document.scenario().robots.len() - 1);
    }

    /// Deletes the chosen robot, unless it is the last.
    pub(super) fn delete(&mut self) {
        if let Some(robot) = self.selection.robot.take() {
            self.edit(|robots| {
                if robot < robots.len() && robots.len() > 1 {
                    robots.remove(robot);
                }
            });
        }
    }
}
