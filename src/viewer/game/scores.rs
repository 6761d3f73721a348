//! The player's stars: where they are kept, and how they and their levels are shown.

use bevy_egui::egui::text::{LayoutJob, TextFormat};

use crate::files::KeptFile;
use crate::game::{Level, Progress, Score, levels};
use crate::viewer::kit::theme::{self, FAINT, WARN};

pub(super) const HINT_COST: &str = "A hint costs the third star";

pub(super) fn after_hints(score: Score, used_hints: bool) -> Score {
    Score { stars: if used_hints { score.stars.min(2) } else { score.stars }, ..score }
}

pub(super) fn stored_progress() -> Progress {
    Progress::open(KeptFile::named("progress.toml"))
}

/// Three stars, of which this many are lit.
pub(super) fn stars(lit: u8, size: f32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for star in 0..3 {
        job.append(
            "★",
            1.0,
            TextFormat::simple(theme::regular(size), if star < lit { WARN } else { FAINT.gamma_multiply(0.5) }),
        );
    }
    job
}

/// The levels in which the player is the algorithm, or those in which the player is the scheduler.
pub(super) fn campaign(designs: bool) -> &'static [Level] {
    let (first, second) = levels().split_at(levels().partition_point(|level| level.design.is_none()));
    if designs { second } else { first }
}

/// Its number in its campaign.
pub(super) fn level_number(level: &Level) -> usize {
    1 + campaign(level.design.is_some()).iter().take_while(|other| other.name != level.name).count()
}
