//! The list of algorithms, in groups and by their plain titles.

use bevy_egui::egui::{Button, Popup, Response, TextWrapMode, Ui, vec2};

use crate::Catalogue;
use crate::model::About;
use crate::viewer::kit::glossary;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::widgets::{drop_down, section};

const COLUMN: f32 = 190.0;
/// A group begins a new column if it would end lower than this many rows.
const ROWS: usize = 15;

pub(super) enum Choice<'a> {
    BuiltIn(&'a About),
    File,
}

pub(super) fn choose<'a>(ui: &mut Ui, catalogue: &'a Catalogue, current: &About, width: f32) -> Option<Choice<'a>> {
    let button = explained(drop_down(ui, glossary::algorithm(&current.name).1, width), current).named("algorithm");
    let shown = Popup::menu(&button).show(|ui| {
        let mut choice = None;
        ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
        ui.horizontal_top(|ui| {
            for column in columns(catalogue) {
                ui.vertical(|ui| {
                    ui.set_width(COLUMN);
                    ui.spacing_mut().item_spacing.y = 1.0;
                    for (title, members) in column {
                        choice = group(ui, title, &members, current).map(Choice::BuiltIn).or(choice.take());
                    }
                });
            }
        });
        ui.separator();
        let hint = "Your own rule table (.toml) or Rhai script (.rhai). It is read again whenever you save it.";
        let file = ui.button("Your own, from a file…").on_hover_text(hint).named("algorithm: from a file…");
        choice.or(file.clicked().then_some(Choice::File))
    });
    shown?.inner
}

type Group<'a> = (&'static str, Vec<&'a About>);

fn columns(catalogue: &Catalogue) -> Vec<Vec<Group<'_>>> {
    let mut columns: Vec<Vec<Group>> = Vec::new();
    for title in glossary::algorithm_groups() {
        let members: Vec<_> = catalogue.descriptions().filter(|it| glossary::algorithm(&it.name).0 == title).collect();
        let rows = |column: &[Group]| column.iter().map(|(_, members)| members.len() + 1).sum::<usize>();
        match columns.iter_mut().find(|column| rows(column) + members.len() < ROWS) {
            _ if members.is_empty() => {}
            Some(column) => column.push((title, members)),
            None => columns.push(vec![(title, members)]),
        }
    }
    columns
}

/// Returns the one that is clicked.
fn group<'a>(ui: &mut Ui, title: &str, members: &[&'a About], current: &About) -> Option<&'a About> {
    section(ui, title);
    ui.add_space(2.0);
    let mut clicked = None;
    for &about in members {
        let entry = Button::selectable(about.name == current.name, glossary::algorithm(&about.name).1);
        let entry = ui.add(entry.right_text("").min_size(vec2(COLUMN, 22.0)));
        if explained(entry, about).named(format_args!("algorithm: {}", about.name)).clicked() {
            clicked = Some(about);
        }
    }
    ui.add_space(4.0);
    clicked
}

fn explained(response: Response, about: &About) -> Response {
    let source = if about.source.is_empty() { String::new() } else { format!("\n{}", about.source) };
    response.on_hover_text(format!("{}\n\n--algorithm {}{source}", about.summary, about.name))
}
