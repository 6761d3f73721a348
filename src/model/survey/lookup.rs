//! Finds the sites at, or within a hair of, a point.
//!
//! The cells are hashed, and shrink until few sites share one, so a dense cluster costs no more than a cloud.

use bevy::math::DVec2;

use super::{Site, SiteId, Survey};
use crate::geometry::tolerance::{EPSILON, GREY_HIGH, SNAP, WELD};
use crate::geometry::{Marginal, Point, Tolerance, power_of_two_above};

/// Adding this leaves the nearest whole number in the low bits, and round numbers mid-cell.
const ROUND: f64 = 1.5 * (1_u64 << 52) as f64;
/// A new point this far from all others, as a share of the size, is neither snapped, welded nor marginal.
const HAIR: f64 = 2.0 * GREY_HIGH;
/// More sites than this in a bucket are no accident of hashing.
const PACKED: usize = 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Lookup {
    buckets: Vec<SiteId>,
    /// Cells to a unit of length.
    scale: f64,
    /// The scale at which a cell is about a hair wide.
    finest: f64,
    /// Takes a 64-bit hash down to a bucket.
    shift: u32,
}

impl Lookup {
    pub(super) fn clear(&mut self, robots: usize, width: f64) {
        // Mostly empty buckets keep the common answer, "nothing here", predictable.
        let buckets = (robots * if robots < 4096 { 16 } else { 4 }).next_power_of_two().max(2);
        self.buckets.clear();
        self.buckets.resize(buckets, SiteId::NONE);
        let across = (2 + buckets.ilog2() as i32 / 2).max(8);
        self.scale = libm::scalbn(1.0, (across - power_of_two_above(width)).clamp(-1000, 1000));
        self.finest = libm::scalbn(self.scale, 25 - across);
        self.shift = 64 - buckets.trailing_zeros();
    }

    #[inline]
    fn cell(&self, coordinate: f64) -> u64 {
        (coordinate * self.scale + ROUND).to_bits()
    }

    #[inline]
    fn bucket(&self, column: u64, row: u64) -> usize {
        let mixed = (column ^ row.rotate_left(32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> self.shift) as usize
    }

    #[inline]
    pub(super) fn bucket_of(&self, at: Point) -> usize {
        self.bucket(self.cell(at.x), self.cell(at.y))
    }

    /// Whether both points are in one cell, and over `margin` from its edges.
    #[inline(always)]
    fn is_well_inside(&self, points: [Point; 2], margin: f64) -> bool {
        let [a, b] = points.map(|at| DVec2::new(at.x, at.y) * self.scale);
        let (middle, room) = (b + ROUND - ROUND, DVec2::splat(0.5 - margin * self.scale));
        ((a - middle).abs().cmplt(room) & (b - middle).abs().cmplt(room)).all()
    }
}

impl Survey {
    #[inline]
    pub(super) fn link(&mut self, id: SiteId, bucket: usize) {
        let site = &mut self.sites[id.slot()];
        site.bucket = bucket as u32;
        site.next = std::mem::replace(&mut self.lookup.buckets[bucket], id);
    }

    #[inline]
    pub(super) fn unlink(&mut self, id: SiteId) {
        let Site { bucket, next, .. } = self.sites[id.slot()];
        let bucket = bucket as usize;
        let mut before = self.lookup.buckets[bucket];
        if before == id {
            self.lookup.buckets[bucket] = next;
            return;
        }
        while self.sites[before.slot()].next != id {
            before = self.sites[before.slot()].next;
        }
        self.sites[before.slot()].next = next;
    }

    /// Whether a site that goes over a hair to `to` stays well inside a cell that it has to itself.
    #[inline(always)]
    pub(super) fn stays_alone(&self, id: SiteId, to: Point) -> bool {
        let (lookup, radius, site) = (&self.lookup, HAIR * self.reach_bounds()[1], &self.sites[id.slot()]);
        lookup.is_well_inside([site.at, to], radius)
            & ((site.at - to).squared() > radius * radius)
            & (site.next == SiteId::NONE)
            & (lookup.buckets[site.bucket as usize] == id)
    }

    /// Files a site under `to`, if a glance shows that no site, itself included, is within a hair of `to`.
    ///
    /// Returns whether its way is so short that the same glance shows it clear.
    #[inline(never)]
    pub(super) fn relink(&mut self, id: SiteId, to: Point) -> Option<bool> {
        let (from, bucket) = (self.at(id), self.lookup.bucket_of(to));
        let has_room = |size: f64| {
            let near = |at: Point| (at - to).squared() <= (HAIR * size) * (HAIR * size);
            self.lookup.is_well_inside([to, to], HAIR * size)
                && !near(from)
                && !self.chain(bucket).enumerate().any(|(place, other)| near(other.at) || place == PACKED)
        };
        let [least, most] = self.reach_bounds();
        if !(has_room(most) || (has_room(least) && has_room(self.reach()))) {
            return None;
        }
        let mut clear = self.is_short(to - from);
        if clear {
            self.each_near(to, (to - from).taxicab() + HAIR * most, |other, _| clear &= other == id);
        }
        self.unlink(id);
        self.link(id, bucket);
        Some(clear)
    }

