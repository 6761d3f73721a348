//! The shots of a film, `[[video.shot]]`, and what is wrong with one whatever the run does.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::presentation::{Align, Camera, FloorArea, MOST_SECONDS, Overlay, Presentation, Style};
use super::settings::optional_keys;
use super::{Scenario, When, shown};
use crate::input::Many;
use crate::model::{Variant, named};
use crate::{Error, Result, files};

const MOST_SHOTS: usize = 1000;
/// More would not fit in three lines that can be read from the back of a room.
pub(crate) const LONGEST_CAPTION: usize = 280;
const LONGEST_CARD: usize = 600;
const MOST_MOMENTS: usize = 9;
const MOST_RUNS: u64 = 10_000;

optional_keys! {
    /// A card, a chart, or else a stretch of a run. The keys from `title` on replace those of `[video]`.
    Shot {
        card: String,
        chart: Chart,
        /// Of each pane, for the chart of a comparison.
        runs: u64,
        from: When,
        to: When,
        /// Moments that are held still, side by side.
        at: Many<When>,
        seconds: f64,
        /// The caption.
        say: String,
        /// The robot whose snapshot and branch are shown beside the stage.
        inset: usize,
        spotlight: Many<usize>,
        /// The seconds of the fade from the shot before; 0 for a cut.
        fade: f64,
        scenario: OtherScenario,
        title: String,
        captions: bool,
        legend: bool,
        overlays: Vec<Overlay>,
        letters: bool,
        trails: bool,
        camera: Camera,
        follow: usize,
        turn: f64,
        tilt: f64,
        zoom: f64,
        area: FloorArea,
        style: Style,
        schedulers: Vec<String>,
        algorithms: Vec<String>,
        variants: Vec<Variant>,
        align: Align,
    }
}

/// What a chart shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chart {
    Diameter,
    Points,
    Colours,
    Transitions,
    Comparison,
}
named!(Chart, "chart", {
    Diameter => "diameter",
    Points => "points",
    Colours => "colours",
    Transitions => "transitions",
    Comparison => "comparison",
});

/// What a shot shows in place of the film's own scenario.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum OtherScenario {
    /// A name of the gallery, or a file.
    Named(PathBuf),
    Written(Box<Scenario>),
}

impl<'de> Deserialize<'de> for OtherScenario {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = OtherScenario;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a scenario's name or file, or a table with its keys")
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Self::Value, E> {
                Ok(OtherScenario::Named(name.into()))
            }

            fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
                // Through a value, since a lenient reader of a scenario within a scenario would be a type without end.
                let keys = serde_json::Value::deserialize(MapAccessDeserializer::new(table))?;
                crate::input::leniently(keys).map(OtherScenario::Written).map_err(de::Error::custom)
            }
        }

        from.deserialize_any(Either)
    }
}

impl OtherScenario {
    pub(crate) fn open(&self) -> Result<Scenario> {
        match self {
            Self::Named(name) => Scenario::open(name),
            Self::Written(scenario) => {
                let mut scenario = Scenario::clone(scenario);
                scenario.move_short_keys().map_err(|(_, error)| error)?;
                Ok(scenario)
            }
        }
    }
}

impl Shot {
    /// The settings of `[video]` with this shot's in their place, and without any shots.
    pub(crate) fn over(&self, film: &Presentation) -> Presentation {
        let mut shown = Presentation { shots: Vec::new(), ..film.clone() };
        macro_rules! replace {
            ($($key:ident),+) => { $(shown.$key = self.$key.clone().map_or(shown.$key, Into::into);)+ };
        }
        if self.camera.is_some() {
            shown.area = None;
        } else if self.follow.is_some() {
            shown.camera = Camera::Follow;
        }
        replace!(title, captions, legend, overlays, letters, trails, style, align);
        replace!(camera, follow, turn, tilt, zoom, area);
        // As on the command line, any list replaces all three.
        if self.schedulers.is_some() || self.algorithms.is_some() || self.variants.is_some() {
            shown.schedulers = self.schedulers.clone().unwrap_or_default();
            shown.algorithms = self.algorithms.clone().unwrap_or_default();
            shown.variants = self.variants.clone().unwrap_or_default();
        }
        shown
    }

    /// Its caption, unless that is blank.
    pub(crate) fn caption(&self) -> Option<&str> {
        self.say.as_deref().map(str::trim).filter(|text| !text.is_empty())
    }

    /// The first mistake, with the key that it is in.
    fn mistake(&self) -> Option<(&'static str, Error)> {
        self.misplaced_key().or_else(|| self.bad_value()).or_else(|| self.over(&Presentation::default()).bad_camera())
    }

