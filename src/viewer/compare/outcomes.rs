//! The part of a pane's card that tells of its other seeds and of its worst case.

use bevy_egui::egui::{Align2, Color32, Mesh, Rect, Stroke, Ui, vec2};

use super::replay::Replay;
use super::trials::{Trials, Worst};
use crate::engine::{Playback, Verdict};
use crate::figure::words;
use crate::study::SeedResults;
use crate::verify::VerifierVerdict;
use crate::viewer::kit::column::Column;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::numbers::{brief, counted, grouped};
use crate::viewer::kit::painted::{chip, hint, line, take_bottom, take_top};
use crate::viewer::kit::theme::{self, BAD, FAINT, GOOD, HOVER, MUTED, WARN};
use crate::viewer::panes::PaneInfo;

const ROW: f32 = 17.0;
const MOST_BARS: u64 = 28;

pub(super) struct Outcomes<'a> {
    pub(super) trials: &'a Trials,
    pub(super) info: &'a PaneInfo,
    pub(super) index: usize,
    /// Where the histogram ends. It is the same in all panes.
    pub(super) most_epochs: u64,
}

/// The most that any seed took to reach its goal.
pub(super) fn most_epochs<'a>(all: impl Iterator<Item = &'a Trials>) -> u64 {
    all.filter_map(|trials| trials.seeds.as_ref()?.epochs.keys().last().copied()).max().unwrap_or(0).max(4)
}

/// The verdict at the playhead in a word or two, and its colour.
pub(super) fn verdict(playback: &Playback) -> (String, Color32) {
    let moment = playback.moment();
    let colour = match moment.verdict {
        _ if !playback.has_ended() && moment.marginal => return ("running (marginal)".to_owned(), WARN),
        _ if !playback.has_ended() => return ("running".to_owned(), MUTED),
        _ if playback.failure().is_some() => return ("error".to_owned(), BAD),
        verdict if moment.marginal || verdict == Verdict::Unfinished => WARN,
        verdict if verdict.is_success() => GOOD,
        _ => BAD,
    };
    (words::verdict(moment.verdict, moment.marginal), colour)
}

/// Green only if every seed reached its goal beyond doubt.
pub(super) fn share_colour(seeds: &SeedResults) -> Color32 {
    match seeds.statistics.gathered {
        0 => BAD,
        all if all == seeds.runs && seeds.statistics.marginal == 0 => GOOD,
        _ => WARN,
    }
}

/// The worst case in a few words, their colour, and the same at length.
pub(super) fn worst(trials: &Trials) -> (String, Color32, String) {
    let about = "The verifier searches every schedule of this scheduler's class for one that defeats the algorithm.";
    match &trials.worst {
        Worst::Waiting => ("searching…".to_owned(), MUTED, about.to_owned()),
        Worst::Searching(job) => {
            (format!("searching: {}", counted(job.progress().states as u64, "state")), MUTED, about.to_owned())
        }
        Worst::Done(result) => match &**result {
            Ok(worst) => {
                let colour = match worst.verdict() {
                    VerifierVerdict::Holds => GOOD,
                    VerifierVerdict::Fails => BAD,
                    VerifierVerdict::Bounded => WARN,
                };
                let headline = worst.counterexample.as_ref().map_or("", |found| &found.headline);
                (worst.brief(), colour, format!("{} {headline}", worst.sentence()).trim_end().to_owned())
            }
            Err(error) => ("not searched".to_owned(), MUTED, format!("Not searched: {}.", error.message())),
        },
    }
}

