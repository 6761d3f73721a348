//! The scenario's `[video]` table: how a run is shown, so that a video or a figure can be made again.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::shot::Shot;
use super::{When, shown};
pub(crate) use crate::engine::Align;
use crate::input::same_name;
use crate::model::{Variant, named};
use crate::{Error, Result};

pub(crate) const MOST_SECONDS: f64 = 86_400.0;

/// How a run is shown. Nothing here changes the run itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Presentation {
    /// A video without one takes the scenario's title, or the algorithm's name. Empty for none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) title: Option<String>,
    /// The round, the colour configuration and the branch taken.
    pub(crate) captions: bool,
    pub(crate) legend: bool,
    pub(crate) overlays: Vec<Overlay>,
    /// The name of each light, on the robot.
    pub(crate) letters: bool,
    pub(crate) trails: bool,
    pub(crate) camera: Camera,
    /// The robot that [`Camera::Follow`] follows.
    pub(crate) follow: usize,
    /// The degrees by which the camera is turned, in place of its own choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) turn: Option<f64>,
    /// The degrees by which it looks down.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) tilt: Option<f64>,
    /// How many times closer it is than it would be.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) zoom: Option<f64>,
    /// What it stays on, in place of the swarm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) area: Option<FloorArea>,
    /// Where a video without shots is cut.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) from: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) to: Option<When>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) size: Option<Size>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fps: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) seconds: Option<f64>,
    pub(crate) style: Style,
    /// The panes of a side-by-side: one for each combination of these three lists.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) schedulers: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) algorithms: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) variants: Vec<Variant>,
    pub(crate) align: Align,
    #[serde(rename = "shot", alias = "shots", skip_serializing_if = "Vec::is_empty")]
    pub(crate) shots: Vec<Shot>,
}

impl Default for Presentation {
    fn default() -> Self {
        Self {
            title: None,
            captions: true,
            legend: true,
            overlays: Vec::new(),
            letters: false,
            trails: true,
            camera: Camera::Auto,
            follow: 0,
            turn: None,
            tilt: None,
            zoom: None,
            area: None,
            from: None,
            to: None,
            size: None,
            fps: None,
            seconds: None,
            style: Style::Solid,
            schedulers: Vec::new(),
            algorithms: Vec::new(),
            variants: Vec::new(),
            align: Align::Epoch,
            shots: Vec::new(),
        }
    }
}

impl Presentation {
    pub(crate) fn shows(&self, overlay: Overlay) -> bool {
        self.overlays.contains(&overlay)
    }

    /// Whether it lists schedulers, algorithms or variants.
    pub(crate) fn has_lists(&self) -> bool {
        !(self.schedulers.is_empty() && self.algorithms.is_empty() && self.variants.is_empty())
    }

    /// The first number that no camera can have, with its key.
    pub(super) fn bad_camera(&self) -> Option<(&'static str, Error)> {
        let (area, place) = (self.area, "an x and a y from -1e300 to 1e300");
        let numbers = [
            ("turn", self.turn, -3600.0..=3600.0, "degrees from -3600 to 3600"),
            ("tilt", self.tilt, 15.0..=90.0, "degrees from 15 to 90, which is straight down"),
            ("zoom", self.zoom, 1e-4..=1e13, "a factor from 1e-4 to 1e13"),
            ("area", area.map(|area| area.x), -1e300..=1e300, place),
            ("area", area.map(|area| area.y), -1e300..=1e300, place),
            ("area", area.map(|area| area.radius), 1e-300..=1e300, "a radius above 0"),
        ];
        numbers.into_iter().find_map(|(key, value, range, wanted)| {
            let value = value.filter(|value| !range.contains(value))?;
            Some((
                key,
                Error::new(format!("`{key}` cannot have the value {}", shown(value))).fix(format!("give {wanted}")),
            ))
        })
    }
}

/// A disc of the floor, in the scenario's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FloorArea {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) radius: f64,
}

/// A construction drawn over the robots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overlay {
    Hull,
    Sec,
    Lds,
    /// Of the longest distance segment.
    Midpoint,
    /// Each robot's own.
    Axes,
}
named!(Overlay, "overlay", { Hull => "hull", Sec => "sec", Lds => "lds", Midpoint => "midpoint", Axes => "axes" });

/// How the camera moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Camera {
    /// It keeps the swarm framed as it shrinks.
    Auto,
    /// It frames the start, and stays.
    Fixed,
    /// As `Auto`, circling slowly.
    Orbit,
    /// As `Auto`, from straight above.
    Top,
    /// As `Auto`, with one robot in the middle.
    Follow,
}
named!(Camera, "camera", { Auto => "auto", Fixed => "fixed", Orbit => "orbit", Top => "top", Follow => "follow" });

/// What draws a video's frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// The window's scene.
    Solid,
    /// The figures' look, on the CPU.
    Flat,
}
named!(Style, "style", { Solid => "3d", Flat => "flat" });

/// A frame's size in pixels, written `1280x720` or `slide`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Size {
    pub(crate) width: u32,
    pub(crate) height: u32,
}

impl Size {
    const SMALLEST: Self = Self { width: 16, height: 16 };
    pub(crate) const LARGEST: Self = Self { width: 7680, height: 4320 };

    pub(crate) fn new(width: u32, height: u32) -> Result<Self> {
        let size = Self { width, height };
        if width > Self::LARGEST.width || height > Self::LARGEST.height {
            return Err(Error::new(format!("the size {size} is past the limit of {}", Self::LARGEST)));
        }
        if width < Self::SMALLEST.width || height < Self::SMALLEST.height {
            return Err(Error::new(format!("the size {size} is under the least, {}", Self::SMALLEST)));
        }
        Ok(size)
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if same_name(text, "slide") {
            return Self::new(1920, 1080);
        }
        let side = |text: &str| text.trim().parse::<u64>().ok().map(|side| side.min(u32::MAX.into()) as u32);
        let (width, height) = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| side(width).zip(side(height)))
            .ok_or_else(|| Error::new(format!("`{text}` is not a size")).fix("write it as 1280x720, or `slide`"))?;
        Self::new(width, height)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl TryFrom<String> for Size {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Size> for String {
    fn from(size: Size) -> Self {
        size.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_presentation_survives_saving() {
        let text = "title = 'a < b'\noverlays = ['SEC']\ncamera = 'top'\nsize = '640x360'\nstyle = 'flat'";
        let read: Presentation = toml::from_str(text).unwrap();
        assert!(read.shows(Overlay::Sec) && read.captions);
        assert_eq!(read.size, Some(Size { width: 640, height: 360 }));
        assert_eq!(toml::from_str::<Presentation>(&toml::to_string(&read).unwrap()).unwrap(), read);
        assert!(toml::from_str::<Presentation>("titel = 'x'").is_err());
    }

    #[test]
    fn a_size_past_the_limit_names_it() {
        for text in ["7681x100", "100x4321", "99999999999x2"] {
            assert!(text.parse::<Size>().unwrap_err().to_string().contains("7680x4320"));
        }
        assert!(["0x0", "-4x4", "720", "axb"].iter().all(|text| text.parse::<Size>().is_err()));
    }
}
