//! SCENARIO and the flags that override it, which every command that runs one shares.

use std::path::PathBuf;

use super::names::by_name;
use super::output::note;
use crate::Result;
use crate::algorithms::Constant;
use crate::engine::LookMode;
use crate::model::{Axes, Goal, LightModel, Movement, Multiplicity, Starts, Variant, View};
use crate::scenario::Scenario;
use crate::schedulers::Stop;

const RUN: &str = "The run";
const MODEL: &str = "The model (by default, the algorithm's own)";
const FAULTS: &str = "Faults";

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(about = None, long_about = None)]
pub(super) struct ScenarioOptions {
    /// A built-in name (see `list scenarios`), a scenario file, a trace, or a table of points
    #[arg(value_name = "SCENARIO")]
    pub(super) source: Option<PathBuf>,

    /// A name (see `list algorithms`), a rule table (.toml), a script (.rhai) or a code from `synth` [default: full-light]
    #[arg(long, value_name = "NAME|FILE", help_heading = RUN)]
    pub(super) algorithm: Option<String>,
    /// Replace a `const` of the script; give it once for each
    #[arg(long = "constant", value_name = "NAME=VALUE", value_parser = constant, help_heading = RUN)]
    pub(super) constants: Vec<(String, Constant)>,
    /// The paper's text, or the one with repairs [default: repaired]
    #[arg(long, value_parser = by_name::<Variant>(), help_heading = RUN)]
    pub(super) variant: Option<Variant>,
    /// Who is activated when (see `list schedulers`); it replaces a script [default: the algorithm's own]
    #[arg(long, value_name = "NAME", help_heading = RUN)]
    pub(super) scheduler: Option<String>,
    /// Let no robot act more than K times between two turns of another
    #[arg(long, value_name = "K", help_heading = RUN)]
    pub(super) bound: Option<u32>,
    /// Where non-rigid moves are stopped [default: random]
    #[arg(long, value_parser = by_name::<Stop>(), help_heading = RUN)]
    pub(super) stop: Option<Stop>,
    /// Follow a schedule file of oblot-sim, as an ASYNC script
    #[arg(long, value_name = "FILE", conflicts_with = "scheduler", help_heading = RUN)]
    pub(super) schedule: Option<PathBuf>,
    /// The number of robots of a named start [default: 10, or what the algorithm needs]
    #[arg(short = 'n', long, value_name = "N", help_heading = RUN)]
    pub(super) robots: Option<usize>,
    /// Where they start (see `list starts`) [default: random]
    #[arg(long, value_name = "NAME", help_heading = RUN)]
    pub(super) start: Option<String>,
    /// What the robots are to achieve [default: the algorithm's own, mostly gather]
    #[arg(long, value_parser = by_name::<Goal>(), help_heading = RUN)]
    pub(super) goal: Option<Goal>,
    /// The starts that the rule is for; a named start is made to fit [default: the algorithm's own]
    #[arg(long, value_parser = by_name::<Starts>(), help_heading = RUN)]
    pub(super) starts: Option<Starts>,
    /// Decides the start, the frames, the schedule, the stops and the faults [default: 0]
    #[arg(long, value_name = "N", help_heading = RUN)]
    pub(super) seed: Option<u64>,
    /// Give up after this many rounds [default: far more than a correct algorithm needs]
    #[arg(long, value_name = "N", help_heading = RUN)]
    pub(super) max_rounds: Option<u64>,
    /// Share one survey among all snapshots, or build each from scratch [default: shared]
    #[arg(long, value_parser = by_name::<LookMode>(), help_heading = RUN)]
    pub(super) look: Option<LookMode>,

    /// Whose lights a robot sees
    #[arg(long, value_parser = by_name::<LightModel>(), help_heading = MODEL)]
    pub(super) light: Option<LightModel>,
    /// What it sees of several colours on one point
    #[arg(long, value_parser = by_name::<View>(), help_heading = MODEL)]
    pub(super) view: Option<View>,
    /// It sees the others on its own point
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", help_heading = MODEL)]
    pub(super) local_aware: Option<bool>,
    /// What it can tell of the number of robots on a point
    #[arg(long, value_parser = by_name::<Multiplicity>(), help_heading = MODEL)]
    pub(super) multiplicity: Option<Multiplicity>,
    /// Frames may be mirrored
    #[arg(long, help_heading = MODEL)]
    pub(super) no_chirality: bool,
    /// All frames are right-handed
    #[arg(long, conflicts_with = "no_chirality", help_heading = MODEL)]
    pub(super) chirality: bool,
    /// What the frames agree on: nothing, the y axis, or both axes
    #[arg(long, value_parser = by_name::<Axes>(), help_heading = MODEL)]
    pub(super) axes: Option<Axes>,
    /// A robot hides those behind it
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", help_heading = MODEL)]
    pub(super) opaque: Option<bool>,
    /// Whether the adversary may stop a move
    #[arg(long, value_parser = by_name::<Movement>(), help_heading = MODEL)]
    pub(super) movement: Option<Movement>,
    /// δ, the least distance of a stopped move [default: about a twentieth of the start's size]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = MODEL)]
    pub(super) delta: Option<f64>,
    /// Robots know δ
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", help_heading = MODEL)]
    pub(super) knows_delta: Option<bool>,
    /// D: at the start any two robots coincide or are this far apart [default: what fits the start and δ]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = MODEL)]
    pub(super) distant: Option<f64>,

