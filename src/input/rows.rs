//! Splits delimited text into rows and cells, and finds out what parts the cells.
//!
//! A CSV parser would let a stray quote swallow the rows after it, and cannot part cells by runs of spaces.

use std::borrow::Cow;

use super::{Notation, is_number};
use crate::{Error, Result};

/// How many rows decide the separator.
const SAMPLE: usize = 1000;
/// As many as a spreadsheet has columns.
const MAX_CELLS: usize = 16_384;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    /// The separator that makes the most rows with two numbers, and of those the fewest garbled cells.
    pub(crate) fn of(text: &str) -> Self {
        let sample = &text[..text.floor_char_boundary(text.len() - text.trim_start().len() + (1 << 20))];
        let score = |separator: &Self| {
            let (mut good, mut garbled, mut marked, mut parted) = (0, 0, 0, 0);
            for row in rows(sample, *separator).widened(usize::MAX).take(SAMPLE).map_while(Result::ok) {
                let numbers = row.cells.iter().filter(|cell| is_number(cell)).count();
                let has_digit = |cell: &&Cow<str>| cell.contains(|c: char| c.is_ascii_digit());
                parted += i64::from(row.cells.len() > 1);
                // Rows that begin with # count last: most are comments, though a robot's name may begin so.
                if numbers >= 2 && row.is_comment() {
                    marked += 1;
                } else if numbers >= 2 {
                    good += 1;
                    garbled += row.cells.iter().filter(has_digit).count() as i64 - numbers as i64;
                    // Columns lined up with tabs leave gaps.
                    garbled += i64::from(*separator == Self::Tab && row.cells[1..].contains(&Cow::Borrowed("")));
                }
            }
            (good, -garbled, if good == 0 { (marked, parted > 0) } else { (0, false) })
        };
        // Of equals the last wins.
        [Self::Spaces, Self::Comma, Self::Bar, Self::Semicolon, Self::Tab]
            .into_iter()
            .max_by_key(score)
            .unwrap_or(Self::Comma)
    }

    /// Spreadsheets part cells with semicolons just where the comma is the decimal mark.
    pub(crate) fn notation(self) -> Notation {
        Notation::new(self == Self::Semicolon)
    }

    /// What to write between two names of a header.
    pub(crate) fn mark(self) -> &'static str {
        match self {
            Self::Semicolon => ";",
            Self::Bar => "|",
            // A message cannot show a tab, and a header may always have commas.
            Self::Comma | Self::Tab => ",",
            Self::Spaces => " ",
        }
    }

    fn parts(self, byte: u8) -> bool {
        match self {
            Self::Tab => byte == b'\t',
            Self::Semicolon => byte == b';',
            Self::Bar => byte == b'|',
            Self::Comma => byte == b',',
            Self::Spaces => byte == b' ' || byte == b'\t',
        }
    }
}

/// A row that is not empty. Its cells are trimmed and unquoted, and the empty ones at its end are left out.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row<'a> {
    /// Where it begins, counted from 1.
    pub(crate) line: usize,
    pub(crate) cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// Empty past the end of the row.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// Points `error` at this row.
    pub(crate) fn here(&self, error: Error) -> Error {
        error.at(format!("line {}", self.line))
    }

    /// Whether it begins with `#`, other than in a spreadsheet's error such as `#VALUE!`, `#N/A` or `####`.
    pub(crate) fn is_comment(&self) -> bool {
        let Some(rest) = self.cells[0].strip_prefix('#') else { return false };
        let is_shouted = rest.starts_with(|c: char| c.is_uppercase() || c == '#') && !rest.contains(char::is_lowercase);
        !(is_shouted && self.cells.get(1).is_some_and(|next| next.starts_with('#') || is_number(next)))
    }
}

/// The rows of `text`, which end at the first error.
pub(crate) fn rows(text: &str, separator: Separator) -> Rows<'_> {
    Rows { rest: text, line: 1, separator, most_cells: MAX_CELLS }
}

#[derive(Clone)]
pub(crate) struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separator: Separator,
    most_cells: usize,
}

