//! Several panes' figures on one page, under one title and over one legend.

use std::sync::Arc;

use super::{FigureKind, FigurePage, PageBuilder, TEXT_WIDTH, THEME};
use crate::Result;
use crate::engine::Setup;
use crate::figure::{grid, palette};
use crate::geometry::Point;
use crate::scenario::presentation::Presentation;

impl PageBuilder<'_> {
    /// What it would draw of its own setup, for each of these with its label.
    pub(crate) async fn tiles(&self, panes: &[(String, Arc<Setup>)]) -> Result<FigurePage> {
        let setups: Vec<Arc<Setup>> = panes.iter().map(|(_, setup)| Arc::clone(setup)).collect();
        let mut page = self.page(TEXT_WIDTH);
        let width = page.drawing.width;
        let spare = self.spare(&page, |below| self.footer(below, &setups));
        let is_square = matches!(self.kind, FigureKind::Configuration | FigureKind::Trajectories);
        let (columns, shape) = match spare {
            Some(height) => {
                let [.., across, down] =
                    grid(panes.len(), [0.0, 0.0, width as f32, height as f32], 0.0)[0].map(f64::from);
                ((width / across).round() as usize, Some([across, down]))
            }
            None if is_square => {
                let columns = if matches!(panes.len(), 2 | 4) { 2 } else { 3 };
                (columns, Some([width / columns as f64, width / columns as f64 + 20.0]))
            }
            None => (1, None),
        };
        let differ = setups.iter().any(|setup| setup.scheduler_name() != setups[0].scheduler_name());
        for row in panes.chunks(columns) {
            let top = page.drawing.height;
            for (column, (label, setup)) in row.iter().enumerate() {
                // A diagram's key differs from pane to pane.
                let legend = self.presentation.legend && self.kind == FigureKind::Transitions;
                let presentation = &Presentation { title: Some(label.clone()), legend, ..self.presentation.clone() };
                let ink = if differ { palette::scheduler(setup.scheduler_name()).into() } else { THEME.text };
                let tile = PageBuilder { setup: Arc::clone(setup), presentation, shape, tile: Some(ink), ..*self }
                    .draw()
                    .await?;
                let left = ((width - tile.drawing.width * row.len() as f64) / 2.0).max(0.0)
                    + tile.drawing.width * column as f64;
                page.drawing.place(tile.drawing, Point::new(left, top));
                page.notices.extend(tile.notices.into_iter().map(|notice| format!("{label}: {notice}")));
            }
        }
        self.footer(&mut page, &setups);
        Ok(page)
    }
}
