//! A row of a rule: what I see, what I turn, and where I go. Its words are also the form in which it is stored.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::model::Colour;
use crate::{Error, Result, input};

const COLOUR_NAMES: [&str; 5] = ["A", "B", "C", "D", "E"];
pub(super) const MOST_COLOURS: usize = COLOUR_NAMES.len();

pub(crate) fn colour_name(colour: Colour) -> &'static str {
    COLOUR_NAMES[colour.index()]
}

/// Something that a robot can ask about its snapshot. A row has at most one condition on each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Own,
    Other,
    Together,
    Place,
    Points,
    /// Where this colour is shown.
    Sight(Colour),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Own(Colour),
    Other(Colour),
    Together(bool),
    AtAnEnd(bool),
    TwoPoints(bool),
    Sight(Colour, Spread),
}

/// On which points a colour is seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spread {
    Nowhere,
    Somewhere,
    OnePoint,
    SeveralPoints,
    OnlyMidpoint,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Destination {
    #[default]
    Stay,
    /// Halfway between the two robots, or between the ends of the line.
    Midpoint,
    Other,
    NearEnd,
    FarEnd,
    /// The nearest point that shows this colour. If there is none, the robot stays.
    Nearest(Colour),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct RuleRow {
    /// In the order of their topics. All must hold.
    pub(crate) conditions: Vec<Condition>,
    pub(crate) turn: Option<Colour>,
    pub(crate) destination: Destination,
}

impl Topic {
    pub(crate) fn conditions(self, colours: &[Colour]) -> Vec<Condition> {
        use Spread::{Nowhere, OnePoint, OnlyMidpoint, SeveralPoints, Somewhere};
        match self {
            Self::Own => colours.iter().copied().map(Condition::Own).collect(),
            Self::Other => colours.iter().copied().map(Condition::Other).collect(),
            Self::Together => [false, true].map(Condition::Together).into(),
            Self::Place => [true, false].map(Condition::AtAnEnd).into(),
            Self::Points => [true, false].map(Condition::TwoPoints).into(),
            Self::Sight(colour) => [Nowhere, Somewhere, OnePoint, SeveralPoints, OnlyMidpoint]
                .map(|spread| Condition::Sight(colour, spread))
                .into(),
        }
    }
}

impl Condition {
    pub(crate) fn topic(self) -> Topic {
        match self {
            Self::Own(_) => Topic::Own,
            Self::Other(_) => Topic::Other,
            Self::Together(_) => Topic::Together,
            Self::AtAnEnd(_) => Topic::Place,
            Self::TwoPoints(_) => Topic::Points,
            Self::Sight(colour, _) => Topic::Sight(colour),
        }
    }

    pub(crate) fn colour(self) -> Option<Colour> {
        match self {
            Self::Own(colour) | Self::Other(colour) | Self::Sight(colour, _) => Some(colour),
            _ => None,
        }
    }
}

impl Destination {
    pub(crate) fn colour(self) -> Option<Colour> {
        if let Self::Nearest(colour) = self { Some(colour) } else { None }
    }
}

impl RuleRow {
    pub(crate) fn condition(&self, topic: Topic) -> Option<Condition> {
        self.conditions.iter().copied().find(|condition| condition.topic() == topic)
    }

    pub(crate) fn set(&mut self, topic: Topic, condition: Option<Condition>) {
        self.conditions.retain(|other| other.topic() != topic);
        self.conditions.extend(condition);
        self.conditions.sort_by_key(|condition| condition.topic());
    }

    /// Each colour that it names.
    pub(super) fn colours(&self) -> impl Iterator<Item = Colour> {
        let seen = self.conditions.iter().filter_map(|condition| condition.colour());
        seen.chain(self.turn).chain(self.destination.colour())
    }

    pub(super) fn covers(&self, later: &Self) -> bool {
        self.conditions.iter().all(|condition| later.conditions.contains(condition))
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.colour().map_or("", colour_name);
        match self {
            Self::Own(_) => write!(f, "I am {name}"),
            Self::Other(_) => write!(f, "I see {name}"),
            Self::Together(true) => write!(f, "we are together"),
            Self::Together(false) => write!(f, "we are apart"),
            Self::AtAnEnd(true) => write!(f, "I am at an end"),
            Self::AtAnEnd(false) => write!(f, "I am between the ends"),
            Self::TwoPoints(true) => write!(f, "there are two points"),
            Self::TwoPoints(false) => write!(f, "there are over two points"),
            Self::Sight(_, Spread::Nowhere) => write!(f, "{name} is nowhere"),
            Self::Sight(_, Spread::Somewhere) => write!(f, "{name} is somewhere"),
            Self::Sight(_, Spread::OnePoint) => write!(f, "{name} is on one point"),
            Self::Sight(_, Spread::SeveralPoints) => write!(f, "{name} is on several points"),
            Self::Sight(_, Spread::OnlyMidpoint) => write!(f, "{name} is only on the midpoint"),
        }
    }
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stay => write!(f, "stay"),
            Self::Midpoint => write!(f, "go to the midpoint"),
            Self::Other => write!(f, "go to the other"),
            Self::NearEnd => write!(f, "go to the nearer end"),
            Self::FarEnd => write!(f, "go to the farther end"),
            Self::Nearest(colour) => write!(f, "go to the nearest {}", colour_name(*colour)),
        }
    }
}

