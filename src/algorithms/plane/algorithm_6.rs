//! Algorithm 6 in the plane: leaves one point, or a line at least D/2 long, by moves along the SEC.

use std::sync::Arc;

use crate::algorithms::rule::{Row, hidden, printed, repair, row};
use crate::geometry::{Partners, Point, Ring, sole_hub};
use crate::model::{Decision, SharedPoints, Snapshot, Variant};

pub(in crate::algorithms) const ROWS: &[Row] = &[
    row("6.15", "One pair of points is farthest apart (the LDS), and no other row applies: go to its nearer end."),
    printed("6.3 stay", "A regular polygon with stray points, and I am on its border: stay."),
    printed("6.3", "A regular polygon with stray points, and I am inside: go to the centre."),
    printed("6.4", "A regular polygon at most D wide, or I am at its centre: go to the centre."),
    printed("6.5", "A wider regular polygon: go to D/2 from the centre."),
    printed("6.7", "The swarm is at most D wide, and one point is equally far from all others: go to it."),
    repair("6.7+", "One point is D/2 from all others: go to it."),
    repair("6.3+", "I am not on the smallest enclosing circle (SEC): go to its centre."),
    repair("6.3+ stay", "Others have yet to reach the centre: wait for them."),
    repair("6.4+", "The SEC is evenly occupied, and its radius is D/2: go to the centre."),
    repair("6.5+", "The SEC is evenly occupied, at another radius: go to D/2 from the centre."),
    printed("6.10", "Every point ends a diameter of the SEC: if my gap to the next is least, close it."),
    row("6.11", "The LDSs are diameters, and none ends at my point: go to the centre."),
    repair("6.10", "Every point of the SEC ends a diameter: if my gap to the next is least, close it."),
    printed("6.12", "The LDSs are chords, and just one ends at my point: walk the SEC to make it a diameter."),
    repair("6.12+", "I lead a longest chord, with the least gap ahead: walk the SEC to make it a diameter."),
    printed("6.13", "Some LDS has an end off the SEC, and my partner is on it: go straight on to the SEC."),
    row("6.stay", "It is another robot's move: stay."),
];

pub(in crate::algorithms) fn in_plane(seen: &Snapshot, variant: Variant) -> Decision {
    if seen.has_one_lds() {
        return Decision::go("6.15", seen.near_end());
    }
    let shared_points = seen.shared_points();
    let (Some(delta), Some(d)) = (shared_points.delta(), shared_points.distant()) else {
        return hidden(seen, "δ and D");
    };
    let observed = Observed {
        shared_points,
        me: shared_points.me(),
        ring: shared_points.ring(),
        partners: shared_points.partners(),
        delta,
        d,
    };
    if variant == Variant::Printed { observed.as_printed(seen) } else { observed.repaired() }
}

/// What the observer has to go by, in the shared coordinates.
struct Observed<'a> {
    shared_points: SharedPoints<'a>,
    me: usize,
    ring: Arc<Ring>,
    partners: Arc<Partners>,
    delta: f64,
    d: f64,
}

/// What the printed rule asks about the whole swarm.
struct Printed {
    regular: bool,
    hub: Option<usize>,
    /// Both ends of every LDS are on the SEC.
    anchored: bool,
    all_paired: bool,
}

/// What the repaired rule asks about the whole swarm.
struct Repaired {
    half_d_hub: Option<usize>,
    ring_paired: bool,
    least_head_gap: Option<f64>,
}

