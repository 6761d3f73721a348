//! Robots in brackets: pairs as Python, numpy and Mathematica print them, and JSON's lists of pairs or of records.

use std::borrow::Cow;

use indexmap::IndexSet;

use super::columns::TableColumns;
use super::table::PointTable;
use crate::input::{Brackets, Entry, MAX_ROBOTS, Opening, Row, Separator, Term, excerpt, is_number, no_robots};
use crate::{Error, Result};

const AXES: [&str; 3] = ["x", "y", "z"];
/// The keys under which a record may hold its point.
const POSITIONS: [&str; 7] = ["location", "loc", "coords", "coordinates", "point", "at", "xy"];
/// The keys under which an object may hold all the points.
const LISTS: [&str; 4] = ["points", "positions", "coords", "coordinates"];
const MOST_KEYS: usize = 256;
const MOST_TITLES: usize = 10;
const AS_A_PAIR: &str = "write each robot as two numbers in brackets of its own, as in (1.5, 2)";

/// The values of one robot, each with its key if it is a record.
pub(super) type Values<'a> = Vec<(Option<Cow<'a, str>>, Cow<'a, str>)>;

/// The robots of a text, one after the other or in one list. They end at the first error.
#[derive(Clone)]
pub(super) struct BracketedRobots<'a> {
    place: Brackets<'a>,
    /// The brackets around them all, the innermost last.
    around: Vec<Opening>,
    /// Whether other text may follow the list.
    is_part: bool,
    has_ended: bool,
}

/// Reads `text` if, after any titles, it holds robots in brackets.
pub(super) fn try_read(text: &str) -> Option<Result<PointTable>> {
    let mut table = PointTable::default();
    let mut place = Brackets::new(text, 1);
    for _ in 0..MOST_TITLES {
        if let Some(robots) = BracketedRobots::found_at(place) {
            return Some(read_values(robots, table));
        }
        let (title, rest) = place.rest().split_once('\n')?;
        let numbers = title.split([' ', ',', ';', '\t', '|']).filter(|word| is_number(word)).count();
        let is_broken_robot = title.contains(|c: char| c.is_numeric()) && !title.starts_with(char::is_alphabetic);
        if title.contains(['=', '[', '{']) || numbers > 1 || is_broken_robot {
            return None;
        }
        table.pass_title(place.line(), title);
        place = Brackets::new(rest, place.line() + 1);
    }
    None
}

/// Reads `text` if it is a JSON object that only names a list, as in `{"points": [[1, 2], [3, 4]]}`.
pub(super) fn try_read_named(text: &str) -> Option<Result<PointTable>> {
    let mut place = Brackets::new(text.trim_end().strip_suffix('}')?, 1);
    let key = place.take('{').then(|| place.key())??;
    let first = place.rest().strip_prefix('[')?.trim_start();
    // Records under `robots` are a scenario.
    let is_list = LISTS.contains(&key) || (key == "robots" && first.starts_with('['));
    is_list.then(|| read_values(BracketedRobots::at(place), PointTable::default()))
}

impl<'a> BracketedRobots<'a> {
    /// Whatever is at `place`, taken as robots.
    pub(super) fn at(place: Brackets<'a>) -> Self {
        let mut inside = place;
        let mut around = Vec::from_iter(inside.open());
        // As in `array([[1, 2], [3, 4]])`.
        if around.first().is_some_and(|opening| opening.is_holder) {
            around.extend(inside.open());
        }
        let is_list = !around.is_empty() && (begins_robot(inside) || inside.rest().starts_with(']'));
        let (place, around) = if is_list { (inside, around) } else { (place, Vec::new()) };
        Self { place, around, is_part: false, has_ended: false }
    }

    /// For a list within a longer text.
    pub(super) fn within_text(self) -> Self {
        Self { is_part: true, ..self }
    }

    /// The robots at `place`, unless it looks more like a scenario or a table.
    fn found_at(mut place: Brackets<'a>) -> Option<Self> {
        let is_assigned = place.key().is_some();
        let robots = Self::at(place);
        let mut after = robots.place;
        if !robots.around.is_empty() {
            // A scenario in TOML may begin with a list of records.
            let is_record =
                |entry: Entry| matches!(entry.term, Term::Group(all) if all.iter().any(|it| it.key.is_some()));
            let is_toml = is_assigned && after.entry().ok().is_none_or(is_record);
            return (!is_toml).then_some(robots);
        }
        let values = values(after.entry().ok().filter(|_| !is_assigned)?).ok()?;
        let has =
            |axis: &str| values.iter().any(|(key, _)| key.as_deref().is_some_and(|key| key.eq_ignore_ascii_case(axis)));
        let is_pair = values.iter().filter(|(key, value)| key.is_none() && is_number(value)).count() >= 2;
        let goes_on_as_a_row = after.line() == place.line()
            && after.rest().trim_start_matches(';').starts_with(|c: char| c.is_ascii_digit() || c == '-');
        ((is_pair || (has("x") && has("y"))) && !goes_on_as_a_row).then_some(robots)
    }

