//! A quick pass over TOML or JSON that checks the limits, before a parser spends time and memory on it.

use super::{MAX_ROBOTS, too_many_robots};
use crate::{Error, Result};

const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Assign,
    /// A key or a value, without its quotes.
    Word(&'a [u8]),
}

impl Token<'_> {
    fn is(self, key: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(key.as_bytes()))
    }
}

struct Tokens<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Tokens<'a> {
    fn skip_while(&mut self, inside: impl Fn(u8) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest.iter().position(|&byte| !inside(byte)).unwrap_or(rest.len());
    }

    fn quoted(&mut self, quote: u8) -> &'a [u8] {
        let long = self.text[self.at..].starts_with(&[quote; 2]);
        let fence = &[quote; 3][..if long { 3 } else { 1 }];
        let start = self.at + fence.len() - 1;
        let mut end = start;
        while let Some(&byte) = self.text.get(end) {
            if (byte == quote && self.text[end..].starts_with(fence)) || (byte == b'\n' && !long) {
                break;
            }
            end += if byte == b'\\' && quote == b'"' { 2 } else { 1 };
        }
        self.at = (end + fence.len()).min(self.text.len());
        &self.text[start..end.min(self.text.len())]
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let in_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b'+');
        loop {
            let (start, byte) = (self.at, *self.text.get(self.at)?);
            self.at += 1;
            match byte {
                b'[' | b'{' => return Some(Token::Open),
                b']' | b'}' => return Some(Token::Close),
                b'=' | b':' => return Some(Token::Assign),
                b'"' | b'\'' => return Some(Token::Word(self.quoted(byte))),
                b'#' => self.skip_while(|byte| byte != b'\n'),
                _ if in_word(byte) => {
                    self.skip_while(in_word);
                    return Some(Token::Word(&self.text[start..self.at]));
                }
                _ => {}
            }
        }
    }
}

/// Refuses a document that is nested too deep or lists too many robots, and finds its own `version`.
pub(super) fn version_within_limits(text: &str) -> Result<Option<f64>> {
    let mut tokens = Tokens { text: text.as_bytes(), at: 0 };
    // The depth of the document's own keys. TOML has none after its first table header.
    let mut top = Some(usize::from(is_json(text)));
    let (mut version, mut depth, mut robots, mut list) = (None, 0_usize, 0, None);
    let mut last = [Token::Close; 2];
    while let Some(token) = tokens.next() {
        match token {
            Token::Open => {
                robots += usize::from(list == Some(depth));
                depth += 1;
                if last[1] == Token::Assign && last[0].is("robots") {
                    list = Some(depth);
                } else if last[1] != Token::Assign && depth == 1 && top == Some(0) {
                    top = None;
                }
            }
            Token::Close => {
                robots += usize::from(depth == 2 && last[0] == Token::Open && last[1].is("robots"));
                list = list.filter(|&list| list != depth);
                depth = depth.saturating_sub(1);
            }
            Token::Word(word) if top == Some(depth) && last[1] == Token::Assign && last[0].is("version") => {
                version = String::from_utf8_lossy(word).parse().ok();
            }
            _ => {}
        }
        if depth > MAX_DEPTH || robots > MAX_ROBOTS {
            let error = if depth > MAX_DEPTH { too_deep() } else { too_many_robots() };
            return Err(error.at(format!("line {}", line_at(text, tokens.at))));
        }
        last = [last[1], token];
    }
    Ok(version)
}

pub(super) fn too_deep() -> Error {
    Error::new(format!("the nesting is deeper than the limit of {MAX_DEPTH}")).fix("look for brackets left open")
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// The line, counted from 1, that holds this byte.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_documents_own_version_counts() {
        for (text, version) in [
            ("list = [1]\nVersion = 2 # version = 3\n[model]\nversion = 4", Some(2.0)),
            (r#"{"scenario": {"version": 1}, "title": "version: 9", "version": 5}"#, Some(5.0)),
            ("text = '''\nversion = 2'''", None),
        ] {
            assert_eq!(version_within_limits(text), Ok(version));
        }
    }

    #[test]
    fn brackets_count_towards_the_depth_unless_they_are_text() {
        let nested = |depth| "[".repeat(depth) + "]".repeat(depth).as_str();
        assert!(version_within_limits(&format!("a = {}", nested(64))).is_ok());
        assert!(version_within_limits(&format!("a = \"\\\"{0}\" # {0}", nested(99))).is_ok());
        assert_eq!(version_within_limits(&format!("\na = {}", nested(65))), Err(too_deep().at("line 2")));
    }

    #[test]
    fn robots_are_counted_in_either_way_of_listing_them() {
        for (start, robot) in [("", "[[robots]]\n"), ("{\"robots\":[", "{},")] {
            let mut text = start.to_owned() + robot.repeat(MAX_ROBOTS).as_str();
            assert!(version_within_limits(&text).is_ok());
            text += robot;
            assert!(version_within_limits(&text).unwrap_err().to_string().contains("1,000,000"));
        }
    }
}
