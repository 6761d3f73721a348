//! Where everything goes: bars above and below, one panel at the side, and all the rest for the stage.

use bevy_egui::egui::{Panel, Sense, Ui};

use super::input::{self, to_stage};
use super::kit::names::Nameable;
use super::kit::{theme, widgets};
use super::panels::{self, Tab};
use super::{Mode, Viewer, editor, game};

pub(super) struct Layout {
    pub(super) tab: Tab,
    /// Whether the side panel shows beside one pane, and beside several.
    sides: [bool; 2],
    /// Whether the lanes, or the totals, show under the timeline.
    pub(super) details: bool,
    /// Whether all but the stage and its captions is hidden.
    pub(super) presenting: bool,
    diagram: panels::diagram::Drawing,
}

impl Default for Layout {
    fn default() -> Self {
        Self { tab: Tab::Robot, sides: [true, false], details: true, presenting: false, diagram: Default::default() }
    }
}

impl Layout {
    pub(super) fn shows_side(&self, mode: Mode) -> bool {
        !self.presenting && (mode == Mode::Edit || self.sides[usize::from(mode == Mode::Compare)])
    }

    pub(super) fn side(&mut self, mode: Mode) -> &mut bool {
        &mut self.sides[usize::from(mode == Mode::Compare)]
    }
}

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer, seconds: f64) {
    viewer.run_game(seconds);
    viewer.load();
    if !viewer.layout.presenting {
        Panel::top("menus").frame(theme::bar(10, 6)).show(ui, |ui| panels::menus::show(ui, viewer));
        side(ui, viewer);
        if viewer.mode == Mode::Play {
            Panel::bottom("moves").frame(theme::bar(14, 8)).show(ui, |ui| game::controls(ui, viewer));
        } else {
            Panel::top("choosers").frame(theme::bar(10, 6)).show(ui, |ui| panels::choosers::show(ui, viewer));
        }
        if viewer.mode.has_timeline() {
            bottom(ui, viewer);
        }
    }
    // After the panels, so that a scrub shows in the frame that heard it.
    if viewer.mode != Mode::Play {
        viewer.clock.advance(seconds);
    }
    stage(ui, viewer, seconds);
}

fn side(ui: &mut Ui, viewer: &mut Viewer) {
    let width = (ui.available_width() * 0.25).clamp(304.0, 420.0).round();
    if viewer.layout.shows_side(viewer.mode) {
        Panel::right("side").resizable(false).exact_size(width).frame(theme::bar(12, 4)).show(ui, |ui| {
            match viewer.mode {
                Mode::Edit => editor::panel(ui, viewer),
                Mode::Play => game::panel(ui, viewer),
                Mode::Watch | Mode::Compare => tabs(ui, viewer),
            }
        });
    }
}

fn tabs(ui: &mut Ui, viewer: &mut Viewer) {
    widgets::tabs(ui, &mut viewer.layout.tab, &Tab::ALL);
    match viewer.layout.tab {
        Tab::Robot => panels::inspector::show(ui, &mut viewer.clock),
        Tab::Diagram => panels::diagram::show(ui, &mut viewer.clock, &mut viewer.layout.diagram),
        Tab::Plots => panels::plots::show(ui, &mut viewer.clock),
        Tab::Setup => panels::settings::show(ui, viewer),
    }
}

fn bottom(ui: &mut Ui, viewer: &mut Viewer) {
    let (comparing, most) = (viewer.mode == Mode::Compare, ui.available_height() * 0.7);
    if viewer.layout.details {
        let panel =
            Panel::bottom(if comparing { "scoreboard" } else { "lanes" }).frame(theme::bar(10, 4)).resizable(true);
        panel.default_size(if comparing { 124.0 } else { 84.0 }).size_range(60.0..=most.max(60.0)).show(ui, |ui| {
            if comparing { panels::totals::show(ui, viewer) } else { panels::lanes::show(ui, &mut viewer.clock) }
        });
    }
    Panel::bottom("timeline")
        .frame(theme::bar(8, 3))
        .show(ui, |ui| panels::timeline::show(ui, &mut viewer.clock, &mut viewer.layout.details));
}

fn stage(ui: &mut Ui, viewer: &mut Viewer, seconds: f64) {
    let area = ui.available_rect_before_wrap();
    let response = ui.interact(area, ui.id().with("stage"), Sense::CLICK | Sense::DRAG).named("stage");
    // A robot that the user did not choose is marked only while the side panel tells of it.
    let is_told_of =
        viewer.layout.shows_side(viewer.mode) && (viewer.layout.tab == Tab::Robot || viewer.mode == Mode::Edit);
    let selected = viewer.clock.selected.filter(|_| is_told_of || !viewer.clock.is_guided());
    let shown = &viewer.document.scenario().video;
    for pane in &mut viewer.clock.panes.list {
        pane.presentation.clone_from(shown);
        pane.selected = selected.into_iter().filter(|&robot| robot < pane.playback.setup().robots.len()).collect();
        (pane.hovered, pane.banner) = (None, viewer.mode != Mode::Edit);
        pane.marks.clear();
    }
    let dragging = match viewer.mode {
        Mode::Edit => editor::pointer(&response, viewer),
        Mode::Play => game::pointer(&response, viewer),
        Mode::Watch | Mode::Compare => {
            input::pick(&response, &mut viewer.clock);
            false
        }
    };
    input::steer(&response, &mut viewer.clock, dragging);

    let panes = &mut viewer.clock.panes;
    panes.scale = ui.pixels_per_point();
    panes.tile(bevy::math::Rect::from_corners(to_stage(area.min), to_stage(area.max)));
    panels::captions::show(ui, viewer);
    viewer.clock.panes.advance(seconds);
    viewer.clock.panes.list.iter().for_each(|pane| panels::captions::labels(ui, pane));
    if viewer.mode == Mode::Edit {
        editor::paint(&ui.painter_at(area), viewer);
    }
    game::paint(&ui.painter_at(area), viewer);
    panels::messages::show(ui, viewer, area);
}
