//! Opens egui's pass before each frame's systems and closes it after them, and lets the window sleep.

use std::time::Duration;

use bevy::input::keyboard::Key;
use bevy::prelude::*;
use bevy::window::WindowResized;
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::egui::Event;
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiContext, EguiContextSettings, EguiFullOutput, EguiInput, EguiInputSet, EguiPreUpdateSet};
use web_time::Instant;

use crate::viewer::job::{HAS_THREADS, share_frame};
use crate::viewer::kit::theme;
use crate::viewer::shell::{Activity, AddProbe, FrameSeconds, Gui, KeepAwake, ViewerSystems};

/// Frames drawn after the last change, for layouts to settle and the renderer to catch up.
const SETTLING: u8 = 3;
/// In seconds.
const LONGEST_FRAME: f64 = 0.25;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Pacing>()
        .add_systems(Startup, take_over_egui)
        .add_systems(PreUpdate, hold_modifiers.after(EguiInputSet::InitReading).before(EguiInputSet::ReadBevyMessages))
        .add_systems(PreUpdate, (time_frame, begin_pass).after(EguiPreUpdateSet::BeginPass))
        .add_systems(Update, (end_pass, choose_pace).after(ViewerSystems::Report))
        .keep_awake(Activity::Moving, on_message::<WindowResized>)
        .add_probe("idle", |pacing: Res<Pacing>, now: Res<Activity>| *now == Activity::Idle && pacing.settling == 0);
}

#[derive(Resource, Default)]
struct Pacing {
    /// When the last frame began, unless the window has slept since.
    last: Option<Instant>,
    /// How many more frames are to be drawn at once.
    settling: u8,
}

/// The pass is run by hand, so that it spans the frame: the stage fits its panels, and its labels fit the stage.
fn take_over_egui(mut commands: Commands, egui: Single<(&mut EguiContext, &mut EguiContextSettings)>) {
    let (mut context, mut settings) = egui.into_inner();
    settings.run_manually = true;
    let context = context.get_mut().clone();
    context.options_mut(|options| options.max_passes = std::num::NonZeroUsize::MIN);
    theme::install(&context);
    commands.insert_resource(Gui(context));
}

/// bevy_egui gives every key of a frame the modifiers of the frame's end, so a slow frame would make Ctrl+S an S.
fn hold_modifiers(keys: Res<ButtonInput<Key>>, mut modifiers: ResMut<ModifierKeysState>) {
    let held = |key: Key| keys.pressed(key.clone()) || keys.just_released(key);
    modifiers.ctrl = held(Key::Control);
    modifiers.shift = held(Key::Shift);
    modifiers.win = held(Key::Super);
}

fn time_frame(mut pacing: ResMut<Pacing>, mut seconds: ResMut<FrameSeconds>) {
    let now = Instant::now();
    seconds.0 = pacing.last.replace(now).map_or(0.0, |last| (now - last).as_secs_f64().min(LONGEST_FRAME));
    if !HAS_THREADS {
        share_frame(Duration::from_secs_f64(seconds.0));
    }
}

fn begin_pass(
    gui: Res<Gui>,
    mut input: Single<&mut EguiInput>,
    mut activity: ResMut<Activity>,
    mut later: Local<Vec<Event>>,
) {
    // bevy_egui reports the modifiers in every frame, and egui never rests while there are events.
    if input.events == [Event::ModifiersChanged(gui.input(|state| state.modifiers))] {
        input.events.clear();
    }
    end_at_release(&mut input.events, &mut later);
    if !input.events.is_empty() {
        activity.raise(Activity::Moving);
    }
    gui.begin_pass(input.take());
}

/// egui puts a click where the pointer is at the end of the frame. So what follows a release must wait if the
/// pointer moves on, or is gone, as a finger is.
fn end_at_release(events: &mut Vec<Event>, later: &mut Vec<Event>) {
    events.splice(..0, later.drain(..));
    let release = events.iter().position(|event| matches!(event, Event::PointerButton { pressed: false, .. }));
    let moves_on = |&index: &usize| matches!(events[index], Event::PointerMoved(_) | Event::PointerGone);
    if let Some(index) = release.and_then(|release| (release..events.len()).find(moves_on)) {
        *later = events.split_off(index);
    }
}

fn end_pass(gui: Res<Gui>, mut output: Single<&mut EguiFullOutput>) {
    output.0 = Some(gui.end_pass());
}

fn choose_pace(activity: Res<Activity>, mut pacing: ResMut<Pacing>, mut winit: ResMut<WinitSettings>) {
    pacing.settling = if *activity == Activity::Moving { SETTLING } else { pacing.settling.saturating_sub(1) };
    let mode = match *activity {
        _ if pacing.settling > 0 => UpdateMode::Continuous,
        Activity::Idle => UpdateMode::reactive_low_power(Duration::from_secs(3600)),
        _ if HAS_THREADS => UpdateMode::reactive_low_power(Duration::from_millis(200)),
        _ => UpdateMode::Continuous,
    };
    if mode != UpdateMode::Continuous {
        pacing.last = None;
    }
    *winit = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
