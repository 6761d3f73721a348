//! What a model may give a robot beyond its sight: lengths that it knows, and a coin.

use super::Snapshot;
use crate::Error;

/// Known lengths, and chance.
impl Snapshot<'_> {
    /// δ in the observer's unit, if the robots know it.
    pub fn delta(&self) -> Option<f64> {
        self.model.knows_delta.then(|| self.observer.delta / self.observer.frame.unit)
    }

    /// D in the observer's unit, if the robots know it.
    pub fn distant(&self) -> Option<f64> {
        self.observer.distant.map(|distant| distant / self.observer.frame.unit)
    }

    /// How far the observer can see, in its unit, if the robots know it. It is infinite if there is no limit.
    pub fn visibility(&self) -> Option<f64> {
        // δ is in both the scenario's unit and the survey's, and so converts between them.
        let in_survey = |radius: f64| radius / self.model.delta * self.observer.delta;
        let radius = self.model.visibility.map_or(f64::INFINITY, in_survey);
        self.model.knows_visibility.then_some(radius / self.observer.frame.unit)
    }

    /// Tosses a fair coin, which the run's seed decides. In a model without one, the run ends with an error.
    pub fn coin(&self) -> bool {
        self.has_coin() && self.choices.toss()
    }

    /// The same for a number from 0 to under 1.
    pub fn random(&self) -> f64 {
        if self.has_coin() { self.choices.number() } else { 0.0 }
    }

    fn has_coin(&self) -> bool {
        if !self.model.random {
            let fix = "declare `random: true` in a script's `about()`, or set `about.model.random`";
            self.choices.fail(Error::new("in this model a robot has no coin").fix(fix));
        }
        self.model.random
    }
}
