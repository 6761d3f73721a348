//! Makes a robot's snapshot, from the shared survey or literally, and asks its rule.

use std::f64::consts::TAU;

use super::LookMode;
use super::columns::Columns;
use super::cycle::{Cycle, Health, Latest};
use super::swarm::{Rules, Scales};
use crate::Result;
use crate::geometry::{Marginal, Point, Tolerance};
use crate::model::{
    Choices, Colour, Decision, Fault, LocalFrame, Observer, Position, RandomStream, Snapshot, Stream, Survey, View,
    activation_seed, look, out_of_sight,
};
use crate::schedulers::{CycleState, Round, Turn};

/// What the robots that look in one round share.
pub(super) struct Snapshots<'a> {
    pub(super) rules: &'a Rules,
    scales: Scales,
    round: u64,
    pub(super) orders: Option<&'a Round>,
    /// Every robot, if snapshots are literal.
    everyone: Option<Vec<(Point, Colour)>>,
}

/// A robot about to look.
#[derive(Clone, Copy)]
pub(super) struct Looker {
    pub(super) robot: usize,
    pub(super) at: Point,
    pub(super) observer: Observer,
    pub(super) health: Health,
}

impl Looker {
    /// Where a decision leads, unless that is so far away that squares of lengths would overflow.
    #[inline(always)]
    pub(super) fn destination(&self, decision: &Decision) -> Option<Point> {
        Some(self.at + self.observer.offset(decision.destination)).filter(|to| to.taxicab() < 1e100)
    }

    /// Its new cycle, not yet aimed: if it wants to move, the target is for now its own site.
    #[inline(always)]
    pub(super) fn begin(&self, decision: &Decision, destination: Point) -> Cycle {
        let (Observer { site, colour, .. }, moves) = (self.observer, decision.destination != Point::ORIGIN);
        Cycle {
            robot: self.robot,
            branch: decision.branch,
            start: self.at,
            destination: if moves { destination } else { self.at },
            target: moves.then_some(site),
            length: 0.0,
            stop: 0.0,
            covered: 0.0,
            mid_move: false,
            colour: decision.colour.unwrap_or(colour),
            terminates: decision.terminates,
            bookkeeping: decision.bookkeeping,
            chosen: false,
            latest: Latest::standing(self.at, site, colour),
        }
    }
}

impl<'a> Snapshots<'a> {
    /// `everyone` gives all robots in order, and is called only for literal snapshots.
    #[inline]
    pub(super) fn new(
        rules: &'a Rules,
        scales: Scales,
        round: u64,
        orders: Option<&'a Round>,
        everyone: impl FnOnce() -> Vec<(Point, Colour)>,
    ) -> Self {
        let setup = &rules.setup;
        let literal = setup.look == LookMode::Literal || setup.model.hides_robots() || setup.model.has_sensor_error();
        Self { rules, scales, round, orders, everyone: literal.then(everyone) }
    }

    /// Snapshots of these robots, in place of the run's.
    pub(super) fn imagining(self, everyone: Vec<(Point, Colour)>) -> Self {
        Self { everyone: Some(everyone), ..self }
    }

    #[inline]
    pub(super) fn looker(
        &self,
        robot: usize,
        position: Position,
        colour: Colour,
        frame: LocalFrame,
        health: Health,
    ) -> Looker {
        let Scales { delta, distant, .. } = self.scales;
        let observer = Observer { site: position.site, colour, frame: self.scales.frame(frame), delta, distant };
        Looker { robot, at: position.at, observer, health }
    }

    #[inline(always)]
    pub(super) fn looker_in(&self, robots: &Columns, robot: usize) -> Looker {
        self.looker(robot, robots.positions[robot], robots.lights[robot].0, robots.frames[robot], robots.health[robot])
    }

    /// Whether arbitrary views are drawn at random.
    #[inline]
    pub(super) fn draws_views(&self) -> bool {
        self.orders.is_none() && self.rules.setup.model.view == View::Arbitrary
    }

