//! Lets the robots of a large round compute on all cores. The run is the same as on one.

use std::cell::Cell;
use std::sync::LazyLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::columns::Columns;
use super::snapshots::Snapshots;
use super::swarm::Swarm;
use crate::Result;
use crate::schedulers::{CycleState, Turn};

/// With fewer robots, or fewer pairs of a robot and a point, waking threads takes longer than it saves.
const LEAST_ROBOTS: usize = 32;
const LEAST_PAIRS: usize = 10_000;

/// None where there is one core, or no threads.
static POOL: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().build().ok().filter(|pool| pool.current_num_threads() > 1));

thread_local!(static KEEPS_TO_ONE_CORE: Cell<bool> = const { Cell::new(false) });

/// Does `work`, whose runs use only this thread. It is for those who play several runs at once.
pub(crate) fn on_one_core<T>(work: impl FnOnce() -> T) -> T {
    let before = KEEPS_TO_ONE_CORE.replace(true);
    let result = work();
    KEEPS_TO_ONE_CORE.set(before);
    result
}

impl Swarm {
    /// Begins the cycles of all active robots, if the round is large. Returns whether it has.
    #[inline]
    pub(super) fn begin_side_by_side(&mut self, snapshots: &Snapshots, turn: &Turn, robots: &Columns) -> Result<bool> {
        let is_large = turn.active.len() >= LEAST_ROBOTS
            && turn.active.len().saturating_mul(self.survey.points().len()) >= LEAST_PAIRS
            && snapshots.rules.setup.algorithm.is_worth_threads();
        if is_large { self.begin_on_threads(snapshots, turn, robots) } else { Ok(false) }
    }

    #[inline(never)]
    fn begin_on_threads(&mut self, snapshots: &Snapshots, turn: &Turn, robots: &Columns) -> Result<bool> {
        let may_spread = !cfg!(target_family = "wasm")
            && !KEEPS_TO_ONE_CORE.get()
            && rayon::current_thread_index().is_none()
            && turn.active.iter().all(|&robot| turn.cycle_states[robot] == CycleState::Idle);
        let Some(pool) = may_spread.then(|| POOL.as_ref()).flatten() else { return Ok(false) };
        let (survey, marginal) = (&self.survey, self.marginal.clone());
        let decide = |&robot: &usize| {
            let (who, choices) = (snapshots.looker_in(robots, robot), snapshots.choices(robot));
            let decision = snapshots.decide(survey, &marginal, &who, &choices).ok()?;
            Some((who, choices, decision))
        };
        let decided: Option<Vec<_>> = pool.install(|| turn.active.par_iter().map(decide).collect());
        // Which error or close call comes first depends on the robots' order, so such a round is played again in it.
        let Some(decided) = decided.filter(|_| marginal.is_raised() == self.marginal.is_raised()) else {
            // A copy has forgotten the shapes that were worked out, and with them their close calls.
            self.survey = self.survey.clone();
            return Ok(false);
        };
        for (who, choices, decision) in decided {
            self.begin(snapshots, &who, &choices, &decision).map_err(|error| turn.blame(who.robot, error))?;
        }
        Ok(true)
    }
}
