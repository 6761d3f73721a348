//! A failure as users get it: a scenario that replays it, and its story.

use std::sync::Arc;

use super::slices::without_pausing;
use super::story;
use super::verdict::FailureKind;
use super::witness::Witness;
use crate::engine::Catalogue;
use crate::scenario::{FaultSettings, RobotEntry, Scenario};
use crate::{Error, Result};

/// A legal, fair run that fails, from [`Verification::counterexample`](crate::Verification::counterexample).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    /// How it fails.
    pub failure: FailureKind,
    /// The same in a sentence.
    pub headline: String,
    /// A line for the start and for each round.
    pub story: Vec<String>,
    /// The run as a scripted scenario, which the engine has replayed just as it is.
    ///
    /// It holds the text of a rule table or a script. It only names a Rust algorithm, so run it with a catalogue that has it.
    pub scenario: Scenario,
}

/// The witness as a scenario, replayed once more in the very form in which it is saved.
pub(super) fn counterexample(base: Scenario, witness: &Witness, catalogue: &Catalogue) -> Result<Counterexample> {
    let (setup, about) = (&witness.setup, witness.setup.about());
    let mut scenario = Scenario {
        title: Some(format!("A schedule that defeats {}", about.name)),
        start: None,
        count: None,
        max_rounds: base.max_rounds.map(|rounds| rounds.max(setup.max_rounds)),
        robots: setup.robots.iter().map(|robot| RobotEntry::of(robot, about)).collect(),
        script: witness.rounds.clone(),
        loop_from: witness.loop_from,
        faults: FaultSettings::default(),
        ..base
    };
    scenario.model.delta = Some(setup.model.delta);
    scenario.model.distant = setup.model.distant;
    let saved = scenario.resolve_for(Arc::clone(&setup.algorithm), catalogue)?;
    if !without_pausing(witness.fails_in(&saved)) {
        return Err(Error::new("a failure was found, but it does not survive being written as a scenario")
            .fix("this is a fault of gatherlight: please report it with the command"));
    }
    let (failure, headline, story) = story::tell(&saved, witness.rounds.len(), witness.loop_from)?;
    scenario.description = Some(headline.clone());
    Ok(Counterexample { failure, headline, story, scenario })
}
