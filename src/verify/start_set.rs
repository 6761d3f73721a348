//! The starts of one search, which each pass lists anew.

use super::problem::{Problem, SearchStart};
use super::standard_starts::{StandardStarts, StartList, in_any_colours};
use crate::geometry::Point;
use crate::model::Synchrony;
use crate::schedulers::Round;

/// Where the robots stand at first.
pub(super) enum StartPositions {
    Standard(StandardStarts),
    /// The setup's own start has become `start` after these rounds.
    Played {
        rounds: Vec<Round>,
        start: SearchStart,
    },
}

pub(super) struct StartSet {
    pub(super) positions: StartPositions,
    pub(super) any_colours: bool,
}

impl StartSet {
    pub(super) fn list(&self, problem: &Problem) -> StartList {
        let placed = match &self.positions {
            StartPositions::Standard(standard) => standard.starts(),
            StartPositions::Played { start, .. } => Box::new(std::iter::once(Some(start.clone()))),
        };
        let colours = problem.setup.about().colours.len();
        if self.any_colours { Box::new(placed.flat_map(move |start| in_any_colours(start, colours))) } else { placed }
    }

    /// The direction of the line that they are on, if they are.
    pub(super) fn direction(&self) -> Option<Point> {
        match &self.positions {
            StartPositions::Standard(_) => Some(Point::X),
            StartPositions::Played { start, .. } => start.direction(),
        }
    }

    /// Which starts these are, to follow "from".
    pub(super) fn describe(&self, problem: &Problem) -> String {
        let order = if problem.class == Synchrony::RoundRobin { ", in the order of their numbers" } else { "" };
        let names = &problem.setup.about().colours;
        let colours = match self.positions {
            _ if names.len() == 1 => String::new(),
            _ if self.any_colours => ", in any colours".to_owned(),
            StartPositions::Standard(_) => format!(", all showing {}", names[0]),
            StartPositions::Played { .. } => String::new(),
        };
        let (places, frames) = match &self.positions {
            StartPositions::Standard(standard) => {
                (standard.describe(order), format!(", in {} ways of choosing their frames", problem.frames.len()))
            }
            StartPositions::Played { .. } => {
                (format!("this one start{order}"), ", in the scenario's frames".to_owned())
            }
        };
        let reads_frame = problem.reads().unit || problem.reads().axes;
        format!("{places}{colours}{}", if reads_frame { &frames } else { "" })
    }
}
