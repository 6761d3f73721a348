//! One survey of the configuration, shared by every Look and kept up to date move by move.
//!
//! A *site* is a distinct point that robots occupy or are bound for. Entering or leaving one takes
//! constant time; [`Survey::measure`] then redoes only what the change can have altered.

mod estimate;
mod extent;
mod lights;
mod lookup;
mod memo;
mod nearby;
mod quadtree;
mod span;

use extent::{Demand, Extent};
use lights::Tally;
use lookup::Lookup;
use memo::Memo;

use super::{Colour, Colours};
use crate::geometry::{Marginal, Point, bounds};

/// Names a site for as long as it has a robot or an anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SiteId(pub(super) u32);

impl SiteId {
    const NONE: Self = Self(u32::MAX);

    /// A small number, unique among the sites that exist now.
    pub(crate) fn slot(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Site {
    at: Point,
    colours: Colours,
    robots: u32,
    /// Robots that are not in mid-move, and pending destinations: what a new point may snap to.
    anchors: u32,
    /// Its place in `points`, while occupied.
    index: u32,
    /// Its bucket of the lookup, and the next site there.
    bucket: u32,
    next: SiteId,
}

/// The distinct points of a swarm, with their colours and the measures that rules ask for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    sites: Vec<Site>,
    free: Vec<SiteId>,
    lookup: Lookup,
    /// The occupied sites, and beside them their points.
    occupied: Vec<SiteId>,
    points: Vec<Point>,
    /// For each site and colour, how many robots show it there.
    counts: Vec<u32>,
    tallies: Vec<Tally>,
    /// How many sites show more than one colour.
    mixed: usize,
    extent: Extent,
    demand: Demand,
    memo: Memo,
}

impl Survey {
    /// The measured survey of these robots, and the site of each.
    pub(crate) fn of(robots: &[(Point, Colour)], colours: usize, marginal: &Marginal) -> (Self, Vec<SiteId>) {
        let [low, high] = bounds(robots.iter().map(|robot| robot.0));
        let mut survey = Self::default();
        survey.clear(colours, robots.len(), (high.x - low.x).max(high.y - low.y));
        let sites = robots
            .iter()
            .map(|&(at, colour)| {
                let site = survey.site_at(at);
                survey.enter(site, colour);
                site
            })
            .collect();
        survey.measure(marginal);
        (survey, sites)
    }

    /// Empties it, for a swarm of about this many robots and this width.
    pub(crate) fn clear(&mut self, colours: usize, robots: usize, width: f64) {
        self.sites.clear();
        self.free.clear();
        self.lookup.clear(robots, width);
        self.occupied.clear();
        self.points.clear();
        self.counts.clear();
        self.tallies.clear();
        self.tallies.resize(colours, Tally::default());
        self.mixed = 0;
        self.extent = Extent::default();
        self.memo = Memo::default();
    }

    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(crate) fn occupied(&self) -> &[SiteId] {
        &self.occupied
    }

    /// How many sites there are, the pending destinations included.
    pub(crate) fn site_count(&self) -> usize {
        self.sites.len() - self.free.len()
    }

    /// One more than the largest [`SiteId::slot`].
    pub(crate) fn slots(&self) -> usize {
        self.sites.len()
    }

    #[inline]
    pub(crate) fn at(&self, site: SiteId) -> Point {
        self.sites[site.slot()].at
    }

    #[inline]
    pub(crate) fn robots_on(&self, site: SiteId) -> usize {
        self.sites[site.slot()].robots as usize
    }

    pub(super) fn index_of(&self, site: SiteId) -> usize {
        self.sites[site.slot()].index as usize
    }

    /// A robot comes onto `site`.
    #[inline]
    pub(crate) fn enter(&mut self, id: SiteId, colour: Colour) {
        self.light(id, colour);
        self.memo.forget();
        let site = &mut self.sites[id.slot()];
        site.robots += 1;
        if site.robots == 1 {
            site.index = self.points.len() as u32;
            self.points.push(site.at);
            self.occupied.push(id);
            self.extent.add(site.at);
            self.memo.add_to_tree(id, &self.sites);
        }
    }

    /// A robot leaves `site`.
    #[inline]
    pub(crate) fn leave(&mut self, id: SiteId, colour: Colour) {
        self.unlight(id, colour);
        self.memo.forget();
        let site = &mut self.sites[id.slot()];
        site.robots -= 1;
        if site.robots == 0 {
            let (index, at) = (site.index as usize, site.at);
            self.points.swap_remove(index);
            self.occupied.swap_remove(index);
            if let Some(moved) = self.occupied.get(index) {
                self.sites[moved.slot()].index = index as u32;
            }
            self.extent.remove(id, at);
            self.drop_if_unused(id);
        }
    }

    /// Moves the site of a lone standing robot to `to`, which is cheaper than leaving it for a new one.
    /// The points and their measures stay as they were until it [lands](Survey::land).
    ///
    /// It does so only if `to` surely needs no snapping and no welding, and then returns whether the
    /// way there is known to be clear of all other sites.
    #[inline(always)]
    pub(crate) fn slide(&mut self, id: SiteId, to: Point) -> Option<bool> {
        let Site { robots, anchors, .. } = self.sites[id.slot()];
        if (robots != 1) | (anchors != 1) {
            return None;
        }
        let clear = if self.stays_alone(id, to) { true } else { self.relink(id, to)? };
        self.sites[id.slot()].at = to;
        Some(clear)
    }

    /// Ends a [`Survey::slide`].
    #[inline(always)]
    pub(crate) fn land(&mut self, id: SiteId) {
        let Site { at, index, .. } = self.sites[id.slot()];
        let from = std::mem::replace(&mut self.points[index as usize], at);
        self.extent.slide(id, from, at);
        self.memo.forget();
        self.memo.add_to_tree(id, &self.sites);
    }

    /// Makes `site` an anchor, once more.
    #[inline]
    pub(crate) fn hold(&mut self, site: SiteId) {
        self.sites[site.slot()].anchors += 1;
    }

    /// Undoes one [`Survey::hold`].
    #[inline]
    pub(crate) fn release(&mut self, site: SiteId) {
        self.sites[site.slot()].anchors -= 1;
        self.drop_if_unused(site);
    }

    #[inline(always)]
    fn drop_if_unused(&mut self, id: SiteId) {
        let site = &self.sites[id.slot()];
        if site.robots | site.anchors == 0 {
            self.discard(id);
        }
    }

    fn discard(&mut self, id: SiteId) {
        self.extent.remove_site(id);
        self.unlink(id);
        self.free.push(id);
    }

    /// A new site, which the caller must enter or hold.
    #[inline]
    fn create(&mut self, at: Point) -> SiteId {
        let site = Site { at, colours: Colours::NONE, robots: 0, anchors: 0, index: 0, bucket: 0, next: SiteId::NONE };
        let id = if let Some(id) = self.free.pop() {
            self.sites[id.slot()] = site;
            id
        } else {
            self.sites.push(site);
            self.counts.resize(self.sites.len() * self.tallies.len(), 0);
            SiteId(self.sites.len() as u32 - 1)
        };
        self.link(id, self.lookup.bucket_of(at));
        self.extent.add_site(at);
        id
    }

    /// Every site, the pending destinations included.
    fn all_sites(&self) -> impl Iterator<Item = (SiteId, Point)> {
        (0..)
            .map(SiteId)
            .zip(&self.sites)
            .filter(|(_, site)| site.robots + site.anchors > 0)
            .map(|(id, site)| (id, site.at))
    }
}
