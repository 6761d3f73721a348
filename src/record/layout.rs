//! Divides a frame among the header, the panes, the inset and the caption.

use crate::figure::{Area, grid};
use crate::scenario::presentation::Size;

/// From one line of a pane's labels to the next.
pub(super) const LINE: f64 = 19.0;
/// A pane this wide has its counters beside its label.
pub(super) const WIDE: f64 = 620.0;
/// The room under a lone pane for its verdict.
pub(super) const FOOT: f64 = 62.0;
/// The share of the width that an inset takes.
const INSET: f64 = 0.33;

/// A frame's pixels, and how many of them make a point.
#[derive(Clone, Copy)]
pub(super) struct FrameSize {
    pub(super) size: Size,
    pub(super) scale: f64,
}

impl FrameSize {
    pub(super) fn new(size: Size) -> Self {
        // Text shrinks less than a small frame does, so that it can still be read.
        let share = (f64::from(size.width) * f64::from(size.height) / (1280.0 * 720.0)).sqrt();
        Self { size, scale: share.max(share.powf(0.6)) }
    }

    /// The same picture, with at most so many pixels across and down.
    pub(super) fn within(self, most: Size) -> Self {
        let share = |most: u32, side: u32| f64::from(most) / f64::from(side);
        let share = share(most.width, self.size.width).min(share(most.height, self.size.height)).min(1.0);
        let [width, height] = [self.size.width, self.size.height].map(|side| (f64::from(side) * share).ceil() as u32);
        Self { size: Size { width, height }, scale: self.scale * share }
    }

    /// In points.
    pub(super) fn area(self) -> Area {
        Area::new(0.0, 0.0, f64::from(self.size.width) / self.scale, f64::from(self.size.height) / self.scale)
    }
}

/// What a shot needs room for. Heights are in points.
pub(super) struct Needs {
    pub(super) panes: usize,
    pub(super) header: f64,
    /// How many lines each pane has under its counters. With none it has no counters either.
    pub(super) notes: usize,
    pub(super) caption: f64,
    pub(super) inset: bool,
}

/// Where things go, in points.
#[derive(Clone)]
pub(super) struct FrameLayout {
    pub(super) frame: Area,
    pub(super) header: f64,
    /// All of one size.
    pub(super) panes: Vec<Area>,
    /// The heights at the top and at the bottom of each pane that robots keep out of.
    pub(super) covered: [f64; 2],
    /// How many lines a long note may take.
    pub(super) lines: usize,
    /// It lies outside the frame if there is none.
    pub(super) inset: Area,
    pub(super) caption: Area,
}

impl FrameLayout {
    pub(super) fn new(size: FrameSize, Needs { panes: count, header, notes, caption, inset }: Needs) -> Self {
        let (frame, scale) = (size.area(), size.scale);
        let whole_pixels = |length: f64| (length * scale).round() / scale;
        let height = whole_pixels(frame.height - caption);
        let caption = frame.trimmed(height, 0.0);
        let width = if inset { whole_pixels((1.0 - INSET) * frame.width) } else { frame.width };
        let inset = Area::new(width, 0.0, INSET * frame.width, height);
        if count <= 1 {
            let top = header + if notes > 0 { LINE * (notes + 1) as f64 + 6.0 } else { 0.0 };
            let foot = if caption.height > 1.0 { 0.0 } else { FOOT.min(0.16 * height) };
            let (panes, covered) = (vec![Area::new(0.0, 0.0, width, height)], [top.min(0.4 * height), foot]);
            return Self { frame, header, panes, covered, lines: 1, inset, caption };
        }
        let header = whole_pixels(header.min(height / 2.0));
        let [left, top, across, down] = [0.0, header, width, height - header].map(|side| (side * scale).round() as f32);
        let pane = |cell: [f32; 4]| {
            let [left, top, width, height] = cell.map(|side| f64::from(side.floor()) / scale);
            Area::new(left, top, width, height)
        };
        let gap = (2.0 * scale).ceil() as f32;
        // Under a caption four panes would fit in one row too, but a line of robots needs their width.
        let cells = if count == 4 && (1.0..2.6).contains(&(across / down)) {
            let half = ((down - gap) / 2.0).floor();
            [top, top + half + gap].into_iter().flat_map(|top| grid(2, [left, top, across, half], gap)).collect()
        } else {
            grid(count, [left, top, across, down], gap)
        };
        let panes: Vec<Area> = cells.into_iter().map(pane).collect();
        let lines = if panes[0].height > panes[0].width { 2 } else { 1 };
        let rows = if notes > 0 { notes * lines + usize::from(panes[0].width < WIDE) } else { 0 };
        let covered = [(38.0 + LINE * rows as f64).min(panes[0].height / 2.0), 0.0];
        Self { frame, header, panes, covered, lines, inset, caption }
    }

    /// The layout a `share` of the way to `goal`, which has as many panes.
    pub(super) fn towards(&self, goal: &Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * share;
        let area = |a: Area, b: Area| {
            Area::new(mix(a.left, b.left), mix(a.top, b.top), mix(a.width, b.width), mix(a.height, b.height))
        };
        Self {
            panes: self.panes.iter().zip(&goal.panes).map(|(&from, &to)| area(from, to)).collect(),
            covered: [0, 1].map(|side| mix(self.covered[side], goal.covered[side])),
            inset: area(self.inset, goal.inset),
            ..goal.clone()
        }
    }
}
