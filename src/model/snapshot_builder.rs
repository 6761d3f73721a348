//! Snapshots made by hand, for a rule's unit tests.

use super::{
    About, Algorithm, Choices, Colour, Decision, LocalFrame, Model, Observer, Snapshot, Survey, look, outcomes,
};
use crate::geometry::{Marginal, Point};
use crate::{Error, Result};

/// Makes the [`Snapshot`] of a robot at the origin, so that a rule can be tested without a run.
///
/// The snapshot hides what the model hides, just as in a run.
///
/// ```
/// use gatherlight::{Catalogue, Colour, Point, SnapshotBuilder, Variant};
///
/// let rule = Catalogue::default().algorithm("full-light", Variant::Repaired)?;
/// let decision = SnapshotBuilder::new(rule.about()).robot(Point::new(4.0, 0.0), Colour::A).decide(&*rule)?;
/// assert_eq!((decision.destination, decision.colour), (Point::new(2.0, 0.0), Some(Colour::B)));
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SnapshotBuilder {
    model: Model,
    colours: usize,
    /// The observer comes first.
    robots: Vec<(Point, Colour)>,
}

impl SnapshotBuilder {
    /// A robot that is alone and shows the first colour, in the model that `about` assumes.
    pub fn new(about: &About) -> Self {
        Self { model: about.model, colours: about.colours.len(), robots: vec![(Point::ORIGIN, Colour::A)] }
    }

    /// In another model. Its δ and D are in the observer's unit. Limits and errors of sight are not applied.
    pub fn model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// With the observer showing `colour`.
    pub fn own(mut self, colour: Colour) -> Self {
        self.robots[0].1 = colour;
        self
    }

    /// With one more robot, at this point of the observer's frame.
    pub fn robot(mut self, at: Point, colour: Colour) -> Self {
        self.robots.push((at, colour));
        self
    }

    /// Gives `read` the snapshot. Of the adversary's options, it takes the first.
    pub fn look<R>(&self, read: impl FnOnce(&Snapshot) -> R) -> Result<R> {
        let (survey, observer) = self.survey()?;
        Ok(look(&survey, &observer, &self.model, &Choices::default(), &Marginal::default(), read))
    }

    /// What `algorithm` decides on it, or the error with which a run would end.
    pub fn decide(&self, algorithm: &dyn Algorithm) -> Result<Decision> {
        self.look(|seen| seen.decide(algorithm))?
    }

    /// All that `algorithm` can decide on it, over the adversary's ties and arbitrary views.
    pub fn decisions(&self, algorithm: &dyn Algorithm) -> Result<Vec<Decision>> {
        let (survey, observer) = self.survey()?;
        let marginal = Marginal::default();
        outcomes(algorithm, &survey, &observer, &self.model, &marginal).map(|outcome| Ok(outcome?.decision)).collect()
    }

    fn survey(&self) -> Result<(Survey, Observer)> {
        if let Some((at, _)) = self.robots.iter().find(|(at, _)| !at.is_finite() || at.taxicab() > 1e100) {
            return Err(Error::new(format!("a robot cannot be at {at:?}")).fix("give coordinates under 1e100"));
        }
        if let Some((_, colour)) = self.robots.iter().find(|(_, colour)| colour.index() >= self.colours) {
            let message = format!("there is no colour {} among {}", colour.index(), self.colours);
            return Err(Error::new(message).fix("add the colour to the algorithm's list"));
        }
        let (survey, sites) = Survey::of(&self.robots, self.colours, &Marginal::default());
        let Model { delta, distant, .. } = self.model;
        Ok((
            survey,
            Observer { site: sites[0], colour: self.robots[0].1, frame: LocalFrame::default(), delta, distant },
        ))
    }
}
