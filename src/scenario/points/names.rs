//! What the name of a column says about it.

/// Words that a column's name may have beside `x`, `y` or `light`.
const FILLERS: [&str; 10] =
    ["pos", "position", "coord", "coordinate", "cor", "start", "initial", "robot", "value", "axis"];
const LATITUDE: [&str; 2] = ["lat", "latitude"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ColumnKind {
    X,
    Y,
    Z,
    Light,
    Colour,
    /// Tells the robots apart.
    Id,
    Time,
    Text,
    Unknown,
}

impl ColumnKind {
    pub(super) fn of(name: &str) -> Self {
        let name = name.to_lowercase();
        match stem(&name).as_str() {
            "x" => Self::X,
            "y" => Self::Y,
            "z" | "alt" | "altitude" | "elevation" => Self::Z,
            "light" | "lights" => Self::Light,
            "colour" | "color" => Self::Colour,
            "id" | "who" | "index" | "idx" | "no" | "nr" | "node" | "nodeid" | "agent" | "agentid" | "unnamed0" => {
                Self::Id
            }
            "t" | "time" | "timestep" | "timestamp" | "step" | "tick" | "ticks" | "frame" | "round" | "epoch"
            | "iteration" => Self::Time,
            "name" | "label" | "note" | "notes" | "comment" => Self::Text,
            _ if matches!(name.as_str(), "" | "#" | "robot") => Self::Id,
            _ if name == "[step]" => Self::Time,
            _ => Self::Unknown,
        }
    }

    pub(super) fn is_latitude(name: &str) -> bool {
        name.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| LATITUDE.contains(&word))
    }

    /// The axis that a name such as `x1` or `longitude` suggests.
    pub(super) fn suggested_by(name: &str) -> Option<Self> {
        name.to_lowercase().split(|c: char| !c.is_alphabetic()).find_map(|word| match word {
            "x" | "lon" | "lng" | "long" | "longitude" | "east" | "easting" => Some(Self::X),
            "y" | "north" | "northing" => Some(Self::Y),
            _ if LATITUDE.contains(&word) => Some(Self::Y),
            _ => Some(Self::of(word)).filter(|kind| matches!(kind, Self::X | Self::Y)),
        })
    }
}

/// A name without its unit, its punctuation and words such as "position".
fn stem(name: &str) -> String {
    let name = name.split(['(', '[', '/']).next().unwrap_or_default();
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !FILLERS.contains(word));
    let stem: String = words.collect();
    FILLERS
        .iter()
        .find_map(|filler| stem.strip_prefix(filler).or(stem.strip_suffix(filler)).filter(|rest| rest.len() == 1))
        .unwrap_or(&stem)
        .to_owned()
}
