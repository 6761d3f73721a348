//! A run's fixed rules, and the state that the steps of a tick share.

use std::sync::Arc;

use bevy::ecs::entity::Entity;

use super::cycle::Cycle;
use super::epochs::Epochs;
use super::{Act, Coordinates, Counters, Rebase, Setup};
use crate::geometry::{Circle, Marginal, Point};
use crate::model::{LocalFrame, RandomStream, SiteId, Stream, Survey};
use crate::schedulers::Step;

/// What never changes in a run.
#[derive(Clone)]
pub(super) struct Rules {
    pub(super) setup: Arc<Setup>,
    /// The robots' entities, in the scenario's order.
    pub(super) robots: Vec<Entity>,
    /// Whether all that is judged is whether all robots gather, which needs no look at each.
    pub(super) only_gathers: bool,
    pub(super) faulty: usize,
    /// Whether sensors or Byzantine robots can make one configuration lead to different decisions.
    pub(super) noisy: bool,
    /// Whether the scheduler moves one robot a round.
    pub(super) one_by_one: bool,
    /// Where Byzantine robots roam, in the scenario's coordinates.
    pub(super) arena: Circle,
}

/// The scenario's lengths and directions in the engine's coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scales {
    pub(super) coordinates: Coordinates,
    /// Turns the engine's coordinates into near ones.
    pub(super) turn: Point,
    /// The scenario's length of the engine's unit.
    pub(super) scale: f64,
    /// The engine's length of the scenario's unit.
    unit: f64,
    /// How far from the engine's origin the scenario's coordinates are sure not to overflow.
    pub(super) room: f64,
    pub(super) delta: f64,
    pub(super) distant: Option<f64>,
    pub(super) visibility: Option<f64>,
}

/// The farthest that robots may go, a little short of the largest number.
pub(super) const FARTHEST: f64 = 1e307;

/// Beyond this range a length is as good as infinite, or nothing, and within it its square fits.
#[inline]
fn in_range(length: f64) -> f64 {
    length.clamp(1e-60, 1e60)
}

impl Scales {
    pub(super) fn new(coordinates: Coordinates, turn: Point, setup: &Setup) -> Self {
        let length = |scenario: f64| in_range(coordinates.near_length(scenario));
        let model = &setup.model;
        Self {
            coordinates,
            turn,
            scale: coordinates.scenario_length(1.0),
            unit: coordinates.near_length(1.0).clamp(f64::MIN_POSITIVE, f64::MAX),
            room: coordinates.near_length(FARTHEST - coordinates.origin.taxicab()).max(0.0),
            delta: length(model.delta),
            distant: model.distant.map(length),
            visibility: model.visibility.map(length),
        }
    }

    pub(super) fn near(&self, engine: Point) -> Point {
        engine.times(self.turn)
    }

    pub(super) fn scenario(&self, engine: Point) -> Point {
        self.coordinates.to_scenario(self.near(engine))
    }

    #[inline]
    pub(super) fn frame(&self, frame: LocalFrame) -> LocalFrame {
        LocalFrame { axis: frame.axis.times(self.turn.conjugate()), unit: in_range(frame.unit * self.unit), ..frame }
    }
}

/// Where some sites may be near enough to weld.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Crowding {
    Nowhere,
    Near(Point),
    Anywhere,
}

/// The configuration, and what the latest round did to it.
#[derive(Clone)]
pub(super) struct Swarm {
    pub(super) survey: Survey,
    pub(super) marginal: Marginal,
    pub(super) scales: Scales,
    /// Whether every y is 0.
    pub(super) flattened: bool,
    /// Whether a site has come or gone since the last settling.
    pub(super) unsettled: bool,
    /// Whether a settling has given robots that did not move new coordinates. Whoever reads it clears it.
    pub(super) displaced: bool,
    pub(super) crowding: Crowding,
    /// The least that the size can have been since all points were last checked for welding.
    pub(super) welded_at: f64,
    /// How many robots have a move to finish.
    pub(super) moving: usize,
    pub(super) stops: RandomStream,
    /// The step of the latest round, and the robots that took it.
    pub(super) step: Step,
    pub(super) active: Vec<usize>,
    /// The cycles that the latest round advanced, in robot order.
    pub(super) cycles: Vec<Cycle>,
    /// The choices of view and tie in the latest round that were not the first option.
    pub(super) answers: Vec<(usize, Vec<usize>)>,
    /// The change of near coordinates at the end of the latest round.
    pub(super) rebase: Rebase,
    pub(super) counters: Counters,
    pub(super) progress: Epochs,
}

impl Swarm {
    pub(super) fn new(setup: &Setup, coordinates: Coordinates, survey: Survey) -> Self {
        Self {
            survey,
            marginal: Marginal::default(),
            scales: Scales::new(coordinates, Point::X, setup),
            flattened: false,
            unsettled: true,
            displaced: false,
            crowding: Crowding::Anywhere,
            welded_at: 0.0,
            moving: 0,
            stops: RandomStream::new(setup.seed, Stream::Stops),
            step: Step::Cycle,
            active: Vec::new(),
            cycles: Vec::new(),
            answers: Vec::new(),
            rebase: Rebase::default(),
            counters: Counters::default(),
            progress: Epochs::new(setup.robots.len()),
        }
    }

    /// What `cycle` did in this `step`, after which its robot is `now` there.
    pub(super) fn act(&self, cycle: &Cycle, step: Step, now: Point) -> Act {
        let latest = cycle.latest;
        let near = |point: Point| self.scales.near(if point == latest.to { now } else { point });
        Act {
            robot: cycle.robot,
            step,
            branch: cycle.branch,
            from: near(latest.from),
            to: near(latest.to),
            destination: near(cycle.destination),
            before: latest.before,
            after: if step == Step::Look { latest.before } else { cycle.colour },
            stopped: latest.stopped,
            collided: latest.collided,
        }
    }

    /// The site for a new point: the nearest anchor within `share` of the size, or one of its own.
    pub(super) fn snap(&mut self, at: Point, share: f64) -> SiteId {
        self.unsettled = true;
        let (site, crowded) = self.survey.snap(at, share, &self.marginal);
        if crowded {
            self.crowding = if self.crowding == Crowding::Nowhere { Crowding::Near(at) } else { Crowding::Anywhere };
        }
        site
    }
}
