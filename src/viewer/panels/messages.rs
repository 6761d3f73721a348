//! What floats over the stage for a while: problems, notices, and work in the background.

use bevy_egui::egui::{Align2, Area, Id, Order, Rect, Ui, vec2};

use crate::viewer::Viewer;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::theme::{self, BAD, GOOD};
use crate::viewer::kit::widgets::{self, muted, remark};

const WIDTH: f32 = 290.0;

pub(crate) fn show(ui: &Ui, viewer: &mut Viewer, stage: Rect) {
    let area = Area::new(Id::new("messages")).order(Order::Middle).fade_in(false).pivot(Align2::RIGHT_BOTTOM);
    area.fixed_pos(stage.right_bottom() - vec2(10.0, 36.0)).show(ui.ctx(), |ui| {
        if let Some(mut search) = viewer.search.take()
            && card(ui, |ui| search.show(ui, viewer))
        {
            viewer.search = Some(search);
        }
        if let Some(mut recording) = viewer.recording.take()
            && card(ui, |ui| recording.show(ui, viewer))
        {
            viewer.recording = Some(recording);
        }
        if let Some(notice) = &viewer.notice {
            card(ui, |ui| remark(ui, Icon::Tick, GOOD, &notice.text));
        }
        if viewer.problem.is_some() {
            card(ui, |ui| problem(ui, viewer));
        }
        if viewer.loading.is_slow() {
            card(ui, |ui| ui.label(muted("Setting the robots up…")));
        } else if viewer.theatre.is_stalled() {
            card(ui, |ui| ui.label(muted("Working out the rounds…")));
        }
    });
}

fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = theme::floating().show(ui, |ui| {
        ui.set_width(WIDTH);
        contents(ui)
    });
    frame.inner
}

fn problem(ui: &mut Ui, viewer: &mut Viewer) {
    let Some(error) = &viewer.problem else { return };
    remark(ui, Icon::Warning, BAD, error.to_string().replace("\n  fix: ", "\nFix: "));
    if viewer.loading.failed {
        ui.label(muted("The stage still shows the last run that could be set up."));
        if viewer.document.can_undo() && widgets::button(ui, "Undo the change").clicked() {
            viewer.document.undo();
        }
    } else if widgets::button(ui, "OK").clicked() {
        viewer.problem = None;
    }
}
