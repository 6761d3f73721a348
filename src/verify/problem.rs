//! One graph to search: the rule, where moves may stop and the symmetries that may be used.

use std::sync::Arc;

use super::lattice::{self, common_measure};
use super::space::{Space, line_through};
use super::state::{RobotSet, SearchRobot, SearchState};
use crate::engine::Setup;
use crate::geometry::Point;
use crate::geometry::tolerance::REPEAT;
use crate::model::{LocalFrame, Movement, Reads, Synchrony};

/// Which moves may be stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stops {
    Never,
    /// Any number, each after δ.
    AfterDelta,
    /// This many in the whole run, anywhere: legal for a small enough δ, if the rule reads no length.
    Budget(u8),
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
    pub(super) class: Synchrony,
    pub(super) bound: Option<u8>,
    pub(super) space: Space,
    pub(super) stops: Stops,
    pub(super) stop_options: StopOptions,
    /// Whether states that differ by a renaming, or on a line by a reflection, are one.
    pub(super) renames: bool,
    /// The frames of all robots, in each way that is tried.
    pub(super) frames: Vec<Vec<LocalFrame>>,
    /// A length of the scenario. On a line, every length that matters is a whole multiple of it.
    pub(super) base_length: f64,
}

impl Problem {
    /// The search of the setup's own scheduler, model and frames, in the plane.
    pub(super) fn new(setup: Setup, wide: bool) -> Self {
        let (class, reads) = (setup.scheduler.class, setup.about().reads);
        let fixed = matches!(class, Synchrony::Fsync | Synchrony::RoundRobin);
        let bound = setup.bound().filter(|_| !fixed).map(|bound| u8::try_from(bound).unwrap_or(u8::MAX));
        let mut problem = Self {
            class,
            bound,
            space: Space::Plane,
            stops: if setup.model.movement == Movement::Rigid { Stops::Never } else { Stops::AfterDelta },
            stop_options: StopOptions::RobotsAndMidpoint { wide },
            renames: !(class.is_async() || reads.axes || reads.unit),
            frames: vec![setup.robots.iter().map(|robot| robot.frame).collect()],
            base_length: setup.model.delta,
            setup: Arc::new(setup),
        };
        if class.is_async() {
            problem.stop_options = problem.waypoints();
        }
        problem
    }

    /// The stop options whose thresholds are the lengths that the rule is likely to compare with.
    pub(super) fn waypoints(&self) -> StopOptions {
        let (reads, model) = (self.reads(), &self.setup.model);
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
        line.frames.iter_mut().flatten().for_each(|frame| frame.axis = frame.axis.times(along.conjugate()));
        Some(line)
    }

    fn lengths_that_matter(&self) -> Vec<f64> {
        let (reads, model) = (self.reads(), &self.setup.model);
        let units = self.frames.iter().flatten().filter(|_| reads.unit).map(|frame| frame.unit);
        let delta = (reads.delta || self.stops == Stops::AfterDelta).then_some(model.delta);
        units.chain(delta).chain(model.distant.filter(|_| reads.distant)).chain(model.visibility).collect()
    }

    pub(super) fn reads(&self) -> Reads {
        self.setup.about().reads
    }

    /// Whether the robots would do the same in a larger or smaller copy of a swarm.
    pub(super) fn is_scale_invariant(&self) -> bool {
        !self.reads().any_length() && self.setup.model.visibility.is_none()
    }

    /// Whether an activation that changes nothing still changes what the scheduler may do next.
    pub(super) fn counts_every_turn(&self) -> bool {
        self.bound.is_some() || matches!(self.class, Synchrony::Fsync | Synchrony::RoundRobin)
    }

    /// Whether this robot's handedness sets it apart from the others.
    pub(super) fn is_mirrored(&self, robot: usize) -> bool {
        self.space == Space::Plane && self.setup.about().model.chirality && self.frames[0][robot].mirrored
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

    /// The state of `start`, unless it cannot be held exactly.
    pub(super) fn state_of(&self, start: &SearchStart) -> Option<SearchState> {
        let count = start.robots.len();
        let mut state = SearchState {
            robots: start.robots.clone(),
            base_length: self.base_length * start.unit,
            stops: if let Stops::Budget(stops) = self.stops { stops } else { 0 },
            turn: if self.class == Synchrony::RoundRobin { (start.history.len() % count) as u8 } else { 0 },
            frames: start.frames,
            looks_since: vec![0; if self.bound.is_some() { count * count } else { 0 }],
            scale_free: false,
        };
        start.history.iter().for_each(|&looked| state.note_looks(looked));
        for robot in &mut state.robots {
            match self.stops {
                Stops::Never => robot.earliest = robot.to,
                Stops::Budget(_) => robot.earliest = robot.at,
                Stops::AfterDelta => {}
            }
        }
        if self.space == Space::Line {
            let (origin, along) = (state.robots[0].at, start.direction()?);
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
        self.space.normalise(state);
    }

    fn no_length_matters(&self, state: &SearchState) -> bool {
        let every_move_arrives = || {
            state.robots.iter().all(|robot| robot.earliest == robot.to)
                && self.space.size(state) <= self.length(state, self.setup.model.delta)
        };
        self.is_scale_invariant() && (self.stops != Stops::AfterDelta || every_move_arrives())
    }
}

impl SearchStart {
    /// The direction of the line that it lies on, if it does, with x not decreasing.
    pub(super) fn direction(&self) -> Option<Point> {
        if self.robots.iter().all(|robot| robot.at.y == 0.0 && robot.to.y == 0.0) {
            return Some(Point::X);
        }
        let state = SearchState { robots: self.robots.clone(), ..SearchState::default() };
        line_through(&state, REPEAT).map(|(_, along)| if along.x < 0.0 { -along } else { along })
    }
}
