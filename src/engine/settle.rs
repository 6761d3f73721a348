//! Settling, after each round that moved something: measure, flatten, renormalise, weld.
//!
//! It keeps all robots agreed on which points exist and whether they are on a line, and it keeps
//! robots that converge from ever seeming to meet.

use bevy::ecs::prelude::*;
use rustc_hash::FxHashMap;

use super::Rebase;
use super::columns::ONE_TABLE;
use super::cycle::Pending;
use super::swarm::{Crowding, Gauge, Rules, Swarm};
use crate::geometry::tolerance::{FLATTEN, GREY_HIGH, WELD};
use crate::geometry::{Point, power_of_two_above};
use crate::model::{Light, Position, SiteId};

pub(super) type Movables<'w, 's> = Query<'w, 's, (&'static mut Position, &'static Light, &'static mut Pending)>;

impl Swarm {
    pub(super) fn settle(&mut self, rules: &Rules, robots: &mut Movables) {
        self.unsettled = false;
        self.measure();
        if self.size == 0.0 {
            return;
        }
        // A swarm in mid-move can be flat for an instant.
        let resting = self.moving == 0;
        if resting && !self.flattened && self.survey.is_flat(FLATTEN) {
            self.flatten(rules, robots);
        }
        let first = robots.get(rules.robots[0]).map_or(Point::ORIGIN, |(position, ..)| position.at);
        if !(0.25..=4.0).contains(&self.size) || first.squared() > 16.0 * self.size * self.size {
            self.renormalise(first, rules, robots);
        }
        // Unless the run is marginal, all points were over twice the welding distance apart.
        let margin = if self.marginal.is_raised() { 1.0 } else { 2.0 };
        if self.size > margin * self.welded_at {
            self.crowding = Crowding::Anywhere;
        }
        self.welded_at = self.welded_at.min(self.size);
        if resting && self.crowding != Crowding::Nowhere && self.weld(rules, robots) {
            self.progress.change(self.counters.rounds, true);
            // Fewer points may be flat, or far smaller.
            self.settle(rules, robots);
        }
    }

    fn measure(&mut self) {
        self.survey.measure(&self.marginal);
        self.size = self.survey.reach();
    }

    /// Lays the swarm exactly on the x axis, lest an offset stay while the span shrinks.
    fn flatten(&mut self, rules: &Rules, robots: &mut Movables) {
        self.flattened = true;
        if self.survey.points().iter().all(|point| point.y == 0.0) {
            return;
        }
        let [a, b] = self.survey.axis().map(|site| self.survey.at(site));
        let along = (b - a).with_length(1.0);
        let rebase = Rebase { offset: self.gauge.near(a), exponent: 0 };
        let turn = self.gauge.turn.times(along).with_length(1.0);
        // What the round did is turned, not flattened: those robots came from off the line.
        let turned = |point: Point| (point - a).times(along.conjugate());
        self.cycles.iter_mut().for_each(|cycle| cycle.map(turned, 1.0));
        self.remake(rebase, turn, |point| Point::new(turned(point).x, 0.0), rules, robots);
        self.crowding = Crowding::Anywhere;
    }

    /// Moves the origin to `first` and scales by a power of two, so the swarm keeps its full precision.
    fn renormalise(&mut self, first: Point, rules: &Rules, robots: &mut Movables) {
        let rebase = Rebase { offset: self.gauge.near(first), exponent: power_of_two_above(self.size) };
        let factor = rebase.length(1.0);
        let map = |point: Point| (point - first) * factor;
        self.cycles.iter_mut().for_each(|cycle| cycle.map(map, factor));
        self.remake(rebase, self.gauge.turn, map, rules, robots);
    }

    /// Makes the survey anew, in the coordinates that `map` leads to.
    fn remake(
        &mut self,
        rebase: Rebase,
        turn: Point,
        map: impl Fn(Point) -> Point,
        rules: &Rules,
        robots: &mut Movables,
    ) {
        let factor = rebase.length(1.0);
        self.gauge = Gauge::new(self.gauge.lens.after(rebase), turn, &rules.setup);
        self.rebase = self.rebase.then(rebase);
        self.welded_at *= factor;
        if let Crowding::Near(at) = &mut self.crowding {
            *at = map(*at);
        }
        self.survey.clear(self.survey.colours(), rules.robots.len(), self.size * factor);
        let mut all = robots.iter_many_mut(&rules.robots);
        while let Some((mut position, light, mut pending)) = all.fetch_next() {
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
        self.measure();
    }

    /// Joins each point to the first earlier one that is too near to tell from it, in robot order.
    /// Returns whether there was any.
    fn weld(&mut self, rules: &Rules, robots: &mut Movables) -> bool {
        let positions = robots.contiguous_iter().ok().and_then(|mut tables| tables.next()).expect(ONE_TABLE).0;
        let suspects: Vec<usize> = match std::mem::replace(&mut self.crowding, Crowding::Nowhere) {
            Crowding::Near(at) => {
                let reach = 4.0 * GREY_HIGH * self.size.max(1.0);
                (0..positions.len()).filter(|&robot| (positions[robot].at - at).squared() <= reach * reach).collect()
            }
            _ => {
                self.welded_at = self.size;
                (0..positions.len()).collect()
            }
        };
        // For each site met so far, the site that it joins and the first robot there.
        let mut fates: FxHashMap<SiteId, (SiteId, usize)> = FxHashMap::default();
        let mut welded = false;
        for (robot, entity) in suspects.into_iter().map(|robot| (robot, rules.robots[robot])) {
            let Ok((mut position, light, _)) = robots.get_mut(entity) else { continue };
            let (site, tolerance) = (position.site, self.tolerance());
            let fate = fates.get(&site).copied().unwrap_or_else(|| {
                let mut fate = (site, robot);
                self.survey.each_near(position.at, GREY_HIGH * self.size, |other, distance| {
                    let kept = fates.get(&other).copied().filter(|&(joins, _)| joins == other);
                    if let Some(kept) = kept.filter(|kept| tolerance.within(distance, WELD) && kept.1 < fate.1) {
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
