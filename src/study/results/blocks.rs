//! Reads a file of any length in blocks of whole lines, whatever its encoding and line ends.

use std::io::Read;

use crate::files::unreadable;
use crate::input::decode;
use crate::{Error, Result};

const BLOCK: u64 = 1 << 15;
/// No row of ours is nearly this long.
const LONGEST_LINE: usize = 1 << 22;

pub(super) struct Blocks<R> {
    source: R,
    /// Bytes read and not yet given out.
    held: Vec<u8>,
}

pub(super) struct Block {
    pub(super) text: Result<String>,
    /// False for what follows the last line end, which may have been cut short.
    pub(super) whole: bool,
}

impl<R: Read> Blocks<R> {
    pub(super) fn new(source: R) -> Self {
        Self { source, held: Vec::new() }
    }

    pub(super) fn next_block(&mut self) -> Result<Option<Block>> {
        while self.held.len() < LONGEST_LINE {
            let read = self.source.by_ref().take(BLOCK).read_to_end(&mut self.held);
            let at_end = read.map_err(unreadable)? == 0;
            if let Some(end) = end_of_last_row(&self.held) {
                return Ok(Some(Block { text: decode(self.held.drain(..end).collect()), whole: true }));
            } else if at_end {
                let rest = std::mem::take(&mut self.held);
                return Ok((!rest.is_empty()).then(|| Block { text: decode(rest), whole: false }));
            }
        }
        Err(Error::new("a line is over 4 MB long").fix("name a file that `sweep` wrote"))
    }
}

/// The last line end outside quotes, since a cell may have several lines; or, after a stray quote, the last of all.
fn end_of_last_row(bytes: &[u8]) -> Option<usize> {
    let is_odd = |part: &[u8]| part.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
    let last = end_of_last_line(bytes)?;
    let (mut end, mut is_quoted) = (last, is_odd(&bytes[..last]));
    while is_quoted {
        let Some(before) = end_of_last_line(&bytes[..end - 1]) else { return Some(last) };
        is_quoted ^= is_odd(&bytes[before..end]);
        end = before;
    }
    Some(end)
}

fn end_of_last_line(bytes: &[u8]) -> Option<usize> {
    // In UTF-16 a line begins with a mark or with a character of which one byte is zero.
    let unit = |end: u8| match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => vec![end, 0],
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => vec![0, end],
        _ => vec![end],
    };
    let after = |unit: Vec<u8>| Some((bytes.chunks_exact(unit.len()).rposition(|it| it == unit)? + 1) * unit.len());
    after(unit(b'\n')).or_else(|| after(unit(b'\r')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_files_in_every_encoding_come_back_line_for_line() {
        let text = "1,größe\n".repeat(20_000);
        let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
        let others = [text.replace('\n', "\r\n").into(), text.replace('\n', "\r").into()];
        for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)].into_iter().chain::<[Vec<u8>; 2]>(others) {
            let mut blocks = Blocks::new(&bytes[..]);
            let read: String = std::iter::from_fn(|| blocks.next_block().unwrap()).map(|it| it.text.unwrap()).collect();
            assert!(read == text);
        }
    }
}
