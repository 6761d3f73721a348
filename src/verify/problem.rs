//! One graph to search: the rule, the adversary's menu and the symmetries that may be used.

use std::sync::Arc;

use super::lattice::{self, common_measure};
use super::space::{Space, line_through};
use super::state::{RobotState, Set, State};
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
    Landmarks { wide: bool },
    /// After δ, on a robot, halfway, or at one of these distances from a robot.
    Waypoints { marks: Vec<f64> },
}

/// Where a search begins, in coordinates of its own.
#[derive(Clone, Debug)]
pub(super) struct Start {
    pub(super) robots: Vec<RobotState>,
    /// How long the scenario's unit is in those coordinates.
    pub(super) unit: f64,
    pub(super) frames: u8,
    /// Who looked in each round before.
    pub(super) history: Vec<Set>,
    /// Whether the tolerance may have made it what it is.
    pub(super) is_marginal: bool,
}

#[derive(Clone)]
pub(super) struct Problem {
    pub(super) setup: Arc<Setup>,
    pub(super) class: Synchrony,
    pub(super) bound: Option<u8>,
    pub(super) space: Space,
    pub(super) stops: Stops,
    pub(super) menu: StopOptions,
    /// Whether states that differ by a renaming, or on a line by a reflection, are one.
    pub(super) renames: bool,
    /// The frames of all robots, in each way that is tried.
    pub(super) frames: Vec<Vec<LocalFrame>>,
    /// A length of the scenario. On a line, every length that matters is a whole number of grains.
    pub(super) grain: f64,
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
            menu: StopOptions::Landmarks { wide },
            renames: !(class.is_async() || reads.axes || reads.unit),
            frames: vec![setup.robots.iter().map(|robot| robot.frame).collect()],
            grain: setup.model.delta,
            setup: Arc::new(setup),
        };
        if class.is_async() {
            problem.menu = problem.waypoints();
        }
        problem
    }

    /// The menu whose marks are at the lengths that the rule is likely to compare with.
    pub(super) fn waypoints(&self) -> StopOptions {
        let (reads, model) = (self.reads(), &self.setup.model);
        let mut marks = Vec::new();
        if reads.delta {
            marks.extend([0.5, 1.0, 2.0].map(|times| times * model.delta));
        }
        marks.extend(model.distant.filter(|_| reads.distant).map(|distant| distant / 2.0));
        marks.extend(model.visibility);
        StopOptions::Waypoints { marks }
    }

    /// The same search, held exactly on the line along which `start` lies, if its lengths allow that.
    pub(super) fn on_line(&self, along: Point) -> Option<Self> {
        let mut line = Self { space: Space::Line, ..self.clone() };
        let lengths = self.lengths_that_matter();
        if !lengths.is_empty() {
            line.grain = common_measure(lengths.into_iter())?;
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
    pub(super) fn is_blind_to_scale(&self) -> bool {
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
    pub(super) fn length(&self, state: &State, length: f64) -> f64 {
        let grains = length / self.grain;
        let is_whole = self.space == Space::Line && (grains - grains.round()).abs() <= REPEAT * grains;
        state.grain * if is_whole { grains.round() } else { grains }
    }

    /// A length of `state` in the scenario's unit.
    pub(super) fn scenario_length(&self, state: &State, length: f64) -> f64 {
        length / state.grain * self.grain
    }

    /// The state of `start`, unless it cannot be held exactly.
    pub(super) fn state_of(&self, start: &Start) -> Option<State> {
        let count = start.robots.len();
        let mut state = State {
            robots: start.robots.clone(),
            grain: self.grain * start.unit,
            stops: if let Stops::Budget(stops) = self.stops { stops } else { 0 },
            turn: if self.class == Synchrony::RoundRobin { (start.history.len() % count) as u8 } else { 0 },
            frames: start.frames,
            passes: vec![0; if self.bound.is_some() { count * count } else { 0 }],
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
        self.settle(&mut state);
        Some(state)
    }

    /// Brings a state that has just changed into its normal form.
    pub(super) fn settle(&self, state: &mut State) {
        state.scale_free = state.scale_free || self.no_length_matters(state);
        self.space.normalise(state);
    }

    fn no_length_matters(&self, state: &State) -> bool {
        let every_move_arrives = || {
            state.robots.iter().all(|robot| robot.earliest == robot.to)
                && self.space.size(state) <= self.length(state, self.setup.model.delta)
        };
        self.is_blind_to_scale() && (self.stops != Stops::AfterDelta || every_move_arrives())
    }
}

impl Start {
    /// The direction of the line that it lies on, if it does, with x not decreasing.
    pub(super) fn direction(&self) -> Option<Point> {
        if self.robots.iter().all(|robot| robot.at.y == 0.0 && robot.to.y == 0.0) {
            return Some(Point::X);
        }
        let state = State { robots: self.robots.clone(), ..State::default() };
        line_through(&state, REPEAT).map(|(_, along)| if along.x < 0.0 { -along } else { along })
    }
}