impl Outcomes<'_> {
    /// Returns what the user wants played.
    pub(super) fn show(&self, ui: &Ui, mut room: Rect) -> Option<Replay> {
        let spare = room.height() - 4.0 * ROW - 6.0;
        let explained = if spare > 95.0 { (spare - 60.0).min(66.0) } else { 0.0 };
        let seeds = take_top(&mut room, 2.0 * ROW + (spare - explained).clamp(0.0, 120.0));
        room.min.y += 6.0;
        self.seeds(ui, seeds).or(self.worst_case(ui, room))
    }

    /// A title, and a button at its right if there is something to play. Returns whether that is clicked.
    fn title(&self, ui: &Ui, mut row: Rect, title: &str, button: Option<[&str; 3]>) -> bool {
        let clicked = button.is_some_and(|[name, text, told]| {
            let name = format!("{name} {}", self.index);
            let button = chip(ui, &name, row.right_center(), Icon::Play, text);
            row.max.x = button.rect.left();
            button.on_hover_text(told).clicked()
        });
        line(ui, row, Align2::LEFT_CENTER, title.to_uppercase(), theme::bold(10.0), MUTED);
        clicked
    }

    fn seeds(&self, ui: &Ui, mut room: Rect) -> Option<Replay> {
        let [title, mut row] = [(); 2].map(|()| take_top(&mut room, ROW));
        let seeds = match (&self.trials.seeds, &self.trials.seed_error) {
            (Some(seeds), None) => seeds,
            (_, error) => {
                self.title(ui, title, "Other seeds", None);
                let (text, colour) = match error {
                    Some(_) => ("one ends in an error", BAD),
                    None if self.trials.has_all_seeds() => ("too slow to run", MUTED),
                    None => ("running…", MUTED),
                };
                line(ui, row, Align2::LEFT_CENTER, text, theme::bold(12.5), colour);
                error.iter().for_each(|error| hint(ui, row, error.to_string()));
                return None;
            }
        };
        let slowest = &seeds.slowest;
        let (text, told) = if slowest.verdict.is_success() {
            ("slowest", format!("Play seed {} here. It takes {}.", slowest.seed, counted(slowest.epochs, "epoch")))
        } else {
            ("a miss", format!("Play seed {} here. Its verdict is “{}”.", slowest.seed, slowest.verdict))
        };
        let clicked = self.title(ui, title, &counted(seeds.runs as u64, "seed"), Some(["slowest", text, &told]));

        let [share, low, high] = seeds.statistics.percents();
        let success = Verdict::success(self.info.setup.goal);
        let marginal = match seeds.statistics.marginal {
            0 => String::new(),
            count => format!(" In {count} the tolerance may have decided the run."),
        };
        let count = format!("{} of {} seeds {success}", seeds.statistics.gathered, seeds.runs);
        hint(ui, row, format!("{count}. With 95% confidence the true share is from {low}% to {high}%.{marginal}"));
        let is_narrow = row.width() < 175.0;
        let (text, interval) =
            (format!("{share}% {success}"), format!("{low}–{high}{}", if is_narrow { "" } else { "%" }));
        let font = theme::bold(if is_narrow { 11.5 } else { 12.5 });
        row.min.x = line(ui, row, Align2::LEFT_CENTER, text, font, share_colour(seeds)).right() + 4.0;
        line(ui, row, Align2::RIGHT_CENTER, interval, theme::regular(if is_narrow { 10.0 } else { 11.0 }), MUTED);
        if room.height() >= 12.0 {
            self.histogram(ui, room, seeds);
        }
        let replay = || Replay {
            title: format!("Seed {}", slowest.seed),
            scenario: self.info.scenario.clone().with_seed(slowest.seed),
        };
        clicked.then(replay)
    }

    /// The epochs of the runs that reached their goal, and at the right a bar for the others.
    fn histogram(&self, ui: &Ui, whole: Rect, seeds: &SeedResults) {
        let quartiles = words::quartiles(seeds.statistics.epochs);
        let told = format!("How many seeds took each number of epochs, from 0 to {}.", self.most_epochs);
        hint(
            ui,
            whole,
            format!("{told} Median and quartiles: {quartiles}. The red bar counts those that never got there."),
        );
        let mut room = whole.with_min_y(whole.top() + 3.0);
        let axis = (room.height() >= 30.0).then(|| take_bottom(&mut room, 14.0));
        let (bars, missed) = room.split_left_right_at_x(room.right() - 16.0);
        let step = (self.most_epochs + 1).div_ceil(MOST_BARS);
        let mut counts = vec![0; (self.most_epochs / step + 1) as usize];
        seeds.epochs.iter().for_each(|(epochs, runs)| counts[(epochs / step) as usize] += runs);
        let misses = seeds.runs - seeds.statistics.gathered;
        let tallest = counts.iter().copied().fold(misses, usize::max) as f32;
        let mut mesh = Mesh::default();
        let mut bar = |left: f32, width: f32, runs: usize, colour| {
            let height = (room.height() * runs as f32 / tallest).max(1.5);
            let across = left.round()..=(left + width).round() - 1.0;
            mesh.add_colored_rect(Rect::from_x_y_ranges(across, room.bottom() - height..=room.bottom()), colour);
        };
        let width = bars.width() / counts.len() as f32;
        for (place, &runs) in counts.iter().enumerate().filter(|(_, runs)| **runs > 0) {
            bar(bars.left() + place as f32 * width, width, runs, self.info.colour);
        }
        if misses > 0 {
            bar(missed.left() + 6.0, 11.0, misses, BAD);
        }
        ui.painter().add(mesh);
        for part in [bars, missed.with_min_x(missed.left() + 6.0)] {
            ui.painter().hline(part.x_range(), room.bottom() + 0.5, Stroke::new(1.0, HOVER));
        }
        let Some(axis) = axis else { return };
        let small = |room: Rect, align, text: String, colour| line(ui, room, align, text, theme::regular(10.0), colour);
        let under_bars = axis.with_max_x(bars.right());
        small(under_bars, Align2::LEFT_CENTER, "0".to_owned(), FAINT);
        small(under_bars, Align2::RIGHT_CENTER, grouped(self.most_epochs), FAINT);
        small(axis, Align2::RIGHT_CENTER, "∞".to_owned(), FAINT);
        let median = seeds.statistics.epochs.map(|[_, median, _]| format!(", median {}", brief(median)));
        small(
            under_bars.shrink2(vec2(12.0, 0.0)),
            Align2::CENTER_CENTER,
            format!("epochs{}", median.unwrap_or_default()),
            MUTED,
        );
    }

    fn worst_case(&self, ui: &Ui, mut room: Rect) -> Option<Replay> {
        let [title, row] = [(); 2].map(|()| take_top(&mut room, ROW));
        let found = self.trials.worst_case().and_then(|worst| worst.counterexample.as_ref());
        let button = found.map(|_| ["counterexample", "play", "Play the schedule that defeats it, in this pane"]);
        let clicked = self.title(ui, title, "Worst case", button);
        let (brief, colour, told) = worst(self.trials);
        let font = if row.width() < 175.0 { theme::regular(11.5) } else { theme::bold(12.5) };
        line(ui, row, Align2::LEFT_CENTER, brief, font, colour);
        let scope = self.trials.worst_case().filter(|_| ui.rect_contains_pointer(row));
        let scope = scope.map(|worst| format!("\n\nSearched: {}", worst.verification.scope())).unwrap_or_default();
        hint(ui, row, format!("{told}{scope}"));
        let rows = (room.height() / 15.5) as usize;
        if rows >= 2 {
            let mut column = Column { painter: ui.painter(), at: room.min + vec2(0.0, 1.0), width: room.width() };
            column.line(told, theme::regular(11.0), MUTED, rows);
        }
        let replay =
            |found: &crate::Counterexample| Replay { title: "Worst case".to_owned(), scenario: found.scenario.clone() };
        found.filter(|_| clicked).map(replay)
    }
}
