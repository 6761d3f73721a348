//! A page of the lanes: what some robots did in some rounds. Pages are replayed when needed, never stored.

use std::ops::Range;

use web_time::Instant;

use crate::engine::{Act, Playback};
use crate::model::Colour;
use crate::schedulers::CycleState;

/// One robot in one round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    /// What it shows and how far it is through its cycle, after the round.
    pub(crate) light: Colour,
    pub(crate) cycle_state: CycleState,
    pub(crate) act: Option<Act>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    /// Playheads: the round counted from 1 as r is at r − 1.
    pub(crate) rounds: Range<u64>,
    pub(crate) robots: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Page {
    extent: Extent,
    cells: Vec<Vec<Cell>>,
}

impl Page {
    pub(super) fn blank(extent: Extent) -> Self {
        Self { extent, cells: Vec::new() }
    }

    /// Fills in more rounds until `deadline`. Returns whether it is complete.
    pub(super) fn replay(&mut self, playback: &mut Playback, deadline: Instant) -> bool {
        for round in self.extent.rounds.clone().skip(self.cells.len()) {
            if !playback.seek_until((round + 1) as f64, Some(deadline), |_| {}) {
                return false;
            }
            let moment = playback.moment();
            if moment.counters.rounds <= round {
                break;
            }
            let cell = |robot: usize| Cell {
                light: moment.robots[robot].light,
                cycle_state: moment.robots[robot].cycle_state,
                act: moment.acts.binary_search_by_key(&robot, |act| act.robot).ok().map(|place| moment.acts[place]),
            };
            self.cells.push(self.extent.robots.clone().map(cell).collect());
            if Instant::now() >= deadline {
                return false;
            }
        }
        true
    }

    pub(crate) fn cell(&self, robot: usize, round: u64) -> Option<&Cell> {
        let column = self.cells.get(usize::try_from(round.checked_sub(self.extent.rounds.start)?).ok()?)?;
        column.get(robot.checked_sub(self.extent.robots.start)?)
    }
}
