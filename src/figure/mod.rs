//! Flat drawings, as PDF, SVG, PNG and TikZ. Nothing here needs a GPU or a font of the system's.

pub(crate) mod aim;
mod drawing;
mod font;
mod graph;
mod grid;
mod kinds;
mod output;
pub(crate) mod palette;
mod request;
mod scene;
mod theme;
pub(crate) mod trails;
pub(crate) mod words;

pub(crate) use drawing::{Area, Contour, Drawing, Ink, LineStyle, TextStyle};
pub(crate) use font::missing_letters;
pub(crate) use graph::{EdgeSource, TransitionDiagram, draw_edge};
pub(crate) use grid::grid;
pub use kinds::FigureKind;
pub(crate) use kinds::results_chart;
pub(crate) use output::Raster;
pub use request::{DrawnFigure, Figure, FigureFormat};
pub(crate) use scene::{Legend, Scene, Stack, Viewport};
pub(crate) use theme::Theme;
