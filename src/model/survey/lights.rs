//! Which colours are on which points.

use super::{SiteId, Survey};
use crate::model::{Colour, Colours};

/// The points that show one colour: how many, and which if there is only one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) points: u32,
    /// The exclusive or of their ids.
    ids: u32,
}

impl Tally {
    fn add(&mut self, site: SiteId) {
        self.points += 1;
        self.ids ^= site.0;
    }

    pub(crate) fn remove(&mut self, site: SiteId) {
        self.points -= 1;
        self.ids ^= site.0;
    }

    /// The point, if there is exactly one.
    pub(crate) fn sole(self) -> SiteId {
        SiteId(self.ids)
    }
}

impl Survey {
    /// How many colours the algorithm has.
    pub(crate) fn colours(&self) -> usize {
        self.tallies.len()
    }

    #[inline]
    pub(crate) fn colours_on(&self, site: SiteId) -> Colours {
        self.sites[site.slot()].colours
    }

    /// How many robots on `site` show `colour`.
    pub(crate) fn count(&self, site: SiteId, colour: Colour) -> usize {
        self.counts[site.slot() * self.colours() + colour.index()] as usize
    }

    pub(crate) fn tally(&self, colour: Colour) -> Tally {
        self.tallies.get(colour.index()).copied().unwrap_or_default()
    }

    pub(crate) fn has_mixed_points(&self) -> bool {
        self.mixed > 0
    }

    /// A robot on `site` changes colour.
    pub(crate) fn recolour(&mut self, site: SiteId, old: Colour, new: Colour) {
        self.unlight(site, old);
        self.light(site, new);
    }

    /// A copy in which each colour is replaced by one of `colours` others.
    pub(crate) fn recoloured(&self, colours: usize, map: impl Fn(Colour) -> Colour) -> Self {
        let mut copy = self.clone();
        copy.counts = vec![0; self.sites.len() * colours];
        copy.tallies = vec![Tally::default(); colours];
        copy.mixed = 0;
        for &site in &self.occupied {
            copy.sites[site.slot()].colours = Colours::NONE;
            for colour in self.colours_on(site).iter() {
                (0..self.count(site, colour)).for_each(|_| copy.light(site, map(colour)));
            }
        }
        copy
    }

    #[inline]
    pub(super) fn light(&mut self, id: SiteId, colour: Colour) {
        let count = &mut self.counts[id.slot() * self.tallies.len() + colour.index()];
        *count += 1;
        if *count == 1 {
            let colours = &mut self.sites[id.slot()].colours;
            self.mixed += usize::from(!colours.is_empty() && !colours.is_mixed());
            *colours = colours.with(colour);
            self.tallies[colour.index()].add(id);
        }
    }

    #[inline]
    pub(super) fn unlight(&mut self, id: SiteId, colour: Colour) {
        let count = &mut self.counts[id.slot() * self.tallies.len() + colour.index()];
        *count -= 1;
        if *count == 0 {
            let colours = &mut self.sites[id.slot()].colours;
            *colours = colours.without(colour);
            self.mixed -= usize::from(!colours.is_empty() && !colours.is_mixed());
            self.tallies[colour.index()].remove(id);
        }
    }
}
