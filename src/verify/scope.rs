//! Says what was searched and what was left out. A verdict means no more than this sentence.

use super::attempts::Extension;
use super::conclusion::Conclusion;
use super::coverage::Coverage;
use super::every_n::{EveryN, MOST_TRIED};
use super::limits::{Doubt, Limits};
use super::problem::{Problem, StopOptions, Stops};
use super::space::Space;
use super::verdict::VerifierVerdict;
use super::words::{counted, list};
use crate::model::{Axes, Goal, LightModel, Movement, Multiplicity, Provenance, Synchrony, View};
use crate::scenario::shown;

pub(super) const UNDECLARED: &str =
    "the rule's answers depend on a length, a direction or an order that it declares not to read";

pub(super) fn scope(conclusion: &Conclusion) -> String {
    let problem = &conclusion.problem;
    let mut searched = format!(
        "{} of {} ({}), from {}, with {} and {}",
        schedules(conclusion),
        Coverage::of(conclusion).robots,
        model(problem),
        starts(conclusion),
        choices(problem),
        moves(problem)
    );
    if let Some(goal) = goal(problem) {
        searched += &format!("; the robots are to {goal}");
    }
    if conclusion.verdict() == VerifierVerdict::Bounded {
        searched += &format!("; {}", reasons(conclusion));
    }
    match second_pass(conclusion) {
        Some(second_pass) => format!("{searched}. The second pass {second_pass}."),
        None => format!("{searched}."),
    }
}

pub(super) fn schedules(conclusion: &Conclusion) -> String {
    let problem = &conclusion.problem;
    let bound = problem.bound.map_or_else(String::new, |bound| format!("{bound}-bounded "));
    let class = match problem.class {
        Synchrony::RoundRobin | Synchrony::Permutation => problem.class.to_string(),
        class => class.to_string().to_uppercase(),
    };
    match conclusion.verdict() {
        VerifierVerdict::Holds => format!("Every fair {bound}{class} schedule"),
        VerifierVerdict::Fails => format!("Up to the first failure, the fair {bound}{class} schedules"),
        VerifierVerdict::Bounded => format!("Some of the fair {bound}{class} schedules"),
    }
}

pub(super) fn starts(conclusion: &Conclusion) -> String {
    conclusion.starts.describe(&conclusion.problem) + conclusion.every_n.map_or("", EveryN::remark)
}

/// What the adversary chooses besides the schedule and the stops.
pub(super) fn choices(problem: &Problem) -> String {
    let ties = if problem.setup.model.view == View::Arbitrary { "every tie and view" } else { "every tie" };
    match problem.crashes {
        0 => ties.to_owned(),
        crashes => format!("{ties}, a crash of any {} at any time", counted(crashes, "robot")),
    }
}

/// It completes "the robots are to", unless they are only to gather.
pub(super) fn goal(problem: &Problem) -> Option<String> {
    let safe = if problem.safety().is_some() { ", and keep the algorithm's safety condition" } else { "" };
    (problem.setup.goal != Goal::Gather || !safe.is_empty()).then(|| format!("{}{safe}", problem.setup.goal.aim()))
}

/// It completes "the second pass", if there was one.
pub(super) fn second_pass(conclusion: &Conclusion) -> Option<String> {
    let pass = conclusion.second_pass.as_ref()?;
    let last = pass.tried.last()?;
    Some(if conclusion.witness.is_some() {
        format!("found this failure by trying {last}")
    } else {
        let tried = list(pass.tried.iter().map(Extension::to_string), "and");
        let but = if pass.error.is_some() { ", but in some of them the rule ends with an error" } else { "" };
        format!("sampled {tried} in {}, and found no failure{but}", counted(pass.states, "state"))
    })
}

/// Why the search is not complete.
pub(super) fn reasons(conclusion: &Conclusion) -> String {
    let Conclusion { problem, limits, .. } = conclusion;
    list(limits.doubts.iter().map(|&doubt| reason(doubt, problem, limits)), "and")
}

