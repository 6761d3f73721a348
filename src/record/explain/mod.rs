//! Directs a film of any run: the aim, each phase in plain words, the decisive rounds slowly, and the verdict.
//!
//! It plays the run twice: to find the rounds worth a shot (`highlights`), and then to look at those closely.

mod highlights;
mod script;
mod sentences;

use std::time::Duration;

use web_time::Instant;

use highlights::{Highlight, HighlightFinder};

use crate::engine::{Moment, Repeat, Run};
use crate::model::Colour;
use crate::record::has_passed;
use crate::scenario::presentation::Presentation;
use crate::{Catalogue, Error, Result, Scenario, Work};

/// The [`Work`] of writing the shots that explain a scenario's run. It gives the scenario with those shots.
pub(crate) struct Explanation {
    scenario: Scenario,
    run: Run,
    start: Moment,
    pass: Pass,
}

enum Pass {
    Find(HighlightFinder),
    /// With the highlights still to come, last first.
    Watch(Vec<Highlight>, Box<Story>),
    Done,
}

/// What there is to tell.
struct Story {
    scenes: Vec<Scene>,
    end: Moment,
    repeat: Option<Repeat>,
    /// Whether the scenes hold every round in which something happens.
    is_whole: bool,
}

/// A highlight as it was played.
struct Scene {
    highlight: Highlight,
    /// Around its first round.
    before: Moment,
    after: Moment,
    /// The colour that its robot decides on, if it looks in that round.
    decided: Option<Colour>,
}

impl Explanation {
    pub(crate) fn new(scenario: &Scenario, catalogue: &Catalogue) -> Result<Self> {
        let run = Run::new(&scenario.resolve(catalogue)?);
        Ok(Self { scenario: scenario.clone(), start: run.moment(), run, pass: Pass::Find(HighlightFinder::default()) })
    }

    /// The algorithm's assumptions that the scenario breaks.
    pub(super) fn warnings(&self) -> &[String] {
        self.run.warnings()
    }

    /// What of the scenario's `[video]` table it leaves out.
    pub(super) fn notice(&self) -> Option<String> {
        let video = &self.scenario.video;
        let left_out = [
            (!video.shots.is_empty(), "the scenario's own shots"),
            (video.has_lists(), "the lists of panes"),
            (video.from.is_some() || video.to.is_some(), "`from` and `to`"),
        ];
        let left_out: Vec<&str> = left_out.iter().filter(|(is_given, _)| *is_given).map(|&(_, what)| what).collect();
        (!left_out.is_empty())
            .then(|| format!("the explanation is of one whole run, without {}", left_out.join(" or ")))
    }

    /// Plays one round. Returns the scenario once its shots are written.
    pub(super) fn step(&mut self) -> Result<Option<Scenario>> {
        let run = &mut self.run;
        self.pass = match std::mem::replace(&mut self.pass, Pass::Done) {
            Pass::Find(mut finder) if !run.is_over() => {
                run.step()?;
                finder.note(run);
                Pass::Find(finder)
            }
            Pass::Find(finder) => {
                let (mut highlights, is_whole) = finder.choose(run);
                let story = Story { scenes: Vec::new(), end: run.moment(), repeat: run.repeat(), is_whole };
                highlights.reverse();
                *run = Run::new(run.setup());
                Pass::Watch(highlights, Box::new(story))
            }
            Pass::Watch(highlights, story) if highlights.is_empty() => return Ok(Some(self.directed(&story))),
            Pass::Watch(mut highlights, mut story) => {
                match highlights.pop_if(|next| next.round <= run.rounds() + 1) {
                    Some(highlight) => story.scenes.push(watch(run, highlight)?),
                    None => run.step()?,
                }
                Pass::Watch(highlights, story)
            }
            Pass::Done => return Err(Error::new("the explanation has already ended")),
        };
        Ok(None)
    }

    fn directed(&self, story: &Story) -> Scenario {
        let (setup, video) = (self.run.setup(), self.scenario.video.clone());
        let title = video.title.as_ref().or(self.scenario.title.as_ref()).filter(|title| !title.is_empty());
        let shots = script::shots(setup, title.map(String::as_str), &self.start, story);
        // The words are in the captions, so the codes go, and the lights carry the names that the rule has for them.
        let letters = video.letters || (2..=6).contains(&setup.about().colours.len());
        let video = Presentation {
            shots,
            captions: false,
            letters,
            from: None,
            to: None,
            schedulers: Vec::new(),
            algorithms: Vec::new(),
            variants: Vec::new(),
            ..video
        };
        Scenario { video, ..self.scenario.clone() }
    }
}

/// Plays the first round of `highlight`.
fn watch(run: &mut Run, highlight: Highlight) -> Result<Scene> {
    let before = run.moment();
    let decided = run.look(highlight.robot, None, |_, decision, _| decision.colour)?;
    run.step()?;
    Ok(Scene { highlight, before, after: run.moment(), decided })
}

impl Work for Explanation {
    type Output = Scenario;

    fn work(&mut self, slice: Duration) -> Result<Option<Scenario>> {
        let deadline = Instant::now().checked_add(slice);
        loop {
            let directed = self.step()?;
            if directed.is_some() || has_passed(deadline) {
                return Ok(directed);
            }
        }
    }
}
