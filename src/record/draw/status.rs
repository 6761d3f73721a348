//! What is said of a run at its playhead: its state, its verdict, and how far the camera has closed in.

use indexmap::IndexMap;

use super::text::Power;
use crate::engine::{Act, Counters, Moment, Playback, Setup};
use crate::figure::{Area, Contour, Drawing, TextStyle, Theme, words};
use crate::geometry::Point;
use crate::model::Configuration;

/// Under this power of ten the camera has only made room.
const LEAST_MAGNIFICATION: f64 = 0.25;

/// A run after its last whole round.
#[derive(Clone, Copy)]
pub(in crate::record) struct Settled {
    pub(in crate::record) counters: Counters,
    configuration: Configuration,
}

impl Settled {
    pub(in crate::record) fn of(moment: &Moment) -> Self {
        Self { counters: moment.counters, configuration: moment.configuration }
    }
}

pub(in crate::record) struct PaneStatus<'a> {
    pub(in crate::record) playback: &'a Playback,
    pub(in crate::record) settled: Settled,
    /// How much closer the camera is than at the start, as a power of ten.
    pub(in crate::record) magnification: f64,
}

impl PaneStatus<'_> {
    /// The round that is under way, and what has been completed.
    pub(super) fn counters(&self) -> String {
        let (round, Counters { epochs, activations, .. }) =
            (self.playback.moment().counters.rounds, self.settled.counters);
        format!("round {round} · epoch {epochs} · {}", words::counted(activations, "activation"))
    }

    /// The configuration. During a round it is the one that the robots come from, with the branch that they take.
    pub(super) fn state(&self) -> String {
        let (moment, setup) = (self.playback.moment(), self.playback.setup());
        let name = self.settled.configuration.name(&setup.about().colours);
        match branch(setup, &moment.acts) {
            _ if self.playback.share() >= 1.0 => format!("configuration {name}"),
            Some(branch) => format!("from {name} · {branch}"),
            None => format!("from {name}"),
        }
    }

    /// The verdict on a plate, if the run has ended. `place` gives the plate's middle for its width, which is returned.
    pub(super) fn draw_verdict(
        &self,
        drawing: &mut Drawing,
        theme: Theme,
        size: f64,
        place: impl Fn(f64) -> Point,
    ) -> f64 {
        if !self.playback.has_ended() {
            return 0.0;
        }
        let moment = self.playback.moment();
        let text = words::verdict(moment.verdict, moment.marginal);
        let style = TextStyle::new(size, theme.background).bold().centred();
        let width = style.width(&text) + 1.5 * size;
        drawing.fill(Contour::Box(Area::around(place(width), width, 1.6 * size), size), theme.verdict(moment.verdict));
        drawing.text(&text, place(width) - Point::new(0.0, 0.04 * size), style);
        width
    }

    /// A magnifying glass and its factor, which end at `right`. Returns their width.
    pub(super) fn draw_zoom(&self, drawing: &mut Drawing, theme: Theme, size: f64, right: Point) -> f64 {
        if self.magnification < LEAST_MAGNIFICATION {
            return 0.0;
        }
        let factor = match self.magnification {
            ..4.0 => Power(format!("×{}", crate::geometry::rounded(10_f64.powf(self.magnification), 2)), String::new()),
            _ => Power("×10".to_owned(), format!("{}", self.magnification.floor())),
        };
        let style = TextStyle::new(size, theme.doubtful).bold();
        // The room of the widest such factor, so that the glass stays put while the number runs.
        let width = factor.width(style).max(style.width("×8800")) + 1.5 * size;
        let (lens, pen) = (right + Point::new(0.45 * size - width, -0.1 * size), theme.doubtful.pen(0.12 * size));
        drawing.stroke(Contour::Circle(lens, 0.38 * size), pen);
        drawing.line(lens + Point::new(0.29, 0.29) * size, lens + Point::new(0.6, 0.6) * size, pen);
        factor.draw(drawing, right - Point::X * (width - 1.4 * size), style);
        width
    }
}

/// The branch that most robots took, preferring one that does something, with its explanation.
fn branch(setup: &Setup, acts: &[Act]) -> Option<String> {
    let mut tally: IndexMap<&str, [usize; 2]> = IndexMap::new();
    for act in acts.iter().take(1000).filter(|act| !act.branch.is_empty()) {
        let [busy, all] = tally.entry(act.branch).or_default();
        *busy += usize::from(act.from != act.destination || act.before != act.after);
        *all += 1;
    }
    let (&label, _) = tally.iter().max_by_key(|&(_, counts)| counts)?;
    let listed = setup.about().branches.iter().find(|branch| branch.label == label);
    Some(listed.map_or(label.to_owned(), |branch| format!("{label}: {}", branch.explanation)))
}
