//! Settling, after each round that moved something: measure, flatten, renormalise, weld.
//!
//! It keeps all robots agreed on which points exist and whether they are on a line, and it keeps
//! robots that converge from ever seeming to meet.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::Rebase;
use super::columns::Columns;
use super::swarm::{Crowding, Rules, Scales, Swarm};
use crate::geometry::tolerance::{FLATTEN, GREY_HIGH, WELD};
use crate::geometry::{Point, Question, Tolerance, power_of_two_above};
use crate::model::{Position, SiteId};

/// The sizes that the swarm may have, and how many of them robot 0 may be from the origin, before it is renormalised.
const SIZES: RangeInclusive<f64> = 0.25..=4.0;
const FAR: f64 = 4.0;

impl Swarm {
    pub(super) fn settle(&mut self, rules: &Rules, robots: &mut Columns) {
        self.unsettled = false;
        // A swarm in mid-move can be flat for an instant.
        let resting = self.moving == 0;
        // Between these sizes there is nothing to do below, so bounds serve as well as a measurement.
        let (least, most) =
            (SIZES.start().max(robots.positions[0].at.length() / FAR), SIZES.end().min(2.0 * self.welded_at));
        if self.marginal.is_raised() || !self.survey.estimate(least..=most, rules.one_by_one) {
            self.survey.measure(&self.marginal);
            if self.survey.reach() == 0.0 {
                return;
            }
            if resting && !self.flattened && self.survey.is_flat(FLATTEN) {
                self.flatten(rules, robots);
            }
            let (first, size) = (robots.positions[0].at, self.survey.reach());
            if !SIZES.contains(&size) || first.squared() > FAR * FAR * size * size {
                self.renormalise(first, rules, robots);
            }
            // Unless the run is marginal, all points were over twice the welding distance apart.
            let margin = if self.marginal.is_raised() { 1.0 } else { 2.0 };
            if self.survey.reach() > margin * self.welded_at {
                self.crowding = Crowding::Anywhere;
            }
        }
        self.welded_at = self.welded_at.min(self.survey.reach_bounds()[0]);
        if resting && self.crowding != Crowding::Nowhere && self.weld(robots) {
            self.displaced = true;
            self.progress.change(self.counters.rounds, true);
            // Fewer points may be flat, or far smaller.
            self.settle(rules, robots);
        }
    }

    /// Lays the swarm exactly on the x axis, lest an offset stay while the span shrinks.
    fn flatten(&mut self, rules: &Rules, robots: &mut Columns) {
        self.flattened = true;
        if self.survey.points().iter().all(|point| point.y == 0.0) {
            return;
        }
        let [a, b] = self.survey.axis().map(|site| self.survey.at(site));
        let along = (b - a).with_length(1.0);
        let rebase = Rebase { offset: self.scales.near(a), exponent: 0 };
        let turn = self.scales.turn.times(along).with_length(1.0);
        // What the round did is turned, not flattened: those robots came from off the line.
        let turned = |point: Point| (point - a).times(along.conjugate());
        self.cycles.iter_mut().for_each(|cycle| cycle.map(turned, 1.0));
        self.remake(rebase, turn, |point| Point::new(turned(point).x, 0.0), rules, robots);
        self.crowding = Crowding::Anywhere;
    }

    /// Moves the origin to `first` and scales by a power of two, so the swarm keeps its full precision.
    fn renormalise(&mut self, first: Point, rules: &Rules, robots: &mut Columns) {
        let rebase = Rebase { offset: self.scales.near(first), exponent: power_of_two_above(self.survey.reach()) };
        let factor = rebase.length(1.0);
        let map = |point: Point| (point - first) * factor;
        self.cycles.iter_mut().for_each(|cycle| cycle.map(map, factor));
        self.remake(rebase, self.scales.turn, map, rules, robots);
    }

    /// Makes the survey anew, in the coordinates that `map` leads to.
    fn remake(
        &mut self,
        rebase: Rebase,
        turn: Point,
        map: impl Fn(Point) -> Point,
        rules: &Rules,
        robots: &mut Columns,
    ) {
        let factor = rebase.length(1.0);
        self.scales = Scales::new(self.scales.coordinates.after(rebase), turn, &rules.setup);
        self.rebase = self.rebase.then(rebase);
        self.displaced = true;
        self.welded_at *= factor;
        if let Crowding::Near(at) = &mut self.crowding {
            *at = map(*at);
        }
        self.survey.clear(self.survey.colours(), rules.robots.len(), self.survey.reach() * factor);
        for ((position, light), pending) in robots.positions.iter_mut().zip(&*robots.lights).zip(&mut *robots.pending) {
            let at = map(position.at);
            *position = Position { at, site: self.survey.site_at(at) };
            self.survey.enter(position.site, light.0);
            if !pending.0.as_ref().is_some_and(|cycle| cycle.mid_move) {
                self.survey.hold(position.site);
            }
            if let Some(cycle) = &mut pending.0 {
                cycle.map(&map, factor);
                if let Some(target) = &mut cycle.target {
                    *target = self.survey.site_at(cycle.destination);
                    self.survey.hold(*target);
                }
            }
        }
        self.survey.measure(&self.marginal);
    }

    /// Joins each point to the first earlier one that is too near to tell from it, in robot order.
    /// Returns whether there was any.
    fn weld(&mut self, robots: &mut Columns) -> bool {
        let (positions, size) = (&mut *robots.positions, self.survey.reach());
        let suspects: Vec<usize> = match std::mem::replace(&mut self.crowding, Crowding::Nowhere) {
            Crowding::Near(at) => {
                let reach = 4.0 * GREY_HIGH * size.max(1.0);
                let near = |point: Point| (point.x - at.x).abs() <= reach && (point - at).squared() <= reach * reach;
                positions.iter().enumerate().filter(|(_, it)| near(it.at)).map(|(robot, _)| robot).collect()
            }
            _ => {
                self.welded_at = size;
                (0..positions.len()).collect()
            }
        };
        // For each site met so far, the site that it joins and the first robot there.
        let mut fates: FxHashMap<SiteId, (SiteId, usize)> = FxHashMap::default();
        let mut welded = false;
        for robot in suspects {
            let (position, light) = (&mut positions[robot], robots.lights[robot]);
            let (site, tolerance) = (position.site, Tolerance::new(size, &self.marginal));
            let fate = fates.get(&site).copied().unwrap_or_else(|| {
                let mut fate = (site, robot);
                self.survey.each_near(position.at, GREY_HIGH * size, |other, distance| {
                    let kept = fates.get(&other).copied().filter(|&(joins, _)| joins == other);
                    if let Some(kept) =
                        kept.filter(|kept| tolerance.answer(Question::SamePoint, distance, WELD) && kept.1 < fate.1)
                    {
                        fate = kept;
                    }
                });
                fate
            });
            fates.insert(site, fate);
            if fate.0 != site {
                self.survey.leave(site, light.0);
                self.survey.release(site);
                self.survey.enter(fate.0, light.0);
                self.survey.hold(fate.0);
                *position = Position { at: self.survey.at(fate.0), site: fate.0 };
                welded = true;
            }
        }
        welded
    }
}
