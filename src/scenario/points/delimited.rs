//! A table whose cells are parted by a mark, or oblot-sim's robots file: finds its titles, header and count.

use super::columns::{TableColumns, counts_rows};
use super::names::ColumnKind;
use super::table::PointTable;
use crate::input::{self, MAX_ROBOTS, Row, Separator, excerpt, is_number, no_robots};
use crate::{Error, Result};

/// The header and the first robot are within this many rows.
const LEAD: usize = 1000;

pub(super) fn read(text: &str) -> Result<PointTable> {
    let separator = Separator::of(text);
    let rows = input::rows(text, separator);
    let lead: Vec<Row> = rows.clone().take(LEAD).collect::<Result<_>>()?;
    let (titles, columns) = layout(&lead, separator)?;
    let has_header = columns.has_header();
    let skipped = titles + usize::from(has_header);
    if let Some(first) = lead.get(skipped) {
        refuse_too_many(text.lines().skip(first.line - 1), &columns)?;
    }
    let mut table = PointTable::default();
    let mut declared = None;
    for (index, row) in lead[..titles].iter().enumerate() {
        match row.cells[0].parse::<usize>() {
            Ok(count) if row.cells.len() == 1 && index + 1 == titles && !has_header => {
                declared = Some((count, row.line))
            }
            _ if row.is_comment() => table.pass_comment(row.line),
            _ if !has_header && is_broken_point(row, separator) => return Err(not_a_point(row)),
            _ if row.cells[0].starts_with("sep=") => {}
            _ => table.pass_title(row.line, &row.cells.join(" ")),
        }
    }
    table.read_rows(rows.skip(skipped), &columns, separator.notation())?;
    match declared {
        Some((count, line)) => table.check_count(count, line)?,
        None if !has_header => weigh_first_row(&mut table, &lead[titles..], &columns),
        None => {}
    }
    Ok(table)
}

/// How many rows stand above the header, or above the first robot if there is none, and the columns.
fn layout(lead: &[Row], separator: Separator) -> Result<(usize, TableColumns)> {
    let is_point = |row: &Row| !row.is_comment() && numbers(row) >= 2;
    let header_at = |index: usize| Some((index, header(&lead[index..], separator, TableColumns::named)?));
    let first = lead.iter().position(is_point).unwrap_or(lead.len());
    // A title such as `Run 3 of 12` passes for a point until the header comes.
    let under_titles = || {
        let may_be_title = |row: &&Row| !is_point(row) || row.cells.len() >= numbers(row) + 2;
        let titles = lead.iter().take_while(may_be_title).count();
        (first..titles).filter(|&index| !lead[index].is_comment()).find_map(header_at)
    };
    let with_other_names = || {
        let names =
            |index: usize, axis| lead[index].cells.iter().any(|name| ColumnKind::suggested_by(name) == Some(axis));
        // A row of units may stand between.
        let above_units = first.checked_sub(2).filter(|&index| {
            !lead[index + 1].is_comment()
                && names(index, ColumnKind::X)
                && names(index, ColumnKind::Y)
                && lead[index].cells.len() == lead[index + 1].cells.len()
        });
        let index = if is_numbered_header(lead.get(first..)?) { first } else { above_units.or(first.checked_sub(1))? };
        Some((index, other_header(&lead[index..], separator)?))
    };
    let (index, columns) = match (0..first).rev().find_map(header_at).or_else(under_titles).or_else(with_other_names) {
        Some(found) => found,
        None if first < lead.len() => (first, TableColumns::without_header(&lead[first..], separator)),
        None => return Err(no_points(lead)),
    };
    Ok((index, columns.map_err(|error| lead[index].here(error))?))
}

/// The columns that `find` makes of the names in the first of `rows`, and of the rows below.
fn header(
    rows: &[Row],
    separator: Separator,
    find: impl Fn(&[String], &[Row]) -> Option<Result<TableColumns>>,
) -> Option<Result<TableColumns>> {
    let (row, below) = rows.split_first()?;
    let mut names: Vec<String> = row.cells.iter().map(ToString::to_string).collect();
    // A header that was added by hand may have commas where the rows have none.
    if let [all] = &row.cells[..]
        && separator != Separator::Comma
    {
        names = all.split(',').map(|name| name.trim().to_owned()).collect();
    }
    // Where spaces part the cells, a comment's mark and the units stand apart from the names.
    if separator == Separator::Spaces {
        names.retain(|name| name != "#" && !name.starts_with(['(', '[']));
    }
    // R and pandas print the number of each row, and no name above it.
    let is_longer = |row: &Row| row.cells.len() == names.len() + 1 && is_number(row.cell(1)) && is_number(row.cell(2));
    let has_numbers = matches!(separator, Separator::Spaces | Separator::Tab)
        && below.first().is_some_and(is_longer)
        && !below[0].cell(names.len()).starts_with('#')
        && counts_rows(below, 0);
    if has_numbers {
        names.insert(0, String::new());
    }
    let mut columns = find(&names, below)?;
    if let (Ok(columns), true) = (&mut columns, has_numbers) {
        columns
            .notes
            .push("the header has one name too few, so column 1 is taken as the numbers of the rows".to_owned());
    }
    Some(columns)
}