    fn next_robot(&mut self) -> Result<Option<(usize, Values<'a>)>> {
        while self.place.take(';') {}
        match self.around.last() {
            Some(&list) if self.place.close(list)? => return self.finish().map(|()| None),
            None if self.place.rest().is_empty() => return Ok(None),
            _ => {}
        }
        let before = self.place;
        let values = values(self.place.entry()?).map_err(|error| before.here(error))?;
        Ok(Some((before.line(), values)))
    }

    /// Passes what closes the list.
    fn finish(&mut self) -> Result<()> {
        if let [holder, _] = self.around[..] {
            while !self.place.close(holder)? {
                self.place.entry()?;
            }
        }
        self.place.take(';');
        if self.is_part || self.place.rest().is_empty() {
            return Ok(());
        }
        let error = Error::new(format!("`{}` follows the list of robots", excerpt(self.place.rest())));
        Err(self.place.here(error.fix("keep one list in the file, and remove the rest")))
    }
}

impl<'a> Iterator for BracketedRobots<'a> {
    /// A robot's line and values.
    type Item = Result<(usize, Values<'a>)>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.has_ended { None } else { self.next_robot().transpose() };
        self.has_ended = !matches!(next, Some(Ok(_)));
        next
    }
}

/// Whether a group of several values begins here, perhaps after its number as in a dictionary.
fn begins_robot(mut place: Brackets) -> bool {
    if place.rest().starts_with(|c: char| c.is_ascii_digit()) {
        place.key();
    }
    let mut inside = place;
    // TOML's `[[robots]]` and numpy's `float64(1.0)` hold one word.
    let is_one_word = |entry: Entry| match entry.term {
        Term::Word(_) => true,
        Term::Group(all) => matches!(all[..], [Entry { key: None, term: Term::Word(_) }]),
    };
    inside.open().is_some() && !place.entry().is_ok_and(is_one_word)
}

/// Adds `robots`, each with its line, to `table`.
pub(super) fn read_values<'a>(
    robots: impl Iterator<Item = Result<(usize, Values<'a>)>> + Clone,
    mut table: PointTable,
) -> Result<PointTable> {
    let (line, first) = robots.clone().next().ok_or_else(no_robots)??;
    let at_first = |error: Error| error.at(format!("line {line}"));
    let is_record = first[0].0.is_some();
    let names = if is_record { keys(robots.clone())? } else { places(&first, &mut table).map_err(at_first)? };
    let row = |robot: Result<(usize, Values<'a>)>| {
        let (line, values) = robot?;
        if values[0].0.is_some() != is_record || (!is_record && values.len() != names.len()) {
            let error = Error::new("this robot has other values than the first").at(format!("line {line}"));
            return Err(error.fix("write all robots in the same way"));
        }
        let mut cells = vec![Cow::Borrowed(""); names.len()];
        for (place, (key, value)) in values.into_iter().enumerate() {
            cells[key.and_then(|key| names.get_index_of(&*key)).unwrap_or(place)] = value;
        }
        Ok(Row { line, cells })
    };
    let rows = robots.take(MAX_ROBOTS + 1).map(row);
    let lead: Vec<Row> = rows.clone().take(100).collect::<Result<_>>()?;
    let header: Vec<String> = names.iter().cloned().collect();
    let columns = TableColumns::named(&header, &lead).unwrap_or_else(|| TableColumns::guessed(&header, &lead));
    table.read_rows(rows, &columns.map_err(at_first)?, Separator::Comma.notation())?;
    Ok(table)
}

/// Every key that some record has.
fn keys<'a>(robots: impl Iterator<Item = Result<(usize, Values<'a>)>>) -> Result<IndexSet<String>> {
    let mut keys: IndexSet<String> = IndexSet::new();
    for robot in robots.take(MAX_ROBOTS + 1) {
        let (line, values) = robot?;
        let mut own = Vec::new();
        for key in values.iter().filter_map(|(key, _)| key.as_deref()) {
            let index = keys.get_index_of(key).unwrap_or_else(|| keys.insert_full(key.to_owned()).0);
            let refuse = |message: String, fix| Err(Error::new(message).at(format!("line {line}")).fix(fix));
            if keys.len() > MOST_KEYS {
                return refuse(format!("the robots have more than {MOST_KEYS} keys"), "keep only x, y and light");
            } else if own.contains(&index) {
                return refuse(format!("a robot has the key `{}` twice", excerpt(key)), "remove one");
            }
            own.push(index);
        }
    }
    Ok(keys)
}

