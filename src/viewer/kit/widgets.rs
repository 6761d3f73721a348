//! The widgets that the panels share. Each that can be clicked has a name, by which tests find it.

use std::cell::Cell;
use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{
    Align, Align2, Button, CollapsingHeader, Color32, DragValue, Frame, Id, Label, Layout, Margin, Modal, Painter,
    Pos2, Rect, Response, RichText, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};

use super::icons::Icon;
pub(crate) use super::lists::{choose, choose_titled, choose_value, drop_down};
use super::names::Nameable;
use super::numbers::brief;
use super::prose::{quoted, with_code};
use super::theme::{self, ACCENT, CHOSEN, FAINT, HOVER, MUTED, TEXT, WELL};
use crate::geometry::Point;

/// The width of the controls in a form.
pub(crate) const FIELD: f32 = 148.0;

pub(crate) fn muted(text: impl Into<String>) -> RichText {
    RichText::new(quoted(text)).color(MUTED)
}

pub(crate) fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(quoted(text)).font(theme::bold(size))
}

/// `text`, with the keys in it as this system names them.
pub(crate) fn keys(text: &str) -> String {
    if cfg!(target_os = "macos") { text.replace("Ctrl", "Cmd") } else { text.to_owned() }
}

/// The small title above a part of a panel.
pub(crate) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(5.0);
    ui.label(strong(title.to_uppercase(), 10.5).color(MUTED).extra_letter_spacing(0.9));
}

/// A section that folds away.
pub(crate) fn fold(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    let header = CollapsingHeader::new(strong(title, 13.0)).default_open(open).show_unindented(ui, contents);
    header.header_response.named(title);
}

pub(crate) fn button(ui: &mut Ui, text: &str) -> Response {
    ui.button(text).named(text)
}

pub(crate) fn button_if(ui: &mut Ui, enabled: bool, text: &str) -> Response {
    ui.add_enabled(enabled, Button::new(text)).named(text)
}

/// The button that most users want next.
pub(crate) fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(strong(text, 13.0).color(WELL)).fill(ACCENT)).named(text)
}

/// A button with no frame until it is pointed at or chosen.
pub(crate) fn flat(ui: &mut Ui, chosen: bool, text: &str) -> Response {
    let label = RichText::new(text).color(if chosen { Color32::WHITE } else { MUTED });
    ui.add(Button::selectable(chosen, label)).named(text)
}

/// A line of a menu, with its keys. Returns whether it is clicked.
pub(crate) fn menu_item(ui: &mut Ui, enabled: bool, text: &str, shortcut: &str) -> bool {
    ui.add_enabled(enabled, Button::new(text).shortcut_text(keys(shortcut))).named(text).clicked()
}

pub(crate) fn check(ui: &mut Ui, value: &mut bool, text: &str) -> Response {
    ui.checkbox(value, text).named(text)
}

pub(crate) fn icon_button(ui: &mut Ui, icon: Icon, name: &str, hint: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(26.0, 26.0), Sense::CLICK);
    if response.hovered() {
        ui.painter().rect_filled(rect, 5, if response.is_pointer_button_down_on() { CHOSEN } else { HOVER });
    }
    icon.paint(ui.painter(), rect.center(), 13.0, if ui.is_enabled() { TEXT } else { FAINT });
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, ui.is_enabled(), hint));
    response.on_hover_text(hint).named(name)
}

/// An icon and a text that wraps beside it.
pub(crate) fn remark(ui: &mut Ui, icon: Icon, colour: Color32, text: impl Into<RichText>) -> Response {
    let row = ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(14.0, 18.0), Sense::hover());
        icon.paint(ui.painter(), rect.center(), 11.0, colour);
        let text: RichText = text.into();
        ui.add(if text.text().contains('`') { Label::new(with_code(text.text())) } else { Label::new(text) }.wrap());
    });
    row.response
}

/// A line of a form: a label, which explains itself when pointed at, and a control at the right.
pub(crate) fn field<R>(ui: &mut Ui, label: &str, hint: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.label(muted(label)).on_hover_text(hint);
        ui.with_layout(Layout::right_to_left(Align::Center), control).inner
    });
    row.inner
}

