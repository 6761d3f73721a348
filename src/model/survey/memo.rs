//! What is worked out on demand, and forgotten when a robot moves.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::quadtree::Quadtree;
use super::span::Span;
use super::{Site, SiteId, Survey};
use crate::geometry::{Circle, Point};

/// No result depends on what is in here, so a copy starts empty.
#[derive(Debug, Default)]
pub(super) struct Memo {
    facts: OnceLock<Box<Facts>>,
    tree: OnceLock<Quadtree>,
}

#[derive(Debug, Default)]
struct Facts {
    span: OnceLock<Span>,
    sec: OnceLock<Circle>,
    mirrored: OnceLock<Vec<Point>>,
    by_type: Mutex<Vec<(bool, Arc<dyn Any + Send + Sync>)>>,
}

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Memo {
    #[inline(always)]
    pub(super) fn forget(&mut self) {
        if self.facts.get_mut().is_some() {
            self.facts.take();
        }
    }

    #[inline(always)]
    pub(super) fn add_to_tree(&mut self, site: SiteId, sites: &[Site]) {
        if self.tree.get_mut().is_some_and(|tree| !tree.add(site, sites)) {
            self.drop_tree();
        }
    }

    #[cold]
    fn drop_tree(&mut self) {
        self.tree.take();
    }

    fn facts(&self) -> &Facts {
        self.facts.get_or_init(Box::default)
    }
}

impl Survey {
    /// The farthest pair of a swarm whose size was only estimated.
    #[cold]
    pub(super) fn late_span(&self) -> &Span {
        self.memo.facts().span.get_or_init(|| Span::of(&self.points, &self.occupied))
    }

    pub(crate) fn sec(&self) -> Circle {
        *self.memo.facts().sec.get_or_init(|| Circle::enclosing(&self.points))
    }

    pub(crate) fn mirrored_points(&self) -> &[Point] {
        self.memo.facts().mirrored.get_or_init(|| self.points.iter().map(|point| point.conjugate()).collect())
    }

    pub(crate) fn remember<T: Send + Sync + 'static>(&self, mirrored: bool, work_out: impl FnOnce() -> T) -> Arc<T> {
        let known = || self.memo.facts().by_type.lock().unwrap_or_else(PoisonError::into_inner);
        let found =
            known().iter().find(|(hand, fact)| *hand == mirrored && fact.is::<T>()).map(|(_, fact)| Arc::clone(fact));
        found.and_then(|fact| fact.downcast().ok()).unwrap_or_else(|| {
            let fact = Arc::new(work_out());
            known().push((mirrored, fact.clone()));
            fact
        })
    }

    pub(super) fn tree(&self) -> &Quadtree {
        self.memo.tree.get_or_init(|| Quadtree::of(self))
    }
}
