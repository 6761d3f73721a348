//! A dark theme that continues the stage. The accent is a hue that no light has.

use std::sync::Arc;

use bevy_egui::egui::style::{ScrollStyle, WidgetVisuals};
use bevy_egui::egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Frame, Margin, Shadow,
    Stroke, Style, TextStyle, Theme, vec2,
};

use crate::figure::palette;
use crate::files::IN_BROWSER;
use crate::model::{Colour, Model};

pub(crate) const WELL: Color32 = Color32::from_rgb(0x0c, 0x0f, 0x18);
pub(crate) const PANEL: Color32 = Color32::from_rgb(0x14, 0x18, 0x24);
pub(crate) const RAISED: Color32 = Color32::from_rgb(0x20, 0x26, 0x38);
pub(crate) const HOVER: Color32 = Color32::from_rgb(0x2d, 0x35, 0x4d);
pub(crate) const LINE: Color32 = Color32::from_rgb(0x29, 0x30, 0x45);
pub(crate) const TEXT: Color32 = Color32::from_rgb(0xe6, 0xe9, 0xf3);
pub(crate) const MUTED: Color32 = Color32::from_rgb(0x9b, 0xa4, 0xbc);
pub(crate) const FAINT: Color32 = Color32::from_rgb(0x66, 0x70, 0x8c);
pub(crate) const ACCENT: Color32 = Color32::from_rgb(0xa5, 0xa8, 0xff);
pub(crate) const CHOSEN: Color32 = Color32::from_rgb(0x35, 0x39, 0x6b);
pub(crate) const GOOD: Color32 = Color32::from_rgb(0x6f, 0xdc, 0xa8);
pub(crate) const WARN: Color32 = Color32::from_rgb(0xff, 0xd1, 0x73);
pub(crate) const BAD: Color32 = Color32::from_rgb(0xff, 0x8a, 0x8a);

const BOLD: &str = "bold";

pub(crate) fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub(crate) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

/// The colour of a light, as on the stage and in figures.
pub(crate) fn light(colour: Colour) -> Color32 {
    from_rgb(palette::light(colour))
}

/// The same, or grey if the model has no lights.
pub(crate) fn lamp(model: &Model, colour: Colour) -> Color32 {
    from_rgb(palette::lamp(model, colour))
}

pub(crate) fn from_rgb([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// As the stage takes it.
pub(crate) fn rgb(colour: Color32) -> [u8; 3] {
    [colour.r(), colour.g(), colour.b()]
}

/// The frame of a bar or a side panel. All around the stage has the panels' colour already, and a fill is costly.
pub(crate) fn bar(x: i8, y: i8) -> Frame {
    Frame::new().inner_margin(Margin::symmetric(x, y))
}

/// The frame of something that floats over the stage.
pub(crate) fn floating() -> Frame {
    Frame::new().fill(PANEL).stroke(Stroke::new(1.0, LINE)).corner_radius(8).inner_margin(Margin::symmetric(12, 8))
}

/// It takes effect in the next pass.
pub(crate) fn install(context: &Context) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    // On a slow machine a click can span a long frame.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    context.all_styles_mut(|style| {
        measure(style);
        paint(style);
    });
}

/// Noto Sans, with a monospace font and one of symbols behind it for the signs that it lacks.
fn own_fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    fonts.font_data.extend([
        font("regular", notosans::REGULAR_TTF, 1.0),
        font(BOLD, notosans::BOLD_TTF, 1.0),
        font("monospace", epaint_default_fonts::HACK_REGULAR, 1.0),
        font("symbols", epaint_default_fonts::EMOJI_ICON, 0.9),
    ]);
    for (family, names) in [
        (FontFamily::Proportional, ["regular", "monospace", "symbols"]),
        (FontFamily::Name(BOLD.into()), [BOLD, "monospace", "symbols"]),
        (FontFamily::Monospace, ["monospace", "regular", "symbols"]),
    ] {
        fonts.families.insert(family, names.map(str::to_owned).into());
    }
    fonts
}

