//! Draws any frame of a film: a card, a chart or the panes, then the caption, and last the fade.

use web_time::Instant;

use super::draw::{CaptionStyle, Labels, draw_card};
use super::layout::FrameSize;
use super::plan::Plan;
use super::staging::Staging;
use super::subtitles::{Subtitle, subtitles};
use super::timing::{Timing, time_shots};
use super::{charts, smooth};
use crate::Result;
use crate::figure::{Drawing, Raster};

/// The seconds in which a caption appears, and goes.
const CAPTION_FADE: f64 = 0.25;

/// All that is known of a film before its first frame.
pub(super) struct Film {
    pub(super) plan: Plan,
    /// These two have an entry for each shot.
    pub(super) timings: Vec<Timing>,
    pub(super) labels: Vec<Labels>,
    pub(super) fps: f64,
}

pub(super) struct Frames {
    film: Film,
    size: FrameSize,
    staging: Staging,
    caption: CaptionStyle,
    raster: Raster,
}

impl Frames {
    /// Of a plan that is measured. It refuses a shot of rounds that its run does not have.
    pub(super) fn new(plan: Plan, size: FrameSize, fps: u32, notices: &mut Vec<String>) -> Result<Self> {
        let timings = time_shots(&plan, fps, notices)?;
        notices.extend(plan.notice());
        notices.extend(plan.shots.iter().find_map(|shot| charts::notice(&plan, shot)));
        // One strip serves the whole film, so that the stage has the same size under any caption.
        let captions = plan.shots.iter().filter(|shot| shot.written.card.is_none());
        let caption = CaptionStyle::fitting(captions.filter_map(|shot| shot.written.caption()).collect(), size.area());
        let labels = plan.shots.iter().map(|shot| Labels::new(&plan, shot, size, caption.height)).collect();
        let staging = Staging::new(&plan, size, notices);
        let film = Film { plan, timings, labels, fps: fps.into() };
        Ok(Self { film, size, staging, caption, raster: Raster::new(size.size, size.scale) })
    }

    pub(super) fn count(&self) -> u64 {
        self.film.timings.last().map_or(0, Timing::end)
    }

    /// The frame that shows this second, or else the last.
    pub(super) fn at(&self, seconds: f64) -> u64 {
        ((seconds * self.film.fps + 1e-6) as u64).min(self.count() - 1)
    }

    /// The second at which each shot begins, and then that at which the film ends.
    pub(super) fn cuts(&self) -> Vec<f64> {
        let firsts = self.film.timings.iter().map(|timing| timing.first).chain([self.count()]);
        firsts.map(|frame| frame as f64 / self.film.fps).collect()
    }

    pub(super) fn subtitles(&self) -> Vec<Subtitle> {
        subtitles(self.film.plan.shots.iter().map(|shot| &shot.written), &self.cuts())
    }

    /// A frame, or nothing if it is not ready by `deadline`. Then ask for the same one again.
    pub(super) fn draw(&mut self, index: u64, deadline: Option<Instant>) -> Result<Option<Vec<u8>>> {
        let number = self.film.timings.partition_point(|timing| timing.end() <= index);
        let (frame, shot) = (self.size.area(), &self.film.plan.shots[number]);
        let theme = self.staging.theme(shot.shown.style);
        let begun = if shot.is_staged() {
            self.staging.draw(&mut self.film, number, index, &mut self.raster, frame, deadline)?
        } else {
            Some((self.raster.blank(theme.background), Drawing::new(frame.width, frame.height)))
        };
        let Some((picture, mut drawing)) = begun else { return Ok(None) };
        let film = &self.film;
        let (shot, timing, labels) = (&film.plan.shots[number], &film.timings[number], &film.labels[number]);
        let (seconds, length) = ((index - timing.first) as f64 / film.fps, timing.frames as f64 / film.fps);
        if let Some(title) = &shot.written.card {
            draw_card(&mut drawing, theme, title, shot.written.caption(), [seconds, length]);
        } else {
            if !shot.is_staged() {
                let area = frame.trimmed(labels.layout.header, labels.layout.caption.height);
                charts::draw(&mut drawing, theme, area, film, number, (seconds + 1.0 / film.fps) / length);
                labels.draw_header(&mut drawing, theme, &labels.layout);
            }
            let caption = shot.written.caption().unwrap_or_default();
            self.caption.draw(&mut drawing, theme, labels.layout.caption, caption, film.caption_opacity(number, index));
        }
        let mut picture = self.raster.paint(picture, &drawing);
        let background = self.staging.theme(film.plan.scenario.video.style).background;
        self.raster.veil(&mut picture, frame, background.faded(film.fade(number, index)), &[]);
        Ok(Some(picture))
    }
}

impl Film {
    /// How much of a frame has faded away. No frame is wholly gone.
    fn fade(&self, shot: usize, index: u64) -> f64 {
        let (timing, next) = (&self.timings[shot], self.timings.get(shot + 1));
        let sides = [(index - timing.first, timing.fade), (timing.end() - 1 - index, next.map_or(0, |next| next.fade))];
        1.0 - sides
            .map(|(away, frames)| smooth((away + 1) as f64 / (frames + 1) as f64))
            .into_iter()
            .fold(1.0, f64::min)
    }

    /// Where the picture goes on, one caption gives way to the next.
    fn caption_opacity(&self, shot: usize, index: u64) -> f64 {
        let caption = |shot: usize| self.plan.shots[shot].written.caption();
        let changes = |at: usize| self.timings.get(at).is_some_and(|it| it.goes_on && caption(at) != caption(at - 1));
        let timing = &self.timings[shot];
        let sides = [(shot, index - timing.first), (shot + 1, timing.end() - 1 - index)];
        let shown = sides.iter().filter(|(at, _)| changes(*at)).map(|(_, away)| (away + 1) as f64 / self.fps);
        smooth(shown.fold(CAPTION_FADE, f64::min) / CAPTION_FADE)
    }
}
