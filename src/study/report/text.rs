//! Names and numbers as the page and its plots show them.

use indicatif::HumanCount;

/// `text` as HTML or SVG shows it unchanged.
pub(super) fn escape(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A count with its thousands set apart.
pub(super) fn count(value: u64) -> String {
    HumanCount(value).to_string()
}

/// A share in per cent, which is 0 or 100 only if it is exactly so.
pub(super) fn percent(share: f64) -> String {
    match 100.0 * share {
        whole if !(1e-9..100.0 - 1e-9).contains(&whole) => format!("{:.0}", whole.abs()),
        part => format!("{:.1}", part.clamp(0.1, 99.9)).replace(".0", ""),
    }
}