    /// This many robots crash
    #[arg(long, value_name = "N", help_heading = FAULTS)]
    pub(super) crashed: Option<usize>,
    /// They do so after this many rounds [default: 0]
    #[arg(long, value_name = "ROUNDS", help_heading = FAULTS)]
    pub(super) crash_after: Option<u64>,
    /// This many robots show any colour and go anywhere
    #[arg(long, value_name = "N", help_heading = FAULTS)]
    pub(super) byzantine: Option<usize>,
    /// Robots see only this far
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = FAULTS)]
    pub(super) visibility: Option<f64>,
    /// Seen distances are wrong by up to this share, such as 0.05
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, help_heading = FAULTS)]
    pub(super) distance_error: Option<f64>,
    /// Seen directions are wrong by up to this angle
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, help_heading = FAULTS)]
    pub(super) angle_error: Option<f64>,
}

impl ScenarioOptions {
    /// Whether neither a scenario nor a flag was given.
    pub(super) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Opens the scenario, applies the flags, and prints what the reader has to say.
    pub(super) fn scenario(&self) -> Result<Scenario> {
        let mut scenario = self.source.as_ref().map_or_else(|| Ok(Scenario::default()), Scenario::open)?;
        scenario.notes().iter().for_each(note);
        let (listed, scripted) = (scenario.robots.len(), !scenario.script.is_empty());
        self.replace_names(&mut scenario);
        self.replace_values(&mut scenario);
        if listed > scenario.robots.len() {
            note(format_args!("a named start replaces the scenario's {listed} robots"));
        }
        if let Some(path) = &self.schedule {
            scenario.follow_schedule(path)?;
        } else if scripted && scenario.script.is_empty() {
            note("the scheduler replaces the scenario's script");
        } else if scripted && (self.stop.is_some() || self.bound.is_some()) {
            note("the script decides the turns and the stops; add --scheduler to replace it");
        }
        Ok(scenario)
    }

    fn replace_names(&self, scenario: &mut Scenario) {
        if let Some(algorithm) = &self.algorithm {
            scenario.set_algorithm(algorithm);
        }
        for (name, value) in &self.constants {
            scenario.set_constant(name, value.clone());
        }
        if let Some(scheduler) = &self.scheduler {
            scenario.set_scheduler(scheduler);
        }
        if let Some(count) = self.robots.filter(|&count| count == 0 || count != scenario.robots.len()) {
            scenario.set_count(count);
        }
        if let Some(start) = &self.start {
            scenario.set_start(start);
            scenario.count = self.robots.or(scenario.count);
        }
    }

    fn replace_values(&self, scenario: &mut Scenario) {
        macro_rules! replace {
            ($table:expr, $($key:ident),+) => { $($table.$key = self.$key.or($table.$key);)+ };
        }
        replace!(scenario, variant, seed, max_rounds, look, goal, starts);
        replace!(scenario.scheduler, bound, stop);
        replace!(scenario.faults, crashed, crash_after, byzantine);
        replace!(scenario.model, light, view, local_aware, multiplicity, movement, delta, knows_delta, distant);
        replace!(scenario.model, visibility, distance_error, angle_error, axes, opaque);
        if self.chirality || self.no_chirality {
            scenario.model.chirality = Some(self.chirality);
        }
    }
}

fn constant(text: &str) -> Result<(String, Constant), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as STEP=0.5")?;
    Ok((name.trim().to_owned(), Constant::read(value)))
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Line {
        verb: String,
        #[command(flatten)]
        options: ScenarioOptions,
    }

    fn scenario_of(line: &str) -> Scenario {
        Line::try_parse_from(shlex::split(line).unwrap()).unwrap().options.scenario().unwrap()
    }

    #[test]
    fn the_command_of_a_scenario_gives_that_scenario() {
        for line in [
            "gatherlight run --algorithm 'my rule.toml' --variant printed --scheduler cent --bound 3 --stop delta \
             --start line --robots 4 --seed 9 --max-rounds 50 --light external --view arbitrary --local-aware \
             --multiplicity weak --no-chirality --movement rigid --delta 1e-20 --knows-delta=false --distant 2 \
             --visibility 100 --distance-error 0.1 --angle-error 2.5 --crashed 1 --crash-after 5 --byzantine 1 --look literal",
            "gatherlight run hidden-a-printed --variant repaired",
            "gatherlight run --algorithm a.rhai --constant=MAY_STOP=true --constant=STEP=-0.5 '--constant=WORD=a b'",
            "gatherlight run hidden-a-printed --scheduler fsync --chirality",
        ] {
            assert_eq!(scenario_of(line).command("run").unwrap(), line);
        }
    }

    #[test]
    fn a_flag_drops_what_it_contradicts() {
        let scenario = scenario_of("gatherlight run hidden-a-printed --start polygon");
        assert_eq!((scenario.count, scenario.robots.len(), scenario.script.len()), (Some(3), 0, 0));
        assert_eq!(scenario_of("gatherlight run full-light --start fan").count, None);
        assert_eq!(scenario_of("gatherlight run rectangle -n 9").start, None);
    }
}
