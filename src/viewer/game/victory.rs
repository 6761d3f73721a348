//! The card that celebrates a win, across the top of the stage: the stars, what was shown, and the evidence.

use std::f32::consts::PI;

use bevy_egui::egui::{Align2, Area, Id, Margin, Order, Painter, Rect, RichText, Sense, Stroke, Ui, Vec2, vec2};

use crate::game::Picture;
use crate::geometry::{Point, bounds};
use crate::model::{Colour, Model};
use crate::stage::Pane;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::theme::{self, FAINT, GOOD, HOVER, MUTED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets::{arrow, fit, icon_button, muted, remark, strong};
use crate::viewer::panes::pane_rect;
use crate::viewer::shell::Gui;

/// Seconds until the confetti has fallen.
const DURATION: f32 = 2.2;
const CONFETTI: usize = 110;
const PICTURE: Vec2 = vec2(136.0, 100.0);
/// More robots than this are not numbered in a picture.
const MOST_NUMBERED: usize = 12;

#[derive(Default)]
pub(super) struct Victory {
    pub(super) heading: String,
    /// What the player has shown.
    pub(super) shown: String,
    /// Outside a level there are none.
    pub(super) stars: Option<u8>,
    /// What the stars are given for, each with whether it was done.
    pub(super) merits: Vec<(bool, String)>,
    /// The two that match, with their captions.
    pub(super) pictures: Option<[(Picture, String); 2]>,
    /// The model of their robots.
    pub(super) model: Model,
    /// For how many seconds it has been shown.
    pub(super) age: f32,
}

impl Victory {
    pub(super) fn is_moving(&self) -> bool {
        self.age < DURATION
    }

    /// Draws it over `pane`, and moves the robots out from under it. Returns whether it stays.
    pub(super) fn show(&mut self, gui: &Gui, pane: &mut Pane, seconds: f64) -> bool {
        self.age += seconds as f32;
        let stage = pane_rect(pane);
        let frame = theme::floating().stroke(Stroke::new(1.5, GOOD)).inner_margin(Margin::symmetric(14, 10));
        let area =
            Area::new(Id::new("victory")).order(Order::Middle).fade_in(false).fixed_pos(stage.min + vec2(6.0, 6.0));
        let card = area.show(gui, |ui| frame.show(ui, |ui| self.contents(ui, stage.width() - 43.0)).inner);
        pane.inset[0] = (card.response.rect.bottom() - stage.top()).min(stage.height() / 2.0);
        if self.is_moving() {
            confetti(&gui.painter_at(stage), stage, self.age);
        }
        card.inner
    }

    fn contents(&self, ui: &mut Ui, width: f32) -> bool {
        ui.set_width(width);
        let beside = if self.pictures.is_some() { 2.0 * PICTURE.x + 36.0 } else { 0.0 };
        let row = ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width((width - beside - 33.0).max(120.0));
                self.words(ui);
            });
            if let Some([before, after]) = &self.pictures {
                picture(ui, before, &self.model);
                let (sign, _) = ui.allocate_exact_size(vec2(18.0, PICTURE.y), Sense::hover());
                ui.painter().text(sign.center(), Align2::CENTER_CENTER, "=", theme::bold(24.0), GOOD);
                picture(ui, after, &self.model);
            }
            !icon_button(ui, Icon::Cross, "close the card", "Close").clicked()
        });
        row.inner
    }

    fn words(&self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            if let Some(lit) = self.stars {
                stars(ui, lit, self.age);
            }
            ui.label(strong(&self.heading, 20.0).color(GOOD));
        });
        ui.label(RichText::new(&self.shown).size(13.5));
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 18.0;
        for (is_done, merit) in &self.merits {
            let (icon, colour) = if *is_done { (Icon::Tick, GOOD) } else { (Icon::Cross, WARN) };
            remark(ui, icon, colour, muted(merit).size(12.0));
        }
    }
}

/// They light up one after another, each with a bounce.
fn stars(ui: &mut Ui, lit: u8, age: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(96.0, 34.0), Sense::hover());
    for star in 0..3 {
        let at = rect.left_center() + vec2(14.0 + 31.0 * f32::from(star), 0.0);
        let grown = ((age - 0.25 * f32::from(star)) / 0.35).min(1.0);
        let (size, colour) = match star < lit && grown > 0.0 {
            // Whole steps, so that the font atlas does not fill.
            true => (32.0 + 4.0 * (4.0 * (PI * grown).sin()).round(), WARN),
            false => (32.0, HOVER),
        };
        ui.painter().text(at, Align2::CENTER_CENTER, "★", theme::regular(size), colour);
    }
}

fn picture(ui: &mut Ui, (Picture { robots, .. }, caption): &(Picture, String), model: &Model) {
    let (whole, _) = ui.allocate_exact_size(PICTURE + vec2(0.0, 19.0), Sense::hover());
    let (painter, rect) = (ui.painter(), Rect::from_min_size(whole.min, PICTURE));
    painter.rect_filled(rect, 6, WELL);
    painter.text(whole.center_bottom(), Align2::CENTER_BOTTOM, caption, theme::regular(11.5), MUTED);
    let place = fit(bounds(robots.iter().flat_map(|&(_, way)| way)), rect.shrink(20.0));
    let radius: f32 = if robots.len() <= MOST_NUMBERED { 7.0 } else { 2.0 };
    for (robot, &(light, way)) in robots.iter().enumerate() {
        let [at, to] = way.map(&place);
        let in_tower = |others: &[(Colour, [Point; 2])]| {
            others.iter().filter(|other| place(other.1[0]).distance(at) < 0.5).count()
        };
        let (below, height) = (in_tower(&robots[..robot]) as f32, in_tower(robots) as f32);
        let at = at - vec2(0.0, (below - (height - 1.0) / 2.0) * (2.0 * radius).min(40.0 / height));
        if at.distance(to) > 3.0 * radius {
            arrow(painter, at, to, Stroke::new(1.2, TEXT));
        }
        painter.circle(at, radius, theme::lamp(model, light), Stroke::new(0.8, FAINT));
        if robots.len() <= MOST_NUMBERED {
            painter.text(at, Align2::CENTER_CENTER, robot, theme::bold(10.0), WELL);
        }
    }
}

/// Scraps in the lights' colours, thrown up from the two lower corners.
fn confetti(painter: &Painter, stage: Rect, age: f32) {
    let fade = ((DURATION - age) / 0.6).clamp(0.0, 1.0);
    let flown = 1.0 - (-3.0 * age).exp();
    for scrap in 0..CONFETTI {
        // Multiples of irrational numbers spread evenly.
        let [across, up, spin] = [0.754_878, 0.569_840, 0.414_214].map(|step: f32| (scrap as f32 * step).fract());
        let (corner, side) =
            if scrap.is_multiple_of(2) { (stage.left_bottom(), 1.0) } else { (stage.right_bottom(), -1.0) };
        let thrown = vec2(side * (0.04 + 0.5 * across), -0.35 - 0.65 * up) * flown + vec2(0.0, 0.1 * age * age);
        let (at, half) = (corner + thrown * stage.size(), Vec2::angled(PI * spin + (3.0 + 8.0 * spin) * age) * 4.5);
        let colour = theme::light(Colour::new(scrap % 5)).gamma_multiply(fade);
        painter.line_segment([at - half, at + half], Stroke::new(4.0, colour));
    }
}
