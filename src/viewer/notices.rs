//! What the window tells the user, on cards over the stage: what was done, and what could not be.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use web_time::Instant;

use super::kit::icons::Icon;
use super::kit::theme::GOOD;
use super::kit::widgets::{self, remark};
use super::shell::{Activity, AddProbe, AddUi, Slot, ViewerSystems};
use crate::Error;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notices>()
        .add_message::<Notice>()
        .add_ui(Slot::Cards.at(30), show_notices)
        .add_systems(Update, take_notices.in_set(ViewerSystems::Report))
        .add_probe("notice", |notices: Res<Notices>| notices.done.as_ref().map(|(text, _)| text.clone()));
}

#[derive(Message, Clone)]
pub(crate) enum Notice {
    /// A line that shows for a few seconds.
    Done(String),
    /// Why the last thing asked for could not be done. It shows until it is dismissed or solved.
    Problem(Error),
    Solved,
}

#[derive(Resource, Default)]
pub(crate) struct Notices {
    /// With the time at which it goes.
    done: Option<(String, Instant)>,
    problem: Option<Error>,
}

impl Notices {
    pub(crate) fn problem(&self) -> Option<&Error> {
        self.problem.as_ref()
    }
}

fn take_notices(mut heard: MessageReader<Notice>, mut notices: ResMut<Notices>, mut activity: ResMut<Activity>) {
    let now = Instant::now();
    if notices.done.take_if(|(_, until)| *until < now).is_some() || !heard.is_empty() {
        activity.raise(Activity::Moving);
    }
    for notice in heard.read().cloned() {
        match notice {
            Notice::Done(text) => {
                let until = now + Duration::from_millis(2500 + 35 * text.len() as u64);
                notices.done = Some((text, until));
            }
            Notice::Problem(error) => notices.problem = Some(error),
            Notice::Solved => notices.problem = None,
        }
    }
    if notices.done.is_some() {
        activity.raise(Activity::Waiting);
    }
}

fn show_notices(InMut(ui): InMut<Ui>, mut notices: ResMut<Notices>) {
    if let Some((text, _)) = &notices.done {
        widgets::card(ui, |ui| remark(ui, Icon::Tick, GOOD, text));
    }
    notices.problem.take_if(|error| {
        widgets::card(ui, |ui| {
            widgets::explain(ui, error);
            widgets::button(ui, "OK").clicked()
        })
    });
}
