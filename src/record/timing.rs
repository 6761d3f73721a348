//! Gives each shot its frames and its pace, once the runs are measured, and decides how it joins the shot before.

use super::pace::{Pace, Stretch};
use super::plan::{Mistake, Plan, PlannedShot};
use crate::engine::Align;
use crate::figure::words;
use crate::scenario::When;
use crate::scenario::presentation::MOST_SECONDS;
use crate::{Error, Result};

/// In seconds. Half of it is in the shot before.
const FADE: f64 = 0.6;
const CHART: f64 = 6.0;

pub(super) struct Timing {
    /// Its first frame in the film.
    pub(super) first: u64,
    pub(super) frames: u64,
    pub(super) pace: Pace,
    /// The frames of the fade on each side of its beginning.
    pub(super) fade: u64,
    /// Whether it takes up the picture of the shot before, so that the camera glides.
    pub(super) goes_on: bool,
}

impl Timing {
    pub(super) fn end(&self) -> u64 {
        self.first + self.frames
    }

    /// Where a pane of its `shot` is, in a frame counted from the shot's first.
    pub(super) fn playhead(&self, plan: &Plan, shot: &PlannedShot, pane: usize, frame: u64) -> f64 {
        let run = &plan.runs[shot.panes[pane].run];
        match shot.panes[pane].at {
            Some(When::End) => run.timeline.end(Align::Round),
            Some(When::After(clock)) => run.playhead(shot.align, clock),
            None => self.pace.playhead(run, shot.align, frame),
        }
    }
}

/// How long it takes to read `text` aloud, without haste.
pub(super) fn reading_time(text: &str) -> f64 {
    ((1.0 + text.split_whitespace().count() as f64 / 3.2) * 2.0).ceil() / 2.0
}

pub(super) fn time_shots(plan: &Plan, fps: u32, notices: &mut Vec<String>) -> Result<Vec<Timing>> {
    let fps = f64::from(fps);
    // The length of the whole film is known only once each shot has its own.
    let timings = time(plan, fps, 1.0, notices)?;
    let natural = timings[timings.len() - 1].end() as f64 / fps;
    match plan.scenario.video.seconds.filter(|_| plan.is_film()) {
        Some(seconds) => time(plan, fps, seconds / time_exactly(plan)?, &mut Vec::new()),
        None if natural > MOST_SECONDS + 1.0 => {
            let error = Error::new(format!("the film lasts over {MOST_SECONDS} seconds")).fix("shorten its shots");
            Err(plan.blame(timings.len() - 1, ("seconds", error)))
        }
        None => Ok(timings),
    }
}

/// The film's own length in seconds, not rounded to frames.
fn time_exactly(plan: &Plan) -> Result<f64> {
    const FINE: f64 = 1e6;
    Ok(time(plan, FINE, 1.0, &mut Vec::new())?.last().map_or(1.0, |last| last.end() as f64 / FINE))
}

/// With every shot `stretched` to so many times its length.
fn time(plan: &Plan, fps: f64, stretched: f64, notices: &mut Vec<String>) -> Result<Vec<Timing>> {
    let (mut timings, mut seconds) = (Vec::<Timing>::new(), 0.0);
    for (index, shot) in plan.shots.iter().enumerate() {
        let stretch = stretch(plan, index, &timings, notices).map_err(|mistake| plan.blame(index, mistake))?;
        seconds += stretched * shot.written.seconds.unwrap_or_else(|| usual_seconds(shot, &stretch));
        // Each end is rounded by itself, so that the errors do not add up.
        let first = timings.last().map_or(0, Timing::end);
        let frames = if plan.is_still { 1 } else { ((seconds * fps).round() as u64).saturating_sub(first).max(1) };
        let mut timing = Timing { first, frames, pace: Pace::new(&stretch, frames, fps), fade: 0, goes_on: false };
        if let Some((last, before)) = timings.last().zip(plan.shots.get(index.wrapping_sub(1))) {
            let meets =
                |pane| last.playhead(plan, before, pane, last.frames - 1) == timing.playhead(plan, shot, pane, 0);
            timing.goes_on = shot.written.fade.is_none()
                && (shot.is_staged() && before.is_staged() && shot.shown.style == before.shown.style)
                && shot.has_runs_of(before)
                && (0..shot.panes.len()).all(meets);
            let fade = if timing.goes_on { 0.0 } else { shot.written.fade.unwrap_or(FADE) };
            timing.fade = ((fade / 2.0 * fps) as u64).min(frames / 2).min(last.frames / 2);
        }
        timings.push(timing);
    }
    Ok(timings)
}

