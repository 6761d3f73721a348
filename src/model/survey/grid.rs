//! A grid over the occupied points, finer where they crowd, for neighbours and for what lies on a robot's way.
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

/// A cell with more entries than this is cut into `CUT` by `CUT` smaller ones.
const PACKED: u32 = 24;
const CUT: usize = 4;
/// A cell holds its latest entry, or `NONE`, or with this bit the mesh that it was cut into.
const MESH: u32 = 1 << 31;
const NONE: u32 = MESH - 1;

#[derive(Clone, Copy, Debug)]
struct Entry {
    at: Point,
    site: SiteId,
    next: u32,
    /// How many entries follow it.
    behind: u32,
}

/// A rectangle of cells. Points beyond it belong to its outermost ones.
#[derive(Clone, Copy, Debug)]
struct Mesh {
    low: Point,
    /// Cells to a unit of length.
    scale: f64,
    columns: usize,
    rows: usize,
    first_cell: usize,
}

impl Mesh {
    #[inline]
    fn column(&self, x: f64) -> usize {
        (((x - self.low.x) * self.scale) as u32 as usize).min(self.columns - 1)
    }

    #[inline]
    fn row(&self, y: f64) -> usize {
        (((y - self.low.y) * self.scale) as u32 as usize).min(self.rows - 1)
    }

    #[inline]
    fn cell(&self, row: usize, x: f64) -> usize {
        self.first_cell + row * self.columns + self.column(x)
    }
}

#[derive(Debug)]
pub(super) struct Grid {
    /// The first covers the swarm.
    meshes: Vec<Mesh>,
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
        let (meshes, room) = (vec![Mesh { low, scale, columns, rows, first_cell: 0 }], 2 * points.len());
        let (cells, entries) = (vec![NONE; columns * rows], Vec::with_capacity(room));
        let mut grid = Self { meshes, cells, entries, latest: Vec::new(), room };
        for (&site, &at) in sites.iter().zip(points) {
            grid.add(site, at);
        }
        grid
    }

    /// Returns whether there is room for more.
    #[inline]
    pub(super) fn add(&mut self, site: SiteId, at: Point) -> bool {
        let mut mesh = self.meshes[0];
        let mut cell = mesh.cell(mesh.row(at.y), at.x);
        while self.cells[cell] & MESH != 0 {
            mesh = self.meshes[(self.cells[cell] ^ MESH) as usize];
            cell = mesh.cell(mesh.row(at.y), at.x);
        }
        match self.latest.get(site.slot()) {
            Some(&(entry, there)) if there as usize == cell => {
                self.entries[entry as usize].at = at;
                return true;
            }
            Some(_) => {}
            None => self.latest.resize(site.slot() + self.room / 2, (NONE, NONE)),
        }
        let entry = self.entries.len() as u32;
        self.latest[site.slot()] = (entry, cell as u32);
        self.entries.push(Entry { at, site, next: NONE, behind: 0 });
        // No cut would part points that lie beyond the grid, so there is a finest one.
        if self.file(entry, cell) >= PACKED && mesh.scale < 1e8 * self.meshes[0].scale {
            self.cut(cell, mesh, at);
        }
        self.entries.len() < self.room
    }

    /// Puts an entry at the head of a cell, and returns how many are behind it.
    #[inline]
    fn file(&mut self, entry: u32, cell: usize) -> u32 {
        let next = std::mem::replace(&mut self.cells[cell], entry);
        let behind = self.entries.get(next as usize).map_or(0, |next| next.behind + 1);
        let entry = &mut self.entries[entry as usize];
        (entry.next, entry.behind) = (next, behind);
        behind
    }

    /// Cuts up the cell of `outer` that holds `at`.
    #[cold]
    fn cut(&mut self, cell: usize, outer: Mesh, at: Point) {
        let low = outer.low + Point::new(outer.column(at.x) as f64, outer.row(at.y) as f64) / outer.scale;
        let mesh = Mesh { low, scale: outer.scale * CUT as f64, columns: CUT, rows: CUT, first_cell: self.cells.len() };
        let mut index = std::mem::replace(&mut self.cells[cell], MESH | self.meshes.len() as u32);
        self.meshes.push(mesh);
        self.cells.extend([NONE; CUT * CUT]);
        while let Some(&Entry { at, site, next, .. }) = self.entries.get(index as usize) {
            let cell = mesh.cell(mesh.row(at.y), at.x);
            self.file(index, cell);
            if self.latest[site.slot()].0 == index {
                self.latest[site.slot()].1 = cell as u32;
            }
            index = next;
        }
    }

    /// Visits at least the entries of a mesh that are within `margin` of the segment from `a` to `b`.
    fn along(
        &self,
        mesh: usize,
        [a, b]: [Point; 2],
        margin: f64,
        visit: &mut impl FnMut(SiteId, Point) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mesh, (a, b)) = (&self.meshes[mesh], if a.y <= b.y { (a, b) } else { (b, a) });
        let (first, last) = (mesh.row(a.y - margin), mesh.row(b.y + margin));
        let (side, rise) = (1.0 / mesh.scale, 1.0 / (b.y - a.y));
        let x_at = |row: usize, beyond: f64, otherwise: f64| {
            let share = (mesh.low.y + f64::from(row as u32) * side + beyond - a.y) * rise;
            if share.is_finite() { a.x + (b.x - a.x) * share.clamp(0.0, 1.0) } else { otherwise }
        };
        for row in first..last + 1 {
            let enters = if row == first { a.x } else { x_at(row, -margin, a.x) };
            let leaves = if row == last { b.x } else { x_at(row + 1, margin, b.x) };
            let (left, right) = if enters < leaves { (enters, leaves) } else { (leaves, enters) };
            for &head in &self.cells[mesh.cell(row, left - margin)..mesh.cell(row, right + margin) + 1] {
                if head & MESH != 0 {
                    self.along((head ^ MESH) as usize, [a, b], margin, visit)?;
                }
                let mut next = head;
                while let Some(entry) = self.entries.get(next as usize) {
                    visit(entry.site, entry.at)?;
                    next = entry.next;
                }
            }
        }
        ControlFlow::Continue(())
    }
}

impl Survey {
    fn is_occupied(&self, site: SiteId, at: Point) -> bool {
        self.robots_on(site) > 0 && self.at(site) == at
    }

    /// Visits the occupied points strictly between `from` and `to`, one of which is occupied.
    /// They come in no order, and perhaps twice.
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
            self.grid().along(0, [from, to], margin, &mut check)
        }
    }

    /// Other occupied points, among them the nearest to `site` and all that nearly tie with it.
    pub(crate) fn neighbours(&self, site: SiteId) -> SmallVec<[SiteId; FEW]> {
        if self.points.len() <= FEW {
            return self.occupied.iter().copied().filter(|&other| other != site).collect();
        }
        let (grid, me, slack) = (self.grid(), self.at(site), 2.0 * GREY_HIGH * self.size());
        let mut radius = 1.0 / grid.meshes[0].scale;
        loop {
            let (mut found, mut least) = (SmallVec::new(), radius);
            let _ = grid.along(0, [me, me], radius + slack, &mut |other, at| {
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
