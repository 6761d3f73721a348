//! The lists of spots that rules in the plane speak of. Their order depends on the observer's frame alone.

use super::{Snapshot, Spot};

/// The hull, the ring and the partners.
impl Snapshot<'_> {
    /// The corners of the convex hull, counter-clockwise. On a line they are the ends.
    pub fn hull(&self) -> Vec<Spot> {
        if self.is_flat() && self.points() > 1 {
            return self.ends().into();
        }
        self.around(&self.shared_points().hull().corners)
    }

    /// The spots on the smallest enclosing circle, counter-clockwise.
    pub fn ring(&self) -> Vec<Spot> {
        self.around(&self.shared_points().ring().members)
    }

    /// The spots that are the swarm's [size](Snapshot::size) away from `spot`.
    pub fn partners(&self, spot: Spot) -> Vec<Spot> {
        let shared = self.shared_points();
        Spot::in_order(shared.partners().of(self.survey.index_of(spot.site)).map(|partner| shared.spot(partner)))
    }

    /// The occupied points other than the observer's.
    pub fn others(&self) -> impl Iterator<Item = Spot> + Clone {
        self.spots().filter(|&spot| spot != self.me())
    }

    /// Of several pairs that are farthest apart, the one that the observer's frame puts first.
    #[cold]
    pub(super) fn first_lds(&self) -> [Spot; 2] {
        let shared = self.shared_points();
        let lds = shared.lds();
        let both_ways = lds.pairs.iter().flat_map(|[a, b]| [[a, b], [b, a]]).map(|pair| pair.map(|at| shared.spot(at)));
        both_ways.min_by(|a, b| a[0].order(&b[0]).then(a[1].order(&b[1]))).unwrap_or([self.me(); 2])
    }

    #[cold]
    pub(super) fn on_mid_of_first_lds(&self) -> Option<Spot> {
        let [a, b] = self.first_lds();
        self.unordered_spots().find(|spot| self.same(spot.at.distance(a.at.midpoint(b.at)), 0.0))
    }

    /// Some of the shared points in their cyclic order, from the one that the observer's frame puts first.
    fn around(&self, cycle: &[usize]) -> Vec<Spot> {
        let mut spots: Vec<Spot> = cycle.iter().map(|&point| self.shared_points().spot(point)).collect();
        let first = (0..spots.len()).min_by(|&a, &b| spots[a].order(&spots[b]));
        spots.rotate_left(first.unwrap_or(0));
        spots
    }
}

impl Spot {
    pub(crate) fn in_order(spots: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut spots: Vec<Self> = spots.into_iter().collect();
        spots.sort_unstable_by(Self::order);
        spots
    }
}
