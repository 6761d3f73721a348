//! One graph to search: the rule, where moves may stop and the symmetries that may be used.

use std::sync::Arc;

use super::adversary::Adversary;
use super::frames::FrameSet;
use super::lattice::{self, common_measure};
use super::space::{Space, line_through};
use super::state::{RobotSet, SearchRobot, SearchState};
use crate::engine::Setup;
use crate::geometry::Point;
use crate::geometry::tolerance::REPEAT;
use crate::model::{Movement, Reads, Synchrony};

/// Which moves may be stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stops {
    Never,
    /// Any number, each after δ.
    AfterDelta,
    /// This many in the whole run, anywhere: legal for a small enough δ, if the rule reads no length.
    Budget(u8),
    /// The same with no limit but that they end. So a loop has none.
    Finitely,
}

impl Stops {
    /// Whether δ is whatever makes the stops legal.
    pub(super) fn leaves_delta_open(self) -> bool {
        matches!(self, Self::Budget(_) | Self::Finitely)
    }
}

/// Where a move may be stopped, or seen under way.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum StopOptions {
    /// After δ.
    Earliest,
    /// After δ, on a robot, or on the midpoint. If wide, also opposite a robot or δ/4 short.
    RobotsAndMidpoint { wide: bool },
    /// After δ, on a robot, halfway, or at one of these distances from a robot.
    Waypoints { thresholds: Vec<f64> },
}

/// Where a search begins, in coordinates of its own.
#[derive(Clone, Debug)]
pub(super) struct SearchStart {
    pub(super) robots: Vec<SearchRobot>,
    /// The point of the scenario that is the origin of those coordinates.
    pub(super) origin: Point,
    /// How long the scenario's unit is in those coordinates.
    pub(super) unit: f64,
    pub(super) frames: u8,
    /// Who looked in each round before.
    pub(super) history: Vec<RobotSet>,
    /// Whether the tolerance may have decided a comparison on the way to it.
    pub(super) is_marginal: bool,
}

#[derive(Clone)]
pub(super) struct Problem {
    pub(super) setup: Arc<Setup>,
    /// That of the setup's scheduler, or a weaker one.
    pub(super) class: Synchrony,
    pub(super) bound: Option<u8>,
    /// The most robots that may crash.
    pub(super) crashes: usize,
    /// What the rule is taken to read: what it declares, unless the probe has shown that to be wrong.
    pub(super) reads: Reads,
    pub(super) space: Space,
    pub(super) stops: Stops,
    pub(super) stop_options: StopOptions,
    /// Whether states that differ by a renaming, or on a line by a reflection, are one.
    pub(super) renames: bool,
    /// Whether states that differ by a shift or a scale are told apart too.
    pub(super) keeps_places: bool,
    /// Whether the graph is unlikely to be finished, so that it should reach the ends of some runs early.
    pub(super) is_sample: bool,
    /// Whether every state is probed, and some at many scales.
    pub(super) probes_thoroughly: bool,
    /// Each way of choosing the frames that is tried.
    pub(super) frames: Vec<FrameSet>,
    /// A length of the scenario. On a line, every length that matters is a whole multiple of it.
    pub(super) base_length: f64,
}

impl Problem {
    /// The search of the setup's own model and frames, in the plane.
    pub(super) fn new(setup: Arc<Setup>, adversary: Adversary, reads: Reads, wide: bool) -> Self {
        let Adversary { class, movement } = adversary;
        let fixed = matches!(class, Synchrony::Fsync | Synchrony::RoundRobin);
        let bound = setup.bound().filter(|_| !fixed).map(|bound| u8::try_from(bound).unwrap_or(u8::MAX));
        let mut problem = Self {
            class,
            bound,
            crashes: setup.robots.iter().filter(|robot| robot.fault.is_some()).count(),
            reads,
            space: Space::Plane,
            stops: if movement == Movement::Rigid { Stops::Never } else { Stops::AfterDelta },
            stop_options: StopOptions::RobotsAndMidpoint { wide },
            renames: !(class.is_async() || reads.axes || reads.unit),
            keeps_places: false,
            is_sample: false,
            probes_thoroughly: false,
            frames: vec![FrameSet::new(setup.robots.len(), |robot| setup.robots[robot].frame)],
            base_length: setup.model.delta,
            setup,
        };
        if class.is_async() {
            problem.stop_options = problem.waypoints();
        }
        problem
    }

    /// Allows stops anywhere, with δ left open.
    pub(super) fn stop_anywhere(&mut self, stops: Stops) {
        self.stops = stops;
        self.stop_options = self.waypoints();
    }

    /// The stop options whose thresholds are the lengths that the rule is likely to compare with.
    pub(super) fn waypoints(&self) -> StopOptions {
        let (reads, model) = (self.reads, &self.setup.model);
        let mut thresholds = Vec::new();
        if reads.delta {
            thresholds.extend([0.5, 1.0, 2.0].map(|times| times * model.delta));
        }
        thresholds.extend(model.distant.filter(|_| reads.distant).map(|distant| distant / 2.0));
        thresholds.extend(model.visibility);
        StopOptions::Waypoints { thresholds }
    }

