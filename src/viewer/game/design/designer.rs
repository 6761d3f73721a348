//! One rule in the making, and what has been found out about it.

use bevy::prelude::*;

use crate::game::design::{Attack, Defeat, Design, DesignSetting, DesignTask, Judgement};
use crate::game::{Level, Progress, Score};
use crate::viewer::game::scores::{HINT_COST, after_hints, stored_progress};
use crate::viewer::game::victory::Victory;
use crate::viewer::job::Job;
use crate::viewer::kit::numbers::counted;
use crate::{Catalogue, Error, Result, Scenario};

const FREE_TITLE: &str = "Your own rule";
const FREE_IDEA: &str =
    "Choose a model, build a rule, and let the verifier attack it. Save it, and every command takes the file.";

/// It outlasts the mode `Design`, so that the player comes back to the same rule.
#[derive(Resource)]
pub(super) struct Designer {
    pub(super) level: Option<&'static Level>,
    pub(super) progress: Progress,
    pub(super) design: Design,
    pub(super) past: Vec<Design>,
    pub(super) search: Option<Job<Judgement, usize>>,
    pub(super) finding: Finding,
    /// The rule of the run on the stage. A defeat stays there while the player mends the rule.
    pub(super) staged: Design,
    /// Whether the stage has yet to show the finding.
    pub(super) is_stale: bool,
    /// Why the last thing asked for was refused.
    pub(super) refusal: Option<String>,
    /// How many rows of the level's solution have been given away.
    pub(super) hints: usize,
    pub(super) victory: Option<Victory>,
    seed: u64,
}

pub(super) enum Finding {
    Untested,
    /// It is being run under one random schedule.
    Tried,
    Judged(Judgement),
    /// Each rule that can be built, with its defeat. One of them is staged.
    NoRuleWins(Vec<(Design, Defeat)>),
}

impl Designer {
    pub(super) fn new(level: Option<&'static Level>) -> Self {
        let progress = stored_progress();
        let kept = progress.rule(level).cloned().unwrap_or_else(|| Design::blank(DesignSetting::default()));
        let setting = level.and_then(|level| level.design.as_ref()).map_or(kept.setting, |task| task.setting);
        let design = kept.within(setting);
        Self {
            level,
            progress,
            staged: design.clone(),
            design,
            past: Vec::new(),
            search: None,
            finding: Finding::Untested,
            is_stale: true,
            refusal: None,
            hints: 0,
            victory: None,
            seed: 0,
        }
    }

