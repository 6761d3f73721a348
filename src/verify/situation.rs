//! One state as the robots see it: what each may decide, and where its move may end.
//!
//! This is the only place that asks the rule, and it does so through the simulator's own Look.

use smallvec::SmallVec;

use super::lattice;
use super::limits::Doubt;
use super::problem::{Problem, StopOptions, Stops};
use super::space::{Space, snap};
use super::state::{SearchRobot, SearchState};
use crate::Result;
use crate::geometry::tolerance::{EPSILON, SLIVER};
use crate::geometry::{Marginal, Point, Tolerance, bounds};
use crate::model::{Colour, LocalFrame, Observer, Outcome, SiteId, Survey, out_of_sight, outcomes};
use crate::schedulers::CycleState;

/// The most combinations of ties and views that are tried for one Look.
const MOST_OUTCOMES: usize = 4096;
/// A swarm of more base lengths than this is huge.
const HUGE: f64 = 1e5;

pub(super) struct Situation<'a> {
    pub(super) problem: &'a Problem,
    pub(super) state: &'a SearchState,
    /// What was left out.
    pub(super) doubts: SmallVec<[Doubt; 8]>,
    /// The branches that the Looks have taken.
    pub(super) branches: SmallVec<[&'static str; 8]>,
    pub(super) size: f64,
    pub(super) marginal: Marginal,
    survey: Option<(Survey, Vec<SiteId>)>,
    /// In the plane, the points that a new point may join.
    anchors: Vec<Point>,
}

impl<'a> Situation<'a> {
    pub(super) fn new(problem: &'a Problem, state: &'a SearchState) -> Self {
        let anchors = if problem.space == Space::Plane { state.points().collect() } else { Vec::new() };
        let size = problem.space.size(state);
        Self {
            problem,
            state,
            doubts: SmallVec::new(),
            branches: SmallVec::new(),
            size,
            marginal: Marginal::default(),
            survey: None,
            anchors,
        }
    }

    /// The largest length that a rule's answer is made from.
    pub(super) fn largest_length(&self) -> f64 {
        if self.state.scale_free { self.size } else { self.size.max(self.state.base_length) }
    }

    pub(super) fn is_too_fine(&self) -> bool {
        match self.problem.space {
            Space::Line => lattice::is_too_fine(self.largest_length()),
            Space::Plane => !(self.size.is_finite() && self.state.base_length.is_normal()),
        }
    }

    /// Each way that this idle robot can be after its Look.
    pub(super) fn looks(&mut self, index: usize) -> Result<SmallVec<[SearchRobot; 2]>> {
        let robot = self.state.robots[index];
        let mut looks = SmallVec::new();
        let unmoved = SearchRobot { cycle_state: CycleState::Looked, ..robot };
        if !robot.follows_rule() {
            looks.push(unmoved);
            return Ok(looks);
        }
        for outcome in self.outcomes(index, self.observer(index))? {
            self.branches.push(outcome.decision.branch);
            let Some(to) = self.representable(outcome.destination) else { continue };
            if self.swallows(to.distance(outcome.destination)) {
                self.doubts.push(Doubt::Marginal);
                continue;
            }
            let Some(earliest) = self.earliest_stop(robot.at, to) else { continue };
            let (next, terminates) = (outcome.decision.colour.unwrap_or(robot.colour), outcome.decision.terminates);
            let look = SearchRobot { to, earliest, next, terminates, ..unmoved };
            if !looks.contains(&look) {
                looks.push(look);
            }
        }
        // A crash shows only in the cycles that begin after it, so it may as well come just before one.
        if self.problem.crashes > 0 && self.state.crashes() < self.problem.crashes {
            looks.push(SearchRobot { crashed: true, ..unmoved });
        }
        Ok(looks)
    }

    /// The ties and views, in this robot's own frame, that make it aim at `to` and show `colour`.
    pub(super) fn choices(&mut self, index: usize, to: Point, colour: Colour, terminates: bool) -> Result<Vec<usize>> {
        let robot = self.state.robots[index];
        let mut all = self.outcomes(index, self.observer(index))?;
        all.retain(|it| it.decision.colour.unwrap_or(robot.colour) == colour && it.decision.terminates == terminates);
        let near = |outcome: &Outcome| outcome.destination.distance(to) <= EPSILON * self.size;
        Ok(all.into_iter().find(near).map(|outcome| outcome.choices).unwrap_or_default())
    }

    pub(super) fn observer(&self, index: usize) -> Observer {
        let (problem, state, model) = (self.problem, self.state, &self.problem.setup.model);
        let frame = problem.frames_of(state).frame(index);
        let unit = if problem.reads.unit { problem.length(state, frame.unit) } else { 1.0 };
        Observer {
            site: SiteId::default(),
            colour: state.robots[index].colour,
            frame: LocalFrame { unit, ..frame },
            delta: problem.length(state, model.delta),
            distant: model.distant.map(|distant| problem.length(state, distant)),
        }
    }

