//! The mode: what the stage and the side panel are used for.

use bevy::prelude::*;

use super::order::ViewerSystems;
use crate::Scenario;

pub(super) fn plugin(app: &mut App) {
    app.init_state::<Mode>()
        .add_message::<SwitchMode>()
        .add_systems(Update, change_mode.in_set(ViewerSystems::ChangeMode));
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    #[default]
    Watch,
    Edit,
    Compare,
    Play,
    Design,
}

/// The user asks for a mode. The feature that has that mode may refuse.
#[derive(Message, Clone, Copy)]
pub(crate) struct SwitchMode(pub(crate) Mode);

impl Mode {
    /// In the order of the top bar, each with its name and what it is for.
    pub(crate) const ALL: &[(Self, &str, &str)] = &[
        (Self::Watch, "Watch", "Watch one run, and see through a robot's eyes"),
        (Self::Edit, "Edit", "Place the robots yourself (E)"),
        (Self::Compare, "Compare", "Run the same start under several schedulers or algorithms"),
        (Self::Play, "Take over", "Be the scheduler yourself, from this moment on"),
        (Self::Design, "Design", "Build a rule by clicking, and let the verifier attack it"),
    ];
    /// Those with a timeline and tabs.
    pub(crate) const WATCHING: &[Self] = &[Self::Watch, Self::Compare];
    /// Those with a timeline.
    pub(crate) const TIMED: &[Self] = &[Self::Watch, Self::Compare, Self::Design];

    pub(crate) fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// The one that a scenario opens in.
    pub(crate) fn of(Scenario { video, .. }: &Scenario) -> Self {
        if video.has_lists() { Self::Compare } else { Self::Watch }
    }
}

/// Bevy would wait for the next frame, and this one would load and draw the new document in the old mode.
fn change_mode(world: &mut World) {
    if !matches!(world.resource::<NextState<Mode>>(), NextState::Unchanged) {
        world.run_schedule(StateTransition);
    }
}
