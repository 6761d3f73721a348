//! Reads a table of points, or oblot-sim's robots file, however it was saved. No row is dropped in silence.

use super::columns::{TableColumns, gives_units, header, without_header};
use super::origin::{Lines, Opened};
use super::{MAX_ROBOTS, RobotEntry, Scenario};
use crate::input::{self, Notation, Row, Separator, excerpt, is_number, no_robots};
use crate::{Error, Result};

/// The header and the first robot are within this many rows.
const LEAD: usize = 1000;
/// What spreadsheets in some languages call a row that sums up the others.
const TOTALS: [&str; 21] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "mean",
    "average",
    "summe",
    "gesamt",
    "ergebnis",
    "mittelwert",
    "somme",
    "moyenne",
    "suma",
    "promedio",
    "totale",
    "totaal",
    "итого",
    "合計",
    "合计",
    "总计",
];

pub(super) fn read(text: &str) -> Result<Opened> {
    let separator = Separator::of(text);
    let rows = input::rows(text, separator);
    let lead: Vec<Row> = rows.clone().take(LEAD).collect::<Result<_>>()?;
    let (titles, columns) = layout(&lead, separator)?;
    let skipped = titles + usize::from(columns.has_header);
    if let Some(first) = lead.get(skipped) {
        refuse_too_many(text.lines().skip(first.line - 1), columns)?;
    }
    let (mut passed, mut declared) = (PassedOver::default(), None);
    for (index, row) in lead[..titles].iter().enumerate() {
        match row.cells[0].parse::<usize>() {
            Ok(count) if row.cells.len() == 1 && index + 1 == titles && !columns.has_header => {
                declared = Some((count, row))
            }
            _ if row.is_comment() => passed.comment(row),
            _ if !columns.has_header && is_broken_point(row, separator) => return Err(at(not_a_point(row), row)),
            _ if row.cells[0].starts_with("sep=") => {}
            _ => passed.notes.push(format!("line {} is taken as a title: {}", row.line, excerpt(&row.cells.join(" ")))),
        }
    }
    let (robots, lines) = read_robots(rows.skip(skipped), columns, separator.notation(), &mut passed)?;
    if let Some((count, row)) = declared.filter(|&(count, _)| count != robots.len()) {
        let error = Error::new(format!("the count says {count} robots, but {} follow", robots.len()));
        return Err(at(error.fix("correct the count, or remove its line"), row));
    }
    let scenario = Scenario { robots, ..Scenario::default() };
    Ok(Opened { notes: passed.into_notes(), ..Opened::new(scenario, Lines::Rows(lines)) })
}

/// The rows that are no robots.
#[derive(Default)]
struct PassedOver {
    notes: Vec<String>,
    /// The line of the first comment, and how many there are.
    comments: Option<(usize, usize)>,
}

impl PassedOver {
    fn comment(&mut self, row: &Row) {
        self.comments.get_or_insert((row.line, 0)).1 += 1;
    }

    fn into_notes(mut self) -> Vec<String> {
        if let Some((first, count)) = self.comments {
            self.notes.push(format!("lines that begin with # are comments: there are {count}, from line {first} on"));
        }
        self.notes
    }
}

/// How many rows stand above the header, or above the first robot if there is none, and the columns.
fn layout(lead: &[Row], separator: Separator) -> Result<(usize, TableColumns)> {
    let is_point = |row: &Row| !row.is_comment() && numbers(row) >= 2;
    let header_at = |index: usize| Some((index, header(&lead[index], separator)?));
    let first = lead.iter().position(is_point).unwrap_or(lead.len());
    // A title such as `Run 3 of 12` passes for a point until the header comes.
    let under_titles = || {
        let may_be_title = |row: &&Row| !is_point(row) || row.cells.len() >= numbers(row) + 2;
        let titles = lead.iter().take_while(may_be_title).count();
        (first..titles).filter(|&index| !lead[index].is_comment()).find_map(header_at)
    };
    let (index, columns) = match (0..first).rev().find_map(header_at).or_else(under_titles) {
        Some(found) => found,
        None if first < lead.len() => (first, without_header(&lead[first..])),
        None => return Err(no_points(lead)),
    };
    Ok((index, columns.map_err(|error| at(error, &lead[index]))?))
}

