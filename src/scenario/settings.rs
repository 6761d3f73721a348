//! The tables inside a scenario.

use std::fmt;
use std::ops::RangeInclusive;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::is_default;
use crate::geometry::Point;
use crate::input::no_robots;
use crate::model::{About, Axes, Fault, FaultKind, LightModel, LocalFrame, Movement, Multiplicity, View};
use crate::schedulers::Stop;

/// The lengths that can be given.
pub(super) const LENGTHS: RangeInclusive<f64> = 1e-307..=1e300;

/// Declares a table whose keys are all optional, and are written only when set.
macro_rules! optional_keys {
    ($(#[$about:meta])* $name:ident { $($(#[$note:meta])* $key:ident: $type:ty,)* }) => {
        $(#[$about])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $name {
            $($(#[$note])* #[serde(skip_serializing_if = "Option::is_none")] pub(crate) $key: Option<$type>,)*
        }
    };
}
pub(super) use optional_keys;

optional_keys! {
    /// Where the [`Model`](crate::Model) differs from the one that the algorithm assumes.
    ModelSettings {
        light: LightModel,
        view: View,
        local_aware: bool,
        multiplicity: Multiplicity,
        chirality: bool,
        movement: Movement,
        delta: f64,
        knows_delta: bool,
        distant: f64,
        visibility: f64,
        distance_error: f64,
        angle_error: f64,
        axes: Axes,
        opaque: bool,
    }
}

optional_keys! {
    /// The adversary, unless a script replaces it.
    SchedulerSettings {
        kind: String,
        bound: u32,
        stop: Stop,
    }
}

optional_keys! {
    /// How many robots are faulty, besides those listed as such. The seed chooses them.
    FaultSettings {
        crashed: usize,
        /// How many rounds they work before they crash.
        crash_after: u64,
        byzantine: usize,
    }
}

/// A listed robot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RobotEntry {
    pub(crate) x: f64,
    pub(crate) y: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) light: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) frame: Option<Frame>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) fault: Option<FaultKind>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) crash_after: Option<u64>,
}

impl RobotEntry {
    pub(crate) fn at(Point { x, y }: Point) -> Self {
        Self { x, y, ..Self::default() }
    }

    /// A resolved robot, with nothing left to the seed.
    pub(crate) fn of(robot: &crate::engine::RobotSetup, about: &About) -> Self {
        let (fault, crash_after) = match robot.fault {
            None => (None, None),
            Some(Fault::Crash { after }) => (Some(FaultKind::Crash), Some(after)),
            Some(Fault::Byzantine) => (Some(FaultKind::Byzantine), None),
        };
        let light = Some(about.colour_name(robot.light).to_owned());
        Self { light, frame: Some(robot.frame.into()), fault, crash_after, ..Self::at(robot.at) }
    }

    pub(crate) fn point(&self) -> Point {
        Point::new(self.x, self.y)
    }
}

/// A robot's own coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Frame {
    /// The direction of its x axis, in degrees counter-clockwise.
    pub(crate) angle: f64,
    pub(crate) unit: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) mirrored: bool,
}

impl Default for Frame {
    fn default() -> Self {
        LocalFrame::default().into()
    }
}

impl From<LocalFrame> for Frame {
    fn from(frame: LocalFrame) -> Self {
        Self { angle: frame.degrees(), unit: frame.unit, mirrored: frame.mirrored }
    }
}

/// An empty list must not pass for a missing one, which means a named start.
pub(super) fn some_robots<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<RobotEntry>, D::Error> {
    let robots = Vec::deserialize(from)?;
    if robots.is_empty() { Err(D::Error::custom(no_robots())) } else { Ok(robots) }
}

/// Takes `scheduler = "fsync"` as short for a table with that `kind`.
pub(super) fn scheduler_table_or_name<'de, D: Deserializer<'de>>(from: D) -> Result<SchedulerSettings, D::Error> {
    struct Either;

    impl<'de> Visitor<'de> for Either {
        type Value = SchedulerSettings;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a scheduler's name, or a table with its `kind`")
        }

        fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
            Ok(SchedulerSettings { kind: Some(name.to_owned()), ..SchedulerSettings::default() })
        }

        fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
            SchedulerSettings::deserialize(MapAccessDeserializer::new(table))
        }
    }

    from.deserialize_struct("SchedulerSettings", &["kind", "bound", "stop"], Either)
}
