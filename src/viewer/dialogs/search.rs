//! "Find a bad schedule": the verifier, in the background.

use bevy::prelude::*;
use bevy_egui::egui::{ProgressBar, ScrollArea, Ui};

use crate::stage::Pane;
use crate::study::{SearchProgress, WorstCase, WorstCaseSearch};
use crate::verify::VerifierVerdict;
use crate::viewer::clock::Clock;
use crate::viewer::document::{Document, is_same_run};
use crate::viewer::job::Job;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{ACCENT, BAD, GOOD, WARN};
use crate::viewer::kit::widgets::{self, muted, remark, strong};
use crate::viewer::shell::{Activity, AddProbe, AddUi, KeepAwake, Mode, Slot, SwitchMode, ViewerSystems};
use crate::{Catalogue, Result, Scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Actions.at(50).during(&[Mode::Watch, Mode::Edit, Mode::Play]), offer_search)
        .add_ui(Slot::Cards.at(10), show_search)
        .add_systems(Update, follow_search.in_set(ViewerSystems::Confirm))
        .add_systems(Update, hide_banner.in_set(ViewerSystems::Prepare))
        .keep_awake(Activity::Waiting, |search: Option<Res<Search>>| search.is_some_and(|search| search.is_running()))
        .add_probe("search", |search: If<Res<Search>>| search.found().map(WorstCase::sentence));
}

/// It exists while its card shows. Removing it ends the search.
#[derive(Resource)]
struct Search {
    /// What it searches, and then what it has loaded. It says nothing of any other run.
    subject: Scenario,
    state: SearchState,
}

enum SearchState {
    Searching(Job<WorstCase, SearchProgress>),
    Done(Box<Result<WorstCase>>),
}

impl Search {
    fn is_running(&self) -> bool {
        matches!(self.state, SearchState::Searching(_))
    }

    fn found(&self) -> Option<&WorstCase> {
        if let SearchState::Done(result) = &self.state { (**result).as_ref().ok() } else { None }
    }
}

fn offer_search(InMut(ui): InMut<Ui>, mut commands: Commands, document: Res<Document>, catalogue: Res<Catalogue>) {
    let hint = "Search every schedule for one that defeats the algorithm, and play it";
    if widgets::button(ui, "Find a bad schedule").on_hover_text(hint).clicked() {
        let (scenario, catalogue) = (document.scenario().clone(), catalogue.clone());
        let job =
            Job::prepare(move || WorstCaseSearch::from_own_start(&scenario, &catalogue), WorstCaseSearch::progress);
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
    let SearchState::Searching(job) = &search.state else { return };
    let Some(result) = job.poll() else { return };
    activity.raise(Activity::Moving);
    if let Ok(WorstCase { counterexample: Some(found), .. }) = &result {
        // As an edit, so that Undo brings back what was searched.
        document.edit(|scenario| {
            // A user's algorithm stays in its file, so that mending it shows at once.
            *scenario = Scenario { algorithm_text: scenario.algorithm_text.take(), ..found.scenario.clone() };
        });
        document.fresh = true;
        search.subject = document.scenario().clone();
        switches.write(SwitchMode(Mode::Watch));
        clock.play(true);
    }
    search.state = SearchState::Done(Box::new(result));
}

/// The card would lie on the banner, and the caption says how the run fails.
fn hide_banner(If(search): If<Res<Search>>, mut pane: Single<&mut Pane>) {
    pane.banner &= search.found().is_none_or(|worst| worst.counterexample.is_none());
}

fn show_search(InMut(ui): InMut<Ui>, mut commands: Commands, If(search): If<Res<Search>>) {
    widgets::card(ui, |ui| {
        match &search.state {
            SearchState::Searching(job) => show_progress(ui, job.progress()),
            SearchState::Done(result) => match &**result {
                Ok(worst) => report(ui, worst),
                Err(error) => widgets::explain(ui, error),
            },
        }
        if widgets::button(ui, if search.is_running() { "Stop searching" } else { "Dismiss" }).clicked() {
            commands.remove_resource::<Search>();
        }
    });
}

fn show_progress(ui: &mut Ui, SearchProgress { robots, states, share }: SearchProgress) {
    let whose = if robots == 0 { String::new() } else { format!(" of {}", counted(robots as u64, "robot")) };
    ui.label(strong(format!("Searching every schedule{whose}…"), 13.0));
    ui.add(ProgressBar::new(share).fill(ACCENT).desired_height(5.0))
        .on_hover_text("When the bar is full, it gives up.");
    ui.label(muted(format!("{} so far", counted(states as u64, "state"))));
}

fn report(ui: &mut Ui, worst: &WorstCase) {
    let (icon, colour) = match worst.verdict() {
        VerifierVerdict::Fails => (Icon::Cross, BAD),
        VerifierVerdict::Holds => (Icon::Tick, GOOD),
        VerifierVerdict::Bounded => (Icon::Warning, WARN),
    };
    remark(ui, icon, colour, strong(worst.sentence(), 13.0));
    let Some(found) = &worst.counterexample else {
        return widgets::fold(ui, "What was searched", false, |ui| {
            _ = ui.label(muted(worst.verification.scope()).small())
        });
    };
    widgets::fold(ui, "Round by round", false, |ui| {
        ScrollArea::vertical().max_height(140.0).min_scrolled_height(140.0).show(ui, |ui| {
            found.story.iter().for_each(|line| drop(ui.label(muted(line).small())));
        });
    });
}
