//! The starts of one search, which each pass lists anew.

use super::problem::{Problem, SearchStart};
use super::standard_starts::{StandardStarts, StartList, in_any_colours};
use super::words::counted;
use crate::geometry::Point;
use crate::model::Synchrony;
use crate::schedulers::Round;

/// Where the robots stand at first.
#[derive(Clone)]
pub(super) enum StartPositions {
    Standard(StandardStarts),
    /// Some starts of the second pass, in their colours.
    Listed(ListedStarts),
    /// The setup's own start has become `start` after these rounds.
    Played {
        rounds: Vec<Round>,
        start: SearchStart,
    },
}

#[derive(Clone)]
pub(super) struct ListedStarts {
    pub(super) starts: Vec<SearchStart>,
    /// Whether they are worth trying to hold exactly on a line.
    pub(super) are_exact: bool,
    /// Which starts these are, to follow "from".
    pub(super) words: &'static str,
}

pub(super) struct StartSet {
    pub(super) positions: StartPositions,
    pub(super) any_colours: bool,
}

impl StartSet {
    pub(super) fn list(&self, problem: &Problem) -> StartList {
        let placed = match &self.positions {
            StartPositions::Standard(standard) => standard.starts(),
            StartPositions::Listed(listed) => return Box::new(listed.starts.clone().into_iter().map(Some)),
            StartPositions::Played { start, .. } => Box::new(std::iter::once(Some(start.clone()))),
        };
        let colours = problem.setup.about().colours.len();
        if self.any_colours { Box::new(placed.flat_map(move |start| in_any_colours(start, colours))) } else { placed }
    }

    /// The direction of the line that they are on, if they are.
    pub(super) fn direction(&self) -> Option<Point> {
        match &self.positions {
            StartPositions::Standard(_) => Some(Point::X),
            StartPositions::Listed(listed) => listed.are_exact.then_some(Point::X),
            StartPositions::Played { start, .. } => start.direction(),
        }
    }

    /// Which starts these are, to follow "from".
    pub(super) fn describe(&self, problem: &Problem) -> String {
        let order = if problem.class == Synchrony::RoundRobin { ", in the order of their numbers" } else { "" };
        let names = &problem.setup.about().colours;
        let colours = match self.positions {
            _ if names.len() == 1 => String::new(),
            StartPositions::Listed(_) if self.any_colours => ", in some mixes of colours".to_owned(),
            _ if self.any_colours => ", in any colours".to_owned(),
            StartPositions::Standard(_) | StartPositions::Listed(_) => format!(", all showing {}", names[0]),
            StartPositions::Played { .. } => String::new(),
        };
        let places = match &self.positions {
            StartPositions::Standard(standard) => standard.describe(order),
            StartPositions::Listed(listed) => listed.words.to_owned(),
            StartPositions::Played { .. } => format!("this one start{order}"),
        };
        let frames = match &self.positions {
            StartPositions::Played { .. } => ", in the scenario's frames".to_owned(),
            _ => format!(", in {} of choosing their frames", counted(problem.frames.len(), "way")),
        };
        let reads_frame = problem.reads.unit || problem.reads.axes;
        format!("{places}{colours}{}", if reads_frame { &frames } else { "" })
    }
}
