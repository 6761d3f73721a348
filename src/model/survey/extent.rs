//! The swarm's size, ends, flatness and centroid, redone only when a move can have changed them.
//!
//! The engine needs the size only to compare lengths with tiny shares of it. So until a rule asks for more, the
//! size may be merely bounded, and is worked out when a comparison falls between the bounds. No answer changes.

use std::mem::take;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use smallvec::SmallVec;

use super::estimate::Estimate;
use super::span::Span;
use super::{SiteId, Survey};
use crate::geometry::tolerance::{GREY_HIGH, GREY_LOW};
use crate::geometry::{Lds, Marginal, Pairs, Point, Question};

/// Whether a rule has asked for more than the centroid. Who merely watches a run must not set it.
#[derive(Debug, Default)]
pub(super) struct Demand(AtomicBool);

impl Clone for Demand {
    fn clone(&self) -> Self {
        Self(AtomicBool::new(self.0.load(Relaxed)))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Extent {
    /// Whether a point has come or gone since it was last measured or estimated.
    changed: bool,
    /// Of the occupied points, unless they are estimated.
    span: Span,
    /// Of all sites. Only ASYNC asks for it.
    reach: Span,
    /// The least and the most that [`Survey::reach`] can be.
    bounds: [f64; 2],
    estimate: Estimate,
    estimated: bool,
    /// Whether the latest moves were slides of all points, and those were many.
    all_slid: bool,
    /// The first end, and the direction to the other divided by the size.
    line: [Point; 2],
    /// The largest distance from that line as a share of the size; past the grey band, just some such distance.
    bend: f64,
    /// Where the search for a point off the line last ended.
    witness: usize,
    sum: Point,
    /// Changes to `sum` since it was added up afresh, which bounds its rounding.
    drift: usize,
    centroid: Point,
}

impl Extent {
    #[inline]
    pub(super) fn add(&mut self, at: Point) {
        self.changed = true;
        self.sum += at;
        self.drift += 1;
        self.estimate.add(at);
        self.span.add(at);
        if self.bend <= GREY_LOW {
            self.bend = self.bend.max(self.off_line(at));
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, site: SiteId, at: Point) {
        self.changed = true;
        self.sum -= at;
        self.drift += 1;
        self.span.remove(site);
    }

    #[inline(always)]
    pub(super) fn slide(&mut self, site: SiteId, from: Point, to: Point) {
        // With no pair to keep, all will be found afresh: the common case when many robots move.
        if self.changed & !self.span.known & !self.reach.known {
            self.estimate.add(to);
            self.drift = usize::MAX / 2;
        } else {
            self.keep_up(site, from, to);
        }
    }

    #[inline(never)]
    fn keep_up(&mut self, site: SiteId, from: Point, to: Point) {
        self.remove(site, from);
        self.remove_site(site);
        self.add(to);
        self.add_site(to);
    }

    #[inline]
    pub(super) fn add_site(&mut self, at: Point) {
        self.reach.add(at);
    }

    #[inline]
    pub(super) fn remove_site(&mut self, site: SiteId) {
        self.reach.remove(site);
    }

    #[inline]
    fn off_line(&self, at: Point) -> f64 {
        self.line[1].cross(at - self.line[0]).abs()
    }

    fn measure_bend(&mut self, points: &[Point], marginal: &Marginal) {
        self.bend = 0.0;
        let first = if self.witness < points.len() { self.witness } else { 0 };
        for index in (first..points.len()).chain(0..first) {
            self.bend = self.bend.max(self.off_line(points[index]));
            if self.bend >= GREY_HIGH {
                self.witness = index;
                return;
            }
        }
        if self.bend > GREY_LOW {
            marginal.raise(Question::OnALine);
        }
    }

    #[inline]
    fn find_centroid(&mut self, points: &[Point]) {
        if self.drift >= points.len() {
            self.sum = points.iter().copied().sum();
            self.drift = 0;
        }
        self.centroid = self.sum / points.len() as f64;
    }
}

impl Survey {
    /// Brings the measures up to date. Call it after moving robots and before anyone looks.
    pub(crate) fn measure(&mut self, marginal: &Marginal) {
        if (take(&mut self.extent.changed) | take(&mut self.extent.estimated)) && !self.points.is_empty() {
            self.measure_points(marginal);
        }
        let pending = self.site_count() > self.points.len();
        self.extent.bounds = [if pending { self.measure_sites() } else { self.size() }; 2];
    }

    fn measure_points(&mut self, marginal: &Marginal) {
        let (extent, points) = (&mut self.extent, &self.points);
        let stands = extent.span.stands(|| points.iter().copied());
        if !stands {
            extent.span = Span::of(points, &self.occupied);
            let [a, b] = extent.span.lds.axis.map(|index| points[index]);
            extent.line = [a, if a == b { Point::ORIGIN } else { (b - a) * (1.0 / (b - a).squared()) }];
        }
        if !stands || extent.bend > GREY_LOW {
            extent.measure_bend(points, marginal);
        }
        extent.find_centroid(points);
    }

    fn measure_sites(&mut self) -> f64 {
        let mut reach = take(&mut self.extent.reach);
        if !reach.stands(|| self.all_sites().map(|(_, at)| at)) {
            let (sites, points): (SmallVec<[SiteId; 32]>, SmallVec<[Point; 32]>) = self.all_sites().unzip();
            reach = Span::of(&points, &sites);
        }
        self.extent.reach = reach;
        self.extent.reach.lds.size
    }

    /// Call it before a round changes the points, with how many of them [slide](Survey::slide).
    ///
    /// If many all slide, their longest segment is not worth keeping up, or even finding.
    #[inline]
    pub(crate) fn expect(&mut self, slides: usize, marginal: &Marginal) {
        let all_slide = slides > Lds::FEW && slides == self.points.len();
        if all_slide {
            self.extent.span.known = false;
            self.extent.changed = true;
        } else if self.extent.all_slid && take(&mut self.extent.estimated) {
            // Whether the segment is known decides how the centroid is summed, and so its last bit.
            self.measure_points(marginal);
            self.extent.bounds = [self.size(); 2];
        }
        self.extent.all_slid = all_slide;
    }

    /// Serves in place of [`Survey::measure`] if it returns true, which shows that the size is `allowed` and that
    /// the swarm is far from flat.
    ///
    /// That pays among a few points, if all have slid, or if robots move `one_by_one`.
    #[inline]
    pub(crate) fn estimate(&mut self, allowed: RangeInclusive<f64>, one_by_one: bool) -> bool {
        let (extent, points) = (&self.extent, self.points.len());
        let is_lost = !extent.span.known && (points <= Lds::FEW || extent.all_slid);
        let pays = if one_by_one { !extent.span.is_sure() } else { is_lost };
        let pending = self.site_count() > points || extent.reach.known;
        if !pays || pending || points < 3 || self.demand.0.load(Relaxed) {
            return false;
        }
        let Some(bounds) = self.extent.estimate.bounds(&self.points, &allowed).or_else(|| {
            self.extent.estimate = Estimate::of(&self.points);
            self.extent.estimate.bounds(&self.points, &allowed)
        }) else {
            return false;
        };
        let extent = &mut self.extent;
        extent.bounds = bounds;
        extent.bend = GREY_HIGH;
        extent.changed = false;
        extent.estimated = true;
        extent.span.known = false;
        extent.find_centroid(&self.points);
        true
    }

    /// Itself, for a rule that is about to read its shape, and so will again after the next move.
    #[inline]
    pub(crate) fn in_demand(&self) -> &Self {
        self.demand.0.store(true, Relaxed);
        self
    }

    #[inline]
    fn span(&self) -> &Span {
        if self.extent.estimated { self.late_span() } else { &self.extent.span }
    }

    /// The largest distance between any two sites, pending destinations included, when last brought up to date.
    pub(crate) fn reach(&self) -> f64 {
        if self.extent.estimated { self.size() } else { self.extent.bounds[1] }
    }

    /// The least and the most that [`Survey::reach`] can be.
    #[inline]
    pub(crate) fn reach_bounds(&self) -> [f64; 2] {
        self.extent.bounds
    }

    /// The same for [`Survey::size`].
    #[inline]
    pub(super) fn size_bounds(&self) -> [f64; 2] {
        if self.extent.estimated { self.extent.bounds } else { [self.extent.span.lds.size; 2] }
    }

    /// Whether `length` is at most `share` of the reach.
    #[inline(always)]
    pub(crate) fn is_within(&self, length: f64, share: f64) -> bool {
        let [least, most] = self.extent.bounds;
        length <= share * least || (length <= share * most && length <= share * self.reach())
    }

    /// The same, raising `marginal` as a [`Tolerance`](crate::geometry::Tolerance) for the reach would.
    #[inline]
    pub(crate) fn within(&self, length: f64, share: f64, marginal: &Marginal) -> bool {
        if !self.is_within(length, GREY_LOW) && !marginal.is_raised() && self.is_within(length.next_up(), GREY_HIGH) {
            marginal.raise(Question::SamePoint);
        }
        self.is_within(length, share)
    }

    /// The largest distance between two occupied points.
    #[inline]
    pub(crate) fn size(&self) -> f64 {
        self.span().lds.size
    }

    /// Two occupied points that are farthest apart.
    #[inline]
    pub(crate) fn axis(&self) -> [SiteId; 2] {
        self.span().ends
    }

    #[inline]
    pub(crate) fn middle(&self) -> Point {
        let [a, b] = self.axis();
        self.at(a).midpoint(self.at(b))
    }

    /// Whether the tolerance had a say in which pairs are the longest.
    #[inline]
    pub(crate) fn has_near_tie(&self) -> bool {
        self.span().near_tie
    }

    pub(crate) fn has_one_lds(&self) -> bool {
        self.span().lds.pairs.is_one()
    }

    /// The longest distance segments, as indices into [`Survey::points`].
    pub(crate) fn lds(&self) -> Lds {
        let mut lds = self.span().lds.clone();
        if self.has_one_lds() {
            // A lone pair outlives moves, which reorder the points.
            lds.axis = self.axis().map(|site| self.index_of(site));
            lds.axis.sort_unstable();
            lds.pairs = Pairs::One(lds.axis);
        }
        lds
    }

    /// Whether every point is within `share` of the size from the line through the axis.
    #[inline]
    pub(crate) fn is_flat(&self, share: f64) -> bool {
        self.extent.bend <= share
    }

    #[inline]
    pub(crate) fn centroid(&self) -> Point {
        self.extent.centroid
    }
}
