//! The public [`Figure`]: what to draw of a scenario, and in which format.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::font::missing_letters;
use super::kinds::{FigureKind, PageBuilder};
use super::output::{pdf, png, svg, tikz, tikz_notice};
use crate::engine::{Catalogue, Run};
use crate::scenario::presentation::Size;
use crate::scenario::{Scenario, When};
use crate::study::compare;
use crate::work::Pausing;
use crate::{Error, Result, Work, files};

/// In square points: that of the text on a 16:9 slide of beamer's. Words keep their size, and so are large on it.
const SHAPED_AREA: f64 = 396.0 * 222.75;

/// A flat drawing of a scenario for a paper, as `gatherlight figure` makes it.
///
/// The overlays, the captions and the legend are as the scenario's `[video]` table says. If that lists schedulers,
/// algorithms or variants, there is a drawing for each pane.
///
/// ```
/// use gatherlight::{Catalogue, Figure, FigureFormat, FigureKind, Scenario, When};
///
/// let scenario = Scenario::from_text("start = 'line'\ncount = 5")?;
/// let figure = Figure::new(&scenario, &Catalogue::default()).at([When::START, When::After(3.0), When::End]);
/// let drawn = figure.draw(FigureFormat::Svg)?;
/// assert_eq!(drawn.kind, FigureKind::Strip);
/// assert!(String::from_utf8_lossy(&drawn.bytes).contains("<svg"));
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Figure {
    scenario: Scenario,
    catalogue: Catalogue,
    kind: Option<FigureKind>,
    at: Vec<When>,
    size: Option<[u32; 2]>,
    all_edges: bool,
    mark_run: bool,
}

/// What a [`Figure`] is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureFormat {
    /// For a browser or a drawing program.
    Svg,
    /// Pixels, on white.
    Png,
    /// A picture for LaTeX.
    Tikz,
    /// One page, with its font embedded.
    Pdf,
}

/// A [`Figure`] in one format.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnFigure {
    /// The contents of its file.
    pub bytes: Vec<u8>,
    /// What it shows.
    pub kind: FigureKind,
    /// The algorithm's assumptions that the scenario breaks.
    pub warnings: Vec<String>,
    /// Where the figure differs from what was asked for.
    pub notices: Vec<String>,
}

impl FigureFormat {
    /// `drawing` as the contents of a file, at its own size.
    pub(crate) fn write(self, drawing: &super::Drawing) -> Result<Vec<u8>> {
        match self {
            Self::Svg => Ok(svg(drawing).into_bytes()),
            Self::Tikz => Ok(tikz(drawing).into_bytes()),
            Self::Png => png(drawing, None),
            Self::Pdf => pdf(drawing),
        }
    }

    pub(crate) fn of(path: &Path) -> Result<Self> {
        match files::extension(path).as_str() {
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "png" => Ok(Self::Png),
            "tex" | "tikz" => Ok(Self::Tikz),
            _ => Err(Error::new("the extension names no format of figure")
                .in_file(path)
                .fix("use .pdf, .svg, .png or .tex")),
        }
    }
}

impl Figure {
    /// A figure of the whole run's trajectories.
    pub fn new(scenario: &Scenario, catalogue: &Catalogue) -> Self {
        let mut scenario = scenario.clone();
        scenario.video.title = scenario.video.title.or_else(|| scenario.title.clone());
        // Papers get printed in black and white.
        scenario.video.letters = true;
        let catalogue = catalogue.clone();
        Self { scenario, catalogue, kind: None, at: Vec::new(), size: None, all_edges: false, mark_run: false }
    }

    /// Chooses what to draw. Without this, one point given to [`at`](Self::at) is a configuration and several are a strip.
    pub fn with_kind(mut self, kind: FigureKind) -> Self {
        self.kind = Some(kind);
        self
    }

    /// Chooses the points of the run to draw. A kind that shows a whole run stops at the latest.
    pub fn at(mut self, points: impl IntoIterator<Item = When>) -> Self {
        self.at = points.into_iter().collect();
        self
    }

