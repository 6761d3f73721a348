//! Starts by name: shapes for any number of robots, and fixed ones that are hard for their symmetry.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::spread::Spread;
use crate::geometry::{Circle, Point};
use crate::model::RandomStream;
use crate::{Result, input};

const RADIUS: f64 = 10.0;
/// The angle between neighbouring seeds of a sunflower.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Makes a number of points. Random shapes keep them a gap apart, if one is given.
type Shape = fn(usize, Option<f64>, &mut RandomStream) -> Vec<Point>;

const SHAPES: [(&str, &str, Shape); 6] = [
    ("random", "Scattered evenly at random over a disc.", |count, gap, rng| disc(count, RADIUS, gap, rng).0),
    ("polygon", "The corners of a regular polygon.", |count, _, _| polygon(count, RADIUS)),
    ("line", "Evenly spaced on a line.", |count, _, _| lattice(count, count, RADIUS)),
    ("grid", "A square grid, filled row by row.", |count, _, _| lattice(count, side(count), 0.75 * RADIUS)),
    ("clusters", "Three random clouds, well apart.", clusters),
    ("stacks", "A few random points, with several robots on each.", stacks),
];

/// The families of the fixed starts, by a part of the name. The first that matches counts.
const FAMILIES: [(&str, &str); 12] = [
    ("stack", "With several robots on one point."),
    ("centre", "A symmetric shape with a robot at its centre."),
    ("interior", "A regular polygon with robots inside."),
    ("edge", "A regular polygon with a robot on an edge."),
    ("regular", "A regular polygon: every longest distance is tied."),
    ("reuleaux", "On a curve of constant width, with many longest distances."),
    ("equilateral", "Equal edges, but not a regular polygon."),
    ("collinear", "On a line, or very nearly."),
    ("cocircular", "On one circle, with tied chords."),
    ("grid", "A lattice, with tied diagonals."),
    ("random", "Fixed points with no symmetry."),
    ("", "A shape with ties among its distances."),
];

/// A named start.
pub(crate) struct Start {
    pub(crate) name: String,
    pub(crate) summary: String,
    /// The number of robots, if it is fixed.
    pub(crate) count: Option<usize>,
    source: Source,
}

enum Source {
    Shape(Shape),
    Points(Vec<Point>),
}

/// What an algorithm's preconditions ask of a start.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub(super) distinct: bool,
    /// The least distance between robots that do not share a point.
    pub(super) gap: Option<f64>,
}

/// Every named start, the shapes first.
pub(crate) fn starts() -> &'static [Start] {
    static ALL: LazyLock<Vec<Start>> = LazyLock::new(|| {
        let shapes = SHAPES.map(|(name, summary, shape)| Start {
            name: name.into(),
            summary: summary.into(),
            count: None,
            source: Source::Shape(shape),
        });
        let fixed: Vec<Fixed> =
            serde_json::from_str(include_str!("../../assets/starts.json")).expect("a test reads it");
        shapes.into_iter().chain(fixed.into_iter().map(Start::from)).collect()
    });
    &ALL
}

pub(crate) fn find_start(name: &str) -> Result<&'static Start> {
    input::choose("start", name, starts()).map(|index| &starts()[index])
}

impl AsRef<str> for Start {
    fn as_ref(&self) -> &str {
        &self.name
    }
}

#[derive(Deserialize)]
struct Fixed {
    name: String,
    points: Vec<[f64; 2]>,
}

impl From<Fixed> for Start {
    fn from(Fixed { name, points }: Fixed) -> Self {
        let points: Vec<Point> = points.into_iter().map(|[x, y]| Point::new(x, y)).collect();
        let Circle { centre, radius } = Circle::enclosing(&points);
        let points: Vec<Point> = points.into_iter().map(|point| (point - centre) * (RADIUS / radius)).collect();
        let summary = FAMILIES.iter().find(|(part, _)| name.contains(part)).map_or("", |family| family.1).to_owned();
        Self { name, summary, count: Some(points.len()), source: Source::Points(points) }
    }
}

