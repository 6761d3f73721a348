//! The level map: a page for each campaign, a row for each chapter, and a card with a small picture for each level.

use bevy::prelude::*;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{
    Align, Align2, CursorIcon, Layout, Painter, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, vec2,
};

use super::scores::{campaign, level_number, stars, stored_progress};
use crate::game::{Level, Progress, levels};
use crate::geometry::{Point, bounds};
use crate::model::Colour;
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, ACCENT, HOVER, LINE, MUTED, RAISED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets::{self, fit, muted, primary, remark, section};
use crate::viewer::shell::{AddDialog, AddUi, Mode, Slot, open_dialog};

const GAP: f32 = 14.0;
const CARD_HEIGHT: f32 = 62.0;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Menus.at(20), offer_levels).add_dialog(show_map);
}

#[derive(Component)]
struct Map {
    progress: Progress,
    /// Whether the page is that of the second campaign.
    designs: bool,
}

fn offer_levels(InMut(ui): InMut<Ui>, mut commands: Commands) {
    let hint = "A game in which you are the scheduler, or the algorithm";
    if widgets::flat(ui, false, "Levels").on_hover_text(hint).clicked() {
        open_map(&mut commands);
    }
}

pub(crate) fn open_map(commands: &mut Commands) {
    commands.run_system_cached(|mut commands: Commands, mode: Res<State<Mode>>| {
        commands.queue(open_dialog(Map { progress: stored_progress(), designs: *mode == Mode::Design }));
    });
}

/// The button that leads on from a level that is won. The first campaign leads into the second.
pub(super) fn offer_next_level(ui: &mut Ui, level: &Level, commands: &mut Commands) {
    match levels().iter().skip_while(|other| other.name != level.name).nth(1) {
        Some(next) if primary(ui, "Next level").clicked() => _ = commands.write_message(Intend(Intent::Level(next))),
        None if primary(ui, "All levels").clicked() => open_map(commands),
        _ => {}
    }
}

fn show_map(InMut(ui): InMut<Ui>, mut map: Single<&mut Map>, mut intents: MessageWriter<Intend>) -> bool {
    let height = (ui.ctx().content_rect().height() - 200.0).min(680.0);
    widgets::dialog(ui, "Levels", 940.0, |ui| {
        widgets::tabs(ui, &mut map.designs, &[(false, "You are the scheduler"), (true, "You are the algorithm")]);
        let mut chosen = map.introduction(ui);
        if let Some(notice) = &map.progress.notice {
            remark(ui, Icon::Warning, WARN, notice);
        }
        let area = ScrollArea::vertical().id_salt(map.designs).auto_shrink(false);
        area.max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for chapter in campaign(map.designs).chunk_by(|a, b| a.chapter == b.chapter) {
                chosen = map.chapter(ui, chapter).map(Intent::Level).or(chosen.take());
            }
        });
        if let Some(intent) = chosen {
            intents.write(Intend(intent));
            ui.close();
        }
    })
}

impl Map {
    fn introduction(&self, ui: &mut Ui) -> Option<Intent> {
        let levels = campaign(self.designs);
        let earned: usize =
            levels.iter().filter_map(|level| self.progress.of(level)).map(|record| usize::from(record.stars)).sum();
        let task = match self.designs {
            true => "You build the robots' rule, and the verifier attacks it.",
            false => "The robots want to gather, and you decide who wakes when.",
        };
        let row = ui.horizontal(|ui| {
            ui.label(muted(format!("{task} Every level is open. {earned} of {} stars.", 3 * levels.len())));
            let offer = |ui: &mut Ui| self.designs && widgets::button(ui, "Design freely").clicked();
            ui.with_layout(Layout::right_to_left(Align::Center), offer).inner
        });
        row.inner.then_some(Intent::Design { is_free: true })
    }

    /// Returns the level that was clicked.
    fn chapter(&self, ui: &mut Ui, chapter: &'static [Level]) -> Option<&'static Level> {
        section(ui, &chapter[0].chapter);
        let (row, _) = ui.allocate_exact_size(vec2(ui.available_width() - 8.0, CARD_HEIGHT), Sense::hover());
        let width = (row.width() + GAP) / chapter.len().max(5) as f32 - GAP;
        let next =
            campaign(self.designs).iter().find(|level| self.progress.of(level).is_none()).map(|level| level.name);
        let mut chosen = None;
        for (place, level) in chapter.iter().enumerate() {
            let card = Rect::from_min_size(row.min + vec2(place as f32 * (width + GAP), 0.0), vec2(width, CARD_HEIGHT));
            let response =
                ui.interact(card, ui.id().with(level.name), Sense::CLICK).on_hover_cursor(CursorIcon::PointingHand);
            let (painter, earned) = (ui.painter(), self.progress.of(level).map_or(0, |record| record.stars));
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
                format!("{}{}", if level.teaches { "lesson · " } else { "" }, level_number(level)),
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
    let robots: Vec<(Point, usize)> = match &level.design {
        Some(task) => task.setting.robots.start().into_iter().zip((0..task.colours).cycle()).collect(),
        None => {
            let listed = level.scenario.robots.iter();
            listed.map(|robot| (robot.point(), usize::from(robot.light.as_deref() == Some("B")))).collect()
        }
    };
    let place = fit(bounds(robots.iter().map(|&(at, _)| at)), rect.shrink(7.0));
    for (index, &(at, light)) in robots.iter().enumerate() {
        let below = robots[..index].iter().filter(|other| other.0 == at).count();
        painter.circle_filled(place(at) - vec2(0.0, 6.0 * below as f32), 2.7, theme::light(Colour::new(light)));
    }
}
