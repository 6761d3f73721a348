//! "Find a bad schedule": the verifier, in the background.

use std::time::Duration;

use bevy_egui::egui::{ScrollArea, Ui};

use crate::scenario::Scenario;
use crate::verify::{Counterexample, Verification, Verifier, VerifierOptions, VerifierVerdict};
use crate::viewer::document::is_same_run;
use crate::viewer::job::Job;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::theme::{BAD, GOOD, WARN};
use crate::viewer::kit::widgets::{self, muted, remark, strong};
use crate::viewer::{Mode, Viewer};
use crate::{Result, Work};

pub(crate) struct Search {
    /// What it searches, and then what it has loaded. It says nothing of any other run.
    subject: Scenario,
    job: Option<Job<Finding>>,
    result: Option<Result<Finding>>,
}

type Finding = (Verification<'static>, Option<Counterexample>);

impl Search {
    pub(crate) fn start(viewer: &Viewer) -> Self {
        let (scenario, catalogue) = (viewer.document.scenario().clone(), viewer.catalogue.clone());
        let job = Job::start(move || {
            let options = VerifierOptions { own_start: true, ..VerifierOptions::default() };
            let verification = Verifier::new(&scenario, &catalogue, options)?.search().finish()?;
            verification.counterexample().map(|found| (verification, found))
        });
        Self { subject: viewer.document.scenario().clone(), job: Some(job), result: None }
    }

    pub(crate) fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Shows the progress, then the result, over the stage. Returns whether it stays.
    pub(crate) fn show(&mut self, ui: &mut Ui, viewer: &mut Viewer) -> bool {
        if !is_same_run(&self.subject, viewer.document.scenario()) {
            return false;
        }
        if let Some(result) = Job::finish(&mut self.job, Duration::ZERO) {
            if let Ok((_, Some(found))) = &result {
                // As an edit, so that Undo brings back what was searched.
                viewer.document.edit(|scenario| {
                    // A user's algorithm stays in its file, so that mending it shows at once.
                    *scenario = Scenario { algorithm_text: scenario.algorithm_text.take(), ..found.scenario.clone() };
                });
                self.subject = viewer.document.scenario().clone();
                viewer.enter(Mode::Watch);
                viewer.clock.play(true);
            }
            self.result = Some(result);
        }
        match &self.result {
            None => {
                ui.label(strong("Searching every schedule…", 13.0));
            }
            Some(Ok(finding)) => report(ui, finding),
            Some(Err(error)) => drop(remark(ui, Icon::Warning, BAD, error.to_string())),
        }
        !widgets::button(ui, if self.is_running() { "Stop searching" } else { "Dismiss" }).clicked()
    }
}

fn report(ui: &mut Ui, (verification, counterexample): &Finding) {
    let (icon, colour, title) = match verification.verdict() {
        VerifierVerdict::Fails => (Icon::Cross, BAD, "Found a bad schedule, and loaded it"),
        VerifierVerdict::Holds => (Icon::Tick, GOOD, "No schedule defeats it from this start"),
        VerifierVerdict::Bounded => (Icon::Warning, WARN, "None found, but the search was not complete"),
    };
    remark(ui, icon, colour, strong(title, 13.0));
    let Some(found) = counterexample else {
        ui.label(muted(verification.scope()));
        return;
    };
    ui.label(muted(&found.headline));
    widgets::fold(ui, "Round by round", false, |ui| {
        ScrollArea::vertical().max_height(140.0).min_scrolled_height(140.0).show(ui, |ui| {
            found.story.iter().for_each(|line| drop(ui.label(muted(line).small())));
        });
    });
}