    pub(super) fn task(&self) -> Option<&'static DesignTask> {
        self.level?.design.as_ref()
    }

    /// The defeat on the stage.
    pub(super) fn defeat(&self) -> Option<&Defeat> {
        match &self.finding {
            Finding::Judged(Judgement::Defeated(defeat)) => Some(defeat),
            Finding::NoRuleWins(all) => all.iter().find(|(rule, _)| *rule == self.staged).map(|(_, defeat)| defeat),
            _ => None,
        }
    }

    /// What the stage is to show.
    pub(super) fn scenario(&self) -> Scenario {
        let scenario = match self.defeat() {
            Some(defeat) => defeat.counterexample.scenario.clone(),
            None if self.staged.check().is_ok() => self.staged.trial(self.seed),
            None => Design::blank(self.staged.setting).trial(self.seed),
        };
        let (title, idea) = self.level.map_or((FREE_TITLE, FREE_IDEA), |level| (&level.title, &level.idea));
        Scenario { title: Some(title.to_owned()), description: Some(idea.to_owned()), ..scenario }
    }

    pub(super) fn edit(&mut self, design: Design) {
        if design != self.design {
            self.past.push(std::mem::replace(&mut self.design, design));
            self.note_change();
        }
    }

    pub(super) fn undo(&mut self) {
        if let Some(earlier) = self.past.pop() {
            self.design = earlier;
            self.note_change();
        }
    }

    fn note_change(&mut self) {
        self.progress.keep_rule(self.level, &self.design);
        self.search = None;
        self.refusal = None;
        let is_mending = matches!(self.finding, Finding::Judged(Judgement::Defeated(_)));
        if !is_mending || self.staged.setting != self.design.setting {
            self.find(Finding::Untested);
        }
    }

    fn find(&mut self, finding: Finding) {
        self.finding = finding;
        self.staged = self.design.clone();
        self.is_stale = true;
        self.search = None;
        self.refusal = None;
        self.victory = None;
    }

    pub(super) fn refuse(&mut self, error: &Error) {
        let words = error.to_string().replace("\n  fix: ", ": ");
        let mut letters = words.chars();
        self.refusal =
            Some(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect());
    }

    pub(super) fn try_once(&mut self) {
        if let Err(error) = self.design.check() {
            return self.refuse(&error);
        }
        self.seed += 1;
        self.is_stale = true;
        if !matches!(self.finding, Finding::Judged(Judgement::Holds(_))) {
            self.find(Finding::Tried);
        }
    }

    pub(super) fn attack(&mut self, catalogue: &Catalogue) {
        let (design, catalogue) = (self.design.clone(), catalogue.clone());
        self.refusal = None;
        self.search = Some(Job::prepare(move || design.attack(&catalogue), Attack::states));
    }

    pub(super) fn take_judgement(&mut self, judgement: Result<Judgement>) {
        match judgement {
            Ok(judgement) => self.find(Finding::Judged(judgement)),
            Err(error) => return self.refuse(&error),
        }
        self.celebrate();
    }

    /// The player says that no rule can win.
    pub(super) fn claim(&mut self, catalogue: &Catalogue) {
        let Some(task) = self.task() else { return };
        if task.solution().is_some() {
            let words = "Not so: here a rule exists that no schedule defeats. Keep looking, or take a hint.";
            self.refusal = Some(words.to_owned());
            return;
        }
        match task.defeat_every_rule(catalogue) {
            Ok(all) => self.find(Finding::NoRuleWins(all)),
            Err(error) => return self.refuse(&error),
        }
        if let (None, Finding::NoRuleWins(all)) = (self.defeat(), &self.finding) {
            self.staged = all[0].0.clone();
        }
        self.celebrate();
    }

    pub(super) fn can_hint(&self) -> bool {
        self.score().is_none() && self.task().is_some_and(|task| self.hints < task.solution.len().max(1))
    }

    /// None until the level is won.
    pub(super) fn score(&self) -> Option<Score> {
        let score = match self.finding {
            Finding::Judged(Judgement::Holds(_)) => self.level?.score_design(&self.design),
            Finding::NoRuleWins(_) => Score::NO_RULE_WINS,
            _ => return None,
        };
        Some(after_hints(score, self.hints > 0))
    }

    fn celebrate(&mut self) {
        let (heading, mut merits) = match self.finding {
            Finding::Judged(Judgement::Holds(_)) => ("Your rule holds", self.merits()),
            Finding::NoRuleWins(_) => ("Right: no rule can win", Vec::new()),
            _ => return,
        };
        merits.extend((self.hints > 0).then(|| (false, HINT_COST.to_owned())));
        if let Some((level, score)) = self.level.zip(self.score()) {
            self.progress.record(level, score);
        }
        let in_general =
            "No schedule that the verifier searches keeps these robots apart. The side panel says which those are.";
        self.victory = Some(Victory {
            heading: heading.to_owned(),
            shown: self.level.map_or(in_general, |level| &level.shown).to_owned(),
            stars: self.score().map(|score| score.stars),
            merits,
            ..Victory::default()
        });
    }

    /// The rule's colours and rows, against par.
    pub(super) fn merits(&self) -> Vec<(bool, String)> {
        let Some((level, task)) = self.level.zip(self.task()) else { return Vec::new() };
        let counts =
            [(self.design.colours(), task.colours, "colour"), (self.design.rows.len(), level.par as usize, "row")];
        counts.map(|(count, par, unit)| (count <= par, format!("{}; par is {par}", counted(count as u64, unit)))).into()
    }
}
