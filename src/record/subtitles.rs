//! A film's words with their times, as SubRip or WebVTT.

use std::path::Path;

use crate::scenario::shot::Shot;
use crate::{Error, Result, files};

/// Some lines, from one second to another.
pub(super) struct Subtitle {
    seconds: [f64; 2],
    lines: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SubtitleFormat {
    Srt,
    Vtt,
}

/// One for each card and each caption. `cuts` has the second at which each shot begins, and then the end.
pub(super) fn subtitles<'a>(shots: impl Iterator<Item = &'a Shot>, cuts: &[f64]) -> Vec<Subtitle> {
    let mut all: Vec<Subtitle> = Vec::new();
    for (shot, times) in shots.zip(cuts.windows(2)) {
        // A blank line would end the subtitle.
        let lines = [&shot.card, &shot.say].into_iter().flatten().flat_map(|text| text.lines());
        let lines = lines.map(|line| line.replace(char::is_control, " ").trim().to_owned());
        let lines: Vec<String> = lines.filter(|line| !line.is_empty()).collect();
        match all.last_mut() {
            Some(last) if last.lines == lines && last.seconds[1] == times[0] => last.seconds[1] = times[1],
            _ if lines.is_empty() => {}
            _ => all.push(Subtitle { seconds: [times[0], times[1]], lines }),
        }
    }
    all
}

impl SubtitleFormat {
    pub(super) fn of(path: &Path) -> Result<Self> {
        match files::extension(path).as_str() {
            "srt" => Ok(Self::Srt),
            "vtt" => Ok(Self::Vtt),
            _ => Err(Error::new("the extension names no format of subtitles").in_file(path).fix("use .srt or .vtt")),
        }
    }

    pub(super) fn write(self, subtitles: &[Subtitle]) -> String {
        let mut out = if self == Self::Vtt { "WEBVTT\n\n".to_owned() } else { String::new() };
        for (number, Subtitle { seconds, lines }) in (1..).zip(subtitles) {
            let [from, to] = seconds.map(|seconds| self.time(seconds));
            out += &format!("{number}\n{from} --> {to}\n{}\n\n", self.escape(&lines.join("\n")));
        }
        out
    }

    fn time(self, seconds: f64) -> String {
        let thousandths = (1000.0 * seconds).round() as u64;
        let (whole, mark) = (thousandths / 1000, if self == Self::Vtt { '.' } else { ',' });
        format!("{:02}:{:02}:{:02}{mark}{:03}", whole / 3600, whole / 60 % 60, whole % 60, thousandths % 1000)
    }

    /// Text that a player shows as it stands.
    fn escape(self, text: &str) -> String {
        if self == Self::Vtt {
            return text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        }
        // SubRip has no escapes, so an invisible letter breaks up what would be a tag or a time.
        let (mut out, mut last) = (String::new(), ' ');
        for letter in text.chars() {
            let is_tag = last == '<' && (letter == '/' || letter.is_ascii_alphabetic());
            if is_tag || (last, letter) == ('{', '\\') || (letter == '>' && out.ends_with("--")) {
                out.push('\u{2060}');
            }
            out.push(letter);
            last = letter;
        }
        out
    }
}
