//! Turns a file's bytes into text, whatever its encoding and line ends.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{CoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::code_page;
use crate::files::{self, unreadable};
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
    rest: files::OpenedFile,
}

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let (mut rest, mut head) = (files::open(path)?, Vec::new());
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

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else a code page.
///
/// Numbers and built-in names are ASCII, so a wrong guess of the code page can only garble a title.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<String> {
    let (encoding, mark) = Encoding::for_bom(&bytes).map_or((unmarked_utf16(&bytes), 0), |(e, mark)| (Some(e), mark));
    bytes.drain(..mark);
    let text = match encoding.filter(|&encoding| encoding == UTF_16LE || encoding == UTF_16BE) {
        Some(utf16) => decoded(utf16, &bytes),
        None if bytes.contains(&0) || bytes.starts_with(b"PK\x03\x04") => return Err(not_text()),
        None => String::from_utf8(bytes).unwrap_or_else(|error| from_other_bytes(error.as_bytes())),
    };
    if text.contains('\0') { Err(not_text()) } else { Ok(without_fence(with_plain_line_ends(text))) }
}

/// Grows the text as it needs, where `Encoding::decode` would set aside three times the size of the file.
fn decoded(encoding: &'static Encoding, mut bytes: &[u8]) -> String {
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), String::new());
    loop {
        text.reserve_exact(bytes.len() + 16);
        let (state, read, _) = decoder.decode_to_string(bytes, &mut text, true);
        if state == CoderResult::InputEmpty {
            return text;
        }
        bytes = &bytes[read..];
    }
}

/// A code page, or UTF-8 into which a few bytes of one were pasted.
fn from_other_bytes(bytes: &[u8]) -> String {
    // Only the blocks that are not ASCII tell, and a megabyte of them is enough.
    let sample = bytes.chunks(1 << 12).filter(|block| !block.is_ascii()).take(256).collect::<Vec<_>>().concat();
    let (mut characters, mut strays) = (0, 0);
    for chunk in sample.utf8_chunks() {
        characters += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        strays += chunk.invalid().len();
    }
    if characters <= 2 * strays {
        return decoded(code_page::guess(&sample), bytes);
    }
    let parts =
        bytes.utf8_chunks().map(|it| [it.valid().into(), WINDOWS_1252.decode_without_bom_handling(it.invalid()).0]);
    parts.flatten().collect()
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
    if !text.contains('\r') {
        return text;
    }
    // In place, since the text may be as large as the limit.
    let (mut bytes, mut before) = (text.into_bytes(), 0);
    bytes.retain_mut(|byte| {
        let is_second_half = (before, *byte) == (b'\r', b'\n');
        before = *byte;
        if before == b'\r' {
            *byte = b'\n';
        }
        !is_second_half
    });
    String::from_utf8(bytes).expect("only ASCII was changed")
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
        assert_eq!(decode(encoding_rs::SHIFT_JIS.encode("ロボットの表").0.into_owned()).unwrap(), "ロボットの表");
    }

    #[test]
    fn a_code_page_is_told_by_words_far_into_the_file() {
        let text = "1,2\n".repeat(300_000) + "# Сбор роботов";
        assert!(decode(encoding_rs::WINDOWS_1251.encode(&text).0.into_owned()).unwrap() == text);
    }

    #[test]
    fn a_stray_byte_does_not_garble_the_rest() {
        assert_eq!(decode(["Größe ändern, 90".as_bytes(), b"\xb0"].concat()).unwrap(), "Größe ändern, 90°");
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
