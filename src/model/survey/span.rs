//! A farthest pair, kept for as long as no move can have changed it.

use smallvec::SmallVec;

use super::SiteId;
use crate::geometry::tolerance::GREY_HIGH;
use crate::geometry::{Circle, Lds, Marginal, Point};

/// More new points than this near the rim, and measuring afresh is cheaper than checking each.
const MOST_DOUBTS: usize = 6;

/// A farthest pair of a changing set of points.
#[derive(Clone, Debug, Default)]
pub(super) struct Span {
    pub(super) known: bool,
    pub(super) lds: Lds,
    pub(super) ends: [SiteId; 2],
    /// Whether another pair is nearly as long. Past the start, that is marginal only for a rule that asks.
    pub(super) near_tie: bool,
    /// New points that may be nearly as far from some other as the ends are apart.
    doubts: SmallVec<[Point; MOST_DOUBTS]>,
    /// A circle around the points, from the last doubt that took a look at them all. The next is often near it.
    cleared: Option<Circle>,
}

impl Span {
    pub(super) fn of(points: &[Point], sites: &[SiteId]) -> Self {
        let near_tie = Marginal::default();
        let lds = Lds::of(points, &near_tie);
        let ends = lds.axis.map(|index| sites.get(index).copied().unwrap_or_default());
        Self { known: true, lds, ends, near_tie: near_tie.is_raised(), doubts: SmallVec::new(), cleared: None }
    }

    fn rival(&self) -> f64 {
        self.lds.size * (1.0 - 2.0 * GREY_HIGH)
    }

    #[inline]
    pub(super) fn add(&mut self, at: Point) {
        if !self.known {
            return;
        }
        if let Some(Circle { centre, radius }) = &mut self.cleared {
            *radius = radius.max(at.distance(*centre));
        }
        let rival = self.rival();
        match &mut self.lds.around {
            Some(Circle { centre, radius }) if self.lds.pairs.is_one() && self.doubts.len() < MOST_DOUBTS => {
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
    pub(super) fn remove(&mut self, site: SiteId) {
        self.known = self.known && self.lds.pairs.is_one() && !self.ends.contains(&site);
    }

    /// Whether the pair stands with no need of a check.
    pub(super) fn is_sure(&self) -> bool {
        self.known && self.doubts.is_empty()
    }

    /// Whether the pair still stands alone among `points`.
    pub(super) fn stands<I: Iterator<Item = Point>>(&mut self, points: impl Fn() -> I) -> bool {
        let (rival, cleared) = (self.rival(), &mut self.cleared);
        self.known
            && self.doubts.drain(..).all(|new| {
                cleared.is_some_and(|it| new.distance(it.centre) + it.radius < rival) || {
                    let farthest = points().map(|other| (other - new).squared()).fold(0.0, f64::max);
                    *cleared = Some(Circle { centre: new, radius: farthest.sqrt() });
                    farthest < rival * rival
                }
            })
    }
}