    /// The choices of the adversary for this robot's Look.
    #[inline]
    pub(super) fn choices(&self, robot: usize) -> Choices<'a> {
        let choices = match self.orders.and_then(|orders| orders.choices.get(&robot)) {
            Some(given) => Choices::given(given),
            None if self.draws_views() => Choices::drawn(self.seed(robot)),
            None => Choices::default(),
        };
        if self.rules.setup.model.random { choices.with_coin(self.seed(robot)) } else { choices }
    }

    /// Gives `read` the survey that this robot sees, and its place in it.
    #[inline]
    pub(super) fn with_survey<R>(
        &self,
        shared: &Survey,
        marginal: &Marginal,
        who: &Looker,
        read: impl FnOnce(&Survey, &Observer) -> R,
    ) -> R {
        let literal =
            self.everyone.as_ref().map(|everyone| self.literal(everyone, shared.in_demand().size(), marginal, who));
        let (survey, observer) =
            literal.as_deref().map_or((shared, &who.observer), |(survey, observer)| (survey, observer));
        read(survey, observer)
    }

    /// Gives `read` this robot's snapshot.
    #[inline]
    pub(super) fn see<R>(
        &self,
        shared: &Survey,
        marginal: &Marginal,
        who: &Looker,
        choices: &Choices,
        read: impl FnOnce(&Snapshot) -> R,
    ) -> R {
        self.with_survey(shared, marginal, who, |survey, observer| {
            look(survey, observer, &self.rules.setup.model, choices, marginal, read)
        })
    }

    /// Whether [`Snapshots::begin_plainly`] may be used.
    pub(super) fn is_plain(&self) -> bool {
        self.everyone.is_none() && self.orders.is_none() && !self.draws_views() && !self.rules.setup.model.random
    }

    /// Begins the cycles of `waiting` with less ado than [`Snapshots::decide`], up to the first robot for which a fault,
    /// a choice or an error comes up. Returns those that are left.
    #[inline(never)]
    pub(super) fn begin_plainly<'w>(
        &self,
        shared: &Survey,
        marginal: &Marginal,
        waiting: &'w [usize],
        turn: &Turn,
        robots: &Columns,
        cycles: &mut Vec<Cycle>,
    ) -> &'w [usize] {
        let (algorithm, model) = (&*self.rules.setup.algorithm, &self.rules.setup.model);
        let (blank, colours) = (Choices::default(), shared.colours());
        let cycle_states = turn.cycle_states.as_slice();
        robots.assert_rows(cycle_states.len());
        for (done, &robot) in waiting.iter().enumerate() {
            let who = self.looker_in(robots, robot);
            if (cycle_states[robot] != CycleState::Idle) | !who.health.is_sound() {
                return &waiting[done..];
            }
            let observer = who.observer;
            let decision = look(shared, &observer, model, &blank, marginal, |seen| algorithm.compute(seen));
            match who.destination(&decision) {
                Some(to) if decision.has_colour_under(colours) & !blank.any() => cycles.push(who.begin(&decision, to)),
                _ => return &waiting[done..],
            }
        }
        &[]
    }

    /// What the robot decides, in its own frame.
    #[inline]
    pub(super) fn decide(
        &self,
        shared: &Survey,
        marginal: &Marginal,
        who: &Looker,
        choices: &Choices,
    ) -> Result<Decision> {
        if !who.health.is_sound()
            && let Some(decision) = self.decision_without_rule(who)
        {
            return Ok(decision);
        }
        self.see(shared, marginal, who, choices, |seen| seen.decide(&*self.rules.setup.algorithm))
    }

    /// The decision of a robot that no longer follows its algorithm.
    #[cold]
    pub(super) fn decision_without_rule(&self, who: &Looker) -> Option<Decision> {
        if who.health.has_crashed(self.round - 1) {
            Some(Decision::stay("crashed"))
        } else if who.health.fault == Some(Fault::Byzantine) {
            let (mut rng, arena) = (RandomStream::new(self.seed(who.robot), Stream::Faults), self.rules.arena);
            let goal = arena.centre + Point::polar(arena.radius * rng.unit().sqrt(), rng.between(0.0, TAU));
            let goal = self.scales.coordinates.to_near(goal).times(self.scales.turn.conjugate());
            let colour = Colour::new(rng.below(self.rules.setup.about().colours.len()));
            Some(Decision::go("byzantine", who.observer.localise(goal - who.at)).showing(colour))
        } else {
            who.health.terminated.then_some(Decision::stay("terminated"))
        }
    }

    pub(super) fn seed(&self, robot: usize) -> u64 {
        activation_seed(self.rules.setup.seed, self.round, robot)
    }

    /// A survey of its own for this robot, made from scratch in its frame.
    #[cold]
    fn literal(
        &self,
        everyone: &[(Point, Colour)],
        size: f64,
        marginal: &Marginal,
        who: &Looker,
    ) -> Box<(Survey, Observer)> {
        let (model, me) = (&self.rules.setup.model, &who.observer);
        let tolerance = Tolerance::new(size, marginal);
        let others = everyone.iter().enumerate().filter(|&(robot, _)| robot != who.robot).map(|(_, &other)| other);
        let mut seen: Vec<(Point, Colour)> = std::iter::once((who.at, me.colour)).chain(others).collect();
        if model.hides_robots() {
            let offsets: Vec<Point> = seen.iter().map(|&(at, _)| at - who.at).collect();
            let mut hidden = out_of_sight(&offsets, self.scales.visibility, model.opaque, tolerance).into_iter();
            seen.retain(|_| hidden.next() == Some(false));
        }
        seen.iter_mut().for_each(|(at, _)| *at = me.localise(*at - who.at));
        let colours = self.rules.setup.about().colours.len();
        if model.has_sensor_error() {
            // One error for each point, so that robots on one point are seen on one point.
            let (exact, sites) = Survey::of(&seen, colours, &Marginal::default());
            let mut rng = RandomStream::new(self.seed(who.robot), Stream::Sensors);
            let mut error = |most: f64| rng.between(-most, most);
            let errors: Vec<Point> = (0..exact.slots())
                .map(|_| Point::polar(1.0 + error(model.distance_error), error(model.angle_error).to_radians()))
                .collect();
            seen.iter_mut().zip(sites).for_each(|(robot, site)| robot.0 = robot.0.times(errors[site.slot()]));
        }
        let (survey, sites) = Survey::of(&seen, colours, marginal);
        let (delta, distant) = (me.delta / me.frame.unit, me.distant.map(|distant| distant / me.frame.unit));
        Box::new((survey, Observer { site: sites[0], colour: me.colour, frame: LocalFrame::default(), delta, distant }))
    }
}
