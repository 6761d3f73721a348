//! Draws the robots, and what each is doing.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Scene;
use crate::engine::{Act, Cue, Pose};
use crate::figure::{Area, Contour, Drawing, Ink, TextStyle, Theme, palette};
use crate::geometry::Point;
use crate::model::{Colours, Fault, LightModel};

/// Past this many robots, marks on each would hide the swarm.
pub(super) const MOST_MARKED: usize = 300;

/// The robots on exactly one point.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stack {
    pub(crate) at: Point,
    pub(crate) lights: Colours,
    /// Whether the model has no lights, so that it is grey.
    pub(crate) unlit: bool,
    pub(crate) count: usize,
    pub(crate) crashed: bool,
    pub(crate) byzantine: bool,
}

impl Stack {
    fn area(&self, radius: f64) -> Area {
        let side = radius * if self.byzantine { 3.5 } else { 2.0 };
        Area::around(self.at, side, side)
    }

    /// A disc with a sector for each colour, in a diamond if Byzantine, and crossed out if crashed.
    pub(crate) fn draw(&self, drawing: &mut Drawing, radius: f64, theme: Theme) {
        let (at, edge) = (self.at, theme.text.pen(radius * 0.11));
        let corners =
            |reach: f64, turn: f64| [0.0, 1.0, 2.0, 3.0].map(|k| at + Point::polar(reach, turn + k * FRAC_PI_2));
        if self.byzantine {
            drawing.edged(
                Contour::Polygon(corners(1.75 * radius, 0.0).into()),
                theme.background,
                theme.bad.pen(radius * 0.2),
            );
        }
        let sector = TAU / self.lights.len() as f64;
        for (index, light) in self.lights.iter().enumerate() {
            let rim = (0..=16)
                .map(|step| at + Point::polar(radius, FRAC_PI_2 + sector * (index as f64 + f64::from(step) / 16.0)));
            let outline =
                if index == 0 { Contour::Circle(at, radius) } else { Contour::Polygon(rim.chain([at]).collect()) };
            drawing.fill(outline, Ink::from(if self.unlit { palette::UNLIT } else { palette::light(light) }));
        }
        if radius > 1.6 {
            drawing.stroke(Contour::Circle(at, radius), edge);
        }
        if self.crashed {
            let [a, b, c, d] = corners(1.5 * radius, PI / 4.0);
            [(a, c), (b, d)].into_iter().for_each(|(from, to)| drawing.line(from, to, theme.text.pen(radius * 0.22)));
        }
    }
}

