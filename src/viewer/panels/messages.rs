//! What floats over the stage for a while: problems, notices, and work in the background.

use bevy_egui::egui::{Align2, Area, Id, Order, Rect, Ui, vec2};

use crate::Error;
use crate::viewer::Viewer;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::theme::{self, BAD, GOOD};
use crate::viewer::kit::widgets::{self, muted, remark};

const WIDTH: f32 = 290.0;

pub(crate) fn show(ui: &Ui, viewer: &mut Viewer, stage: Rect) {
    let id = Id::new("messages");
    let before = ui.memory(|memory| memory.area_rect(id));
    let area = Area::new(id).order(Order::Middle).fade_in(false).pivot(Align2::RIGHT_BOTTOM);
    let shown = area.fixed_pos(stage.right_bottom() - vec2(10.0, 36.0)).show(ui.ctx(), |ui| {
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
        viewer.problem.take_if(|error| {
            card(ui, |ui| {
                explain(ui, error);
                widgets::button(ui, "OK").clicked()
            })
        });
        if let Some(error) = &viewer.loading.failure {
            card(ui, |ui| {
                explain(ui, error);
                ui.label(muted("The stage still shows the last run that could be set up."));
                if viewer.document.can_undo() && widgets::button(ui, "Undo the change").clicked() {
                    viewer.document.undo();
                }
            });
        }
        if viewer.loading.is_slow() {
            card(ui, |ui| ui.label(muted("Setting the robots up…")));
        } else if viewer.clock.is_stalled() {
            card(ui, |ui| ui.label(muted("Working out the rounds…")));
        }
    });
    // It was placed by its last size, so a new card would show for a frame over the side panel.
    if before.is_some_and(|before| (before.size() - shown.response.rect.size()).length() > 2.0) {
        ui.ctx().request_discard("the messages changed size");
    }
}

fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = theme::floating().show(ui, |ui| {
        ui.set_width(WIDTH);
        contents(ui)
    });
    frame.inner
}

fn explain(ui: &mut Ui, error: &Error) {
    remark(ui, Icon::Warning, BAD, error.to_string().replace("\n  fix: ", "\nFix: "));
}
