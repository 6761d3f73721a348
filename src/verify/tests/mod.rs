//! The search against known counts and verdicts, against rules that try to fool it, and against the engine.

mod hints;
mod known_counts;
mod library;
mod models;
mod mutants;
mod scope;
mod second_model;
mod second_pass;

use std::time::Duration;

use bevy::app::App;

use super::{FailureKind, Verification, Verifier, VerifierOptions, VerifierVerdict};
use crate::Work;
use crate::engine::Catalogue;
use crate::model::{About, AddAlgorithm, Algorithm, Decision, Movement, Reads, Snapshot, Synchrony};
use crate::scenario::Scenario;

fn scenario(text: &str) -> Scenario {
    Scenario::from_text(text).unwrap()
}

/// `robots = [...]` for robots at these points.
fn robots(points: &[(f64, f64)]) -> String {
    let robots: Vec<String> = points.iter().map(|(x, y)| format!("{{ x = {x:?}, y = {y:?} }}")).collect();
    format!("robots = [{}]", robots.join(", "))
}

/// Searches as the command does: the standard starts, unless the scenario has its own.
fn search_in(catalogue: &Catalogue, text: &str, options: VerifierOptions) -> Verification<'static> {
    Verifier::new(&scenario(text), catalogue, options)
        .and_then(|verifier| verifier.search().finish())
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// The default options without the limit on time, which a busy machine could reach.
fn thorough() -> VerifierOptions {
    VerifierOptions { max_time: Duration::MAX, ..VerifierOptions::default() }
}

/// The same for the standard search alone.
pub(super) fn unhurried() -> VerifierOptions {
    VerifierOptions { quick: true, ..thorough() }
}

/// A rule for rigid FSYNC that declares to read no length and no direction.
fn blind(name: &str, colours: &[&str]) -> About {
    let mut about = About { reads: Reads::default(), scheduler: Synchrony::Fsync, ..About::new(name, colours) };
    about.model.movement = Movement::Rigid;
    about
}

fn assert_bounded(found: &Verification, reason: &str) {
    assert_eq!(found.verdict(), VerifierVerdict::Bounded, "{}", found.scope());
    assert!(found.scope().contains(reason), "{}", found.scope());
}

/// What the search finds out about `rule` in the scenario `text`.
fn ask<'a>(text: &str, rule: &'a dyn Algorithm, options: VerifierOptions) -> Verification<'a> {
    Verifier::new(&scenario(text), &Catalogue::default(), options)
        .and_then(|verifier| verifier.verify(rule))
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn verify(text: &str) -> Verification<'static> {
    search_in(&Catalogue::default(), text, unhurried())
}

fn failure(found: &Verification) -> Option<FailureKind> {
    found.counterexample().unwrap().map(|counterexample| counterexample.failure)
}

struct Custom<F>(About, F);

impl<F: Fn(&Snapshot) -> Decision + Send + Sync + 'static> Algorithm for Custom<F> {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        self.1(seen)
    }
}

/// The built-in algorithms and this one.
fn catalogue_with(about: About, compute: impl Fn(&Snapshot) -> Decision + Clone + Send + Sync + 'static) -> Catalogue {
    Catalogue::with(move |app: &mut App| {
        app.add_algorithm(Custom(about.clone(), compute.clone()));
    })
}
