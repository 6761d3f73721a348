//! What an explanation says: plain words, with no codes of configurations, branches or schedulers.

use super::Scene;
use super::highlights::{changes, looks};
use crate::engine::{Act, Moment, Repeat, Setup, Verdict};
use crate::figure::aim::farthest_pair;
use crate::figure::palette;
use crate::figure::words::{counted, number};
use crate::geometry::Point;
use crate::model::{Colour, Colours, Configuration, Fault, Goal, LightModel, Movement, Synchrony};
use crate::schedulers::Step;

/// For a run without a title.
pub(super) fn question(setup: &Setup) -> String {
    let robots = counted(setup.robots.len() as u64, "robot");
    format!("Will {robots} {}?", if setup.goal == Goal::Gather { "gather" } else { setup.goal.aim() })
}

/// The aim, what the robots have to go by, and who wakes them.
pub(super) fn opening(setup: &Setup) -> [String; 3] {
    let (model, colours) = (&setup.model, setup.about().colours.len());
    let who = if setup.robots.len() == 1 {
        "This robot is".into()
    } else {
        format!("These {} robots are", setup.robots.len())
    };
    let aim = format!("{who} to {}. All follow the same rule.", setup.goal.aim());
    let sight = match model.visibility {
        Some(_) => "Each sees only those near it",
        None => "Each sees where the others are",
    };
    let lights = match model.light {
        _ if colours == 1 => "It has no light, and remembers nothing.".to_owned(),
        LightModel::Full => format!("Its only memory is a light with {colours} colours, which all can see."),
        LightModel::External => format!("It has a light with {colours} colours, which only the others can see."),
        LightModel::Internal => format!("Its only memory is a light with {colours} colours, which it alone can see."),
        _ => "It can see no light, and remembers nothing.".to_owned(),
    };
    let stops = if model.movement == Movement::NonRigid { " It may also cut a move short." } else { "" };
    [aim, format!("{sight}. {lights}"), format!("{}{stops}", schedule(setup))]
}

/// The faults, and whether the rule was made for this.
pub(super) fn handicaps(setup: &Setup) -> Option<String> {
    let count = |is_byzantine| {
        let faults = setup.robots.iter().filter_map(|robot| robot.fault);
        faults.filter(|&fault| (fault == Fault::Byzantine) == is_byzantine).count() as u64
    };
    let faults = [(count(false), "will break down"), (count(true), "will ignore the rule")];
    let faults = faults
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{} {what}.", counted(*count, "robot")));
    let doubt =
        (!setup.warnings.is_empty()).then(|| "The rule was not made for this setting, so it may fail.".to_owned());
    Some(faults.chain(doubt).collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

fn schedule(setup: &Setup) -> &'static str {
    match setup.scheduler.class {
        _ if setup.is_async() => {
            "A scheduler decides when each robot looks and when it moves, so it may act on an old picture."
        }
        _ if setup.script.is_some() => "In each round a scheduler wakes the robots of its choice.",
        Synchrony::Fsync => "In each round a scheduler wakes all robots at once.",
        Synchrony::RoundRobin => "A scheduler wakes the robots one at a time, always in the same order.",
        Synchrony::Cent | Synchrony::Permutation => "A scheduler wakes the robots one at a time.",
        _ => "In each round a scheduler wakes some of them.",
    }
}

/// What a scene's robot does, and who does the same.
pub(super) fn scene(setup: &Setup, Scene { highlight, before, after, decided }: &Scene) -> String {
    let robot = highlight.robot;
    let Some(act) = after.acts.iter().find(|act| act.robot == robot) else { return format!("Robot {robot} waits.") };
    let (mut deeds, moves) = (Vec::new(), act.destination != act.from);
    let is_plan = looks(act) && act.step != Step::Cycle;
    let colour = if is_plan { decided.unwrap_or(act.before) } else { act.after };
    let s = if is_plan { "" } else { "s" };
    if colour != act.before {
        deeds.push(match plain_name(setup, colour) {
            Some(name) => format!("turn{s} {name}"),
            None => format!("show{s} the colour {}", setup.about().colour_name(colour)),
        });
    }
    if moves && looks(act) {
        deeds.push(format!("head{s} for {}", destination(setup, before, after, act)));
    } else if act.from != act.to || (moves && highlight.until > highlight.round) {
        deeds.push("moves".to_owned());
    }
    let deeds = if deeds.is_empty() { format!("stay{s} as it is") } else { deeds.join(" and ") };
    let deeds = if act.stopped { deeds + ", but is stopped on the way" } else { deeds };
    let mut sentence = match act.step {
        _ if is_plan => format!("Robot {robot} looks, and decides to {deeds}."),
        Step::Cycle => format!("Robot {robot} {deeds}."),
        _ => format!("Only now robot {robot} {deeds}, as it decided earlier."),
    };
    let is_alike = |other: &&Act| other.robot != robot && other.branch == act.branch && (changes(other) || is_plan);
    sentence += &match &after.acts.iter().filter(is_alike).collect::<Vec<_>>()[..] {
        [] => String::new(),
        [other] => format!(" Robot {} does likewise.", other.robot),
        all => format!(" Another {} do likewise.", all.len()),
    };
    sentence
}

/// `orange`, if the rule has few enough colours to be told apart so.
fn plain_name(setup: &Setup, colour: Colour) -> Option<&'static str> {
    palette::light_name(colour).filter(|_| (2..=6).contains(&setup.about().colours.len()))
}

