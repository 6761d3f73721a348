//! The robots in the files of other programs: LCMmodel, JBotSim, NetLogo and TSPLIB. Their settings are not read.

use super::bracketed::{self, BracketedRobots};
use super::columns::TableColumns;
use super::delimited;
use super::table::PointTable;
use crate::input::{self, Brackets, Separator, excerpt};
use crate::{Error, Result};

/// A TSPLIB file or a NetLogo world shows what it is within this many lines.
const HEAD_LINES: usize = 100;
const LCM_KEY: &str = "\"initial_positions\"";

/// Reads `text` if it is LCMmodel's JSON.
pub(super) fn lcm_model(text: &str) -> Option<Result<PointTable>> {
    text.trim_start().strip_prefix('{')?;
    let mut lists = text.match_indices(LCM_KEY).filter(|&(at, _)| Brackets::new(&text[at..], 1).key().is_some());
    let place_at = |(at, _)| Brackets::new(&text[at..], 1 + text[..at].matches('\n').count());
    let mut place = lists.next().map(place_at)?;
    if let Some(second) = lists.next().map(place_at) {
        return Some(Err(second.here(Error::new("`initial_positions` is given twice").fix("keep one list"))));
    }
    place.key()?;
    let robots = BracketedRobots::at(place).within_text();
    if !place.rest().starts_with('[') || robots.clone().next().is_none() {
        let error = Error::new("`initial_positions` lists no robots, so LCMmodel draws them at random");
        return Some(Err(place.here(error.fix("list them there, or leave the file out and give -n"))));
    }
    let mut table = PointTable::default();
    table
        .notes
        .push("read as a file of LCMmodel: `initial_positions` is taken, and its other settings are not".to_owned());
    Some(bracketed::read_values(robots, table))
}

/// Reads `text` if it is in JBotSim's plain format: two ranges, a line for each node, and one for each wired link.
pub(super) fn jbotsim(text: &str) -> Option<Result<PointTable>> {
    let lines = text.lines().map(str::trim).zip(1..).filter(|(text, _)| !text.is_empty() && !text.starts_with('#'));
    let is_range = |text: &str| matches!(text.split_whitespace().collect::<Vec<_>>()[..], ["cR" | "sR", _]);
    lines.clone().next().filter(|(text, _)| is_range(text))?;
    let nodes = lines.filter(|(text, _)| text.contains('[') || !(is_range(text) || text.contains("-->")));
    let robots = nodes.map(|(text, line)| {
        let mut place = Brackets::new(&text[text.rfind('[').unwrap_or(text.len())..], line);
        match place.entry().and_then(bracketed::values) {
            Ok(values) if place.rest().is_empty() && text.matches("[x").count() < 2 => Ok((line, values)),
            _ => Err(Error::new(format!("`{}` is neither a node nor a link", excerpt(text)))
                .at(format!("line {line}"))
                .fix("write a node as in `0 [x = 1.5, y = 2.0]`, or remove the line")),
        }
    });
    let mut table = PointTable::default();
    table.notes.push("read as a file of JBotSim: its nodes are taken, and its ranges and links are not".to_owned());
    Some(bracketed::read_values(robots, table))
}

/// Reads `text` if NetLogo's `export-world` wrote it.
pub(super) fn netlogo_world(text: &str) -> Option<Result<PointTable>> {
    let is_mark = |line: &&str| bare(line).to_ascii_lowercase().starts_with("export-world data");
    text.lines().take(HEAD_LINES).find(is_mark)?;
    let ends = |line: &str| bare(line).is_empty() || bare(line).eq_ignore_ascii_case("PATCHES");
    let Some((_, line, turtles)) = section(text, &["TURTLES"], ends) else {
        return Some(Err(Error::new("this NetLogo world has no section TURTLES").fix("export the world again")));
    };
    // The empty lines keep the rows' numbers.
    Some(delimited::read(&("\n".repeat(line) + turtles)).map(|mut table| {
        table.notes.insert(0, "read as a NetLogo world: its turtles are taken, and nothing else".to_owned());
        table
    }))
}

/// Reads `text` if it is in the format of TSPLIB.
pub(super) fn tsplib(text: &str) -> Option<Result<PointTable>> {
    let setting = |key: &str| {
        text.lines().zip(1..).take(HEAD_LINES).find_map(|(text, line): (&str, usize)| {
            let (name, value) = text.split_once(':')?;
            name.trim().eq_ignore_ascii_case(key).then_some((value.trim(), line))
        })
    };
    let is_keyword =
        |line: &str| bare(line).eq_ignore_ascii_case("EOF") || bare(line).to_ascii_uppercase().ends_with("_SECTION");
    text.lines().take(HEAD_LINES).find(|line| is_keyword(line) && bare(line).contains('_'))?;
    let Some((name, line, nodes)) = section(text, &["NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"], is_keyword) else {
        let error = Error::new("this TSPLIB file gives no coordinates").fix("choose one with a NODE_COORD_SECTION");
        return setting("DIMENSION").map(|_| Err(error));
    };
    let mut table = PointTable::default();
    table.notes.push(format!("read as a TSPLIB file: its {name} is taken, and nothing else"));
    if setting("EDGE_WEIGHT_TYPE").is_some_and(|(kind, _)| kind.starts_with("GEO")) {
        table.notes.push("its latitudes and longitudes are taken as x and y in the plane".to_owned());
    }
    let rows = input::rows(nodes, Separator::Spaces).starting_on(line + 1);
    let width = rows.clone().next().and_then(Result::ok).map_or(0, |row| row.cells.len()).clamp(3, 4);
    let names = ["node", "x", "y", "z"].map(str::to_owned);
    let columns = TableColumns::named(&names[..width], &[])?;
    Some(columns.and_then(|columns| {
        table.read_rows(rows, &columns, Separator::Spaces.notation())?;
        if let Some((count, line)) = setting("DIMENSION").and_then(|(count, line)| Some((count.parse().ok()?, line))) {
            table.check_count(count, line)?;
        }
        Ok(table)
    }))
}

/// The first heading with one of these names, its line, and the text under it up to a line that `ends` it.
fn section<'a>(text: &'a str, names: &[&str], ends: impl Fn(&str) -> bool) -> Option<(&'a str, usize, &'a str)> {
    let mut lines = text.split_inclusive('\n').zip(1..);
    let mut start = 0;
    let (heading, line) = lines.find(|(line, _)| {
        start += line.len();
        names.iter().any(|name| bare(line).eq_ignore_ascii_case(name))
    })?;
    let length: usize = lines.map(|(line, _)| line).take_while(|line| !ends(line)).map(str::len).sum();
    Some((bare(heading), line, &text[start..start + length]))
}

/// A heading without the marks around it.
fn bare(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | ',' | ';' | ':'))
}
