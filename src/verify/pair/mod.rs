//! Two robots that read no length, searched by the order of their points and not by their distances.
//!
//! Under ASYNC one robot can halve the distance any number of times while the other waits, so the graph of distances
//! need not end. The graph of [`orders`] always does, and is far smaller. It is what `synth` searches, and it settles a
//! search whose own graph is endless.

mod orders;
mod placement;

use rustc_hash::FxHashMap;

pub(crate) use self::orders::{PairAnswer, PairGraph, PairQuestion, PairSteps};
use super::lattice::STEP;
use super::problem::{Problem, Stops};
use super::situation::Situation;
use super::start_set::{StartPositions, StartSet};
use super::state::{SearchRobot, SearchState};
use crate::algorithms::{Guard, GuardAction, Way};
use crate::geometry::Point;
use crate::model::{Colour, Goal, Named};

/// A larger graph of orders would make a slice too long.
const MOST_ORDERS: usize = 200_000;
/// Where the orders show that a rule holds, the graph of distances is followed only this far.
pub(super) const STATES_IF_PROVED: usize = 5_000;

/// Whether the problem is of a pair under ASYNC whose graph of orders shows that every fair run gathers.
pub(super) fn is_proved(problem: &Problem, starts: &StartSet) -> bool {
    let setup = &problem.setup;
    let applies = setup.robots.len() == 2
        && setup.robots.iter().all(|robot| robot.fault.is_none())
        && setup.goal == Goal::Gather
        && setup.algorithm.criteria().is_none()
        && problem.class.is_async()
        && problem.stops != Stops::AfterDelta
        && problem.is_scale_invariant()
        && !problem.reads.axes
        && matches!(starts.positions, StartPositions::Standard(_));
    let Some(line) = applies.then(|| problem.on_line(Point::X)).flatten() else { return false };
    let question = PairQuestion {
        scheduler: problem.class,
        movement: setup.model.movement,
        colours: if starts.any_colours { setup.about().colours.len() } else { 1 },
        steps: PairSteps::Possible,
        most_states: MOST_ORDERS,
    };
    let mut known = FxHashMap::default();
    let rule = |guard: Guard| *known.entry(guard).or_insert_with(|| action_of(&line, guard));
    PairGraph::default().ask(question, rule) == PairAnswer::NoLoop
}

/// What the rule does at `guard`, if that is one of the three moves. The search of distances reports its errors.
fn action_of(line: &Problem, guard: Guard) -> Option<GuardAction> {
    let other = Point::X * if guard.together { 0.0 } else { STEP };
    let robot = |at, colour: u8| SearchRobot::idle(at, Colour::new(colour.into()));
    let state = SearchState {
        robots: vec![robot(Point::ORIGIN, guard.own), robot(other, guard.other)],
        base_length: STEP,
        scale_free: true,
        ..SearchState::default()
    };
    let mut situation = Situation::new(line, &state);
    let [look] = situation.looks(0).ok()?[..] else { return None };
    let way = [Point::ORIGIN, other / 2.0, other].iter().position(|&point| point == look.to)?;
    let is_plain = !look.terminates && situation.doubts.is_empty() && !situation.marginal.is_raised();
    is_plain.then_some(GuardAction { way: Way::ALL[way], colour: look.next.index() as u8 })
}
