//! Saves a figure of the run, as `gatherlight figure` draws it.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::{PathField, saved};
use crate::plugin::HostedRun;
use crate::viewer::document::Document;
use crate::viewer::job::Job;
use crate::viewer::kit::widgets::{self, FIELD, choose_value, field, muted, toggle};
use crate::viewer::notices::Notice;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{Activity, AddDialog, AddUi, KeepAwake, Slot, ViewerSystems, open_dialog};
use crate::{Catalogue, DrawnFigure, Figure, FigureKind, When};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::FileMenu.at(16), offer_figure)
        .add_dialog(show_form)
        .add_systems(Update, finish_figures.in_set(ViewerSystems::Act))
        .keep_awake(Activity::Waiting, any_with_component::<FigureJob>);
}

#[derive(Component)]
struct FigureForm {
    kind: FigureKind,
    stops_at_playhead: bool,
}

#[derive(Component)]
struct FigureJob {
    path: PathBuf,
    job: Job<DrawnFigure>,
}

fn offer_figure(InMut(ui): InMut<Ui>, mut commands: Commands, document: Res<Document>, run: Focused<&HostedRun>) {
    if widgets::menu_item(ui, true, "Save a figure…", "") {
        let form = FigureForm { kind: FigureKind::Trajectories, stops_at_playhead: false };
        commands.queue(open_dialog((form, PathField::new(&document.suggest(run.about(), "svg"), true))));
    }
}

fn show_form(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    dialog: Single<(&mut FigureForm, &mut PathField)>,
    document: Res<Document>,
    catalogue: Res<Catalogue>,
    run: Focused<&HostedRun>,
) -> bool {
    let (mut form, mut path_field) = dialog.into_inner();
    widgets::dialog(ui, "Save a figure", 440.0, |ui| {
        ui.label(muted("A flat drawing for a paper, as .pdf, .svg, .png or .tex."));
        let entered = path_field.line(ui);
        let kind = field(ui, "Kind", "What it shows", |ui| choose_value(ui, "Kind", FIELD, form.kind));
        form.kind = kind.unwrap_or(form.kind);
        field(ui, "Stop at the playhead", "Otherwise it is of the whole run, or of its start", |ui| {
            toggle(ui, "Stop at the playhead", &mut form.stops_at_playhead)
        });
        if let Some(path) = path_field.confirm(ui, "Save", entered) {
            let at = if form.stops_at_playhead { up_to(run.rounds(), form.kind) } else { Vec::new() };
            let figure = Figure::new(document.scenario(), &catalogue).with_kind(form.kind).at(at);
            commands.spawn(FigureJob { path: path.clone(), job: Job::start(figure.saving(path)) });
            ui.close();
        }
    })
}

fn up_to(rounds: f64, kind: FigureKind) -> Vec<When> {
    let earlier = if kind == FigureKind::Strip { vec![0.0, (rounds / 2.0).floor()] } else { Vec::new() };
    earlier.into_iter().chain([rounds]).map(When::After).collect()
}

fn finish_figures(mut commands: Commands, figures: Query<(Entity, &FigureJob)>, mut notices: MessageWriter<Notice>) {
    for (entity, FigureJob { path, job }) in &figures {
        let Some(result) = job.poll() else { continue };
        commands.entity(entity).despawn();
        notices.write(match result {
            Ok(drawn) if drawn.notices.is_empty() => saved(path),
            Ok(drawn) => Notice::Done(format!("Made {}\nNote: {}", path.display(), drawn.notices.join("; "))),
            Err(error) => Notice::Problem(error),
        });
    }
}
