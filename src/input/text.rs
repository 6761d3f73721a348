//! Turns a file's bytes into text, whatever its encoding and line ends.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// The largest file that is read whole.
const MAX_BYTES: u64 = 256 << 20;
/// How much of a file tells its kind.
const HEAD: usize = 4096;

/// The text of a file, with `\n` for every line end.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    Source::open(path).and_then(Source::text).map_err(|error| error.in_file(path))
}

/// A file whose beginning can be looked at before it is read whole or streamed. It may be a pipe.
pub(crate) struct Source {
    head: Vec<u8>,
    rest: File,
}

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let (mut rest, mut head) = (File::open(path).map_err(unreadable)?, Vec::new());
        rest.by_ref().take(HEAD as u64).read_to_end(&mut head).map_err(unreadable)?;
        Ok(Self { head, rest })
    }

    /// The first bytes, as they are.
    pub(crate) fn head(&self) -> &[u8] {
        &self.head
    }

    pub(crate) fn text(self) -> Result<String> {
        let size = self.rest.metadata().map_or(0, |found| found.len());
        if size > MAX_BYTES {
            return Err(too_large());
        }
        let mut bytes = self.head;
        bytes.reserve(size as usize);
        self.rest.take(MAX_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { decode(bytes) }
    }

    /// Gives `read` the first line that is not blank and the last two, without holding those between.
    pub(crate) fn outer_lines<T>(self, read: impl FnOnce([&str; 3]) -> Result<T>) -> Result<T> {
        let mut stream = BufReader::with_capacity(1 << 16, Cursor::new(self.head).chain(self.rest));
        let (mut kept, mut line) = (<[Vec<u8>; 3]>::default(), Vec::new());
        while stream.by_ref().take(MAX_BYTES + 1).read_until(b'\n', &mut line).map_err(unreadable)? > 0 {
            if line.len() as u64 > MAX_BYTES {
                return Err(too_large());
            }
            if !line.trim_ascii().is_empty() {
                let place = if kept[0].is_empty() { 0 } else { 2 };
                kept.swap(1, 2);
                std::mem::swap(&mut kept[place], &mut line);
            }
            line.clear();
        }
        let [first, before, last] = kept;
        read([&decode(first)?, &String::from_utf8_lossy(&before), &String::from_utf8_lossy(&last)])
    }
}

fn too_large() -> Error {
    Error::new("the file is larger than the limit of 256 MB").fix("remove what it does not need, or use a named start")
}

fn unreadable(error: io::Error) -> Error {
    let fix = match error.kind() {
        ErrorKind::NotFound => "check the path",
        ErrorKind::IsADirectory => "name a file, not a folder",
        _ => "check that you may read it",
    };
    Error::new(format!("cannot read the file: {error}")).fix(fix)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else a code page.
///
/// Numbers and built-in names are ASCII, so a wrong guess of the code page can only garble a title.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<String> {
    let (encoding, mark) = Encoding::for_bom(&bytes).map_or((unmarked_utf16(&bytes), 0), |(e, mark)| (Some(e), mark));
    bytes.drain(..mark);
    let text = match encoding.filter(|&encoding| encoding == UTF_16LE || encoding == UTF_16BE) {
        Some(utf16) => utf16.decode_without_bom_handling(&bytes).0.into_owned(),
        None if bytes.contains(&0) || bytes.starts_with(b"PK\x03\x04") => return Err(not_text()),
        None => String::from_utf8(bytes).unwrap_or_else(|error| from_code_page(error.as_bytes())),
    };
    if text.contains('\0') { Err(not_text()) } else { Ok(without_fence(with_plain_line_ends(text))) }
}

/// Shift JIS if that gives kana, since its second bytes can pass for backslashes; otherwise Windows-1252.
fn from_code_page(bytes: &[u8]) -> String {
    let japanese = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    let japanese = japanese.filter(|text| text.contains(|c| ('ぁ'..='ヶ').contains(&c)));
    japanese.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0).into_owned()
}

fn not_text() -> Error {
    Error::new("this is not a text file in UTF-8, UTF-16 or a code page")
        .fix("save it as UTF-8 text; from a spreadsheet, as CSV")
}

/// ASCII in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let mostly_zero = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

fn with_plain_line_ends(mut text: String) -> String {
    // Old DOS tools end a file with Ctrl-Z, and joined files can hold a second mark.
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        text = text.replace("\r\n", "\n");
        text = text.replace('\r', "\n");
    }
    text
}

/// Empties the first and the last line of a block pasted from Markdown.
fn without_fence(mut text: String) -> String {
    let trimmed = text.trim_end();
    if let (true, Some(first), Some(last)) =
        (text.starts_with("```"), trimmed.find('\n'), trimmed.strip_suffix("\n```"))
    {
        text.truncate(last.len());
        text.drain(..first);
    }
    text
}

/// The ASCII character for one that a word processor or an East Asian keyboard puts in its place.
pub(super) fn plain(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '−' | '–' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => ' ',
        other => other,
    }
}

/// A user's text, made short and harmless enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let shown: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { shown + "..." } else { shown }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let text = "Größe\n1,2\n";
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for bytes in [
            "\u{feff}Größe\r\n1,2\r\n\x1a".into(),
            "Größe\r1,2\r".into(),
            b"Gr\xf6\xdfe\n1,2\n".to_vec(),
            utf16("\u{feff}Größe\r\n1,2\r\n", u16::to_le_bytes),
            utf16("\u{feff}Größe\n1,2\n", u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
        ] {
            assert_eq!(decode(bytes).unwrap(), text);
        }
    }

    #[test]
    fn japanese_text_in_its_code_page_holds_no_backslash() {
        assert_eq!(decode(SHIFT_JIS.encode("ロボットの表").0.into_owned()).unwrap(), "ロボットの表");
    }

    #[test]
    fn a_pasted_block_loses_its_fence_and_keeps_its_line_numbers() {
        assert_eq!(decode("```csv\n1,2\n```\n".into()).unwrap(), "\n1,2");
    }

    #[test]
    fn a_workbook_is_refused_with_the_way_to_export_it() {
        assert!(decode(b"PK\x03\x04\x14".to_vec()).unwrap_err().to_string().contains("CSV"));
    }
}
