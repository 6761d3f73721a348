//! Flat drawings, as SVG, PNG and TikZ. Nothing here needs a GPU or a font of the system's.

mod graph;
mod grid;
pub(crate) mod palette;

pub(crate) use graph::{Graph, Source};
pub(crate) use grid::grid;
