//! The transition diagrams of the line rules: which colour configuration can follow which in one round.
//!
//! They hold what an exhaustive search met for two to six robots, less self-loops. Stops are continuous,
//! so a run can take an edge that is missing here.

use crate::model::Variant;

/// A change of configuration, by the names of [`Configuration::name`](crate::model::Configuration::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Transition {
    pub(crate) from: &'static str,
    pub(crate) to: &'static str,
    /// Whether the paper's lemmas or text allow it.
    pub(crate) in_paper: bool,
}

/// The edges of one algorithm, roughly in the order in which a run meets them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagram {
    pub(crate) edges: Vec<Transition>,
}

impl Diagram {
    /// The node of the configuration with this name. Algorithm 1 has one for all that mix colours in a place.
    pub(crate) fn node<'a>(&self, configuration: &'a str) -> &'a str {
        let folds = self.edges.iter().any(|edge| edge.from == MIXED);
        if folds && configuration.contains('(') && !configuration.starts_with("plane") { MIXED } else { configuration }
    }
}

const MIXED: &str = "mixed";

/// A configuration, those after it that the paper allows, and those that it does not mention.
type Edges = &'static [[&'static str; 3]];

const FULL_LIGHT: Edges = &[
    ["AA+A", "AA", "AAA"],
    ["AAA", "AA", "AA+A"],
    ["AA", "G AB ABA AB+A ABB AB+B BB BBB BB+B", ""],
    ["AB+A", "ABA", ""],
    ["ABA", "G AB AB+A AB+B BB BBB BB+B", "ABB"],
    ["BB", "AA", "AB mixed"],
    ["BBB", "ABA", "ABB mixed"],
    ["BB+B", "AB+A", "AB+B mixed"],
    ["AB", "G", ""],
    ["ABB", "G", "AB AB+B mixed"],
    ["AB+B", "G", "AB ABB mixed"],
    [MIXED, "", "G AB ABA AB+A ABB AB+B"],
];
const FULL_LIGHT_PRINTED: Edges = &[["AB", "", "ABB AB+B mixed"]];
const FULL_LIGHT_REPAIRED: Edges = &[
    ["AB", "", "AA AAA AA+A AAB AA+B"],
    ["ABB", "", "ABA AB+A AAB AA+B"],
    ["AB+B", "", "ABA AB+A AAB AA+B"],
    [MIXED, "", "AA AAA AA+A AAB AA+B"],
    ["AAB", "", "AB ABB AB+B AA+B mixed"],
    ["AA+B", "", "AB ABB AB+A AB+B AAB mixed"],
];

/// The opening of Algorithms 2 and 3, which the paper leaves to its text.
const REDUCTION: Edges = &[["AA+A", "", "AA AAA"], ["AAA", "ABA", "A(A+B)A"], ["A(A+B)A", "", "ABA"]];

/// From two points to the midpoint, as Algorithms 2, 3 and 4 all do it.
const HALVING: Edges = &[["AA", "G AB ABA", ""], ["ABA", "G AB", ""]];

const EXTERNAL_3: Edges = &[
    ["AB", "(A+C)B BC (A+C)BB BBC", "ABB"],
    ["ABB", "", "AB (A+C)B BC (A+C)BB BBC"],
    ["(A+C)BB", "(A+C)B BC", "BBC"],
    ["BBC", "BC", ""],
    ["(A+C)B", "G", "BC"],
    ["BC", "G", ""],
];

const JOINING: Edges = &[["AB", "G", ""]];
const EXTERNAL_2_PRINTED: Edges = &[
    ["AAA", "", "G AB A(A+B)"],
    ["A(A+B)A", "", "G AB A(A+B)"],
    ["A(A+B)", "", "G AB ABA ABB BB (A+B)B AB(A+B)"],
    ["AB(A+B)", "", "G AB ABA ABB BB (A+B)B"],
    ["(A+B)B", "", "G AB BB"],
    ["ABB", "", "G AB BB"],
    ["BB", "", "G"],
];
const INTERNAL_2_PRINTED: Edges = &[["AB", "", "A(A+B)"], ["A(A+B)", "", "AB G"]];

/// The lemmas of Algorithm 8 speak of whole passes, so most single rounds are stages that they skip.
const ROUND_ROBIN: Edges = &[
    ["AA+A", "", "AA AAA"],
    ["AA", "", "AB ABA"],
    ["AAA", "", "ABA A(A+B) A(A+B)A"],
    ["A(A+B)A", "", "ABA A(A+B)"],
    ["ABA", "", "AB"],
    ["AB", "", "BB ABB"],
    ["A(A+B)", "", "ABB (A+B)B AB(A+B)"],
    ["AB(A+B)", "", "ABB (A+B)B"],
    ["(A+B)B", "", "BBB (A+B)BB"],
    ["(A+B)BB", "", "BBB"],
    ["ABB", "", "BB"],
    ["BBB", "BB", ""],
    ["BB", "G", ""],
];

/// The diagram of a built-in algorithm, if it has one. That of `internal-2` covers Algorithm 4.
pub(crate) fn transitions(algorithm: &str, variant: Variant) -> Option<Diagram> {
    let tables: &[Edges] = match (algorithm, variant) {
        ("full-light", Variant::Printed) => &[FULL_LIGHT, FULL_LIGHT_PRINTED],
        ("full-light", _) => &[FULL_LIGHT, FULL_LIGHT_REPAIRED],
        ("external-3", _) => &[REDUCTION, HALVING, EXTERNAL_3],
        ("external-2", Variant::Printed) => &[REDUCTION, HALVING, JOINING, EXTERNAL_2_PRINTED],
        ("external-2", _) => &[REDUCTION, HALVING, JOINING],
        ("internal-2", Variant::Printed) => &[HALVING, JOINING, INTERNAL_2_PRINTED],
        ("internal-2", _) => &[HALVING, JOINING],
        ("round-robin-internal", _) => &[ROUND_ROBIN],
        _ => return None,
    };
    let mut edges = Vec::new();
    for &[from, allowed, beyond] in tables.iter().copied().flatten() {
        for (targets, in_paper) in [(allowed, true), (beyond, false)] {
            edges.extend(targets.split_whitespace().map(|to| Transition { from, to, in_paper }));
        }
    }
    Some(Diagram { edges })
}
