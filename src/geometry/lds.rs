//! The longest distance segments (LDS): the pairs of points that are as far apart as any.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use smallvec::SmallVec;

use super::sec::farthest;
use super::tolerance::GREY_HIGH;
use super::{Circle, Marginal, Point, Tolerance, bounds};

/// Pairs shorter than this share of the longest cannot tie with it, nor nearly.
const CONTENDER: f64 = 1.0 - 2.0 * GREY_HIGH;
/// A dense polygon has a hundred contenders for each corner. Past this many, the ties are found by a second search.
const MOST_CONTENDERS: usize = 1 << 16;

/// The longest distance segments of some distinct points, as indices into them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lds {
    /// The largest distance.
    pub(crate) size: f64,
    /// A pair that attains it; the one point twice if there is no other.
    pub(crate) axis: [usize; 2],
    /// Every pair whose distance ≈ the size, each with its lower index first, in order.
    pub(crate) pairs: Pairs,
    /// Some circle around the points, which lets a caller rule out new ends cheaply.
    pub(crate) around: Option<Circle>,
}

/// Pairs of indices. A million corners of a polygon have millions, so they are kept small, and shared by clones.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Pairs {
    #[default]
    None,
    One([usize; 2]),
    Many(Arc<Vec<[u32; 2]>>),
}

impl Pairs {
    fn of(mut pairs: SmallVec<[[u32; 2]; 2]>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        match pairs[..] {
            [] => Self::None,
            [pair] => Self::One(pair.map(|index| index as usize)),
            _ => Self::Many(Arc::new(pairs.into_vec())),
        }
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Self::One(_))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = [usize; 2]> {
        let (one, many) = match self {
            Self::None => (None, &[][..]),
            Self::One(pair) => (Some(*pair), &[][..]),
            Self::Many(pairs) => (None, &pairs[..]),
        };
        one.into_iter().chain(many.iter().map(|pair| pair.map(|index| index as usize)))
    }
}

/// The pairs met so far that were nearly the longest.
struct Contest<'a> {
    points: &'a [Point],
    longest: f64,
    axis: [usize; 2],
    contenders: SmallVec<[([usize; 2], f64); 4]>,
    /// Whether some contenders were not kept.
    overflowed: bool,
    /// Once the longest is known, each contender is judged at once, and only the ties are kept.
    tolerance: Option<Tolerance<'a>>,
    ties: SmallVec<[[u32; 2]; 2]>,
}

impl Contest<'_> {
    #[inline]
    fn enter(&mut self, a: usize, b: usize) {
        let squared = (self.points[a] - self.points[b]).squared();
        if squared < self.longest * (CONTENDER * CONTENDER) {
            return;
        }
        if let Some(tolerance) = self.tolerance {
            return self.judge([a, b], squared, tolerance);
        }
        if squared * (CONTENDER * CONTENDER) > self.longest {
            self.contenders.clear();
            self.overflowed = false;
        }
        if squared > self.longest {
            (self.longest, self.axis) = (squared, [a, b]);
        }
        if self.contenders.len() < MOST_CONTENDERS {
            self.contenders.push(([a, b], squared));
        } else {
            self.overflowed = true;
        }
    }

    fn judge(&mut self, pair: [usize; 2], squared: f64, tolerance: Tolerance) {
        if squared == self.longest || tolerance.same(squared.sqrt(), tolerance.size) {
            self.ties.push(pair.map(|index| index as u32));
        }
    }

    /// Drops the candidates too near the centre of `around` to be an end.
    fn narrow(&self, candidates: impl Iterator<Item = usize>, around: Circle) -> Vec<usize> {
        let least = (self.longest.sqrt() * CONTENDER - around.radius).max(0.0);
        candidates.filter(|&i| (self.points[i] - around.centre).squared() >= least * least).collect()
    }

    /// Pairs each candidate only with those nearly opposite it, seen from the centre of `around`.
    fn enter_opposites(&mut self, candidates: &[usize], around: Circle) {
        let mut by_angle: Vec<(f64, usize)> =
            candidates.iter().map(|&i| ((self.points[i] - around.centre).angle(), i)).collect();
        by_angle.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(angle, a) in &by_angle {
            let (near, far) = (self.points[a].distance(around.centre), around.radius);
            let cosine = (self.longest * CONTENDER * CONTENDER - near * near - far * far) / (2.0 * near * far);
            let window = if cosine > 0.0 { libm::acos(cosine.min(1.0)) + 1e-7 } else { PI };
            for opposite in [angle + PI - TAU, angle + PI] {
                let first = by_angle.partition_point(|other| other.0 < opposite - window);
                for &(_, b) in by_angle[first..].iter().take_while(|other| other.0 <= opposite + window) {
                    if a < b {
                        self.enter(a, b);
                    }
                }
            }
        }
    }

    /// Searches many points, and returns the circle that it drew around them.
    fn search(&mut self) -> Circle {
        let points = self.points;
        let [low, high] = bounds(points.iter().copied());
        let centre = low.midpoint(high);
        let a = farthest(points, centre);
        let b = farthest(points, points[a]);
        self.enter(a.min(b), a.max(b));
        let around = Circle { centre, radius: centre.distance(points[a]) };
        let candidates = self.narrow(0..points.len(), around);
        if candidates.len() <= 4 * Lds::FEW {
            for (place, &b) in candidates.iter().enumerate() {
                candidates[..place].iter().for_each(|&a| self.enter(a, b));
            }
        } else {
            let rim: Vec<Point> = candidates.iter().map(|&i| points[i]).collect();
            let centre = Circle::enclosing(&rim).centre;
            let tight = Circle { centre, radius: centre.distance(rim[farthest(&rim, centre)]) };
            let candidates = self.narrow(candidates.into_iter(), tight);
            self.enter_opposites(&candidates, tight);
        }
        around
    }
}

