//! Holds a setup against what its algorithm assumes.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shown;
use super::spread::Spread;
use crate::engine::Setup;
use crate::geometry::tolerance::{EPSILON, THRESHOLD};
use crate::geometry::{Point, connecting_radius};
use crate::model::{
    About, Axes, Colour, Fault, Goal, LightModel, Movement, Multiplicity, Precondition, Synchrony, View,
};
use crate::schedulers::{ScriptedRounds, Step, Stop, Turn};

/// Something that an algorithm assumes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Assumption {
    /// It completes "the algorithm assumes".
    pub(crate) text: Cow<'static, str>,
    /// The cause, if the setup breaks it.
    pub(crate) broken: Option<String>,
}

impl Assumption {
    fn new(text: impl Into<Cow<'static, str>>, broken: Option<String>) -> Self {
        Self { text: text.into(), broken }
    }

    pub(super) fn warning(&self, about: &About) -> Option<String> {
        self.broken.as_ref().map(|cause| format!("{} assumes {}, but {cause}", about.name, self.text))
    }
}

/// Each assumption of the setup's algorithm, met or broken.
pub(crate) fn assumptions(setup: &Setup) -> Vec<Assumption> {
    let mut all = Vec::with_capacity(16);
    of_the_adversary(setup, &mut all);
    of_sight(setup, &mut all);
    for &precondition in &setup.about().preconditions {
        of_the_start(setup, precondition, &mut all);
    }
    if let Some(asked) = setup.starts.precondition().filter(|it| !setup.about().preconditions.contains(it)) {
        of_the_start(setup, asked, &mut all);
    }
    if setup.goal != setup.about().goal {
        let text = format!("the goal `{}`", setup.about().goal);
        // Robots that gather have converged too.
        let follows = setup.about().goal == Goal::Gather && setup.goal == Goal::Converge;
        all.push(Assumption::new(text, (!follows).then(|| format!("it is `{}`", setup.goal))));
    }
    let crashes = setup.robots.iter().filter(|robot| matches!(robot.fault, Some(Fault::Crash { .. }))).count();
    let tolerated = setup.about().crashes;
    let faulty = setup.robots.iter().enumerate().find_map(|(index, robot)| match robot.fault? {
        // A rule with this goal is made for crashes.
        Fault::Crash { .. } if setup.about().goal == Goal::GatherWithCrashed => None,
        Fault::Crash { .. } if tolerated > 0 => (crashes > tolerated).then(|| format!("{crashes} robots crash")),
        Fault::Crash { .. } => Some(format!("robot {index} crashes")),
        Fault::Byzantine => Some(format!("robot {index} is Byzantine")),
    });
    let text = match tolerated {
        0 => "no faults".to_owned(),
        1 => "at most one crash".to_owned(),
        _ => format!("at most {tolerated} crashes"),
    };
    all.push(Assumption::new(text, faulty));
    all
}

fn of_the_adversary(setup: &Setup, all: &mut Vec<Assumption>) {
    let (assumed, robots) = (setup.about().scheduler, setup.robots.len());
    let text = match assumed {
        Synchrony::Fsync => "an FSYNC scheduler",
        Synchrony::Ssync => "an SSYNC scheduler",
        Synchrony::Cent => "a CENT scheduler, with one robot in a round",
        Synchrony::RoundRobin => "a round-robin scheduler",
        Synchrony::Async => "any fair scheduler, even ASYNC",
        Synchrony::AsyncLcAtomic => "a scheduler under which Look and Compute are one step",
        Synchrony::AsyncMoveAtomic => "a scheduler under which no robot is seen in mid-move",
        Synchrony::AsyncCmAtomic => "a scheduler under which Compute and Move are one step",
        Synchrony::Permutation => "a scheduler that activates the robots one by one, each once in an epoch",
        Synchrony::Rsynch => "an RSYNCH scheduler",
    };
    let cause = match &setup.script {
        Some(script) => script_outside(assumed, script, robots),
        None => {
            (!assumed.includes(setup.scheduler.class)).then(|| format!("the scheduler is {}", setup.scheduler.name))
        }
    };
    all.push(Assumption::new(text, cause));
    if let Some((_, repeated)) = setup.script.as_ref().and_then(ScriptedRounds::repeated) {
        let mut looks = vec![false; robots];
        repeated
            .iter()
            .filter(|round| round.step.looks())
            .flat_map(|round| &round.active)
            .for_each(|&robot| looks[robot] = true);
        let starved = looks.iter().position(|&looks| !looks);
        all.push(Assumption::new(
            "a fair schedule",
            starved.map(|robot| format!("the script's loop never activates robot {robot}")),
        ));
    }
    if setup.about().model.movement == Movement::Rigid {
        let stops = setup.script.as_ref().map_or(setup.stop != Stop::Full, |script| {
            script.rounds().iter().any(|round| round.has_stops() && round.step != Step::Advance)
        });
        let broken = stops && setup.model.movement == Movement::NonRigid;
        all.push(Assumption::new("rigid moves", broken.then(|| "moves are non-rigid and can be stopped".to_owned())));
    }
}

