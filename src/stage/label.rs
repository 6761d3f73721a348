//! The text on the stage, as plain data: egui sets it in the window, and the recorder in a video.

use bevy::math::Vec2;

/// One line of text. Any plate behind it is already in the picture.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub(crate) text: String,
    /// In points from the top left of the whole frame. The line is centred on it vertically.
    pub(crate) at: Vec2,
    /// The share of the text that lies left of `at`.
    pub(crate) align: f32,
    /// In points.
    pub(crate) size: f32,
    /// sRGB with straight alpha.
    pub(crate) colour: [u8; 4],
    pub(crate) bold: bool,
}

/// About how wide `text` is set, rather more than less.
pub(super) fn width_of(text: &str, size: f32) -> f32 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' => 0.28,
        'f' | 'r' | 't' | '-' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' => 0.92,
        'A'..='Z' => 0.68,
        _ => 0.59,
    };
    size * text.chars().map(ems).sum::<f32>()
}

/// Breaks `text` at spaces into at most `most` lines of this width, and marks it if that cuts it short.
pub(super) fn wrap(text: &str, size: f32, width: f32, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width_of(line, size) + width_of(word, size) + 0.3 * size <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let cut = lines.len() > most;
    lines.truncate(most);
    for (index, line) in lines.iter_mut().enumerate() {
        if width_of(line, size) > width || (cut && index + 1 == most) {
            while width_of(line, size) + size > width && line.pop().is_some() {}
            line.push('…');
        }
    }
    lines
}
