//! Sets up one search: checks that it can be done, and chooses its starts and stops.

use std::sync::Arc;

use super::limits::Limits;
use super::midrun;
use super::options::VerifierOptions;
use super::passes::{self, Conclusion};
use super::problem::{Problem, Stops};
use super::slices::WorkStatus;
use super::standard_starts::StandardStarts;
use super::start_set::{StartPositions, StartSet};
use super::state::MOST_ROBOTS;
use crate::engine::Setup;
use crate::model::{Axes, Goal, Movement, Precondition, Synchrony};
use crate::schedulers::Round;
use crate::{Error, Result};

pub(super) enum SearchFrom {
    /// Every standard start, in place of the setup's own.
    Standard { gives_delta: bool },
    /// The setup's own start, after these rounds.
    Played(Vec<Round>),
}

/// Searches every schedule of the class of the setup's scheduler.
pub(super) async fn search(
    setup: Setup,
    from: SearchFrom,
    options: &VerifierOptions,
    status: Arc<WorkStatus>,
) -> Result<Conclusion> {
    check(&setup)?;
    let limits = Limits::new(options, status);
    let mut problem = Problem::new(setup, options.wide);
    let mut any_colours = options.any_colours;
    let positions = match from {
        SearchFrom::Standard { gives_delta } => {
            any_colours |= !problem.setup.about().preconditions.contains(&Precondition::InitialColour);
            StartPositions::Standard(StandardStarts::fit(&mut problem, gives_delta))
        }
        SearchFrom::Played(rounds) => {
            StartPositions::Played { start: midrun::after(&problem.setup, &rounds).await?, rounds }
        }
    };
    if let Some(stops) = options.stops {
        give_budget(&mut problem, stops)?;
    }
    let starts = StartSet { positions, any_colours };
    passes::run(problem, starts, limits).await
}

/// Refuses what the search has no exact model of, since any verdict would mislead.
pub(super) fn check(setup: &Setup) -> Result<()> {
    let random = "or try many random schedules with `gatherlight compare --runs`";
    if setup.robots.len() > MOST_ROBOTS {
        let message = format!("there are {} robots, and the search takes at most {MOST_ROBOTS}", setup.robots.len());
        Err(Error::new(message).fix(format!("use fewer (most failures need 3 or 4), {random}")))
    } else if setup.robots.iter().any(|robot| robot.fault.is_some()) {
        Err(Error::new("the search does not cover crashed or Byzantine robots")
            .fix(format!("remove the faults, {random}")))
    } else if setup.model.random {
        Err(Error::new("the rule tosses a coin, and the search would let the adversary choose how it falls")
            .fix("try many random runs with `gatherlight compare --runs`"))
    } else if matches!(setup.scheduler.class, Synchrony::AsyncCmAtomic | Synchrony::Permutation | Synchrony::Rsynch)
        || setup.goal != Goal::Gather
        || setup.algorithm.criteria().is_some()
        || setup.model.axes != Axes::None
        || setup.model.opaque
        || setup.model.knows_visibility
    {
        Err(Error::new("the search does not cover this scheduler, goal or model")
            .fix(format!("choose another, {random}")))
    } else if setup.model.has_sensor_error() {
        Err(Error::new("the search does not cover sensor error").fix(format!("set the errors to 0, {random}")))
    } else {
        Ok(())
    }
}

fn give_budget(problem: &mut Problem, stops: u8) -> Result<()> {
    if problem.setup.model.movement == Movement::Rigid && stops > 0 {
        return Err(
            Error::new("a rigid move cannot be stopped").fix("add `--movement non-rigid`, or leave out `--stops`")
        );
    }
    if !problem.is_scale_invariant() {
        let message = "a budget of stops leaves δ open, and here lengths matter to the robots";
        return Err(Error::new(message).fix("leave out `--stops`, and give `--delta`"));
    }
    problem.stops = Stops::Budget(stops);
    problem.stop_options = problem.waypoints();
    Ok(())
}