/// The columns, if the first of `rows` is a header that does not name both x and y.
fn other_header(rows: &[Row], separator: Separator) -> Option<Result<TableColumns>> {
    let row = rows.first()?;
    if !is_numbered_header(rows) && (numbers(row) > 0 || is_broken_point(row, separator)) {
        return None;
    }
    header(rows, separator, |names, below| {
        let first = below.iter().find(|row| !row.is_comment() && numbers(row) >= 2)?;
        let names_an_axis = names.iter().any(|name| ColumnKind::suggested_by(name).is_some());
        let may_be_prose = separator == Separator::Spaces;
        let fits = names.len() == first.cells.len() || (names.len() > first.cells.len() && !may_be_prose);
        if !fits || (row.is_comment() && !names_an_axis) {
            return None;
        }
        let columns = TableColumns::guessed(names, below).map(|mut columns| {
            columns.notes.insert(0, format!("line {} is taken as a header", row.line));
            columns
        });
        (columns.is_ok() || names_an_axis || !may_be_prose).then_some(columns)
    })
}

/// Whether the first row only numbers the columns, beside or above the numbers of the rows, as pandas' `,0,1` does.
fn is_numbered_header(rows: &[Row]) -> bool {
    let [row, next, ..] = rows else { return false };
    let notation = Separator::Comma.notation();
    let counts = |skipped: usize, first: usize| {
        row.cells.iter().skip(skipped).zip(first..).all(|(cell, number)| notation.read(cell) == Ok(number as f64))
    };
    match row.cell(0) {
        "" => !next.cell(0).is_empty() && (counts(1, 0) || counts(1, 1)),
        _ => counts(0, 0) && numbers(next) == row.cells.len() + 1,
    }
}

/// Says how a first row was read that may be a count or a header. It is one if it alone has no fractions.
fn weigh_first_row(table: &mut PointTable, rows: &[Row], columns: &TableColumns) {
    let following = table.robots.len() - 1;
    let whole: Option<Vec<usize>> = rows[0].cells.iter().map(|cell| cell.parse().ok()).collect();
    let meaning = match whole.as_deref() {
        Some([0, 1]) if following > 0 => "a header that numbers the columns",
        Some(&[count, _]) if count == following && following > 1 => "the number of robots",
        Some(&[2, count]) if count == following && following > 1 => "the number of robots",
        _ => return,
    };
    let has_fractions = |row: &Row| [columns.x, columns.y].iter().all(|&column| row.cell(column).contains(['.', ',']));
    let first = format!("line {}, `{}`,", rows[0].line, rows[0].cells.join(" "));
    if following > 1 && rows[1..].iter().all(|row| row.is_comment() || has_fractions(row)) {
        table.robots.remove(0);
        table.lines.remove(0);
        table.notes.push(format!("{first} is taken as {meaning}; if it is a robot, put a line x,y above it"));
    } else {
        table.notes.push(format!("{first} is taken as a robot; if it is {meaning}, remove it"));
    }
}

/// Counting lines is far quicker than reading them.
fn refuse_too_many<'a>(lines: impl Iterator<Item = &'a str>, columns: &TableColumns) -> Result<()> {
    let is_robot = |line: &&str| {
        let is_comment = line.strip_prefix('#').is_some_and(|rest| !columns.has_names() || rest.starts_with(' '));
        !is_comment && line.bytes().any(|byte| byte.is_ascii_digit())
    };
    lines.filter(is_robot).nth(MAX_ROBOTS).map_or(Ok(()), |_| Err(input::too_many_robots()))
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
        Some(row) => not_a_point(row),
        None => no_robots().fix("give a line x,y for each robot"),
    }
}

fn not_a_point(row: &Row) -> Error {
    let error = Error::new(format!("`{}` is not two numbers", excerpt(&row.cells.join(", "))));
    row.here(error.fix("give a line x,y for each robot"))
}

fn numbers(row: &Row) -> usize {
    row.cells.iter().filter(|cell| is_number(cell)).count()
}