/// Names for the places in a tuple: two or three numbers, with a name before them or a light after them.
fn places(values: &Values, table: &mut PointTable) -> Result<IndexSet<String>> {
    // A minus sign that stands apart from its number is no name.
    let has_name = values.len() > 2 && !is_number(&values[0].1) && values[0].1.contains(char::is_alphanumeric);
    let numbers = values[usize::from(has_name)..].iter().take_while(|(_, value)| is_number(value)).count().max(2);
    let mut names = Vec::from_iter(has_name.then_some("name"));
    names.extend(AXES.into_iter().take(numbers));
    names.extend((names.len() < values.len()).then_some("light"));
    if numbers > AXES.len() || names.len() != values.len() {
        let all: Vec<&str> = values.iter().map(|(_, value)| &**value).collect();
        return Err(Error::new(format!("`{}` is not two numbers", excerpt(&all.join(", ")))).fix(AS_A_PAIR));
    }
    if numbers == AXES.len() {
        table.notes.push("the three numbers of each robot are taken as x, y and z".to_owned());
    }
    Ok(names.into_iter().map(str::to_owned).collect())
}

/// The values of a robot. There is at least one, and either all have keys or none.
pub(super) fn values(robot: Entry<'_>) -> Result<Values<'_>> {
    let entries = match robot.term {
        Term::Group(entries) => entries,
        Term::Word(word) if word == "..." || word.starts_with("<<") => {
            let fix = "print the whole array: in numpy, use `tolist()` or `savetxt`; in Mathematica, `Export`";
            return Err(Error::new(format!("`{}` stands for robots that were left out", excerpt(word))).fix(fix));
        }
        Term::Word(word) => return Err(Error::new(format!("`{}` is not a robot", excerpt(word))).fix(AS_A_PAIR)),
    };
    let is_record = entries.iter().all(|entry| entry.key.is_some());
    let mut values = Vec::with_capacity(entries.len());
    for Entry { key, term } in entries {
        match (key, term) {
            (Some(key), term) if is_record => flatten(key.into(), term, &mut values),
            (None, Term::Word(word)) => values.push((None, plain(word))),
            _ => return Err(Error::new("a robot is neither a pair nor a record, or holds several").fix(AS_A_PAIR)),
        }
    }
    if values.is_empty() { Err(Error::new("a robot has no values").fix(AS_A_PAIR)) } else { Ok(values) }
}

/// Makes a column of each word under `key`, so that `"pos": [1, 2]` gives `pos x` and `pos y`.
fn flatten<'a>(key: Cow<'a, str>, term: Term<'a>, values: &mut Values<'a>) {
    let entries = match term {
        Term::Word(word) => return values.push((Some(key), plain(word))),
        Term::Group(entries) => entries,
    };
    let is_position = POSITIONS.iter().any(|position| key.eq_ignore_ascii_case(position));
    let key = if is_position { "position".to_owned() } else { excerpt(&key) };
    let is_point = (2..=AXES.len()).contains(&entries.len());
    for (place, entry) in entries.into_iter().enumerate() {
        let name = match entry.key {
            Some(inner) => format!("{key} {inner}"),
            None if is_point => format!("{key} {}", AXES[place]),
            None => format!("{key} {}", place + 1),
        };
        flatten(name.into(), entry.term, values);
    }
}

/// A word as a table would have it. Mathematica writes `1/4`, `2.5*^-3`, and a precision after a backquote.
fn plain(word: &str) -> Cow<'_, str> {
    if matches!(word, "null" | "None") {
        return "".into();
    }
    let quotient =
        |(above, below): (&str, &str)| Some(above.parse::<i64>().ok()? as f64 / below.parse::<u64>().ok()? as f64);
    if let Some(value) = word.split_once('/').and_then(quotient) {
        return value.to_string().into();
    }
    if !word.contains(['`', '*']) {
        return word.into();
    }
    let (digits, exponent) = word.split_once("*^").unwrap_or((word, "0"));
    let (digits, precision) = digits.split_once('`').unwrap_or((digits, ""));
    let number = format!("{digits}e{exponent}");
    let is_precision = precision.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | '`'));
    if is_precision && number.parse::<f64>().is_ok() { number.into() } else { word.into() }
}
