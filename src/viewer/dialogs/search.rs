//! "Find a bad schedule": the verifier, in the background.

use bevy::prelude::*;
use bevy_egui::egui::{ScrollArea, Ui};

use crate::verify::{Counterexample, Verification, Verifier, VerifierOptions, VerifierSearch, VerifierVerdict};
use crate::viewer::clock::Clock;
use crate::viewer::document::{Document, is_same_run};
use crate::viewer::job::Job;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{BAD, GOOD, WARN};
use crate::viewer::kit::widgets::{self, muted, remark, strong};
use crate::viewer::shell::{Activity, AddUi, KeepAwake, Mode, Slot, SwitchMode, ViewerSystems};
use crate::{Catalogue, Result, Scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Actions.at(50).during(&[Mode::Watch, Mode::Edit, Mode::Play]), offer_search)
        .add_ui(Slot::Cards.at(10), show_search)
        .add_systems(Update, follow_search.in_set(ViewerSystems::Confirm))
        .keep_awake(Activity::Waiting, |search: Option<Res<Search>>| search.is_some_and(|search| search.is_running()));
}

/// It exists while its card shows. Removing it ends the search.
#[derive(Resource)]
struct Search {
    /// What it searches, and then what it has loaded. It says nothing of any other run.
    subject: Scenario,
    state: SearchState,
}

enum SearchState {
    /// Its progress is the number of states so far.
    Searching(Job<Verification<'static>, usize>),
    Explaining(Job<Finding>),
    Done(Box<Result<Finding>>),
}

struct Finding {
    verdict: VerifierVerdict,
    scope: String,
    counterexample: Option<Counterexample>,
}

impl Search {
    fn is_running(&self) -> bool {
        !matches!(self.state, SearchState::Done(_))
    }
}

fn offer_search(InMut(ui): InMut<Ui>, mut commands: Commands, document: Res<Document>, catalogue: Res<Catalogue>) {
    let hint = "Search every schedule for one under which the robots never gather, and play it";
    if widgets::button(ui, "Find a bad schedule").on_hover_text(hint).clicked() {
        let (scenario, catalogue) = (document.scenario().clone(), catalogue.clone());
        let options = VerifierOptions { own_start: true, ..default() };
        let job =
            Job::prepare(move || Ok(Verifier::new(&scenario, &catalogue, options)?.search()), VerifierSearch::states);
        commands.insert_resource(Search { subject: document.scenario().clone(), state: SearchState::Searching(job) });
    }
}

fn follow_search(
    mut commands: Commands,
    If(mut search): If<ResMut<Search>>,
    mut document: ResMut<Document>,
    mut clock: ResMut<Clock>,
    mut switches: MessageWriter<SwitchMode>,
    mut activity: ResMut<Activity>,
) {
    if !is_same_run(&search.subject, document.scenario()) {
        return commands.remove_resource::<Search>();
    }
    let next = match &search.state {
        SearchState::Searching(job) => {
            job.poll().map(|searched| SearchState::Explaining(Job::once(|| explain(&searched?))))
        }
        SearchState::Explaining(job) => job.poll().map(|finding| SearchState::Done(Box::new(finding))),
        SearchState::Done(_) => None,
    };
    let Some(next) = next else { return };
    activity.raise(Activity::Moving);
    if let SearchState::Done(result) = &next
        && let Ok(Finding { counterexample: Some(found), .. }) = &**result
    {
        // As an edit, so that Undo brings back what was searched.
        document.edit(|scenario| {
            // A user's algorithm stays in its file, so that mending it shows at once.
            *scenario = Scenario { algorithm_text: scenario.algorithm_text.take(), ..found.scenario.clone() };
        });
        search.subject = document.scenario().clone();
        switches.write(SwitchMode(Mode::Watch));
        clock.play(true);
    }
    search.state = next;
}

fn explain(verification: &Verification) -> Result<Finding> {
    Ok(Finding {
        verdict: verification.verdict(),
        scope: verification.scope(),
        counterexample: verification.counterexample()?,
    })
}

fn show_search(InMut(ui): InMut<Ui>, mut commands: Commands, If(search): If<Res<Search>>) {
    widgets::card(ui, |ui| {
        if search.is_running() {
            ui.label(strong("Searching every schedule…", 13.0));
        }
        match &search.state {
            SearchState::Searching(job) => {
                _ = ui.label(muted(format!("{} so far", counted(job.progress() as u64, "state"))))
            }
            SearchState::Explaining(_) => _ = ui.label(muted("Writing down what was found")),
            SearchState::Done(result) => match &**result {
                Ok(finding) => report(ui, finding),
                Err(error) => _ = remark(ui, Icon::Warning, BAD, error.to_string()),
            },
        }
        if widgets::button(ui, if search.is_running() { "Stop searching" } else { "Dismiss" }).clicked() {
            commands.remove_resource::<Search>();
        }
    });
}

fn report(ui: &mut Ui, finding: &Finding) {
    let (icon, colour, title) = match finding.verdict {
        VerifierVerdict::Fails => (Icon::Cross, BAD, "Found a bad schedule, and loaded it"),
        VerifierVerdict::Holds => (Icon::Tick, GOOD, "No schedule defeats it from this start"),
        VerifierVerdict::Bounded => (Icon::Warning, WARN, "None found, but the search was not complete"),
    };
    remark(ui, icon, colour, strong(title, 13.0));
    let Some(found) = &finding.counterexample else {
        ui.label(muted(&finding.scope));
        return;
    };
    ui.label(muted(&found.headline));
    widgets::fold(ui, "Round by round", false, |ui| {
        ScrollArea::vertical().max_height(140.0).min_scrolled_height(140.0).show(ui, |ui| {
            found.story.iter().for_each(|line| drop(ui.label(muted(line).small())));
        });
    });
}
