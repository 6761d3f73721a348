//! The small words of a shot: the title, the legend, and each pane's label, counters, branch and verdict.

use std::sync::Arc;

use super::status::PaneStatus;
use super::text::scheduler_ink;
use crate::engine::Setup;
use crate::figure::{Area, Contour, Drawing, Legend, TextStyle, Theme, words};
use crate::geometry::Point;
use crate::model::{Goal, Variant};
use crate::record::layout::{FOOT, FrameLayout, FrameSize, LINE, Needs, WIDE};
use crate::record::plan::{Plan, PlannedShot};
use crate::scenario::shot::Chart;

const MARGIN: f64 = 18.0;
/// The height of the header's first line.
const FIRST_LINE: f64 = 25.0;
/// In a narrower pane the zoom goes under the label, not beside it.
const NARROW: f64 = 340.0;
/// What a lone pane's zoom and verdict may take of the header.
const STATUS_ROOM: [f64; 2] = [120.0, 130.0];

pub(in crate::record) struct Labels {
    pub(in crate::record) layout: FrameLayout,
    title: String,
    subtitle: String,
    captions: bool,
    legend: bool,
    setups: Vec<Arc<Setup>>,
    /// Each pane's label, and its first broken assumption.
    panes: Vec<[String; 2]>,
}

impl Labels {
    /// In a film whose captions take a strip of this height.
    pub(in crate::record) fn new(plan: &Plan, shot: &PlannedShot, size: FrameSize, caption: f64) -> Self {
        let (shown, runs) = (&shot.shown, || shot.panes.iter().map(|pane| &plan.runs[pane.run]));
        let setups: Vec<Arc<Setup>> = runs().map(|run| Arc::clone(run.setup())).collect();
        let captions = shown.captions && shot.is_staged();
        let subtitle = if captions { facts(&setups, shot) } else { String::new() };
        let title = shown.title.clone().or_else(|| shared(&setups, |setup| Some(setup.about().name.clone())));
        let title = title.unwrap_or_else(|| "Side by side".to_owned());
        let legend = shown.legend && matches!(shot.written.chart, None | Some(Chart::Colours | Chart::Transitions));
        let header = match (title.is_empty(), subtitle.is_empty()) {
            (false, false) => 68.0,
            (true, true) if !legend && caption == 0.0 => 0.0,
            _ => 48.0,
        };
        let warning = |warnings: &[String]| match warnings {
            [] => String::new(),
            [only] => only.clone(),
            [first, more @ ..] => format!("{first} (and {} more)", more.len()),
        };
        let panes = shot.panes.iter().zip(runs()).map(|(pane, run)| [pane.label.clone(), warning(run.warnings())]);
        // The configuration with its branch, and a broken assumption.
        let notes = if captions { 1 + usize::from(runs().any(|run| !run.warnings().is_empty())) } else { 0 };
        let count = if shot.is_staged() { shot.panes.len() } else { 0 };
        let needs = Needs { panes: count, header, notes, caption, inset: shot.written.inset.is_some() };
        Self {
            layout: FrameLayout::new(size, needs),
            title,
            subtitle,
            captions,
            legend,
            panes: panes.collect(),
            setups,
        }
    }

    fn legend(&self, theme: Theme) -> (Legend, f64) {
        let legend = Legend::of(if self.legend { &self.setups } else { &[] }, 16.0, theme);
        let width = legend.width().min(0.4 * self.layout.frame.width);
        (legend, width)
    }

    pub(in crate::record) fn draw_header(&self, drawing: &mut Drawing, theme: Theme, layout: &FrameLayout) {
        let FrameLayout { frame, header, .. } = *layout;
        if layout.panes.len() > 1 {
            drawing.fill(Contour::Box(Area { height: header - 1.0, ..frame }, 0.0), theme.background);
        }
        let (legend, width) = self.legend(theme);
        legend.draw(drawing, Area::new(frame.width - MARGIN - width, 13.0, width, header - 13.0));
        let (room, mut at) = (frame.width - 3.0 * MARGIN - width, Point::new(MARGIN, FIRST_LINE));
        let status = match layout.panes.len() {
            1 if layout.covered[1] > 0.0 => STATUS_ROOM[0],
            1 => STATUS_ROOM[0] + STATUS_ROOM[1],
            _ => 0.0,
        };
        let (title, subtitle) = (TextStyle::new(24.0, theme.text).bold(), TextStyle::new(15.0, theme.muted));
        if self.title.is_empty() {
            drawing.text_within(&self.subtitle, at, subtitle, room - status);
        } else {
            drawing.text_within(
                &self.title,
                at,
                title,
                (room - status).min(layout.panes.last().map_or(room, |pane| pane.right())),
            );
            at.y += 27.0;
            drawing.text_within(&self.subtitle, at, subtitle, room);
        }
    }

