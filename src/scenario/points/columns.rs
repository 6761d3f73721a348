//! Tells which columns of a table of points hold x, y and the light, and says what it had to guess.

use super::names::ColumnKind;
use crate::input::{Row, Separator, excerpt, is_number};
use crate::{Error, Result};

const UNITS: [&str; 12] = ["m", "mm", "cm", "km", "µm", "nm", "in", "ft", "px", "a.u.", "unit", "units"];
const RENAME: &str = "give the names x and y to the two columns that hold the coordinates";

pub(super) struct TableColumns {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) light: Option<usize>,
    /// How many cells a row can have.
    pub(super) width: usize,
    /// As the header has them. Without one there are none.
    pub(super) names: Vec<String>,
    /// What was guessed.
    pub(super) notes: Vec<String>,
}

impl TableColumns {
    /// The columns, if these names include x and y. `below` are the first rows under them.
    pub(super) fn named(names: &[String], below: &[Row]) -> Option<Result<Self>> {
        let [x, y] = [ColumnKind::X, ColumnKind::Y].map(|kind| of_kind(names, kind));
        let columns = Self::new(*x.first()?, *y.first()?, names);
        Some(only("x", &x).and(only("y", &y)).and_then(|_| columns.with_named_light(below)))
    }

    /// The columns that other names leave for x and y. `below` has at least one robot.
    pub(super) fn guessed(names: &[String], below: &[Row]) -> Result<Self> {
        // One bad cell must not hide a column.
        let rows = || below.iter().filter(|row| !row.is_comment() || row.cells.len() == names.len());
        let holds_numbers =
            |column: usize| 2 * rows().filter(|row| is_number(row.cell(column))).count() >= rows().count().max(1);
        let numeric = |kinds: &[ColumnKind]| -> Vec<usize> {
            let fits = |&column: &usize| holds_numbers(column) && kinds.contains(&ColumnKind::of(&names[column]));
            (0..names.len()).filter(fits).collect()
        };
        let mut left = numeric(&[ColumnKind::X, ColumnKind::Y, ColumnKind::Unknown]);
        if left.len() < 2 {
            left.extend(numeric(&[ColumnKind::Z]));
        }
        let [xs, ys] = [ColumnKind::X, ColumnKind::Y].map(|axis| -> Vec<usize> {
            left.iter().copied().filter(|&column| ColumnKind::suggested_by(&names[column]) == Some(axis)).collect()
        });
        let has_only_two = (0..names.len()).filter(|&column| holds_numbers(column)).count() == 2;
        let (x, y) = match (&xs[..], &ys[..], &left[..]) {
            // A stored table keeps its run, and a latitude is no wrong x.
            (_, _, &[first, second]) if has_only_two && ColumnKind::is_latitude(&names[first]) => (first, second),
            (&[x], &[y], _) => (x, y),
            (_, _, &[first, second]) if xs == [second] || ys == [first] => (second, first),
            (_, _, &[first, second]) => (first, second),
            (_, _, [] | [_]) => {
                let missing = if ys.is_empty() { "y" } else { "x" };
                let error = Error::new(format!(
                    "{missing} is missing: the columns are {}",
                    listed(names.iter().map(|name| quoted(name)))
                ));
                return Err(error.fix(format!("add a column {missing}, or {RENAME}")));
            }
            _ => {
                let message = format!("it is ambiguous which of the {} columns of numbers are x and y", left.len());
                return Err(Error::new(message).fix(RENAME));
            }
        };
        let mut columns = Self::new(x, y, names).with_named_light(below)?;
        let mut note = format!("x is taken from {}, and y from {}", columns.title(x), columns.title(y));
        // As in a table without a header.
        if let Ok(Self { light: Some(light), .. }) = Self::without_header(below, Separator::Comma)
            && columns.light.is_none()
            && names.get(light).is_none_or(|name| ColumnKind::of(name) == ColumnKind::Unknown)
            && below.iter().any(|row| !row.cell(light).is_empty())
        {
            columns.light = Some(light);
            note += &format!("; the lights are taken from {}", columns.title(light));
        }
        columns.width = columns.width.max(columns.light.map_or(0, |light| light + 1));
        columns.notes.push(note);
        Ok(columns)
    }

