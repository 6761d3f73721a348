//! Streams the rows of a results file, also of one that has been through a spreadsheet.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fs::File;
use std::path::{Path, PathBuf};

use super::blocks::Blocks;
use super::{ERROR, FORMAT, LEADING, Origin, Outcome, Row, TRAILING, VERSION, decimal, unmarked};
use crate::engine::Counters;
use crate::input::{self, Notation, Separator, excerpt, same_name};
use crate::study::plan::{MOST_RUNS, further_columns};
use crate::{Error, Result};

/// How spreadsheets in some languages spell the two truth values.
const TRUE: [&str; 7] = ["true", "wahr", "vrai", "verdadero", "vero", "waar", "verdadeiro"];
const FALSE: [&str; 5] = ["false", "falsch", "faux", "falso", "onwaar"];

pub(crate) struct Results {
    path: PathBuf,
    blocks: Blocks<File>,
    layout: Layout,
    /// The rows of the block in hand, each with its line.
    ready: VecDeque<(usize, Row)>,
    lines_before: usize,
    line: usize,
    cut_short: bool,
}

/// Where a file has each column, and how it writes numbers.
struct Layout {
    separator: Separator,
    notation: Notation,
    leading: [usize; LEADING.len()],
    trailing: [usize; TRAILING.len()],
    settings: Vec<&'static str>,
    setting_places: Vec<usize>,
    foreign_column: Option<String>,
}

impl Results {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let open = || {
            let file = File::open(path)
                .map_err(|error| Error::new(format!("cannot read the file: {error}")).fix("check the path"))?;
            let mut blocks = Blocks::new(file);
            let text = blocks.next_block()?.ok_or_else(not_results)?.text?;
            let (layout, line) = Layout::find(&text)?;
            let (path, ready) = (path.to_owned(), VecDeque::new());
            let mut results = Self { path, blocks, layout, ready, lines_before: 0, line, cut_short: false };
            results.take_rows(&text, line).map(|()| results)
        };
        open().map_err(|error| error.in_file(path))
    }

    /// The columns of the plan's further settings.
    pub(crate) fn settings(&self) -> &[&'static str] {
        &self.layout.settings
    }

    /// A column that someone added, if there is one.
    pub(crate) fn foreign_column(&self) -> Option<&str> {
        self.layout.foreign_column.as_deref()
    }

    /// Whether the file ended in part of a row, as after a kill. That part is not given out.
    pub(crate) fn was_cut_short(&self) -> bool {
        self.cut_short
    }

    /// Points `error` at the row last given out.
    pub(crate) fn here(&self, error: Error) -> Error {
        error.in_file(&self.path).at(format!("line {}", self.line))
    }

    pub(crate) fn next_row(&mut self) -> Result<Option<Row>> {
        while self.ready.is_empty() {
            let Some(block) = self.blocks.next_block().map_err(|error| error.in_file(&self.path))? else {
                return Ok(None);
            };
            match block.text.and_then(|text| self.take_rows(&text, 0)) {
                Err(error) if block.whole => return Err(error.in_file(&self.path)),
                taken => self.cut_short |= taken.is_err(),
            }
        }
        Ok(self.ready.pop_front().map(|(line, row)| {
            self.line = line;
            row
        }))
    }

    /// Reads the rows of `text` that come after its line `after`.
    fn take_rows(&mut self, text: &str, after: usize) -> Result<()> {
        for row in input::rows(text, self.layout.separator) {
            let input::Row { line, cells } = row.map_err(|error| error.fix("check the quotes of the file's rows"))?;
            // Files that were joined by hand repeat the header.
            if line > after && !is_header(&cells) {
                let line = self.lines_before + line;
                self.ready
                    .push_back((line, self.layout.row(&cells).map_err(|error| error.at(format!("line {line}")))?));
            }
        }
        self.lines_before += text.matches('\n').count();
        Ok(())
    }
}

fn not_results() -> Error {
    Error::new("this is not a file of results: it has no header with `run` and `verdict`")
        .fix("name a file that `sweep` wrote")
}

fn is_header(cells: &[Cow<str>]) -> bool {
    ["verdict", "run"].iter().all(|name| cells.iter().any(|cell| same_name(cell, name)))
}

fn truth(text: &str) -> Option<bool> {
    let among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    (among(&TRUE) || among(&FALSE)).then(|| among(&TRUE))
}

fn check_format(text: &str) -> Result<()> {
    match text.to_ascii_lowercase().strip_prefix(FORMAT).and_then(|version| version.parse::<u32>().ok()) {
        Some(version) => input::refuse_newer(version.into(), "results file", VERSION),
        None => Err(Error::new(format!("the row lacks its `format`, {FORMAT}{VERSION}"))
            .fix("remove the row if it is not a run, such as a total, or was cut short")),
    }
}

