//! A Look and its Compute, for the engine and the verifier alike.

use super::{Algorithm, Choices, Colour, Decision, LocalFrame, Model, SiteId, Snapshot, Spot, Survey, View};
use crate::geometry::{Marginal, Point};
use crate::{Error, ErrorKind, Result};

/// A robot about to look, with every length in the survey's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Observer {
    pub(crate) site: SiteId,
    pub(crate) colour: Colour,
    pub(crate) frame: LocalFrame,
    pub(crate) delta: f64,
    pub(crate) distant: Option<f64>,
}

impl Observer {
    /// An offset from the robot, in its own frame.
    #[inline]
    pub(crate) fn localise(&self, offset: Point) -> Point {
        (offset.times(self.frame.axis.conjugate()) / self.frame.unit).conjugate_if(self.frame.mirrored)
    }

    /// The offset from the robot of a point of its own frame.
    #[inline]
    pub(crate) fn offset(&self, local: Point) -> Point {
        local.conjugate_if(self.frame.mirrored).times(self.frame.axis) * self.frame.unit
    }
}

/// Gives `read` the observer's snapshot of a measured survey.
#[inline(always)]
pub(crate) fn look<R>(
    survey: &Survey,
    observer: &Observer,
    model: &Model,
    choices: &Choices,
    marginal: &Marginal,
    read: impl FnOnce(&Snapshot) -> R,
) -> R {
    let seen = Snapshot { survey, observer, model, choices, marginal };
    if model.view == View::Arbitrary && model.light.shows_others() && survey.has_mixed_points() {
        read(&Snapshot { survey: &narrow(&seen), ..seen })
    } else {
        read(&seen)
    }
}

/// The survey with the other robots of each point all in one of their colours.
#[cold]
fn narrow(seen: &Snapshot) -> Box<Survey> {
    let (mut survey, me) = (Box::new(seen.survey.in_demand().clone()), seen.observer);
    let mut mixed: Vec<_> = seen.unordered_spots().filter(|spot| seen.others_on(spot.site).is_mixed()).collect();
    mixed.retain(|spot| spot.site != me.site || seen.model.local_aware);
    mixed.sort_by(Spot::order);
    for spot in mixed {
        let colours = seen.others_on(spot.site);
        let Some(shown) = colours.iter().nth(seen.choices.view(colours.len())) else {
            continue;
        };
        for colour in colours.without(shown).iter() {
            let observer = usize::from(spot.site == me.site && colour == me.colour);
            for _ in observer..survey.count(spot.site, colour) {
                survey.recolour(spot.site, colour, shown);
            }
        }
    }
    survey
}

impl Snapshot<'_> {
    /// Computes, and checks that the answer makes sense.
    #[inline]
    pub(crate) fn decide(&self, algorithm: &dyn Algorithm) -> Result<Decision> {
        let decision = algorithm.compute(self);
        if let Some(error) = self.choices.take_failure() {
            return Err(error);
        }
        let sensible = decision.destination.is_finite() && decision.has_colour_under(self.survey.colours());
        if sensible { Ok(decision) } else { Err(nonsense(algorithm, &decision)) }
    }
}

#[cold]
fn nonsense(algorithm: &dyn Algorithm, decision: &Decision) -> Error {
    let (what, fix) = if decision.destination.is_finite() {
        ("a colour that it does not declare", "add the colour to the algorithm's list")
    } else {
        ("a destination that is not a finite point", "look for a division by zero in that branch")
    };
    Error::new(format!("`{}` answered with {what}, in branch `{}`", algorithm.about().name, decision.branch))
        .of_kind(ErrorKind::Algorithm)
        .fix(fix)
}

/// One thing that an activation can do.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) decision: Decision,
    /// The destination, in the survey's coordinates.
    pub(crate) destination: Point,
    /// The choices that lead to it, as a script gives them.
    pub(crate) choices: Vec<usize>,
    /// Whether it drew a random number, so that it is just one of countless outcomes.
    pub(crate) is_sample: bool,
}

/// Every outcome of an activation over all ties and arbitrary views, found one at a time.
pub(crate) fn outcomes<'a>(
    algorithm: &'a dyn Algorithm,
    survey: &'a Survey,
    observer: &'a Observer,
    model: &'a Model,
    marginal: &'a Marginal,
) -> impl Iterator<Item = Result<Outcome>> + 'a {
    let mut next = Some(Vec::new());
    std::iter::from_fn(move || {
        let given = next.take()?;
        let choices = Choices::given(&given);
        let decision = look(survey, observer, model, &choices, marginal, |seen| seen.decide(algorithm));
        next = choices.next_answers();
        Some(decision.map(|decision| Outcome {
            decision,
            destination: survey.at(observer.site) + observer.offset(decision.destination),
            choices: choices.answers(),
            is_sample: choices.is_unlisted(),
        }))
    })
}