/// Counting lines is far quicker than reading them.
fn refuse_too_many<'a>(lines: impl Iterator<Item = &'a str>, columns: TableColumns) -> Result<()> {
    let is_robot = |line: &&str| {
        let is_comment = line.strip_prefix('#').is_some_and(|rest| !columns.has_names() || rest.starts_with(' '));
        !is_comment && line.bytes().any(|byte| byte.is_ascii_digit())
    };
    lines.filter(is_robot).nth(MAX_ROBOTS).map_or(Ok(()), |_| Err(input::too_many_robots()))
}

/// The robots, and the line of each.
fn read_robots<'a>(
    rows: impl Iterator<Item = Result<Row<'a>>> + Clone,
    columns: TableColumns,
    mut notation: Notation,
    passed: &mut PassedOver,
) -> Result<(Vec<RobotEntry>, Vec<usize>)> {
    // A robot's name may begin with # too.
    let is_comment = |row: &Row| {
        row.is_comment() && !(columns.has_names() && is_number(row.cell(columns.x)) && is_number(row.cell(columns.y)))
    };
    for row in rows.clone().map_while(Result::ok).filter(|row| !is_comment(row)).take(MAX_ROBOTS + 1) {
        [columns.x, columns.y].into_iter().for_each(|column| notation.learn(row.cell(column)));
    }
    let (mut robots, mut lines) = (Vec::new(), Vec::new());
    for row in rows {
        let row = row?;
        if is_comment(&row) {
            passed.comment(&row);
        } else if robots.is_empty() && columns.has_header && gives_units(&row, columns) {
            passed.notes.push(format!("line {} is taken as the units of the columns", row.line));
        } else if robots.len() == MAX_ROBOTS {
            return Err(input::too_many_robots());
        } else {
            robots.push(robot(&row, columns, &notation).map_err(|error| at(error, &row))?);
            lines.push(row.line);
        }
    }
    if robots.is_empty() { Err(no_robots()) } else { Ok((robots, lines)) }
}

fn robot(row: &Row, columns: TableColumns, notation: &Notation) -> Result<RobotEntry> {
    let extra = row.cells.get(columns.width..).unwrap_or_default();
    if !extra.is_empty() && !extra[0].starts_with('#') {
        let error = Error::new(format!("the row has {} cells, where {} are expected", row.cells.len(), columns.width));
        return Err(error.fix("name every column in a header; if the commas are decimal commas, part the cells with ;"));
    }
    if columns.has_names() && is_total(row.cell(0)) {
        let error = Error::new(format!("`{}` looks like a row that sums up the others", row.cell(0)));
        return Err(error.fix("remove the row, or give the robot another name"));
    }
    let light =
        columns.light.map(|column| row.cell(column)).filter(|light| !light.is_empty() && !light.starts_with('#'));
    let (x, y) = (notation.read(row.cell(columns.x))?, notation.read(row.cell(columns.y))?);
    Ok(RobotEntry { x, y, light: light.map(str::to_owned), ..RobotEntry::default() })
}

fn is_total(name: &str) -> bool {
    let name = name.trim_end_matches(':').to_lowercase();
    TOTALS.iter().any(|&total| total == name)
}

/// Whether a row above the first good one is more likely a mistyped point than a title.
fn is_broken_point(row: &Row, separator: Separator) -> bool {
    let is_pair = row.cells.len() >= 2 && separator != Separator::Spaces && numbers(row) > 0;
    let is_numeric = |cell: &str| {
        cell.starts_with(|c: char| c.is_ascii_digit() || c == '-')
            && cell.chars().filter(|c| c.is_alphabetic()).count() < 2
    };
    is_pair || (row.cells.len() <= 2 && is_numeric(&row.cells[0]) && !row.cell(1).starts_with("robot"))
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

fn numbers(row: &Row) -> usize {
    row.cells.iter().filter(|cell| is_number(cell)).count()
}

fn at(error: Error, row: &Row) -> Error {
    error.at(format!("line {}", row.line))
}
