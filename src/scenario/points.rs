//! Reads a table of points, or oblot-sim's robots file, however it was saved. No row is dropped in silence.

use super::origin::{Lines, Opened};
use super::robots::no_robots;
use super::{MAX_ROBOTS, RobotEntry, Scenario};
use crate::input::{self, Notation, Row, Separator, excerpt, is_number};
use crate::{Error, Result};

/// The header and the first robot are within this many rows.
const LEAD: usize = 100;
/// Words that a column's name may have beside `x`, `y` or `light`.
const FILLERS: [&str; 9] = ["pos", "position", "coord", "coordinate", "start", "initial", "robot", "value", "axis"];
const UNITS: [&str; 12] = ["m", "mm", "cm", "km", "µm", "nm", "in", "ft", "px", "a.u.", "unit", "units"];
const ADD_A_HEADER: &str = "add a first line that names the columns, such as x,y,light";

#[derive(Clone, Copy)]
struct Columns {
    x: usize,
    y: usize,
    light: Option<usize>,
    /// How many cells a row can have.
    width: usize,
    has_header: bool,
}

pub(super) fn read(text: &str) -> Result<Opened> {
    // Counting lines is far quicker than reading them.
    let has_digit = |line: &&str| !line.starts_with('#') && line.bytes().any(|byte| byte.is_ascii_digit());
    let lines = text.lines().filter(has_digit).take(MAX_ROBOTS + LEAD + 1).count();
    let separator = Separator::of(text);
    let rows = input::rows(text, separator);
    let lead: Vec<Row> = rows.clone().take(LEAD).collect::<Result<_>>()?;
    let (mut notes, mut declared) = (Vec::new(), None);
    let first = lead.iter().position(|row| !row.is_comment() && numbers(row) >= 2);
    let header =
        (0..first.unwrap_or(lead.len())).rev().find_map(|index| Some((index, header(&lead[index], separator)?)));
    let (titles, skipped, columns) = match (header, first) {
        (Some((index, columns)), _) => (index, index + 1, columns.map_err(|error| at(error, &lead[index]))?),
        (None, Some(first)) => (first, first, without_header(&lead[first..]).map_err(|error| at(error, &lead[first]))?),
        (None, None) => return Err(no_points(&lead)),
    };
    let above = text.lines().take(lead.get(skipped).map_or(0, |row| row.line - 1)).filter(has_digit).count();
    if lines - above > MAX_ROBOTS {
        return Err(input::too_many_robots());
    }
    for (index, row) in lead[..titles].iter().enumerate() {
        match row.cells[0].parse::<usize>() {
            Ok(count) if row.cells.len() == 1 && index + 1 == titles && !columns.has_header => {
                declared = Some((count, row))
            }
            _ if !columns.has_header && is_broken_point(row, separator) => return Err(at(not_a_point(row), row)),
            _ if row.cells[0].starts_with("sep=") => {}
            _ => notes.push(format!("line {} is taken as a title: {}", row.line, excerpt(&row.cells.join(" ")))),
        }
    }
    let (robots, lines) = read_robots(rows.skip(skipped), columns, Notation::new(separator), &mut notes)?;
    if let Some((count, row)) = declared.filter(|&(count, _)| count != robots.len()) {
        let error = Error::new(format!("the count says {count} robots, but {} follow", robots.len()));
        return Err(at(error.fix("correct the count, or remove its line"), row));
    }
    Ok(Opened { notes, ..Opened::new(Scenario { robots, ..Scenario::default() }, Lines::Rows(lines)) })
}

/// The robots, and the line of each.
fn read_robots<'a>(
    rows: impl Iterator<Item = Result<Row<'a>>> + Clone,
    columns: Columns,
    mut notation: Notation,
    notes: &mut Vec<String>,
) -> Result<(Vec<RobotEntry>, Vec<usize>)> {
    for row in rows.clone().map_while(Result::ok).filter(|row| !row.is_comment()) {
        [columns.x, columns.y].into_iter().for_each(|column| notation.learn(cell(&row, column)));
    }
    let (mut robots, mut lines, mut comments) = (Vec::new(), Vec::new(), Vec::new());
    for row in rows {
        let row = row?;
        // A robot's name may begin with # too.
        let is_named =
            columns.x.min(columns.y) > 0 && is_number(cell(&row, columns.x)) && is_number(cell(&row, columns.y));
        if row.is_comment() && !is_named {
            comments.push(row.line);
        } else if robots.is_empty() && columns.has_header && gives_units(&row, columns) {
            notes.push(format!("line {} is taken as the units of the columns", row.line));
        } else {
            robots.push(robot(&row, columns, &notation).map_err(|error| at(error, &row))?);
            lines.push(row.line);
        }
    }
    if let Some(first) = comments.first() {
        notes.push(format!("lines that begin with # are comments: there are {}, from line {first} on", comments.len()));
    }
    if robots.is_empty() { Err(no_robots()) } else { Ok((robots, lines)) }
}