fn usual_seconds(PlannedShot { written, .. }: &PlannedShot, stretch: &Stretch) -> f64 {
    let text = [&written.card, &written.say].map(|text| text.as_deref().unwrap_or_default()).join(" ");
    let least = match written {
        _ if written.chart.is_some() => CHART,
        _ if written.card.is_some() || written.at.is_some() => 2.0,
        _ => stretch.seconds(),
    };
    least.max(reading_time(&text))
}

/// The part of its runs that a shot shows, given the timings of those before it.
fn stretch<'a>(
    plan: &'a Plan,
    index: usize,
    earlier: &[Timing],
    notices: &mut Vec<String>,
) -> Result<Stretch<'a>, Mistake> {
    let shot @ PlannedShot { written, align, .. } = &plan.shots[index];
    let runs: Vec<_> = shot.panes.iter().map(|pane| &plan.runs[pane.run]).collect();
    let end = runs.iter().map(|run| run.end(*align).unwrap_or(f64::MAX)).fold(0.0, f64::max);
    let limit = runs.iter().map(|run| run.limit(*align)).fold(0.0, f64::max);
    let limit = if written.chart.is_some() { end } else { limit };
    let ends = format!("the run ends with {align} {}", words::number(limit));
    let clock = |when: When| if when == When::End { end } else { when.playhead() };

    let starts = written.at.iter().flat_map(|moments| &moments.0).map(|&when| ("at", when));
    let mut starts = starts.chain(written.from.map(|when| ("from", when)));
    if let Some((key, when)) = starts.find(|&(_, when)| clock(when) > limit && !plan.is_still) {
        let error = Error::new(format!("`{key}` is {}, but {ends}", when.playhead()));
        return Err((key, error.fix(format!("give an earlier {align}, or \"end\""))));
    }
    if let Some(moments) = &written.at {
        let at = clock(moments.0[0]).min(limit);
        return Ok(Stretch { runs, align: *align, from: at, to: at, lingers: false });
    }
    let asked = clock(written.to.unwrap_or(When::End));
    if asked > limit {
        let shot = if plan.is_film() { format!("shot {}: ", index + 1) } else { String::new() };
        notices.push(format!("{shot}{ends}, which is shown in place of {asked}"));
    }
    let is_to_the_end = written.to.is_none_or(|to| to == When::End);
    let left_off = left_off(plan, index, earlier).filter(|&clock| is_to_the_end || clock <= asked);
    let from = written.from.map(clock).or(left_off).unwrap_or(0.0);
    if from > asked && !is_to_the_end {
        let error = Error::new(format!("`to` is {asked}, which is before `from`, {}", words::number(from)));
        return Err(("to", error.fix("swap them")));
    }
    let lingers = is_to_the_end || (asked >= end && !runs.iter().any(|run| run.loops()));
    Ok(Stretch { runs, align: *align, from, to: asked.min(limit).max(from), lingers })
}

/// The clock at which the last shot of the same runs ended.
fn left_off(plan: &Plan, index: usize, earlier: &[Timing]) -> Option<f64> {
    let shot = &plan.shots[index];
    let is_alike = |other: &PlannedShot| other.is_staged() && other.has_runs_of(shot) && other.align == shot.align;
    let last = plan.shots[..index].iter().rposition(is_alike).filter(|_| shot.is_staged())?;
    let timing = &earlier[last];
    Some(match shot.panes.len() {
        1 => timing.playhead(plan, &plan.shots[last], 0, timing.frames - 1),
        _ => timing.pace.clocks()[1],
    })
}
