//! One whole search: checks that it can be done, and makes the standard search and the second pass.

use std::sync::Arc;

use super::adversary::Adversary;
use super::conclusion::Conclusion;
use super::limits::{Doubt, Limits};
use super::options::VerifierOptions;
use super::probe::all_that_shows;
use super::problem::Stops;
use super::request::SearchRequest;
use super::slices::WorkStatus;
use super::start_set::StartPositions;
use super::state::MOST_ROBOTS;
use super::{midrun, pair, passes, second_pass};
use crate::engine::Setup;
use crate::model::{Fault, Movement};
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
    check(&setup, &from)?;
    check_stops(&setup, options)?;
    let mut limits = Limits::new(options, status);
    if !options.quick {
        limits.reserve_time();
    }
    let (own_start, gives_delta) = match from {
        SearchFrom::Standard { gives_delta } => (None, gives_delta),
        SearchFrom::Played(rounds) => {
            (Some(StartPositions::Played { start: midrun::after(&setup, &rounds).await?, rounds }), true)
        }
    };
    let declared = setup.about().reads;
    let shown = all_that_shows(declared, &setup.model);
    let mut request =
        SearchRequest { setup: Arc::new(setup), options: options.clone(), reads: declared, own_start, gives_delta };
    let mut conclusion = both_passes(&request, limits).await?;
    if conclusion.witness.is_none() && conclusion.limits.doubts.contains(&Doubt::Undeclared) && shown != declared {
        request.reads = shown;
        conclusion.limits.doubts.clear();
        conclusion = both_passes(&request, conclusion.limits).await?;
        conclusion.limits.doubt(Doubt::Undeclared);
    }
    if conclusion.problem.stops == Stops::Budget(0) && request.setup.model.movement == Movement::NonRigid {
        conclusion.limits.doubt(Doubt::NoStop);
    }
    Ok(conclusion)
}

async fn both_passes(request: &SearchRequest, mut limits: Limits) -> Result<Conclusion> {
    let (problem, starts) = request.standard(Adversary::of(&request.setup));
    // If the orders of a pair show that it gathers, its graph of distances need not end.
    let is_proved = pair::is_proved(&problem, &starts);
    let max_states = limits.max_states;
    let is_cut_short = is_proved && max_states > pair::STATES_IF_PROVED;
    if is_cut_short {
        limits.max_states = pair::STATES_IF_PROVED;
    }
    let (problem, witness) = passes::run(problem, &starts, &mut limits).await?;
    let is_over =
        witness.is_some() || [Doubt::Cancelled, Doubt::Undeclared].iter().any(|it| limits.doubts.contains(it));
    let mut conclusion = Conclusion { problem, starts, witness, limits, second_pass: None, every_n: None };
    if !is_over && !request.options.quick {
        second_pass::extend(request, &mut conclusion).await?;
    }
    conclusion.limits.max_states = max_states;
    conclusion.limits.doubts.retain(|&it| !(is_proved && it == Doubt::TooFine || is_cut_short && it == Doubt::States));
    Ok(conclusion)
}

/// Refuses what the search has no exact model of, since any verdict would mislead.
pub(super) fn check(setup: &Setup, from: &SearchFrom) -> Result<()> {
    let random = "try many random runs with `gatherlight compare --runs`";
    let faults = || setup.robots.iter().filter_map(|robot| robot.fault);
    if setup.robots.len() > MOST_ROBOTS {
        let message = format!("there are {} robots, and the search takes at most {MOST_ROBOTS}", setup.robots.len());
        Err(Error::new(message).fix(format!("use fewer (most failures need 3 or 4), or {random}")))
    } else if faults().any(|fault| fault == Fault::Byzantine) {
        Err(Error::new("the search does not cover Byzantine robots, which may go anywhere")
            .fix(format!("remove them, or {random}")))
    } else if faults().next().is_some() && matches!(from, SearchFrom::Played(rounds) if !rounds.is_empty()) {
        Err(Error::new("the search chooses the crashes itself, so it cannot begin in the middle of a run with some")
            .fix("search from the start"))
    } else if setup.model.random {
        Err(Error::new("the rule tosses a coin, and the search would let the adversary choose how it falls")
            .fix(random))
    } else if setup.model.has_sensor_error() {
        Err(Error::new("the search does not cover sensor error").fix(format!("set the errors to 0, or {random}")))
    } else {
        Ok(())
    }
}

fn check_stops(setup: &Setup, options: &VerifierOptions) -> Result<()> {
    let Some(stops) = options.stops else { return Ok(()) };
    if setup.model.movement == Movement::Rigid && stops > 0 {
        Err(Error::new("a rigid move cannot be stopped").fix("add `--movement non-rigid`, or leave out `--stops`"))
    } else if setup.about().reads.any_length() || setup.model.visibility.is_some() {
        let message = "a budget of stops leaves δ open, and here lengths matter to the robots";
        Err(Error::new(message).fix("leave out `--stops`, and give `--delta`"))
    } else {
        Ok(())
    }
}
