//! The shots that show robots: takes their runs to a frame, places the cameras, and has a style draw the panes.

use std::time::Duration;

use web_time::Instant;

use super::camera::ShotCamera;
use super::draw::{Inset, PaneStatus, Settled, draw_inset};
use super::flat::FlatStyle;
use super::frames::Film;
use super::layout::{FrameLayout, FrameSize};
use super::plan::{Plan, PlannedShot};
use super::renderer::{PaneView, Renderer};
use super::smooth;
use crate::Result;
use crate::engine::{Coordinates, Playback};
use crate::figure::{Area, Contour, Drawing, Raster, Theme};
use crate::scenario::presentation::Style;

/// The seconds in which the camera, the inset and the spotlight change to those of a shot that goes on from another.
const GLIDE: f64 = 1.0;
/// How much a spotlight dims the rest, and its radius in those of a robot.
const DIMMED: f64 = 0.72;
const SPOT: f64 = 2.6;
const MOST_SPOTS: usize = 300;
/// A caller who gives this long for a slice would rather wait for a picture than ask again.
const LONG_SLICE: Duration = Duration::from_millis(200);

pub(super) struct Staging {
    flat: FlatStyle,
    /// If a shot asks for 3-D, and it can be had.
    solid: Option<Box<dyn Renderer>>,
    is_flat_only: bool,
    /// The shot that the panes are of, and the last frame drawn of them.
    staged: Option<(usize, Option<u64>)>,
    panes: Vec<StagedPane>,
    inset: Option<Inset>,
    begun: Option<BegunFrame>,
}

/// What is to be painted on the picture that a style is drawing.
struct BegunFrame {
    scene: Drawing,
    words: Drawing,
    layout: FrameLayout,
    /// The shot that the frame glides from, and how far it has got.
    earlier: usize,
    share: f64,
}

struct StagedPane {
    start: Coordinates,
    settled: Settled,
}

impl Staging {
    pub(super) fn new(plan: &Plan, size: FrameSize, notices: &mut Vec<String>) -> Self {
        let is_wanted = plan.shots.iter().any(|shot| shot.is_staged() && shot.shown.style == Style::Solid);
        let solid = is_wanted.then(|| solid(size)).transpose();
        notices.extend(solid.as_ref().err().map(|cause| format!("drawing in the flat style, since {cause}")));
        let (flat, is_flat_only) = (FlatStyle::default(), solid.is_err());
        Self {
            flat,
            solid: solid.unwrap_or_default(),
            is_flat_only,
            staged: None,
            panes: Vec::new(),
            inset: None,
            begun: None,
        }
    }

    pub(super) fn theme(&self, style: Style) -> Theme {
        if style == Style::Flat || self.is_flat_only { Theme::PAPER } else { Theme::NIGHT }
    }

    /// Frame `index` of shot `number`, with the words still to be painted on it. If it is not ready, ask for it again.
    pub(super) fn draw(
        &mut self,
        film: &mut Film,
        number: usize,
        index: u64,
        raster: &mut Raster,
        area: Area,
        deadline: Option<Instant>,
    ) -> Result<Option<(Vec<u8>, Drawing)>> {
        if self.begun.is_none() && self.seek(film, number, index, deadline)? {
            self.begun = Some(self.begin(film, number, index, area));
        }
        let shot = &film.plan.shots[number];
        let theme = self.theme(shot.shown.style);
        let renderer = choose(&mut self.flat, &mut self.solid, shot);
        let may_wait = || deadline.is_none_or(|deadline| deadline > Instant::now() + LONG_SLICE);
        let Some(begun) = self.begun.take_if(|_| !renderer.is_busy() || may_wait()) else { return Ok(None) };
        let picture = renderer.picture(raster)?;
        let mut picture = raster.paint(picture, &begun.scene);
        let shots = [&film.plan.shots[begun.earlier], shot];
        light_spots(&*renderer, raster, &mut picture, theme, &begun.layout, shots, begun.share);
        Ok(Some((picture, begun.words)))
    }

