//! Makes a robot's snapshot, from the shared survey or literally, and asks its rule.

use std::f64::consts::TAU;

use super::LookMode;
use super::columns::Columns;
use super::cycle::Health;
use super::swarm::{Gauge, Rules};
use crate::Result;
use crate::geometry::{Marginal, Point, Tolerance};
use crate::model::{
    Choices, Colour, Decision, Dice, Fault, LocalFrame, Observer, Position, Snapshot, Stream, Survey, View,
    activation_seed, look,
};
use crate::schedulers::Round;

/// What the robots that look in one round share.
pub(super) struct Sight<'a> {
    pub(super) rules: &'a Rules,
    gauge: Gauge,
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

impl<'a> Sight<'a> {
    /// `everyone` gives all robots in order, and is called only for literal snapshots.
    #[inline]
    pub(super) fn new(
        rules: &'a Rules,
        gauge: Gauge,
        round: u64,
        orders: Option<&'a Round>,
        everyone: impl FnOnce() -> Vec<(Point, Colour)>,
    ) -> Self {
        let setup = &rules.setup;
        let literal =
            setup.look == LookMode::Literal || setup.model.visibility.is_some() || setup.model.has_sensor_error();
        Self { rules, gauge, round, orders, everyone: literal.then(everyone) }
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
        let Gauge { delta, distant, .. } = self.gauge;
        let observer = Observer { site: position.site, colour, frame: self.gauge.frame(frame), delta, distant };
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
        match self.orders.and_then(|orders| orders.choices.get(&robot)) {
            Some(given) => Choices::given(given),
            None if self.draws_views() => Choices::drawn(self.seed(robot)),
            None => Choices::default(),
        }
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
        let literal = self.everyone.as_ref().map(|everyone| self.literal(everyone, shared.size(), marginal, who));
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

    /// Whether healthy robots can use [`Sight::decide_plainly`].
    pub(super) fn is_plain(&self) -> bool {
        self.everyone.is_none() && self.orders.is_none() && !self.draws_views()
    }

    /// The same as [`Sight::decide`] with less ado, unless a choice or an error comes up. Those spoil `blank`.
    #[inline(always)]
    pub(super) fn decide_plainly(
        &self,
        shared: &Survey,
        marginal: &Marginal,
        who: &Looker,
        blank: &Choices,
    ) -> Option<Decision> {
        let setup = &self.rules.setup;
        let decision = look(shared, &who.observer, &setup.model, blank, marginal, |seen| setup.algorithm.compute(seen));
        (decision.makes_sense(shared.colours()) & !blank.any()).then_some(decision)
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
            && let Some(decision) = self.unruly(who)
        {
            return Ok(decision);
        }
        self.see(shared, marginal, who, choices, |seen| seen.decide(&*self.rules.setup.algorithm))
    }

    /// The decision of a robot that no longer follows its algorithm.
    #[cold]
    pub(super) fn unruly(&self, who: &Looker) -> Option<Decision> {
        if who.health.has_crashed(self.round - 1) {
            Some(Decision::stay("crashed"))
        } else if who.health.fault == Some(Fault::Byzantine) {
            let (mut dice, arena) = (Dice::new(self.seed(who.robot), Stream::Faults), self.rules.arena);
            let goal = arena.centre + Point::polar(arena.radius * dice.unit().sqrt(), dice.between(0.0, TAU));
            let goal = self.gauge.lens.to_near(goal).times(self.gauge.turn.conjugate());
            let colour = Colour::new(dice.below(self.rules.setup.about().colours.len()));
            Some(Decision::go("byzantine", who.observer.localise(goal - who.at)).showing(colour))
        } else {
            who.health.terminated.then_some(Decision::stay("terminated"))
        }
    }

    fn seed(&self, robot: usize) -> u64 {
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
        let in_sight = |offset: Point| {
            self.gauge
                .visibility
                .is_none_or(|radius| offset.length() <= radius || tolerance.same(offset.length(), radius))
        };
        let others = everyone.iter().enumerate().filter(|&(robot, _)| robot != who.robot).map(|(_, &other)| other);
        let mut seen: Vec<(Point, Colour)> = std::iter::once((who.at, me.colour))
            .chain(others)
            .filter(|&(at, _)| in_sight(at - who.at))
            .map(|(at, colour)| (me.localise(at - who.at), colour))
            .collect();
        let colours = self.rules.setup.about().colours.len();
        if model.has_sensor_error() {
            // One error for each point, so that robots on one point are seen on one point.
            let (exact, sites) = Survey::of(&seen, colours, &Marginal::default());
            let mut dice = Dice::new(self.seed(who.robot), Stream::Sensors);
            let mut error = |most: f64| dice.between(-most, most);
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
