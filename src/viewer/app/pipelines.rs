//! Keeps the window awake until its shaders are compiled. Before that a frame is black, and it must not be the last.

use std::time::Duration;

use bevy::prelude::*;
use bevy::render::render_resource::PipelineCache;
use bevy::render::{MainWorld, RenderApp};

use crate::viewer::shell::{Activity, KeepAwake};

/// A pipeline that takes longer will never come.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) fn plugin(app: &mut App) {
    // A browser compiles them within a frame, behind the loading screen.
    if crate::files::IN_BROWSER {
        return;
    }
    app.insert_resource(Compiling(true))
        .keep_awake(Activity::Waiting, |compiling: Res<Compiling>, time: Res<Time<Real>>| {
            compiling.0 && time.elapsed() < PATIENCE
        })
        .keep_awake(Activity::Moving, resource_changed::<Compiling>);
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, tell_main_world);
}

#[derive(Resource, PartialEq)]
struct Compiling(bool);

fn tell_main_world(cache: Res<PipelineCache>, mut main_world: ResMut<MainWorld>) {
    // None is even asked for in the first frames.
    let is_compiling = cache.pipelines().next().is_none() || cache.waiting_pipelines().next().is_some();
    main_world.resource_mut::<Compiling>().set_if_neq(Compiling(is_compiling));
}