    /// The same search, held exactly on a line in the direction `along`, if its lengths allow that.
    pub(super) fn on_line(&self, along: Point) -> Option<Self> {
        let mut line = Self { space: Space::Line, ..self.clone() };
        let lengths = self.lengths_that_matter();
        if !lengths.is_empty() {
            line.base_length = common_measure(lengths.into_iter())?;
        }
        line.frames.iter_mut().for_each(|set| set.along = set.along.times(along));
        Some(line)
    }

    fn lengths_that_matter(&self) -> Vec<f64> {
        let (reads, model) = (self.reads, &self.setup.model);
        let units = self.frames.iter().flat_map(|set| &set.frames).filter(|_| reads.unit).map(|frame| frame.unit);
        let delta = (reads.delta || self.stops == Stops::AfterDelta).then_some(model.delta);
        units.chain(delta).chain(model.distant.filter(|_| reads.distant)).chain(model.visibility).collect()
    }

    pub(super) fn frames_of(&self, state: &SearchState) -> &FrameSet {
        &self.frames[usize::from(state.frames)]
    }

    /// Whether the robots would do the same in a larger or smaller copy of a swarm.
    pub(super) fn is_scale_invariant(&self) -> bool {
        !self.reads.any_length() && self.setup.model.visibility.is_none()
    }

    /// Whether an activation that changes nothing still changes what the scheduler may do next.
    pub(super) fn counts_every_turn(&self) -> bool {
        self.bound.is_some()
            || matches!(
                self.class,
                Synchrony::Fsync | Synchrony::RoundRobin | Synchrony::Permutation | Synchrony::Rsynch
            )
    }

    /// Whether this robot's handedness sets it apart from the others.
    pub(super) fn is_mirrored(&self, state: &SearchState, robot: usize) -> bool {
        self.space == Space::Plane
            && (self.frames.len() > 1 || self.setup.about().model.chirality)
            && self.frames_of(state).frames[robot].mirrored
    }

    /// A length of the scenario in the coordinates of `state`.
    pub(super) fn length(&self, state: &SearchState, length: f64) -> f64 {
        let multiple = length / self.base_length;
        let is_whole = self.space == Space::Line && (multiple - multiple.round()).abs() <= REPEAT * multiple;
        state.base_length * if is_whole { multiple.round() } else { multiple }
    }

    /// A length of `state` in the scenario's unit.
    pub(super) fn scenario_length(&self, state: &SearchState, length: f64) -> f64 {
        length / state.base_length * self.base_length
    }

    /// A point of `state` in the scenario's coordinates.
    pub(super) fn scenario_point(&self, state: &SearchState, point: Point) -> Point {
        state.origin + (point / state.base_length * self.base_length).times(self.frames_of(state).along)
    }

    /// The state of `start`, unless it cannot be held exactly.
    pub(super) fn state_of(&self, start: &SearchStart) -> Option<SearchState> {
        let count = start.robots.len();
        let mut state = SearchState {
            robots: start.robots.clone(),
            origin: start.origin,
            base_length: self.base_length * start.unit,
            stops: if let Stops::Budget(stops) = self.stops { stops } else { 0 },
            turn: 0,
            frames: start.frames,
            looks_since: vec![0; if self.bound.is_some() { count * count } else { 0 }],
            scale_free: false,
        };
        for &looked in &start.history {
            state.note_looks(looked);
            state.pass_turn(self.class, looked);
        }
        for robot in &mut state.robots {
            match self.stops {
                Stops::Never => robot.earliest = robot.to,
                Stops::Budget(_) | Stops::Finitely => robot.earliest = robot.at,
                Stops::AfterDelta => {}
            }
        }
        if self.space == Space::Line {
            let (origin, along) = (state.robots[0].at, start.direction()?);
            state.origin = self.scenario_point(&state, origin.times(along.conjugate()));
            state.map_points(|point| Point::new((point - origin).dot(along), 0.0));
            state.scale_free = self.no_length_matters(&state);
            lattice::enter(&mut state)?;
        }
        self.normalise(&mut state);
        Some(state)
    }

    /// Brings a state that has just changed into its normal form.
    pub(super) fn normalise(&self, state: &mut SearchState) {
        state.scale_free = state.scale_free || self.no_length_matters(state);
        state.origin = self.scenario_point(state, state.robots[0].at);
        self.space.normalise(state);
    }

    fn no_length_matters(&self, state: &SearchState) -> bool {
        let every_move_arrives = || {
            state.robots.iter().all(|robot| robot.earliest == robot.to)
                && self.space.size(state) <= self.length(state, self.setup.model.delta)
        };
        self.is_scale_invariant() && !self.keeps_places && (self.stops != Stops::AfterDelta || every_move_arrives())
    }
}

impl SearchStart {
    /// These idle robots, with the scenario's origin and unit, and with this one of the problem's sets of frames.
    pub(super) fn new(robots: Vec<SearchRobot>, frames: u8) -> Self {
        Self { robots, origin: Point::ORIGIN, unit: 1.0, frames, history: Vec::new(), is_marginal: false }
    }

    /// The direction of the line that it lies on, if it does, with x not decreasing.
    pub(super) fn direction(&self) -> Option<Point> {
        if self.robots.iter().all(|robot| robot.at.y == 0.0 && robot.to.y == 0.0) {
            return Some(Point::X);
        }
        let state = SearchState { robots: self.robots.clone(), ..SearchState::default() };
        line_through(&state, REPEAT).map(|(_, along)| if along.x < 0.0 { -along } else { along })
    }
}
