//! Counts hit-and-run collisions, which change nothing in the run.
//!
//! A move collides if it must run through another robot, however the round's moves are timed: one
//! that stands on its way, one that it swaps places with, or on a line one whose order with it reverses.

use std::ops::ControlFlow;

use super::cycle::Cycle;
use crate::model::{SiteId, Survey};

/// On a line: from, to, and the index of the cycle if it is a mover.
type Way = (f64, f64, Option<usize>);

/// Room for the counting, kept between rounds. It holds nothing that outlives one.
#[derive(Clone, Default)]
pub(super) struct Collisions {
    /// For each site, how many robots leave it, and where the last of them goes.
    leaving: Vec<(u32, Option<SiteId>)>,
    ways: Vec<Way>,
}

impl Collisions {
    /// Marks the moves that collide, and counts them. Call it before any robot has changed site.
    pub(super) fn count(&mut self, cycles: &mut [Cycle], survey: &Survey, flattened: bool, robots: usize) -> u64 {
        if self.leaving.len() < survey.slots() {
            self.leaving.resize(survey.slots(), Default::default());
        }
        let mut movers = 0;
        for step in cycles.iter().map(|cycle| &cycle.latest).filter(|step| step.moves()) {
            let leaving = &mut self.leaving[step.from_site.slot()];
            *leaving = (leaving.0 + 1, step.to_site);
            movers += 1;
        }
        // Among many movers on a line, one sort beats a walk along each way.
        let sorts_all = flattened && 8 * movers >= survey.points().len();
        if flattened && (sorts_all || movers > 1) {
            self.mark_reversals(cycles, survey, sorts_all);
        }
        let walks = !sorts_all && movers < robots;
        let mut count = 0;
        for step in cycles.iter_mut().map(|cycle| &mut cycle.latest).filter(|step| step.moves()) {
            let (leavers, heading) = step.to_site.map_or((0, None), |site| self.leaving[site.slot()]);
            let stop = |site: SiteId| {
                if self.has_stander(survey, site) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            step.collided = step.collided
                || (leavers > 0 && heading == Some(step.from_site))
                || (walks && !step.clear && survey.on_the_way(step.from, step.to, stop).is_break());
            count += u64::from(step.collided);
        }
        cycles.iter().for_each(|cycle| self.leaving[cycle.latest.from_site.slot()].0 = 0);
        count
    }

    fn has_stander(&self, survey: &Survey, site: SiteId) -> bool {
        survey.robots_on(site) > self.leaving[site.slot()].0 as usize
    }

    fn mark_reversals(&mut self, cycles: &mut [Cycle], survey: &Survey, with_standers: bool) {
        let mut ways = std::mem::take(&mut self.ways);
        ways.clear();
        let steps = cycles.iter().map(|cycle| &cycle.latest).enumerate().filter(|(_, step)| step.moves());
        // Adding zero makes −0 sort with 0.
        ways.extend(steps.map(|(index, step)| (step.from.x + 0.0, step.to.x + 0.0, Some(index))));
        if with_standers {
            let standers = survey.occupied().iter().filter(|&&site| self.has_stander(survey, site));
            ways.extend(standers.map(|&site| survey.at(site).x + 0.0).map(|x| (x, x, None)));
        }
        ways.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        mark_overtaken(ways.iter(), 1.0, cycles);
        mark_overtaken(ways.iter().rev(), -1.0, cycles);
        self.ways = ways;
    }
}

/// Marks each mover that ends behind some way that started behind it, in the direction of `sign`.
fn mark_overtaken<'a>(ways: impl Iterator<Item = &'a Way>, sign: f64, cycles: &mut [Cycle]) {
    let mut farthest = f64::NEG_INFINITY;
    for &(_, to, mover) in ways {
        if let Some(index) = mover {
            cycles[index].latest.collided |= sign * to < farthest;
        }
        farthest = farthest.max(sign * to);
    }
}