    fn misplaced_key(&self) -> Option<(&'static str, Error)> {
        let [chart, from, to, at, inset, spotlight] = [
            ("chart", self.chart.is_some()),
            ("from", self.from.is_some()),
            ("to", self.to.is_some()),
            ("at", self.at.is_some()),
            ("inset", self.inset.is_some()),
            ("spotlight", self.spotlight.is_some()),
        ];
        let (kind, foreign) = match self {
            Self { card: Some(_), .. } => ("a card", vec![chart, from, to, at, inset, spotlight]),
            Self { chart: Some(Chart::Comparison), .. } => {
                ("a comparison's chart", vec![from, to, at, inset, spotlight])
            }
            Self { chart: Some(_), .. } => ("a chart", vec![at, inset, spotlight]),
            Self { at: Some(_), .. } => ("a shot that is held still by `at`", vec![from, to]),
            _ => ("", Vec::new()),
        };
        if let Some(&(key, _)) = foreign.iter().find(|(_, is_given)| *is_given) {
            let error = Error::new(format!("{kind} cannot have `{key}`"));
            return Some((key, error.fix("remove it, or begin another shot with `[[video.shot]]`")));
        }
        let error = Error::new("`runs` is only for the chart of a comparison");
        (self.runs.is_some() && self.chart != Some(Chart::Comparison))
            .then(|| ("runs", error.fix("add `chart = \"comparison\"`, or remove it")))
    }

    fn bad_value(&self) -> Option<(&'static str, Error)> {
        let refusal = |key, message: String, fix: &str| Some((key, Error::new(message).fix(fix)));
        let length = |text: &Option<String>| text.as_ref().map_or(0, |text| text.chars().count());
        let longest = if self.card.is_some() { LONGEST_CARD } else { LONGEST_CAPTION };
        let moments = self.at.as_ref().map_or(1, |moments| moments.0.len());
        if let Some(seconds) = self.seconds.filter(|&seconds| !(seconds > 0.0 && seconds <= MOST_SECONDS)) {
            let fix = format!("set `seconds` above 0 and up to {MOST_SECONDS}");
            refusal("seconds", format!("a shot cannot last {} seconds", shown(seconds)), &fix)
        } else if let Some(fade) = self.fade.filter(|fade| !(0.0..=10.0).contains(fade)) {
            refusal("fade", format!("a fade cannot last {} seconds", shown(fade)), "give from 0, for a cut, to 10")
        } else if let Some(runs) = self.runs.filter(|runs| !(1..=MOST_RUNS).contains(runs)) {
            refusal("runs", format!("a pane cannot have {runs} runs"), &format!("give from 1 to {MOST_RUNS}"))
        } else if !(1..=MOST_MOMENTS).contains(&moments) {
            refusal("at", format!("a shot cannot hold {moments} moments"), &format!("give from 1 to {MOST_MOMENTS}"))
        } else if length(&self.card) > LONGEST_CAPTION {
            refusal("card", format!("the card has over {LONGEST_CAPTION} letters"), "shorten it, and use `say` too")
        } else if length(&self.say) > longest {
            refusal("say", format!("the caption has over {longest} letters"), "share it among several shots")
        } else {
            When::check_order(self.from, self.to).err().map(|error| ("to", error))
        }
    }
}

impl Scenario {
    /// Refuses a `[video]` table or a shot that is wrong whatever the runs do.
    pub(crate) fn check_video(&self) -> Result<()> {
        let video = &self.video;
        let order = When::check_order(video.from, video.to).err().map(|error| ("to", error));
        let cut = video.from.map(|_| "from").or(video.to.map(|_| "to")).filter(|_| !video.shots.is_empty());
        let cut = cut.map(|key| {
            let error = Error::new(format!("`{key}` cuts a plain video, and this is a film of shots"));
            (key, error.fix(format!("give `{key}` to one of the shots")))
        });
        if let Some((key, error)) = cut.or(order).or_else(|| video.bad_camera()) {
            return Err(self.blame_video(error, key));
        }
        if video.shots.len() > MOST_SHOTS {
            let error = Error::new(format!("a film has at most {MOST_SHOTS} shots")).fix("make several films");
            return Err(self.blame_shot(error, MOST_SHOTS, ""));
        }
        match video.shots.iter().enumerate().find_map(|(index, shot)| Some((index, shot.mistake()?))) {
            Some((index, (key, error))) => Err(self.blame_shot(error, index, key)),
            None => Ok(()),
        }
    }

    /// Points `error` at a key of `[video]`.
    pub(crate) fn blame_video(&self, error: Error, key: &str) -> Error {
        self.blame(error, &format!("video/{key}"))
    }

    /// Says which shot `error` is in, and points at its key or else at its first line.
    pub(crate) fn blame_shot(&self, error: Error, index: usize, key: &str) -> Error {
        let shot = format!("video/shot/{index}");
        let error = Error::new(format!("shot {}: {error}", index + 1)).of_kind(error.kind());
        self.blame(self.blame(error, &format!("{shot}/{key}")), &shot)
    }

    /// Changes the path of each file that its shots name.
    pub(super) fn change_shot_paths(&mut self, change: &dyn Fn(&Path) -> Option<PathBuf>) {
        for other in self.video.shots.iter_mut().filter_map(|shot| shot.scenario.as_mut()) {
            match other {
                OtherScenario::Named(name) if files::is_bare_name(name) => {}
                OtherScenario::Named(path) => *path = change(path).unwrap_or_else(|| path.clone()),
                OtherScenario::Written(scenario) => scenario.change_algorithm_path(change),
            }
        }
    }
}
