//! What a robot sees: the occupied points in its own frame, with no more than the model allows.
//!
//! A snapshot borrows the shared survey and converts only what the rule asks for.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Choices, Colour, Colours, Decision, Model, Multiplicity, Observer, SharedPoints, SiteId, Survey, View};
use crate::Error;
use crate::geometry::tolerance::EPSILON;
use crate::geometry::{Circle, Marginal, Point, Question, Tolerance};

/// An occupied point, as the observer sees it. Two are equal if they are the same point.
#[derive(Clone, Copy)]
pub struct Spot {
    /// Where it is, in the observer's frame.
    pub at: Point,
    /// The colours seen on it.
    pub colours: Colours,
    pub(super) site: SiteId,
}

impl PartialEq for Spot {
    fn eq(&self, other: &Self) -> bool {
        self.site == other.site
    }
}

impl std::fmt::Debug for Spot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Spot").field("at", &self.at).field("colours", &self.colours).finish_non_exhaustive()
    }
}

impl Spot {
    /// Orders spots by the observer's frame alone.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        // A slant that no tidy frame is square to, so that rounding does not decide the order.
        let rank = |at: Point| at.x + 0.381_966_011 * at.y;
        rank(self.at).total_cmp(&rank(other.at)).then(self.at.y.total_cmp(&other.at.y))
    }
}

/// The points on which a colour is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Showing {
    /// There is none.
    Nowhere,
    /// There is one.
    One(Spot),
    /// There are this many, two or more.
    Several(usize),
}

/// What one Look shows. The observer is at the origin, and every length is in its own unit.
#[derive(Clone, Copy)]
pub struct Snapshot<'a> {
    pub(super) survey: &'a Survey,
    pub(super) observer: &'a Observer,
    pub(super) model: &'a Model,
    pub(super) choices: &'a Choices<'a>,
    pub(super) marginal: &'a Marginal,
}

