//! A snapshot's points in shared coordinates, so that built-in rules work out a hull or a ring once for all robots.
//!
//! Only facts that no shift, turn or scaling changes may be taken from it: that is why it is not public.

use std::sync::Arc;

use super::{Snapshot, Spot};
use crate::geometry::{Circle, Hull, Lds, Partners, Point, Ring, Tolerance};

/// The occupied points, with the observer's handedness but not its origin, rotation or unit.
#[derive(Clone, Copy)]
pub(crate) struct SharedPoints<'a> {
    seen: Snapshot<'a>,
}

impl<'a> SharedPoints<'a> {
    pub(super) fn new(seen: Snapshot<'a>) -> Self {
        Self { seen }
    }

    /// The distinct points, in the order of [`Snapshot::unordered_spots`].
    pub(crate) fn points(&self) -> &'a [Point] {
        if self.mirrored() { self.seen.survey.mirrored_points() } else { self.seen.survey.points() }
    }

    /// The index of the observer's point.
    pub(crate) fn me(&self) -> usize {
        self.seen.survey.index_of(self.seen.observer.site)
    }

    pub(crate) fn lds(&self) -> Lds {
        self.seen.flag_near_tie();
        self.seen.survey.lds()
    }

    pub(crate) fn sec(&self) -> Circle {
        let circle = self.seen.survey.sec();
        Circle { centre: self.flip(circle.centre), ..circle }
    }

    pub(crate) fn hull(&self) -> Arc<Hull> {
        self.shared(|| Hull::of(self.points(), self.tolerance()))
    }

    pub(crate) fn ring(&self) -> Arc<Ring> {
        self.shared(|| Ring::of(self.points(), self.sec(), self.tolerance()))
    }

    pub(crate) fn partners(&self) -> Arc<Partners> {
        self.shared(|| Partners::new(&self.lds()))
    }

    /// Compares lengths in the shared coordinates.
    pub(crate) fn tolerance(&self) -> Tolerance<'a> {
        Tolerance::new(self.seen.survey.size(), self.seen.marginal)
    }

    /// δ in the shared unit, if the robots know it.
    pub(crate) fn delta(&self) -> Option<f64> {
        self.seen.model.knows_delta.then_some(self.seen.observer.delta)
    }

    /// D in the shared unit, if the robots know it.
    pub(crate) fn distant(&self) -> Option<f64> {
        self.seen.observer.distant
    }

    /// The point with this index, as the observer sees it.
    pub(crate) fn spot(&self, index: usize) -> Spot {
        self.seen.spot(self.seen.survey.occupied()[index])
    }

    /// A point of the shared coordinates in the observer's frame.
    pub(crate) fn local(&self, point: Point) -> Point {
        self.seen.local(self.flip(point))
    }

    /// What `work_out` gives, kept by its type for all robots of this handedness until some robot moves.
    ///
    /// So it may depend on the points and their counts, but not on colours or on the observer.
    pub(crate) fn shared<T: Send + Sync + 'static>(&self, work_out: impl FnOnce() -> T) -> Arc<T> {
        self.seen.survey.remember(self.mirrored(), work_out)
    }

    fn mirrored(&self) -> bool {
        self.seen.observer.frame.mirrored
    }

    fn flip(&self, point: Point) -> Point {
        point.conjugate_if(self.mirrored())
    }
}
