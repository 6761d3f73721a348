//! Splits TOML or JSON into just enough tokens to follow its brackets, far faster than a parser and in no memory.

use std::ops::Range;

use super::text::plain;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Open,
    Close,
    Assign,
    Comma,
    /// A key or a value, without its quotes.
    Word(&'a [u8]),
}

impl Token<'_> {
    pub(super) fn is(self, key: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(key.as_bytes()))
    }
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    /// The bytes of the latest token.
    pub(super) span: Range<usize>,
    /// The lines so far that no parser would take, and that a word processor may have spoiled.
    pub(super) spoiled: Vec<Range<usize>>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, span: 0..0, spoiled: Vec::new() }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.span.end..]
    }

    fn skip_while(&mut self, inside: impl Fn(u8) -> bool) {
        let rest = self.rest();
        self.span.end += rest.iter().position(|&byte| !inside(byte)).unwrap_or(rest.len());
    }

    fn quoted(&mut self, quote: u8) -> &'a [u8] {
        let long = self.rest().starts_with(&[quote; 2]);
        let fence = &[quote; 3][..if long { 3 } else { 1 }];
        let inside = &self.rest()[fence.len() - 1..];
        let mut end = 0;
        while let Some(&byte) = inside.get(end) {
            // A long string may end in quotes of its own.
            let closes =
                byte == quote && inside[end..].starts_with(fence) && !(long && inside.get(end + 3) == Some(&quote));
            if closes || (byte == b'\n' && !long) {
                break;
            }
            end += if byte == b'\\' && quote == b'"' { 2 } else { 1 };
        }
        if inside.get(end) != Some(&quote) {
            self.spoil_line();
        }
        self.span.end = (self.span.start + end + 2 * fence.len()).min(self.text.len());
        &inside[..end.min(inside.len())]
    }

    #[cold]
    fn spoil_line(&mut self) {
        let at = self.span.start;
        if self.spoiled.last().is_none_or(|line| line.end <= at) {
            let (before, after) = self.text.split_at(at);
            self.spoiled
                .push(before.rfind('\n').map_or(0, |end| end + 1)..at + after.find('\n').unwrap_or(after.len()));
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let in_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b'+');
        loop {
            let (start, byte) = (self.span.end, *self.rest().first()?);
            self.span = start..start + 1;
            match byte {
                b'[' | b'{' => return Some(Token::Open),
                b']' | b'}' => return Some(Token::Close),
                b'=' | b':' => return Some(Token::Assign),
                b',' => return Some(Token::Comma),
                b'"' | b'\'' => return Some(Token::Word(self.quoted(byte))),
                b'#' => self.skip_while(|byte| byte != b'\n'),
                0xc0.. if self.text[start..].starts_with(|c| plain(c) != c) => self.spoil_line(),
                _ if in_word(byte) => {
                    self.skip_while(in_word);
                    return Some(Token::Word(&self.text.as_bytes()[self.span.clone()]));
                }
                _ => {}
            }
        }
    }
}
