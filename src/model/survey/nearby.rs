//! Which points lie on a robot's way, and which are its neighbours.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{SiteId, Survey};
use crate::geometry::Point;
use crate::geometry::tolerance::{GREY_HIGH, WELD};

/// Up to this many points, looking at them all is faster than a tree.
const FEW: usize = 16;

impl Survey {
    /// Visits the occupied points strictly between `from`, which is one of the points, and `to`.
    /// They come in no order, and perhaps twice.
    #[inline]
    pub(crate) fn on_the_way(
        &self,
        from: Point,
        to: Point,
        mut visit: impl FnMut(SiteId) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (way, [least, most]) = (to - from, self.size_bounds());
        // The square of a length times the way's, which saves a root.
        let band = |size: f64| (WELD * size) * (WELD * size) * way.squared();
        let (narrow, wide) = (band(least), band(most));
        let mut check = |site: SiteId| {
            let (off, along) = (way.cross(self.at(site) - from), way.dot(self.at(site) - from));
            let inside = along.min(way.squared() - along);
            let between = |beside: f64, short: f64| (off * off <= beside) & (inside * inside.abs() > short);
            if between(wide, narrow) && self.robots_on(site) > 0 {
                let exact = || band(self.size());
                if between(narrow, wide) || between(exact(), exact()) {
                    visit(site)?;
                }
            }
            ControlFlow::Continue(())
        };
        if self.points.len() > FEW {
            // A short way is not worth making a tree for, and then keeping it up.
            if self.is_short(way) {
                let mut flow = ControlFlow::Continue(());
                self.each_near(to, way.taxicab() + WELD * most, |site, _| {
                    flow = if flow.is_break() { flow } else { check(site) }
                });
                return flow;
            }
            return self.tree().along([from, to], WELD * most, check);
        }
        // The robot's own point is always in line, and mostly no other is.
        if self.points.iter().filter(|&&at| way.cross(at - from).powi(2) <= wide).count() < 2 {
            return ControlFlow::Continue(());
        }
        self.occupied.iter().try_for_each(|&site| check(site))
    }

    /// Other occupied points, among them the nearest to `site` and all that nearly tie with it.
    pub(crate) fn neighbours(&self, site: SiteId) -> SmallVec<[SiteId; FEW]> {
        if self.points.len() <= FEW {
            return self.occupied.iter().copied().filter(|&other| other != site).collect();
        }
        let (tree, me, slack) = (self.tree(), self.at(site), 2.0 * GREY_HIGH * self.size());
        let mut radius = self.size() / (2.0 * (self.points.len() as f64).sqrt());
        loop {
            let (mut found, mut least) = (SmallVec::new(), radius);
            let _ = tree.along([me, me], radius + slack, |other| {
                let distance = self.at(other).distance(me);
                if distance <= least + slack && other != site && self.robots_on(other) > 0 {
                    least = least.min(distance);
                    found.push(other);
                }
                ControlFlow::Continue(())
            });
            if least < radius || radius > 4.0 * self.size() {
                return found;
            }
            radius *= 2.0;
        }
    }
}
