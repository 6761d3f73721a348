//! A coarse grid over the occupied points, for neighbours and for what lies on a robot's way.
//!
//! Points are only ever added. Those that robots have left are skipped when met, and the grid is
//! built anew once they could be half of it.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{SiteId, Survey};
use crate::geometry::tolerance::{GREY_HIGH, WELD};
use crate::geometry::{Point, bounds};

/// Up to this many points, looking at them all is faster than a grid.
const FEW: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Entry {
    at: Point,
    site: SiteId,
    next: u32,
}

#[derive(Debug)]
pub(super) struct Grid {
    low: Point,
    /// Cells to a unit of length.
    scale: f64,
    columns: usize,
    rows: usize,
    cells: Vec<u32>,
    entries: Vec<Entry>,
    /// For each site, its latest entry and that entry's cell.
    latest: Vec<(u32, u32)>,
    room: usize,
}

impl Grid {
    pub(super) fn of(sites: &[SiteId], points: &[Point]) -> Self {
        let [low, high] = bounds(points.iter().copied());
        let (span, count) = (high - low, 2.0 * points.len() as f64);
        let scale = (count / (span.x * span.y)).sqrt().min(count / span.x.max(span.y)).min(f64::MAX);
        let (columns, rows) = ((span.x * scale) as usize + 1, (span.y * scale) as usize + 1);
        let room = 2 * points.len();
        let (cells, entries) = (vec![u32::MAX; columns * rows], Vec::with_capacity(room));
        let mut grid = Self { low, scale, columns, rows, cells, entries, latest: Vec::new(), room };
        for (&site, &at) in sites.iter().zip(points) {
            grid.add(site, at);
        }
        grid
    }

    /// Returns whether there is room for more.
    #[inline]
    pub(super) fn add(&mut self, site: SiteId, at: Point) -> bool {
        let cell = self.row(at.y) * self.columns + self.column(at.x);
        match self.latest.get(site.slot()) {
            Some(&(entry, there)) if there as usize == cell => {
                self.entries[entry as usize].at = at;
                return true;
            }
            Some(_) => {}
            None => self.latest.resize(site.slot() + self.room / 2, (u32::MAX, u32::MAX)),
        }
        self.latest[site.slot()] = (self.entries.len() as u32, cell as u32);
        let next = std::mem::replace(&mut self.cells[cell], self.entries.len() as u32);
        self.entries.push(Entry { at, site, next });
        self.entries.len() < self.room
    }

    /// Points beyond the grid belong to its outermost cells.
    #[inline]
    fn column(&self, x: f64) -> usize {
        (((x - self.low.x) * self.scale) as u32 as usize).min(self.columns - 1)
    }

    #[inline]
    fn row(&self, y: f64) -> usize {
        (((y - self.low.y) * self.scale) as u32 as usize).min(self.rows - 1)
    }

    /// Visits at least the entries within `margin` of the segment from `a` to `b`.
    #[inline]
    fn along(
        &self,
        a: Point,
        b: Point,
        margin: f64,
        mut visit: impl FnMut(SiteId, Point) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (middle, half) = (a.midpoint(b), (b - a) * 0.5);
        let (spot, reach) = ((middle - self.low) * self.scale, (half.x.abs() + half.y.abs() + margin) * self.scale);
        let (column, row) = (self.column(middle.x), self.row(middle.y));
        let inside = |at: f64, cell: usize| (at - f64::from(cell as u32) - 0.5).abs() + reach < 0.5;
        if inside(spot.x, column) & inside(spot.y, row) {
            return self.visit_cell(self.cells[row * self.columns + column], &mut visit);
        }
        let (a, b) = if a.y <= b.y { (a, b) } else { (b, a) };
        let (first, last) = (self.row(a.y - margin), self.row(b.y + margin));
        let x_at = |y: f64, otherwise: f64| {
            if b.y > a.y { a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0) } else { otherwise }
        };
        for row in first..last + 1 {
            let edge = |row: usize| self.low.y + row as f64 / self.scale;
            let enters = if row == first { a.x } else { x_at(edge(row) - margin, a.x) };
            let leaves = if row == last { b.x } else { x_at(edge(row + 1) + margin, b.x) };
            let (left, right) = if enters < leaves { (enters, leaves) } else { (leaves, enters) };
            let cells =
                row * self.columns + self.column(left - margin)..row * self.columns + self.column(right + margin) + 1;
            for &head in &self.cells[cells] {
                self.visit_cell(head, &mut visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn visit_cell(&self, mut next: u32, visit: &mut impl FnMut(SiteId, Point) -> ControlFlow<()>) -> ControlFlow<()> {
        while let Some(entry) = self.entries.get(next as usize) {
            visit(entry.site, entry.at)?;
            next = entry.next;
        }
        ControlFlow::Continue(())
    }
}

impl Survey {
    fn is_occupied(&self, site: SiteId, at: Point) -> bool {
        self.robots_on(site) > 0 && self.at(site) == at
    }

    /// Visits the occupied points strictly between `from` and `to`, one of which is occupied, in no order and perhaps twice.
    #[inline]
    pub(crate) fn on_the_way(
        &self,
        from: Point,
        to: Point,
        mut visit: impl FnMut(SiteId) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (way, margin) = (to - from, WELD * self.size());
        let (squared, band) = (way.squared(), margin * margin * way.squared());
        let mut check = |site: SiteId, at: Point| {
            let (off, along) = (way.cross(at - from), way.dot(at - from));
            // Both sides are squares of a length times the way's, which saves a root.
            let inside = along.min(squared - along);
            if (off * off <= band) & (inside * inside.abs() > band) && self.is_occupied(site, at) {
                visit(site)?;
            }
            ControlFlow::Continue(())
        };
        if self.points.len() <= FEW {
            // The robot's own point is always in line, and mostly no other is.
            let in_line = |at: &&Point| way.cross(**at - from).powi(2) <= band;
            if self.points.iter().filter(in_line).count() < 2 {
                return ControlFlow::Continue(());
            }
            self.occupied.iter().zip(&self.points).try_for_each(|(&site, &at)| check(site, at))
        } else {
            self.grid().along(from, to, margin, check)
        }
    }

    /// Other occupied points, among them the nearest to `site` and all that nearly tie with it.
    pub(crate) fn neighbours(&self, site: SiteId) -> SmallVec<[SiteId; FEW]> {
        if self.points.len() <= FEW {
            return self.occupied.iter().copied().filter(|&other| other != site).collect();
        }
        let (grid, me, slack) = (self.grid(), self.at(site), 2.0 * GREY_HIGH * self.size());
        let mut radius = 1.0 / grid.scale;
        loop {
            let (mut found, mut least) = (SmallVec::new(), radius);
            let _ = grid.along(me, me, radius + slack, |other, at| {
                let distance = at.distance(me);
                if distance <= least + slack && other != site && self.is_occupied(other, at) {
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
