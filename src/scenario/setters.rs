//! Changes a scenario's settings from code, as flags do on the command line.

use super::{RobotEntry, Scenario, find_start};
use crate::algorithms::Constant;
use crate::engine::Setup;
use crate::geometry::Point;
use crate::model::{Axes, Goal, LightModel, Movement, Multiplicity, Starts, Variant, View};
use crate::schedulers::{Round, Stop};

/// Declares setters of keys that affect no other key.
macro_rules! setters {
    ($($(#[$about:meta])* $name:ident($type:ty) => $($key:ident).+;)*) => {
        $($(#[$about])* #[must_use] pub fn $name(mut self, value: $type) -> Self {
            self.$($key).+ = Some(value);
            self
        })*
    };
}

impl Scenario {
    /// With this algorithm: a name in the catalogue, or the path of a rule table or a script.
    #[must_use]
    pub fn with_algorithm(mut self, name_or_file: &str) -> Self {
        self.set_algorithm(name_or_file);
        self
    }

    /// With the scheduler of this name, in place of any listed rounds.
    #[must_use]
    pub fn with_scheduler(mut self, name: &str) -> Self {
        self.set_scheduler(name);
        self
    }

    /// With the start of this name, in place of any listed robots.
    #[must_use]
    pub fn with_start(mut self, name: &str) -> Self {
        self.set_start(name);
        self
    }

    /// With this many robots, placed by the named start.
    #[must_use]
    pub fn with_count(mut self, count: usize) -> Self {
        self.set_count(count);
        self
    }

    /// With robots on these points, in the first colour.
    #[must_use]
    pub fn with_robots(self, points: impl IntoIterator<Item = Point>) -> Self {
        self.with_entries(points.into_iter().map(RobotEntry::at).collect())
    }

    /// With robots on these points, showing the colours of these names.
    #[must_use]
    pub fn with_lit_robots<'a>(self, robots: impl IntoIterator<Item = (Point, &'a str)>) -> Self {
        let entry = |(at, light): (Point, &str)| RobotEntry { light: Some(light.to_owned()), ..RobotEntry::at(at) };
        self.with_entries(robots.into_iter().map(entry).collect())
    }

    fn with_entries(mut self, robots: Vec<RobotEntry>) -> Self {
        self.drop_robots();
        // An empty list must be refused, not taken for a named start.
        Self { start: None, count: robots.is_empty().then_some(0), robots, ..self }
    }

    /// With these rounds in place of the scheduler. They repeat from the index `loop_from`, if there is one.
    #[must_use]
    pub fn with_rounds(self, rounds: impl IntoIterator<Item = Round>, loop_from: Option<usize>) -> Self {
        Self { script: rounds.into_iter().collect(), loop_from, ..self }
    }

    /// With `value`, which is a number, text, true or false, in place of a `const` of the algorithm's script.
    #[must_use]
    pub fn with_constant(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        self.set_constant(name, Constant::read(&value.to_string()));
        self
    }

    /// With this title, for videos and figures.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    setters! {
        /// With this seed, which decides the start, the frames, the schedule, the stops and the faults.
        with_seed(u64) => seed;
        /// With the printed or the repaired text of the algorithm.
        with_variant(Variant) => variant;
        /// With this goal, in place of the algorithm's own.
        with_goal(Goal) => goal;
        /// Meant for these starts, in place of those that the algorithm declares.
        with_starts(Starts) => starts;
        /// With frames that agree on these axes.
        with_axes(Axes) => model.axes;
        /// With robots that do or do not hide those behind them.
        with_opaque(bool) => model.opaque;
        /// Giving up after this many rounds.
        with_max_rounds(u64) => max_rounds;
        /// With no robot acting more than this many times between two turns of another.
        with_bound(u32) => scheduler.bound;
        /// With non-rigid moves stopped in this way.
        with_stop(Stop) => scheduler.stop;
        /// With these lights visible.
        with_light(LightModel) => model.light;
        /// With this view of several colours on one point.
        with_view(View) => model.view;
        /// With robots that do or do not see the others on their own point.
        with_local_aware(bool) => model.local_aware;
        /// With this detection of the number of robots on a point.
        with_multiplicity(Multiplicity) => model.multiplicity;
        /// With frames that are all right-handed, or may be mirrored.
        with_chirality(bool) => model.chirality;
        /// With rigid or non-rigid moves.
        with_movement(Movement) => model.movement;
        /// With this δ, the least distance of a stopped move.
        with_delta(f64) => model.delta;
        /// With robots that do or do not know δ.
        with_knows_delta(bool) => model.knows_delta;
        /// With this D: at the start any two robots coincide or are this far apart.
        with_distant(f64) => model.distant;
        /// With robots that see only this far.
        with_visibility(f64) => model.visibility;
        /// With seen distances wrong by up to this share.
        with_distance_error(f64) => model.distance_error;
        /// With seen directions wrong by up to this many degrees.
        with_angle_error(f64) => model.angle_error;
        /// With this many robots that crash.
        with_crashed(usize) => faults.crashed;
        /// With those robots crashing after this many rounds.
        with_crash_after(u64) => faults.crash_after;
        /// With this many robots that show any colour and go anywhere.
        with_byzantine(usize) => faults.byzantine;
    }
}

/// Changes of one setting that also drop what it would contradict.
impl Scenario {
    pub(crate) fn set_algorithm(&mut self, name_or_file: &str) {
        let was_a_script = self.algorithm_is_a_script();
        self.algorithm = Some(name_or_file.to_owned());
        self.algorithm_text = None;
        if was_a_script && !self.algorithm_is_a_script() {
            self.constants.clear();
        }
    }

    pub(crate) fn set_constant(&mut self, name: &str, value: Constant) {
        self.constants.insert(name.to_owned(), value);
    }

    pub(crate) fn set_scheduler(&mut self, name: &str) {
        self.scheduler.kind = Some(name.to_owned());
        self.drop_script();
    }

    pub(crate) fn set_start(&mut self, name: &str) {
        let listed = self.drop_robots();
        let is_fixed = find_start(name).is_ok_and(|start| start.count.is_some());
        self.count = if is_fixed { None } else { self.count.or(listed) };
        self.start = Some(name.to_owned());
    }

    pub(crate) fn set_count(&mut self, count: usize) {
        self.drop_robots();
        let fixed = self.start.as_deref().and_then(|name| find_start(name).ok()?.count);
        if fixed.is_some_and(|fixed| fixed != count) {
            self.start = None;
        }
        self.count = Some(count);
    }

    /// Lists the robots of a named start, so that they can be edited. The run stays the same.
    pub(crate) fn list_robots(&mut self, setup: &Setup) {
        if self.robots.is_empty() {
            self.robots = setup.robots.iter().map(|robot| RobotEntry::at(robot.at)).collect();
        }
        self.start = None;
        self.count = None;
        self.model.delta = Some(setup.model.delta);
        self.model.distant = setup.model.distant;
        self.model.visibility = setup.model.visibility;
    }

    fn drop_script(&mut self) {
        self.script = Vec::new();
        self.loop_from = None;
    }

    /// Returns how many were listed, if any were.
    fn drop_robots(&mut self) -> Option<usize> {
        self.drop_script();
        Some(std::mem::take(&mut self.robots).len()).filter(|&listed| listed > 0)
    }
}
