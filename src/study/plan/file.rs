//! A plan's keys, and what each of their values does to a scenario.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::Deserialize;

use crate::algorithms::Constant;
use crate::engine::{Catalogue, LookMode};
use crate::input::{Document, Many};
use crate::model::{Axes, Goal, LightModel, Movement, Multiplicity, Starts, Variant, View};
use crate::scenario::{Scenario, find_start};
use crate::schedulers::Stop;
use crate::study::results::{CONSTANT, decimal};
use crate::{Error, Result, input};

/// A setting that the plan lists.
pub(super) struct Axis {
    pub(super) column: String,
    pub(super) values: Vec<AxisValue>,
}

pub(super) struct AxisValue {
    /// As a row and a command give it.
    pub(super) text: String,
    /// What the file that it names holds, if it names one.
    pub(super) contents: String,
    pub(super) apply: Box<dyn Fn(&mut Scenario) + Send + Sync>,
}

impl AxisValue {
    pub(super) fn new(text: impl ToString, apply: impl Fn(&mut Scenario) + Send + Sync + 'static) -> Self {
        Self { text: text.to_string(), contents: String::new(), apply: Box::new(apply) }
    }

    fn checked(self) -> Result<Self> {
        let mut scenario = Scenario::default();
        (self.apply)(&mut scenario);
        scenario.check_numbers().map(|()| self)
    }
}

/// What names are looked up in.
struct Context<'a> {
    folder: &'a Path,
    catalogue: &'a Catalogue,
}

