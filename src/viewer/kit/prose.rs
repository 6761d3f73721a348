//! Messages mark code with backticks, as in a terminal. In the window's type those would look like accents.

use bevy_egui::egui::FontId;
use bevy_egui::egui::text::{LayoutJob, TextFormat};

use super::theme::{self, RAISED, TEXT};

/// Each stretch of `text`, and whether it is code. A backtick without a partner is left as it is.
fn stretches(text: &str) -> Vec<(&str, bool)> {
    let mut stretches = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        stretches.extend([(before, false), (code, true)]);
        rest = after;
    }
    stretches.push((rest, false));
    stretches
}

/// `text` with its code in quotation marks.
pub(crate) fn quoted(text: impl Into<String>) -> String {
    let text = text.into();
    if !text.contains('`') {
        return text;
    }
    let quote = |(part, is_code): (&str, bool)| if is_code { format!("“{part}”") } else { part.to_owned() };
    stretches(&text).into_iter().map(quote).collect()
}

/// `text` with its code in monospace.
pub(crate) fn with_code(text: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (part, is_code) in stretches(text) {
        let code = TextFormat { background: RAISED, ..TextFormat::simple(FontId::monospace(12.0), TEXT) };
        let format = if is_code { code } else { TextFormat::simple(theme::regular(13.0), TEXT) };
        job.append(part, 0.0, TextFormat { valign: bevy_egui::egui::Align::Center, ..format });
    }
    job
}

#[test]
fn no_pair_of_backticks_is_drawn() {
    assert_eq!(quoted("`a` or `b`, not ` alone"), "“a” or “b”, not ` alone");
    assert_eq!(with_code("give `--delta`").text, "give --delta");
}
