//! The ways in which the adversary stops a non-rigid move.

use crate::geometry::Point;
use crate::model::{RandomStream, Survey, named};

/// Where moves longer than δ end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// Never early.
    Full,
    /// As early as allowed.
    Delta,
    /// Half of the moves anywhere after δ.
    #[default]
    Random,
    /// Where rules tend to break: at δ, on another robot, on the midpoint, or just short.
    Hostile,
}
named!(Stop, "stop", { Full => "full", Delta => "delta", Random => "random", Hostile => "hostile" });

impl Stop {
    pub(crate) fn is_random(self) -> bool {
        matches!(self, Self::Random | Self::Hostile)
    }

    /// The distance after which a move of this `length`, more than `delta`, is stopped.
    #[inline(always)]
    pub(crate) fn distance(
        self,
        way: [Point; 2],
        length: f64,
        delta: f64,
        survey: &Survey,
        rng: &mut RandomStream,
    ) -> f64 {
        match self {
            Self::Full => length,
            Self::Delta => delta,
            Self::Random => rng.between(delta, 2.0 * length - delta).min(length),
            Self::Hostile => hostile(way, length, delta, survey, rng),
        }
    }
}

#[inline(never)]
fn hostile([from, to]: [Point; 2], length: f64, delta: f64, survey: &Survey, rng: &mut RandomStream) -> f64 {
    let abreast = |point: Point| (point - from).dot(to - from) / length;
    let wish = match rng.below(6) {
        0 => length,
        1 => length - delta / 4.0,
        2 => abreast(survey.in_demand().middle()),
        3 => abreast(survey.points()[rng.below(survey.points().len())]),
        _ => delta,
    };
    if (delta..=length).contains(&wish) { wish } else { delta }
}
