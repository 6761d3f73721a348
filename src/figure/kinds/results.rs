//! The results of a side-by-side: each pane's diameter against time, over a row for its seeds and its worst case.

use super::{FigurePage, MARGIN, TEXT_WIDTH, THEME};
use crate::engine::Align;
use crate::figure::{Area, Contour, Drawing, Ink, LineStyle, TextStyle, words};
use crate::geometry::Point;
use crate::study::PaneResults;

const ROW: f64 = 12.0;
/// Where the columns of the table begin: the name, the bar, the share, the epochs and the worst case.
const COLUMNS: [f64; 5] = [16.0, 104.0, 140.0, 202.0, 246.0];

/// The times of the diameters are in `unit`.
pub(crate) fn results_chart(title: &str, unit: Align, panes: &[PaneResults]) -> Drawing {
    let mut page = FigurePage { drawing: Drawing::new(TEXT_WIDTH, MARGIN), notices: Vec::new() };
    page.paragraph(title, TextStyle::new(9.0, THEME.text).bold());
    let room = page.extend(150.0);
    diameters(&mut page.drawing, Area::new(room.left + 26.0, room.top + 16.0, room.width - 30.0, 106.0), unit, panes);
    let header = page.extend(ROW);
    let seeds = panes.iter().filter_map(|pane| Some(pane.seeds.as_ref()?.runs)).max().unwrap_or(0);
    let success = panes.first().map(|pane| pane.success.to_string()).unwrap_or_default();
    let titles = [(1, format!("{success} of {seeds} seeds (95%)")), (3, "epochs".into()), (4, "worst case".into())];
    for (column, title) in titles {
        let at = Point::new(header.left + COLUMNS[column], header.centre().y);
        page.drawing.text(&title, at, TextStyle::new(6.5, THEME.muted));
    }
    for pane in panes {
        let area = page.extend(ROW);
        row(&mut page.drawing, area, pane);
    }
    page.extend(3.0);
    let note = "Epochs are the median and the quartiles of the runs that reached their goal.";
    page.paragraph(note, TextStyle::new(6.5, THEME.muted));
    page.extend(MARGIN);
    page.drawing
}

fn pen(pane: &PaneResults) -> LineStyle {
    let dash = [None, Some([4.0, 2.5]), Some([0.1, 2.4])][pane.repeat % 3];
    LineStyle { dash, ..Ink::from(pane.colour).pen(1.2) }
}

fn diameters(drawing: &mut Drawing, area: Area, unit: Align, panes: &[PaneResults]) {
    let points = || panes.iter().flat_map(|pane| &pane.diameters);
    let end = points().map(|&[time, _]| time).fold(1.0, f64::max);
    let logs = || points().map(|&[_, log]| log).filter(|log| log.is_finite());
    let most = logs().reduce(f64::max).unwrap_or(0.0);
    let least = logs().fold(most, f64::min);
    // A plain scale would show nothing of a swarm that shrinks without end.
    let is_logarithmic = most - least > 4.0 || most.abs() > 30.0;
    let [low, high] = if is_logarithmic { [least - 1.0, most] } else { [0.0, 10f64.powf(most)] };
    let value = |log: f64| if is_logarithmic { log.max(low) } else { 10f64.powf(log) };
    let place = |time: f64, value: f64| {
        Point::new(area.left + area.width * time / end, area.bottom() - area.height * (value - low) / (high - low))
    };
    let small = TextStyle::new(6.5, THEME.muted);
    for tick in words::ticks(low, high, 6.0) {
        drawing.line(place(0.0, tick), place(end, tick), THEME.faint.pen(0.4));
        drawing.text(&words::number(tick), place(0.0, tick) - Point::new(4.0, 0.0), small.right());
    }
    for tick in words::ticks(0.0, end, 8.0) {
        drawing.text(&words::number(tick), place(tick, low) + Point::new(0.0, 7.0), small.centred());
    }
    let quantity = if is_logarithmic { "diameter, as a power of ten" } else { "diameter" };
    drawing.text(quantity, Point::new(area.left, area.top - 8.0), small);
    drawing.text(&format!("{unit}s"), Point::new(area.centre().x, area.bottom() + 16.0), small.centred());
    for pane in panes.iter().filter(|pane| pane.diameters.len() > 1) {
        let curve = pane.diameters.iter().map(|&[time, log]| place(time, value(log)));
        drawing.stroke(Contour::Line(curve.collect()), pen(pane));
    }
}

fn row(drawing: &mut Drawing, area: Area, pane: &PaneResults) {
    let at = |x: f64| Point::new(area.left + x, area.centre().y);
    let mut cell = |column: usize, text: &str| {
        let room = COLUMNS.get(column + 1).unwrap_or(&area.width) - COLUMNS[column] - 3.0;
        drawing.text_within(text, at(COLUMNS[column]), TextStyle::new(7.0, THEME.text), room);
    };
    cell(0, &pane.title());
    cell(4, &pane.worst);
    if let Some(seeds) = &pane.seeds {
        let [share, low, high] = seeds.statistics.percents();
        cell(2, &format!("{share}% ({low}–{high})"));
        cell(3, &words::quartiles(seeds.statistics.epochs));
        let bar = |percent: f64| {
            let width = (COLUMNS[2] - COLUMNS[1] - 4.0) * percent / 100.0;
            Contour::Box(Area::new(area.left + COLUMNS[1], area.centre().y - 2.5, width, 5.0), 0.0)
        };
        drawing.fill(bar(100.0), THEME.faint);
        if share > 0.0 {
            drawing.fill(bar(share), pane.colour.into());
        }
    }
    drawing.line(at(1.0), at(COLUMNS[0] - 4.0), pen(pane));
    drawing.line(Point::new(area.left, area.top), Point::new(area.right(), area.top), THEME.faint.pen(0.4));
}
