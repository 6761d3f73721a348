//! Scenarios: what a user asks for, in a file or in flags, and how it becomes a [`Setup`](crate::engine::Setup).

mod assumptions;
mod command;
mod file;
mod gallery;
mod limit;
mod origin;
mod points;
pub(crate) mod presentation;
mod read;
mod resolve;
mod robots;
mod schedule;
mod setters;
mod settings;
pub(crate) mod shot;
mod spread;
mod starts;
#[cfg(test)]
mod tests;
mod trace;
mod user_algorithm;
mod when;

use serde::{Deserialize, Serialize};

pub(crate) use assumptions::{Assumption, assumptions};
pub(crate) use gallery::{GalleryEntry, built_in, films, first_comparison, gallery};
pub(crate) use origin::Origin;
pub(crate) use presentation::Presentation;
#[cfg(feature = "gui")]
pub(crate) use read::is_rule_table;
pub(crate) use settings::{FaultSettings, Frame, ModelSettings, RobotEntry, SchedulerSettings};
pub(crate) use starts::{find_start, starts};
pub(crate) use trace::Trace;
pub use when::When;

use crate::algorithms::Constants;
use crate::engine::LookMode;
pub(crate) use crate::input::MAX_ROBOTS;
pub(crate) use crate::model::FaultKind;
use crate::model::{Axes, Goal, Starts, Variant};
use crate::schedulers::Round;

/// The newest version of the scenario format.
pub(crate) const VERSION: u32 = 1;

/// A run as a user describes it. What it leaves out comes from the algorithm's assumptions and from the seed.
///
/// Open one, read one from text, or build one with the `with_` methods. Nothing is checked until it is run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scenario {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) version: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) title: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) description: Option<String>,
    /// A name, or the path of a rule table or a script.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) algorithm: Option<String>,
    /// The text of that file, which is then not read.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) algorithm_text: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) variant: Option<Variant>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) seed: Option<u64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_rounds: Option<u64>,
    /// A named start and its number of robots, in place of `robots`.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) start: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) count: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) look: Option<LookMode>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) goal: Option<Goal>,
    /// The starts that the run is meant for, in place of the algorithm's own.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) starts: Option<Starts>,
    /// Short for the same keys of `model`, into which reading moves them.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) axes: Option<Axes>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) opaque: Option<bool>,
    /// The index from which the script repeats.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) loop_from: Option<usize>,
    /// Values in place of those of the algorithm's constants, if that is a script.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) constants: Constants,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) model: ModelSettings,
    #[serde(skip_serializing_if = "is_default", deserialize_with = "settings::scheduler_table_or_name")]
    pub(crate) scheduler: SchedulerSettings,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) faults: FaultSettings,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) video: Presentation,
    #[serde(skip_serializing_if = "is_default", deserialize_with = "settings::some_robots")]
    pub(crate) robots: Vec<RobotEntry>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) script: Vec<Round>,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A length for people to read: six digits at most, and an exponent only if it is very large or small.
pub(crate) fn shown(length: f64) -> String {
    shown_to(length, 6)
}

/// The same with this many digits at most.
pub(crate) fn shown_to(length: f64, digits: usize) -> String {
    let rounded = crate::geometry::rounded(length, digits);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}
