//! Rule tables: algorithms for two robots that look only at colours, in TOML.

use std::path::Path;

use serde::Deserialize;

use super::code::RuleCode;
use super::declared::{self, lasting};
use super::guards::{Guard, GuardAction, Way};
use super::rule::{describe, lit};
use crate::geometry::Point;
use crate::input::Document;
use crate::model::{
    About, Algorithm, Branch, Colour, Decision, LightModel, Model, Movement, Precondition, Provenance, Snapshot,
    Starts, Synchrony,
};
use crate::{Error, Result};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    name: Option<String>,
    #[serde(default)]
    summary: String,
    #[serde(default)]
    source: String,
    provenance: Option<Provenance>,
    light: LightModel,
    colours: Vec<String>,
    scheduler: Option<Synchrony>,
    movement: Option<Movement>,
    #[serde(default)]
    local_aware: bool,
    #[serde(default)]
    any_colours: bool,
    #[serde(default)]
    starts: Starts,
    #[serde(default)]
    rule: Vec<Written>,
}

/// A `[[rule]]` as it is written. A condition that is left out always holds.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    own: Option<String>,
    other: Option<String>,
    together: Option<bool>,
    #[serde(rename = "become")]
    colour: Option<String>,
    #[serde(rename = "move", default)]
    way: Way,
}

struct Entry {
    label: &'static str,
    own: Option<Colour>,
    other: Option<Colour>,
    together: Option<bool>,
    colour: Option<Colour>,
    way: Way,
}

/// An algorithm that takes the first entry whose conditions hold.
pub(super) struct Table {
    about: About,
    entries: Vec<Entry>,
}

impl Table {
    pub(super) fn read(path: &Path, text: &str) -> Result<Self> {
        let document = Document::new(text)?;
        document.check_version("rule table", VERSION)?;
        let file: File = document.parse()?;
        let movement = file.movement.unwrap_or(Movement::NonRigid);
        let model = Model { movement, local_aware: file.local_aware, ..lit(file.light) };
        let about = declared::about(path, file.name, &file.colours, model)
            .map_err(|(key, error)| document.point_at(error, key))?;
        let initial = (!file.any_colours).then_some(Precondition::InitialColour);
        let about = About {
            summary: file.summary,
            source: file.source,
            provenance: file.provenance.unwrap_or(about.provenance),
            scheduler: file.scheduler.unwrap_or(about.scheduler),
            preconditions: [Precondition::Exactly(2)]
                .into_iter()
                .chain(initial)
                .chain(file.starts.precondition())
                .collect(),
            ..about
        };
        if file.rule.is_empty() {
            return Err(
                Error::new("the table has no rule").fix("add a [[rule]] with `own`, `other`, `become` and `move`")
            );
        }
        let mut table = Self { about, entries: Vec::new() };
        for (index, rule) in file.rule.iter().enumerate() {
            table.add(rule).map_err(|error| document.point_at(error, &format!("rule/{index}")))?;
        }
        table.about.branches.push(Branch::new("no rule", "No rule above applies: stay."));
        table.finish();
        Ok(table)
    }

    pub(super) fn of_code(code: &RuleCode, scheduler: Synchrony) -> Self {
        let about = About {
            summary: "A rule for two robots, given by its code.".to_owned(),
            provenance: Provenance::Original,
            colours: colour_names(code),
            scheduler,
            preconditions: vec![Precondition::Exactly(2), Precondition::InitialColour],
            ..describe(&code.to_string(), &[], Model { local_aware: true, ..lit(code.light()) })
        };
        let mut table = Self { about, entries: Vec::new() };
        for (guard, action) in code.rows() {
            table.add(&Written::of(code, guard, action)).expect("a code has each guard of its light once");
        }
        table.finish();
        table
    }

    fn finish(&mut self) {
        self.about.branches.push(Branch::new("alone", "I see no other robot: stay."));
        self.about.reads.own_colour = self.entries.iter().any(|entry| entry.own.is_some());
        self.about.reads.other_colours =
            self.about.colours.len() > 1 && self.entries.iter().any(|entry| entry.other.is_some());
    }

