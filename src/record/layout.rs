//! Divides a frame among the header and the panes.

use crate::figure::{Area, grid};
use crate::scenario::presentation::Size;

/// From one line of a caption to the next.
pub(super) const LINE: f64 = 19.0;
/// A pane this wide has its counters beside its label.
pub(super) const WIDE: f64 = 560.0;

/// Where things go, in points.
pub(super) struct FrameLayout {
    pub(super) size: Size,
    /// Pixels to the point.
    pub(super) scale: f64,
    pub(super) frame: Area,
    /// All of one size, on whole pixels.
    pub(super) panes: Vec<Area>,
    /// The height at the top of each pane that words cover.
    pub(super) covered: f64,
    pub(super) header: f64,
    /// How many lines a long caption may take.
    pub(super) lines: usize,
}

impl FrameLayout {
    /// Each of the `count` panes has its counters and then so many `notes`, or neither.
    pub(super) fn new(size: Size, count: usize, header: f64, notes: usize) -> Self {
        let (width, height) = (f64::from(size.width), f64::from(size.height));
        // Text shrinks less than a small frame does, so that it can still be read.
        let share = (width * height / (1280.0 * 720.0)).sqrt();
        let scale = share.max(share.powf(0.6));
        let frame = Area::new(0.0, 0.0, width / scale, height / scale);

        if count == 1 {
            let covered = header + if notes > 0 { LINE * (notes + 1) as f64 + 6.0 } else { 0.0 };
            return Self { size, scale, frame, panes: vec![frame], covered, header, lines: 1 };
        }
        let top = (header * scale).round().min(height / 2.0);
        let cells = grid(count, [0.0, top, width, height - top].map(|side| side as f32), (2.0 * scale).ceil() as f32);
        let pane = |cell: [f32; 4]| {
            let [left, top, width, height] = cell.map(|side| f64::from(side.floor()) / scale);
            Area::new(left, top, width, height)
        };
        let panes: Vec<Area> = cells.into_iter().map(pane).collect();
        let lines = if panes[0].height > panes[0].width { 2 } else { 1 };
        let rows = if notes > 0 { notes * lines + usize::from(panes[0].width < WIDE) } else { 0 };
        Self { size, scale, frame, panes, covered: 34.0 + LINE * rows as f64, header: top / scale, lines }
    }
}
