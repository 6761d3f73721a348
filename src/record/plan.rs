//! Turns a scenario into shots and the runs that they show. A plain video is a film of one shot.

use super::charts::ComparedSeeds;
use super::measure::MeasuredRun;
use crate::engine::{Align, Catalogue};
use crate::figure::{missing_letters, words};
use crate::input::Many;
use crate::scenario::presentation::{Camera, Presentation};
use crate::scenario::shot::{Chart, Shot};
use crate::scenario::{Scenario, When};
use crate::study::compare;
use crate::{Error, Result};

/// Each is a world of its own, and is kept until the film is made.
const MOST_RUNS: usize = 200;

/// A mistake in a shot, with the key that it is in.
pub(super) type Mistake = (&'static str, Error);

pub(super) struct Plan {
    pub(super) scenario: Scenario,
    pub(super) shots: Vec<PlannedShot>,
    pub(super) runs: Vec<MeasuredRun>,
    /// What each of those is a run of.
    sources: Vec<Scenario>,
    /// Whether it is one frame of a plain video.
    pub(super) is_still: bool,
}

pub(super) struct PlannedShot {
    pub(super) written: Shot,
    pub(super) shown: Presentation,
    /// None for a card or a comparison.
    pub(super) panes: Vec<ShotPane>,
    pub(super) align: Align,
    pub(super) compared: Option<ComparedSeeds>,
}

#[derive(Clone)]
pub(super) struct ShotPane {
    /// Its place in the plan's list.
    pub(super) run: usize,
    pub(super) label: String,
    /// Where it is held still.
    pub(super) at: Option<When>,
}

impl PlannedShot {
    /// Whether it shows robots, and so is neither a card nor a chart.
    pub(super) fn is_staged(&self) -> bool {
        self.written.card.is_none() && self.written.chart.is_none()
    }

    pub(super) fn has_runs_of(&self, other: &Self) -> bool {
        self.panes.iter().map(|pane| pane.run).eq(other.panes.iter().map(|pane| pane.run))
    }
}

impl Plan {
    /// Refuses all that can be known to be wrong before any round is played. `still` counts only without shots.
    pub(super) fn new(scenario: &Scenario, catalogue: &Catalogue, still: Option<When>) -> Result<Self> {
        scenario.check_video()?;
        let Presentation { from, to, ref shots, .. } = scenario.video;
        let plain = [match still {
            Some(when) => Shot { at: Some(Many(vec![when])), ..Shot::default() },
            None => Shot { from, to, seconds: scenario.video.seconds, ..Shot::default() },
        }];
        let is_still = still.is_some() && shots.is_empty();
        let mut plan =
            Self { scenario: scenario.clone(), shots: Vec::new(), runs: Vec::new(), sources: Vec::new(), is_still };
        for (index, shot) in (if shots.is_empty() { &plain[..] } else { shots }).iter().enumerate() {
            let planned = plan.plan(shot, catalogue).map_err(|mistake| plan.blame(index, mistake))?;
            plan.shots.push(planned);
        }
        Ok(plan)
    }

    pub(super) fn is_film(&self) -> bool {
        !self.scenario.video.shots.is_empty()
    }

    /// Points at the line of a mistake in this shot.
    pub(super) fn blame(&self, shot: usize, (key, error): Mistake) -> Error {
        match key {
            _ if error.file().is_some() && key != "scenario" => error,
            _ if self.is_film() => self.scenario.blame_shot(error, shot, key),
            _ => self.scenario.blame_video(error, key),
        }
    }

    fn plan(&mut self, written: &Shot, catalogue: &Catalogue) -> Result<PlannedShot, Mistake> {
        let shown = written.over(&self.scenario.video);
        let mut shot =
            PlannedShot { written: written.clone(), shown, panes: Vec::new(), align: Align::Round, compared: None };
        if written.card.is_some() {
            return Ok(shot);
        }
        let other = written.scenario.as_ref().map(|other| other.open()).transpose();
        let other = other.map_err(|error| ("scenario", error))?;
        let mut scenario = Scenario { video: shot.shown.clone(), ..other.unwrap_or_else(|| self.scenario.clone()) };
        shot.shown.title = shot.shown.title.or_else(|| self.scenario.title.clone()).or(scenario.title.take());
        let lists = [
            ("scenario", written.scenario.is_some()),
            ("algorithms", !shot.shown.algorithms.is_empty()),
            ("schedulers", !shot.shown.schedulers.is_empty()),
        ];
        let cause = lists.iter().find(|(_, is_given)| *is_given).map_or("variants", |&(key, _)| key);
        if written.chart == Some(Chart::Comparison) {
            shot.compared =
                Some(ComparedSeeds::new(scenario, catalogue, written.runs).map_err(|error| (cause, error))?);
            return Ok(shot);
        }
        for (label, pane) in compare::panes(&scenario).map_err(|error| (cause, error))? {
            let run = self.find_run(pane, catalogue).map_err(|error| (cause, error))?;
            shot.panes.push(ShotPane { run, label, at: None });
        }
        if shot.panes.len() > 1 {
            shot.align = shot.shown.align;
        }
        hold(&mut shot)?;
        self.check_robots(&shot)?;
        for pane in &shot.panes {
            let run = &mut self.runs[pane.run];
            run.want(shot.align, pane.at.or(written.to).unwrap_or(When::End).playhead());
            run.want(shot.align, written.from.unwrap_or(When::START).playhead());
            if written.chart.is_some() {
                run.want_history();
            }
        }
        Ok(shot)
    }

    /// Shots of one run share it, and with it the camera's track.
    fn find_run(&mut self, pane: Scenario, catalogue: &Catalogue) -> Result<usize> {
        let source = Scenario { title: None, description: None, video: Presentation::default(), ..pane };
        if let Some(known) = self.sources.iter().position(|known| *known == source) {
            return Ok(known);
        }
        if self.runs.len() == MOST_RUNS {
            return Err(Error::new(format!("a film shows at most {MOST_RUNS} runs")).fix("make several films"));
        }
        self.runs.push(MeasuredRun::new(&source.resolve(catalogue)?));
        self.sources.push(source);
        Ok(self.runs.len() - 1)
    }

    fn check_robots(&self, PlannedShot { written, shown, panes, .. }: &PlannedShot) -> Result<(), Mistake> {
        let count = panes.iter().map(|pane| self.runs[pane.run].setup().robots.len()).min().unwrap_or(0);
        let followed = (shown.camera == Camera::Follow).then_some(("follow", shown.follow, "to follow"));
        let inset = written.inset.map(|robot| ("inset", robot, "for the inset"));
        let lit = written.spotlight.iter().flat_map(|robots| &robots.0);
        let lit = lit.map(|&robot| ("spotlight", robot, "for the spotlight"));
        if let Some((key, robot, role)) = followed.into_iter().chain(inset).chain(lit).find(|named| named.1 >= count) {
            let fix = format!("robots count from 0, and this run has {}", words::counted(count as u64, "robot"));
            return Err((key, Error::new(format!("there is no robot {robot} {role}")).fix(fix)));
        }
        let single = match written.chart {
            Some(Chart::Colours | Chart::Transitions) => Some(("chart", "this chart")),
            _ => written.inset.map(|_| ("inset", "an inset")),
        };
        match single.filter(|_| panes.len() > 1) {
            Some((key, what)) => {
                let error = Error::new(format!("{what} is of one run, and the shot has {} panes", panes.len()));
                Err((key, error.fix("leave it one pane, as with `schedulers = [\"ssync\"]`")))
            }
            None => Ok(()),
        }
    }

    /// Plays one round, or one seed of a comparison. Returns false if none is left to play.
    pub(super) fn step(&mut self) -> Result<bool> {
        for run in &mut self.runs {
            if run.step()? {
                return Ok(true);
            }
        }
        for compared in self.shots.iter_mut().filter_map(|shot| shot.compared.as_mut()) {
            if compared.step()? {
                return Ok(true);
            }
        }
        self.runs.iter_mut().for_each(MeasuredRun::end_measuring);
        Ok(false)
    }

    /// The assumptions that its runs break, each once.
    pub(super) fn warnings(&self) -> Vec<String> {
        let of_shot = |shot: &PlannedShot| {
            compare::warnings(shot.panes.iter().map(|pane| {
                let run = &self.runs[pane.run];
                let is_only_run = pane.run == shot.panes[0].run && !shot.shown.has_lists();
                (if is_only_run { "" } else { pane.label.as_str() }, &**run.setup(), run.warnings())
            }))
        };
        self.shots.iter().flat_map(of_shot).collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// Says so if the font lacks a letter of its words.
    pub(super) fn notice(&self) -> Option<String> {
        let texts = self.shots.iter().flat_map(|shot| [&shot.shown.title, &shot.written.card, &shot.written.say]);
        texts.flatten().find_map(|text| missing_letters(text))
    }
}

/// Gives the panes the moments of `at`: all the same one, or else a pane for each.
fn hold(shot: &mut PlannedShot) -> Result<(), Mistake> {
    match (shot.written.at.as_ref().map_or(&[][..], |moments| &moments.0), &mut shot.panes[..]) {
        ([], _) => {}
        (&[when], panes) => panes.iter_mut().for_each(|pane| pane.at = Some(when)),
        (moments, [pane]) => {
            let label = |when| match when {
                When::START => "the start".to_owned(),
                When::After(rounds) => format!("round {rounds}"),
                When::End => "the end".to_owned(),
            };
            let run = pane.run;
            shot.panes = moments.iter().map(|&when| ShotPane { run, label: label(when), at: Some(when) }).collect();
        }
        _ => {
            let error = Error::new("the lists make several panes, and `at` asks for a pane for each of its moments");
            return Err(("at", error.fix("give one moment, or empty the lists, as with `schedulers = []`")));
        }
    }
    Ok(())
}