/// How wide `text` is in a label or a button.
pub(crate) fn text_width(ui: &Ui, text: &str) -> f32 {
    ui.painter().layout_no_wrap(text.to_owned(), theme::regular(13.0), TEXT).size().x
}

/// Widgets from the left, `width` wide in all, that a row which wraps keeps together.
pub(crate) fn together<R>(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(width, ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), contents).inner
}

/// Widgets from the right end of a row that wraps, or of the next row if less than `least` is left.
pub(crate) fn from_right(ui: &mut Ui, least: f32, contents: impl FnOnce(&mut Ui)) {
    let rest = ui.available_size_before_wrap();
    let width = if rest.x < least { ui.max_rect().width() } else { rest.x };
    ui.allocate_ui_with_layout(vec2(width, rest.y), Layout::right_to_left(Align::Center), contents);
}

/// A number to drag or type. Returns a new value.
pub(crate) fn number<T: Numeric>(
    ui: &mut Ui,
    name: &str,
    mut value: T,
    style: impl FnOnce(DragValue) -> DragValue,
) -> Option<T> {
    let before = value;
    let widget = DragValue::new(&mut value).update_while_editing(false).clamp_existing_to_range(false);
    ui.add(style(widget)).named(name);
    (value != before && value.to_f64().is_finite()).then_some(value)
}

/// A whole number to drag or type, exact even where a float is not. Returns a new value.
pub(crate) fn whole(ui: &mut Ui, name: &str, value: u64, range: RangeInclusive<u64>, speed: f64) -> Option<u64> {
    let typed = Cell::new(None);
    let parse = |text: &str| {
        let digits = text.replace(char::is_whitespace, "");
        typed.set(digits.parse::<u64>().ok());
        digits.parse().ok()
    };
    let format = |shown: f64, _| if shown == value as f64 { value.to_string() } else { format!("{shown:.0}") };
    let mut new = value;
    let field = DragValue::new(&mut new).update_while_editing(false).clamp_existing_to_range(false);
    ui.add(field.range(range.clone()).speed(speed).custom_formatter(format).custom_parser(parse)).named(name);
    Some(typed.get().filter(|typed| range.contains(typed)).unwrap_or(new)).filter(|&new| new != value)
}

/// A length or the like, of any size, to drag or type. Returns a new value.
pub(crate) fn real(ui: &mut Ui, name: &str, value: f64, range: RangeInclusive<f64>) -> Option<f64> {
    let speed = if value == 0.0 { 0.002 } else { value.abs() / 100.0 };
    // Leaving the field unchanged must not round the value to what it shows.
    let parse = move |text: &str| if text == brief(value) { Some(value) } else { text.trim().parse().ok() };
    number(ui, name, value, |field| {
        field.range(range).speed(speed).max_decimals(15).custom_formatter(|value, _| brief(value)).custom_parser(parse)
    })
}

/// A switch. Returns whether it was flipped.
pub(crate) fn toggle(ui: &mut Ui, name: &str, on: &mut bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(32.0, 18.0), Sense::click());
    *on ^= response.clicked();
    ui.painter().rect_filled(rect, 9, if *on { ACCENT } else { HOVER });
    ui.painter().circle_filled(
        rect.center() + vec2(if *on { 7.0 } else { -7.0 }, 0.0),
        6.5,
        if *on { WELL } else { MUTED },
    );
    response.widget_info(|| WidgetInfo::selected(WidgetType::Checkbox, ui.is_enabled(), *on, name));
    response.named(name).clicked()
}

/// A value that can be switched off, and is `first` when switched on. Returns a new one.
pub(crate) fn optional<T>(
    ui: &mut Ui,
    name: &str,
    value: Option<T>,
    first: T,
    control: impl FnOnce(&mut Ui, T) -> Option<T>,
) -> Option<Option<T>> {
    let mut on = value.is_some();
    let switched = toggle(ui, &format!("{name} on"), &mut on).then_some(on.then_some(first));
    switched.or(value.and_then(|value| control(ui, value)).map(Some))
}

