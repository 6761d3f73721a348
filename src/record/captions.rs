//! The words on a frame, in either style: the title, the legend, and each pane's label, counters and branch.

use std::sync::Arc;

use indexmap::IndexMap;

use super::layout::{FrameLayout, LINE, WIDE};
use super::measure::MeasuredRun;
use crate::engine::{Act, Counters, Playback, Setup};
use crate::figure::{Area, Contour, Drawing, Legend, TextStyle, Theme, words};
use crate::geometry::Point;
use crate::model::{Configuration, Variant};
use crate::scenario::presentation::{Presentation, Size};

const MARGIN: f64 = 18.0;

pub(super) struct Captions {
    pub(super) layout: FrameLayout,
    title: String,
    subtitle: String,
    captions: bool,
    /// Of the panes, if there is a legend.
    setups: Vec<Arc<Setup>>,
    /// For each pane, the last two rounds drawn with their configurations.
    seen: Vec<[Option<(u64, Configuration)>; 2]>,
}

impl Captions {
    pub(super) fn new(title: Option<&str>, shown: &Presentation, measured: &[MeasuredRun], size: Size) -> Self {
        let shared = |fact: &dyn Fn(&Setup) -> String| {
            let first = fact(&measured[0].setup);
            measured.iter().all(|run| fact(&run.setup) == first).then_some(first)
        };
        let algorithm = shared(&|setup| setup.about().name.clone());
        let facts = [
            algorithm.clone().filter(|_| title.is_some()),
            shared(&|setup| setup.variant.to_string()).filter(|_| measured[0].setup.variant == Variant::Printed),
            shared(&|setup| setup.scheduler_name().to_owned()),
            shared(&|setup| words::counted(setup.robots.len() as u64, "robot")),
            shared(&|setup| format!("seed {}", setup.seed)),
            (measured.len() > 1).then(|| format!("aligned by {}", shown.align)),
        ];
        let facts: Vec<String> = facts.into_iter().flatten().chain(words::sensing_limits(&measured[0].setup)).collect();
        let subtitle = if shown.captions { facts.join(" · ") } else { String::new() };
        let title = title.map(str::to_owned).or(algorithm).unwrap_or_else(|| "Side by side".to_owned());
        let setups = measured.iter().filter(|_| shown.legend).map(|run| Arc::clone(&run.setup)).collect();

        let header = match (title.is_empty(), subtitle.is_empty()) {
            (false, false) => 68.0,
            (true, true) if !shown.legend => 0.0,
            _ => 46.0,
        };
        // The configuration with its branch, and a broken assumption.
        let notes =
            if shown.captions { 1 + usize::from(measured.iter().any(|run| !run.warnings.is_empty())) } else { 0 };
        let layout = FrameLayout::new(size, measured.len(), header, notes);
        Self { layout, title, subtitle, captions: shown.captions, setups, seen: vec![[None; 2]; measured.len()] }
    }

    pub(super) fn draw_header(&self, drawing: &mut Drawing, theme: Theme) {
        let FrameLayout { frame, header, .. } = self.layout;
        if self.layout.panes.len() > 1 {
            drawing.fill(Contour::Box(Area { height: header - 1.0, ..frame }, 0.0), theme.background);
        }
        let legend = Legend::of(&self.setups, 16.0, theme);
        let width = legend.width().min(0.45 * frame.width);
        legend.draw(drawing, Area::new(frame.width - MARGIN - width, 13.0, width, header - 13.0));
        let (room, mut at) = (frame.width - 3.0 * MARGIN - width, Point::new(MARGIN, 25.0));
        if !self.title.is_empty() {
            drawing.text_within(&self.title, at, TextStyle::new(24.0, theme.text).bold(), room);
            at.y += 27.0;
        }
        drawing.text_within(&self.subtitle, at, TextStyle::new(15.0, theme.muted), room);
    }

    pub(super) fn draw_pane(
        &mut self,
        drawing: &mut Drawing,
        theme: Theme,
        pane: usize,
        run: &MeasuredRun,
        playback: &Playback,
    ) {
        let (area, several) = (self.layout.panes[pane], self.layout.panes.len() > 1);
        let (room, moment) = (area.width - 2.0 * MARGIN, playback.moment());
        let mut at = Point::new(area.left + MARGIN, if several { area.top + 21.0 } else { self.layout.header + 14.0 });
        let label = if several {
            drawing.text_within(&run.label, at, TextStyle::new(20.0, theme.text).bold(), room)
        } else {
            0.0
        };
        if !self.captions {
            return;
        }
        let Counters { rounds, epochs, activations, .. } = moment.counters;
        let counters = format!("round {rounds} · epoch {epochs} · {}", words::counted(activations, "activation"));
        if several && area.width >= WIDE {
            drawing.text_within(
                &counters,
                at + Point::new(room, 1.0),
                TextStyle::new(14.0, theme.text).right(),
                room - label - MARGIN,
            );
            at.y += 4.0;
        } else {
            at.y += if several { LINE + 4.0 } else { 0.0 };
            drawing.text_within(&counters, at, TextStyle::new(14.0, theme.text), room);
        }

        let state = self.configuration(pane, playback);
        let branch = branch(&run.setup, &moment.acts).filter(|_| playback.share() < 1.0 || !moment.over);
        let state = branch.map_or(format!("configuration {state}"), |branch| format!("{state} · {branch}"));
        let more =
            if run.warnings.len() > 1 { format!(" (and {} more)", run.warnings.len() - 1) } else { String::new() };
        let warning = run.warnings.first().map(|warning| format!("{warning}{more}")).unwrap_or_default();
        // Each has its own lines, so that the warning does not jump as the branch changes.
        let lines = self.layout.lines;
        for (text, style) in
            [(state, TextStyle::new(14.0, theme.muted)), (warning, TextStyle::new(13.0, theme.doubtful))]
        {
            let mut wrapped = if lines > 1 { style.wrap(&text, room) } else { vec![text] };
            let rest = wrapped.split_off(wrapped.len().min(lines - 1)).join(" ");
            for (index, line) in wrapped.iter().chain([&rest]).enumerate() {
                drawing.text_within(line, Point::new(at.x, at.y + LINE * (index + 1) as f64), style, room);
            }
            at.y += LINE * lines as f64;
        }
    }

    /// Its name, and within a round that changes it, also the name before.
    fn configuration(&mut self, pane: usize, playback: &Playback) -> String {
        let (moment, colours) = (playback.moment(), &playback.setup().about().colours);
        let (now, seen) = ((moment.counters.rounds, moment.configuration), &mut self.seen[pane]);
        if seen[1] != Some(now) {
            *seen = [seen[1], Some(now)];
        }
        match seen[0].filter(|before| before.0 + 1 == now.0 && before.1 != now.1 && playback.share() < 1.0) {
            Some((_, before)) => format!("{} → {}", before.name(colours), now.1.name(colours)),
            None => now.1.name(colours),
        }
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