/// The points.
impl Snapshot<'_> {
    /// The number of occupied points, the observer's included: the paper's k.
    pub fn points(&self) -> usize {
        self.survey.points().len()
    }

    /// The occupied points, in an order that depends on the observer's frame alone.
    pub fn spots(&self) -> impl ExactSizeIterator<Item = Spot> + Clone {
        Spot::in_order(self.unordered_spots()).into_iter()
    }

    /// The same in the engine's order, which all robots share: no decision may depend on it.
    pub(crate) fn unordered_spots(&self) -> impl ExactSizeIterator<Item = Spot> + Clone {
        self.survey.occupied().iter().map(|&site| self.spot(site))
    }

    /// The observer's own point.
    pub fn me(&self) -> Spot {
        Spot { at: Point::ORIGIN, colours: self.colours_on(self.observer.site), site: self.observer.site }
    }

    /// The largest distance between two points.
    pub fn size(&self) -> f64 {
        self.survey.in_demand().size() / self.observer.frame.unit
    }

    /// Two points that are farthest apart: the ends, if the swarm is flat. One point is both ends.
    ///
    /// Their order depends on the observer's frame alone, and so does the pair unless [`Snapshot::has_one_lds`].
    pub fn ends(&self) -> [Spot; 2] {
        let [a, b] = self.unordered_ends();
        if a.order(&b).is_le() { [a, b] } else { [b, a] }
    }

    /// The same in an order that no decision may depend on.
    #[inline]
    pub(crate) fn unordered_ends(&self) -> [Spot; 2] {
        if self.has_definite_ends() { self.survey.axis().map(|site| self.spot(site)) } else { self.first_lds() }
    }

    /// Whether all robots can agree on the ends.
    #[inline]
    fn has_definite_ends(&self) -> bool {
        self.survey.in_demand().has_one_lds() || self.is_flat()
    }

    /// Whether exactly one pair of points is farthest apart.
    pub fn has_one_lds(&self) -> bool {
        self.flag_near_tie();
        self.survey.in_demand().has_one_lds()
    }

    /// Whether all the points are on one line.
    pub fn is_flat(&self) -> bool {
        self.survey.in_demand().is_flat(EPSILON)
    }

    /// The occupied point halfway between the ends, if there is one.
    pub fn on_mid(&self) -> Option<Spot> {
        if !self.has_definite_ends() {
            return self.on_mid_of_first_lds();
        }
        self.survey.on_mid(self.marginal).map(|site| self.spot(site))
    }

    /// The point halfway between the ends, occupied or not.
    pub fn mid(&self) -> Point {
        if !self.has_definite_ends() {
            let [a, b] = self.first_lds();
            return self.on_mid_of_first_lds().map_or(a.at.midpoint(b.at), |spot| spot.at);
        }
        let survey = self.survey;
        self.local(survey.on_mid(self.marginal).map_or_else(|| survey.middle(), |site| survey.at(site)))
    }

    /// The mean of the occupied points, each counted once.
    pub fn centroid(&self) -> Point {
        self.local(self.survey.centroid())
    }

    /// The smallest circle around the points.
    pub fn sec(&self) -> Circle {
        let circle = self.survey.in_demand().sec();
        Circle { centre: self.local(circle.centre), radius: circle.radius / self.observer.frame.unit }
    }

    /// The nearest point other than the observer's. A tie is the adversary's choice.
    pub fn nearest_other(&self) -> Option<Spot> {
        self.nearest(self.survey.neighbours(self.observer.site).into_iter().map(|site| self.spot(site)))
    }

    /// The nearest of `spots`. A tie is the adversary's choice.
    pub fn nearest(&self, spots: impl IntoIterator<Item = Spot>) -> Option<Spot> {
        self.least(spots, |spot| spot.at.length())
    }

    /// The farthest of `spots`. A tie is the adversary's choice.
    pub fn farthest(&self, spots: impl IntoIterator<Item = Spot>) -> Option<Spot> {
        self.least(spots, |spot| -spot.at.length())
    }

    /// Any of `spots`: a free choice, of which the verifier tries every option.
    pub fn any(&self, spots: impl IntoIterator<Item = Spot>) -> Option<Spot> {
        let mut options: SmallVec<[Spot; 4]> = spots.into_iter().collect();
        options.sort_by(Spot::order);
        options.dedup();
        options.get(self.choices.tie(options.len())).copied()
    }

    /// The nearest of some points that need not be occupied. A tie is the adversary's choice.
    pub fn nearest_point(&self, points: impl IntoIterator<Item = Point>) -> Option<Point> {
        let numbered = points.into_iter().zip(0..).map(|(at, n)| Spot { at, colours: Colours::NONE, site: SiteId(n) });
        self.nearest(numbered).map(|spot| spot.at)
    }

    #[inline]
    fn least(&self, spots: impl IntoIterator<Item = Spot>, measure: impl Fn(&Spot) -> f64) -> Option<Spot> {
        let measured: SmallVec<[(f64, Spot); 4]> = spots.into_iter().map(|spot| (measure(&spot), spot)).collect();
        let &(least, best) = measured.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let tolerance = self.tolerance();
        let tied = || measured.iter().filter(|(length, _)| tolerance.same(*length, least)).map(|&(_, spot)| spot);
        if tied().count() > 1 { self.any(tied()) } else { Some(best) }
    }
}

