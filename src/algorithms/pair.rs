//! What a rule for two robots sees of the other one.

use crate::model::{Snapshot, Spot};

impl Snapshot<'_> {
    /// The other robot, with only its own colour; none if it is on the observer's point and unseen.
    ///
    /// Among more than two robots it is the nearest other point.
    pub(super) fn other_robot(&self) -> Option<Spot> {
        self.nearest_other().or_else(|| {
            let mut here = self.me();
            here.colours = self.company();
            (self.has_company() == Some(true)).then_some(here)
        })
    }
}