pub(super) fn model(problem: &Problem) -> String {
    let model = &problem.setup.model;
    let mut parts =
        vec![if model.light == LightModel::None { "no light".to_owned() } else { format!("{} light", model.light) }];
    parts.extend(model.light.shows_others().then(|| format!("{} view", model.view)));
    parts.push(if model.local_aware { "local-aware" } else { "local-unaware" }.to_owned());
    parts.extend(
        (model.multiplicity != Multiplicity::None).then(|| format!("{} multiplicity detection", model.multiplicity)),
    );
    parts.extend(problem.reads.delta.then(|| format!("knowing δ = {}", shown(model.delta))));
    parts.extend(model.distant.filter(|_| problem.reads.distant).map(|distant| format!("D = {}", shown(distant))));
    parts.extend(model.visibility.map(|radius| format!("seeing as far as {}", shown(radius))));
    parts.extend(model.opaque.then(|| "opaque".to_owned()));
    parts.extend(match model.axes {
        Axes::None => None,
        Axes::One => Some("agreeing on one axis".to_owned()),
        Axes::Both => Some("agreeing on both axes".to_owned()),
    });
    parts.join(", ")
}

pub(super) fn moves(problem: &Problem) -> String {
    let mut places = match &problem.stop_options {
        StopOptions::Earliest => Vec::new(),
        StopOptions::RobotsAndMidpoint { wide: false } => vec!["on a robot", "on the midpoint"],
        StopOptions::RobotsAndMidpoint { wide: true } => {
            vec!["on a robot", "opposite a robot", "on the midpoint", "δ/4 short"]
        }
        StopOptions::Waypoints { .. } => vec!["on a robot", "halfway"],
    };
    if let StopOptions::Waypoints { thresholds } = &problem.stop_options {
        places.extend((!thresholds.is_empty() || problem.reads.unit).then_some("at a likely threshold from a robot"));
    }
    let earliest =
        (problem.stops == Stops::AfterDelta).then(|| format!("after exactly δ = {}", shown(problem.setup.model.delta)));
    let places = list(earliest.into_iter().chain(places.into_iter().map(str::to_owned)), "or");
    let is_seen = matches!(problem.class, Synchrony::Async | Synchrony::AsyncLcAtomic);
    let stops = match problem.stops {
        Stops::Never if problem.setup.model.movement == Movement::Rigid => "rigid moves".to_owned(),
        Stops::Never | Stops::Budget(0) => "no move stopped early".to_owned(),
        Stops::Budget(1) => format!("at most one early stop in the whole run, {places}"),
        Stops::Budget(stops) => format!("at most {stops} early stops in the whole run, each {places}"),
        Stops::Finitely => format!("any finite number of early stops, each {places}"),
        Stops::AfterDelta => format!("moves that arrive or are stopped {places}"),
    };
    let sightings = match problem.stops {
        _ if !is_seen => String::new(),
        Stops::Never | Stops::Budget(0) => format!(", each robot seen at no more than one point of a move, {places}"),
        _ => ", each robot seen at no more than one such point of a move".to_owned(),
    };
    let held = if problem.space == Space::Line { ", in exact arithmetic" } else { "" };
    format!("{stops}{sightings}{held}")
}

fn reason(doubt: Doubt, problem: &Problem, limits: &Limits) -> String {
    match doubt {
        Doubt::Cancelled => "the search was cancelled",
        Doubt::Time => return format!("the limit of {} seconds was reached", shown(limits.max_time.as_secs_f64())),
        Doubt::States => return format!("the limit of {} states was reached", limits.max_states),
        Doubt::Memory => return format!("the limit of {} MB was reached", shown(limits.max_memory as f64 / 1e6)),
        Doubt::NoStop => "moves are non-rigid, but none was stopped",
        Doubt::Tolerance => "positions were held within the tolerance, which can find a failure but not rule one out",
        Doubt::Inexact => "some start or destination is off the line or not an exact fraction",
        Doubt::TooFine if problem.keeps_places => {
            "ever finer states were not followed (an algorithm's own goal or safety condition may tell scaled copies apart)"
        }
        Doubt::TooFine if problem.reads.unit && problem.setup.about().provenance == Provenance::Original => {
            "ever finer states were not followed (scaled copies are merged only if the rule declares that it does not use its frame)"
        }
        Doubt::TooFine => "states finer than the search's resolution were not followed",
        Doubt::Marginal => "states in which the tolerance would decide were not followed",
        Doubt::Sampled => "where there were too many choices only a sample was tried",
        Doubt::Grows => "the rule spreads the swarm out, so a small swarm does not stand for all smaller ones",
        Doubt::Spreads => "some round spreads the swarm out, so the rounds that shrink it do not show that it converges",
        Doubt::Undeclared => UNDECLARED,
        Doubt::Unconfirmed => "the engine did not confirm a failure that the search suspected",
        Doubt::RoundsRemain => {
            return format!("some rounds may repeat for ever, though no failing run was found with up to {MOST_TRIED} robots");
        }
    }
    .to_owned()
}
