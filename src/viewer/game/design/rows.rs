//! The rows of a rule. Each is a sentence whose words are buttons.

use std::fmt::Display;

use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{
    Align2, Button, Color32, Frame, Label, Margin, Popup, Response, RichText, Sense, Stroke, TextWrapMode, Ui, vec2,
};

use crate::game::design::{Condition, Design, DesignSetting, RuleRow, SwarmKind, Topic, colour_name};
use crate::model::Colour;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, ACCENT, BAD, CHOSEN, FAINT, MUTED, RAISED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets::{button_if, flat, icon_button, muted, remark, strong};

const GUILTY: Color32 = Color32::from_rgb(0x3d, 0x22, 0x30);
const GUILTY_AND_FOLLOWED: Color32 = Color32::from_rgb(0x68, 0x30, 0x40);

#[derive(Clone, Copy, Default)]
pub(super) struct Highlight {
    /// Whether the defeat on the stage turns on this row.
    pub(super) is_guilty: bool,
    /// Whether a robot follows it at the playhead.
    pub(super) is_followed: bool,
}

enum Reordering {
    Remove(usize),
    Raise(usize),
}

/// `highlights` has one more than the rows, for the lack of one.
pub(super) fn show_rows(ui: &mut Ui, design: &mut Design, highlights: &[Highlight]) {
    let (setting, palette, count) = (design.setting, design.palette(), design.rows.len());
    let mut reordering = None;
    for (index, highlight) in highlights.iter().enumerate().take(count) {
        let (hidden_by, number) = (design.hidden_by(index), index + 1);
        let contents = |ui: &mut Ui| {
            ui.horizontal_top(|ui| {
                ui.add_sized([12.0, 24.0], Label::new(strong(number.to_string(), 13.0)));
                ui.vertical(|ui| {
                    ui.set_width(ui.available_width() - 32.0);
                    Sentence { number, setting, palette: &palette }.show(ui, &mut design.rows[index]);
                    if let Some(earlier) = hidden_by {
                        let words = format!("Never reached: row {} takes all its cases.", earlier + 1);
                        remark(ui, Icon::Warning, WARN, RichText::new(words).size(12.0).color(WARN));
                    }
                });
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    if count > 1
                        && icon_button(ui, Icon::Cross, &format!("remove row {number}"), "Remove this row").clicked()
                    {
                        reordering = Some(Reordering::Remove(index));
                    }
                    if index > 0
                        && flat(ui, false, "↑")
                            .on_hover_text("Move it up")
                            .named(format_args!("raise row {number}"))
                            .clicked()
                    {
                        reordering = Some(Reordering::Raise(index));
                    }
                });
            });
        };
        ui.push_id(index, |ui| plate(ui, *highlight, contents));
    }
    if design.rows.iter().all(|row| !row.conditions.is_empty()) {
        let highlight = highlights.get(count).copied().unwrap_or_default();
        plate(ui, highlight, |ui| drop(ui.label(muted("If no row fits, I keep my colour and stay."))));
    }
    let can_differ = !setting.topics(&palette).is_empty();
    if can_differ && button_if(ui, count < Design::MOST_ROWS, "Add a row").clicked() {
        design.rows.push(RuleRow::default());
    }
    match reordering {
        Some(Reordering::Remove(index)) => _ = design.rows.remove(index),
        Some(Reordering::Raise(index)) => design.rows.swap(index - 1, index),
        None => {}
    }
}

fn plate(ui: &mut Ui, Highlight { is_guilty, is_followed }: Highlight, contents: impl FnOnce(&mut Ui)) {
    let (fill, rim) = match (is_guilty, is_followed) {
        (true, true) => (GUILTY_AND_FOLLOWED, BAD),
        (true, false) => (GUILTY, BAD),
        (false, true) => (CHOSEN, ACCENT),
        (false, false) => (RAISED, RAISED),
    };
    let frame = Frame::new().fill(fill).stroke(Stroke::new(1.0, rim)).corner_radius(7);
    frame.inner_margin(Margin::symmetric(6, 5)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
        ui.spacing_mut().button_padding.x = 7.0;
        contents(ui);
    });
}

/// The words that one row can be made of.
struct Sentence<'a> {
    number: usize,
    setting: DesignSetting,
    palette: &'a [Colour],
}

