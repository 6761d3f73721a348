//! A page of the lanes: what some robots did in some rounds. Pages are replayed when needed, never stored.

use std::ops::Range;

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
    pub(super) fn replay(playback: &mut Playback, extent: Extent) -> Self {
        let column = |round: u64| {
            playback.seek((round + 1) as f64);
            let moment = playback.moment();
            let cell = |robot: usize| Cell {
                light: moment.robots[robot].light,
                cycle_state: moment.robots[robot].cycle_state,
                act: moment.acts.binary_search_by_key(&robot, |act| act.robot).ok().map(|place| moment.acts[place]),
            };
            (moment.counters.rounds > round).then(|| extent.robots.clone().map(cell).collect())
        };
        Self { cells: extent.rounds.clone().map_while(column).collect(), extent }
    }

    pub(crate) fn cell(&self, robot: usize, round: u64) -> Option<&Cell> {
        let column = self.cells.get(usize::try_from(round.checked_sub(self.extent.rounds.start)?).ok()?)?;
        column.get(robot.checked_sub(self.extent.robots.start)?)
    }
}
