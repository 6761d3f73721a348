//! Traces: a first line that replays the run, a line for each round, and the summary.

use std::io::{self, Write};
use std::path::Path;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize, Serializer};

use super::origin::{Lines, Opened};
use super::{RobotEntry, Scenario, VERSION};
use crate::engine::{FinalRobot, Run, Setup, Summary};
use crate::input::Document;
use crate::schedulers::Step;
use crate::{Error, Result, files, input};

const FORMAT: &str = "gatherlight-trace";
const TRACE_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header<S> {
    format: String,
    version: u32,
    /// The version of the program that wrote it.
    #[serde(default)]
    program: Option<String>,
    scenario: Scenario,
    /// For other programs: a replay makes the robots anew from the scenario.
    start: Option<S>,
}

/// Every robot at the start, with nothing left to the seed.
struct StartingRobots<'a>(&'a Setup);

impl Serialize for StartingRobots<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.0.robots.iter().map(|robot| RobotEntry::of(robot, self.0.about())))
    }
}

/// How a trace says that its run ended.
#[derive(Debug)]
pub(super) struct StoredEnd {
    program: Option<String>,
    summary: Summary,
}

#[derive(Serialize)]
struct RoundLine<'a> {
    round: u64,
    #[serde(skip_serializing_if = "super::is_default")]
    step: Step,
    acts: Vec<ActEntry<'a>>,
}

#[derive(Serialize)]
struct ActEntry<'a> {
    robot: usize,
    x: f64,
    y: f64,
    light: &'a str,
    branch: &'a str,
    #[serde(skip_serializing_if = "super::is_default")]
    stopped: bool,
    #[serde(skip_serializing_if = "super::is_default")]
    collided: bool,
}

#[derive(Serialize)]
struct SummaryLine<'a> {
    summary: &'a Summary,
}

/// Writes a trace as its run goes on.
pub(crate) struct Trace<'a> {
    out: &'a mut dyn Write,
    path: &'a Path,
    line: Vec<u8>,
}

impl<'a> Trace<'a> {
    /// Writes the first line. `path` is for errors.
    pub(crate) fn begin(out: &'a mut dyn Write, path: &'a Path, scenario: &Scenario, setup: &Setup) -> Result<Self> {
        let mut trace = Self { out, path, line: Vec::new() };
        let scenario = scenario.pinned(setup)?;
        let program = Some(env!("CARGO_PKG_VERSION").to_owned());
        let start = Some(StartingRobots(setup));
        trace.write(&Header { format: FORMAT.to_owned(), version: TRACE_VERSION, program, scenario, start })?;
        Ok(trace)
    }

    /// Writes the round that `run` has just played.
    pub(crate) fn round(&mut self, run: &Run) -> Result<()> {
        let (coordinates, about, mut step) = (run.coordinates(), run.setup().about(), Step::Cycle);
        let acts = run.acts().map(|act| {
            step = act.step;
            let (at, light) = (coordinates.to_scenario(act.to), about.colour_name(act.after));
            ActEntry {
                robot: act.robot,
                x: at.x,
                y: at.y,
                light,
                branch: act.branch,
                stopped: act.stopped,
                collided: act.collided,
            }
        });
        let acts = acts.collect();
        self.write(&RoundLine { round: run.rounds(), step, acts })
    }

    pub(crate) fn end(mut self, summary: &Summary) -> Result<()> {
        self.write(&SummaryLine { summary })
    }

    fn write(&mut self, value: &impl Serialize) -> Result<()> {
        self.line.clear();
        let written = serde_json::to_writer(&mut self.line, value).map_err(io::Error::from).and_then(|()| {
            self.line.push(b'\n');
            self.out.write_all(&self.line)
        });
        written.map_err(|error| files::write_error(self.path, &error))
    }
}

impl Scenario {
    /// How `replayed` differs from the summary in the trace that this was opened from, unless it has been changed since.
    pub(crate) fn differs_from_trace(&self, replayed: &Summary) -> Option<String> {
        let opened = self.origin.0.as_deref()?;
        let StoredEnd { program, summary: stored } = opened.end.as_ref().filter(|_| opened.scenario == *self)?;
        let ending = |summary: &Summary| format!("`{}` after {} rounds", summary.verdict, summary.rounds);
        let same_robot = |(a, b): (&FinalRobot, &FinalRobot)| (a.x, a.y, &a.light) == (b.x, b.y, &b.light);
        let what = if ending(stored) != ending(replayed) {
            format!("it ends {}, and the trace says {}", ending(replayed), ending(stored))
        } else if stored.activations != replayed.activations
            || !stored.robots.iter().zip(&replayed.robots).all(same_robot)
        {
            "it has the same verdict, but other moves or last positions".to_owned()
        } else {
            return None;
        };
        let writer = program
            .as_ref()
            .map_or("an earlier version".to_owned(), |version| format!("version {}", input::excerpt(version)));
        Some(format!(
            "the replay differs from the trace: {what}. The trace was written by {writer}, and this is version {}",
            env!("CARGO_PKG_VERSION")
        ))
    }

