//! The built-in scenarios, as cards.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, CursorIcon, Key, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::thumbnail::{Thumbnail, thumbnails};
use crate::Catalogue;
use crate::engine::Verdict;
use crate::scenario::{GalleryEntry, gallery};
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::job::Job;
use crate::viewer::kit::column::Column;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::painted::{line, take_bottom};
use crate::viewer::kit::theme::{self, ACCENT, BAD, GOOD, HOVER, MUTED, RAISED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets;
use crate::viewer::shell::{Activity, AddDialog, AddKey, AddUi, KeepAwake, Shortcut, Slot, open_dialog};

const CARD_HEIGHT: f32 = 124.0;
const THUMBNAIL: f32 = 108.0;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Menus.at(10), offer_gallery)
        .add_key(Shortcut::plain(Key::G), open_gallery)
        .add_dialog(show_gallery)
        .keep_awake(Activity::Moving, |dialogs: Query<&Gallery>| dialogs.iter().any(|it| it.job.is_some()));
}

#[derive(Component)]
struct Gallery {
    group: &'static str,
    /// One for each entry of the group, once the job has made them.
    thumbnails: Vec<Thumbnail>,
    job: Option<Job<Vec<Thumbnail>>>,
}

fn offer_gallery(InMut(ui): InMut<Ui>, mut commands: Commands) {
    if widgets::flat(ui, false, "Gallery").on_hover_text("Ready-made scenarios (G)").clicked() {
        commands.run_system_cached(open_gallery);
    }
}

pub(crate) fn open_gallery(mut commands: Commands, catalogue: Res<Catalogue>) {
    commands.queue(open_dialog(Gallery::new(gallery()[0].group, &catalogue)));
}

fn show_gallery(
    InMut(ui): InMut<Ui>,
    mut dialog: Single<&mut Gallery>,
    catalogue: Res<Catalogue>,
    mut intents: MessageWriter<Intend>,
) -> bool {
    if let Some(Ok(thumbnails)) = Job::take_result(&mut dialog.job) {
        dialog.thumbnails = thumbnails;
    }
    let height = (ui.ctx().content_rect().height() - 170.0).min(620.0);
    widgets::dialog(ui, "Gallery", 1060.0, |ui| {
        if let Some(group) = groups(ui, dialog.group) {
            **dialog = Gallery::new(group, &catalogue);
        }
        let area = ScrollArea::vertical().id_salt(dialog.group).auto_shrink(false);
        if let Some(entry) = area.max_height(height).min_scrolled_height(height).show(ui, |ui| dialog.cards(ui)).inner {
            intents.write(Intend(Intent::Open(Box::new(entry.scenario.clone()))));
            ui.close();
        }
    })
}

fn entries(group: &str) -> Vec<&'static GalleryEntry> {
    gallery().iter().filter(|entry| entry.group == group).collect()
}

impl Gallery {
    fn new(group: &'static str, catalogue: &Catalogue) -> Self {
        Self { group, thumbnails: Vec::new(), job: Some(Job::start(thumbnails(entries(group), catalogue.clone()))) }
    }

    /// Returns the one that is clicked.
    fn cards(&self, ui: &mut Ui) -> Option<&'static GalleryEntry> {
        let width = (ui.available_width() - 10.0) / 2.0;
        let mut thumbnails = self.thumbnails.iter();
        let mut chosen = None;
        for row in entries(self.group).chunks(2) {
            ui.horizontal(|ui| {
                for &entry in row {
                    chosen = card(ui, entry, thumbnails.next(), width).then_some(entry).or(chosen);
                }
            });
        }
        chosen
    }
}

/// Returns the one that is clicked.
fn groups(ui: &mut Ui, current: &str) -> Option<&'static str> {
    let groups: indexmap::IndexSet<&'static str> = gallery().iter().map(|entry| entry.group).collect();
    let clicked = |ui: &mut Ui| groups.into_iter().filter(|&it| widgets::flat(ui, it == current, it).clicked()).last();
    ui.horizontal_wrapped(clicked).inner
}

/// Returns whether it is clicked.
fn card(ui: &mut Ui, entry: &GalleryEntry, thumbnail: Option<&Thumbnail>, width: f32) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(width, CARD_HEIGHT), Sense::click());
    let painter = ui.painter();
    let (fill, edge) = if response.hovered() || response.has_focus() { (HOVER, ACCENT) } else { (RAISED, RAISED) };
    painter.rect(rect, 8, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
    let picture = Rect::from_min_size(rect.min + Vec2::splat(8.0), Vec2::splat(THUMBNAIL));
    painter.rect_filled(picture, 6, WELL);
    let mut room = rect.shrink(8.0).with_min_x(picture.right() + 12.0);
    let mut foot = take_bottom(&mut room, 16.0);
    let mut column = Column { painter, at: room.min, width: room.width() };
    column.line(entry.title(), theme::bold(13.5), TEXT, 1);
    column.at.y += 2.0;
    column.line(entry.description(), theme::regular(12.0), MUTED, 4);
    if let Some(thumbnail) = thumbnail {
        thumbnail.paint(painter, picture);
        if let Some(verdict) = thumbnail.verdict {
            let colour = match verdict {
                Verdict::Unfinished => WARN,
                _ if verdict.is_success() => GOOD,
                _ => BAD,
            };
            foot.min.x =
                line(ui, foot, Align2::LEFT_CENTER, verdict.to_string(), theme::bold(11.5), colour).right() + 10.0;
        }
        line(ui, foot, Align2::LEFT_CENTER, &thumbnail.facts, theme::regular(11.5), ACCENT);
    }
    response.on_hover_cursor(CursorIcon::PointingHand).named(format_args!("exhibit: {}", entry.name)).clicked()
}
