//! What a start must be like for the rule, and the scenario, to be meant for it.

use super::problem::Problem;
use crate::geometry::tolerance::REPEAT;
use crate::geometry::{Point, connecting_radius};
use crate::model::{Precondition, Starts};

#[derive(Clone, Copy, Debug)]
pub(super) struct StartNeeds {
    pub(super) distinct: bool,
    /// The visibility, if it must connect the robots.
    pub(super) reach: Option<f64>,
    /// D, if robots that are apart must be that far apart.
    pub(super) gap: Option<f64>,
    /// A distance between neighbours that suits all this.
    pub(super) step: f64,
}

impl StartNeeds {
    pub(super) fn of(problem: &Problem) -> Self {
        let (setup, model) = (&problem.setup, &problem.setup.model);
        let declared = &setup.about().preconditions;
        // A scenario that names other starts than the rule's replaces all of those.
        let asks = |precondition: Precondition| {
            setup.starts.precondition() == Some(precondition)
                || (setup.starts == Starts::of(declared) && declared.contains(&precondition))
        };
        let reach = model.visibility.filter(|_| asks(Precondition::Connected));
        let gap = model.distant.filter(|_| problem.reads.distant || declared.contains(&Precondition::Distant));
        let step = gap.unwrap_or_else(|| reach.map_or(model.delta, |reach| model.delta.min(reach / 2.0)));
        Self { distinct: asks(Precondition::DistinctPoints), reach, gap, step }
    }

    pub(super) fn admit(&self, points: &[Point]) -> bool {
        let fits = |distance: f64| {
            if distance == 0.0 { !self.distinct } else { self.gap.is_none_or(|gap| distance >= gap * (1.0 - REPEAT)) }
        };
        points.iter().enumerate().all(|(index, a)| points[..index].iter().all(|&b| fits(a.distance(b))))
            && self.reach.is_none_or(|reach| connecting_radius(points) <= reach * (1.0 + REPEAT))
    }
}
