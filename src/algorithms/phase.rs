//! The paper's phases, repaired, for users' rules to build on.

use super::paper::{external_2, external_3, full_light, internal_2, round_robin_internal};
use super::plane::{DONE, algorithm_6, alone, elect_lds, elect_lds_cent};
use super::rule::Row;
use crate::Error;
use crate::model::{Branch, Decision, Snapshot, Variant::Repaired, named};

/// A part of one of the paper's algorithms, in its repaired form.
///
/// A plane phase keeps colours, brings the robots onto one line, and then stays. A line rule takes the first
/// colours of the rule that calls it for A, B and C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// The plane phase under SSYNC, for robots with chirality.
    ElectLds,
    /// The plane phase under CENT.
    ElectLdsCent,
    /// The plane phase for robots that know δ and D.
    Algorithm6,
    /// The line rule for two colours under full light.
    Algorithm1,
    /// The line rule for three colours under external light.
    Algorithm2,
    /// The line rule for two colours under external light.
    Algorithm3,
    /// The line rule for two colours under internal light.
    Algorithms4And5,
    /// The line rule for internal light under round-robin.
    Algorithm8,
}
named!(Phase, "phase", {
    ElectLds => "elect-lds",
    ElectLdsCent => "elect-lds-cent",
    Algorithm6 => "algorithm-6",
    Algorithm1 => "algorithm-1",
    Algorithm2 => "algorithm-2",
    Algorithm3 => "algorithm-3",
    Algorithms4And5 => "algorithms-4-5",
    Algorithm8 => "algorithm-8",
});

impl Phase {
    /// Whether it is a rule for robots that are on one line.
    pub fn is_for_a_line(self) -> bool {
        !matches!(self, Self::ElectLds | Self::ElectLdsCent | Self::Algorithm6)
    }

    /// Its decision list, to put into [`About::branches`](crate::About::branches).
    pub fn branches(self) -> Vec<Branch> {
        let rows: &[Row] = match self {
            Self::ElectLds => elect_lds::ROWS,
            Self::ElectLdsCent => elect_lds_cent::rows(Repaired),
            Self::Algorithm6 => algorithm_6::ROWS,
            Self::Algorithm1 => return full_light::line_branches(Repaired),
            Self::Algorithm2 => external_3::ROWS,
            Self::Algorithm3 => external_2::ROWS,
            Self::Algorithms4And5 => internal_2::ROWS,
            Self::Algorithm8 => round_robin_internal::ROWS,
        };
        let rows = rows.iter().filter(|row| row.is_in(Repaired));
        rows.map(|row| Branch::new(row.label, row.explanation)).collect()
    }

    /// The same with the branch that a plane phase takes on a line, for a rule that calls it there too.
    pub(super) fn all_branches(self) -> Vec<Branch> {
        let done = DONE.iter().filter(|_| !self.is_for_a_line()).map(|row| Branch::new(row.label, row.explanation));
        self.branches().into_iter().chain(done).collect()
    }

    /// Why it cannot decide on this snapshot, if it cannot.
    #[inline]
    pub(super) fn refusal(self, seen: &Snapshot) -> Option<Error> {
        (self.is_for_a_line() && !seen.is_flat()).then(|| {
            Error::new(format!("`{self}` is a rule for robots on one line")).fix("call it only if `seen.is_flat`")
        })
    }
}

impl Snapshot<'_> {
    /// Decides as `phase` does. A line rule ends the run with an error if the robots are not on a line.
    #[inline(always)]
    pub fn phase(&self, phase: Phase) -> Decision {
        if let Some(error) = phase.refusal(self) {
            return self.fail(error);
        }
        match phase {
            Phase::ElectLds => alone(self, elect_lds::in_plane),
            Phase::ElectLdsCent => alone(self, |seen| elect_lds_cent::in_plane(seen, Repaired)),
            Phase::Algorithm6 => alone(self, |seen| algorithm_6::in_plane(seen, Repaired)),
            Phase::Algorithm1 => full_light::on_line(self, Repaired),
            Phase::Algorithm2 => external_3::on_line(self),
            Phase::Algorithm3 => external_2::on_line(self, Repaired),
            Phase::Algorithms4And5 => internal_2::on_line(self, Repaired),
            Phase::Algorithm8 => round_robin_internal::on_line(self),
        }
    }
}
