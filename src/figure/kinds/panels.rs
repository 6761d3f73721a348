//! One configuration, or a strip of them.

use std::time::Duration;

use bevy::tasks::futures_lite::future::yield_now;
use web_time::Instant;

use super::{FigureKind, FigurePage, MARGIN, PageBuilder, TEXT_WIDTH, THEME};
use crate::engine::{Moment, Playback, Pose, Rebase};
use crate::figure::{Area, Contour, Scene, TextStyle, Viewport, words};
use crate::geometry::{Circle, Point, bounds};
use crate::scenario::When;
use crate::scenario::presentation::{Camera, Overlay};
use crate::{Error, Result};

const MOST_PANELS: usize = 60;
const GAP: f64 = 4.0;
const BETWEEN_PAUSES: Duration = Duration::from_millis(20);

struct Panel {
    playhead: f64,
    moment: Moment,
    poses: Vec<Pose>,
    /// The moves of the next round.
    moves: Vec<[Point; 2]>,
    /// The box around all that is drawn.
    bounds: [Point; 2],
    /// From the near coordinates of the panel before.
    rebase: Rebase,
}

impl PageBuilder<'_> {
    pub(super) async fn panels(&self) -> Result<FigurePage> {
        let mut notices = Vec::new();
        let panels = self.play_panels(&mut notices).await?;
        let count = panels.len();
        let frames = self.frames(&panels);
        let tallness =
            frames.iter().map(|[low, high]| (high.y - low.y) / (high.x - low.x)).fold(0.0, f64::max).min(1.0);
        let mut page = self.page(if count == 1 { 240.0 } else { TEXT_WIDTH });
        let (spare, below) =
            (self.spare(&page, |below| self.own_footer(below)), if self.presentation.captions { 15.0 } else { GAP });
        let whole = page.drawing.width - 2.0 * MARGIN + GAP;
        let across = |columns: usize| whole / columns as f64 - GAP;
        let down = |columns: usize| spare.map(|spare| (spare / count.div_ceil(columns) as f64 - below).max(12.0));
        let size =
            |columns: usize| (across(columns) - 20.0).min((down(columns).unwrap_or(0.0) - 44.0) / tallness.max(0.3));
        let columns = match count {
            _ if spare.is_some() => (1..=count).rev().max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(1),
            1 => 1,
            2 | 4 => 2,
            _ if tallness < 0.2 && count.is_multiple_of(2) => 2,
            _ => 3,
        };
        let width = across(columns);
        let weight = if width < 130.0 { 0.46 } else { 0.58 };
        let (side, ends) = (20.0 * weight, 19.0 + 12.0 * weight);
        let height = down(columns).unwrap_or((width - 2.0 * side) * tallness + 2.0 * ends);
        let ends = if spare.is_some() { ends.min(height / 5.0 + 3.0) } else { ends };
        let mut row = page.extend(0.0);
        for (index, (panel, frame)) in panels.iter().zip(frames).enumerate() {
            if index % columns == 0 {
                row = page.extend(height + below);
            }
            let area = Area::new(row.left + (index % columns) as f64 * (width + GAP), row.top, width, height);
            let room =
                Area::around(area.centre() - Point::new(0.0, 3.0), width - 2.0 * side, height - 2.0 * ends + 6.0);
            self.draw_panel(&mut page, panel, Viewport::fitting(frame, 1.0, room, area), weight);
        }
        page.notices = notices;
        Ok(page)
    }

    async fn instants(&self) -> Result<Vec<When>> {
        match (self.kind, self.at.len()) {
            (FigureKind::Configuration, 0) => Ok(vec![When::After(0.0)]),
            (FigureKind::Configuration, 2..) => {
                Err(Error::new("a configuration is of one round").fix("give --at one round, or use --kind strip"))
            }
            (_, 0) => {
                let rounds = self.play(|_| {}).await?.rounds();
                let steps = rounds.clamp(1, 5);
                Ok((0..=steps.min(rounds)).map(|step| When::After((rounds * step / steps) as f64)).collect())
            }
            (_, ..=MOST_PANELS) => Ok(self.at.to_vec()),
            _ => Err(Error::new(format!("a strip has at most {MOST_PANELS} panels")).fix("give --at fewer rounds")),
        }
    }

    async fn play_panels(&self, notices: &mut Vec<String>) -> Result<Vec<Panel>> {
        let (mut playback, mut panels) = (Playback::new(&self.setup), Vec::new());
        let mut carried = Rebase::default();
        for instant in self.instants().await? {
            // A livelock has rounds past the one in which it was found.
            playback.set_endless(instant != When::End);
            let target = instant.playhead().min(self.setup.max_rounds as f64);
            while !playback.seek_until(target, Some(Instant::now() + BETWEEN_PAUSES), |_| {}) {
                yield_now().await;
            }
            let (playhead, moment, poses) = (playback.playhead(), playback.moment().clone(), playback.poses());
            if let Some(failure) = playback.failure().filter(|_| playhead < instant.playhead()) {
                return Err(failure.clone());
            }
            if instant != When::End && playhead < instant.playhead() {
                notices.push(format!(
                    "the run ends with round {playhead}, which is drawn in place of {}",
                    instant.playhead()
                ));
            }
            let rebase = carried.then(playback.take_rebase());
            let mut moves = Vec::new();
            if self.kind == FigureKind::Strip && self.presentation.trails && !moment.over && playhead.fract() == 0.0 {
                playback.seek(playhead + 1.0);
                let acts =
                    playback.moment().acts.iter().filter(|act| act.from != act.to && playback.playhead() > playhead);
                moves = acts.map(|act| [act.from, act.to]).collect();
            }
            carried = playback.take_rebase();
            let moves: Vec<_> =
                moves.into_iter().map(|ends| ends.map(|end| super::tracks::before(carried, end))).collect();
            let mut points: Vec<Point> = poses.iter().map(|pose| pose.at).collect();
            if self.presentation.shows(Overlay::Sec) {
                let Circle { centre, radius } = Circle::enclosing(&points);
                points.extend([-radius, radius].map(|reach| centre + Point::new(reach, reach)));
            }
            let bounds = bounds(points.into_iter().chain(moves.iter().map(|[_, to]| *to)));
            panels.push(Panel { playhead, moment, poses, moves, bounds, rebase });
        }
        Ok(panels)
    }

    /// The box that each panel shows: that of the one before, unless the swarm has left it or got lost in it.
    fn frames(&self, panels: &[Panel]) -> Vec<[Point; 2]> {
        let mut frames: Vec<[Point; 2]> = Vec::new();
        for panel in panels {
            let [low, high] = panel.bounds;
            let kept =
                frames.last().map(|frame| frame.map(|corner| panel.rebase.point(corner))).filter(|&[from, to]| {
                    let (size, all) = (from.distance(to), bounds([from, to, low, high]));
                    let shows =
                        low == high || low.distance(high) > 0.12 * size || self.presentation.camera == Camera::Fixed;
                    shows && size.is_finite() && all[0].distance(from).max(all[1].distance(to)) < 0.03 * size
                });
            frames.push(kept.unwrap_or(panel.bounds));
        }
        frames
    }

    fn draw_panel(&self, page: &mut FigurePage, panel: &Panel, view: Viewport, weight: f64) {
        let (drawing, area, moment) = (&mut page.drawing, view.area, &panel.moment);
        let scene =
            Scene { setup: &self.setup, presentation: self.presentation, moment, poses: &panel.poses, view, weight };
        drawing.stroke(Contour::Box(area, 2.0), THEME.faint.pen(0.5));
        scene.draw_moves(drawing, &panel.moves);
        scene.draw(drawing);
        scene.draw_ruler(drawing, Point::new(area.left + 5.0, area.bottom() - 4.0), area.width * 0.3);
        if self.presentation.captions {
            let name = moment.configuration.name(&self.setup.about().colours);
            let state = match (panel.playhead.fract() == 0.0, moment.over) {
                (false, _) => String::new(),
                (true, false) => format!(": {name}"),
                (true, true) => format!(": {name}, {}", words::verdict(moment.verdict, moment.marginal)),
            };
            let at = Point::new(area.centre().x, area.bottom() + 6.5);
            let (text, style) = (format!("round {}{state}", panel.playhead), TextStyle::new(7.0, THEME.text).centred());
            // Smaller, never cut: the end of the line is the verdict and its doubt.
            drawing.text(
                &text,
                at,
                TextStyle { size: style.size * (area.width / style.width(&text)).min(1.0), ..style },
            );
        }
    }
}
