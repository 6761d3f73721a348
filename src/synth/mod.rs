//! The search over rules for two robots.
//!
//! A [`Synthesiser`] searches a [`family`]. It fills in a [`partial`] rule guard by guard, as runs reach them, and the
//! [`search`] drops a rule as soon as a run fails, with all its completions. The rules that are left go to the verifier.
//! [`parallel`] shares the work among threads, and [`renaming`] keeps one rule of each class.

mod family;
mod fewest;
mod parallel;
mod partial;
mod renaming;
mod search;
mod synthesiser;

pub use family::RuleFamily;
pub(crate) use fewest::{FewestColours, fewest_colours};
pub use synthesiser::{Synthesis, SynthesisProgress, SynthesisVerdict, Synthesiser};
