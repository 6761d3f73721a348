//! The default round limit: far beyond what a correct algorithm needs, and yet an end for one that fails.

use crate::engine::Setup;
use crate::model::{Movement, Synchrony};

/// Within what JSON and spreadsheets hold exactly.
const MOST: f64 = 1e15;

/// For a start of this size.
pub(super) fn rounds(setup: &Setup, size: f64) -> u64 {
    let (model, about, robots) = (&setup.model, setup.about(), setup.robots.len() as f64);
    let delta = (model.movement == Movement::NonRigid || about.reads.delta).then_some(model.delta);
    let half_distant = model.distant.filter(|_| about.reads.distant).map(|distant| distant / 2.0);
    let stride = delta.into_iter().chain(half_distant).fold(f64::INFINITY, f64::min);
    // A polygon may lose one corner at a time, and a span one stride in several epochs.
    let epochs =
        f64::from(about.pace.max(1)) * (200.0 + 20.0 * robots + 10.0 * (size / stride) * (1.0 + libm::log2(robots)));
    let rounds = match &setup.script {
        Some(script) => {
            script.rounds().len() as f64 + script.repeated().map_or(0.0, |(_, again)| epochs * again.len() as f64)
        }
        None => epochs * rounds_per_epoch(setup.scheduler.class, robots),
    };
    rounds.min(MOST) as u64
}

/// What the schedulers' patience allows at worst.
fn rounds_per_epoch(class: Synchrony, robots: f64) -> f64 {
    match class {
        Synchrony::Fsync => 1.0,
        // A plugin's scheduler may wake one robot at a time.
        Synchrony::Ssync | Synchrony::Rsynch => robots.max(12.0),
        Synchrony::RoundRobin | Synchrony::Permutation => robots,
        Synchrony::Cent => 5.0 * robots,
        Synchrony::Async | Synchrony::AsyncLcAtomic | Synchrony::AsyncMoveAtomic | Synchrony::AsyncCmAtomic => {
            20.0 * robots
        }
    }
}