    #[inline]
    fn chain(&self, bucket: usize) -> impl Iterator<Item = &Site> {
        std::iter::successors(self.sites.get(self.lookup.buckets[bucket].slot()), |site| {
            self.sites.get(site.next.slot())
        })
    }

    /// Makes the cells smaller if the one at `at` is packed, as on a line or in a tight cluster.
    #[inline(always)]
    fn refine_if_packed(&mut self, at: Point) {
        let finest = self.lookup.finest;
        if self.chain(self.lookup.bucket_of(at)).nth(PACKED).is_some() && 2.0 * self.lookup.scale < finest {
            self.rescale(finest.min(32.0 * self.lookup.scale));
        }
    }

    #[cold]
    fn rescale(&mut self, scale: f64) {
        self.lookup.scale = scale;
        self.lookup.buckets.fill(SiteId::NONE);
        for (id, at) in self.all_sites().collect::<Vec<_>>() {
            self.link(id, self.lookup.bucket_of(at));
        }
    }

    /// Whether `way` is shorter than a cell is wide.
    #[inline]
    pub(super) fn is_short(&self, way: Point) -> bool {
        way.taxicab() * self.lookup.scale < 1.0
    }

    /// Visits each site within `radius` of `at`, perhaps twice, with its distance.
    #[inline]
    pub(crate) fn each_near(&self, at: Point, radius: f64, mut visit: impl FnMut(SiteId, f64)) {
        let lookup = &self.lookup;
        let (left, right) = (lookup.cell(at.x - radius), lookup.cell(at.x + radius));
        let (bottom, top) = (lookup.cell(at.y - radius), lookup.cell(at.y + radius));
        let mut check = |id: SiteId, point: Point| {
            let squared = (point - at).squared();
            if squared <= radius * radius {
                visit(id, squared.sqrt());
            }
        };
        if right.wrapping_sub(left) | top.wrapping_sub(bottom) > 31 {
            return self.all_sites().for_each(|(id, point)| check(id, point));
        }
        for column in left..right + 1 {
            for row in bottom..top + 1 {
                let mut id = lookup.buckets[lookup.bucket(column, row)];
                while let Some(site) = self.sites.get(id.slot()) {
                    check(id, site.at);
                    id = site.next;
                }
            }
        }
    }

    /// The site exactly at `at`. If it is new, the caller must enter or hold it.
    pub(crate) fn site_at(&mut self, at: Point) -> SiteId {
        self.refine_if_packed(at);
        let mut id = self.lookup.buckets[self.lookup.bucket_of(at)];
        while let Some(site) = self.sites.get(id.slot()) {
            if site.at == at {
                return id;
            }
            id = site.next;
        }
        self.create(at)
    }

    /// The nearest anchor within `share` of the reach, or else a site at `at`, which the caller must enter or hold.
    ///
    /// With it comes whether it is so near another site that welding may be due.
    #[inline]
    pub(crate) fn snap(&mut self, at: Point, share: f64, marginal: &Marginal) -> (SiteId, bool) {
        let (mut nearest, mut least, mut weldable) = (SiteId::NONE, f64::INFINITY, 0);
        self.refine_if_packed(at);
        self.each_near(at, HAIR * self.reach_bounds()[1], |id, distance| {
            // The answer may be a snap away from `at`.
            weldable += usize::from(self.within(distance, WELD + SNAP, marginal));
            if distance < least && (self.sites[id.slot()].anchors > 0 || distance == 0.0) {
                (nearest, least) = (id, distance);
            }
        });
        let joins = self.is_within(least, share);
        (if joins { nearest } else { self.create(at) }, weldable > usize::from(joins))
    }

    /// The occupied point that is ≈ the middle of the two ends.
    #[inline]
    pub(crate) fn on_mid(&self, marginal: &Marginal) -> Option<SiteId> {
        let (mut nearest, mut least) = (None, f64::INFINITY);
        self.each_near(self.middle(), GREY_HIGH * self.size(), |id, distance| {
            if distance < least && self.robots_on(id) > 0 {
                (nearest, least) = (Some(id), distance);
            }
        });
        nearest.filter(|_| Tolerance::new(self.size(), marginal).within(least, EPSILON))
    }
}
