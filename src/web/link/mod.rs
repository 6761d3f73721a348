//! The link format: what the fragment of the page's address says to open. `docs/browser.md` describes it.
//!
//! Anybody can write a link, so it is limited in size and is never allowed to name a file.

use std::io::{Read, Write};
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use crate::game::Level;
use crate::scenario::shot::OtherScenario;
use crate::scenario::{self, gallery};
use crate::{Error, Result, Scenario, When, files, input};

const VERSION: u32 = 1;
const KEYS: [&str; 7] = ["v", "scenario", "level", "data", "at", "play", "bare"];
const MOST_CHARACTERS: usize = 100_000;
/// Of the scenario's text, once it is unpacked.
const MOST_BYTES: usize = 1_000_000;
/// Setting up more would hold the page still before the user has agreed to anything.
const MOST_ROBOTS: usize = 10_000;

pub(super) struct Link {
    pub(super) target: Target,
    /// The playhead, in what the timeline counts. Without one the run plays from its start.
    pub(super) at: Option<When>,
    /// Whether it plays on from there.
    pub(super) plays: bool,
    /// Whether the panels are hidden.
    pub(super) bare: bool,
}

pub(super) enum Target {
    Scenario(Box<Scenario>),
    Level(&'static Level),
}

impl Link {
    /// Reads what follows the `#`.
    pub(super) fn read(fragment: &str) -> Result<Self> {
        Self::parse(fragment).map_err(|error| error.in_file("the link"))
    }

    fn parse(fragment: &str) -> Result<Self> {
        if fragment.len() > MOST_CHARACTERS {
            return Err(too_large(format!("it has more than {MOST_CHARACTERS} characters")));
        }
        // Mail programs break long lines.
        let fragment = fragment.replace(char::is_whitespace, "");
        let parts = fragment.split('&').filter(|part| !part.is_empty());
        let pairs: Vec<_> = parts.map(|part| part.split_once('=').unwrap_or((part, ""))).collect();
        // The version comes first, since a later one may have other keys.
        pairs.iter().filter(|(key, _)| *key == "v").try_for_each(|(_, version)| check_version(version))?;
        let mut values = [None; KEYS.len()];
        for (key, value) in pairs {
            if values[input::choose("key", key, &KEYS)?].replace(value).is_some() {
                return Err(Error::new(format!("`{key}` is given twice")).fix("give it once"));
            }
        }
        let [version, name, level, data, at, play, bare] = values;
        let target = match (name, level, data) {
            (Some(name), None, None) => Target::Scenario(Box::new(from_gallery(name)?)),
            (None, Some(level), None) => Target::Level(Level::named(level)?),
            (None, None, Some(data)) if version.is_some() => Target::Scenario(Box::new(unpack(data)?)),
            (None, None, Some(_)) => return Err(damaged()),
            _ => return Err(Error::new("it must name one thing to open").fix("give `scenario=NAME` or `level=NAME`")),
        };
        let at = at.map(|at| at.parse::<When>().and_then(When::checked).map_err(|error| error.at("`at`")));
        Ok(Self { target, at: at.transpose()?, plays: is_on("play", play)?, bare: is_on("bare", bare)? })
    }

    /// What is to follow the `#`. The data comes last, so that a link that is cut short is found out.
    pub(super) fn write(&self) -> Result<String> {
        let at = match self.at {
            Some(When::After(time)) => format!("&at={time}"),
            Some(When::End) => "&at=end".to_owned(),
            None => String::new(),
        };
        let target = match &self.target {
            Target::Scenario(scenario) => format!("data={}", pack(scenario)?),
            Target::Level(level) => format!("level={}", level.name),
        };
        let play = if self.plays { "&play" } else { "" };
        let bare = if self.bare { "&bare" } else { "" };
        let fragment = format!("v={VERSION}{at}{play}{bare}&{target}");
        if fragment.len() > MOST_CHARACTERS {
            return Err(too_large(format!("the link would have more than {MOST_CHARACTERS} characters")));
        }
        Ok(fragment)
    }
}

fn check_version(text: &str) -> Result<()> {
    match text.parse::<u32>() {
        Ok(1..=VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => {
            Err(Error::new(format!("it has version {newer}, and this site reads {VERSION}"))
                .fix("open it on the site that it was copied from"))
        }
        _ => Err(damaged()),
    }
}

/// Some programs turn `bare` into `bare=`, and people write `bare=1`.
fn is_on(key: &str, value: Option<&str>) -> Result<bool> {
    match value {
        Some("" | "1" | "true") => Ok(true),
        None | Some("0" | "false") => Ok(false),
        Some(_) => Err(Error::new(format!("`{key}` takes no value")).fix(format!("write just `&{key}`"))),
    }
}

fn from_gallery(name: &str) -> Result<Scenario> {
    let names: Vec<&str> = gallery().iter().map(|entry| entry.name).collect();
    Ok(gallery()[input::choose("scenario", name, &names)?].scenario.clone())
}

fn pack(scenario: &Scenario) -> Result<String> {
    let mut whole = Scenario { version: Some(scenario::VERSION), ..scenario.clone() };
    whole.embed_algorithm()?;
    check(&whole)?;
    let text = whole.to_toml();
    check_size(text.as_bytes())?;
    let mut packed = ZlibEncoder::new(Vec::new(), Compression::best());
    let bytes = packed.write_all(text.as_bytes()).and_then(|()| packed.finish());
    Ok(BASE64.encode(bytes.expect("writing to memory does not fail")))
}

fn unpack(data: &str) -> Result<Scenario> {
    let packed = BASE64.decode(data).map_err(|_| damaged())?;
    let mut bytes = Vec::new();
    ZlibDecoder::new(packed.as_slice()).take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|_| damaged())?;
    check_size(&bytes)?;
    let scenario = Scenario::from_text(&String::from_utf8(bytes).map_err(|_| damaged())?)?;
    check(&scenario).map(|()| scenario)
}

fn check_size(text: &[u8]) -> Result<()> {
    if text.len() > MOST_BYTES { Err(too_large("the scenario takes more than 1 MB".to_owned())) } else { Ok(()) }
}

/// What holds for every scenario in a link, be it written or read.
fn check(scenario: &Scenario) -> Result<()> {
    if scenario.count.unwrap_or(0).max(scenario.robots.len()) > MOST_ROBOTS {
        return Err(too_large(format!("a link holds at most {MOST_ROBOTS} robots")));
    }
    let alone = |name: &String| Scenario { algorithm: Some(name.clone()), ..Scenario::default() };
    let compared: Vec<Scenario> = scenario.video.algorithms.iter().map(alone).collect();
    if let Some(file) = compared.iter().chain([scenario]).find_map(Scenario::algorithm_file) {
        return Err(needs(file));
    }
    scenario.video.shots.iter().filter_map(|shot| shot.scenario.as_ref()).try_for_each(|other| match other {
        OtherScenario::Named(name) if files::is_bare_name(name) => Ok(()),
        OtherScenario::Named(file) => Err(needs(file)),
        OtherScenario::Written(other) => check(other),
    })
}

fn needs(file: &Path) -> Error {
    Error::new(format!("the file `{}` is needed, and is not in the link", file.display()))
        .fix("a link holds one scenario with one rule of your own; otherwise send the files")
}

fn damaged() -> Error {
    Error::new("it is damaged, or was cut short").fix("copy all of it, or ask for it again")
}

fn too_large(how: String) -> Error {
    Error::new(how).fix("save the scenario, and send the file")
}

#[cfg(test)]
mod tests;