/// Such as `I am A, I see A: turn B, go to the midpoint`.
impl fmt::Display for RuleRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let conditions: Vec<String> = self.conditions.iter().map(ToString::to_string).collect();
        let when = if conditions.is_empty() { "always".to_owned() } else { conditions.join(", ") };
        let turn = self.turn.map(|colour| format!("turn {}, ", colour_name(colour))).unwrap_or_default();
        write!(f, "{when}: {turn}{}", self.destination)
    }
}

impl FromStr for RuleRow {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        use Destination::{FarEnd, Midpoint, NearEnd, Nearest, Other, Stay};
        let (when, then) = text.split_once(':').ok_or_else(|| {
            Error::new(format!("`{text}` is not a row")).fix("write one such as `I see A: turn B, stay`")
        })?;
        let colours: Vec<Colour> = (0..MOST_COLOURS).map(Colour::new).collect();
        let topics = [Topic::Own, Topic::Other, Topic::Together, Topic::Place, Topic::Points];
        let topics = topics.into_iter().chain(colours.iter().copied().map(Topic::Sight));
        let conditions: Vec<Condition> = topics.flat_map(|topic| topic.conditions(&colours)).collect();
        let nearest = colours.iter().copied().map(Nearest);
        let destinations: Vec<_> = [Stay, Midpoint, Other, NearEnd, FarEnd].into_iter().chain(nearest).collect();

        let mut row = Self::default();
        for words in when.split(',').map(str::trim).filter(|&words| words != "always") {
            let condition = with_words("condition", words, &conditions)?;
            row.set(condition.topic(), Some(condition));
        }
        for words in then.split(',').map(str::trim) {
            match words.strip_prefix("turn ") {
                Some(name) => row.turn = Some(Colour::new(input::choose("colour", name, &COLOUR_NAMES)?)),
                None => row.destination = with_words("move", words, &destinations)?,
            }
        }
        Ok(row)
    }
}

/// The one of `all` that has these words.
fn with_words<T: Copy + fmt::Display>(kind: &str, words: &str, all: &[T]) -> Result<T> {
    let spelled: Vec<String> = all.iter().map(ToString::to_string).collect();
    input::choose(kind, words, &spelled).map(|index| all[index])
}

impl TryFrom<String> for RuleRow {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<RuleRow> for String {
    fn from(row: RuleRow) -> Self {
        row.to_string()
    }
}
