//! Algorithm 1: two colours under full light, SSYNC and non-rigid moves.
//!
//! This file uses only the public library, so it can be copied into another crate as the start of a rule.

use gatherlight::bevy::app::App;
use gatherlight::{
    About, AddAlgorithm, Algorithm, Branch, Colour, Decision, LightModel, Phase, Precondition, Provenance, Reads,
    Showing, Snapshot, Variant,
};

const A: Colour = Colour::A;
const B: Colour = Colour::B;

pub(crate) fn plugin(app: &mut App) {
    app.add_algorithm(FullLight::new(Variant::Repaired)).add_algorithm(FullLight::new(Variant::Printed));
}

pub(crate) struct FullLight(About);

impl FullLight {
    pub(crate) fn new(variant: Variant) -> Self {
        let mut about = About::new("full-light", &["A", "B"]);
        about.summary =
            "Two colours that every robot sees: the ends close in on their midpoint until one A is left.".into();
        about.source = "Algorithm 1 of Terai, Wada and Katayama (arXiv:1811.12068)".into();
        about.variant = variant;
        about.provenance = if variant == Variant::Printed { Provenance::Source } else { Provenance::Repaired };
        about.model.light = LightModel::Full;
        about.model.chirality = true;
        about.preconditions = vec![Precondition::InitialColour];
        // It reads colours, but neither its unit nor its axes.
        about.reads = Reads::default();
        about.reads.own_colour = true;
        about.reads.other_colours = true;
        about.rests_on_one_point = true;
        about.branches = [Phase::ElectLds.branches(), line_branches(variant)].concat();
        Self(about)
    }
}

impl Algorithm for FullLight {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        if seen.is_flat() { on_line(seen, self.0.variant) } else { seen.phase(Phase::ElectLds) }
    }
}

/// A label that ends in `+` is a repair.
const BRANCHES: &[(&str, &str)] = &[
    ("1.3", "Only A, on one point: gathered, so stay."),
    ("1.4", "Only A, on two points: turn B and go to the midpoint."),
    ("1.6", "Only A, and I am at an end: wait for the inner robots."),
    ("1.7", "Only A, and I am between the ends: go to the nearer end."),
    ("1.9", "Only B, and I am at an end: turn A and stay."),
    ("1.10", "Only B, and I am between the ends: wait for the ends to turn A."),
    ("1.13", "I am A, and mine is the only point with A: stay, the others will come."),
    ("1.13+", "I am A between the ends, and A is elsewhere too: turn B and stay."),
    ("1.15", "I am A, both ends show A, and B is only on the midpoint: turn B and go there."),
    ("1.14-", "I am A, and no line above applies: stay."),
    ("1.19", "I am B, and A is on two or more points: go to the midpoint."),
    ("1.18+", "I am B at an end, and A is on one point: turn A and go to it."),
    ("1.18", "I am B, and A is on one point: go to it."),
];

pub(crate) fn line_branches(variant: Variant) -> Vec<Branch> {
    let in_variant = BRANCHES.iter().filter(|(label, _)| variant == Variant::Repaired || !label.ends_with('+'));
    in_variant.map(|&(label, explanation)| Branch::new(label, explanation)).collect()
}

pub(crate) fn on_line(seen: &Snapshot, variant: Variant) -> Decision {
    let repaired = variant == Variant::Repaired;
    let own_a = seen.own() == Some(A);
    match (seen.showing(A), seen.showing(B)) {
        (_, Showing::Nowhere) if seen.points() == 1 => Decision::stay("1.3"),
        (_, Showing::Nowhere) if seen.points() == 2 => Decision::go("1.4", seen.mid()).showing(B),
        (_, Showing::Nowhere) if seen.at_an_end() => Decision::stay("1.6"),
        (_, Showing::Nowhere) => Decision::go("1.7", seen.near_end()),

        (Showing::Nowhere, _) if seen.at_an_end() => Decision::stay("1.9").showing(A),
        (Showing::Nowhere, _) => Decision::stay("1.10"),

        (Showing::One(_), _) if own_a => Decision::stay("1.13"),
        _ if own_a && repaired && !seen.at_an_end() => Decision::stay("1.13+").showing(B),
        (Showing::Several(2), Showing::One(b))
            if own_a && seen.ends().iter().all(|end| end.colours.contains(A)) && seen.on_mid() == Some(b) =>
        {
            Decision::go("1.15", b.at).showing(B)
        }
        _ if own_a => Decision::stay("1.14-"),

        (Showing::Several(_), _) => Decision::go("1.19", seen.mid()),
        // As printed it stays B. It cannot see an A on its own point, and so can cross over for ever.
        (Showing::One(a), _) if repaired && seen.at_an_end() => Decision::go("1.18+", a.at).showing(A),
        (Showing::One(a), _) => Decision::go("1.18", a.at),
    }
}
