//! Stages for tests.

use bevy::math::Rect;

use super::{PaneCamera, Panes};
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
    let mut panes = Panes::default();
    for text in scenarios {
        let scenario = Scenario::from_text(text).unwrap();
        let mut playback = Playback::new(&scenario.resolve(&Catalogue::default()).unwrap());
        playback.set_endless(true);
        panes.add(playback, scenario.video);
    }
    let area = Rect::new(0.0, 0.0, SIZE[0] as f32, SIZE[1] as f32);
    panes.stage.tile(&mut panes.list.iter_mut().collect::<Vec<_>>(), area);
    panes.advance(0.0);
    panes
}

/// Plays on to `playhead` in so many frames, and shows each to `watch`.
pub(crate) fn play(panes: &mut Panes, playhead: f64, frames: u32, mut watch: impl FnMut(&Panes)) {
    let start = panes.playbacks[0].playhead();
    for frame in 1..=frames {
        let target = start + (playhead - start) * f64::from(frame) / f64::from(frames);
        panes.playbacks.iter_mut().for_each(|playback| playback.seek(target));
        panes.advance(1.0 / FPS);
        watch(panes);
    }
}

impl Panes {
    /// Does `how` to the camera of `pane`, or to all if they are linked.
    pub(crate) fn steer(&mut self, pane: usize, how: impl Fn(&mut PaneCamera)) {
        let steered = self.list.iter_mut().enumerate().filter(|&(index, _)| self.stage.linked || index == pane);
        steered.for_each(|(_, pane)| how(&mut pane.camera));
    }

    pub(crate) fn is_animating(&self) -> bool {
        self.list.iter().zip(&self.playbacks).any(|(pane, playback)| pane.is_animating(playback))
    }
}