impl Start {
    pub(super) fn points(&self, count: usize, needs: Needs, rng: &mut RandomStream) -> Vec<Point> {
        let mut points = match &self.source {
            Source::Shape(shape) => shape(count, needs.gap, rng),
            Source::Points(points) => points.clone(),
        };
        if needs.distinct {
            unstack(&mut points);
        }
        let growth = needs.gap.map_or(1.0, |gap| gap / Spread::of(&points).least_gap());
        if growth > 1.0 {
            points.iter_mut().for_each(|point| *point = *point * growth);
        }
        points
    }
}

/// Random points of a disc, and its radius, which grows until they have room to keep the gap.
fn disc(count: usize, radius: f64, gap: Option<f64>, rng: &mut RandomStream) -> (Vec<Point>, f64) {
    let mut dart = || Point::polar(rng.unit().sqrt(), rng.between(0.0, TAU));
    let Some(gap) = gap else { return ((0..count).map(|_| dart() * radius).collect(), radius) };
    // The points' own discs then cover a quarter of it at most, so a dart soon finds a free place.
    let root = (count as f64).sqrt();
    let radius = radius.max(gap * root);
    let width = 2 * root as usize + 4;
    let cell = |point: Point| ((point.y + 1.0) * root + 1.0) as usize * width + ((point.x + 1.0) * root + 1.0) as usize;
    // Each cell holds its latest point, and each point the one before it in its cell.
    let (mut latest, mut points) = (vec![u32::MAX; width * (width + 1)], Vec::<(Point, u32)>::with_capacity(count));
    while points.len() < count {
        let point = dart();
        let within =
            |cell: usize| std::iter::successors(points.get(latest[cell] as usize), |old| points.get(old.1 as usize));
        let mut around = (0..9).flat_map(|near| within(cell(point) + near / 3 * width + near % 3 - width - 1));
        if around.all(|old| old.0.distance(point) >= gap / radius) {
            let before = std::mem::replace(&mut latest[cell(point)], points.len() as u32);
            points.push((point, before));
        }
    }
    (points.into_iter().map(|(point, _)| point * radius).collect(), radius)
}

fn polygon(count: usize, radius: f64) -> Vec<Point> {
    (0..count).map(|corner| Point::polar(radius, TAU * corner as f64 / count as f64)).collect()
}

/// The side of the least square that holds `count`.
fn side(count: usize) -> usize {
    (count - 1).isqrt() + 1
}

fn lattice(count: usize, columns: usize, half_width: f64) -> Vec<Point> {
    let place =
        |index: usize, of: usize| (2.0 * index as f64 - (of - 1) as f64) * half_width / (columns.max(2) - 1) as f64;
    (0..count).map(|i| Point::new(place(i % columns, columns), place(i / columns, count.div_ceil(columns)))).collect()
}

fn clusters(count: usize, gap: Option<f64>, rng: &mut RandomStream) -> Vec<Point> {
    let turn = Point::polar(1.0, rng.between(0.0, TAU));
    let clouds = polygon(3, 3.0).into_iter().map(|centre| {
        let (points, radius) = disc(count.div_ceil(3), RADIUS / 4.0, gap, rng);
        points.into_iter().map(|point| point + centre.times(turn) * radius).collect::<Vec<_>>()
    });
    let clouds: Vec<_> = clouds.collect();
    (0..count).map(|robot| clouds[robot % 3][robot / 3]).collect()
}

fn stacks(count: usize, gap: Option<f64>, rng: &mut RandomStream) -> Vec<Point> {
    let (places, _) = disc(side(count), RADIUS, gap, rng);
    places.into_iter().cycle().take(count).collect()
}

/// Spreads the robots of each shared point over a small spiral around it.
fn unstack(points: &mut [Point]) {
    let mut heights = FxHashMap::<_, u32>::default();
    let mut level = |point: &Point| *heights.entry(point.identity()).and_modify(|height| *height += 1).or_default();
    let levels: Vec<u32> = points.iter().map(&mut level).collect();
    let Some(top) = levels.iter().copied().max().filter(|&top| top > 0) else { return };
    let radius = Spread::of(points).least_gap().min(RADIUS / 2.0) / 4.0;
    for (point, level) in points.iter_mut().zip(levels) {
        *point += Point::polar(radius * (f64::from(level) / f64::from(top)).sqrt(), GOLDEN_ANGLE * f64::from(level));
    }
}
