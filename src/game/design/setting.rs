//! What a rule is designed for, and so what its rows may say.

use serde::{Deserialize, Serialize};

use super::row::MOST_COLOURS;
use super::{Destination, Topic};
use crate::geometry::Point;
use crate::model::{Colour, LightModel, Movement, Synchrony, named};

/// With more, the search for every number of robots takes too long for a game.
const MOST_COLOURS_ON_A_LINE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SwarmKind {
    /// Two robots, each of which sees the other even on its own point.
    Two,
    /// Any number of robots on a line, who cannot count and do not see who shares their point.
    Line,
}
named!(SwarmKind, "robots", { Two => "two", Line => "line" });

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct DesignSetting {
    pub(crate) robots: SwarmKind,
    pub(crate) light: LightModel,
    pub(crate) scheduler: Synchrony,
    pub(crate) movement: Movement,
    /// Whether the robots may start in any of the rule's colours, and not only in A.
    pub(crate) any_colours: bool,
    /// Whether a row for two robots may ask if they share a point.
    pub(crate) together: bool,
}

impl Default for DesignSetting {
    fn default() -> Self {
        Self {
            robots: SwarmKind::Two,
            light: LightModel::Full,
            scheduler: Synchrony::Ssync,
            movement: Movement::Rigid,
            any_colours: false,
            together: false,
        }
    }
}

impl SwarmKind {
    /// The schedulers under which the verifier can judge such a rule.
    pub(crate) fn schedulers(self) -> &'static [Synchrony] {
        use Synchrony::{Async, AsyncLcAtomic, AsyncMoveAtomic, Cent, Fsync, Ssync};
        match self {
            Self::Two => &[Fsync, Cent, Ssync, AsyncLcAtomic, AsyncMoveAtomic, Async],
            Self::Line => &[Fsync, Cent, Ssync],
        }
    }

    /// Where the robots stand when a rule is tried out.
    pub(crate) fn start(self) -> Vec<Point> {
        let places: &[f64] = if self == Self::Two { &[-6.0, 6.0] } else { &[-9.0, -6.0, -6.0, -2.0, 3.0, 5.0, 9.0] };
        places.iter().map(|&x| Point::new(x, 0.0)).collect()
    }
}

impl DesignSetting {
    /// The colours that a robot can turn. Without a light there are none.
    pub(crate) fn colours(self) -> Vec<Colour> {
        let most = match (self.light, self.robots) {
            (LightModel::None, _) => 0,
            (_, SwarmKind::Two) => MOST_COLOURS,
            (_, SwarmKind::Line) => MOST_COLOURS_ON_A_LINE,
        };
        (0..most).map(Colour::new).collect()
    }

    pub(crate) fn topics(self, colours: &[Colour]) -> Vec<Topic> {
        let mut topics = Vec::from_iter(self.light.shows_own().then_some(Topic::Own));
        if self.robots == SwarmKind::Two {
            topics.extend(self.light.shows_others().then_some(Topic::Other));
            topics.extend(self.together.then_some(Topic::Together));
        } else {
            topics.extend([Topic::Place, Topic::Points]);
            topics.extend(self.seen(colours).map(Topic::Sight));
        }
        topics
    }

    pub(crate) fn destinations(self, colours: &[Colour]) -> Vec<Destination> {
        use Destination::{FarEnd, Midpoint, NearEnd, Nearest, Other, Stay};
        match self.robots {
            SwarmKind::Two => vec![Stay, Midpoint, Other],
            SwarmKind::Line => {
                [Stay, Midpoint, NearEnd, FarEnd].into_iter().chain(self.seen(colours).map(Nearest)).collect()
            }
        }
    }

    fn seen(self, colours: &[Colour]) -> impl Iterator<Item = Colour> {
        colours.iter().copied().filter(move |_| self.light.shows_others())
    }
}
