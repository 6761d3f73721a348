//! Streams the rows of a results file, also of one that has been through a spreadsheet.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::blocks::Blocks;
use super::{
    AT_THE_END, CONSTANT, ERROR, FORMAT, FURTHER, LEADING, MOST_RUNS, PlanColumns, PlanId, ResultRow, RowOutcome,
    TRAILING, VERSION, decimal, printable, unmarked,
};
use crate::engine::Counters;
use crate::input::{self, Notation, Separator, excerpt, same_name};
use crate::model::Variant;
use crate::{Error, Result};

/// How spreadsheets in some languages spell the two truth values.
const TRUE: [&str; 7] = ["true", "wahr", "vrai", "verdadero", "vero", "waar", "verdadeiro"];
const FALSE: [&str; 5] = ["false", "falsch", "faux", "falso", "onwaar"];

/// An open results file.
pub(crate) struct Results {
    path: PathBuf,
    blocks: Blocks<Box<dyn Read + Send>>,
    layout: CsvLayout,
    /// The rows of the block in hand, each with its line.
    ready: VecDeque<(usize, ResultRow)>,
    lines_before: usize,
    line: usize,
    cut_short: bool,
}

/// Where a file has each column, and how it writes numbers.
struct CsvLayout {
    header: Vec<String>,
    separator: Separator,
    notation: Notation,
    leading: [usize; LEADING.len()],
    trailing: [usize; TRAILING.len()],
    at_the_end: [Option<usize>; AT_THE_END.len()],
    columns: PlanColumns,
    setting_places: Vec<usize>,
    measure_places: Range<usize>,
    foreign_column: Option<String>,
}

