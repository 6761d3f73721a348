//! Stages for tests.

use bevy::math::Rect;

use super::{Pane, Panes};
use crate::engine::{Catalogue, Playback};
use crate::scenario::Scenario;

pub(crate) const SIZE: [u32; 2] = [962, 540];
pub(crate) const FPS: f64 = 30.0;

/// Two robots that swap places for ever, right through each other.
pub(crate) const SWAP: &str = "algorithm = 'to-other'
    scheduler = { kind = 'fsync' }
    model = { movement = 'rigid' }
    robots = [{ x = -5, y = 0 }, { x = 5, y = 0 }]";

/// A pane for each scenario, side by side.
pub(crate) fn stage(scenarios: &[&str]) -> Panes {
    let pane = |text: &&str| {
        let scenario = Scenario::from_text(text).unwrap();
        let mut playback = Playback::new(&scenario.resolve(&Catalogue::default()).unwrap());
        playback.set_endless(true);
        Pane::new(playback, scenario.video)
    };
    let mut panes = Panes { list: scenarios.iter().map(pane).collect(), ..Panes::default() };
    panes.tile(Rect::new(0.0, 0.0, SIZE[0] as f32, SIZE[1] as f32));
    panes.advance(0.0);
    panes
}

/// Plays on to `playhead` in so many frames, and shows each to `watch`.
pub(crate) fn play(panes: &mut Panes, playhead: f64, frames: u32, mut watch: impl FnMut(&Panes)) {
    let start = panes.list[0].playback.playhead();
    for frame in 1..=frames {
        let target = start + (playhead - start) * f64::from(frame) / f64::from(frames);
        panes.list.iter_mut().for_each(|pane| pane.playback.seek(target));
        panes.advance(1.0 / FPS);
        watch(panes);
    }
}
