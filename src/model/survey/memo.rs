//! What is worked out on demand, and forgotten when a robot moves.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::grid::Grid;
use super::{SiteId, Survey};
use crate::geometry::{Circle, Point};

/// No result depends on what is in here, so a copy starts empty.
#[derive(Debug, Default)]
pub(super) struct Memo {
    facts: OnceLock<Box<Facts>>,
    grid: OnceLock<Grid>,
}

#[derive(Debug, Default)]
struct Facts {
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

    #[inline]
    pub(super) fn add_to_grid(&mut self, site: SiteId, at: Point) {
        if self.grid.get_mut().is_some_and(|grid| !grid.add(site, at)) {
            self.grid.take();
        }
    }

    fn facts(&self) -> &Facts {
        self.facts.get_or_init(Box::default)
    }
}

impl Survey {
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

    pub(super) fn grid(&self) -> &Grid {
        self.memo.grid.get_or_init(|| Grid::of(&self.occupied, &self.points))
    }
}
