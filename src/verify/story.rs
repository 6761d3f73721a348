//! Tells a counterexample in words, from the engine's own replay of it.

use super::verdict::FailureKind;
use super::words::{counted, list};
use crate::Result;
use crate::engine::{Act, Run, Setup, Verdict};
use crate::geometry::Point;
use crate::model::Goal;
use crate::scenario::shown;
use crate::schedulers::Step;

/// How the script of `setup` fails, a sentence that says so, and a line for the start and for each round.
pub(super) fn tell(
    setup: &Setup,
    rounds: usize,
    loop_from: Option<usize>,
) -> Result<(FailureKind, String, Vec<String>)> {
    let mut whole = Run::new(setup);
    whole.finish()?;
    let is_livelock = loop_from.is_some() && whole.verdict() == Verdict::Livelock;
    let mut run = Run::new(setup);
    let mut is_flat = setup.robots.iter().all(|robot| robot.at.y == 0.0);
    let mut story = vec![format!("Start: {}", RunDescriber { run: &run, is_flat }.swarm())];
    for round in 0..rounds {
        run.step()?;
        is_flat &= run.summary().robots.iter().all(|robot| robot.y == 0.0);
        let describer = RunDescriber { run: &run, is_flat };
        let repeats = if is_livelock && loop_from.is_some_and(|from| round >= from) { ", repeated" } else { "" };
        story.push(format!("Round {}{repeats}: {}. Now {}", round + 1, describer.round(), describer.swarm()));
    }
    let points = run.points();
    let (failure, headline) = match (loop_from, whole.verdict()) {
        (_, Verdict::Violated) => {
            let culprit = if rounds == 0 { "The start".to_owned() } else { format!("Round {rounds}") };
            (FailureKind::Violated, format!("{culprit} breaks the algorithm's safety condition."))
        }
        (None, _) => {
            (FailureKind::ComesApart, format!("The robots meet on one point, and round {rounds} parts them again."))
        }
        (_, Verdict::Stuck) => {
            let points = counted(points, "point");
            (FailureKind::Stuck, format!("The robots get stuck on {points}: none of them will move again."))
        }
        (Some(from), _) => {
            let lap = if from + 1 == rounds {
                format!("round {rounds} repeats")
            } else {
                format!("rounds {} to {rounds} repeat", from + 1)
            };
            let aim = match setup.goal {
                Goal::Gather => "gather".to_owned(),
                goal => format!("{} for good", goal.aim()),
            };
            (
                FailureKind::Livelock,
                format!("The robots never {aim}: {lap} for ever, and every robot acts in each repetition."),
            )
        }
    };
    story.extend(is_livelock.then(|| whole.reason()));
    Ok((failure, headline, story))
}

struct RunDescriber<'a> {
    run: &'a Run,
    /// Whether everything so far has been on the x axis.
    is_flat: bool,
}

impl RunDescriber<'_> {
    fn place(&self, near: Point) -> String {
        let (coordinates, size) = (self.run.coordinates(), self.run.coordinates().scenario_length(self.run.size()));
        let Point { x, y } = coordinates.to_scenario(near);
        let coordinate =
            |value: f64| shown(if value.abs() < 1e-12 * size.max(x.abs()).max(y.abs()) { 0.0 } else { value });
        if self.is_flat { coordinate(x) } else { format!("({}, {})", coordinate(x), coordinate(y)) }
    }

    /// Each robot's place and colour, as in `0A 0A 4B`.
    fn swarm(&self) -> String {
        let about = self.run.setup().about();
        let robots = self.run.moment().robots.into_iter().map(|robot| match about.colour_name(robot.light) {
            _ if about.colours.len() == 1 => self.place(robot.at),
            letter if letter.len() == 1 && letter.starts_with(char::is_alphabetic) => {
                format!("{}{letter}", self.place(robot.at))
            }
            name => format!("{}:{name}", self.place(robot.at)),
        });
        robots.collect::<Vec<_>>().join(" ")
    }

    /// What the last round did, with the robots that did the same named together.
    fn round(&self) -> String {
        let mut alike: Vec<(Act, Vec<usize>)> = Vec::new();
        for act in self.run.acts() {
            match alike.iter_mut().find(|(other, _)| self.describe_act(other, false) == self.describe_act(&act, false))
            {
                Some((_, robots)) => robots.push(act.robot),
                None => alike.push((act, vec![act.robot])),
            }
        }
        let clause = |(act, robots): &(Act, Vec<usize>)| {
            let (many, names) = (robots.len() > 1, list(robots.iter().map(usize::to_string), "and"));
            format!("robot{} {names} {}", if many { "s" } else { "" }, self.describe_act(act, many))
        };
        alike.iter().map(clause).collect::<Vec<_>>().join("; ")
    }

    fn describe_act(&self, act: &Act, many: bool) -> String {
        let verb = |one: &'static str, several: &'static str| if many { several } else { one };
        let (to, aim, moves) = (self.place(act.to), self.place(act.destination), act.destination != act.from);
        let mut parts = Vec::new();
        if act.step.looks() && act.step != Step::Cycle {
            parts.push(verb("looks", "look").to_owned());
        }
        if act.after != act.before {
            parts.push(format!("{} {}", verb("turns", "turn"), self.run.setup().about().colour_name(act.after)));
        }
        parts.extend(match act.step {
            Step::Look => moves.then(|| format!("{} {aim}", verb("aims at", "aim at"))),
            _ if !moves => Some(verb("stays", "stay").to_owned()),
            Step::Advance => Some(format!("{} {to}", verb("passes", "pass"))),
            _ if !act.step.moves() => Some(format!("{} for {aim}", verb("heads", "head"))),
            _ if act.stopped => Some(format!("{} stopped at {to} on the way to {aim}", verb("is", "are"))),
            _ => Some(format!("{} to {to}", verb("goes", "go"))),
        });
        let branch = if act.step.looks() { format!(" ({})", act.branch) } else { String::new() };
        format!("{}{branch}", list(parts, "and"))
    }
}
