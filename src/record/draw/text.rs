//! Ways of setting text that cards, captions and charts share.

use crate::figure::{Drawing, Ink, TextStyle, Theme, palette};
use crate::geometry::Point;
use crate::model::Colour;

/// `text` in as few lines as fit in `room`. A line break in it is kept.
pub(super) fn balanced(text: &str, style: TextStyle, room: f64) -> Vec<String> {
    let paragraph = |text: &str| {
        let lines = style.wrap(text, room);
        if lines.len() < 2 {
            return lines;
        }
        // Best is to break where a sentence ends, then at a pause, and else into lines of about one length.
        let at_marks =
            [&['.', '?', '!'][..], &['.', '?', '!', ':', ';', ',']].map(|marks| break_at(marks, text, style, room));
        let even = style.width(text) / lines.len() as f64;
        let narrower = (0..5).map(|step| style.wrap(text, room.min(even * (1.03 + 0.05 * f64::from(step)))));
        let is_good = |tried: &Vec<String>| {
            tried.len() == lines.len() && tried.iter().all(|line| (0.4 * even..=room).contains(&style.width(line)))
        };
        at_marks.into_iter().chain(narrower).find(is_good).unwrap_or(lines)
    };
    text.lines().flat_map(paragraph).collect()
}

/// Lines that end only after one of these `marks`, and so may be wider than `room`.
fn break_at(marks: &[char], text: &str, style: TextStyle, room: f64) -> Vec<String> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut lines: Vec<String> = Vec::new();
    for phrase in words.split_inclusive(|word| word.ends_with(marks)).map(|words| words.join(" ")) {
        match lines.last_mut() {
            Some(line) if style.width(&format!("{line} {phrase}")) <= room => *line = format!("{line} {phrase}"),
            _ => lines.push(phrase),
        }
    }
    lines
}

/// The same, as large as `style` or else as small as it takes to fit in `height`, at so many sizes to the line.
pub(super) fn fitted(
    text: &str,
    mut style: TextStyle,
    [room, height]: [f64; 2],
    leading: f64,
) -> (Vec<String>, TextStyle) {
    loop {
        let lines = balanced(text, style, room);
        if lines.len() as f64 * leading * style.size <= height || style.size < 6.0 {
            return (lines, style);
        }
        style.size *= 0.92;
    }
}

/// A line that is centred on `at`, in which the name of a light's colour has that colour.
pub(super) fn draw_line(drawing: &mut Drawing, theme: Theme, line: &str, at: Point, style: TextStyle, room: f64) {
    let width = style.width(line);
    if width > room {
        drawing.text_within(line, at, style.centred(), room);
        return;
    }
    let named = |word: &str| {
        let is_named = |light: &Colour| palette::light_name(*light).is_some_and(|name| name.eq_ignore_ascii_case(word));
        [Colour::A, Colour::B, Colour::C].into_iter().find(is_named)
    };
    draw_lit(drawing, theme, line, at - Point::X * (width / 2.0), style, named);
}

/// A line from `at` rightwards, in which each word that is `named` after a light has its colour.
pub(super) fn draw_lit(
    drawing: &mut Drawing,
    theme: Theme,
    line: &str,
    at: Point,
    style: TextStyle,
    named: impl Fn(&str) -> Option<Colour>,
) {
    let mut piece = |from: usize, to: usize, ink: Ink| {
        drawing.text(&line[from..to], at + Point::X * style.width(&line[..from]), TextStyle { ink, ..style });
    };
    let (mut done, mut start) = (0, 0);
    for part in line.split_inclusive(|letter: char| !letter.is_alphanumeric()) {
        let word = part.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        if let Some(light) = named(word) {
            piece(done, start, style.ink);
            piece(start, start + word.len(), theme.readable(palette::light(light)).faded(style.ink.opacity()));
            done = start + word.len();
        }
        start += part.len();
    }
    piece(done, line.len(), style.ink);
}

/// For the words of a pane: its scheduler's colour, unless `all` the panes have the same one.
pub(super) fn scheduler_ink(theme: Theme, all: &[&str], pane: usize) -> Ink {
    if all.iter().all(|&name| name == all[0]) { theme.text } else { palette::scheduler(all[pane]).into() }
}

/// A number with a raised exponent, which may be empty.
pub(in crate::record) struct Power(pub(in crate::record) String, pub(in crate::record) String);

impl Power {
    /// Ten to this power, written out where that is short.
    pub(in crate::record) fn of_ten(exponent: f64) -> Self {
        if exponent.abs() < 3.5 {
            return Self(crate::figure::words::number(10_f64.powf(exponent)), String::new());
        }
        Self("10".to_owned(), format!("{exponent:.0}"))
    }

    pub(in crate::record) fn width(&self, style: TextStyle) -> f64 {
        style.width(&self.0) + 0.7 * style.width(&self.1)
    }

    /// From `at` rightwards.
    pub(in crate::record) fn draw(&self, drawing: &mut Drawing, at: Point, style: TextStyle) {
        drawing.text(&self.0, at, style);
        let raised = at + Point::new(style.width(&self.0), -0.36 * style.size);
        drawing.text(&self.1, raised, TextStyle { size: 0.7 * style.size, ..style });
    }
}
