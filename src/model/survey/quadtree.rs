//! A quadtree over the occupied points that sifts out those near a segment.
//!
//! A segment crosses the root of the number of leaves, so leaves are large, and each is sifted at once in single
//! precision. Every square has its own coordinates, from −1 to 1, so that this precision serves at any depth.
//! Points are only ever added: the caller skips those that robots have left, and the tree is built anew once they
//! could be half of it.

use std::ops::ControlFlow;

use bevy::math::Vec4;

use super::{Site, SiteId, Survey};
use crate::geometry::{Point, bounds};

/// The points that a leaf holds.
const LANES: usize = 64;
/// A child is a fork, or with this bit a leaf.
const LEAF: u32 = 1 << 31;
const NONE: u32 = u32::MAX;
/// Points may be nearer than the root's coordinates can tell, so this deep a full leaf is chained, not split.
const DEEPEST: u32 = 40;
/// More than the rounding of a few steps in single precision.
const ROUNDING: f32 = 1e-6;
/// An empty lane holds a point that is near hardly anything.
const EMPTY: Vec4 = Vec4::splat(1e30);

#[derive(Clone, Debug)]
struct Leaf {
    len: usize,
    /// An earlier leaf of the same square.
    next: u32,
    /// The x and the y of four points each.
    groups: [[Vec4; 2]; LANES / 4],
    sites: [SiteId; LANES],
}

impl Leaf {
    /// A bit for each lane whose point has |a·x + b·y − c| ≤ `width`.
    #[inline(always)]
    fn sift(&self, [a, b]: [Vec4; 2], c: Vec4, width: Vec4) -> u64 {
        let mut lanes = 0;
        for (place, groups) in self.groups.as_chunks::<4>().0.iter().enumerate().take(self.len.div_ceil(16)) {
            let off = groups.map(|[x, y]| (a * x + b * y - c).abs());
            if off[0].min(off[1]).min(off[2].min(off[3])).cmple(width).any() {
                let near = off.iter().rev().fold(0, |bits, off| bits << 4 | u64::from(off.cmple(width).bitmask()));
                lanes |= near << (16 * place);
            }
        }
        lanes & (u64::MAX >> (LANES - self.len))
    }
}

/// The directions across and along a segment, each with |x| + |y| = 1, so that a square spans −1 to 1 in both.
struct Heading {
    across: [Vec4; 2],
    /// How far across and along the corner of each quadrant is.
    corners: [Point; 4],
    corners_at_once: [Vec4; 2],
}

/// The points near a segment, in the coordinates of one square.
#[derive(Clone, Copy)]
struct Strip {
    across: f64,
    margin: f64,
    from: f64,
    to: f64,
}

#[derive(Debug)]
pub(super) struct Quadtree {
    centre: Point,
    /// One over half the width of the root.
    scale: f64,
    /// The root is first. A quadrant's index has a bit for a negative x, and the next for a negative y.
    forks: Vec<[u32; 4]>,
    leaves: Vec<Leaf>,
    /// For each site, the leaf and the lane where it was last filed.
    places: Vec<[u32; 2]>,
    /// How many more lanes may be taken.
    room: usize,
}

impl Quadtree {
    pub(super) fn of(survey: &Survey) -> Self {
        let [low, high] = bounds(survey.occupied.iter().map(|&site| survey.at(site)));
        let mut tree = Self {
            centre: low.midpoint(high),
            // Twice as wide as the swarm, which seldom grows out of it.
            scale: 1.0 / (high.x - low.x).max(high.y - low.y).max(f64::MIN_POSITIVE),
            forks: vec![[NONE; 4]],
            leaves: Vec::with_capacity(survey.occupied.len() / 16),
            places: vec![[NONE; 2]; survey.sites.len()],
            room: 0,
        };
        survey.occupied.iter().for_each(|&site| _ = tree.file(site, &survey.sites));
        tree.room = survey.occupied.len();
        tree
    }

    /// Adds a site, or follows one that has moved. Returns whether the tree is still worth keeping.
    #[inline(never)]
    pub(super) fn add(&mut self, site: SiteId, sites: &[Site]) -> bool {
        self.places.resize(sites.len(), [NONE; 2]);
        self.file(site, sites) && self.room > 0
    }

    fn localise(&self, at: Point) -> Point {
        (at - self.centre) * self.scale
    }