/// The lights and the counts.
impl Snapshot<'_> {
    /// The observer's own colour, under full or internal light.
    pub fn own(&self) -> Option<Colour> {
        self.model.light.shows_own().then_some(self.observer.colour)
    }

    /// The points on which `colour` is seen, the observer's included: the paper's P_A for A.
    pub fn showing(&self, colour: Colour) -> Showing {
        if !self.model.light.shows_others() {
            return Showing::Nowhere;
        }
        let me = self.observer.site;
        let mut tally = self.survey.tally(colour);
        if self.survey.colours_on(me).contains(colour) && !self.colours_on(me).contains(colour) {
            tally.remove(me);
        }
        match tally.points {
            0 => Showing::Nowhere,
            1 => Showing::One(self.spot(tally.sole())),
            several => Showing::Several(several as usize),
        }
    }

    /// Every colour that is seen on some point.
    pub fn colours(&self) -> Colours {
        (0..self.survey.colours()).map(Colour::new).filter(|&colour| self.showing(colour) != Showing::Nowhere).collect()
    }

    /// Whether another robot is on the observer's point, if the observer is local-aware.
    pub fn has_company(&self) -> Option<bool> {
        self.model.local_aware.then(|| self.survey.robots_on(self.observer.site) > 1)
    }

    /// The colours of the other robots on the observer's point, as far as it can see them.
    pub fn company(&self) -> Colours {
        let visible = self.model.local_aware && self.model.light.shows_others();
        if visible { self.others_on(self.observer.site) } else { Colours::NONE }
    }

    /// Whether several robots are on `spot`, under weak or strong multiplicity detection.
    pub fn is_crowded(&self, spot: Spot) -> Option<bool> {
        (self.model.multiplicity >= Multiplicity::Weak).then(|| self.survey.robots_on(spot.site) > 1)
    }

    /// How many robots are on `spot`, the observer included, under strong multiplicity detection.
    pub fn count(&self, spot: Spot) -> Option<usize> {
        (self.model.multiplicity == Multiplicity::Strong).then(|| self.survey.robots_on(spot.site))
    }

    /// How many of the lights seen on `spot` show `colour`, under multiset view.
    pub fn count_showing(&self, spot: Spot, colour: Colour) -> Option<usize> {
        (self.model.view == View::Multiset).then(|| {
            if !spot.colours.contains(colour) {
                return 0;
            }
            let all = self.survey.count(spot.site, colour);
            if spot.site != self.observer.site {
                return all;
            }
            let own = usize::from(self.observer.colour == colour);
            let others = if self.model.local_aware { all - own } else { 0 };
            others + if self.model.light.shows_own() { own } else { 0 }
        })
    }
}

/// Lengths.
impl<'a> Snapshot<'a> {
    /// Whether two lengths are equal, within a tolerance on which all robots agree.
    pub fn same(&self, a: f64, b: f64) -> bool {
        self.tolerance().same(a, b)
    }

    /// Orders a length and a threshold that the rule steers onto, such as D/2, calling near ones equal.
    pub fn compare(&self, length: f64, threshold: f64) -> Ordering {
        self.tolerance().compare(length, threshold)
    }

    /// Ends the run with `error`, for a rule that cannot answer. Return the result from `compute`.
    pub fn fail(&self, error: Error) -> Decision {
        self.choices.fail(error);
        Decision::stay("error")
    }

    #[inline]
    pub(crate) fn tolerance(&self) -> Tolerance<'a> {
        Tolerance::new(self.size(), self.marginal)
    }

    /// The same points in the coordinates that all robots share, for geometry that is worked out once.
    pub(crate) fn shared_points(&self) -> SharedPoints<'a> {
        self.survey.in_demand();
        SharedPoints::new(*self)
    }

    /// Gives `read` this snapshot with every colour replaced by one of `colours` others.
    pub(crate) fn recoloured<R>(
        &self,
        colours: usize,
        map: impl Fn(Colour) -> Colour,
        read: impl FnOnce(&Snapshot) -> R,
    ) -> R {
        let survey = self.survey.in_demand().recoloured(colours, &map);
        let observer = Observer { colour: map(self.observer.colour), ..*self.observer };
        read(&Snapshot { survey: &survey, observer: &observer, ..*self })
    }

    #[inline]
    pub(super) fn flag_near_tie(&self) {
        if self.survey.has_near_tie() {
            self.marginal.raise(Question::FarthestPair);
        }
    }

    #[inline]
    pub(super) fn local(&self, point: Point) -> Point {
        self.observer.localise(point - self.survey.at(self.observer.site))
    }

    #[inline]
    pub(super) fn spot(&self, site: SiteId) -> Spot {
        Spot { at: self.local(self.survey.in_demand().at(site)), colours: self.colours_on(site), site }
    }

    /// The true colours on a point, less the observer's own light.
    pub(super) fn others_on(&self, site: SiteId) -> Colours {
        let (all, own) = (self.survey.colours_on(site), self.observer.colour);
        if site == self.observer.site && self.survey.count(site, own) == 1 { all.without(own) } else { all }
    }

    #[inline]
    fn colours_on(&self, site: SiteId) -> Colours {
        if !self.model.light.shows_others() {
            Colours::NONE
        } else if site == self.observer.site {
            self.company() | self.own().map_or(Colours::NONE, Colours::only)
        } else {
            self.survey.colours_on(site)
        }
    }
}