/// What the first round of a script that is not of the class does.
fn script_outside(class: Synchrony, script: &ScriptedRounds, robots: usize) -> Option<String> {
    // Enough more of the loop to show whether it keeps a cyclic order: a cycle takes four steps or so.
    let again = script.repeated().map_or(&[][..], |(_, again)| again);
    let rounds = script.rounds().iter().chain(again.iter().cycle().take(again.len() + 4 * robots));
    let (mut order, mut has_acted, mut mid_cycle) = (Vec::new(), vec![false; robots], BTreeSet::<usize>::new());
    let mut turn = Turn::new(robots, 0, None);
    rounds.enumerate().find_map(|(index, round)| {
        let (step, active, busy) = (round.step, &round.active, mid_cycle.first().copied());
        match step {
            Step::Look | Step::LookCompute => mid_cycle.extend(active),
            Step::End | Step::ComputeMove => active.iter().for_each(|robot| _ = mid_cycle.remove(robot)),
            _ => {}
        }
        let mut keeps_order = || {
            order.push(active[0]);
            match order.len().checked_sub(robots + 1) {
                Some(before) => order[before] == active[0],
                None => !std::mem::replace(&mut has_acted[active[0]], true),
            }
        };
        // Single steps make rounds too, as long as nobody looks while another is in mid-cycle.
        let what = match (class, step) {
            _ if class.is_async() && !step.fits(class) => {
                format!("takes the step `{step}`")
            }
            _ if class.is_async() || !step.looks() => return None,
            _ if let Some(robot) = busy => format!("is ASYNC: robot {robot} has not ended its cycle"),
            (Synchrony::Fsync, _) if active.len() < robots => "leaves a robot out".to_owned(),
            _ if class.is_one_by_one() && active.len() > 1 => {
                format!("activates {} robots", active.len())
            }
            (Synchrony::RoundRobin, _) if !keeps_order() => "breaks the cyclic order".to_owned(),
            (Synchrony::Permutation | Synchrony::Rsynch, _) => {
                turn.begin();
                let robot = active.iter().find(|&&robot| !turn.class_allows(class, robot)).copied();
                turn.follow(Arc::clone(round));
                turn.close();
                format!("activates robot {} again too soon", robot?)
            }
            _ => return None,
        };
        Some(format!("round {} of the script {what}", index + 1))
    })
}

