//! The level map: a row for each chapter, and a card with a small picture for each level.

use bevy::prelude::*;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Align2, CursorIcon, Painter, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, vec2};

use super::scores::{level_number, stars, stored_progress};
use crate::game::{Level, Progress, levels};
use crate::geometry::bounds;
use crate::model::Colour;
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, ACCENT, HOVER, LINE, MUTED, RAISED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets::{self, fit, muted, remark, section};
use crate::viewer::shell::{AddDialog, AddUi, Slot, open_dialog};

const GAP: f32 = 14.0;
const CARD_HEIGHT: f32 = 62.0;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Menus.at(20), offer_levels).add_dialog(show_map);
}

#[derive(Component)]
struct Map(Progress);

fn offer_levels(InMut(ui): InMut<Ui>, mut commands: Commands) {
    if widgets::flat(ui, false, "Levels").on_hover_text("A game in which you are the scheduler").clicked() {
        open_map(&mut commands);
    }
}

pub(crate) fn open_map(commands: &mut Commands) {
    commands.queue(open_dialog(Map(stored_progress())));
}

fn show_map(InMut(ui): InMut<Ui>, map: Single<&Map>, mut intents: MessageWriter<Intend>) -> bool {
    map.show(ui, &mut intents)
}

impl Map {
    /// Returns whether it stays open.
    fn show(&self, ui: &Ui, intents: &mut MessageWriter<Intend>) -> bool {
        let height = ui.ctx().content_rect().height() - 150.0;
        widgets::dialog(ui, "You are the scheduler", 940.0, |ui| {
            let earned: usize =
                levels().iter().filter_map(|level| self.0.of(level)).map(|record| usize::from(record.stars)).sum();
            ui.label(muted(format!(
                "The robots want to gather, and you decide who wakes when. Every level is open. {earned} of {} stars.",
                3 * levels().len()
            )));
            if let Some(notice) = &self.0.notice {
                remark(ui, Icon::Warning, WARN, notice);
            }
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                let chosen = levels()
                    .chunk_by(|a, b| a.chapter == b.chapter)
                    .filter_map(|chapter| self.chapter(ui, chapter))
                    .last();
                if let Some(level) = chosen {
                    intents.write(Intend(Intent::Level(level)));
                    ui.close();
                }
            });
        })
    }

    /// Returns the level that was clicked.
    fn chapter(&self, ui: &mut Ui, chapter: &'static [Level]) -> Option<&'static Level> {
        section(ui, &chapter[0].chapter);
        let (row, _) = ui.allocate_exact_size(vec2(ui.available_width() - 8.0, CARD_HEIGHT), Sense::hover());
        let width = (row.width() + GAP) / chapter.len().max(5) as f32 - GAP;
        let next = levels().iter().find(|level| self.0.of(level).is_none()).map(|level| level.name);
        let mut chosen = None;
        for (place, level) in chapter.iter().enumerate() {
            let card = Rect::from_min_size(row.min + vec2(place as f32 * (width + GAP), 0.0), vec2(width, CARD_HEIGHT));
            let response =
                ui.interact(card, ui.id().with(level.name), Sense::CLICK).on_hover_cursor(CursorIcon::PointingHand);
            let (painter, earned) = (ui.painter(), self.0.of(level).map_or(0, |record| record.stars));
            if place + 1 < chapter.len() {
                painter.hline(
                    card.right()..=card.right() + GAP,
                    card.center().y,
                    Stroke::new(2.0, if earned > 0 { ACCENT } else { LINE }),
                );
            }
            let rim = Stroke::new(1.5, if next == Some(level.name) { ACCENT } else { LINE });
            painter.rect(card, 8, if response.hovered() { HOVER } else { RAISED }, rim, StrokeKind::Inside);
            let picture = Rect::from_min_size(card.min, vec2(50.0, CARD_HEIGHT)).shrink(5.0);
            sketch(painter, picture, level);
            let mut title =
                LayoutJob::simple(level.title.clone(), theme::bold(12.0), TEXT, card.right() - picture.right() - 10.0);
            title.wrap.max_rows = 2;
            painter.galley(picture.right_top() + vec2(6.0, 0.0), painter.layout_job(title), TEXT);
            painter.galley(picture.right_bottom() + vec2(5.0, -17.0), painter.layout_job(stars(earned, 13.0)), TEXT);
            painter.text(
                card.right_bottom() - vec2(8.0, 6.0),
                Align2::RIGHT_BOTTOM,
                level_number(level),
                theme::regular(11.0),
                MUTED,
            );
            if response.on_hover_text(&level.idea).named(format_args!("level: {}", level.name)).clicked() {
                chosen = Some(level);
            }
        }
        chosen
    }
}

/// The level's start, with the robots of a tower on top of each other.
fn sketch(painter: &Painter, rect: Rect, level: &Level) {
    painter.rect_filled(rect, 5, WELL);
    let robots = &level.scenario.robots;
    let place = fit(bounds(robots.iter().map(|robot| robot.point())), rect.shrink(7.0));
    for (index, robot) in robots.iter().enumerate() {
        let below = robots[..index].iter().filter(|other| other.point() == robot.point()).count();
        let light = Colour::new(usize::from(robot.light.as_deref() == Some("B")));
        painter.circle_filled(place(robot.point()) - vec2(0.0, 6.0 * below as f32), 2.7, theme::light(light));
    }
}
