//! A field for code, with numbered lines, colours, and a marked line.

use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{
    Align, Align2, Color32, FontId, Frame, Margin, Rect, ScrollArea, TextBuffer, TextEdit, Ui, pos2,
};

use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{ACCENT, BAD, FAINT, GOOD, MUTED, TEXT, WARN, WELL};

const KEYWORDS: [&str; 14] =
    ["fn", "let", "const", "if", "else", "for", "in", "while", "loop", "return", "switch", "break", "true", "false"];
/// The room for the numbers of the lines.
const GUTTER: i8 = 34;

/// Fills the rest of `ui`. `marked` counts from 1, and is scrolled to if it `is_new`. Returns whether the text changed.
pub(super) fn edit(ui: &mut Ui, text: &mut String, marked: Option<usize>, is_new: bool) -> bool {
    let room = ui.available_rect_before_wrap();
    ui.painter().rect_filled(room, 4.0, WELL);
    let mut layouter =
        |ui: &Ui, text: &dyn TextBuffer, _: f32| ui.fonts_mut(|fonts| fonts.layout_job(coloured(text.as_str())));
    let scrolled = ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        let frame = Frame::NONE.inner_margin(Margin { left: GUTTER, ..Margin::same(6) });
        let field = TextEdit::multiline(text).code_editor().frame(frame).min_size(room.size()).layouter(&mut layouter);
        let shown = field.desired_width(room.width()).show(ui);
        for (row, number) in shown.galley.rows.iter().zip(1..) {
            let line = row.rect().translate(shown.galley_pos.to_vec2());
            let is_marked = marked == Some(number);
            if is_marked {
                ui.painter().rect_filled(
                    Rect::from_x_y_ranges(room.x_range(), line.y_range()),
                    0.0,
                    BAD.gamma_multiply(0.18),
                );
            }
            if is_marked && is_new && !shown.response.has_focus() {
                ui.scroll_to_rect(line, Some(Align::Center));
            }
            if ui.is_rect_visible(line.expand(1.0)) {
                let at = pos2(shown.galley_pos.x - 8.0, line.center().y);
                ui.painter().text(at, Align2::RIGHT_CENTER, number, font(), if is_marked { BAD } else { FAINT });
            }
        }
        shown.response.response.named("rule text").changed()
    });
    scrolled.inner
}

fn font() -> FontId {
    FontId::monospace(12.0)
}

fn coloured(mut text: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    while let Some((length, colour)) = next_token(text) {
        let (token, rest) = text.split_at(length);
        job.append(token, 0.0, TextFormat::simple(font(), colour));
        text = rest;
    }
    if job.is_empty() {
        // The cursor takes its height from the font.
        job.append("", 0.0, TextFormat::simple(font(), TEXT));
    }
    job
}

/// The length and the colour of what `text` begins with, in Rhai or in TOML.
fn next_token(text: &str) -> Option<(usize, Color32)> {
    let first = text.chars().next()?;
    let until = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    let is_word = |sign: char| sign.is_alphanumeric() || sign == '_';
    Some(if text.starts_with("//") || (first == '#' && !text.starts_with("#{")) {
        (until(|sign| sign == '\n'), MUTED)
    } else if first == '"' {
        (text[1..].find(['"', '\n']).map_or(text.len(), |end| end + 2), GOOD)
    } else if is_word(first) {
        let word = &text[..text.find(|sign| !is_word(sign)).unwrap_or(text.len())];
        let plain = if first.is_ascii_digit() { WARN } else { TEXT };
        (word.len(), if KEYWORDS.contains(&word) { ACCENT } else { plain })
    } else {
        (first.len_utf8(), TEXT)
    })
}

#[test]
fn colouring_keeps_every_character() {
    for text in ["", "fn é() { \"δ // #{", "# a\n\"b\nlet x_1 = 0.5; // →"] {
        assert_eq!(coloured(text).text, text);
    }
}
