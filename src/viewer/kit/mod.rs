//! The look of the window: its colours, type, icons and widgets. Nothing here knows of a run.

pub(super) mod column;
pub(super) mod glossary;
pub(crate) mod icons;
mod lists;
pub(super) mod names;
pub(super) mod numbers;
pub(super) mod painted;
pub(super) mod prose;
pub(crate) mod theme;
pub(crate) mod widgets;