impl Sentence<'_> {
    fn show(&self, ui: &mut Ui, row: &mut RuleRow) {
        let topics = self.setting.topics(self.palette);
        if !topics.is_empty() {
            ui.horizontal_wrapped(|ui| {
                lead(ui, "If");
                self.conditions(ui, row, &topics);
            });
        }
        ui.horizontal_wrapped(|ui| {
            lead(ui, if topics.is_empty() { "I" } else { "then" });
            if !self.palette.is_empty() {
                let turn = |colour: Option<Colour>| match colour {
                    Some(colour) => words(format_args!("turn {}", colour_name(colour)), Some(colour), TEXT),
                    None => words("keep my colour", None, MUTED),
                };
                let options = self.palette.iter().copied().map(Some).chain([None]);
                self.choose(ui, "turn", &mut row.turn, options, turn);
            }
            let options = self.setting.destinations(self.palette);
            self.choose(ui, "go", &mut row.destination, options, |to| words(to, to.colour(), TEXT));
        });
    }

    /// Two robots have so few topics that all are shown. On a line the open ones are behind one button.
    fn conditions(&self, ui: &mut Ui, row: &mut RuleRow, topics: &[Topic]) {
        let is_shown = |topic: &Topic| self.setting.robots == SwarmKind::Two || row.condition(*topic).is_some();
        let (shown, open): (Vec<Topic>, Vec<Topic>) = topics.iter().copied().partition(is_shown);
        let stated = |condition: Condition| words(condition, condition.colour(), TEXT);
        for topic in shown {
            let (name, any) = match topic {
                Topic::Own => ("own".to_owned(), "I am any"),
                Topic::Other => ("other".to_owned(), "I see any"),
                Topic::Together => ("together".to_owned(), "anywhere"),
                _ => (format!("{topic:?}"), "drop this condition"),
            };
            let mut condition = row.condition(topic);
            let options = topic.conditions(self.palette).into_iter().map(Some).chain([None]);
            self.choose(ui, &name, &mut condition, options, |it| it.map_or_else(|| words(any, None, MUTED), stated));
            row.set(topic, condition);
        }
        if open.is_empty() {
            return;
        }
        let label = if row.conditions.is_empty() { "anything: add a condition" } else { "and…" };
        Popup::menu(&self.chip(ui, "and", words(label, None, MUTED))).show(|ui| {
            ui.set_width(370.0);
            ui.visuals_mut().widgets.inactive.weak_bg_fill = RAISED;
            ui.spacing_mut().button_padding.x = 7.0;
            ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
            for (place, topic) in open.into_iter().enumerate() {
                if place > 0 {
                    ui.separator();
                }
                ui.horizontal_wrapped(|ui| {
                    for condition in topic.conditions(self.palette) {
                        let button = Button::new(stated(condition)).wrap_mode(TextWrapMode::Extend);
                        if ui.add(button).named(condition).clicked() {
                            row.set(topic, Some(condition));
                        }
                    }
                });
            }
        });
    }

    /// The words for `value`, which open a menu of the others.
    fn choose<T: Copy + PartialEq>(
        &self,
        ui: &mut Ui,
        name: &str,
        value: &mut T,
        options: impl IntoIterator<Item = T>,
        words: impl Fn(T) -> LayoutJob,
    ) {
        Popup::menu(&self.chip(ui, name, words(*value))).show(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for other in options {
                if option(ui, words(other), other == *value) {
                    *value = other;
                }
            }
        });
    }

    fn chip(&self, ui: &mut Ui, name: &str, words: LayoutJob) -> Response {
        ui.visuals_mut().widgets.inactive.weak_bg_fill = WELL;
        let button = Button::new(words).stroke(Stroke::new(1.0, FAINT.gamma_multiply(0.6)));
        ui.add(button.wrap_mode(TextWrapMode::Extend)).named(format_args!("row {}: {name}", self.number))
    }
}

/// The word that a line of the row begins with, in a column of its own.
fn lead(ui: &mut Ui, word: &str) {
    let (rect, _) = ui.allocate_exact_size(vec2(30.0, 24.0), Sense::hover());
    ui.painter().text(rect.right_center() - vec2(2.0, 0.0), Align2::RIGHT_CENTER, word, theme::regular(12.0), MUTED);
}

/// Returns whether it is clicked.
fn option(ui: &mut Ui, words: LayoutJob, is_chosen: bool) -> bool {
    let name = words.text.trim_start_matches("● ").to_owned();
    ui.add(Button::selectable(is_chosen, words).wrap_mode(TextWrapMode::Extend)).named(name).clicked()
}

/// `text`, after a dot of the colour that it names.
fn words(text: impl Display, light: Option<Colour>, ink: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    if let Some(light) = light {
        job.append("● ", 0.0, TextFormat::simple(theme::regular(12.5), theme::light(light)));
    }
    job.append(&text.to_string(), 0.0, TextFormat::simple(theme::regular(12.5), ink));
    job
}
