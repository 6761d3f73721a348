//! Drop-down lists. Each option says what it means when it is pointed at.

use bevy_egui::egui::{
    Align2, ComboBox, Response, Sense, Shape, Stroke, TextWrapMode, Ui, WidgetInfo, WidgetType, vec2,
};

use super::names::Nameable;
use super::theme::{self, TEXT};
use super::{glossary, painted};
use crate::model::Named;

/// A list of options, each a name and what it means. Returns the place of one that is picked.
pub(crate) fn choose<'a>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &str,
    options: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Option<usize> {
    let options: Vec<_> = options.into_iter().map(|(option, meaning)| [option, option, meaning]).collect();
    choose_titled(ui, name, width, [current, current], &options)
}

/// The same for options that each have a name, a title to show and a meaning. `current` is a name and a title.
pub(crate) fn choose_titled(
    ui: &mut Ui,
    name: &str,
    width: f32,
    [current, shown]: [&str; 2],
    options: &[[&str; 3]],
) -> Option<usize> {
    let explained =
        |response: Response, meaning: &str| if meaning.is_empty() { response } else { response.on_hover_text(meaning) };
    let list = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        let mut picked = None;
        for (place, &[option, title, meaning]) in options.iter().enumerate() {
            let response = ui.selectable_label(option == current, title).named(format_args!("{name}: {option}"));
            if explained(response, meaning).clicked() {
                picked = Some(place);
            }
        }
        picked
    };
    let list = ui.allocate_ui(vec2(width, 24.0), |ui| {
        ComboBox::from_id_salt(name).width(width).truncate().selected_text(shown).show_ui(ui, list)
    });
    let meaning = options.iter().find(|option| option[0] == current).map_or("", |option| option[2]);
    explained(list.inner.response, meaning).named(name);
    list.inner.inner.flatten()
}

/// A list of the values of a named enum. Returns one that is picked.
pub(crate) fn choose_value<T: Named>(ui: &mut Ui, name: &str, width: f32, current: T) -> Option<T> {
    let options = T::ALL.iter().map(|&value| (value.name(), glossary::meaning(value)));
    choose(ui, name, width, current.name(), options).map(|place| T::ALL[place])
}

/// A button that looks like a closed list, for a menu of the caller's own.
pub(crate) fn drop_down(ui: &mut Ui, text: &str, width: f32) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 24.0), Sense::click());
    ui.painter().rect_filled(rect, 5, ui.style().interact(&response).weak_bg_fill);
    let room = rect.with_min_x(rect.left() + 9.0).with_max_x(rect.right() - 26.0);
    painted::line(ui, room, Align2::LEFT_CENTER, text, theme::regular(13.0), TEXT);
    let corners =
        [vec2(-5.2, -3.4), vec2(5.2, -3.4), vec2(0.0, 3.4)].map(|off| rect.right_center() - vec2(16.5, 0.0) + off);
    ui.painter().add(Shape::convex_polygon(corners.into(), TEXT, Stroke::NONE));
    response.widget_info(|| WidgetInfo::labeled(WidgetType::ComboBox, true, text));
    response
}
