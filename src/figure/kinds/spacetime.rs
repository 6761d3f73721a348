//! Position against time: along the line for robots that keep to one, and else x and y apart.

use super::tracks::{TrackSample, Tracks};
use super::{FigurePage, PageBuilder, TEXT_WIDTH, THEME};
use crate::Result;
use crate::figure::{Area, Contour, Drawing, Ink, TextStyle, palette, words};
use crate::geometry::{Point, bounds};
use crate::model::Model;

/// The room left of a plot, for the numbers of its axis.
const GUTTER: f64 = 30.0;
/// The room under the plots, for the rounds.
const AXIS: f64 = 19.0;

/// A coordinate to plot: the part of a near point along `direction`, and the scenario's value where that is 0.
struct Coordinate {
    name: &'static str,
    direction: Point,
    zero: f64,
}

/// A plot's place on the page, and its last round.
#[derive(Clone, Copy)]
struct Plot {
    area: Area,
    rounds: f64,
}

impl Plot {
    fn x(self, round: f64) -> f64 {
        self.area.left + self.area.width * round / self.rounds
    }
}

impl PageBuilder<'_> {
    pub(super) async fn space_time(&self) -> Result<FigurePage> {
        let (tracks, run) = self.tracks().await?;
        let mut page = self.page(TEXT_WIDTH);
        let rounds = run.rounds().max(1) as f64;
        let plot = |row: Area| Plot {
            area: Area::new(row.left + GUTTER, row.top, row.width - GUTTER - 14.0, row.height),
            rounds,
        };
        if self.presentation.captions {
            let band = plot(page.extend(12.0));
            self.draw_names(&mut page.drawing, band, &tracks);
        }
        let coordinates = coordinates(&tracks);
        let shared =
            self.spare_over_caption(&page, &run).map(|spare| (spare - AXIS).max(20.0) / coordinates.len() as f64);
        let height = shared.unwrap_or(if coordinates.len() == 1 { 150.0 } else { 100.0 });
        for coordinate in &coordinates {
            let plot = plot(page.extend(height).trimmed(0.0, 5.0));
            draw_plot(&mut page.drawing, plot, &tracks, coordinate, &self.setup.model);
        }
        let (axis, style) = (plot(page.extend(AXIS)), TextStyle::new(7.0, THEME.muted).centred());
        for round in words::ticks(0.0, rounds, 12.0).filter(|round| round.fract() == 0.0) {
            page.drawing.text(&words::number(round), Point::new(axis.x(round), axis.area.top + 1.0), style);
        }
        page.drawing.text("round", Point::new(axis.area.centre().x, axis.area.top + 10.5), style);
        page.caption(self.caption_of(&run));
        page.notices = tracks.notices();
        Ok(page)
    }

    /// The name of each configuration over the round at which it begins, where there is room.
    fn draw_names(&self, drawing: &mut Drawing, band: Plot, tracks: &Tracks) {
        let (style, mut free) = (TextStyle::new(6.0, THEME.text).centred(), 0.0);
        for &(round, configuration) in &tracks.names {
            let name = configuration.name(&self.setup.about().colours);
            let (x, half) = (band.x(round as f64), 0.57 * style.width(&name));
            if x - half >= free && x + half <= drawing.width {
                drawing.text(&name, Point::new(x, band.area.top + 4.0), style);
                drawing.line(
                    Point::new(x, band.area.bottom() - 3.0),
                    Point::new(x, band.area.bottom()),
                    THEME.muted.pen(0.4),
                );
                free = x + half + 3.0;
            }
        }
    }
}

fn coordinates(tracks: &Tracks) -> Vec<Coordinate> {
    let along =
        |name, direction: Point| Coordinate { name, direction, zero: tracks.start.coordinates.origin.dot(direction) };
    let first = tracks.robots[0][0].at;
    let way = tracks
        .samples()
        .map(|sample| sample.at - first)
        .max_by(|a, b| a.length().total_cmp(&b.length()))
        .unwrap_or_default();
    let direction = way.with_length(if way.x < 0.0 { -1.0 } else { 1.0 });
    if tracks.samples().any(|sample| direction.cross(sample.at - first).abs() > 1e-6 * way.length()) {
        vec![along("x", Point::X), along("y", Point::new(0.0, 1.0))]
    } else if way.y == 0.0 {
        vec![along("x", Point::X)]
    } else {
        vec![along("along the line", direction)]
    }
}

fn draw_plot(drawing: &mut Drawing, plot: Plot, tracks: &Tracks, coordinate: &Coordinate, model: &Model) {
    let (area, coordinates, style) = (plot.area, tracks.start.coordinates, TextStyle::new(7.0, THEME.muted));
    let [low, high] =
        bounds(tracks.samples().map(|sample| Point::X * sample.at.dot(coordinate.direction))).map(|end| end.x);
    let margin = if low < high { 0.07 * (high - low) } else { 1.0 };
    // The coordinate's name goes above the highest track.
    let (low, high) = (low - margin, high + 2.5 * margin);
    let y = |near: f64| area.bottom() - area.height * (near - low) / (high - low);
    let [least, most] = [low, high].map(|near| coordinate.zero + coordinates.scenario_length(near));
    // Far from the origin, short numbers could not tell the ticks apart.
    let offset = if (most - least) * 20.0 < least.abs() { least } else { 0.0 };
    for value in words::ticks(least - offset, most - offset, (area.height / 11.0).clamp(3.0, 7.0).floor()) {
        let height = y(coordinates.near_length(value + offset - coordinate.zero));
        drawing.line_within(
            area,
            &[Point::new(area.left, height), Point::new(area.right(), height)],
            THEME.faint.pen(0.3),
        );
        drawing.text_within(&words::number(value), Point::new(area.left - 4.0, height), style.right(), GUTTER);
    }
    for x in words::ticks(0.0, plot.rounds, 12.0).filter(|round| round.fract() == 0.0).map(|round| plot.x(round)) {
        drawing.line(Point::new(x, area.top), Point::new(x, area.bottom()), THEME.faint.pen(0.3));
    }
    drawing.stroke(Contour::Box(area, 0.0), THEME.muted.pen(0.5));
    let name = if offset == 0.0 { coordinate.name.to_owned() } else { format!("{} − {offset}", coordinate.name) };
    drawing.text(&name, Point::new(area.left + 4.0, area.top + 6.5), TextStyle::new(7.0, THEME.text));

    let pen_width = if tracks.robots.len() > 40 { 0.4 } else { 0.9 };
    for (light, samples) in tracks.stretches() {
        let place =
            |sample: &TrackSample| Point::new(plot.x(sample.round as f64), y(sample.at.dot(coordinate.direction)));
        let points: Vec<Point> = samples.iter().map(place).collect();
        let ink = Ink::from(palette::lamp(model, light));
        drawing.line_within(area.inset(-1.0), &points, ink.pen(pen_width));
        for &point in points[1..].iter().filter(|_| tracks.is_sparse()) {
            drawing.fill(Contour::Circle(point, 1.4), ink);
        }
    }
}
