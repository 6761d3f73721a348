//! Text, hints and small buttons at places of the caller's choice, for what is laid out by hand.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Align2, Color32, CursorIcon, FontId, Pos2, Rect, Response, Sense, Ui, vec2};

use super::icons::Icon;
use super::names::Nameable;
use super::prose::quoted;
use super::theme::{self, ACCENT, CHOSEN, RAISED};

/// One line, cut short if it is wider than `room`. Returns its place.
pub(crate) fn line(ui: &Ui, room: Rect, align: Align2, text: impl Into<String>, font: FontId, colour: Color32) -> Rect {
    if room.width() < 12.0 {
        return Rect::from_pos(align.pos_in_rect(&room));
    }
    let mut job = LayoutJob::simple(quoted(text), font, colour, room.width());
    job.wrap.max_rows = 1;
    job.wrap.break_anywhere = true;
    let galley = ui.painter().layout_job(job);
    let place = align.align_size_within_rect(galley.size(), room);
    ui.painter().galley(place.min, galley, colour);
    place
}

/// Shows `text` while the pointer is in `rect`.
pub(crate) fn hint(ui: &Ui, rect: Rect, text: impl Into<String>) {
    if ui.rect_contains_pointer(rect) {
        let id = ui.id().with([rect.left() as i32, rect.top() as i32, rect.height() as i32]);
        ui.interact(rect, id, Sense::hover()).on_hover_text(quoted(text));
    }
}

/// A small button whose right end is at `end`. `name` tells it from the others in `ui`.
pub(crate) fn chip(ui: &Ui, name: &str, end: Pos2, icon: Icon, text: &str) -> Response {
    let galley = ui.painter().layout_no_wrap(text.to_owned(), theme::regular(11.0), ACCENT);
    let width = if text.is_empty() { 20.0 } else { galley.size().x + 26.0 };
    let rect = Align2::RIGHT_CENTER.anchor_size(end, vec2(width, 17.0));
    let response = ui.interact(rect, ui.id().with(name), Sense::click()).on_hover_cursor(CursorIcon::PointingHand);
    ui.painter().rect_filled(rect, 8, if response.hovered() { CHOSEN } else { RAISED });
    icon.paint(ui.painter(), rect.left_center() + vec2(10.0, 0.0), 8.0, ACCENT);
    ui.painter().galley(rect.left_center() + vec2(18.0, -galley.size().y / 2.0), galley, ACCENT);
    response.named(name)
}

/// Takes a strip of this height off the top of `rect`.
pub(crate) fn take_top(rect: &mut Rect, height: f32) -> Rect {
    let strip = rect.with_max_y(rect.top() + height);
    rect.min.y += height;
    strip
}

/// The same off its bottom.
pub(crate) fn take_bottom(rect: &mut Rect, height: f32) -> Rect {
    let strip = rect.with_min_y(rect.bottom() - height);
    rect.max.y -= height;
    strip
}