    /// Returns whether the site is inside the root.
    fn file(&mut self, site: SiteId, sites: &[Site]) -> bool {
        let mut at = self.localise(sites[site.slot()].at);
        if at.x.abs().max(at.y.abs()) > 1.0 {
            return false;
        }
        let (mut fork, mut depth) = (0, 0);
        let (quadrant, mut leaf) = loop {
            let quadrant = usize::from(at.x.is_sign_negative()) | usize::from(at.y.is_sign_negative()) << 1;
            at = at + at - Point::new(1_f64.copysign(at.x), 1_f64.copysign(at.y));
            let child = self.forks[fork][quadrant];
            if child & LEAF != 0 {
                break (quadrant, child ^ LEAF);
            }
            (fork, depth) = (child as usize, depth + 1);
        };
        if self.places[site.slot()][0] != leaf {
            let len = self.leaves.get(leaf as usize).map(|leaf| leaf.len);
            if len == Some(LANES) && depth < DEEPEST {
                self.forks[fork][quadrant] = self.forks.len() as u32;
                self.forks.push([NONE; 4]);
                return self.refile(leaf, sites) && self.file(site, sites);
            }
            if len.is_none_or(|len| len == LANES) {
                let next = std::mem::replace(&mut leaf, self.leaves.len() as u32);
                self.leaves.push(Leaf { len: 0, next, groups: [[EMPTY; 2]; LANES / 4], sites: [site; LANES] });
                self.forks[fork][quadrant] = LEAF | leaf;
            }
            let len = &mut self.leaves[leaf as usize].len;
            self.places[site.slot()] = [leaf, *len as u32];
            *len += 1;
            self.room = self.room.saturating_sub(1);
        }
        let (leaf, lane) = (&mut self.leaves[leaf as usize], self.places[site.slot()][1] as usize);
        let [x, y] = &mut leaf.groups[lane / 4];
        x[lane % 4] = at.x as f32;
        y[lane % 4] = at.y as f32;
        leaf.sites[lane] = site;
        true
    }

    /// Files anew the sites of a leaf that has been split.
    #[cold]
    fn refile(&mut self, leaf: u32, sites: &[Site]) -> bool {
        let room = self.room;
        let inside = self.leaves[leaf as usize].sites.into_iter().all(|site| {
            self.places[site.slot()][0] != leaf || sites[site.slot()].robots == 0 || self.file(site, sites)
        });
        self.room = room;
        inside
    }

    /// Visits at least the occupied sites within `margin` of the segment between two points, some perhaps twice.
    #[inline]
    pub(super) fn along(
        &self,
        ends: [Point; 2],
        margin: f64,
        mut visit: impl FnMut(SiteId) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let along = Some((ends[1] - ends[0]) / (ends[1] - ends[0]).taxicab()).filter(|along| along.is_finite());
        let (along, [a, b]) = (along.unwrap_or(Point::X), ends.map(|end| self.localise(end)));
        let across = Point::new(-along.y, along.x);
        let corners = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)]
            .map(|(x, y)| Point::new(across.dot(Point::new(x, y)), along.dot(Point::new(x, y))));
        let heading = Heading {
            across: [across.x, across.y].map(splat),
            corners,
            corners_at_once: [corners.map(|it| it.x as f32).into(), corners.map(|it| it.y as f32).into()],
        };
        let margin = margin * self.scale + 1e-14 * (1.0 + a.taxicab() + b.taxicab());
        let strip = Strip { across: across.dot(a), margin, from: along.dot(a) - margin, to: along.dot(b) + margin };
        self.walk(0, strip, &heading, &mut visit)
    }

    fn walk(
        &self,
        fork: u32,
        strip: Strip,
        heading: &Heading,
        visit: &mut impl FnMut(SiteId) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let [across, margin, from, to] = [strip.across, strip.margin, strip.from, strip.to].map(|it| it + it);
        let width = Vec4::splat(margin as f32 * (1.0 + ROUNDING) + ROUNDING);
        let ([corners_across, corners_along], edge) = (heading.corners_at_once, Vec4::splat(1.0 + ROUNDING));
        let crossed = (splat(across) - corners_across).abs().cmple(edge + width)
            & (splat(from) - corners_along).max(corners_along - splat(to)).cmple(edge);
        let (mut quadrants, children) = (crossed.bitmask(), &self.forks[fork as usize]);
        while quadrants != 0 {
            let quadrant = quadrants.trailing_zeros() as usize % 4;
            quadrants &= quadrants - 1;
            let (child, corner) = (children[quadrant], heading.corners[quadrant]);
            if child & LEAF == 0 {
                let strip = Strip { across: across - corner.x, margin, from: from - corner.y, to: to - corner.y };
                self.walk(child, strip, heading, visit)?;
                continue;
            }
            let mut next = child ^ LEAF;
            while let Some(leaf) = self.leaves.get(next as usize) {
                let mut lanes = leaf.sift(heading.across, splat(across - corner.x), width);
                while lanes != 0 {
                    visit(leaf.sites[lanes.trailing_zeros() as usize])?;
                    lanes &= lanes - 1;
                }
                next = leaf.next;
            }
        }
        ControlFlow::Continue(())
    }
}

#[inline(always)]
fn splat(number: f64) -> Vec4 {
    Vec4::splat(number as f32)
}
