//! The built-in scenarios, as cards.

use bevy::prelude::*;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Align2, CursorIcon, Key, Painter, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use crate::Catalogue;
use crate::engine::RobotSetup;
use crate::geometry::bounds;
use crate::scenario::{GalleryEntry, gallery};
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, ACCENT, HOVER, MUTED, RAISED, TEXT, WELL};
use crate::viewer::kit::widgets;
use crate::viewer::shell::{AddDialog, AddKey, AddUi, Shortcut, Slot, open_dialog};

const CARD_HEIGHT: f32 = 96.0;
const THUMBNAIL: f32 = 68.0;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Menus.at(10), offer_gallery)
        .add_key(Shortcut::plain(Key::G), open_gallery)
        .add_dialog(show_gallery);
}

#[derive(Component)]
struct Gallery {
    group: &'static str,
    /// The robots of each entry at its start.
    starts: Vec<Vec<RobotSetup>>,
}

fn offer_gallery(InMut(ui): InMut<Ui>, mut commands: Commands) {
    if widgets::flat(ui, false, "Gallery").on_hover_text("Ready-made scenarios (G)").clicked() {
        commands.run_system_cached(open_gallery);
    }
}

fn open_gallery(mut commands: Commands, catalogue: Res<Catalogue>) {
    commands.queue(open_dialog(Gallery::new(&catalogue)));
}

fn show_gallery(InMut(ui): InMut<Ui>, mut dialog: Single<&mut Gallery>, mut intents: MessageWriter<Intend>) -> bool {
    dialog.show(ui, &mut intents)
}

impl Gallery {
    fn new(catalogue: &Catalogue) -> Self {
        let start =
            |entry: &GalleryEntry| entry.scenario.resolve(catalogue).map(|setup| setup.robots).unwrap_or_default();
        Self { group: gallery().first().map_or("", |entry| entry.group), starts: gallery().iter().map(start).collect() }
    }

    fn show(&mut self, ui: &Ui, intents: &mut MessageWriter<Intend>) -> bool {
        let height = (ui.ctx().content_rect().height() - 170.0).min(620.0);
        widgets::dialog(ui, "Gallery", 1060.0, |ui| {
            self.groups(ui);
            let area = ScrollArea::vertical()
                .id_salt(self.group)
                .auto_shrink(false)
                .max_height(height)
                .min_scrolled_height(height);
            let entries: Vec<_> =
                gallery().iter().zip(&self.starts).filter(|(entry, _)| entry.group == self.group).collect();
            let chosen = area.show(ui, |ui| {
                let (width, mut chosen) = ((ui.available_width() - 10.0) / 2.0, None);
                for row in entries.chunks(2) {
                    ui.horizontal(|ui| {
                        for &(entry, start) in row {
                            chosen = card(ui, entry, start, width).then_some(entry).or(chosen);
                        }
                    });
                }
                chosen
            });
            if let Some(entry) = chosen.inner {
                intents.write(Intend(Intent::Open(Box::new(entry.scenario.clone()))));
                ui.close();
            }
        })
    }

    fn groups(&mut self, ui: &mut Ui) {
        let groups: indexmap::IndexSet<&'static str> = gallery().iter().map(|entry| entry.group).collect();
        ui.horizontal_wrapped(|ui| {
            for group in groups {
                if widgets::flat(ui, self.group == group, group).clicked() {
                    self.group = group;
                }
            }
        });
    }
}

/// Returns whether it is clicked.
fn card(ui: &mut Ui, entry: &GalleryEntry, start: &[RobotSetup], width: f32) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(width, CARD_HEIGHT), Sense::click());
    let painter = ui.painter_at(rect);
    let (fill, edge) = if response.hovered() || response.has_focus() { (HOVER, ACCENT) } else { (RAISED, RAISED) };
    painter.rect(rect, 8, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
    thumbnail(&painter, Align2::LEFT_CENTER.align_size_within_rect(Vec2::splat(THUMBNAIL), rect.shrink(10.0)), start);
    let text = |text: &str, font, colour, rows| {
        let mut job = LayoutJob::simple(text.to_owned(), font, colour, width - THUMBNAIL - 32.0);
        job.wrap.max_rows = rows;
        painter.layout_job(job)
    };
    let (title, description) =
        (text(entry.title(), theme::bold(13.5), TEXT, 1), text(entry.description(), theme::regular(12.0), MUTED, 4));
    let corner = rect.left_center() + vec2(THUMBNAIL + 22.0, -(20.0 + description.size().y) / 2.0);
    painter.galley(corner, title, TEXT);
    painter.galley(corner + vec2(0.0, 20.0), description, MUTED);
    response.on_hover_cursor(CursorIcon::PointingHand).named(format_args!("exhibit: {}", entry.name)).clicked()
}

fn thumbnail(painter: &Painter, rect: Rect, robots: &[RobotSetup]) {
    painter.rect_filled(rect, 6, WELL);
    let place = widgets::fit(bounds(robots.iter().map(|robot| robot.at)), rect.shrink(10.0));
    let radius = (11.0 / (robots.len() as f32).sqrt()).clamp(0.8, 4.0);
    for robot in robots.iter().take(300) {
        painter.circle_filled(place(robot.at), radius, theme::light(robot.light));
    }
}