    pub(in crate::record) fn draw_pane(
        &self,
        drawing: &mut Drawing,
        theme: Theme,
        layout: &FrameLayout,
        pane: usize,
        status: &PaneStatus,
    ) {
        let (area, [label, warning]) = (layout.panes[pane], &self.panes[pane]);
        let (room, plain) = (area.width - 2.0 * MARGIN, TextStyle::new(14.0, theme.text));
        let counters = if self.captions { status.counters() } else { String::new() };
        let mut at = Point::new(area.left + MARGIN, layout.header + 14.0);
        if layout.panes.len() > 1 {
            at.y = area.top + 22.0;
            let right = at + Point::X * room;
            let free = if area.width >= NARROW {
                room - draw_status(drawing, theme, status, 15.0, right, true)
            } else {
                status.draw_zoom(drawing, theme, 15.0, Point::new(right.x, area.top + layout.covered[0] + 10.0));
                room - status.draw_verdict(drawing, theme, 13.0, |width| right - Point::X * (width / 2.0)) - 6.0
            };
            let schedulers: Vec<&str> = self.setups.iter().map(|setup| setup.scheduler_name()).collect();
            let style = TextStyle::new(20.0, scheduler_ink(theme, &schedulers, pane)).bold();
            let taken = drawing.text_within(label, at, style, free) + MARGIN;
            if area.width >= WIDE {
                drawing.text_within(&counters, at + Point::new(taken, 2.0), plain, free - taken);
                at.y += 5.0;
            } else {
                at.y += LINE + 5.0;
                drawing.text_within(&counters, at, plain, room);
            }
        } else {
            self.draw_lone_status(drawing, theme, layout, status);
            drawing.text_within(&counters, at, plain, room);
        }
        if !self.captions {
            return;
        }
        // Each has its own lines, so that the warning does not jump as the branch changes.
        let notes = [(status.state(), 14.0, theme.muted), (warning.clone(), 13.0, theme.doubtful)];
        for (text, size, ink) in notes {
            let (style, lines) = (TextStyle::new(size, ink), layout.lines);
            let mut wrapped = if lines > 1 { style.wrap(&text, room) } else { vec![text] };
            let rest = wrapped.split_off(wrapped.len().min(lines - 1)).join(" ");
            for (index, line) in wrapped.iter().chain([&rest]).enumerate() {
                drawing.text_within(line, Point::new(at.x, at.y + LINE * (index + 1) as f64), style, room);
            }
            at.y += LINE * lines as f64;
        }
    }

    /// The zoom goes in the header. So does the verdict, unless the pane has a foot for it and its reason.
    fn draw_lone_status(&self, drawing: &mut Drawing, theme: Theme, layout: &FrameLayout, status: &PaneStatus) {
        let (area, foot, (_, legend)) = (layout.panes[0], layout.covered[1], self.legend(theme));
        if layout.header > 0.0 {
            let right = layout.frame.width - MARGIN - if legend > 0.0 { legend + 1.5 * MARGIN } else { 0.0 };
            draw_status(drawing, theme, status, 19.0, Point::new(right, FIRST_LINE), foot == 0.0);
        }
        if foot == 0.0 || !status.playback.has_ended() {
            return;
        }
        let has_reason = foot >= FOOT;
        let middle = Point::new(area.centre().x, area.bottom() - if has_reason { foot - 14.0 } else { foot / 2.0 });
        status.draw_verdict(drawing, theme, 20.0_f64.min(foot / 1.8), |_| middle);
        if has_reason {
            let (reason, style) = (&status.playback.moment().reason, TextStyle::new(15.0, theme.text).centred());
            drawing.text_within(reason, middle + Point::new(0.0, 30.0), style, 0.6 * area.width);
        }
    }
}

/// The zoom and perhaps the verdict, which end at `right`. Returns their width.
fn draw_status(
    drawing: &mut Drawing,
    theme: Theme,
    status: &PaneStatus,
    size: f64,
    right: Point,
    verdict: bool,
) -> f64 {
    let place = |width: f64| right - Point::X * (width / 2.0);
    let plate = if verdict { status.draw_verdict(drawing, theme, size, place) } else { 0.0 };
    let plate = if plate > 0.0 { plate + 0.5 * size } else { 0.0 };
    plate + status.draw_zoom(drawing, theme, size, right - Point::X * plate)
}

/// A fact, if it is the same in all panes.
fn shared(setups: &[Arc<Setup>], fact: impl Fn(&Setup) -> Option<String>) -> Option<String> {
    let first = fact(setups.first()?)?;
    setups.iter().all(|setup| fact(setup).as_ref() == Some(&first)).then_some(first)
}

fn facts(setups: &[Arc<Setup>], PlannedShot { shown, .. }: &PlannedShot) -> String {
    let facts = [
        shared(setups, |setup| shown.title.as_ref().map(|_| setup.about().name.clone())),
        shared(setups, |setup| (setup.variant == Variant::Printed).then(|| setup.variant.to_string())),
        shared(setups, |setup| (setup.goal != Goal::Gather).then(|| format!("to {}", setup.goal.aim()))),
        shared(setups, |setup| Some(setup.scheduler_name().to_owned())),
        shared(setups, |setup| Some(words::counted(setup.robots.len() as u64, "robot"))),
        shared(setups, |setup| Some(format!("seed {}", setup.seed))),
        (setups.len() > 1 && shown.has_lists()).then(|| format!("aligned by {}", shown.align)),
    ];
    facts.into_iter().flatten().chain(words::sensing_limits(&setups[0])).collect::<Vec<_>>().join(" · ")
}
