//! Checks a scenario and fills in what it leaves out.

use std::sync::Arc;

use super::settings::LENGTHS;
use super::spread::{Spread, round_length};
use super::{Scenario, assumptions, limit};
use crate::engine::{Catalogue, Setup};
use crate::geometry::{Point, connecting_radius, rounded};
use crate::model::{About, Algorithm, Axes, Goal, Model, Multiplicity, Named, Precondition, Starts, no_own_goal};
use crate::schedulers::ScriptedRounds;
use crate::{Error, Result};

/// The default δ goes this many times into the start's size, roughly.
const STEPS: f64 = 20.0;
/// A fitted visibility is this many times what it must be, so that no robot is just on the edge of sight.
const SLACK: f64 = 1.1;

impl Scenario {
    pub(crate) fn resolve(&self, catalogue: &Catalogue) -> Result<Setup> {
        self.check_numbers()?;
        self.resolve_for(self.find_algorithm(catalogue)?, catalogue)
    }

    /// With `algorithm` in place of its own. Its numbers must have been checked.
    pub(crate) fn resolve_for(&self, algorithm: Arc<dyn Algorithm>, catalogue: &Catalogue) -> Result<Setup> {
        let about = algorithm.about();
        let kind = self.scheduler.kind.as_deref().unwrap_or(about.scheduler.name());
        let scheduler = catalogue.scheduler(kind).map_err(|error| self.blame(error, "scheduler/kind"))?;
        let mut model = self.model_for(about)?;
        let needs_distant = about.reads.distant || about.preconditions.contains(&Precondition::Distant);
        let is_named = self.robots.is_empty();
        if is_named && needs_distant {
            // A named start is made to fit D, where listed robots make D fit them.
            model.distant.get_or_insert(2.0 * model.delta.min(1.0));
        }
        let starts = self.starts.unwrap_or_else(|| Starts::of(&about.preconditions));
        let mut points = self.points(about, starts, model.distant)?;
        self.fit_visibility(&mut points, starts, &mut model);
        let goal = self.goal.unwrap_or(about.goal);
        if goal == Goal::Own && algorithm.criteria().is_none() {
            return Err(self.blame(no_own_goal(), "goal"));
        }
        let spread = Spread::of(&points);
        if !is_named && spread.size() > 0.0 && spread.size() < 1e-305 {
            return Err(Error::new("the robots are all within 1e-305 of each other").fix("scale the coordinates up"));
        }
        if self.model.delta.is_none() {
            let own = if is_named || spread.size() == 0.0 { 1.0 } else { round_length(spread.size() / STEPS) };
            model.delta = own.max(model.distant.unwrap_or(0.0) / 2.0);
        }
        if needs_distant && model.distant.is_none() {
            model.distant = Some(spread.least_gap().min(2.0 * model.delta));
        }
        let robots = self.robots_at(&points, about, &model, spread.size())?;
        model.chirality &= !robots.iter().any(|robot| robot.frame.mirrored);
        let mut setup = Setup {
            variant: self.variant.unwrap_or_default(),
            bound: self.scheduler.bound,
            stop: self.scheduler.stop.unwrap_or_default(),
            look: self.look.unwrap_or_default(),
            seed: self.seed.unwrap_or_default(),
            script: self.checked_script(robots.len())?,
            plugins: catalogue.run_plugins.clone(),
            goal,
            starts,
            max_rounds: 0,
            warnings: Vec::new(),
            algorithm,
            model,
            scheduler,
            robots,
        };
        setup.max_rounds = self.max_rounds.unwrap_or_else(|| limit::rounds(&setup, spread.size()));
        setup.warnings =
            assumptions(&setup).iter().filter_map(|assumption| assumption.warning(setup.about())).collect();
        setup.warnings.extend_from_slice(self.reader_warnings());
        Ok(setup)
    }

    /// Gives robots that know their radius one that connects the start, or else shrinks a named start to be connected.
    fn fit_visibility(&self, points: &mut [Point], starts: Starts, model: &mut Model) {
        match model.visibility {
            None if model.knows_visibility => {
                let needed = connecting_radius(points);
                model.visibility = Some(if needed > 0.0 { rounded(SLACK * needed, 2) } else { 1.0 });
            }
            Some(radius) if starts == Starts::Connected && self.robots.is_empty() => {
                let factor = (radius / (SLACK * connecting_radius(points))).min(1.0);
                points.iter_mut().for_each(|point| *point = *point * factor);
            }
            _ => {}
        }
    }

