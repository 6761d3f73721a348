//! The exhaustive adversary: it builds the graph of all that can happen, and looks for a fair run that fails.
//!
//! A [`Verifier`] starts a [`search`], which is a sequence of [`passes`]. Each pass builds one graph: [`problem`] says
//! what is searched, [`situation`] asks the rule, [`rounds`] lists the adversary's choices, [`key`] merges symmetric states,
//! and [`explore`] finds a failure, which [`witness`] has the engine confirm. If there is none, the [`second_pass`] makes
//! many small searches outside the standard one.
//!
//! The long functions are `async` only so that they can stop and go on later: see [`slices`].

mod adversary;
mod attempts;
mod borrowed;
mod components;
mod conclusion;
mod counterexample;
mod coverage;
mod every_n;
mod explore;
mod frames;
mod goal;
mod graph;
mod hint;
mod key;
mod lap;
mod lattice;
mod limits;
mod midrun;
mod options;
mod pair;
pub(crate) mod paper;
mod passes;
mod probe;
mod problem;
mod report;
mod request;
mod rounds;
mod scope;
mod search;
mod second_pass;
mod situation;
mod slices;
mod space;
mod standard_starts;
mod start_needs;
mod start_set;
mod state;
mod story;
#[cfg(test)]
mod tests;
mod verdict;
mod verification;
mod verifier;
mod wider_starts;
mod witness;
mod words;

pub use counterexample::Counterexample;
pub use coverage::{Coverage, RobotCount};
pub(crate) use hint::hint;
pub use options::VerifierOptions;
pub(crate) use pair::{PairAnswer, PairGraph, PairQuestion, PairSteps};
pub(crate) use slices::{Sliced, WorkStatus, pause};
pub use space::Space;
pub use verdict::{FailureKind, VerifierVerdict};
pub use verification::Verification;
pub use verifier::{Verifier, VerifierSearch};
