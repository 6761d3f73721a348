//! Where a shot's camera is: on the run's track, as the shot's settings change that.

use std::f64::consts::FRAC_PI_2;

use super::track::{CameraTrack, Framing};
use crate::engine::{Coordinates, Playback};
use crate::figure::aim::{Aim, SLOW_ORBIT};
use crate::geometry::Point;
use crate::scenario::presentation::{Camera, Overlay, Presentation};

/// A tower at the far side needs this much more room than its foot.
const HEADROOM: f64 = 1.07;

/// The part of the floor that a style shows around the camera's centre. The number is its width for a height of 1.
#[derive(Clone, Copy)]
pub(super) enum Field {
    /// The stage's, which turns with the camera.
    Ellipse(f64),
    /// The flat style's, which does not.
    Box(f64),
}

impl Field {
    /// The least reach that has this offset in view.
    fn reach(self, Point { x, y }: Point) -> f64 {
        match self {
            Self::Ellipse(width) => libm::hypot(x / width, HEADROOM * y),
            Self::Box(width) => (x.abs() / width).max(y.abs()),
        }
    }
}

/// A camera's aim, and how much closer it is than at the start, as a power of ten.
pub(super) struct Sight {
    pub(super) aim: Aim,
    pub(super) magnification: f64,
}

/// A run's camera in one pane.
pub(super) struct ShotCamera<'a> {
    pub(super) track: &'a CameraTrack,
    /// The near coordinates of the run's start.
    pub(super) start: Coordinates,
    pub(super) playback: &'a Playback,
    pub(super) field: Field,
}

impl ShotCamera<'_> {
    /// With these settings. Only an orbit depends on `seconds`, which count from the start of the video.
    pub(super) fn sight(&self, shown: &Presentation, seconds: f64) -> Sight {
        let moment = self.playback.moment();
        let tracked = self.track.at(self.playback.playhead(), moment);
        let start = self.track.start().rebased(self.start.rebase_to(moment.coordinates));
        // Even a fixed camera must move once the swarm is too small for its coordinates.
        let is_fixed = shown.camera == Camera::Fixed && start.aim.is_usable();
        let framing = if is_fixed { start } else { tracked };
        let mut aim = self.attitude(framing, shown, seconds);
        let mut own_reach = framing.aim.reach;
        let area = shown.area.map(|area| Aim {
            centre: moment.coordinates.to_near(Point::new(area.x, area.y)),
            reach: moment.coordinates.near_length(area.radius),
            ..aim
        });
        if let Some(area) = area.filter(|area| area.is_usable()) {
            aim = area;
            own_reach = area.reach;
        } else if !is_fixed {
            let poses = self.playback.poses();
            if shown.camera == Camera::Follow {
                aim.centre = poses[shown.follow].at;
                aim.reach *= 1.6;
            }
            // A glide must not let a robot out of sight.
            let back = Point::polar(1.0, -aim.yaw);
            let needed = poses.iter().map(|pose| self.field.reach((pose.at - aim.centre).times(back)));
            aim.reach = needed.fold(aim.reach, f64::max);
        }
        let zoom = shown.zoom.unwrap_or(1.0);
        let first = self.start.magnitude(self.track.start().aim.reach);
        let magnification = first - moment.coordinates.magnitude(own_reach / zoom);
        Sight { aim: Aim { reach: aim.reach / zoom, ..aim }, magnification }
    }

    /// Turns and tilts, and takes the reach with which the swarm then fills the field.
    fn attitude(&self, Framing { aim, sides }: Framing, shown: &Presentation, seconds: f64) -> Aim {
        let disc = self.field.reach(Point::X).max(self.field.reach(Point::new(0.0, 1.0)));
        let turn = shown.turn.map(f64::to_radians);
        let (yaw, share) = match (self.field, shown.camera, turn) {
            (Field::Box(_), ..) => (0.0, self.field.reach(sides[0])),
            (_, Camera::Orbit, _) => (turn.unwrap_or(0.0) + SLOW_ORBIT * seconds, disc),
            (.., Some(turn)) => (turn, disc),
            (_, Camera::Auto, _) => (aim.yaw, self.field.reach(sides[1]).min(disc)),
            _ => (0.0, self.field.reach(sides[0]).min(disc)),
        };
        let share = if shown.shows(Overlay::Sec) { 1.04 * disc } else { share };
        let pitch = if shown.camera == Camera::Top { FRAC_PI_2 } else { aim.pitch };
        Aim { reach: aim.reach * share, yaw, pitch: shown.tilt.map_or(pitch, f64::to_radians), ..aim }
    }
}