    /// Refuses a number that is wrong whatever the other settings are.
    pub(crate) fn check_numbers(&self) -> Result<()> {
        let (model, length) = (&self.model, "a length above 0, up to 1e300");
        for (path, name, value, range, wanted) in [
            ("model/delta", "δ (delta)", model.delta, LENGTHS, length),
            ("model/distant", "D (distant)", model.distant, LENGTHS, length),
            ("model/visibility", "the visibility", model.visibility, LENGTHS, length),
            (
                "model/distance_error",
                "the distance error",
                model.distance_error,
                0.0..=1.0_f64.next_down(),
                "a share from 0 to under 1",
            ),
            ("model/angle_error", "the angle error", model.angle_error, 0.0..=180.0, "degrees from 0 to 180"),
            ("scheduler/bound", "the bound", self.scheduler.bound.map(f64::from), 1.0..=f64::MAX, "1 or more"),
            ("version", "the version", self.version.map(f64::from), 1.0..=f64::MAX, "1"),
        ] {
            if let Some(value) = value.filter(|value| !range.contains(value)) {
                let error =
                    Error::new(format!("{name} cannot be {}", super::shown(value))).fix(format!("give {wanted}"));
                return Err(self.blame(error, path));
            }
        }
        Ok(())
    }

    /// The algorithm's own model with the scenario's changes, if the rule can still read what it must.
    fn model_for(&self, about: &About) -> Result<Model> {
        let (given, own, reads) = (&self.model, about.model, about.reads);
        let axes = given.axes.unwrap_or(own.axes);
        let model = Model {
            light: given.light.unwrap_or(own.light),
            view: given.view.unwrap_or(own.view),
            local_aware: given.local_aware.unwrap_or(own.local_aware),
            multiplicity: given.multiplicity.unwrap_or(own.multiplicity),
            chirality: given.chirality.unwrap_or(own.chirality) || axes == Axes::Both,
            movement: given.movement.unwrap_or(own.movement),
            delta: given.delta.unwrap_or(1.0),
            knows_delta: given.knows_delta.unwrap_or(own.knows_delta || reads.delta),
            distant: given.distant,
            visibility: given.visibility,
            distance_error: given.distance_error.unwrap_or_default(),
            angle_error: given.angle_error.unwrap_or_default(),
            axes,
            opaque: given.opaque.unwrap_or(own.opaque),
            knows_visibility: own.knows_visibility,
            random: own.random,
        };
        let (light, multiplicity) = (model.light.name(), model.multiplicity.name());
        let hidden = [
            (reads.own_colour && !model.light.shows_own(), "its own colour", "light", light, own.light.name()),
            (
                reads.other_colours && !model.light.shows_others(),
                "the others' colours",
                "light",
                light,
                own.light.name(),
            ),
            (
                reads.counts && model.multiplicity < Multiplicity::Strong,
                "how many robots share a point",
                "multiplicity",
                multiplicity,
                "strong",
            ),
            (
                reads.crowds && model.multiplicity < Multiplicity::Weak,
                "whether robots share a point",
                "multiplicity",
                multiplicity,
                "weak",
            ),
            (reads.delta && !model.knows_delta, "δ", "knows_delta", "false", "true"),
        ];
        match hidden.into_iter().find(|row| row.0) {
            None => Ok(model),
            Some((_, what, key, value, wanted)) => {
                let error = Error::new(format!("{} must read {what}, which {key} = {value} hides", about.name));
                Err(self.blame(
                    error.fix(format!("set {key} to {wanted}, or choose another algorithm")),
                    &format!("model/{key}"),
                ))
            }
        }
    }

    pub(crate) fn checked_script(&self, robots: usize) -> Result<Option<ScriptedRounds>> {
        if self.script.is_empty() && self.loop_from.is_none() {
            return Ok(None);
        }
        ScriptedRounds::new(&self.script, self.loop_from, robots).map(Some).map_err(|error| {
            match self.script.iter().enumerate().find_map(|(index, round)| Some((index, round.check(robots).err()?))) {
                Some((index, cause)) => {
                    self.blame(Error::new(format!("script, round {}: {cause}", index + 1)), &format!("script/{index}"))
                }
                None => self.blame(error, "loop_from"),
            }
        })
    }
}