    fn add(&mut self, rule: &Written) -> Result<()> {
        let light = self.about.model.light;
        for (key, given, visible) in
            [("own", &rule.own, light.shows_own()), ("other", &rule.other, light.shows_others())]
        {
            if given.is_some() && !visible {
                let message = format!("with `light = \"{light}\"` a robot cannot read `{key}`");
                return Err(Error::new(message).fix(format!("remove `{key}`, or set `light = \"full\"`")));
            }
        }
        let colour =
            |name: &Option<String>| name.as_deref().map(|name| declared::colour(&self.about, name)).transpose();
        let entry = Entry {
            label: lasting(&format!("rule {}", self.entries.len() + 1)),
            own: colour(&rule.own)?,
            other: colour(&rule.other)?,
            together: rule.together,
            colour: colour(&rule.colour)?,
            way: rule.way,
        };
        if let Some(earlier) = self.entries.iter().find(|earlier| earlier.covers(&entry)) {
            let message = format!("this rule is never reached: {} takes all its cases", earlier.label);
            return Err(Error::new(message).fix("remove it, or put it first"));
        }
        self.about.branches.push(Branch::new(entry.label, rule.explanation()));
        self.entries.push(entry);
        Ok(())
    }
}

/// The file of the table that does what `code` does, under these assumptions.
pub(crate) fn table_text(code: &RuleCode, scheduler: Synchrony, movement: Movement, any_colours: bool) -> String {
    let (light, colours) = (code.light(), colour_names(code));
    let head = format!(
        "version = {VERSION}\nsummary = \"The rule {code}.\"\nlight = \"{light}\"\ncolours = {colours:?}\n\
         scheduler = \"{scheduler}\"\nmovement = \"{movement}\"\nlocal_aware = true\nany_colours = {any_colours}\n"
    );
    code.rows().fold(head, |text, (guard, action)| format!("{text}\n{}", Written::of(code, guard, action).text()))
}

fn colour_name(colour: u8) -> String {
    char::from(b'A' + colour).to_string()
}

fn colour_names(code: &RuleCode) -> Vec<String> {
    (0..code.colours() as u8).map(colour_name).collect()
}

impl Written {
    fn of(code: &RuleCode, guard: Guard, action: GuardAction) -> Self {
        Self {
            own: code.light().shows_own().then(|| colour_name(guard.own)),
            other: code.light().shows_others().then(|| colour_name(guard.other)),
            together: code.guards.together.then_some(guard.together),
            colour: Some(colour_name(action.colour)),
            way: action.way,
        }
    }

    /// As TOML, for names that need no escaping.
    fn text(&self) -> String {
        let named = |key: &str, name: &Option<String>| name.as_ref().map(|name| format!("{key} = \"{name}\"\n"));
        let together = self.together.map(|together| format!("together = {together}\n"));
        let lines = [named("own", &self.own), named("other", &self.other), together, named("become", &self.colour)];
        format!("[[rule]]\n{}move = \"{}\"\n", lines.into_iter().flatten().collect::<String>(), self.way)
    }

    fn explanation(&self) -> String {
        let conditions = [
            self.own.as_ref().map(|own| format!("I am {own}")),
            self.other.as_ref().map(|other| format!("I see {other}")),
            self.together.map(|together| if together { "I have company" } else { "I am on my own" }.to_owned()),
        ];
        let conditions: Vec<String> = conditions.into_iter().flatten().collect();
        let when = if conditions.is_empty() { "Otherwise".to_owned() } else { conditions.join(", and ") };
        let turn = self.colour.as_ref().map_or_else(String::new, |colour| format!("show {colour} and "));
        let way = match self.way {
            Way::Stay => "stay",
            Way::Half => "go to the midpoint",
            Way::Other => "go to the other robot",
        };
        format!("{when}: {turn}{way}.")
    }
}

impl Entry {
    fn covers(&self, later: &Self) -> bool {
        (self.own.is_none() || self.own == later.own)
            && (self.other.is_none() || self.other == later.other)
            && (self.together.is_none() || self.together == later.together)
    }
}

impl Algorithm for Table {
    fn about(&self) -> &About {
        &self.about
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        let Some(other) = seen.other_robot() else { return Decision::stay("alone") };
        let applies = |entry: &&Entry| {
            entry.own.is_none_or(|own| seen.own() == Some(own))
                && entry.other.is_none_or(|colour| !self.about.reads.other_colours || other.colours.contains(colour))
                && entry.together.is_none_or(|together| together == (other == seen.me()))
        };
        let Some(entry) = self.entries.iter().find(applies) else { return Decision::stay("no rule") };
        let destination = match entry.way {
            Way::Stay => Point::ORIGIN,
            Way::Half => other.at / 2.0,
            Way::Other => other.at,
        };
        Decision { colour: entry.colour, ..Decision::go(entry.label, destination) }
    }
}
