//! Reads what a script's `about()` returns.

use std::path::Path;

use rhai::Dynamic;

use crate::algorithms::declared::{self, check_name};
use crate::model::{About, Axes, Branch, Goal, Model, Named, Precondition, Starts, no_own_goal};
use crate::{Error, Result, input};

const VERSION: u32 = 1;

const KEYS: &[&str] = &[
    "version",
    "name",
    "summary",
    "source",
    "provenance",
    "colours",
    "light",
    "view",
    "local_aware",
    "multiplicity",
    "chirality",
    "movement",
    "knows_delta",
    "knows_distant",
    "scheduler",
    "robots",
    "crashes",
    "any_colours",
    "uses_frame",
    "branches",
    "goal",
    "axes",
    "opaque",
    "starts",
    "knows_visibility",
    "random",
];

/// `has_goal` is whether the script has a `fn goal(world)`.
pub(super) fn read(path: &Path, value: &Dynamic, has_goal: bool) -> Result<About> {
    let map = value.as_map_ref().map_err(|_| {
        Error::new("`about` did not return a map")
            .fix("end it with one, such as #{ light: \"full\", colours: [\"A\", \"B\"] }")
    })?;
    let fields = Fields(&map);
    let version = fields.get("version", "a whole number", |value| value.as_int().ok())?;
    version.map_or(Ok(()), |version| input::refuse_newer(version as f64, "script", VERSION))?;
    let mut given = Vec::new();
    for key in map.keys() {
        let key = KEYS[input::choose("key", key, KEYS)?];
        if given.contains(&key) {
            return Err(Error::new(format!("duplicate key `{key}`")).fix("give it once"));
        }
        given.push(key);
    }
    let colours = fields.get("colours", "a list of names", texts)?.unwrap_or_default();
    let mut about =
        declared::about(path, fields.text("name")?, &colours, fields.model()?).map_err(|(_, error)| error)?;
    about.summary = fields.text("summary")?.unwrap_or_default();
    about.source = fields.text("source")?.unwrap_or_default();
    about.scheduler = fields.named("scheduler", about.scheduler)?;
    about.provenance = fields.named("provenance", about.provenance)?;
    about.goal = fields.named("goal", if has_goal { Goal::Own } else { about.goal })?;
    if about.goal == Goal::Own && !has_goal {
        return Err(no_own_goal());
    }
    about.rests_on_one_point = false;
    let uses_frame = fields.flag("uses_frame", true)?;
    about.reads.unit = uses_frame;
    about.reads.axes = uses_frame || about.model.axes != Axes::None;

    let whole = |value: &Dynamic| usize::try_from(value.as_int().ok()?).ok();
    about.crashes = fields.get("crashes", "a number of robots", whole)?.unwrap_or_default();
    let count = |value: &Dynamic| whole(value).filter(|&robots| robots > 0);
    let preconditions = [
        fields.get("robots", "a number of robots", count)?.map(Precondition::Exactly),
        (!fields.flag("any_colours", false)?).then_some(Precondition::InitialColour),
        about.reads.distant.then_some(Precondition::Distant),
        fields.named("starts", Starts::Any)?.precondition(),
    ];
    about.preconditions = preconditions.into_iter().flatten().collect();

    let pairs = |value: &Dynamic| -> Option<Vec<[String; 2]>> {
        value.as_array_ref().ok()?.iter().map(|pair| texts(pair)?.try_into().ok()).collect()
    };
    for [label, explanation] in
        fields.get("branches", "a list of [label, explanation] pairs", pairs)?.unwrap_or_default()
    {
        check_name("a branch", &label)?;
        if about.branches.iter().all(|branch| branch.label != label) {
            about.branches.push(Branch::new(label, explanation));
        }
    }
    Ok(about)
}

fn text(value: &Dynamic) -> Option<String> {
    value.clone().into_string().ok()
}

fn texts(value: &Dynamic) -> Option<Vec<String>> {
    value.as_array_ref().ok()?.iter().map(text).collect()
}

struct Fields<'a>(&'a rhai::Map);

impl Fields<'_> {
    fn get<T>(&self, key: &str, expected: &str, convert: impl Fn(&Dynamic) -> Option<T>) -> Result<Option<T>> {
        let wrong = || Error::new(format!("`{key}` must be {expected}"));
        let entry = self.0.iter().find(|(name, _)| input::same_name(name, key));
        entry.map(|(_, value)| convert(value).ok_or_else(wrong)).transpose()
    }

    fn text(&self, key: &str) -> Result<Option<String>> {
        self.get(key, "text in quotes", text)
    }

    fn flag(&self, key: &str, default: bool) -> Result<bool> {
        Ok(self.get(key, "true or false", |value| value.as_bool().ok())?.unwrap_or(default))
    }

    fn named<T: Named>(&self, key: &str, default: T) -> Result<T> {
        self.text(key)?.map_or(Ok(default), |name| T::from_name(&name))
    }

    fn model(&self) -> Result<Model> {
        let weakest = Model::default();
        Ok(Model {
            light: self.named("light", weakest.light)?,
            view: self.named("view", weakest.view)?,
            local_aware: self.flag("local_aware", false)?,
            multiplicity: self.named("multiplicity", weakest.multiplicity)?,
            chirality: self.flag("chirality", false)?,
            movement: self.named("movement", weakest.movement)?,
            knows_delta: self.flag("knows_delta", false)?,
            distant: self.flag("knows_distant", false)?.then_some(1.0),
            axes: self.named("axes", weakest.axes)?,
            opaque: self.flag("opaque", false)?,
            knows_visibility: self.flag("knows_visibility", false)?,
            random: self.flag("random", false)?,
            ..weakest
        })
    }
}
