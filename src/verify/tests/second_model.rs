//! `rendezvous-external-3-delta` under ASYNC, counted by a second model that shares no code with the search.
//!
//! The reference implementation counts 2720 states, and the search 3498. This model gives both, and so shows why:
//!
//! - The reference stops moves at the rule's own thresholds, δ and 2δ. The search also tries δ/2.
//! - The reference keeps the last Look of a robot apart from its Compute, even if the colour stays. The search joins
//!   them, as both do for any other Look that changes no colour, since nobody can see the difference.

use std::collections::HashSet;
use std::sync::Arc;

use super::*;
use crate::verify::adversary::Adversary;
use crate::verify::limits::Limits;
use crate::verify::passes;
use crate::verify::problem::{Problem, StopOptions};
use crate::verify::slices::without_pausing;
use crate::verify::standard_starts::StandardStarts;
use crate::verify::start_set::{StartPositions, StartSet};

const DELTA: i64 = 1 << 30;
const OWN_THRESHOLDS: [i64; 2] = [DELTA, 2 * DELTA];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Signal {
    #[default]
    Start,
    Ready,
    Come,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct LineRobot {
    at: i64,
    colour: Signal,
    /// The colour that it will show, between its Look and its Compute.
    next: Option<Signal>,
    /// The signed way still to go, and how much of it must be covered before a stop.
    way: i64,
    forced: i64,
    advanced: bool,
    terminates: bool,
}

fn half(length: i64) -> i64 {
    assert_eq!(length % 2, 0, "the model must stay exact");
    length / 2
}

fn look(robot: LineRobot, other: LineRobot) -> LineRobot {
    let gap = other.at - robot.at;
    let (next, way) = match other.colour {
        _ if gap == 0 => (Signal::Come, 0),
        Signal::Start if gap.abs() < DELTA => (Signal::Start, -gap.signum() * half(DELTA)),
        Signal::Start if gap.abs() < 2 * DELTA => (Signal::Ready, 0),
        Signal::Start => (Signal::Start, gap.signum() * half(DELTA)),
        Signal::Ready if (DELTA..2 * DELTA).contains(&gap.abs()) => (Signal::Come, half(gap)),
        Signal::Ready => (Signal::Come, 0),
        Signal::Come => (Signal::Ready, gap),
    };
    LineRobot { next: Some(next), way, forced: way.abs().min(DELTA), terminates: gap == 0, ..robot }
}

/// What `robot` can be after its next step.
fn steps(robot: LineRobot, other: LineRobot, thresholds: &[i64], splits_last_look: bool) -> Vec<LineRobot> {
    if let Some(colour) = robot.next {
        return vec![LineRobot { colour, next: None, ..robot }];
    }
    if robot.terminates {
        return Vec::new();
    }
    if robot.way == 0 {
        let looked = look(robot, other);
        let is_joined = looked.next == Some(robot.colour) && !(looked.terminates && splits_last_look);
        return vec![if is_joined { LineRobot { next: None, ..looked } } else { looked }];
    }
    let (sign, length) = (robot.way.signum(), robot.way.abs());
    let to_other = (other.at - robot.at) * sign;
    let mut waypoints = vec![half(length), robot.forced, to_other];
    waypoints.extend(thresholds.iter().flat_map(|threshold| [to_other - threshold, to_other + threshold]));
    waypoints.retain(|&ahead| 0 < ahead && ahead < length);
    let ends = waypoints.iter().copied().chain([length]).chain(robot.advanced.then_some(0));
    let ended = |ahead: i64| LineRobot { at: robot.at + sign * ahead, colour: robot.colour, ..LineRobot::default() };
    let advanced = |&ahead: &i64| LineRobot {
        way: robot.way - sign * ahead,
        forced: (robot.forced - ahead).max(0),
        advanced: true,
        ..ended(ahead)
    };
    let sightings = waypoints.iter().filter(|_| !robot.advanced).map(advanced);
    ends.filter(|&ahead| ahead >= robot.forced).map(ended).chain(sightings).collect()
}

fn modelled(thresholds: &[i64], splits_last_look: bool) -> usize {
    let eighths = [1, 2, 4, 6, 8, 10, 12, 16, 24, 32, 36];
    let mut waiting =
        eighths.map(|distance| [0, distance * DELTA / 8].map(|at| LineRobot { at, ..LineRobot::default() })).to_vec();
    let mut seen = HashSet::new();
    while let Some(pair) = waiting.pop() {
        let [a, b] = pair.map(|robot| LineRobot { at: robot.at - pair[0].at, ..robot });
        let is_gathered = a.at == b.at && a.way == 0 && b.way == 0;
        if seen.insert([a, b]) && !is_gathered {
            waiting.extend(steps(a, b, thresholds, splits_last_look).into_iter().map(|a| [a, b]));
            waiting.extend(steps(b, a, thresholds, splits_last_look).into_iter().map(|b| [a, b]));
        }
    }
    seen.len()
}

const SCENARIO: &str =
    "algorithm = 'rendezvous-external-3-delta'\ncount = 2\nmodel = { delta = 1.0, local_aware = true }";

#[test]
fn the_second_model_has_the_count_of_the_reference() {
    assert_eq!(modelled(&OWN_THRESHOLDS, true), 2720);
}

#[test]
fn the_search_agrees_with_the_second_model_on_the_thresholds_of_the_reference() {
    let setup = Arc::new(scenario(SCENARIO).resolve(&Catalogue::default()).unwrap());
    let mut problem = Problem::new(Arc::clone(&setup), Adversary::of(&setup), setup.about().reads, false);
    let positions = StartPositions::Standard(StandardStarts::fit(&mut problem, true));
    problem.stop_options = StopOptions::Waypoints { thresholds: vec![1.0, 2.0] };
    let mut limits = Limits::new(&unhurried(), Default::default());
    let starts = StartSet { positions, any_colours: false };
    let (_, witness) = without_pausing(passes::run(problem, &starts, &mut limits)).unwrap();
    assert!(witness.is_none() && limits.doubts.is_empty());
    assert_eq!(limits.states, modelled(&OWN_THRESHOLDS, false));
}

#[test]
fn the_search_agrees_with_the_second_model_on_its_own_thresholds() {
    let found = verify(SCENARIO);
    let expected = modelled(&[DELTA / 2, DELTA, 2 * DELTA], false);
    assert_eq!((found.verdict(), found.states()), (VerifierVerdict::Holds, expected));
}