/// Among a few points, the pair that is longer than all others by far, found with no branch to mispredict.
fn clear_winner(points: &[Point]) -> Option<[usize; 2]> {
    if !(2..=Lds::FEW).contains(&points.len()) {
        return None;
    }
    // The bits of a positive number order as it does, and its lowest ten can carry the pair.
    let (mut first, mut second) = (0_u64, 0_u64);
    for (b, &q) in points.iter().enumerate() {
        for (a, &p) in points[..b].iter().enumerate() {
            let key = ((p - q).squared().to_bits() & !0x3ff) | (a << 5 | b) as u64;
            (first, second) = (first.max(key), second.max(first.min(key)));
        }
    }
    let clear = f64::from_bits(second) < f64::from_bits(first & !0x3ff) * (CONTENDER * CONTENDER);
    clear.then_some([first as usize >> 5 & 31, first as usize & 31])
}

impl Lds {
    /// Up to this many points, trying every pair is fastest.
    pub(crate) const FEW: usize = 24;

    /// Finds them among distinct `points`, raising `marginal` on a near tie.
    pub(crate) fn of(points: &[Point], marginal: &Marginal) -> Self {
        if let Some(axis) = clear_winner(points) {
            let size = points[axis[0]].distance(points[axis[1]]);
            return Self { size, axis, pairs: Pairs::One(axis), around: None };
        }
        let mut contest = Contest {
            points,
            longest: 0.0,
            axis: [0, 0],
            contenders: SmallVec::new(),
            overflowed: false,
            tolerance: None,
            ties: SmallVec::new(),
        };
        let around = (points.len() > Self::FEW).then(|| contest.search());
        if around.is_none() {
            for b in 1..points.len() {
                (0..b).for_each(|a| contest.enter(a, b));
            }
        }
        let size = contest.longest.sqrt();
        let tolerance = Tolerance::new(size, marginal);
        if contest.overflowed {
            contest.tolerance = Some(tolerance);
            contest.search();
        } else {
            for (pair, squared) in std::mem::take(&mut contest.contenders) {
                contest.judge(pair, squared, tolerance);
            }
        }
        Self { size, axis: contest.axis, pairs: Pairs::of(contest.ties), around }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::samples::{config, swarms};

    proptest! {
        #![proptest_config(config())]
        #[test]
        fn the_segments_are_those_that_brute_force_finds(points in prop_oneof![swarms(20), swarms(300)]) {
            let all = || (0..points.len()).flat_map(|a| (a + 1..points.len()).map(move |b| [a, b]));
            let length = |[a, b]: [usize; 2]| points[a].distance(points[b]);
            let size = all().map(length).fold(0.0, f64::max);
            let expected: Vec<_> = all().filter(|&pair| size - length(pair) <= 1e-9 * size).collect();
            let lds = Lds::of(&points, &Marginal::default());
            prop_assert_eq!(lds.size, size);
            prop_assert_eq!(length(lds.axis), size);
            prop_assert_eq!(lds.pairs.iter().collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn large_regular_polygons_have_all_their_ties_and_are_not_marginal() {
        for (n, ties) in [(1000, 500), (1001, 1001)] {
            let points: Vec<_> = (0..n).map(|i| Point::polar(1.0, TAU * f64::from(i) / f64::from(n))).collect();
            let marginal = Marginal::default();
            assert_eq!(Lds::of(&points, &marginal).pairs.iter().count(), ties);
            assert!(!marginal.is_raised());
        }
    }

    #[test]
    fn a_near_tie_is_marginal() {
        let marginal = Marginal::default();
        let points = [Point::new(-1.0, 0.0), Point::X, Point::new(0.0, -1.0), Point::new(0.0, 1.0 + 1e-8)];
        assert_eq!(Lds::of(&points, &marginal).pairs.iter().count(), 1);
        assert!(marginal.is_raised());
    }

    #[test]
    fn ties_are_all_found_where_there_are_too_many_contenders_to_keep() {
        // Two short arcs face each other. A chord that is an angle a off the diameter is shorter by a² / 8 of it.
        let arc = |turn: f64| (0..300).map(move |step| Point::polar(1.0, turn + 1e-6 * f64::from(step)));
        let points: Vec<Point> = arc(0.0).chain(arc(PI)).collect();
        let expected =
            (0..300_usize).flat_map(|a| (0..300).filter(move |&b| a.abs_diff(b) <= 89).map(move |b| [a, 300 + b]));
        let marginal = Marginal::default();
        assert!(Lds::of(&points, &marginal).pairs.iter().eq(expected) && marginal.is_raised());
    }
}
