//! What the paper claims, and which of our algorithms stands for each claim.

use crate::model::{Movement, Synchrony};

/// What the paper says of a cell.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    /// It follows from another cell.
    Implied,
    Open,
    /// With the paper's entry, and the algorithm that does it.
    Solvable(&'static str, &'static str),
    Unsolvable(&'static str),
}
use Claim::{Implied, Open, Solvable, Unsolvable};

pub(super) type ClaimRow = (Synchrony, Movement, [Claim; 4]);

pub(super) const RENDEZVOUS: [ClaimRow; 5] = [
    (Synchrony::Fsync, Movement::NonRigid, [Implied, Implied, Implied, Solvable("○", "to-half")]),
    (Synchrony::Ssync, Movement::Rigid, [Implied, Open, Solvable("6", "rendezvous-internal-6"), Unsolvable("×")]),
    (
        Synchrony::Ssync,
        Movement::NonRigid,
        [
            Implied,
            Solvable("3", "rendezvous-external-3"),
            Solvable("3 (+δ)", "rendezvous-internal-3-delta"),
            Unsolvable("×"),
        ],
    ),
    (Synchrony::Async, Movement::Rigid, [Implied, Solvable("12", "rendezvous-external-12"), Open, Implied]),
    (
        Synchrony::Async,
        Movement::NonRigid,
        [Solvable("2", "rendezvous-full-2"), Solvable("3 (+δ)", "rendezvous-external-3-delta"), Open, Implied],
    ),
];

pub(super) const GATHERING: [ClaimRow; 5] = [
    (Synchrony::Fsync, Movement::NonRigid, [Implied, Implied, Implied, Solvable("○", "sec-centre")]),
    (
        Synchrony::RoundRobin,
        Movement::Rigid,
        [Implied, Implied, Solvable("2", "round-robin-internal"), Unsolvable("× (distinct)")],
    ),
    (Synchrony::Cent, Movement::NonRigid, [Implied, Solvable("2", "cent-external"), Open, Unsolvable("×")]),
    (
        Synchrony::Ssync,
        Movement::Rigid,
        [Implied, Solvable("3, 2 (local-aware)", "external-3 external-2"), Open, Implied],
    ),
    (
        Synchrony::Ssync,
        Movement::NonRigid,
        [Solvable("2", "full-light"), Open, Solvable("2 (+δ, 2δ-distant)", "internal-2"), Implied],
    ),
];

/// A claim that has no cell.
pub(super) struct FurtherClaim {
    pub(super) name: &'static str,
    pub(super) paper: &'static str,
    pub(super) scheduler: Synchrony,
    pub(super) movement: Movement,
    pub(super) bound: Option<u32>,
    /// None for an impossibility.
    pub(super) algorithm: Option<&'static str>,
    /// The numbers of robots to try.
    pub(super) counts: &'static [usize],
    /// A number of robots for which no algorithm is claimed to work.
    pub(super) fails_for: Option<usize>,
}

pub(super) const FURTHER: [FurtherClaim; 5] = [
    FurtherClaim {
        name: "Theorem 3(2)",
        paper: "Without lights or strong multiplicity detection, Gathering is unsolvable even under 2-bounded CENT.",
        scheduler: Synchrony::Cent,
        movement: Movement::Rigid,
        bound: Some(2),
        algorithm: None,
        counts: &[3],
        fails_for: None,
    },
    FurtherClaim {
        name: "Theorem 4(1)",
        paper: "With strong multiplicity detection, n robots gather under SSYNC if and only if n is odd.",
        scheduler: Synchrony::Ssync,
        movement: Movement::NonRigid,
        bound: None,
        algorithm: Some("multiplicity-odd"),
        counts: &[3, 5, 7],
        fails_for: Some(4),
    },
    FurtherClaim {
        name: "Theorem 4(2)",
        paper: "With strong multiplicity detection, 3 or more robots on distinct points gather under ASYNC.",
        scheduler: Synchrony::Async,
        movement: Movement::NonRigid,
        bound: None,
        algorithm: Some("multiplicity-async"),
        counts: &[3],
        fails_for: None,
    },
    FurtherClaim {
        name: "Corollary 1",
        paper: "With 2 external colours, arbitrary view and rigid moves, robots on distinct points gather under CENT.",
        scheduler: Synchrony::Cent,
        movement: Movement::Rigid,
        bound: None,
        algorithm: Some("cent-arbitrary"),
        counts: &[3, 4, 5, 6],
        fails_for: None,
    },
    FurtherClaim {
        name: "The closing remark",
        paper: "With 10 colours of full light, robots gather under ASYNC.",
        scheduler: Synchrony::Async,
        movement: Movement::NonRigid,
        bound: None,
        algorithm: Some("async-10"),
        counts: &[3],
        fails_for: None,
    },
];

/// What a reader must know beside a failure of a printed text.
pub(super) fn remark_on_failure(algorithm: &str) -> &'static str {
    match algorithm {
        "full-light" => "against Lemma 12, for local-unaware robots",
        "external-2" => "only the pseudocode, since the prose describes the repair",
        "internal-2" => "Algorithms 4 and 6 fail, and of Algorithm 5 only the pseudocode",
        _ => "the paper gives this election in words only, and Algorithm 8 is never reached",
    }
}
