//! The bars and panels around the stage.

pub(super) mod captions;
pub(super) mod choosers;
pub(super) mod compared;
pub(super) mod diagram;
pub(super) mod inspector;
pub(super) mod lanes;
pub(super) mod menus;
pub(super) mod messages;
pub(super) mod plots;
pub(super) mod settings;
mod snapshot;
pub(super) mod timeline;
pub(super) mod totals;

/// A page of the side panel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tab {
    Robot,
    Diagram,
    Plots,
    Setup,
}

impl Tab {
    pub(super) const ALL: [(Self, &str); 4] =
        [(Self::Robot, "Robot"), (Self::Diagram, "Diagram"), (Self::Plots, "Plots"), (Self::Setup, "Setup")];
}