/// Tabs across the whole width, with the chosen one underlined.
pub(crate) fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, all: &[(T, &str)]) {
    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::hover());
    ui.painter().hline(bar.x_range(), bar.bottom(), Stroke::new(1.0, theme::LINE));
    let width =
        |&(_, title): &(T, &str)| ui.painter().layout_no_wrap(title.to_owned(), theme::bold(13.0), TEXT).size().x;
    let widths: Vec<f32> = all.iter().map(width).collect();
    let padding = (bar.width() - widths.iter().sum::<f32>()) / all.len() as f32;
    let mut left = bar.left();
    for (&(tab, title), width) in all.iter().zip(widths) {
        let rect = Rect::from_x_y_ranges(left..=left + width + padding, bar.y_range());
        left = rect.right();
        let response = ui.interact(rect, ui.id().with(title), Sense::click()).named(format_args!("tab: {title}"));
        if response.clicked() {
            *chosen = tab;
        }
        let font = if *chosen == tab { theme::bold(13.0) } else { theme::regular(13.0) };
        let colour = if *chosen == tab || response.hovered() { TEXT } else { MUTED };
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, title, font, colour);
        if *chosen == tab {
            ui.painter().hline(
                rect.x_range().shrink((padding / 2.0).min(8.0)),
                rect.bottom() - 0.5,
                Stroke::new(2.0, ACCENT),
            );
        }
    }
}

/// A dark drawing area across the whole width.
pub(crate) fn canvas(ui: &mut Ui, height: f32, sense: Sense) -> (Response, Painter) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height), sense);
    painter.rect_filled(response.rect, 6, WELL);
    (response, painter)
}

/// The map that shows the box between two corners as large as possible in `rect`, with y up.
pub(crate) fn fit([low, high]: [Point; 2], rect: Rect) -> impl Fn(Point) -> Pos2 {
    let unit = ((high.x - low.x) / f64::from(rect.width()))
        .max((high.y - low.y) / f64::from(rect.height()))
        .max(f64::MIN_POSITIVE);
    move |point| {
        let offset = point - low.midpoint(high);
        rect.center() + vec2((offset.x / unit) as f32, -(offset.y / unit) as f32)
    }
}

pub(crate) fn arrow(painter: &Painter, from: Pos2, to: Pos2, stroke: Stroke) {
    let way = (to - from).normalized() * (4.0 + 2.0 * stroke.width).min(from.distance(to));
    painter.line_segment([from, to - way * 0.8], stroke);
    painter.add(Shape::convex_polygon(
        vec![to, to - way + way.rot90() * 0.45, to - way - way.rot90() * 0.45],
        stroke.color,
        Stroke::NONE,
    ));
}

/// A dot of a light's colour, in a line of text.
pub(crate) fn dot(ui: &mut Ui, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(10.0), Sense::hover());
    ui.painter().circle_filled(rect.center(), 4.5, colour);
}

/// A dialog over the dimmed window. Returns whether it stays open.
pub(crate) fn dialog(ui: &Ui, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let frame = Frame::popup(ui.style()).corner_radius(10).inner_margin(Margin::same(18));
    let width = width.min(ui.ctx().content_rect().width() - 64.0);
    let modal =
        Modal::new(Id::new(title)).frame(frame).backdrop_color(Color32::from_black_alpha(150)).show(ui.ctx(), |ui| {
            ui.set_width(width);
            ui.horizontal(|ui| {
                ui.heading(title);
                let close = |ui: &mut Ui| icon_button(ui, Icon::Cross, "close", "Close (Esc)");
                if ui.with_layout(Layout::right_to_left(Align::Center), close).inner.clicked() {
                    ui.close();
                }
            });
            ui.add_space(4.0);
            contents(ui);
        });
    !modal.should_close()
}

/// A card that floats over the stage.
pub(crate) fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = theme::floating().show(ui, |ui| {
        ui.set_width(290.0);
        contents(ui)
    });
    frame.inner
}

/// An error, with its fix on a line of its own.
pub(crate) fn explain(ui: &mut Ui, error: &crate::Error) {
    remark(ui, Icon::Warning, theme::BAD, error.to_string().replace("\n  fix: ", "\nFix: "));
}

/// The buttons at the foot of a dialog, from the right.
pub(crate) fn footer(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    ui.add_space(8.0);
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons));
}
