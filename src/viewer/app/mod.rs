//! Runs the viewer in a Bevy window, and lets that window sleep when nothing moves.

mod display;
mod render;

use std::time::{Duration, Instant};

use bevy::app::{AppExit, PreUpdate, Update};
use bevy::ecs::prelude::*;
use bevy::input::ButtonInput;
use bevy::input::keyboard::Key;
use bevy::window::{FileDragAndDrop, PrimaryWindow, Window, WindowCloseRequested, WindowResizeConstraints};
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::egui::Event;
use bevy_egui::input::ModifierKeysState;
use bevy_egui::{EguiContext, EguiContextSettings, EguiFullOutput, EguiInput, EguiInputSet, PrimaryEguiContext};

pub(crate) use display::has_display;

use super::kit::theme;
use super::probe::Probe;
use super::{Activity, Intent, Viewer};
use crate::scenario::presentation::Size;
use crate::stage::Panes;
use crate::{Error, Result};

/// In points.
const SMALLEST: [u32; 2] = [800, 500];
/// Frames drawn after the last change, for layouts to settle and the renderer to catch up.
const SETTLING: u8 = 3;
/// A frame that took longer than this, or a sleep, does not make the run jump.
const LONGEST_FRAME: f64 = 0.25;

/// Opens the window, and returns when it is closed.
pub(super) fn run(viewer: Viewer) -> Result<()> {
    let resize_constraints =
        WindowResizeConstraints { min_width: SMALLEST[0] as f32, min_height: SMALLEST[1] as f32, ..Default::default() };
    let window = Window {
        title: "gatherlight".to_owned(),
        resolution: size()?.into(),
        resize_constraints,
        ..Default::default()
    };
    let mut app = render::window_app(window)?;
    app.insert_non_send(viewer).add_systems(Update, (hear_window, draw).chain());
    app.add_systems(PreUpdate, hold_modifiers.after(EguiInputSet::InitReading).before(EguiInputSet::ReadBevyMessages));
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => {
            Err(Error::new("the window stopped after a graphics error").fix("`gatherlight run` needs no graphics"))
        }
    }
}

/// The size to open at, in points.
fn size() -> Result<[u32; 2]> {
    const VARIABLE: &str = "GATHERLIGHT_WINDOW_SIZE";
    let Some(text) = std::env::var(VARIABLE).ok().filter(|text| !text.is_empty()) else { return Ok([1280, 720]) };
    let Size { width, height } = text.parse().map_err(|error: Error| error.at(VARIABLE))?;
    Ok([width.max(SMALLEST[0]), height.max(SMALLEST[1])])
}

/// bevy_egui gives every key of a frame the modifiers of the frame's end, so a slow frame would make Ctrl+S an S.
fn hold_modifiers(keys: Res<ButtonInput<Key>>, mut modifiers: ResMut<ModifierKeysState>) {
    let held = |key: Key| keys.pressed(key.clone()) || keys.just_released(key);
    (modifiers.ctrl, modifiers.shift, modifiers.win) = (held(Key::Control), held(Key::Shift), held(Key::Super));
}

fn hear_window(
    mut viewer: NonSendMut<Viewer>,
    mut drops: MessageReader<FileDragAndDrop>,
    mut closes: MessageReader<WindowCloseRequested>,
    mut exit: MessageWriter<AppExit>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            viewer.open_file(path_buf.clone());
        }
    }
    if closes.read().count() > 0 {
        viewer.intend(Intent::Quit);
    }
    if viewer.closed {
        exit.write(AppExit::Success);
    }
    let title =
        format!("{}{} · gatherlight", viewer.document.title(), if viewer.document.is_unsaved() { " *" } else { "" });
    if window.title != title {
        window.title = title;
    }
}

#[derive(Default)]
struct Pacing {
    last: Option<Instant>,
    settling: u8,
    probe: Probe,
    /// Input that is kept for the next frame.
    later: Vec<Event>,
}

/// egui puts a click where the pointer is at the end of the frame. So what follows a release must wait if it moves on.
fn end_at_release(events: &mut Vec<Event>, later: &mut Vec<Event>) {
    events.splice(..0, later.drain(..));
    let release = events.iter().position(|event| matches!(event, Event::PointerButton { pressed: false, .. }));
    let moves_on = |&index: &usize| matches!(events[index], Event::PointerMoved(_));
    if let Some(index) = release.and_then(|release| (release..events.len()).find(moves_on)) {
        *later = events.split_off(index);
    }
}

type Egui<'a> = (&'a mut EguiContext, &'a mut EguiContextSettings, &'a mut EguiInput, &'a mut EguiFullOutput);

/// Runs egui by hand and before the stage, so that the stage fits the panels of the same frame.
fn draw(
    mut viewer: NonSendMut<Viewer>,
    mut panes: ResMut<Panes>,
    mut winit: ResMut<WinitSettings>,
    egui: Single<Egui, With<PrimaryEguiContext>>,
    mut pacing: Local<Pacing>,
) {
    let (mut context, mut settings, mut input, mut output) = egui.into_inner();
    let context = context.get_mut().clone();
    if !settings.run_manually {
        // bevy_egui may have begun this frame's pass already; fonts take a pass to load in any case.
        theme::install(&context);
        output.0 = Some(context.run_ui(input.take(), |_| {}));
        settings.run_manually = true;
        viewer.context = context;
        return;
    }
    let now = Instant::now();
    let mut seconds = pacing.last.replace(now).map_or(0.0, |last| (now - last).as_secs_f64().min(LONGEST_FRAME));
    // bevy_egui reports the modifiers in every frame, and egui never rests while there are events.
    if input.events == [Event::ModifiersChanged(context.input(|state| state.modifiers))] {
        input.events.clear();
    }
    end_at_release(&mut input.events, &mut pacing.later);
    let stirred = !input.events.is_empty();

    // The renderer has the panes between frames.
    if !panes.list.is_empty() {
        std::mem::swap(&mut *panes, &mut viewer.clock.panes);
    }
    output.0 = Some(context.run_ui(input.take(), |ui| {
        viewer.frame(ui, std::mem::take(&mut seconds));
        pacing.probe.collect(&context);
    }));
    let activity = viewer.activity();
    pacing.settling =
        if stirred || activity == Activity::Moving { SETTLING } else { pacing.settling.saturating_sub(1) };
    let idle = activity == Activity::Idle && pacing.settling == 0;
    pacing.probe.publish(&viewer, &context, idle);
    std::mem::swap(&mut *panes, &mut viewer.clock.panes);

    let mode = match activity {
        _ if pacing.settling > 0 || viewer.closed => UpdateMode::Continuous,
        Activity::Idle => UpdateMode::reactive_low_power(Duration::from_secs(3600)),
        _ => UpdateMode::reactive_low_power(Duration::from_millis(200)),
    };
    if pacing.settling == 0 {
        pacing.last = None;
    }
    *winit = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
