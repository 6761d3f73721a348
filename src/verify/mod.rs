//! The exhaustive adversary: it builds the graph of all that can happen, and looks for a fair run that never gathers.
//!
//! [`problem`] says what is searched, [`scene`] asks the rule, [`moves`] lists the adversary's choices, [`key`] merges
//! symmetric states, and [`explore`] finds a failure, which [`witness`] has the engine confirm.

mod components;
mod counterexample;
mod explore;
mod graph;
mod hint;
mod key;
mod lap;
mod lattice;
mod limits;
mod midrun;
mod moves;
pub(crate) mod paper;
mod passes;
mod problem;
mod scene;
mod scope;
mod space;
mod starts;
mod state;
mod story;
#[cfg(test)]
mod tests;
mod witness;
mod words;

use counterexample::{Counterexample, counterexample};
pub(crate) use hint::hint;
use limits::Budget;
pub(crate) use limits::{Limits, SearchControl};
use passes::Ending;
use problem::{Problem, Start, Stops};
use starts::{Standard, in_any_colours, usual_count};
use state::MOST_ROBOTS;
use witness::{PathStart, Witness};

use crate::engine::{Catalogue, Run, Setup};
use crate::geometry::Point;
use crate::model::{Movement, Precondition, Synchrony, named};
use crate::scenario::{RobotEntry, Scenario};
use crate::schedulers::Round;
use crate::{Error, Result};

/// What a search found out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// The whole graph was built, and every fair run in it gathers.
    Holds,
    /// The engine has replayed a run that does not gather.
    Fails,
    /// No failure was found, but not everything was searched.
    Bounded,
}
named!(Answer, "verdict", { Holds => "holds", Fails => "fails", Bounded => "bounded" });

/// What to search, beyond what the scenario says. The default is the scenario's own start.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request {
    /// Every standard start of the scenario's number of robots, in place of its own.
    pub(crate) standard_starts: bool,
    pub(crate) any_colours: bool,
    /// This many early stops in the whole run, anywhere, in place of any number after δ.
    pub(crate) stops: Option<u8>,
    /// More places to stop a move, under the round schedulers.
    pub(crate) wide: bool,
    pub(crate) limits: Limits,
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) verdict: Answer,
    pub(crate) states: usize,
    /// What was searched, in a sentence.
    pub(crate) scope: String,
    pub(crate) counterexample: Option<Counterexample>,
    /// The algorithm's assumptions that the search breaks.
    pub(crate) warnings: Vec<String>,
}

/// Searches every schedule of the class of the scenario's scheduler. Its script and its way of stopping are ignored.
pub(crate) fn search(
    scenario: &Scenario,
    catalogue: &Catalogue,
    request: &Request,
    control: &SearchControl,
) -> Result<Finding> {
    let mut plain = Scenario { script: Vec::new(), loop_from: None, ..scenario.clone() };
    plain.embed_algorithm()?;
    if request.standard_starts {
        line_up(&mut plain, catalogue)?;
    }
    let setup = plain.resolve(catalogue)?;
    let mut budget = Budget::new(request.limits, control);
    let from = if request.standard_starts {
        Source::Standard { gives_delta: scenario.model.delta.is_some() }
    } else {
        Source::Played(&[])
    };
    let (verdict, scope, witness) = search_setup(&setup, from, request, &mut budget)?;
    let counterexample = witness.map(|witness| counterexample(plain, witness, catalogue)).transpose()?;
    Ok(Finding {
        verdict,
        states: budget.states,
        scope,
        counterexample,
        warnings: Run::new(&setup).warnings().to_vec(),
    })
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Standard { gives_delta: bool },
    Played(&'a [Round]),
}

fn search_setup(
    setup: &Setup,
    from: Source,
    request: &Request,
    budget: &mut Budget,
) -> Result<(Answer, String, Option<Witness>)> {
    check(setup)?;
    let (mut problem, about) = (Problem::new(setup, request.wide), setup.about());
    let (origin, standard, midrun) = match from {
        Source::Standard { gives_delta } => (PathStart::Standard, Some(Standard::fit(&mut problem, gives_delta)), None),
        Source::Played(played) => (PathStart::Played(played), None, Some(midrun::after(setup, played)?)),
    };
    if let Some(stops) = request.stops {
        give_budget(&mut problem, stops)?;
    }
    let any_colours =
        request.any_colours || (standard.is_some() && !about.preconditions.contains(&Precondition::InitialColour));
    let starts = || -> Box<dyn Iterator<Item = Option<Start>>> {
        let placed = standard.iter().flat_map(Standard::starts).chain(midrun.clone().map(Some));
        if any_colours {
            Box::new(placed.flat_map(|start| in_any_colours(start, about.colours.len())))
        } else {
            Box::new(placed)
        }
    };
    let line = midrun.as_ref().map_or(Some(Point::X), Start::direction);
    let Ending { verdict, problem, witness } = passes::search(problem, origin, &starts, line, budget)?;
    let colours = match &standard {
        _ if about.colours.len() == 1 => String::new(),
        _ if any_colours => ", in any colours".to_owned(),
        Some(_) => format!(", all showing {}", about.colours[0]),
        None => String::new(),
    };
    let order = if problem.class == Synchrony::RoundRobin { ", in the order of their numbers" } else { "" };
    let (place, frames) = standard.as_ref().map_or_else(
        || (format!("this one start{order}"), "in the scenario's frames".to_owned()),
        |standard| (standard.describe(order), format!("in {} ways of choosing their frames", problem.frames.len())),
    );
    Ok((verdict, scope::scope(verdict, &problem, [&format!("{place}{colours}"), &frames], budget), witness))
}

/// Refuses what the search has no exact model of, since any verdict would mislead.
fn check(setup: &Setup) -> Result<()> {
    let random = "or try many random schedules with `gatherlight compare --runs`";
    if setup.robots.len() > MOST_ROBOTS {
        let message = format!("there are {} robots, and the search takes at most {MOST_ROBOTS}", setup.robots.len());
        Err(Error::new(message).fix(format!("use fewer (most failures need 3 or 4), {random}")))
    } else if setup.robots.iter().any(|robot| robot.fault.is_some()) {
        Err(Error::new("the search does not cover crashed or Byzantine robots")
            .fix(format!("remove the faults, {random}")))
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
    if !problem.is_blind_to_scale() {
        let message = "a budget of stops leaves δ open, and here lengths matter to the robots";
        return Err(Error::new(message).fix("leave out `--stops`, and give `--delta`"));
    }
    (problem.stops, problem.menu) = (Stops::Budget(stops), problem.waypoints());
    Ok(())
}

/// Gives the scenario round lengths, and robots that meet every precondition, in place of which the starts are tried.
fn line_up(scenario: &mut Scenario, catalogue: &Catalogue) -> Result<()> {
    let setup = scenario.resolve(catalogue)?;
    let count = scenario.count.unwrap_or_else(|| usual_count(setup.about(), setup.scheduler.class));
    let (model, has_distant) = (&mut scenario.model, setup.about().reads.distant);
    let usual = if has_distant { model.distant.map_or(24.0, |distant| distant / 2.0) } else { 1.0 };
    let delta = *model.delta.get_or_insert(usual);
    let gap = if has_distant { *model.distant.get_or_insert(2.0 * delta) } else { delta };
    scenario.robots = (0..count).map(|robot| RobotEntry::at(Point::new(robot as f64 * gap, 0.0))).collect();
    (scenario.start, scenario.count) = (None, None);
    Ok(())
}
