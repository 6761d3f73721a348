//! Tells which columns of a table of points hold x, y and the light.

use crate::input::{Row, Separator, is_number};
use crate::{Error, Result};

/// Words that a column's name may have beside `x`, `y` or `light`.
const FILLERS: [&str; 9] = ["pos", "position", "coord", "coordinate", "start", "initial", "robot", "value", "axis"];
const UNITS: [&str; 12] = ["m", "mm", "cm", "km", "µm", "nm", "in", "ft", "px", "a.u.", "unit", "units"];
const ADD_A_HEADER: &str = "add a first line that names the columns, such as x,y,light";

#[derive(Clone, Copy)]
pub(super) struct TableColumns {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) light: Option<usize>,
    /// How many cells a row can have.
    pub(super) width: usize,
    pub(super) has_header: bool,
}

impl TableColumns {
    /// Whether the first column is neither x nor y.
    pub(super) fn has_names(self) -> bool {
        self.x.min(self.y) > 0
    }
}

/// Whether x and y hold the same unit of length, as under the header of a measurement.
pub(super) fn gives_units(row: &Row, columns: TableColumns) -> bool {
    let [x, y] = [columns.x, columns.y].map(|column| row.cell(column).trim_matches(['(', ')', '[', ']']));
    x == y && UNITS.contains(&x)
}

/// The columns, if this row names x and y.
pub(super) fn header(row: &Row, separator: Separator) -> Option<Result<TableColumns>> {
    let mut names: Vec<String> = row.cells.iter().map(|cell| cell.to_lowercase()).collect();
    // Where spaces part the cells, a comment's mark and the units stand apart from the names.
    if separator == Separator::Spaces {
        names.retain(|name| name != "#" && !name.starts_with(['(', '[']));
    }
    let named = |wanted: &[&str]| {
        (0..names.len()).filter(|&column| wanted.contains(&stem(&names[column]).as_str())).collect::<Vec<_>>()
    };
    let (x, y, mut light) = (named(&["x"]), named(&["y"]), named(&["light", "lights"]));
    if light.is_empty() {
        light = named(&["colour", "color"]);
    }
    let columns = TableColumns {
        x: *x.first()?,
        y: *y.first()?,
        light: light.first().copied(),
        width: names.len(),
        has_header: true,
    };
    Some(match [("x", x), ("y", y), ("light", light)].into_iter().find(|(_, found)| found.len() > 1) {
        Some((name, _)) => Err(Error::new(format!("it is ambiguous which column is {name}")).fix("rename all but one")),
        None => Ok(columns),
    })
}

/// A column's name without its unit, its punctuation and words such as "position".
fn stem(name: &str) -> String {
    let name = name.split(['(', '[', '/']).next().unwrap_or_default();
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !FILLERS.contains(word));
    let stem: String = words.collect();
    FILLERS
        .iter()
        .find_map(|filler| stem.strip_prefix(filler).or(stem.strip_suffix(filler)).filter(|rest| rest.len() == 1))
        .unwrap_or(&stem)
        .to_owned()
}

/// Without names the two columns of numbers are x and y, and a column of text after them is the light.
pub(super) fn without_header(rows: &[Row]) -> Result<TableColumns> {
    let first = &rows[0];
    let numeric: Vec<usize> = (0..first.cells.len()).filter(|&column| is_number(&first.cells[column])).collect();
    let &[x, y] = numeric.as_slice() else {
        let error = Error::new(format!("it is ambiguous which of the {} numbers in a row are x and y", numeric.len()));
        return Err(error.fix(format!("{ADD_A_HEADER}; if the commas are decimal commas, part the cells with ;")));
    };
    // Single letters before the numbers are lights too; anything longer there is a name.
    let is_colour = |row: &Row| row.cell(0).chars().count() == 1 || row.is_comment();
    let light = if x == 1 && first.cells.len() == 3 && rows.iter().all(is_colour) { 0 } else { y + 1 };
    Ok(TableColumns { x, y, light: Some(light), width: first.cells.len().max(light + 1), has_header: false })
}