impl Observed<'_> {
    fn as_printed(&self, seen: &Snapshot) -> Decision {
        let Self { shared_points, me, ref ring, ref partners, d, .. } = *self;
        let (points, tolerance, hull) = (shared_points.points(), shared_points.tolerance(), shared_points.hull());
        let swarm = shared_points.shared(|| Printed {
            regular: hull.equilateral && hull.corners.iter().all(|&corner| ring.has(corner)),
            hub: sole_hub(points, None, tolerance),
            anchored: (0..points.len()).all(|point| ring.has(point) || !partners.any(point)),
            all_paired: (0..points.len()).all(|point| partners.any(point)),
        });
        let width = 2.0 * ring.circle.radius;
        let small = tolerance.same(width, d) || width < d;
        let partner_on_sec = || seen.any(partners.of(me).filter(|&q| ring.has(q)).map(|q| shared_points.spot(q)));

        if swarm.regular && !ring.clean {
            if hull.is_on_border(me) { Decision::stay("6.3 stay") } else { self.go_to_centre("6.3") }
        } else if swarm.regular {
            if small || !hull.is_corner(me) { self.go_to_centre("6.4") } else { self.go_to_half_d("6.5") }
        } else if small && let Some(hub) = swarm.hub {
            shared_points.go("6.7", points[hub])
        } else if swarm.anchored && self.is_diametral() && swarm.all_paired {
            self.close_least_gap()
        } else if swarm.anchored && self.is_diametral() && !partners.any(me) {
            self.go_to_centre("6.11")
        } else if swarm.anchored
            && !self.is_diametral()
            && let Some(partner) = partners.only(me)
        {
            self.arc_step("6.12", ring.circle.antipode(points[partner]))
        } else if !swarm.anchored
            && let Some(partner) = partner_on_sec()
        {
            Decision::go("6.13", seen.sec().across(partner.at, Point::ORIGIN))
        } else {
            Decision::stay("6.stay")
        }
    }

    /// Clears the inside first, so that every LDS ends on the SEC, and lets only one end of a chord walk.
    fn repaired(&self) -> Decision {
        let Self { shared_points, me, ref ring, ref partners, d, .. } = *self;
        let (points, tolerance) = (shared_points.points(), shared_points.tolerance());
        let head_gap = |point: usize| ring.gap(point).filter(|_| ring.is_head(point, points, partners));
        let swarm = shared_points.shared(|| Repaired {
            half_d_hub: sole_hub(points, Some(d / 2.0), tolerance),
            ring_paired: ring.members.iter().all(|&member| partners.any(member)),
            least_head_gap: ring.members.iter().filter_map(|&member| head_gap(member)).reduce(f64::min),
        });
        let leads = || head_gap(me).zip(swarm.least_head_gap).is_some_and(|(mine, least)| tolerance.same(mine, least));

        if let Some(hub) = swarm.half_d_hub {
            shared_points.go("6.7+", points[hub])
        } else if !ring.has(me) {
            self.go_to_centre("6.3+")
        } else if !ring.clean {
            Decision::stay("6.3+ stay")
        } else if ring.even || (!self.is_diametral() && swarm.least_head_gap.is_none()) {
            if tolerance.same(ring.circle.radius, d / 2.0) {
                self.go_to_centre("6.4+")
            } else {
                self.go_to_half_d("6.5+")
            }
        } else if self.is_diametral() && !partners.any(me) {
            self.go_to_centre("6.11")
        } else if self.is_diametral() && swarm.ring_paired {
            self.close_least_gap()
        } else if !self.is_diametral()
            && leads()
            && let Some(partner) = partners.only(me)
        {
            self.arc_step("6.12+", ring.circle.antipode(points[partner]))
        } else {
            Decision::stay("6.stay")
        }
    }

    fn is_diametral(&self) -> bool {
        let tolerance = self.shared_points.tolerance();
        tolerance.same(tolerance.size, 2.0 * self.ring.circle.radius)
    }

    fn go_to_centre(&self, branch: &'static str) -> Decision {
        self.shared_points.go(branch, self.ring.circle.centre)
    }

    fn go_to_half_d(&self, branch: &'static str) -> Decision {
        let centre = self.ring.circle.centre;
        self.shared_points.go(branch, centre + (self.shared_points.here() - centre).with_length(self.d / 2.0))
    }

    /// A chord of at most δ, which no adversary can stop inside the SEC.
    fn arc_step(&self, branch: &'static str, to: Point) -> Decision {
        self.shared_points.go(branch, self.ring.circle.arc_step(self.shared_points.here(), to, self.delta))
    }

    fn close_least_gap(&self) -> Decision {
        let least =
            self.ring.gap(self.me).is_some_and(|gap| self.shared_points.tolerance().same(gap, self.ring.least_gap));
        match self.ring.next(self.me) {
            Some(next) if least => self.arc_step("6.10", self.shared_points.points()[next]),
            _ => Decision::stay("6.10"),
        }
    }
}