impl Layout {
    /// The layout that the header in `text` gives, and the header's line.
    fn find(text: &str) -> Result<(Self, usize)> {
        let found = [Separator::Comma, Separator::Semicolon, Separator::Tab].into_iter().find_map(|separator| {
            let mut rows = input::rows(text, separator).map_while(Result::ok);
            Some((separator, rows.find(|row| is_header(&row.cells))?, rows.next()))
        });
        let (separator, header, first) = found.ok_or_else(not_results)?;
        let place = |name: &str| header.cells.iter().position(|cell| same_name(cell, name));
        // A newer format may have other columns, so its version is checked before they are missed.
        if let Some(format) =
            place("format").and_then(|place| first.as_ref()?.cells.get(place)).filter(|it| it.starts_with(FORMAT))
        {
            check_format(format)?;
        }
        if let Some(name) = LEADING.iter().chain(&TRAILING).find(|name| place(name).is_none()) {
            let error = Error::new(format!("the column `{name}` is missing")).at(format!("line {}", header.line));
            return Err(error.fix("keep every column that `sweep` wrote"));
        }
        let (settings, setting_places): (Vec<_>, _) =
            further_columns().filter_map(|name| Some((name, place(name)?))).unzip();
        let is_ours = |cell: &str| LEADING.iter().chain(&TRAILING).chain(&settings).any(|name| same_name(cell, name));
        let layout = Self {
            separator,
            notation: Notation::new(separator),
            leading: LEADING.map(|name| place(name).unwrap_or_default()),
            trailing: TRAILING.map(|name| place(name).unwrap_or_default()),
            foreign_column: header
                .cells
                .iter()
                .find(|cell| !cell.is_empty() && !is_ours(cell))
                .map(|cell| excerpt(cell)),
            settings,
            setting_places,
        };
        Ok((layout, header.line))
    }

    fn row(&mut self, cells: &[Cow<str>]) -> Result<Row> {
        let cell = |place: usize| cells.get(place).map_or("", |cell| unmarked(cell));
        let [run, algorithm, variant, scheduler, robots, start, seed] = self.leading.map(cell);
        let [
            verdict,
            marginal,
            rounds,
            epochs,
            activations,
            distance,
            collisions,
            warnings,
            error,
            command,
            plan,
            runs,
            format,
        ] = self.trailing.map(cell);
        check_format(format)?;
        self.notation.learn(distance);
        let outcome = if same_name(verdict, ERROR) {
            Err(error.to_owned())
        } else {
            Ok(Outcome {
                verdict: verdict.parse()?,
                marginal: truth(marginal).map_or_else(|| self.whole("marginal", marginal).map(|it| it > 0), Ok)?,
                counters: Counters {
                    rounds: self.whole("rounds", rounds)?,
                    epochs: self.whole("epochs", epochs)?,
                    activations: self.whole("activations", activations)?,
                    distance: self.notation.read(distance)?,
                    collisions: self.whole("collisions", collisions)?,
                },
                warnings: warnings.to_owned(),
            })
        };
        let (run, runs) = (self.whole("run", run)?, self.whole("plan_runs", runs)?);
        if run >= runs || runs > MOST_RUNS {
            return Err(Error::new(format!("no plan of {runs} runs has a run {run}"))
                .fix("restore the row as `sweep` wrote it"));
        }
        Ok(Row {
            run,
            algorithm: algorithm.to_owned(),
            variant: variant.to_owned(),
            scheduler: scheduler.to_owned(),
            robots: if robots.is_empty() { None } else { Some(self.whole("robots", robots)?) },
            start: start.to_owned(),
            seed: self.whole("seed", seed)?,
            settings: self.setting_places.iter().map(|&place| self.setting(cell(place))).collect(),
            outcome,
            command: command.to_owned(),
            origin: Origin { plan: plan.to_owned(), runs },
        })
    }

    fn whole(&self, column: &str, text: &str) -> Result<u64> {
        let spelled = || self.notation.read(text).ok().filter(|it| *it >= 0.0 && it.fract() == 0.0).map(|it| it as u64);
        text.parse().ok().or_else(spelled).ok_or_else(|| {
            Error::new(format!("`{}` is no value for `{column}`", excerpt(text)))
                .fix("restore the cell as `sweep` wrote it")
        })
    }

    /// A setting's value as `sweep` writes it.
    fn setting(&self, text: &str) -> String {
        match (truth(text), text.parse::<u64>(), input::is_number(text)) {
            (Some(truth), ..) => truth.to_string(),
            (_, Err(_), true) => self.notation.read(text).map_or_else(|_| text.to_owned(), decimal),
            _ => text.to_owned(),
        }
    }
}
