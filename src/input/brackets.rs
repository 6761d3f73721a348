//! Splits text into words and groups in brackets, as JSON, Python, numpy and Mathematica print them.

use super::rows::stray_quote;
use crate::{Error, Result};

/// The limits of one entry. A list of entries is read one by one, and may be of any length.
const MOST_TERMS: usize = 4096;
const DEEPEST: usize = 16;
/// The beginnings of the names that only say how a value is held, as in `np.array([1, 2])`.
const HOLDERS: [&str; 12] =
    ["array", "tensor", "matrix", "list", "tuple", "point", "vec", "coord", "float", "int", "uint", "decimal"];

pub(crate) enum Term<'a> {
    /// Without its quotes, if it had any.
    Word(&'a str),
    Group(Vec<Entry<'a>>),
}

/// A term, and the key before its `:` or `=`.
pub(crate) struct Entry<'a> {
    pub(crate) key: Option<&'a str>,
    pub(crate) term: Term<'a>,
}

/// A place in such a text. Commas and blanks part the entries, and `#` begins a comment.
#[derive(Clone, Copy)]
pub(crate) struct Brackets<'a> {
    rest: &'a str,
    line: usize,
    /// How many commas stand just before it.
    commas: usize,
}

/// A bracket that was opened.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    closer: char,
    line: usize,
    /// Whether a name such as `array` stands before it.
    pub(crate) is_holder: bool,
}

impl<'a> Brackets<'a> {
    /// For a text that begins on this line of its file.
    pub(crate) fn new(text: &'a str, line: usize) -> Self {
        let mut place = Self { rest: text, line, commas: 0 };
        place.advance(0);
        place
    }

    /// The text from the next entry or closing bracket on.
    pub(crate) fn rest(&self) -> &'a str {
        self.rest
    }

    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// Passes `bytes`, and then whatever parts two entries.
    fn advance(&mut self, bytes: usize) {
        let mut after = &self.rest[bytes..];
        self.commas = 0;
        loop {
            let gap = after;
            after = after.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ',' | '\u{feff}'));
            self.commas += gap[..gap.len() - after.len()].matches(',').count();
            match after.strip_prefix('#') {
                Some(comment) => after = &comment[comment.find('\n').unwrap_or(comment.len())..],
                None => break,
            }
        }
        self.line += self.rest[..self.rest.len() - after.len()].matches('\n').count();
        self.rest = after;
    }

    /// Passes `mark` if it comes next.
    pub(crate) fn take(&mut self, mark: char) -> bool {
        let is_next = self.rest.starts_with(mark);
        if is_next {
            self.advance(mark.len_utf8());
        }
        is_next
    }

    /// Enters a group, if one begins here.
    pub(crate) fn open(&mut self) -> Option<Opening> {
        let length = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '.')?;
        let closer = match self.rest.as_bytes()[length] {
            b'(' => ')',
            b'[' => ']',
            b'{' => '}',
            _ => return None,
        };
        let name = self.rest[..length].rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        let is_holder = closer == ')' && HOLDERS.iter().any(|holder| name.starts_with(holder));
        let opening = (length == 0 || is_holder).then_some(Opening { closer, line: self.line, is_holder })?;
        self.advance(length + 1);
        Some(opening)
    }

    /// Leaves the group, if it ends here.
    pub(crate) fn close(&mut self, opening: Opening) -> Result<bool> {
        if self.take(opening.closer) {
            return Ok(true);
        }
        if self.rest.is_empty() || self.rest.starts_with([')', ']', '}']) {
            let error = Error::new("a bracket is opened and not closed").at(format!("line {}", opening.line));
            return Err(error.fix(format!("close it with {}, and check that the file is whole", opening.closer)));
        }
        Ok(false)
    }

    /// Passes a key and its `:` or `=`, if they come next.
    pub(crate) fn key(&mut self) -> Option<&'a str> {
        let mut after = *self;
        let key = after.word().ok()?;
        (after.take(':') || after.take('=')).then(|| *self = after).map(|()| key)
    }

    pub(crate) fn entry(&mut self) -> Result<Entry<'a>> {
        let mut terms_left = MOST_TERMS;
        self.entry_within(&mut terms_left, DEEPEST)
    }

    fn entry_within(&mut self, terms_left: &mut usize, depth_left: usize) -> Result<Entry<'a>> {
        if *terms_left == 0 || depth_left == 0 {
            let message = format!("a robot has more than {MOST_TERMS} values, or brackets over {DEEPEST} deep");
            return Err(self.here(Error::new(message).fix("give each robot brackets of its own, as in (1, 2)")));
        }
        *terms_left -= 1;
        let key = self.key();
        let Some(opening) = self.open() else { return Ok(Entry { key, term: Term::Word(self.word()?) }) };
        let mut entries = Vec::new();
        while !self.close(opening)? {
            if self.commas > usize::from(!entries.is_empty()) {
                let error = Error::new("a value is missing before a comma");
                return Err(self.here(error.fix("fill it in, or remove the comma")));
            }
            let entry = self.entry_within(terms_left, depth_left - 1)?;
            if !(opening.is_holder && entry.key == Some("dtype")) {
                entries.push(entry);
            }
        }
        let only_holds = opening.is_holder && matches!(entries[..], [Entry { key: None, .. }]);
        Ok(Entry { key, term: if only_holds { entries.swap_remove(0).term } else { Term::Group(entries) } })
    }

    fn word(&mut self) -> Result<&'a str> {
        let rest = self.rest;
        if let Some(quote) = rest.chars().next().filter(|first| matches!(first, '"' | '\'')) {
            let mut is_escaped = false;
            let end = rest[1..].find(|c: char| {
                let ends = c == '\n' || (c == quote && !is_escaped);
                is_escaped = c == '\\' && !is_escaped;
                ends
            });
            let Some(end) = end.filter(|end| rest[1 + end..].starts_with(quote)) else {
                return Err(self.here(stray_quote()));
            };
            self.advance(end + 2);
            return Ok(&rest[1..=end]);
        }
        let mut end = rest.find(|c: char| c.is_whitespace() || ",:=()[]{}".contains(c)).unwrap_or(rest.len());
        if end == 0 {
            let found = rest.chars().next().map_or("the end of the file".to_owned(), |mark| format!("`{mark}`"));
            let error = Error::new(format!("{found} stands where a value is expected"));
            return Err(self.here(error.fix("write each robot as in (1, 2), and match the brackets")));
        }
        // What a function such as `Sqrt[2]` is applied to must not pass for a number.
        if rest[end..].starts_with(['(', '[']) {
            end = rest.find([')', ']', '\n']).map_or(rest.len(), |closer| closer + 1);
        }
        self.advance(end);
        Ok(&rest[..end])
    }

    /// Points `error` at this line.
    pub(crate) fn here(&self, error: Error) -> Error {
        error.at(format!("line {}", self.line))
    }
}
