//! Turns rows of cells into robots, and says what it leaves out. Every kind of list of points ends here.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::columns::{TableColumns, listed};
use super::names::ColumnKind;
use crate::input::{self, MAX_ROBOTS, Notation, Row, is_number, no_robots};
use crate::scenario::origin::{Lines, Opened};
use crate::scenario::{RobotEntry, Scenario};
use crate::{Error, Result};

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

/// The robots of a table, and what its reader has to say.
#[derive(Default)]
pub(super) struct PointTable {
    pub(super) robots: Vec<RobotEntry>,
    /// The line of each robot.
    pub(super) lines: Vec<usize>,
    pub(super) notes: Vec<String>,
    warnings: Vec<String>,
    /// The line of the first comment, and how many there are.
    comments: Option<(usize, usize)>,
}

impl PointTable {
    pub(super) fn pass_comment(&mut self, line: usize) {
        self.comments.get_or_insert((line, 0)).1 += 1;
    }

    pub(super) fn pass_title(&mut self, line: usize, text: &str) {
        self.notes.push(format!("line {line} is taken as a title: {}", input::excerpt(text)));
    }

    pub(super) fn read_rows<'a>(
        &mut self,
        rows: impl Iterator<Item = Result<Row<'a>>> + Clone,
        columns: &TableColumns,
        mut notation: Notation,
    ) -> Result<()> {
        // A robot's name may begin with # too.
        let is_comment = |row: &Row| {
            row.is_comment()
                && !(columns.has_names() && is_number(row.cell(columns.x)) && is_number(row.cell(columns.y)))
        };
        for row in rows.clone().map_while(Result::ok).filter(|row| !is_comment(row)).take(MAX_ROBOTS + 1) {
            [columns.x, columns.y].into_iter().for_each(|column| notation.learn(row.cell(column)));
        }
        let mut watched = WatchedColumn::all(columns);
        for row in rows {
            let row = row?;
            if is_comment(&row) {
                self.pass_comment(row.line);
            } else if self.robots.is_empty() && columns.has_header() && columns.are_units(&row) {
                self.notes.push(format!("line {} is taken as the units of the columns", row.line));
            } else if self.robots.len() == MAX_ROBOTS {
                return Err(input::too_many_robots());
            } else {
                self.robots.push(robot(&row, columns, &notation).map_err(|error| row.here(error))?);
                self.lines.push(row.line);
                watched.iter_mut().for_each(|watched| watched.see(&row, &notation));
            }
        }
        self.notes.extend_from_slice(&columns.notes);
        if columns.ignored().next().is_some() {
            self.notes.push(format!("ignored: {}", listed(columns.ignored().map(|column| columns.title(column)))));
        }
        self.warnings.extend(watched.iter().filter_map(|watched| watched.warning(columns)));
        if self.robots.is_empty() { Err(no_robots()) } else { Ok(()) }
    }

    /// Refuses a count, declared on this line, that is not that of the robots.
    pub(super) fn check_count(&self, count: usize, line: usize) -> Result<()> {
        if count == self.robots.len() {
            return Ok(());
        }
        let error = Error::new(format!("the count says {count} robots, but {} follow", self.robots.len()));
        Err(error.at(format!("line {line}")).fix("correct the count, or remove its line"))
    }

    pub(super) fn into_opened(mut self) -> Opened {
        if let Some((first, count)) = self.comments {
            self.notes.push(format!("lines that begin with # are comments: there are {count}, from line {first} on"));
        }
        let scenario = Scenario { robots: self.robots, ..Scenario::default() };
        Opened { notes: self.notes, warnings: self.warnings, ..Opened::new(scenario, Lines::Rows(self.lines)) }
    }
}

/// An ignored column that can show that the rows are not one swarm in a plane.
struct WatchedColumn {
    column: usize,
    kind: ColumnKind,
    /// The hashes of its values, until they show it.
    values: HashSet<u64>,
    shown_on: Option<usize>,
}

impl WatchedColumn {
    fn all(columns: &TableColumns) -> Vec<Self> {
        let first_of = |kind: ColumnKind| {
            let is_of_kind =
                |&column: &usize| columns.names.get(column).is_some_and(|name| ColumnKind::of(name) == kind);
            Some(Self { column: columns.ignored().find(is_of_kind)?, kind, values: HashSet::new(), shown_on: None })
        };
        [ColumnKind::Z, ColumnKind::Time, ColumnKind::Id].into_iter().filter_map(first_of).collect()
    }

    fn see(&mut self, row: &Row, notation: &Notation) {
        let cell = row.cell(self.column);
        if self.shown_on.is_some() || cell.is_empty() {
            return;
        }
        let mut hasher = DefaultHasher::new();
        match (self.kind != ColumnKind::Id).then(|| notation.read(cell)) {
            Some(Ok(number)) => (number + 0.0).to_bits().hash(&mut hasher),
            _ => cell.hash(&mut hasher),
        }
        let is_new = self.values.insert(hasher.finish());
        let shows = if self.kind == ColumnKind::Id { !is_new } else { self.values.len() > 1 };
        self.shown_on = shows.then_some(row.line);
    }

    fn warning(&self, columns: &TableColumns) -> Option<String> {
        const STEPS: &str = "the table may hold several time steps, but every row is taken as a robot";
        let line = self.shown_on?;
        let title = columns.title(self.column);
        Some(match self.kind {
            ColumnKind::Z => format!("{title} varies (see line {line}) and is ignored, since robots move in the plane"),
            ColumnKind::Time => format!("{title} varies (see line {line}) and is ignored: {STEPS}"),
            _ => format!("{title} repeats a value on line {line}: {STEPS}"),
        })
    }
}

fn robot(row: &Row, columns: &TableColumns, notation: &Notation) -> Result<RobotEntry> {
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
