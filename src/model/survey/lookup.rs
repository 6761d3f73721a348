//! Finds the sites at, or within a hair of, a point.
//!
//! The cells are a millionth of the swarm's width and hashed, so a dense cluster costs no more than a cloud.

use super::{Site, SiteId, Survey};
use crate::geometry::tolerance::{EPSILON, GREY_HIGH};
use crate::geometry::{Marginal, Point, Tolerance, power_of_two_above};

#[derive(Clone, Debug, Default)]
pub(super) struct Lookup {
    buckets: Vec<SiteId>,
    /// Cells to a unit of length.
    scale: f64,
    /// Takes a 64-bit hash down to a bucket.
    shift: u32,
}

impl Lookup {
    pub(super) fn clear(&mut self, robots: usize, width: f64) {
        // Mostly empty buckets keep the common answer, "nothing here", predictable.
        let buckets = (robots * if robots < 4096 { 16 } else { 4 }).next_power_of_two().max(2);
        self.buckets.clear();
        self.buckets.resize(buckets, SiteId::NONE);
        self.scale = libm::scalbn(1.0, (18 - power_of_two_above(width)).clamp(-1000, 1000));
        self.shift = 64 - buckets.trailing_zeros();
    }

    #[inline]
    fn cell(&self, coordinate: f64) -> u64 {
        // Adding this leaves the nearest whole number in the low bits, and round numbers mid-cell.
        const ROUND: f64 = 1.5 * (1_u64 << 52) as f64;
        (coordinate * self.scale + ROUND).to_bits()
    }

    #[inline]
    fn bucket(&self, column: u64, row: u64) -> usize {
        let mixed =
            column.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ row.wrapping_mul(0xc2b2_ae3d_27d4_eb4f).rotate_left(29);
        (mixed.wrapping_mul(0xd6e8_feb8_6659_fd93) >> self.shift) as usize
    }

    #[inline]
    fn bucket_of(&self, at: Point) -> usize {
        self.bucket(self.cell(at.x), self.cell(at.y))
    }
}

impl Survey {
    #[inline]
    pub(super) fn link(&mut self, id: SiteId) {
        let site = &mut self.sites[id.slot()];
        let bucket = self.lookup.bucket_of(site.at);
        site.next = std::mem::replace(&mut self.lookup.buckets[bucket], id);
    }

    #[inline]
    pub(super) fn unlink(&mut self, id: SiteId) {
        let Site { at, next, .. } = self.sites[id.slot()];
        let bucket = self.lookup.bucket_of(at);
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
        if right.wrapping_sub(left) | top.wrapping_sub(bottom) > 3 {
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
        let mut id = self.lookup.buckets[self.lookup.bucket_of(at)];
        while let Some(site) = self.sites.get(id.slot()) {
            if site.at == at {
                return id;
            }
            id = site.next;
        }
        self.create(at)
    }

    /// The nearest anchor within `share` of the size, or else a site at `at`, which the caller must enter or hold.
    ///
    /// Sets `crowded` if the answer is so near another site that welding may be due.
    #[inline]
    pub(crate) fn snap(&mut self, at: Point, share: f64, tolerance: Tolerance, crowded: &mut bool) -> SiteId {
        let (mut nearest, mut least, mut near) = (SiteId::NONE, f64::INFINITY, 0);
        self.each_near(at, 2.0 * GREY_HIGH * tolerance.size, |id, distance| {
            near += 1;
            if distance < least && (self.sites[id.slot()].anchors > 0 || distance == 0.0) {
                (nearest, least) = (id, distance);
            }
        });
        if near == 0 {
            return self.create(at);
        }
        let joins = tolerance.within(least, share);
        *crowded |= near > 1 || !joins;
        if joins { nearest } else { self.create(at) }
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
