//! The order and the lengths of an explanation's shots.

use super::{Story, sentences};
use crate::engine::{Moment, Repeat, Setup, Verdict};
use crate::input::Many;
use crate::record::timing::reading_time;
use crate::scenario::When;
use crate::scenario::shot::{Chart, LONGEST_CAPTION, Shot};

/// The seconds that a round takes in slow motion at least, and that any rounds in between take at most.
const SLOW: f64 = 3.0;
const LONGEST_BETWEEN: f64 = 8.0;
/// A shorter run has no chart.
const CHARTED: u64 = 12;

pub(super) fn shots(setup: &Setup, title: Option<&str>, start: &Moment, story: &Story) -> Vec<Shot> {
    let title = title.map_or_else(|| sentences::question(setup), str::to_owned);
    let mut shots = vec![card(title, None)];
    let [aim, robot, schedule] = sentences::opening(setup).map(|text| still(&[0], text));
    let first = story.scenes.first().map_or(0, |scene| scene.highlight.robot);
    shots.extend([aim, Shot { spotlight: Some(Many(vec![first])), ..robot }, schedule]);
    shots.extend(sentences::handicaps(setup).map(|text| still(&[0], text)));
    shots.extend(middle(setup, start, story));
    shots.extend(ending(setup, story));
    let (headline, meaning) = sentences::verdict(setup, &story.end);
    shots.push(card(headline, Some(meaning)));
    shots
}

/// Each scene slowly, and the rounds between them fast.
fn middle(setup: &Setup, start: &Moment, story: &Story) -> Vec<Shot> {
    let (mut shots, mut shown, mut state) = (Vec::<Shot>::new(), 0, start);
    for scene in &story.scenes {
        let (robot, mut from) = (scene.highlight.robot, scene.highlight.round - 1);
        match from - shown {
            0 | 1 => from = shown,
            // Rounds in which nothing shows need no words.
            _ if story.is_whole => {
                shots.push(Shot { seconds: Some(1.0), say: None, ..stretch(shown, from, String::new()) })
            }
            _ => shots.push(between(setup, shown, [state, &scene.before])),
        }
        if from > 0 && story.repeat.is_some_and(|repeat| repeat.since == from) {
            shots.push(still(&[from], "Remember this picture. It will come back.".to_owned()));
        }
        let mut shot = stretch(from, scene.highlight.until, sentences::scene(setup, scene));
        shot.seconds = shot.seconds.map(|seconds| seconds.max(SLOW));
        shot.inset = Some(robot);
        shots.push(shot);
        shown = scene.highlight.until;
        state = &scene.after;
    }
    if story.end.counters.rounds > shown {
        let rest = between(setup, shown, [state, &story.end]);
        let is_quiet = story.is_whole || (state.points == 1 && story.end.points == 1);
        shots.push(if is_quiet { Shot { seconds: Some(1.0), say: None, ..rest } } else { rest });
    }
    shots
}

fn ending(setup: &Setup, Story { end, repeat, .. }: &Story) -> Vec<Shot> {
    let rounds = end.counters.rounds;
    let correct = end.robots.iter().position(|robot| robot.fault.is_none());
    let last = still(&[rounds], sentences::ending(setup, end));
    let mut shots = match (end.verdict, repeat) {
        (Verdict::Livelock, &Some(repeat @ Repeat { since, period, .. })) => {
            let laps = (8.0 / period as f64).ceil().max(2.0) as u64;
            let last = (rounds + laps * period).min(setup.max_rounds).max(rounds);
            let lap = Shot { seconds: Some(9.0), ..stretch(rounds, last, sentences::for_ever(setup, repeat)) };
            vec![still(&[since, since + period], sentences::matching(repeat)), lap]
        }
        (Verdict::Stuck, _) => vec![Shot { inset: correct, ..last }],
        (Verdict::Gathered, _) => vec![Shot { follow: correct, ..last }],
        _ => vec![last],
    };
    if rounds >= CHARTED && end.verdict != Verdict::Livelock && setup.goal.is_gathering() {
        let say = "This is how far apart the robots were, round by round.".to_owned();
        shots.push(Shot { chart: Some(Chart::Diameter), say: Some(say), ..Shot::default() });
    }
    shots
}

fn between(setup: &Setup, from: u64, [before, after]: [&Moment; 2]) -> Shot {
    let rounds = after.counters.rounds - from;
    let shot = stretch(from, after.counters.rounds, sentences::between(setup, rounds, before, after));
    let epochs = after.counters.epochs - before.counters.epochs;
    let watchable = (0.7 * (rounds as f64).powf(0.6) * (epochs.max(1) as f64).powf(0.4)).round();
    Shot { seconds: shot.seconds.map(|seconds| seconds.max(watchable.min(LONGEST_BETWEEN))), ..shot }
}

fn stretch(from: u64, to: u64, text: String) -> Shot {
    let [from, to] = [from, to].map(|round| Some(When::After(round as f64)));
    Shot { from, to, seconds: Some(reading_time(&text)), say: Some(short(text)), ..Shot::default() }
}

fn still(rounds: &[u64], text: String) -> Shot {
    let at = Some(Many(rounds.iter().map(|&round| When::After(round as f64)).collect()));
    Shot { at, seconds: Some(reading_time(&text)), say: Some(short(text)), ..Shot::default() }
}

fn card(title: String, text: Option<String>) -> Shot {
    Shot { card: Some(short(title)), say: text.map(short), ..Shot::default() }
}

/// A user's title or name of a colour can be of any length.
fn short(text: String) -> String {
    if text.chars().count() <= LONGEST_CAPTION {
        text
    } else {
        text.chars().take(LONGEST_CAPTION - 1).chain(['…']).collect()
    }
}