    /// Without names the two columns of numbers are x and y, and a column of text after them is the light.
    pub(super) fn without_header(rows: &[Row], separator: Separator) -> Result<Self> {
        let first = &rows[0];
        let numeric: Vec<usize> = (0..first.cells.len()).filter(|&column| is_number(&first.cells[column])).collect();
        let &[x, y] = numeric.as_slice() else { return Err(needs_a_header(rows, &numeric, separator)) };
        // Single letters before the numbers are lights too; anything longer there is a name.
        let is_colour = |row: &Row| row.cell(0).chars().count() == 1 || row.is_comment();
        let light = if x == 1 && first.cells.len() == 3 && rows.iter().all(is_colour) { 0 } else { y + 1 };
        let notes = Vec::from_iter((light == 0).then(|| "the letters in column 1 are taken as lights".to_owned()));
        Ok(Self { x, y, light: Some(light), width: first.cells.len().max(light + 1), names: Vec::new(), notes })
    }

    fn new(x: usize, y: usize, names: &[String]) -> Self {
        Self { x, y, light: None, width: names.len(), names: names.to_vec(), notes: Vec::new() }
    }

    fn with_named_light(mut self, below: &[Row]) -> Result<Self> {
        self.light = only("light", &of_kind(&self.names, ColumnKind::Light))?;
        if self.light.is_none()
            && let Some(colour) = only("light", &of_kind(&self.names, ColumnKind::Colour))?
        {
            // Other programs keep a palette's number or `#rrggbb` there.
            let cells = || below.iter().map(|row| row.cell(colour)).filter(|cell| !cell.is_empty());
            if cells().next().is_some() && cells().all(|cell| is_number(cell) || cell.starts_with('#')) {
                let title = self.title(colour);
                self.notes
                    .push(format!("{title} holds numbers, which are not taken as lights unless it is named `light`"));
            } else {
                self.light = Some(colour);
            }
        }
        Ok(self)
    }

    pub(super) fn has_header(&self) -> bool {
        !self.names.is_empty()
    }

    /// Whether the first column is neither x nor y.
    pub(super) fn has_names(&self) -> bool {
        self.x.min(self.y) > 0
    }

    /// Whether x and y hold the same unit of length, as under the header of a measurement.
    pub(super) fn are_units(&self, row: &Row) -> bool {
        let [x, y] = [self.x, self.y].map(|column| row.cell(column).trim_matches(['(', ')', '[', ']']));
        x == y && UNITS.contains(&x)
    }

    /// The columns that are not read.
    pub(super) fn ignored(&self) -> impl Iterator<Item = usize> {
        (0..self.width).filter(|&column| ![Some(self.x), Some(self.y), self.light].contains(&Some(column)))
    }

    /// What a message calls a column.
    pub(super) fn title(&self, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {}", quoted(name)),
            None => format!("column {}", column + 1),
        }
    }
}

fn of_kind(names: &[String], kind: ColumnKind) -> Vec<usize> {
    (0..names.len()).filter(|&column| ColumnKind::of(&names[column]) == kind).collect()
}

fn only(name: &str, columns: &[usize]) -> Result<Option<usize>> {
    match columns {
        [] | [_] => Ok(columns.first().copied()),
        _ => Err(Error::new(format!("it is ambiguous which column is {name}")).fix("rename all but one")),
    }
}

fn quoted(name: &str) -> String {
    format!("`{}`", excerpt(name))
}

/// The first few, for a message.
pub(super) fn listed(mut items: impl Iterator<Item = String>) -> String {
    let first = items.by_ref().take(8).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Whether there are several rows, and `column` counts them from 0 or 1.
pub(super) fn counts_rows(rows: &[Row], column: usize) -> bool {
    let cells = || rows.iter().filter(|row| !row.is_comment()).map(|row| row.cell(column).parse().ok());
    let count = cells().count();
    count > 1 && [0, 1].into_iter().any(|first| cells().eq((first..first + count).map(Some)))
}

/// Offers a header that fits the rows as they are.
fn needs_a_header(rows: &[Row], numeric: &[usize], separator: Separator) -> Error {
    let mut names: Vec<String> = (1..=rows[0].cells.len()).map(|column| format!("c{column}")).collect();
    let has_ids = numeric.first().is_some_and(|&column| counts_rows(rows, column));
    for (&column, name) in numeric.iter().zip(["id", "x", "y", "z"].into_iter().skip(usize::from(!has_ids))) {
        names[column] = name.to_owned();
    }
    let mut fix = match names.len() {
        ..=12 => {
            format!("put a line that names the columns above this one, such as `{}`", names.join(separator.mark()))
        }
        _ => "put a line that names every column above this one, with x and y among them".to_owned(),
    };
    if separator == Separator::Comma {
        fix += "; if the commas are decimal commas, part the cells with ;";
    }
    if rows.len() <= 2 {
        fix += "; if a row holds several robots, give each a row of its own";
    }
    Error::new(format!("it is ambiguous which of the {} numbers in a row are x and y", numeric.len())).fix(fix)
}