fn of_sight(setup: &Setup, all: &mut Vec<Assumption>) {
    let (own, model) = (&setup.about().model, &setup.model);
    let mut add = |text: &'static str, broken: Option<String>| all.push(Assumption::new(text, broken));
    // Seeing more colours than a rule expects can mislead it, so these must be equal.
    let other_light = (model.light != own.light).then(|| format!("the light is {}", model.light));
    match own.light {
        LightModel::Full => add("full light", other_light),
        LightModel::External => add("external light", other_light),
        LightModel::Internal => add("internal light", other_light),
        LightModel::None => {}
    }
    if own.light.shows_others() {
        let text = match own.view {
            View::Arbitrary => "any view, even arbitrary",
            View::Set => "set view",
            View::Multiset => "multiset view",
        };
        add(text, (model.view < own.view).then(|| format!("the view is {}", model.view)));
    }
    if own.local_aware {
        add("local-aware robots", (!model.local_aware).then(|| "they are local-unaware".to_owned()));
    } else if own.light.shows_others() && !setup.about().preconditions.contains(&Precondition::Exactly(2)) {
        add("local-unaware robots", model.local_aware.then(|| "they are local-aware".to_owned()));
    }
    if own.multiplicity > Multiplicity::None {
        let text = if own.multiplicity == Multiplicity::Weak {
            "weak multiplicity detection"
        } else {
            "strong multiplicity detection"
        };
        add(text, (model.multiplicity < own.multiplicity).then(|| format!("it is {}", model.multiplicity)));
    }
    if own.chirality {
        add("chirality", (!model.chirality).then(|| "frames may be mirrored".to_owned()));
    }
    if own.knows_delta {
        add("that δ is known", (!model.knows_delta).then(|| "it is not".to_owned()));
    }
    if own.axes != Axes::None {
        let text = if own.axes == Axes::One { "agreement on one axis" } else { "agreement on both axes" };
        add(text, (model.axes < own.axes).then(|| format!("axes = {}", model.axes)));
    }
    if !own.knows_visibility && !setup.about().preconditions.contains(&Precondition::Connected) {
        add("unlimited visibility", model.visibility.map(|radius| format!("robots see only {} far", shown(radius))));
    }
    if model.opaque && !own.opaque {
        add("transparent robots", Some("they are opaque".to_owned()));
    }
    add("exact sensors", model.has_sensor_error().then(|| "there is sensor error".to_owned()));
}

fn of_the_start(setup: &Setup, precondition: Precondition, all: &mut Vec<Assumption>) {
    let (about, robots) = (setup.about(), &setup.robots);
    let count_unless = |met: bool| (!met).then(|| format!("n = {}", robots.len()));
    all.push(match precondition {
        Precondition::InitialColour => {
            let other = robots.iter().enumerate().find(|(_, robot)| robot.light != Colour::A);
            let cause =
                other.map(|(index, robot)| format!("robot {index} starts with {}", about.colour_name(robot.light)));
            Assumption::new(format!("that all start with the colour {}", about.colour_name(Colour::A)), cause)
        }
        Precondition::AtLeast(least) => {
            Assumption::new(format!("at least {least} robots"), count_unless(robots.len() >= least))
        }
        Precondition::Exactly(count) => {
            Assumption::new(format!("exactly {count} robots"), count_unless(robots.len() == count))
        }
        Precondition::Odd => Assumption::new("an odd number of robots", count_unless(robots.len() % 2 == 1)),
        Precondition::DistinctPoints => {
            let mut first_on = FxHashMap::default();
            let shared = robots
                .iter()
                .enumerate()
                .find_map(|(index, robot)| Some((first_on.insert(robot.at.identity(), index)?, index)));
            Assumption::new("distinct starting points", shared.map(|(a, b)| format!("robots {a} and {b} share one")))
        }
        Precondition::Connected => {
            let cause = setup.model.visibility.and_then(|radius| {
                let needed = connecting_radius(&robots.iter().map(|robot| robot.at).collect::<Vec<Point>>());
                let is_short = needed > radius * (1.0 + EPSILON);
                is_short.then(|| format!("that takes a visibility of {}, and it is {}", shown(needed), shown(radius)))
            });
            Assumption::new("a connected start", cause)
        }
        Precondition::Distant => return of_distance(setup, all),
    });
}

fn of_distance(setup: &Setup, all: &mut Vec<Assumption>) {
    let (distant, delta) = (setup.model.distant.unwrap_or_default(), setup.model.delta);
    let spread = Spread::of(&setup.robots.iter().map(|robot| robot.at).collect::<Vec<Point>>());
    let gap = spread.least_gap();
    let too_near = gap < distant - THRESHOLD * spread.size();
    let cause = too_near.then(|| format!("two robots are {} apart and D = {}", shown(gap), shown(distant)));
    all.push(Assumption::new("a D-distant start", cause));
    let too_long = distant > 2.0 * delta;
    all.push(Assumption::new("D ≤ 2δ", too_long.then(|| format!("D = {} and δ = {}", shown(distant), shown(delta)))));
}