fn robot(row: &Row, columns: Columns, notation: &Notation) -> Result<RobotEntry> {
    let extra = row.cells.get(columns.width..).unwrap_or_default();
    if !extra.is_empty() && !extra[0].starts_with('#') {
        let error = Error::new(format!("the row has {} cells, where {} are expected", row.cells.len(), columns.width));
        return Err(error.fix("name every column in a header; if the commas are decimal commas, part the cells with ;"));
    }
    let light =
        columns.light.map(|column| cell(row, column)).filter(|light| !light.is_empty() && !light.starts_with('#'));
    let (x, y) = (notation.read(cell(row, columns.x))?, notation.read(cell(row, columns.y))?);
    Ok(RobotEntry { x, y, light: light.map(str::to_owned), ..RobotEntry::default() })
}

/// Whether x and y hold the same unit of length, as under the header of a measurement.
fn gives_units(row: &Row, columns: Columns) -> bool {
    let [x, y] = [columns.x, columns.y].map(|column| cell(row, column).trim_matches(['(', ')', '[', ']']));
    x == y && UNITS.contains(&x)
}

/// The columns, if this row names x and y.
fn header(row: &Row, separator: Separator) -> Option<Result<Columns>> {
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
    let columns =
        Columns { x: *x.first()?, y: *y.first()?, light: light.first().copied(), width: names.len(), has_header: true };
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
fn without_header(rows: &[Row]) -> Result<Columns> {
    let first = &rows[0];
    let numeric: Vec<usize> = (0..first.cells.len()).filter(|&column| is_number(&first.cells[column])).collect();
    let &[x, y] = numeric.as_slice() else {
        let error = Error::new(format!("it is ambiguous which of the {} numbers in a row are x and y", numeric.len()));
        return Err(error.fix(format!("{ADD_A_HEADER}; if the commas are decimal commas, part the cells with ;")));
    };
    // Single letters before the numbers are lights too; anything longer there is a name.
    let is_colour = |row: &Row| cell(row, 0).chars().count() == 1 || row.is_comment();
    let light = if x == 1 && first.cells.len() == 3 && rows.iter().all(is_colour) { 0 } else { y + 1 };
    Ok(Columns { x, y, light: Some(light), width: first.cells.len().max(light + 1), has_header: false })
}

/// Whether a row above the first good one is more likely a mistyped point than a title.
fn is_broken_point(row: &Row, separator: Separator) -> bool {
    let is_pair = row.cells.len() >= 2 && separator != Separator::Spaces && numbers(row) > 0;
    let is_numeric = |cell: &str| {
        cell.starts_with(|c: char| c.is_ascii_digit() || c == '-')
            && cell.chars().filter(|c| c.is_alphabetic()).count() < 2
    };
    !row.is_comment()
        && (is_pair || (row.cells.len() <= 2 && is_numeric(&row.cells[0]) && !cell(row, 1).starts_with("robot")))
}

fn no_points(rows: &[Row]) -> Error {
    match rows.iter().find(|row| {
        !row.is_comment() && row.cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit() && c != '0'))
    }) {
        Some(row) => at(not_a_point(row), row),
        None => no_robots().fix("give a line x,y for each robot"),
    }
}

fn not_a_point(row: &Row) -> Error {
    Error::new(format!("`{}` is not two numbers", excerpt(&row.cells.join(", ")))).fix("give a line x,y for each robot")
}

fn cell<'a>(row: &'a Row, column: usize) -> &'a str {
    row.cells.get(column).map_or("", |cell| cell)
}

fn numbers(row: &Row) -> usize {
    row.cells.iter().filter(|cell| is_number(cell)).count()
}

fn at(error: Error, row: &Row) -> Error {
    error.at(format!("line {}", row.line))
}