/// Declares the settings once: `column | plural: Type => how a value becomes an AxisValue`, in the order of applying.
macro_rules! settings {
    ($($column:ident $(| $plural:literal)?: $type:ty => $value:expr,)*) => {
        #[derive(Deserialize)]
        pub(super) struct PlanFile {
            #[serde(rename = "version")]
            _version: Option<u32>,
            pub(super) runs: Option<u64>,
            pub(super) seed: Option<u64>,
            #[serde(default)]
            constants: BTreeMap<String, Many<Constant>>,
            $($(#[serde(alias = $plural)])? $column: Option<Many<$type>>,)*
        }

        #[cfg(test)]
        pub(super) const COLUMNS: &[&str] = &[$(stringify!($column)),*];

        impl PlanFile {
            /// The listed settings, each value checked. `document` is for the lines of errors.
            pub(super) fn axes(mut self, document: &Document, folder: &Path, catalogue: &Catalogue) -> Result<Vec<Axis>> {
                let (context, mut axes) = (Context { folder, catalogue }, Vec::new());
                let start_key = self.settle_starts();
                $(if let Some(Many(values)) = self.$column {
                    let make: fn($type, &Context) -> Result<AxisValue> = $value;
                    let keys = [stringify!($column) $(, $plural)?];
                    let keys = if keys[0] == "start" { &["start", start_key][..] } else { &keys };
                    axes.push(axis(keys, document, values.into_iter().map(|value| make(value, &context)))?);
                })*
                for (name, Many(values)) in self.constants {
                    let listed = values.into_iter().map(|value| Ok(constant(&name, value)));
                    axes.push(axis(&[&format!("{CONSTANT}{name}"), &format!("constants/{name}")], document, listed)?);
                }
                Ok(axes)
            }
        }
    };
}

/// A value that is stored in one field, and is written by `$text`.
macro_rules! set {
    ($($field:ident).+) => { set!($($field).+, std::convert::identity) };
    ($($field:ident).+, $text:expr) => {
        |value, _| Ok(AxisValue::new($text(value), move |scenario| scenario.$($field).+ = Some(value)))
    };
}

settings! {
    scenario | "scenarios": String => scenario,
    algorithm | "algorithms": String => algorithm,
    variant | "variants": Variant => set!(variant),
    scheduler | "schedulers": String => scheduler,
    robots | "count": usize => robots,
    start: String => start,
    bound | "bounds": u32 => set!(scheduler.bound),
    stop | "stops": Stop => set!(scheduler.stop),
    light | "lights": LightModel => set!(model.light),
    view | "views": View => set!(model.view),
    local_aware: bool => set!(model.local_aware),
    multiplicity | "multiplicities": Multiplicity => set!(model.multiplicity),
    chirality: bool => set!(model.chirality),
    movement | "movements": Movement => set!(model.movement),
    delta | "deltas": f64 => set!(model.delta, decimal),
    knows_delta: bool => set!(model.knows_delta),
    distant: f64 => set!(model.distant, decimal),
    visibility | "visibilities": f64 => set!(model.visibility, decimal),
    distance_error | "distance_errors": f64 => set!(model.distance_error, decimal),
    angle_error | "angle_errors": f64 => set!(model.angle_error, decimal),
    crashed: usize => set!(faults.crashed),
    crash_after: u64 => set!(faults.crash_after),
    byzantine: usize => set!(faults.byzantine),
    look | "looks": LookMode => set!(look),
    max_rounds: u64 => set!(max_rounds),
    goal | "goals": Goal => set!(goal),
    starts: String => kind_of_start,
    axes: Axes => set!(model.axes),
    opaque: bool => set!(model.opaque),
}

impl PlanFile {
    /// `starts` lists either named starts, as `start` does, or kinds of start. Returns the key of the named ones.
    fn settle_starts(&mut self) -> &'static str {
        let are_kinds = |Many(names): &Many<String>| names.iter().any(|name| name.parse::<Starts>().is_ok());
        if self.start.is_some() || self.starts.as_ref().is_some_and(are_kinds) {
            return "start";
        }
        self.start = self.starts.take();
        "starts"
    }
}

fn constant(name: &str, value: Constant) -> AxisValue {
    let text = if let Constant::Number(number) = value { decimal(number) } else { value.to_string() };
    let name = name.to_owned();
    AxisValue::new(text, move |scenario| scenario.set_constant(&name, value.clone()))
}

fn kind_of_start(name: String, _: &Context) -> Result<AxisValue> {
    let fix = "list `any`, `distinct` or `connected` here, and named starts under `start`";
    let kind: Starts = name.parse().map_err(|error: Error| error.fix(fix))?;
    Ok(AxisValue::new(kind, move |scenario| scenario.starts = Some(kind)))
}

fn axis(keys: &[&str], document: &Document, values: impl Iterator<Item = Result<AxisValue>>) -> Result<Axis> {
    let point = |error: Error, index: usize| {
        keys.iter().fold(error, |error, key| document.point_at(error, &format!("{key}/{index}")))
    };
    let (mut axis, mut seen) = (Axis { column: keys[0].to_owned(), values: Vec::new() }, HashSet::new());
    for (index, value) in values.enumerate() {
        let value = value.and_then(AxisValue::checked).map_err(|error| point(error, index))?;
        if !seen.insert(value.text.clone()) {
            let error = Error::new(format!("`{}` is listed twice", input::excerpt(&value.text)));
            return Err(point(error.fix("list it once; `runs` says how often each combination runs"), index));
        }
        axis.values.push(value);
    }
    if axis.values.is_empty() {
        return Err(point(Error::new("the list is empty").fix("give a value, or remove the key"), 0));
    }
    Ok(axis)
}

fn scenario(name: String, context: &Context) -> Result<AxisValue> {
    let beside = context.folder.join(&name);
    let mut base = Scenario::open(if beside.is_file() { &beside } else { Path::new(&name) })?;
    base.embed_algorithm()?;
    let contents =
        Scenario { algorithm: base.algorithm.clone().filter(|_| base.algorithm_text.is_none()), ..base.clone() }
            .to_toml();
    Ok(AxisValue { contents, ..AxisValue::new(name, move |scenario| scenario.clone_from(&base)) })
}

fn algorithm(name: String, context: &Context) -> Result<AxisValue> {
    let mut own = Scenario::default();
    own.set_algorithm(&name);
    let is_file = own.algorithm_file().is_some();
    if let Some(file) = own.algorithm_file() {
        own.algorithm_text = Some(input::read_text(&context.folder.join(file))?);
    }
    let found = own.find_algorithm(context.catalogue)?;
    let name = if is_file { name } else { found.about().name.clone() };
    let contents = own.algorithm_text.clone().unwrap_or_default();
    let value = AxisValue::new(name.clone(), move |scenario| {
        scenario.set_algorithm(&name);
        scenario.algorithm_text.clone_from(&own.algorithm_text);
    });
    Ok(AxisValue { contents, ..value })
}

fn scheduler(name: String, context: &Context) -> Result<AxisValue> {
    let name = context.catalogue.scheduler(&name)?.name.clone();
    Ok(AxisValue::new(name.clone(), move |scenario| scenario.set_scheduler(&name)))
}

fn start(name: String, _: &Context) -> Result<AxisValue> {
    let name = &find_start(&name)?.name;
    Ok(AxisValue::new(name, move |scenario| scenario.set_start(name)))
}

fn robots(count: usize, _: &Context) -> Result<AxisValue> {
    match count {
        0 => Err(input::no_robots()),
        1..=input::MAX_ROBOTS => Ok(AxisValue::new(count, move |scenario| {
            if count != scenario.robots.len() {
                scenario.set_count(count);
            }
        })),
        _ => Err(input::too_many_robots()),
    }
}
