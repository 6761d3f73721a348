//! The swarm's size, ends, flatness and centroid, redone only when a move can have changed them.

use smallvec::{SmallVec, smallvec};

use super::{SiteId, Survey};
use crate::geometry::tolerance::{GREY_HIGH, GREY_LOW};
use crate::geometry::{Circle, Lds, Marginal, Point};

/// More new points than this near the rim, and measuring afresh is cheaper than checking each.
const MOST_DOUBTS: usize = 6;

/// A farthest pair of a changing set of points.
#[derive(Clone, Debug, Default)]
struct Span {
    known: bool,
    lds: Lds,
    ends: [SiteId; 2],
    /// Whether another pair is nearly as long. Past the start, that is marginal only for a rule that asks.
    near_tie: bool,
    /// New points that may be nearly as far from some other as the ends are apart.
    doubts: SmallVec<[Point; MOST_DOUBTS]>,
}

impl Span {
    fn measure(&mut self, points: &[Point], sites: &[SiteId]) {
        let near_tie = Marginal::default();
        let lds = Lds::of(points, &near_tie);
        self.near_tie = near_tie.is_raised();
        self.ends = lds.axis.map(|index| sites.get(index).copied().unwrap_or_default());
        (self.lds, self.known) = (lds, true);
        self.doubts.clear();
    }

    fn rival(&self) -> f64 {
        self.lds.size * (1.0 - 2.0 * GREY_HIGH)
    }

    #[inline]
    fn add(&mut self, at: Point) {
        if !self.known {
            return;
        }
        let rival = self.rival();
        match &mut self.lds.around {
            Some(Circle { centre, radius }) if self.lds.pairs.len() == 1 && self.doubts.len() < MOST_DOUBTS => {
                let out = at.distance(*centre);
                *radius = radius.max(out);
                if out + *radius >= rival {
                    self.doubts.push(at);
                }
            }
            _ => self.known = false,
        }
    }

    #[inline]
    fn remove(&mut self, site: SiteId) {
        self.known = self.known && self.lds.pairs.len() == 1 && !self.ends.contains(&site);
    }

    /// Whether the pair still stands alone among `points`.
    fn stands<I: Iterator<Item = Point>>(&mut self, points: impl Fn() -> I) -> bool {
        let rival = self.rival() * self.rival();
        self.known && self.doubts.drain(..).all(|new| points().all(|other| (other - new).squared() < rival))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Extent {
    measured: bool,
    /// Of the occupied points.
    span: Span,
    /// Of all sites. Only ASYNC asks for it.
    reach: Span,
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
        self.measured = false;
        self.span.add(at);
        self.sum += at;
        self.drift += 1;
        if self.bend <= GREY_LOW {
            self.bend = self.bend.max(self.off_line(at));
        }
    }

    #[inline]
    pub(super) fn remove(&mut self, site: SiteId, at: Point) {
        self.measured = false;
        self.span.remove(site);
        self.sum -= at;
        self.drift += 1;
    }

    #[inline(always)]
    pub(super) fn slide(&mut self, site: SiteId, from: Point, to: Point) {
        self.measured = false;
        // With no pair to keep, all will be measured afresh: the common case when many robots move.
        if self.span.known | self.reach.known {
            self.keep_up(site, from, to);
        } else {
            self.drift = usize::MAX / 2;
        }
    }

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
            marginal.raise();
        }
    }
}

impl Survey {
    /// Brings the measures up to date. Call it after moving robots and before anyone looks.
    pub(crate) fn measure(&mut self, marginal: &Marginal) {
        let (extent, points) = (&mut self.extent, &self.points);
        if std::mem::replace(&mut extent.measured, true) || points.is_empty() {
            return;
        }
        let stands = extent.span.stands(|| points.iter().copied());
        if !stands {
            extent.span.measure(points, &self.occupied);
            let [a, b] = extent.span.lds.axis.map(|index| points[index]);
            extent.line = [a, if a == b { Point::ORIGIN } else { (b - a) * (1.0 / (b - a).squared()) }];
        }
        if !stands || extent.bend > GREY_LOW {
            extent.measure_bend(points, marginal);
        }
        if extent.drift >= points.len() {
            (extent.sum, extent.drift) = (points.iter().copied().sum(), 0);
        }
        extent.centroid = extent.sum / points.len() as f64;
    }

    /// The largest distance between any two sites, pending destinations included.
    pub(crate) fn reach(&mut self) -> f64 {
        if self.site_count() == self.points.len() {
            return self.size();
        }
        let mut reach = std::mem::take(&mut self.extent.reach);
        if !reach.stands(|| self.all_sites().map(|(_, at)| at)) {
            let (sites, points): (SmallVec<[SiteId; 32]>, SmallVec<[Point; 32]>) = self.all_sites().unzip();
            reach.measure(&points, &sites);
        }
        self.extent.reach = reach;
        self.extent.reach.lds.size
    }

    /// The largest distance between two occupied points.
    #[inline]
    pub(crate) fn size(&self) -> f64 {
        self.extent.span.lds.size
    }

    /// Two occupied points that are farthest apart.
    #[inline]
    pub(crate) fn axis(&self) -> [SiteId; 2] {
        self.extent.span.ends
    }

    #[inline]
    pub(crate) fn middle(&self) -> Point {
        let [a, b] = self.axis();
        self.at(a).midpoint(self.at(b))
    }

    /// Whether the tolerance had a say in which pairs are the longest.
    #[inline]
    pub(crate) fn has_near_tie(&self) -> bool {
        self.extent.span.near_tie
    }

    pub(crate) fn has_one_lds(&self) -> bool {
        self.extent.span.lds.pairs.len() == 1
    }

    /// The longest distance segments, as indices into [`Survey::points`].
    pub(crate) fn lds(&self) -> Lds {
        let mut lds = self.extent.span.lds.clone();
        if self.has_one_lds() {
            // A lone pair outlives moves, which reorder the points.
            lds.axis = self.axis().map(|site| self.index_of(site));
            lds.axis.sort_unstable();
            lds.pairs = smallvec![lds.axis];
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