/// The same with emoji for users' titles. The site does without them, since they are large.
fn fonts() -> FontDefinitions {
    let mut fonts = own_fonts();
    if !IN_BROWSER {
        fonts.font_data.extend([font("emoji", epaint_default_fonts::NOTO_EMOJI_REGULAR, 0.81)]);
        fonts.families.values_mut().for_each(|names| names.push("emoji".to_owned()));
    }
    fonts
}

fn font(name: &str, bytes: &'static [u8], scale: f32) -> (String, Arc<FontData>) {
    (name.to_owned(), Arc::new(FontData::from_static(bytes).tweak(FontTweak { scale, ..FontTweak::default() })))
}

fn measure(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, regular(11.5)),
        (TextStyle::Body, regular(13.0)),
        (TextStyle::Button, regular(13.0)),
        (TextStyle::Heading, bold(17.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 6.0);
    spacing.button_padding = vec2(9.0, 3.0);
    spacing.interact_size = vec2(40.0, 24.0);
    spacing.menu_margin = Margin::same(8);
    spacing.combo_height = 440.0;
    spacing.tooltip_width = 320.0;
    spacing.icon_width = 15.0;
    spacing.icon_spacing = 6.0;
    spacing.scroll = ScrollStyle { dormant_handle_opacity: 0.3, ..ScrollStyle::thin() };
    style.interaction.selectable_labels = false;
    // A delay needs a timer, and the paused window has none.
    style.interaction.show_tooltips_only_when_still = false;
    style.interaction.tooltip_delay = 0.0;
    style.animation_time = 0.0;
}

fn paint(style: &mut Style) {
    let widget = |fill, text| WidgetVisuals {
        bg_fill: fill,
        weak_bg_fill: fill,
        bg_stroke: Stroke::NONE,
        corner_radius: CornerRadius::same(5),
        fg_stroke: Stroke::new(1.4, text),
        expansion: 0.0,
    };
    let visuals = &mut style.visuals;
    visuals.widgets.noninteractive = WidgetVisuals { bg_stroke: Stroke::new(1.0, LINE), ..widget(PANEL, TEXT) };
    visuals.widgets.inactive = widget(RAISED, TEXT);
    visuals.widgets.hovered = widget(HOVER, Color32::WHITE);
    visuals.widgets.active = widget(CHOSEN, Color32::WHITE);
    visuals.widgets.open = widget(HOVER, Color32::WHITE);
    visuals.selection.bg_fill = CHOSEN;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.weak_text_color = Some(MUTED);
    visuals.panel_fill = PANEL;
    visuals.window_fill = PANEL;
    visuals.extreme_bg_color = WELL;
    visuals.faint_bg_color = RAISED;
    visuals.warn_fg_color = WARN;
    visuals.error_fg_color = BAD;
    visuals.hyperlink_color = ACCENT;
    visuals.window_stroke = Stroke::new(1.0, HOVER);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: Color32::from_black_alpha(110) };
    visuals.indent_has_left_vline = false;
    // A blinking cursor would keep the window awake.
    visuals.text_cursor.blink = false;
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::RawInput;

    use super::*;
    use crate::Catalogue;

    #[test]
    fn every_sign_that_the_window_shows_has_a_glyph() {
        let mut text = String::from("δ→←↑↓×·°≤≥−…“”’●★∞±");
        for algorithm in Catalogue::default().algorithms() {
            let about = algorithm.about();
            text.extend([about.summary.as_str(), &about.source]);
            text.extend(about.branches.iter().map(|branch| branch.explanation.as_str()));
        }
        let context = Context::default();
        context.set_fonts(own_fonts());
        let output = context.run_ui(RawInput::default(), |ui| {
            for font in [regular(13.0), bold(13.0)] {
                let missing: String =
                    text.chars().filter(|&sign| !ui.ctx().fonts_mut(|fonts| fonts.has_glyph(&font, sign))).collect();
                assert_eq!(missing, "");
            }
        });
        output.drop_without_applying_deltas();
    }
}