    /// Sets the title. An empty one is left out.
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.scenario.video.title = Some(title.into());
        self
    }

    /// Lays it out to fill this shape, such as a slide's. A PNG gets just these pixels, in place of 288 to the inch.
    pub fn with_size(mut self, width: u32, height: u32) -> Self {
        self.size = Some([width, height]);
        self
    }

    /// Says whether the robots carry the names of their lights. By default they do.
    pub fn with_letters(mut self, letters: bool) -> Self {
        self.scenario.video.letters = letters;
        self
    }

    /// Says whether a transition diagram has every known edge, however many there are.
    pub fn with_all_edges(mut self, all_edges: bool) -> Self {
        self.all_edges = all_edges;
        self
    }

    /// Says whether a transition diagram marks the edges that this run takes.
    pub fn with_run_marked(mut self, mark_run: bool) -> Self {
        self.mark_run = mark_run;
        self
    }

    /// Plays as much of the run as is needed, and draws it.
    pub fn draw(&self, format: FigureFormat) -> Result<DrawnFigure> {
        Pausing::new(self.draw_with_pauses(format)).finish()
    }

    async fn draw_with_pauses(&self, format: FigureFormat) -> Result<DrawnFigure> {
        let size = self.size.map(|[width, height]| Size::new(width, height)).transpose()?;
        let at = self.at.iter().map(|when| when.checked()).collect::<Result<Vec<_>>>()?;
        let kind = self.kind.unwrap_or(match at.len() {
            0 => FigureKind::Trajectories,
            1 => FigureKind::Configuration,
            _ => FigureKind::Strip,
        });
        let start = |(label, pane): (String, Scenario)| Ok((label, Run::new(&pane.resolve(&self.catalogue)?)));
        let starts = compare::panes(&self.scenario)?.into_iter().map(start).collect::<Result<Vec<_>>>()?;
        let warnings =
            compare::warnings(starts.iter().map(|(label, run)| (label.as_str(), &**run.setup(), run.warnings())));
        let panes: Vec<_> = starts.into_iter().map(|(label, run)| (label, Arc::clone(run.setup()))).collect();
        let wide = size.map(|size| (f64::from(size.width) / f64::from(size.height)).clamp(0.5, 3.0));
        // Many drawings need smaller words, and so a larger page, which the slide then scales down.
        let area = SHAPED_AREA * (panes.len() as f64 / 3.0).max(1.0).powf(1.3);
        let builder = PageBuilder {
            setup: Arc::clone(&panes[0].1),
            presentation: &self.scenario.video,
            kind,
            at: &at,
            all_edges: self.all_edges,
            mark_run: self.mark_run,
            shape: wide.map(|wide| [(area * wide).sqrt(), (area / wide).sqrt()]),
            tile: None,
        };
        let mut page = if panes.len() > 1 { builder.tiles(&panes).await? } else { builder.draw().await? };
        page.drawing.height = page.drawing.height.max(builder.shape.map_or(0.0, |[_, height]| height));
        let drawing = &page.drawing;
        let bytes = if format == FigureFormat::Png { png(drawing, size)? } else { format.write(drawing)? };
        page.notices.extend(match format {
            FigureFormat::Svg => None,
            FigureFormat::Tikz => tikz_notice(drawing),
            FigureFormat::Png | FigureFormat::Pdf => drawing.texts().find_map(missing_letters),
        });
        Ok(DrawnFigure { bytes, kind, warnings, notices: page.notices })
    }

    /// Draws it into a `.pdf`, `.svg`, `.png` or `.tex` file. After an error, an older file of that name is as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<DrawnFigure> {
        Pausing::new(self.save_with_pauses(path.as_ref())).finish()
    }

    /// The same in slices.
    pub(crate) fn saving(self, path: PathBuf) -> impl Work<Output = DrawnFigure> + Send {
        Pausing::new(async move { self.save_with_pauses(&path).await })
    }

    async fn save_with_pauses(&self, path: &Path) -> Result<DrawnFigure> {
        let drawn = self.draw_with_pauses(FigureFormat::of(path)?).await?;
        files::write_bytes(path, &drawn.bytes)?;
        Ok(drawn)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_figure_is_the_same_when_it_pauses_after_every_round() {
        let scenario = Scenario::from_text("algorithm = 'gravity'\nscheduler = 'cent'\nmax_rounds = 30").unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.svg");
        for kind in [FigureKind::Strip, FigureKind::Trajectories, FigureKind::SpaceTime, FigureKind::Transitions] {
            let figure = Figure::new(&scenario, &Catalogue::default()).with_kind(kind);
            let mut saving = figure.clone().saving(path.clone());
            let pauses = std::iter::repeat_with(|| saving.work(Duration::ZERO).unwrap()).take_while(Option::is_none);
            assert!(pauses.count() >= 30, "{kind:?}");
            assert_eq!(std::fs::read(&path).unwrap(), figure.draw(FigureFormat::Svg).unwrap().bytes);
        }
    }
}
