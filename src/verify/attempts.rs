//! The small searches with which the second pass tries to break a rule.
//!
//! The list does not depend on the adversary, so a stronger one tries all that a weaker one would.

use super::adversary::Adversary;
use super::frames::{self, FrameSet};
use super::problem::{Problem, StopOptions, Stops};
use super::request::SearchRequest;
use super::start_needs::StartNeeds;
use super::start_set::{ListedStarts, StartPositions, StartSet};
use super::wider_starts::{self, Placement};
use crate::model::{Movement, Synchrony, named};

/// The starts of a rule that reads a length are scaled by 2 to these powers. In a larger swarm the tolerance would
/// swallow a step of δ.
const SCALES: [i32; 14] = [-4, 4, -7, 7, -10, 10, -14, 14, -20, 20, -30, 30, -40, -60];
/// Up to this power they can be held exactly.
const EXACT_SCALE: i32 = 10;
/// Under ASYNC the stops must be counted, and this many more are allowed.
const MORE_STOPS: u8 = 2;
/// The graph in which a rule is probed at every scale.
const PROBE_STATES: usize = 2_000;
/// What an attempt with starts of its own gets for each, on top of its budget.
const STATES_PER_START: usize = 8;

/// A way of going beyond the standard search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extension {
    Weaker,
    MoreStops,
    WiderStops,
    Spans,
    Frames,
    Scales,
    Plane,
}
named!(Extension, "extension", {
    Weaker => "weaker adversaries",
    MoreStops => "more stops",
    WiderStops => "wider stops",
    Spans => "longer spans",
    Frames => "turned frames",
    Scales => "extreme scales",
    Plane => "starts in the plane",
});

pub(super) struct Attempt {
    pub(super) extension: Extension,
    /// The most states, under each adversary.
    budget: usize,
    /// In place of the standard starts.
    placements: Option<Vec<Placement>>,
    frames: Option<Vec<FrameSet>>,
    is_exact: bool,
}

/// All attempts. A start of the scenario's own is never left, since the question is about that start.
pub(super) fn attempts(request: &SearchRequest) -> Vec<Attempt> {
    let (problem, _) = request.standard(Adversary::of(&request.setup));
    let (robots, reads, needs) = (request.setup.robots.len(), request.reads, StartNeeds::of(&problem));
    let attempt = |extension, budget| Attempt { extension, budget, placements: None, frames: None, is_exact: true };
    let placed = |extension, budget, placements| Attempt { placements: Some(placements), ..attempt(extension, budget) };
    let mut all = vec![attempt(Extension::Weaker, 10_000), attempt(Extension::WiderStops, 20_000)];
    if request.own_start.is_some() || robots == 1 {
        return all;
    }
    if problem.is_scale_invariant() && !request.gives_delta {
        all.push(attempt(Extension::MoreStops, if robots == 2 { 10_000 } else { 2_000 }));
    }
    all.push(placed(Extension::Spans, 2_000, wider_starts::long_lines(robots, needs)));
    let lines = |factor: f64| wider_starts::simple_lines(robots, factor, needs);
    if reads.axes {
        all.push(Attempt { frames: Some(frames::turned(&problem)), ..placed(Extension::Frames, 1_000, lines(1.0)) });
    }
    if reads.unit {
        let frames = Some(frames::unequal(&problem));
        all.push(Attempt { frames, is_exact: false, ..placed(Extension::Scales, 300, lines(1.0)) });
    } else {
        // The rule declares that no unit matters to it, so it is enough to probe that at every scale.
        all.push(attempt(Extension::Scales, PROBE_STATES));
    }
    if !problem.is_scale_invariant() || problem.has_own_criteria() {
        all.extend(SCALES.map(|power| Attempt {
            is_exact: power.abs() <= EXACT_SCALE,
            ..placed(Extension::Scales, 100, lines(libm::scalbn(1.0, power)))
        }));
    }
    if robots > 2 {
        all.extend(wider_starts::in_the_plane(robots, needs).into_iter().map(|points| Attempt {
            frames: Some(frames::in_the_plane(&problem)),
            is_exact: false,
            ..placed(Extension::Plane, 400, vec![points])
        }));
    }
    all.retain(|attempt| attempt.placements.as_ref().is_none_or(|placements| !placements.is_empty()));
    all
}

impl Attempt {
    /// Whether it only puts the rule's declaration to the test, which no adversary changes.
    pub(super) fn is_probe(&self) -> bool {
        self.extension == Extension::Scales && self.placements.is_none()
    }

    /// What to search under this adversary, and with how many states, unless that would be nothing new.
    pub(super) fn search(&self, request: &SearchRequest, adversary: Adversary) -> Option<(Problem, StartSet, usize)> {
        let (mut problem, mut starts) = request.standard(adversary);
        let is_async = adversary.class.is_async();
        let may_stop = adversary.movement == Movement::NonRigid;
        let wide = StopOptions::RobotsAndMidpoint { wide: true };
        match (self.extension, problem.stops) {
            (Extension::MoreStops | Extension::WiderStops, _) if !may_stop => return None,
            (Extension::MoreStops, Stops::Budget(stops)) if is_async => {
                problem.stop_anywhere(Stops::Budget(stops.saturating_add(MORE_STOPS)));
            }
            (Extension::MoreStops, _) => problem.stop_anywhere(Stops::Finitely),
            (Extension::WiderStops, _) if is_async => return None,
            (Extension::WiderStops | Extension::Spans, _) if may_stop => {
                problem.stops = Stops::AfterDelta;
                if !is_async {
                    problem.stop_options = wide;
                }
            }
            _ => {}
        }
        problem.is_sample = self.extension != Extension::Weaker;
        problem.probes_thoroughly = self.is_probe();
        if let Some(frames) = &self.frames {
            problem.frames.clone_from(frames);
        }
        let Some(placements) = &self.placements else { return Some((problem, starts, self.budget)) };
        let order_matters = adversary.class == Synchrony::RoundRobin || problem.reads.axes || problem.reads.unit;
        let placements = match self.extension {
            Extension::Plane if order_matters => &wider_starts::in_other_orders(&placements[0]),
            _ => placements,
        };
        let listed = wider_starts::starts(&problem, placements, starts.any_colours);
        let budget = self.budget + STATES_PER_START * listed.len();
        let words = if self.extension == Extension::Plane { "a start in the plane" } else { "some starts on a line" };
        starts.positions = StartPositions::Listed(ListedStarts { starts: listed, are_exact: self.is_exact, words });
        Some((problem, starts, budget))
    }
}