    pub(super) fn outcomes(&mut self, index: usize, observer: Observer) -> Result<SmallVec<[Outcome; 2]>> {
        let (setup, robots) = (&self.problem.setup, &self.state.robots);
        let survey_of = |robots: &mut dyn Iterator<Item = &SearchRobot>| {
            let robots: SmallVec<[_; 8]> = robots.map(|robot| (robot.at, robot.colour)).collect();
            Survey::of(&robots, setup.about().colours.len(), &self.marginal)
        };
        let nearby;
        let (survey, site) = if setup.model.hides_robots() {
            let radius = setup.model.visibility.map(|radius| self.problem.length(self.state, radius));
            let offsets: Vec<Point> = robots.iter().map(|other| other.at - robots[index].at).collect();
            let hidden = out_of_sight(&offsets, radius, setup.model.opaque, Tolerance::new(self.size, &self.marginal));
            nearby = survey_of(&mut robots.iter().zip(&hidden).filter(|(_, hidden)| !**hidden).map(|(robot, _)| robot));
            (&nearby.0, nearby.1[hidden[..index].iter().filter(|hidden| !**hidden).count()])
        } else {
            let (survey, sites) = self.survey.get_or_insert_with(|| survey_of(&mut robots.iter()));
            (&*survey, sites[index])
        };
        let observer = Observer { site, ..observer };
        let mut all = outcomes(&*setup.algorithm, survey, &observer, &setup.model, &self.marginal);
        let found = all.by_ref().take(MOST_OUTCOMES).collect();
        if all.next().is_some() {
            self.doubts.push(Doubt::Sampled);
        }
        found
    }

    /// The point that the search stores for `point`, unless it cannot be stored exactly.
    fn representable(&mut self, point: Point) -> Option<Point> {
        let held = match self.problem.space {
            Space::Line => lattice::recover(point, self.largest_length()),
            Space::Plane => Ok(snap(point, &mut self.anchors, Tolerance::new(self.size, &self.marginal))),
        };
        held.inspect_err(|&doubt| self.doubts.push(doubt)).ok()
    }

    /// Whether a shift that the tolerance has made may be a real length, which a huge swarm dwarfs.
    fn swallows(&self, shift: f64) -> bool {
        shift > lattice::ROUNDING * self.size
            && self.size > HUGE * self.state.base_length
            && !self.problem.is_scale_invariant()
    }

    fn delta(&self) -> f64 {
        self.problem.length(self.state, self.problem.setup.model.delta)
    }

    fn earliest_stop(&mut self, from: Point, to: Point) -> Option<Point> {
        match self.problem.stops {
            Stops::Budget(_) | Stops::Finitely => Some(from),
            Stops::AfterDelta if !self.state.scale_free && from.distance(to) - self.delta() > self.sliver() => {
                self.representable(from + (to - from).with_length(self.delta()))
            }
            _ => Some(to),
        }
    }

    /// A stop must leave more than this to go.
    fn sliver(&self) -> f64 {
        if self.problem.space == Space::Line { 0.0 } else { 2.0 * SLIVER * self.size }
    }

    /// The points short of its destination at which the adversary may end this robot's move.
    pub(super) fn stops(&mut self, robot: &SearchRobot) -> SmallVec<[Point; 6]> {
        let is_spent = matches!(self.problem.stops, Stops::Budget(_)) && self.state.stops == 0;
        if is_spent || robot.earliest == robot.to {
            return SmallVec::new();
        }
        let mut stops = self.waypoints(robot);
        stops.retain(|stop| robot.at.distance(*stop) >= robot.at.distance(robot.earliest));
        if robot.advanced && robot.earliest == robot.at {
            stops.push(robot.at);
        }
        stops
    }

    /// The possible stops that are strictly inside the way that this robot has yet to go.
    pub(super) fn waypoints(&mut self, robot: &SearchRobot) -> SmallVec<[Point; 6]> {
        let (length, along) = (robot.at.distance(robot.to), (robot.to - robot.at).with_length(1.0));
        let mut points = SmallVec::new();
        for candidate in self.candidates(robot, along) {
            let (ahead, aside) = (along.dot(candidate - robot.at), along.cross(candidate - robot.at));
            if ahead > self.sliver()
                && length - ahead > self.sliver()
                && aside.abs() <= EPSILON * self.size
                && let Some(point) = self.representable(candidate)
                && !points.contains(&point)
                && ![robot.at, robot.to].contains(&point)
            {
                points.push(point);
            }
        }
        points
    }

    fn candidates(&self, robot: &SearchRobot, along: Point) -> SmallVec<[Point; 16]> {
        let occupied = self.state.robots.iter().map(|other| other.at);
        let mut candidates: SmallVec<[Point; 16]> = smallvec::smallvec![robot.earliest];
        match &self.problem.stop_options {
            StopOptions::Earliest => {}
            StopOptions::RobotsAndMidpoint { wide } => {
                let middle = self.survey.as_ref().map_or_else(
                    || bounds(occupied.clone()).into_iter().sum::<Point>() / 2.0,
                    |(survey, _)| survey.middle(),
                );
                candidates.extend(occupied.clone().chain([middle]));
                if *wide {
                    candidates.extend(occupied.map(|point| middle * 2.0 - point));
                    candidates.push(robot.to - along * (self.delta() / 4.0));
                }
            }
            StopOptions::Waypoints { thresholds } => {
                candidates.push(robot.at.midpoint(robot.to));
                let shares_point = self.state.robots.iter().filter(|other| other.at == robot.at).count() > 1;
                for point in occupied.filter(|&point| shares_point || point != robot.at) {
                    candidates.push(point);
                    let offsets = self.thresholds(thresholds).map(|threshold| along * threshold);
                    candidates.extend(offsets.flat_map(|offset| [point - offset, point + offset]));
                }
            }
        }
        candidates
    }

    /// The thresholds in this state. For a rule that reads its unit, once and twice each unit too.
    fn thresholds(&self, thresholds: &[f64]) -> impl Iterator<Item = f64> {
        let frames = self.problem.frames_of(self.state).frames.iter().filter(|_| self.problem.reads.unit);
        let units = frames.flat_map(|frame| [frame.unit, 2.0 * frame.unit]);
        thresholds.iter().copied().chain(units).map(|threshold| self.problem.length(self.state, threshold))
    }
}