    /// This scenario, needing no other file and none of the defaults that a later version might change.
    fn pinned(&self, setup: &Setup) -> Result<Self> {
        let mut pinned =
            Self { version: Some(VERSION), variant: Some(setup.variant), seed: Some(setup.seed), ..self.clone() };
        pinned.embed_algorithm()?;
        pinned.algorithm.get_or_insert_with(|| setup.about().name.clone());
        pinned.model.delta = Some(setup.model.delta);
        pinned.model.distant = setup.model.distant;
        pinned.model.visibility = setup.model.visibility.filter(|_| !self.robots.is_empty()).or(self.model.visibility);
        if self.robots.is_empty() {
            pinned.start = Some(self.start_name().to_owned());
            pinned.count = Some(setup.robots.len());
        }
        if self.script.is_empty() {
            pinned.scheduler.kind = Some(setup.scheduler.name.clone());
            pinned.scheduler.stop = Some(setup.stop);
        }
        Ok(pinned)
    }
}

/// Whether a text begins as a trace does.
pub(super) fn begins(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let head = text[..text.floor_char_boundary(4096)].lines().next().unwrap_or_default();
    head.starts_with('{')
        && head
            .split("\"format\"")
            .nth(1)
            .is_some_and(|rest| rest.trim_start_matches([':', ' ', '"']).starts_with(FORMAT))
}

pub(super) fn read_whole(text: &str) -> Result<Opened> {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let [first, last, before] = [lines.next(), lines.next_back(), lines.next_back()].map(Option::unwrap_or_default);
    read([first, before, last])
}

/// Opens a trace from its first line and its last two. One that was cut short ends where it was cut.
pub(super) fn read([first, before, last]: [&str; 3]) -> Result<Opened> {
    #[derive(Deserialize)]
    struct Line {
        round: Option<u64>,
        summary: Option<IgnoredAny>,
    }
    #[derive(Deserialize)]
    struct LastLine {
        summary: Summary,
    }
    #[derive(Deserialize)]
    struct Inner {
        scenario: Versioned,
    }
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }

    // Lines that end in a lone carriage return arrive here as one.
    if first.trim().contains('\n') {
        return read_whole(first);
    }
    if !first.trim_start().starts_with('{') {
        return Err(Error::new("this is not a trace")
            .at("line 1")
            .fix("write one with `gatherlight run --trace FILE`"));
    }
    let document = Document::new(first.trim())?;
    document.check_version("trace", TRACE_VERSION)?;
    if let Ok(Inner { scenario }) = serde_json::from_str(document.text()) {
        input::refuse_newer(scenario.version, "scenario", VERSION)?;
    }
    let header: Header<IgnoredAny> = document.parse().map_err(|error| match last {
        "" if !first.trim_end().ends_with("}}") => {
            Error::new("the trace was cut short inside its first line").fix("run it again")
        }
        _ => error,
    })?;
    input::choose("format", &header.format, &[FORMAT]).map_err(|error| error.at("line 1"))?;
    let mut opened = Opened::new(header.scenario, Lines::First);
    let ending = [last, before].into_iter().find_map(|line| serde_json::from_str::<Line>(line).ok());
    match ending {
        Some(Line { summary: Some(_), .. }) => {
            match [last, before].into_iter().find_map(|line| serde_json::from_str::<LastLine>(line).ok()) {
                Some(LastLine { summary }) => opened.end = Some(StoredEnd { program: header.program, summary }),
                None => opened.notes.push("the trace's summary is damaged, so the replay is not checked".to_owned()),
            }
        }
        Some(Line { round: Some(round), .. }) => {
            opened.scenario.max_rounds = Some(round);
            opened.notes.push(format!("the trace was cut short after round {round}, so it is replayed up to there"));
        }
        _ => opened.notes.push(
            "the trace was cut short or damaged, and ends in no whole round: all of the run is replayed".to_owned(),
        ),
    }
    Ok(opened)
}