impl<'a> Rows<'a> {
    /// For a text that begins on this line of its file.
    pub(crate) fn starting_on(self, line: usize) -> Self {
        Self { line, ..self }
    }

    /// For rows that may have this many cells.
    pub(crate) fn widened(self, most_cells: usize) -> Self {
        Self { most_cells, ..self }
    }

    fn skip_blanks(&mut self) {
        let separator = self.separator;
        self.rest = self.rest.trim_start_matches(|c| c == ' ' || (c == '\t' && separator != Separator::Tab));
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == b'\n' || self.separator.parts(byte)
    }

    fn bare(&mut self) -> Cow<'a, str> {
        let end = self.rest.bytes().position(|byte| self.ends_cell(byte)).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        Cow::Borrowed(cell.strip_prefix('\'').and_then(|cell| cell.strip_suffix('\'')).unwrap_or(cell))
    }

    fn quoted(&mut self, inside: &'a str) -> Result<Cow<'a, str>> {
        let mut end = 0;
        loop {
            end += inside[end..].find('"').ok_or_else(stray_quote)?;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let cell = &inside[..end];
        self.rest = &inside[end + 1..];
        let after = self.bare();
        if cell.contains('\n') && !after.is_empty() {
            return Err(stray_quote());
        }
        self.line += cell.matches('\n').count();
        let plain = after.is_empty() && !cell.contains('"');
        Ok(if plain {
            Cow::Borrowed(cell.trim())
        } else {
            Cow::Owned(format!("{} {after}", cell.replace("\"\"", "\"")).trim().to_owned())
        })
    }

    fn cells(&mut self) -> Result<Vec<Cow<'a, str>>> {
        let mut cells = Vec::new();
        loop {
            self.skip_blanks();
            cells.push(match self.rest.strip_prefix('"') {
                Some(inside) => self.quoted(inside)?,
                None => self.bare(),
            });
            if cells.len() > self.most_cells {
                let message = format!("the row has more cells than the limit of {}", self.most_cells);
                return Err(Error::new(message).fix("check that the file has its line ends"));
            }
            let ended = self.rest.is_empty() || self.rest.starts_with('\n');
            self.rest = self.rest.get(1..).unwrap_or_default();
            if ended {
                self.line += 1;
                cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
                return Ok(cells);
            }
        }
    }
}

pub(super) fn stray_quote() -> Error {
    Error::new("a quote is opened and not closed").fix("close it, or remove it")
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let line = self.line;
            match self.cells() {
                Ok(cells) if cells.is_empty() => {}
                Ok(cells) => return Some(Ok(Row { line, cells })),
                Err(error) => {
                    self.rest = "";
                    return Some(Err(error.at(format!("line {line}"))));
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_commas_do_not_pass_for_separators() {
        for (text, separator) in [
            ("1.5, 2.5\n3, 4", Separator::Comma),
            ("1,5;2,5\n3;4,5", Separator::Semicolon),
            ("1,5\t2,5\n", Separator::Tab),
            ("1,5  2,5\n", Separator::Spaces),
            ("1\t\t2\n100\t200", Separator::Spaces),
            ("\"1,5\",\"2,5\"", Separator::Comma),
        ] {
            assert_eq!(Separator::of(text), separator, "{text}");
        }
    }

    #[test]
    fn quoted_cells_keep_their_text_and_rows_their_lines() {
        let found: Vec<Row> = rows("a, \"b,\n\"\"c\"\"\" ,,\n,,\n\n d", Separator::Comma).map(Result::unwrap).collect();
        assert_eq!(
            found,
            [Row { line: 1, cells: vec!["a".into(), "b,\n\"c\"".into()] }, Row { line: 5, cells: vec!["d".into()] }]
        );
    }

    #[test]
    fn a_stray_quote_swallows_no_rows() {
        for text in ["1,2,\"a\n3,4,b\n", "1,2,\"a\n3,4,\"b\"\n"] {
            assert_eq!(rows(text, Separator::Comma).next(), Some(Err(stray_quote().at("line 1"))));
        }
    }
}
