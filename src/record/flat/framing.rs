//! The flat style's camera, and the floor that shows its motion.

use crate::engine::{Playback, Pose, Rebase};
use crate::figure::{Area, Contour, Drawing, Theme, Viewport};
use crate::geometry::{Circle, Point, bounds};
use crate::scenario::presentation::{Camera, Overlay, Presentation};

/// The camera closes in only on a swarm under this share of the view, so that the swarm is seen to shrink.
const LAZY: f64 = 0.45;
/// It never lets one get under this share, however fast it shrinks.
const LEAST: f64 = 0.08;
/// The time constant of its motion, in seconds.
const EASE: f64 = 0.6;
/// The least distance between the floor's dots, in points.
const PITCH: f64 = 24.0;

pub(super) struct Framing {
    camera: Camera,
    follow: usize,
    /// Whether the enclosing circle must fit too.
    round: bool,
    /// The box around the start, until the first frame.
    start: Option<[Point; 2]>,
    centre: Point,
    /// Near units to the point.
    unit: f64,
    /// One of the floor's dots.
    anchor: Point,
}

impl Framing {
    pub(super) fn new(start: &Playback, shown: &Presentation) -> Self {
        let (camera, follow, round) = (shown.camera, shown.follow, shown.shows(Overlay::Sec));
        let origin = Point::ORIGIN;
        let framing = Self { camera, follow, round, start: None, centre: origin, unit: 1.0, anchor: origin };
        Self { start: Some(framing.extent(start)), ..framing }
    }

    /// The box around the robots before and after the round, so that the aim is steady within one.
    fn extent(&self, playback: &Playback) -> [Point; 2] {
        let moment = playback.moment();
        let acts = moment.acts.iter().filter(|_| !moment.over || playback.share() < 1.0);
        let points = moment.robots.iter().map(|robot| robot.at).chain(acts.map(|act| act.from));
        if !self.round {
            return bounds(points);
        }
        let Circle { centre, radius } = Circle::enclosing(&points.collect::<Vec<_>>());
        [-radius, radius].map(|reach| centre + Point::new(reach, reach))
    }

    /// Lets `seconds` pass, and returns the view that has the swarm in `room`.
    pub(super) fn advance(
        &mut self,
        seconds: f64,
        rebase: Rebase,
        playback: &Playback,
        poses: &[Pose],
        [room, area]: [Area; 2],
    ) -> Viewport {
        let first = self.start.take().map(|start| Viewport::fitting(start, 1.0, room, area));
        if let Some(view) = first {
            (self.centre, self.unit) = (view.centre, 1.0 / view.scale);
        }
        (self.centre, self.anchor, self.unit) =
            (rebase.point(self.centre), rebase.point(self.anchor), rebase.length(self.unit));
        // Even a fixed camera must move once the swarm is too small for its coordinates.
        let lost = !(self.unit < 1e200 && self.centre.is_finite());
        if self.camera != Camera::Fixed || lost {
            let eased = if first.is_some() || lost { 1.0 } else { 1.0 - libm::exp(-seconds / EASE) };
            self.aim(eased, self.extent(playback), poses, room);
        }
        Viewport { area, centre: self.centre, middle: room.centre(), scale: 1.0 / self.unit }
    }

    fn aim(&mut self, eased: f64, [mut low, mut high]: [Point; 2], poses: &[Pose], room: Area) {
        let half = Point::new(room.width.max(1.0), room.height.max(1.0)) / 2.0;
        if self.camera == Camera::Follow {
            let at = poses[self.follow].at;
            let reach = Point::new((high.x - at.x).max(at.x - low.x), (high.y - at.y).max(at.y - low.y));
            (low, high) = (at - reach, at + reach);
        }
        let unit_for = |[low, high]: [Point; 2]| ((high.x - low.x) / half.x).max((high.y - low.y) / half.y) / 2.0;
        let (tight, middle) = (unit_for([low, high]), low.midpoint(high));
        let offset = (self.centre - middle) / self.unit;
        if tight > 0.0 {
            let (wanted, held) = (self.unit.clamp(tight, tight / LAZY), self.unit.clamp(tight * LEAST, tight / LEAST));
            self.unit = held * libm::pow(wanted / held, eased);
        }
        // The swarm drifts to the middle of the page, whatever the zoom does meanwhile.
        let follows = self.camera == Camera::Follow || !offset.is_finite() || eased == 1.0;
        self.centre = if follows { middle } else { middle + offset * (self.unit * (1.0 - eased)) };

        // Easing must not let a robot out of sight.
        let [low, high] = bounds(poses.iter().map(|pose| pose.at));
        self.unit = self.unit.max(unit_for([low, high])).min(1e200);
        let (least, most) = (high - half * self.unit, low + half * self.unit);
        self.centre = Point::new(self.centre.x.max(least.x).min(most.x), self.centre.y.max(least.y).min(most.y));
    }

    /// Dots at a power of two apart. Those in between fade in as the camera comes closer.
    pub(super) fn draw_floor(&mut self, drawing: &mut Drawing, view: Viewport) {
        let step = libm::exp2(libm::log2(PITCH * self.unit).ceil());
        let (pitch, away) = (step * view.scale, (self.centre - self.anchor) / (64.0 * step));
        let followed = self.anchor + Point::new(away.x.round(), away.y.round()) * (64.0 * step);
        self.anchor = if followed.distance(self.centre) < 128.0 * step { followed } else { self.centre };
        let (origin, area) = (view.place(self.anchor), view.area.inset(4.0));
        let indices = |from: f64, to: f64, origin: f64| {
            ((from - origin) / pitch).ceil() as i32..=((to - origin) / pitch).floor() as i32
        };
        for row in indices(area.top, area.bottom(), origin.y).take(200) {
            for column in indices(area.left, area.right(), origin.x).take(200) {
                let opacity = if (row | column) & 1 == 0 { 1.0 } else { pitch / PITCH - 1.0 };
                let dot = Area::around(origin + Point::new(column.into(), row.into()) * pitch, 2.2, 2.2);
                drawing.fill(Contour::Box(dot, 0.0), Theme::PAPER.faint.faded(opacity));
            }
        }
    }
}
