//! The order of a frame, and what all its systems share.

use bevy::prelude::*;
use bevy_egui::egui::{Context, Id, LayerId, Painter, Rect, Ui, UiBuilder};

use crate::plugin::GatherlightSystems;

pub(super) fn plugin(app: &mut App) {
    use ViewerSystems::*;
    let before_the_runs = (Input, Point, Confirm, Act, ChangeMode, Load, Advance).chain();
    app.init_resource::<FrameSeconds>()
        .configure_sets(Update, before_the_runs.before(GatherlightSystems::Spawn))
        .configure_sets(Update, (Prepare, Compose, Present, Report).chain().after(GatherlightSystems::Present));
}

/// A frame in `Update`, in this order. [`GatherlightSystems`] come between `Advance` and `Prepare`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ViewerSystems {
    /// Reads the keys, and lays out the panels and the dialog. They write messages and wishes, and change no run.
    Input,
    /// Reads the pointer on the stage.
    Point,
    /// Holds back what would lose unsaved work, and saves.
    Confirm,
    /// Does what the messages ask.
    Act,
    /// Goes to the next mode.
    ChangeMode,
    /// Turns the document into panes.
    Load,
    /// Moves the playheads.
    Advance,
    /// Tells each pane what to show of its run.
    Prepare,
    /// Moves the cameras and the bodies, and composes the panes' pictures.
    Compose,
    /// Paints over the stage.
    Present,
    /// Tells whether the window may sleep.
    Report,
}

/// The seconds since the last frame. A sleep or a very slow frame counts for little, so that no run jumps.
#[derive(Resource, Default)]
pub(crate) struct FrameSeconds(pub(crate) f64);

/// egui's context. Its pass is open from before the first of [`ViewerSystems`] until after the last.
#[derive(Resource, Deref)]
pub(crate) struct Gui(pub(crate) Context);

impl Gui {
    /// Paints within `rect`: over the stage, and under all that floats.
    pub(crate) fn painter_at(&self, rect: Rect) -> Painter {
        self.layer_painter(LayerId::background()).with_clip_rect(rect)
    }

    /// The same for widgets.
    pub(crate) fn ui_at(&self, name: &str, rect: Rect) -> Ui {
        Ui::new(self.0.clone(), Id::new(name), UiBuilder::new().layer_id(LayerId::background()).max_rect(rect))
    }
}
