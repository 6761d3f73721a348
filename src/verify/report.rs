//! A verdict as people read it: a first line that claims no more than was searched, and a short list.

use super::conclusion::Conclusion;
use super::coverage::Coverage;
use super::every_n;
use super::limits::Doubt;
use super::problem::{StopOptions, Stops};
use super::scope;
use super::start_set::StartPositions;
use super::verdict::VerifierVerdict;
use super::words::{counted, list};
use crate::model::{Goal, Precondition};
use crate::scenario::shown;

pub(super) fn first_line(verdict: VerifierVerdict, covers: Coverage) -> String {
    let success = if covers.goal == Goal::Gather { "gathers" } else { "reaches the goal" };
    match verdict {
        VerifierVerdict::Holds => format!("holds {covers}: every fair run in the search below {success}."),
        VerifierVerdict::Fails => format!("fails {covers}."),
        VerifierVerdict::Bounded => format!("bounded: no failure was found {covers}, but the search is not complete."),
    }
}

/// The declared branches that the standard search never took, in the rule's order.
pub(super) fn branches_not_taken(conclusion: &Conclusion) -> Vec<String> {
    let labels = conclusion.problem.setup.about().branches.iter().map(|branch| &branch.label);
    labels.filter(|label| !conclusion.limits.branches.contains(&label.as_str())).cloned().collect()
}

/// The scope as a list, each item with its heading.
pub(super) fn details(conclusion: &Conclusion) -> Vec<(&'static str, String)> {
    let problem = &conclusion.problem;
    let mut schedules = scope::schedules(conclusion);
    schedules[..1].make_ascii_lowercase();
    let is_bounded = conclusion.verdict() == VerifierVerdict::Bounded;
    let items = [
        ("Left out", is_bounded.then(|| scope::reasons(conclusion))),
        ("Goal", scope::goal(problem)),
        ("Robots", Some(scope::model(problem))),
        ("Starts", Some(scope::starts(conclusion))),
        ("Schedules", Some(format!("{schedules}, with {}", scope::choices(problem)))),
        ("Moves", Some(scope::moves(problem))),
        ("Searched", Some(counted(conclusion.limits.states, "state"))),
        ("Branches not taken", Some(branches_not_taken(conclusion).join(", "))),
        ("Second pass", scope::second_pass(conclusion)),
        ("To search further", Some(list(further(conclusion), "or"))),
    ];
    items.into_iter().filter_map(|(heading, text)| Some((heading, text.filter(|text| !text.is_empty())?))).collect()
}

/// The flags that would search further: those that lift a limit if one was reached, and else those that widen it.
fn further(conclusion: &Conclusion) -> Vec<String> {
    let Conclusion { problem, starts, limits, .. } = conclusion;
    let lift = |doubt: &Doubt| match doubt {
        Doubt::States => Some(format!("--max-states {}", limits.max_states.saturating_mul(10))),
        Doubt::Time => Some(format!("--max-seconds {}", shown(10.0 * limits.max_time.as_secs_f64()))),
        Doubt::Memory => Some(format!("--max-memory {}", shown(2.0 * limits.max_memory as f64 / 1e6))),
        Doubt::NoStop => Some("--stops 1".to_owned()),
        _ => None,
    };
    let mut flags: Vec<String> = limits.doubts.iter().filter_map(lift).collect();
    if !flags.is_empty() {
        return flags;
    }
    let (about, robots) = (problem.setup.about(), problem.setup.robots.len());
    if matches!(starts.positions, StartPositions::Standard(_)) && conclusion.every_n.is_none() {
        let next = robots + 1 + usize::from(about.preconditions.contains(&Precondition::Odd));
        if !about.preconditions.contains(&Precondition::Exactly(robots)) {
            flags.push(format!("-n {next}"));
            flags.extend(every_n::is_possible(&problem.setup).then(|| "--every-n".to_owned()));
        }
        flags.extend((robots > 2).then(|| format!("--start polygon -n {robots}")));
    }
    match (problem.stops, &problem.stop_options) {
        (Stops::Budget(stops), _) if (1..u8::MAX).contains(&stops) => flags.push(format!("--stops {}", stops + 1)),
        (Stops::AfterDelta, StopOptions::RobotsAndMidpoint { wide: false }) => flags.push("--wide".to_owned()),
        _ => {}
    }
    flags.extend((about.colours.len() > 1 && !starts.any_colours).then(|| "--any-colours".to_owned()));
    flags
}
