//! A plan's keys, and what each of their values does to a scenario.

use std::collections::HashSet;
use std::path::Path;

use serde::Deserialize;

use super::many::Many;
use crate::engine::{Catalogue, LookMode};
use crate::model::{LightModel, Movement, Multiplicity, Variant, View};
use crate::scenario::{Scenario, starts};
use crate::schedulers::Stop;
use crate::study::results::decimal;
use crate::{Error, Result, input};

/// A setting that the plan lists.
pub(super) struct Axis {
    pub(super) column: &'static str,
    pub(super) values: Vec<Value>,
}

pub(super) struct Value {
    /// As a row and a command give it.
    pub(super) text: String,
    /// What the file that it names holds, if it names one.
    pub(super) contents: String,
    pub(super) apply: Box<dyn Fn(&mut Scenario) + Send + Sync>,
}

impl Value {
    fn new(text: impl ToString, apply: impl Fn(&mut Scenario) + Send + Sync + 'static) -> Self {
        Self { text: text.to_string(), contents: String::new(), apply: Box::new(apply) }
    }
}

/// What names are looked up in.
struct Context<'a> {
    folder: &'a Path,
    catalogue: &'a Catalogue,
}

/// Declares the settings once: `column | plural: Type => how a value becomes a Value`, in the order of applying.
macro_rules! settings {
    ($($column:ident $(| $plural:literal)?: $type:ty => $value:expr,)*) => {
        #[derive(Deserialize)]
        pub(super) struct PlanFile {
            #[serde(rename = "version")]
            _version: Option<u32>,
            pub(super) runs: Option<u64>,
            pub(super) seed: Option<u64>,
            $($(#[serde(alias = $plural)])? $column: Option<Many<$type>>,)*
        }

        const COLUMNS: &[&str] = &[$(stringify!($column)),*];

        impl PlanFile {
            /// The listed settings, each value checked. `text` is the plan's, for the lines of errors.
            pub(super) fn axes(self, text: &str, folder: &Path, catalogue: &Catalogue) -> Result<Vec<Axis>> {
                let (context, mut axes) = (Context { folder, catalogue }, Vec::new());
                $(if let Some(Many(values)) = self.$column {
                    let make: fn($type, &Context) -> Result<Value> = $value;
                    let keys = [stringify!($column) $(, $plural)?];
                    axes.push(axis(&keys, text, values.into_iter().map(|value| make(value, &context)))?);
                })*
                Ok(axes)
            }
        }
    };
}

/// A value that is stored in one field. A number must pass a test, which is given in words too.
macro_rules! set {
    ($($field:ident).+) => {
        |value, _| Ok(Value::new(value, move |scenario| scenario.$($field).+ = Some(value)))
    };
    ($($field:ident).+, $allowed:expr, $words:literal) => {
        |value, _| {
            let text = decimal(value as f64);
            if !$allowed.contains(&value) {
                let name = [$(stringify!($field)),+].last().copied().unwrap_or_default();
                return Err(Error::new(format!("`{name}` cannot be {text}")).fix(concat!("use ", $words)));
            }
            Ok(Value::new(text, move |scenario| scenario.$($field).+ = Some(value)))
        }
    };
}

settings! {
    scenario | "scenarios": String => scenario,
    algorithm | "algorithms": String => algorithm,
    variant | "variants": Variant => set!(variant),
    scheduler | "schedulers": String => scheduler,
    robots | "count": usize => robots,
    start | "starts": String => start,
    bound | "bounds": u32 => set!(scheduler.bound, 1.., "1 or more"),
    stop | "stops": Stop => set!(scheduler.stop),
    light | "lights": LightModel => set!(model.light),
    view | "views": View => set!(model.view),
    local_aware: bool => set!(model.local_aware),
    multiplicity | "multiplicities": Multiplicity => set!(model.multiplicity),
    chirality: bool => set!(model.chirality),
    movement | "movements": Movement => set!(model.movement),
    delta | "deltas": f64 => set!(model.delta, 1e-300..=1e300, "a length above 0"),
    knows_delta: bool => set!(model.knows_delta),
    distant: f64 => set!(model.distant, 1e-300..=1e300, "a length above 0"),
    visibility | "visibilities": f64 => set!(model.visibility, 1e-300..=1e300, "a length above 0"),
    distance_error | "distance_errors": f64 => set!(model.distance_error, 0.0..1.0, "a share from 0 to under 1"),
    angle_error | "angle_errors": f64 => set!(model.angle_error, 0.0..=180.0, "0 to 180 degrees"),
    crashed: usize => set!(faults.crashed),
    crash_after: u64 => set!(faults.crash_after),
    byzantine: usize => set!(faults.byzantine),
    look | "looks": LookMode => set!(look),
    max_rounds: u64 => set!(max_rounds),
}

/// The settings that get a column only if the plan lists them.
pub(crate) fn further_columns() -> impl Iterator<Item = &'static str> {
    COLUMNS.iter().copied().filter(|column| !crate::study::results::LEADING.contains(column))
}

fn axis(keys: &[&'static str], text: &str, values: impl Iterator<Item = Result<Value>>) -> Result<Axis> {
    let point = |error: Error, index: usize| {
        keys.iter().fold(error, |error, key| input::point_at(error, text, &format!("{key}/{index}")))
    };
    let (mut axis, mut seen) = (Axis { column: keys[0], values: Vec::new() }, HashSet::new());
    for (index, value) in values.enumerate() {
        let value = value.map_err(|error| point(error, index))?;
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

fn scenario(name: String, context: &Context) -> Result<Value> {
    let beside = context.folder.join(&name);
    let mut base = Scenario::open(if beside.is_file() { &beside } else { Path::new(&name) })?;
    base.embed_algorithm()?;
    let contents =
        Scenario { algorithm: base.algorithm.clone().filter(|_| base.algorithm_text.is_none()), ..base.clone() }
            .to_toml();
    Ok(Value { contents, ..Value::new(name, move |scenario| scenario.clone_from(&base)) })
}

fn algorithm(name: String, context: &Context) -> Result<Value> {
    let mut own = Scenario::default();
    own.set_algorithm(&name);
    let is_file = own.algorithm_file().is_some();
    if let Some(file) = own.algorithm_file() {
        own.algorithm_text = Some(input::read_text(&context.folder.join(file))?);
    }
    let found = own.find_algorithm(context.catalogue)?;
    let name = if is_file { name } else { found.about().name.clone() };
    let contents = own.algorithm_text.clone().unwrap_or_default();
    let value = Value::new(name.clone(), move |scenario| {
        scenario.set_algorithm(&name);
        scenario.algorithm_text.clone_from(&own.algorithm_text);
    });
    Ok(Value { contents, ..value })
}

fn scheduler(name: String, context: &Context) -> Result<Value> {
    let name = context.catalogue.scheduler(&name)?.name.clone();
    Ok(Value::new(name.clone(), move |scenario| scenario.set_scheduler(&name)))
}

fn start(name: String, _: &Context) -> Result<Value> {
    let names: Vec<&str> = starts().iter().map(|start| start.name.as_str()).collect();
    let name = names[input::choose("start", &name, &names)?];
    Ok(Value::new(name, move |scenario| scenario.set_start(name)))
}

fn robots(count: usize, _: &Context) -> Result<Value> {
    match count {
        0 => Err(Error::new("a run cannot have 0 robots").fix("use 1 or more")),
        1..=input::MAX_ROBOTS => Ok(Value::new(count, move |scenario| {
            if count != scenario.robots.len() {
                scenario.set_count(count);
            }
        })),
        _ => Err(input::too_many_robots()),
    }
}