impl Scene<'_> {
    /// The visible stacks, at their places on the page.
    fn stacks(&self) -> Vec<Stack> {
        let mut stacks: IndexMap<[u64; 2], Stack, FxBuildHasher> = IndexMap::default();
        for (pose, robot) in self.poses.iter().zip(&self.moment.robots) {
            let stack = stacks.entry([pose.at.x + 0.0, pose.at.y + 0.0].map(f64::to_bits)).or_default();
            stack.at = self.view.place(pose.at);
            stack.lights = stack.lights.with(pose.light);
            stack.unlit = self.setup.model.light == LightModel::None;
            stack.count += 1;
            stack.crashed |= robot.crashed;
            stack.byzantine |= robot.fault == Some(Fault::Byzantine);
        }
        let (inside, mut taken) = (self.view.area.inset(self.radius()), FxHashSet::default());
        // In a crowd, one dot stands for all that it would cover.
        let cell = |at: Point| [at.x, at.y].map(|part| (part / (1.5 * self.radius())) as i32);
        let crowded = stacks.len() > 10 * MOST_MARKED;
        let shown = |stack: &Stack| inside.contains(stack.at) && (!crowded || taken.insert(cell(stack.at)));
        let mut stacks: Vec<Stack> = stacks.into_values().filter(shown).collect();
        stacks.sort_by_key(|stack| stack.count);
        stacks
    }

    pub(super) fn draw_robots(&self, drawing: &mut Drawing) {
        let stacks = self.stacks();
        let radius = |stack: &Stack| {
            let grown = self.radius() * (stack.count as f64).powf(0.25);
            grown.min(10.5 * self.weight)
        };
        for stack in &stacks {
            stack.draw(drawing, radius(stack), Theme::PAPER);
            if self.presentation.letters && radius(stack) > 3.4 && !stack.crashed && stack.lights.len() == 1 {
                self.draw_letter(drawing, stack, radius(stack));
            }
        }
        let mut taken: Vec<Area> = stacks.iter().map(|stack| stack.area(radius(stack))).collect();
        for (rank, stack) in stacks.iter().rev().take(40).filter(|stack| stack.count > 1).enumerate() {
            self.draw_count(drawing, stack, stack.area(radius(stack)), rank < 3, &mut taken);
        }
    }

    fn names(&self, stack: &Stack) -> String {
        stack.lights.iter().map(|light| self.setup.about().colour_name(light)).collect::<Vec<_>>().join("+")
    }

    fn draw_letter(&self, drawing: &mut Drawing, stack: &Stack, radius: f64) {
        for light in stack.lights.iter().filter(|_| self.setup.about().colours.len() > 1) {
            let ink = palette::text_on(palette::lamp(&self.setup.model, light));
            let style = TextStyle::new(1.25 * radius, ink.into()).centred();
            let short: String = self.names(stack).chars().take(3).collect();
            let size = style.size * (1.55 * radius / style.width(&short)).min(1.0);
            drawing.text(&short, stack.at, TextStyle { size, ..style });
        }
    }

    /// Beside the stack, on the side where it hides least. Several colours are named there too.
    /// Unless it is among the `tallest`, it is left out where it would hide too much.
    fn draw_count(&self, drawing: &mut Drawing, stack: &Stack, disc: Area, tallest: bool, taken: &mut Vec<Area>) {
        let named = self.presentation.letters && (2..=3).contains(&stack.lights.len());
        let text = format!("{} ×{}", if named { self.names(stack) } else { String::new() }, stack.count);
        let (text, style) = (text.trim_start(), TextStyle::new(self.text_size(), Theme::PAPER.text).centred());
        let (width, height) = (style.width(text) + 0.3 * style.size, style.size);
        let (across, down) =
            ((disc.width + width) / 2.0 + self.weight, (disc.height + height) / 2.0 + 2.0 * self.weight);
        let sides = [(0.0, -down), (across, 0.0), (-across, 0.0), (0.0, down)];
        let plates = sides.map(|(x, y)| Area::around(stack.at + Point::new(x, y), width, height));
        let hides = |plate: &Area| {
            let outside = self.view.area.overlap(*plate) < 0.99 * width * height;
            (outside, taken.iter().map(|&other| plate.overlap(other)).sum::<f64>().ceil() as u64)
        };
        let plate = plates.into_iter().min_by_key(hides).unwrap_or(plates[0]);
        if tallest || (hides(&plate).1 as f64) < 0.7 * width * height {
            drawing.fill(Contour::Box(plate, 0.3 * height), Theme::PAPER.background.faded(0.85));
            drawing.text(text, plate.centre(), style);
            taken.push(plate);
        }
    }

    /// A Look is a spreading ring, a Compute a swelling glow, and a Move a dashed line to a ring at the destination.
    pub(super) fn draw_cues(&self, drawing: &mut Drawing) {
        if self.poses.len() > MOST_MARKED {
            return;
        }
        let (radius, view) = (self.radius(), self.view);
        for &Pose { at, light, cue, destination } in self.poses {
            let (place, ink) = (view.place(at), Ink::from(palette::lamp(&self.setup.model, light)));
            if let Some(destination) = destination.filter(|&destination| destination != at) {
                view.line(drawing, &[destination, at], ink.faded(0.8).pen(self.weight).dashed());
                view.ring(drawing, view.place(destination), 0.4 * radius, ink.pen(self.weight));
            }
            match cue {
                Cue::Look(through) => {
                    let pen = Theme::PAPER.muted.faded(0.7 * (1.0 - through)).pen(self.weight);
                    view.ring(drawing, place, radius * (1.0 + 1.8 * through), pen);
                }
                Cue::Compute(through) if view.area.inset(2.0 * radius).contains(place) => {
                    drawing.fill(Contour::Circle(place, radius * (1.0 + 0.9 * (through * PI).sin())), ink.faded(0.35));
                }
                _ => {}
            }
        }
        let moving = |act: &&Act| act.stopped && matches!(self.poses[act.robot].cue, Cue::Move(_));
        self.moment.acts.iter().filter(moving).for_each(|act| self.draw_stop(drawing, act));
    }

    /// A bar across the way, where the adversary ends the move.
    fn draw_stop(&self, drawing: &mut Drawing, act: &Act) {
        let (at, way) = (self.view.place(act.to), (act.destination - act.from).with_length(0.7 * self.radius()));
        let across = Point::new(way.y, way.x);
        drawing.line_within(self.view.area, &[at - across, at + across], Theme::PAPER.bad.pen(1.4 * self.weight));
    }

    /// An arrow for each of these moves.
    pub(in crate::figure) fn draw_moves(&self, drawing: &mut Drawing, moves: &[[Point; 2]]) {
        let (head, ink) = (7.0 * self.weight, Theme::PAPER.muted);
        let mut drawn = Vec::new();
        for ends in moves.iter().filter(|_| moves.len() <= MOST_MARKED) {
            let [from, to] = ends.map(|end| self.view.place(end));
            let lands_on_robot = self.poses.iter().any(|pose| self.view.place(pose.at).distance(to) < self.radius());
            let tip = if lands_on_robot { to + (from - to).with_length(1.3 * self.radius()) } else { to };
            let shows = from.distance(to) - tip.distance(to) > self.radius() + head && self.view.area.contains(tip);
            if shows && !drawn.contains(ends) {
                drawing.line(from, tip + (from - tip).with_length(head / 2.0), ink.pen(self.weight));
                drawing.arrowhead(from, tip, head, ink);
                drawn.push(*ends);
            }
        }
    }
}