impl Results {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::read(crate::files::open(path).map_err(|error| error.in_file(path))?, path)
    }

    /// Reads `file`, which is open and has the name `path`.
    pub(crate) fn read(file: impl Read + Send + 'static, path: &Path) -> Result<Self> {
        let open = || {
            let mut blocks = Blocks::new(Box::new(file) as Box<dyn Read + Send>);
            let text = blocks.next_block()?.ok_or_else(not_results)?.text?;
            let (layout, line) = CsvLayout::find(&text)?;
            let (path, ready) = (path.to_owned(), VecDeque::new());
            let mut results = Self { path, blocks, layout, ready, lines_before: 0, line, cut_short: false };
            results.take_rows(&text, line).map(|()| results)
        };
        open().map_err(|error| error.in_file(path))
    }

    pub(crate) fn columns(&self) -> &PlanColumns {
        &self.layout.columns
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

    pub(crate) fn next_row(&mut self) -> Result<Option<ResultRow>> {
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
        for row in input::rows(text, self.layout.separator).starting_on(self.lines_before + 1) {
            let input::Row { line, cells } = row?;
            let here = |error: Error| error.at(format!("line {line}"));
            // Files that were joined by hand repeat the header.
            if is_header(&cells) {
                self.layout.check_repeated(&cells).map_err(here)?;
            } else if line > after {
                self.ready.push_back((line, self.layout.row(&cells).map_err(here)?));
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

impl CsvLayout {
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
        let is_doubled = |name: &&str| header.cells.iter().filter(|cell| same_name(cell, name)).count() > 1;
        if let Some(name) = LEADING.into_iter().chain(TRAILING).chain(FURTHER).find(is_doubled) {
            let error = Error::new(format!("two columns are named `{name}`")).at(format!("line {}", header.line));
            return Err(error.fix("rename the one that `sweep` did not write"));
        }
        let names: Vec<String> = header.cells.iter().map(|cell| unmarked(&printable(cell)).to_owned()).collect();
        let further = FURTHER.into_iter().filter_map(|name| Some((name.to_owned(), place(name)?)));
        let constants = names.iter().cloned().zip(0..).filter(|(name, _)| name.starts_with(CONSTANT));
        let (settings, setting_places): (Vec<String>, Vec<usize>) = further.chain(constants).unzip();
        let is_named = |cell: &str| {
            let fixed = LEADING.iter().chain(&TRAILING).chain(&AT_THE_END).copied();
            fixed.chain(settings.iter().map(String::as_str)).any(|name| same_name(cell, name))
        };
        // Only their place tells the measures from columns that someone added.
        let between = place("points").zip(place("warnings")).map(|(points, warnings)| points + 1..warnings);
        let are_measures =
            |places: &Range<usize>| names.get(places.clone()).is_some_and(|all| !all.iter().any(|it| is_named(it)));
        let measure_places = between.filter(are_measures).unwrap_or_default();
        let is_foreign =
            |&(place, name): &(usize, &String)| !name.is_empty() && !is_named(name) && !measure_places.contains(&place);
        let foreign_column = names.iter().enumerate().find(is_foreign).map(|(_, name)| excerpt(name));
        let layout = Self {
            header: header.cells.iter().map(|cell| cell.to_string()).collect(),
            separator,
            notation: separator.notation(),
            leading: LEADING.map(|name| place(name).unwrap_or_default()),
            trailing: TRAILING.map(|name| place(name).unwrap_or_default()),
            at_the_end: AT_THE_END.map(place),
            foreign_column,
            columns: PlanColumns { settings, measures: names[measure_places.clone()].to_vec() },
            measure_places,
            setting_places,
        };
        Ok((layout, header.line))
    }

    fn check_repeated(&self, header: &[Cow<str>]) -> Result<()> {
        if header.len() == self.header.len() && header.iter().zip(&self.header).all(|(a, b)| same_name(a, b)) {
            return Ok(());
        }
        Err(Error::new("this header has other columns than the first").fix("join the files with `gatherlight merge`"))
    }

    fn row(&mut self, cells: &[Cow<str>]) -> Result<ResultRow> {
        let cells: Vec<Cow<str>> = cells.iter().map(|cell| printable(cell)).collect();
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
        let [diameter, points] = self.at_the_end.map(|place| place.map(cell).filter(|text| !text.is_empty()));
        let outcome = if same_name(verdict, ERROR) {
            Err(error.to_owned())
        } else {
            Ok(RowOutcome {
                verdict: verdict.parse()?,
                marginal: truth(marginal).map_or_else(|| self.whole("marginal", marginal).map(|it| it > 0), Ok)?,
                counters: Counters {
                    rounds: self.whole("rounds", rounds)?,
                    epochs: self.whole("epochs", epochs)?,
                    activations: self.whole("activations", activations)?,
                    distance: self.notation.read(distance)?,
                    collisions: self.whole("collisions", collisions)?,
                },
                diameter: diameter.map(|text| self.notation.read(text)).transpose()?,
                points: points.map(|text| self.whole("points", text)).transpose()?,
                warnings: warnings.to_owned(),
            })
        };
        let (run, runs) = (self.whole("run", run)?, self.whole("plan_runs", runs)?);
        if run >= runs || runs > MOST_RUNS {
            return Err(Error::new(format!("no plan of {runs} runs has a run {run}"))
                .fix("restore the row as `sweep` wrote it"));
        }
        Ok(ResultRow {
            run,
            algorithm: algorithm.to_owned(),
            variant: variant.parse::<Variant>()?.to_string(),
            scheduler: scheduler.to_owned(),
            robots: if robots.is_empty() { None } else { Some(self.whole("robots", robots)?) },
            start: start.to_owned(),
            seed: self.whole("seed", seed)?,
            settings: self.setting_places.iter().map(|&place| self.setting(cell(place))).collect(),
            outcome,
            measures: self.measure_places.clone().map(|place| self.setting(cell(place))).collect(),
            command: command.to_owned(),
            plan_id: PlanId { fingerprint: plan.to_owned(), runs, columns: self.columns.count() },
        })
    }

    fn whole(&self, column: &str, text: &str) -> Result<u64> {
        let is_whole = |number: &f64| (0.0..u64::MAX as f64).contains(number) && number.fract() == 0.0;
        let spelled = || self.notation.read(text).ok().filter(is_whole).map(|number| number as u64);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows of a file in which `change` has been at the sample's first row, repeated 2,000 times.
    fn read(change: impl Fn(usize, &str) -> String) -> Result<Vec<ResultRow>> {
        let mut lines = include_str!("../../../tests/data/formats/results-1.csv").lines();
        let (header, row) = (lines.next().unwrap(), lines.next().unwrap());
        let rows: String = (2..2002).map(|line| change(line, row) + "\n").collect();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("{header},note\n{rows}")).unwrap();
        let mut results = Results::open(file.path())?;
        std::iter::from_fn(|| results.next_row().transpose()).collect()
    }

    #[test]
    fn notes_of_several_lines_may_stand_anywhere_in_a_long_file() {
        let note = "a line of a note\n".repeat(20);
        assert_eq!(read(|_, row| format!("{row},\"{note}\"")).unwrap().len(), 2000);
    }

    #[test]
    fn odd_text_reads_back_as_it_is_written_and_is_printable() {
        for (cell, text) in [("'", "'"), ("\"'a'\"", "'a'"), ("\"\u{200b}a\u{ffff}b\x1b\"", "a b")] {
            let row = read(|_, row| row.replacen("random", cell, 1)).unwrap().remove(0);
            let mut line = String::new();
            row.write(&mut line);
            // The sample has no columns for the diameter and the points.
            let line = line.replacen(",0,,,,,", ",0,,,", 1);
            assert_eq!((row.start.as_str(), &row), (text, &read(|_, _| line.clone()).unwrap()[0]));
        }
    }

    #[test]
    fn a_variant_in_other_letters_is_the_same_variant() {
        assert_eq!(read(|_, row| row.replace("repaired", "Repaired")).unwrap()[0].variant, "repaired");
    }

    #[test]
    fn a_repeated_header_must_be_the_same() {
        let sample = include_str!("../../../tests/data/formats/results-1.csv");
        let header = format!("{},note", sample.lines().next().unwrap());
        let with = |header: &str| read(|line, row| if line == 9 { header } else { row }.to_owned());
        assert_eq!(with(&header.to_uppercase()).unwrap().len(), 1999);
        let error = with(&header.replace("rounds,epochs", "epochs,rounds")).unwrap_err();
        assert!(error.to_string().contains("line 9: this header has other columns"), "{error}");
    }

    #[test]
    fn a_fault_far_into_the_file_is_refused_with_its_line() {
        for (good, bad, cause) in
            [("gathered", "\"gathered", "a quote is opened"), (",6,", ",1e30,", "`1e30` is no value")]
        {
            let error = read(|line, row| row.replacen(good, bad, usize::from(line == 1500))).unwrap_err().to_string();
            assert!(error.contains(&format!("line 1500: {cause}")), "{error}");
        }
    }
}
