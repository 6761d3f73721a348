//! Reads numbers as spreadsheets write them: with a decimal point or comma, and perhaps in groups of three.

use super::text::{excerpt, plain};
use crate::{Error, Result};

/// Whether a cell is a number in some notation. NaN and infinity are, so that they are refused by name.
pub(crate) fn is_number(cell: &str) -> bool {
    ['.', ','].into_iter().any(|mark| read_with(cell, mark).is_some())
}

/// The value of `cell` if `mark` begins its fraction.
fn read_with(cell: &str, mark: char) -> Option<f64> {
    if let (Ok(value), true) = (cell.parse(), mark == '.' || !cell.contains('.')) {
        return Some(value);
    }
    // A spreadsheet keeps a leading apostrophe to mark a cell as text.
    let cell: String = cell.strip_prefix('\'').unwrap_or(cell).chars().map(plain).collect();
    let (sign, digits) = cell.split_at(usize::from(cell.starts_with(['-', '+'])));
    let (whole, fraction) = digits.split_once(mark).map_or((digits, None), |(whole, rest)| (whole, Some(rest)));
    let groups: Vec<&str> = whole.split(['.', ',', ' ', '\'']).collect();
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    if groups.len() > 1 && !(leads && groups[1..].iter().all(is_group)) {
        return None;
    }
    let point = if fraction.is_some() { "." } else { "" };
    format!("{sign}{}{point}{}", groups.concat(), fraction.unwrap_or_default()).parse().ok()
}

/// How one file writes its numbers. It decides a cell such as `1,234` by the cells that leave no doubt.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Notation {
    /// Whether some cell can only have a decimal point, and whether some can only have a decimal comma.
    point: bool,
    comma: bool,
    /// Whether some cell surely groups its digits with one of the two.
    grouped: bool,
    /// Whether a comma is the decimal mark where no cell tells.
    favours_comma: bool,
}

impl Notation {
    pub(super) fn new(favours_comma: bool) -> Self {
        Self { point: false, comma: false, grouped: false, favours_comma }
    }

    pub(crate) fn learn(&mut self, cell: &str) {
        let marks = cell.bytes().filter(|byte| matches!(byte, b'.' | b',')).count();
        if marks == 0 || (marks == 1 && if cell.contains('.') { self.point } else { self.comma }) {
            return;
        }
        let (point, comma) = (read_with(cell, '.').is_some(), read_with(cell, ',').is_some());
        if point != comma {
            self.point |= point;
            self.comma |= comma;
            self.grouped |= marks > 1;
        }
    }

    /// The finite number in `cell`.
    pub(crate) fn read(&self, cell: &str) -> Result<f64> {
        let point = read_with(cell, '.');
        let comma = if point.is_some() && !self.comma && !cell.contains(',') { None } else { read_with(cell, ',') };
        let value = match (point, comma) {
            (Some(point), Some(comma)) if point.is_finite() && point != comma => self.decide(cell, point, comma)?,
            (Some(value), _) | (_, Some(value)) => value,
            _ if cell.is_empty() => return Err(Error::new("a number is missing").fix("fill the cell in")),
            _ => return Err(Error::new(format!("`{}` is not a number", excerpt(cell))).fix("write it as in -12.5")),
        };
        let has_digits =
            || cell.split(['e', 'E']).next().is_some_and(|digits| digits.contains(|c| ('1'..='9').contains(&c)));
        if !value.is_finite() || (value == 0.0 && has_digits()) {
            let message = format!("`{}` is not a finite number that a computer can hold", excerpt(cell));
            return Err(Error::new(message).fix("use 0, or a size from 1e-300 to 1e300"));
        }
        Ok(value)
    }

    fn decide(&self, cell: &str, point: f64, comma: f64) -> Result<f64> {
        let has_comma = cell.contains(',');
        match (self.point, self.comma) {
            (true, false) if !has_comma || self.grouped => Ok(point),
            (false, true) if has_comma || self.grouped => Ok(comma),
            (false, false) if self.favours_comma => Ok(comma),
            _ => Err(Error::new(format!("`{}` is ambiguous: it can be {point} or {comma}", excerpt(cell)))
                .fix("write all numbers with a decimal point, and without thousands separators")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Separator;

    fn first_of(cells: &[&str], separator: Separator) -> Result<f64> {
        let mut notation = separator.notation();
        cells.iter().for_each(|cell| notation.learn(cell));
        notation.read(cells[0])
    }

    #[test]
    fn a_doubtful_cell_is_read_as_its_neighbours_are() {
        for (cells, value) in [
            (&["1.234"][..], 1.234),
            (&["1,234", "0,5"], 1.234),
            (&["1,234", "2,345.5"], 1234.0),
            (&["1.234", "2.345,5"], 1234.0),
            (&["−1 234,5"], -1234.5),
            (&["1,5E-3"], 0.0015),
            (&["0,125"], 0.125),
            (&["－１２.５"], -12.5),
        ] {
            assert_eq!(first_of(cells, Separator::Tab), Ok(value), "{cells:?}");
        }
        assert_eq!(first_of(&["1,234"], Separator::Semicolon), Ok(1.234));
    }

    #[test]
    fn what_cannot_be_known_or_held_is_refused() {
        for (cells, cause) in [
            (&["1,234"][..], "ambiguous"),
            (&["1,234", "2.5"], "ambiguous"),
            (&["1.234", "2,5"], "ambiguous"),
            (&["NaN"], "finite"),
            (&["1e999"], "finite"),
            (&["1e-999"], "finite"),
            (&["1 2"], "not a number"),
        ] {
            assert!(first_of(cells, Separator::Tab).unwrap_err().to_string().contains(cause), "{cells:?}");
        }
    }
}
