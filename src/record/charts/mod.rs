//! Charts that draw themselves.

mod comparison;
mod curves;
mod transitions;

pub(super) use comparison::ComparedSeeds;

use super::frames::Film;
use super::plan::{Plan, PlannedShot};
use super::smooth;
use crate::figure::{Area, Drawing, Ink, TextStyle, Theme, palette};
use crate::geometry::Point;
use crate::scenario::shot::Chart;

/// The share of its shot in which a chart is drawn. For the rest it stands.
const DRAWING: f64 = 0.7;

/// The chart of shot `number`, a `share` of the way through that shot.
pub(super) fn draw(drawing: &mut Drawing, theme: Theme, area: Area, film: &Film, number: usize, share: f64) {
    let (shot, clocks) = (&film.plan.shots[number], film.timings[number].pace.clocks());
    let margin = (0.05 * area.width).min(64.0);
    let area = Area::around(area.centre(), area.width - 2.0 * margin, area.height - 24.0);
    let (body, share) = (area.trimmed(52.0, 0.0), (share / DRAWING).min(1.0));
    let heading = match (shot.written.chart, &shot.compared) {
        (_, Some(compared)) => compared.draw(drawing, theme, body, smooth(share)),
        (Some(Chart::Transitions), _) => transitions::draw(drawing, theme, body, &film.plan, shot, clocks, share),
        _ => curves::draw(drawing, theme, body, &film.plan, shot, clocks, share),
    };
    let style = TextStyle::new(26.0, theme.text).bold().centred();
    drawing.text_within(&heading, Point::new(area.centre().x, area.top + 18.0), style, area.width);
}

/// What a shot's chart has to leave out.
pub(super) fn notice(plan: &Plan, shot: &PlannedShot) -> Option<String> {
    let pane = shot.panes.first().filter(|_| shot.written.chart == Some(Chart::Transitions))?;
    (plan.runs[pane.run].history.as_ref()?.transitions().len() > transitions::MOST)
        .then(|| format!("a chart of transitions has room for {}; `from` and `to` choose which", transitions::MOST))
}

/// A pane's colour in a chart: its scheduler's, if `all` the panes differ in that.
fn series_ink(theme: Theme, all: &[&str], pane: usize) -> Ink {
    const OTHERS: [u32; 9] = [0xA5A8FF, 0x3FB8A0, 0xF08CC3, 0xD9B23F, 0x58BDF0, 0xD9502F, 0x63C77E, 0xA55BE0, 0x8793A8];
    let is_told_apart = all.len() > 1 && (1..all.len()).all(|index| !all[..index].contains(&all[index]));
    if is_told_apart {
        palette::scheduler(all[pane]).into()
    } else {
        theme.readable(Ink::hex(OTHERS[pane % OTHERS.len()]).rgb())
    }
}
