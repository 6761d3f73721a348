//! Whether the window may sleep. It draws no frames while nothing happens.

use bevy::prelude::*;

use super::order::ViewerSystems;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Activity>().add_systems(First, |mut activity: ResMut<Activity>| *activity = Activity::Idle);
}

/// The most that any feature has asked for in this frame.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Activity {
    #[default]
    Idle,
    /// Something goes on in the background, and is worth a look now and then.
    Waiting,
    /// The next frame will differ.
    Moving,
}

impl Activity {
    pub(crate) fn raise(&mut self, to: Self) {
        *self = to.max(*self);
    }
}

pub(crate) trait KeepAwake {
    /// Keeps the window at least this active while `condition` holds.
    fn keep_awake<M>(&mut self, level: Activity, condition: impl SystemCondition<M>) -> &mut Self;
}

impl KeepAwake for App {
    fn keep_awake<M>(&mut self, level: Activity, condition: impl SystemCondition<M>) -> &mut Self {
        let raise = move |mut activity: ResMut<Activity>| activity.raise(level);
        self.add_systems(Update, raise.run_if(condition).in_set(ViewerSystems::Report))
    }
}