/// Where `act` aims, by what stood there before its round.
fn destination(setup: &Setup, before: &Moment, after: &Moment, act: &Act) -> String {
    let points: Vec<Point> = before.robots.iter().map(|robot| after.rebase.point(robot.at)).collect();
    let is_there = |point: Point| point.distance(act.destination) <= 1e-6 * after.rebase.length(before.size);
    let ends = farthest_pair(&points);
    let is_line = matches!(before.configuration, Configuration::Line { .. });
    let standing = points.iter().filter(|&&point| is_there(point)).count();
    let showing = |colour: Colour| points.iter().zip(&before.robots).filter(move |(_, robot)| robot.light == colour);
    let is_only_there =
        |&colour: &Colour| showing(colour).next().is_some() && showing(colour).all(|(&at, _)| is_there(at));
    let marks =
        (0..setup.about().colours.len()).map(Colour::new).find(is_only_there).and_then(|it| plain_name(setup, it));
    let place = match ends {
        Some([a, b]) if is_there(a.midpoint(b)) && is_line => "the middle",
        _ if let Some(colour) = marks => return format!("the only {colour} point"),
        Some(_) if standing > 0 && points.len() == 2 => "the other robot",
        Some(_) if standing > 0 && before.points == 2 => "the other point",
        Some([a, b]) if (is_there(a) || is_there(b)) && is_line => "an end of the line",
        Some([a, b]) if is_there(a) || is_there(b) => "one of the two robots that are farthest apart",
        _ if standing > 0 => "another robot",
        _ => "the marked point",
    };
    place.to_owned()
}

/// The rounds between two scenes, by where they lead.
pub(super) fn between(setup: &Setup, rounds: u64, before: &Moment, after: &Moment) -> String {
    let (rounds, state) = (counted(rounds, "more round"), state(setup, after));
    let shrunk = before.coordinates.magnitude(before.size) - after.coordinates.magnitude(after.size);
    let shrunk = match shrunk {
        _ if !shrunk.is_finite() || shrunk < 0.3 => String::new(),
        ..6.0 => {
            format!(" The swarm gets {} times smaller.", number(10_f64.powf(shrunk).round()))
        }
        _ => " The swarm gets over a million times smaller.".to_owned(),
    };
    if after.points == 1 && before.points > 1 {
        format!("It takes {rounds} for all to meet.")
    } else if state == self::state(setup, before) {
        format!("It goes on in this way for {rounds}.{shrunk}")
    } else {
        format!("After {rounds}, {state}.{shrunk}")
    }
}

fn state(setup: &Setup, moment: &Moment) -> String {
    let shows = |colours: Colours| plain_name(setup, colours.iter().next().filter(|_| colours.len() == 1)?);
    let points = counted(moment.points as u64, "point");
    match moment.configuration {
        Configuration::Gathered => "all are on one point".to_owned(),
        Configuration::Plane(_) => format!("they are spread over {points}"),
        Configuration::Line { ends, inner, .. } => {
            let place = if inner.is_empty() { "they are on just two points" } else { "they are on one line" };
            match (shows(ends[0] | ends[1] | inner), ends.map(shows), shows(inner)) {
                (Some(all), ..) => format!("{place}, all {all}"),
                (_, [Some(a), Some(b)], Some(between)) if a == b => {
                    format!("{place}, {a} at the ends and {between} between")
                }
                (_, [Some(a), Some(b)], _) if a != b => format!("{place}, {a} at one end and {b} at the other"),
                _ => place.to_owned(),
            }
        }
    }
}

/// For the two pictures of a livelock.
pub(super) fn matching(Repeat { since, period, scale, .. }: Repeat) -> String {
    let then = if since == 0 { "the start".to_owned() } else { format!("round {since}") };
    let size = match scale {
        _ if (scale - 1.0).abs() < 1e-9 => String::new(),
        ..1.0 => format!(", only {} times smaller", number(1.0 / scale)),
        _ => format!(", only {} times larger", number(scale)),
    };
    format!("Compare round {} with {then}. To the robots it is the same picture{size}.", since + period)
}

pub(super) fn for_ever(setup: &Setup, Repeat { scale, .. }: Repeat) -> String {
    let outcome =
        if scale < 1.0 - 1e-9 && setup.goal.is_gathering() { " They come ever closer, but never meet." } else { "" };
    format!("The same picture leads to the same moves, so this repeats for ever.{outcome}")
}

/// Over the last picture of a run that does not loop.
pub(super) fn ending(setup: &Setup, end: &Moment) -> String {
    match end.verdict {
        Verdict::Stuck => format!("{} The rule tells each to stay.", end.reason),
        Verdict::Unfinished => format!("The run ends here: {}.", state(setup, end)),
        _ => end.reason.clone(),
    }
}

/// The last card. It claims no more than one run shows.
pub(super) fn verdict(setup: &Setup, end: &Moment) -> (String, String) {
    let (rounds, aim) = (counted(end.counters.rounds, "round"), setup.goal.aim());
    let meaning = match end.verdict {
        Verdict::Gathered | Verdict::Solved => {
            format!("It took {rounds}.\nThis is one run. Another schedule may go otherwise.")
        }
        Verdict::Stuck => format!("No robot will move again, so they never {aim}."),
        Verdict::Livelock => format!("The robots stay busy for ever, and fail to {aim}."),
        Verdict::Violated => "The robots did what the algorithm must never let happen.".to_owned(),
        Verdict::Unfinished => format!("After {rounds} it is still open whether they will {aim}."),
    };
    let doubt = if end.marginal { "\nIt was a close call: rounding may have decided this run." } else { "" };
    let name = end.verdict.to_string();
    (name[..1].to_uppercase() + &name[1..], meaning + doubt)
}