    /// Takes the runs to that frame. Returns whether they got there by `deadline`.
    fn seek(&mut self, film: &mut Film, number: usize, index: u64, deadline: Option<Instant>) -> Result<bool> {
        self.stage(film, number, index);
        let (shot, timing) = (&film.plan.shots[number], &film.timings[number]);
        let renderer = choose(&mut self.flat, &mut self.solid, shot);
        for (pane, staged) in self.panes.iter_mut().enumerate() {
            let playhead = timing.playhead(&film.plan, shot, pane, index - timing.first);
            if !film.plan.runs[shot.panes[pane].run].loop_to(playhead, deadline)? {
                return Ok(false);
            }
            // The words tell of the last whole round, so that they never run ahead of the picture.
            let (playback, whole) = (renderer.playback(pane), playhead as u64);
            let is_taken = |robot| {
                // A shot ends on the snapshot of its last round, not on that of the next.
                let is_last = index > timing.first && index + 1 == timing.end() && playhead == whole as f64;
                self.inset
                    .as_ref()
                    .is_some_and(|inset| inset.snapshot.robot == robot && (inset.round == whole || is_last))
            };
            let looker = shot.written.inset.filter(|&robot| !is_taken(robot));
            if staged.settled.counters.rounds != whole || looker.is_some() {
                if !playback.seek_until(whole as f64, deadline, |_| {}) {
                    return Ok(false);
                }
                staged.settled = Settled::of(playback.moment());
                if let Some(robot) = looker {
                    self.inset = Some(Inset::take(playback, robot)?);
                }
            }
            if !playback.seek_until(playhead, deadline, |_| {}) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Makes the panes anew, unless this frame goes on from the last.
    fn stage(&mut self, film: &Film, number: usize, index: u64) {
        let follows = |drawn: u64| drawn < index && (index - drawn) as f64 <= film.fps;
        let goes_on = self.staged.filter(|&(staged, drawn)| {
            (staged == number || (staged + 1 == number && film.timings[number].goes_on)) && drawn.is_none_or(follows)
        });
        self.staged = Some((number, goes_on.and_then(|(_, drawn)| drawn)));
        if goes_on.is_some() {
            return;
        }
        let shot = &film.plan.shots[number];
        let mut playbacks: Vec<_> =
            shot.panes.iter().map(|pane| Playback::new(film.plan.runs[pane.run].setup())).collect();
        playbacks.iter_mut().for_each(|playback| playback.set_endless(true));
        let starts = playbacks.iter().map(Playback::moment);
        self.panes = starts.map(|start| StagedPane { start: start.coordinates, settled: Settled::of(start) }).collect();
        self.inset = None;
        choose(&mut self.flat, &mut self.solid, shot).begin(playbacks);
    }

    /// Sets a style drawing the frame that was last sought.
    fn begin(&mut self, film: &Film, number: usize, index: u64, area: Area) -> BegunFrame {
        let (shot, timing, labels) = (&film.plan.shots[number], &film.timings[number], &film.labels[number]);
        let (frame, theme) = (index - timing.first, self.theme(shot.shown.style));
        let glide = (GLIDE * film.fps).min(timing.frames as f64 / 2.0);
        let share = if timing.goes_on { smooth((frame + 1) as f64 / glide) } else { 1.0 };
        let earlier = if share < 1.0 { number - 1 } else { number };
        let (before, layout) = (&film.plan.shots[earlier], film.labels[earlier].layout.towards(&labels.layout, share));
        let renderer = choose(&mut self.flat, &mut self.solid, shot);

        let (mut views, mut magnifications) = (Vec::new(), Vec::new());
        for (pane, (staged, &area)) in self.panes.iter().zip(&layout.panes).enumerate() {
            let field = renderer.field(area.trimmed(layout.covered[0], layout.covered[1]));
            let track = &film.plan.runs[shot.panes[pane].run].track;
            let camera = ShotCamera { track, start: staged.start, playback: renderer.playback(pane), field };
            let to = camera.sight(&shot.shown, index as f64 / film.fps);
            let from = (share < 1.0).then(|| camera.sight(&before.shown, index as f64 / film.fps));
            let from = from.as_ref().unwrap_or(&to);
            let aim = from.aim.towards(to.aim, share);
            magnifications.push(from.magnification + (to.magnification - from.magnification) * share);
            views.push(PaneView { area, covered: layout.covered, aim, marked: shot.written.inset });
        }
        let passed = self.staged.and_then(|(_, drawn)| drawn).map_or(1, |drawn| index - drawn) as f64;
        self.staged = Some((number, Some(index)));
        let [mut scene, mut words] = [(); 2].map(|()| Drawing::new(area.width, area.height));
        renderer.draw(passed * timing.pace.step(frame), &shot.shown, &views, &mut scene);

        if layout.inset.left < layout.frame.width {
            words.fill(Contour::Box(layout.inset, 0.0), theme.panel);
        }
        if let Some(inset) = self.inset.as_ref().filter(|_| shot.written.inset.or(before.written.inset).is_some()) {
            draw_inset(&mut words, theme, layout.inset.trimmed(layout.header, 0.0), inset, renderer.playback(0));
        }
        labels.draw_header(&mut words, theme, &layout);
        for (pane, (staged, magnification)) in self.panes.iter().zip(magnifications).enumerate() {
            let status = PaneStatus { playback: renderer.playback(pane), settled: staged.settled, magnification };
            labels.draw_pane(&mut words, theme, &layout, pane, &status);
        }
        BegunFrame { scene, words, layout, earlier, share }
    }
}

fn choose<'a>(
    flat: &'a mut FlatStyle,
    solid: &'a mut Option<Box<dyn Renderer>>,
    shot: &PlannedShot,
) -> &'a mut dyn Renderer {
    match solid {
        Some(solid) if shot.shown.style == Style::Solid => &mut **solid,
        _ => flat,
    }
}

/// Dims each pane but for the robots in the spotlight, which is a `share` of the way from one shot's to the next's.
fn light_spots(
    renderer: &dyn Renderer,
    raster: &Raster,
    picture: &mut [u8],
    theme: Theme,
    layout: &FrameLayout,
    shots: [&PlannedShot; 2],
    share: f64,
) {
    let [before, now] = shots.map(|shot| shot.written.spotlight.as_ref().map_or(&[][..], |robots| &robots.0));
    let lit = if before == now { [(before, 0.0), (now, 1.0)] } else { [(before, 1.0 - share), (now, share)] };
    for (robots, strength) in lit.into_iter().filter(|(robots, _)| !robots.is_empty()) {
        for (pane, &area) in layout.panes.iter().enumerate() {
            let spots = robots.iter().take(MOST_SPOTS).filter_map(|&robot| renderer.robot(pane, robot));
            let spots: Vec<_> = spots.map(|(at, radius)| (at, SPOT * radius.max(6.0))).collect();
            raster.veil(picture, area, theme.background.faded(DIMMED * strength), &spots);
        }
    }
}

/// The 3-D style, or why there is none.
#[cfg(feature = "gui")]
fn solid(size: FrameSize) -> Result<Box<dyn Renderer>, String> {
    match super::stage_style::StageStyle::new(size) {
        Ok(style) => Ok(Box::new(style)),
        Err(error) => Err(format!("3-D is not available: {error}")),
    }
}

#[cfg(not(feature = "gui"))]
fn solid(_: FrameSize) -> Result<Box<dyn Renderer>, String> {
    Err("this build has no 3-D (the feature `gui`)".to_owned())
}
