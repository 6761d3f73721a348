//! Icons, drawn as shapes so that they are sharp at any scale.

use bevy_egui::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Icon {
    Play,
    Pause,
    StepBack,
    StepForward,
    Restart,
    End,
    Previous,
    Next,
    Undo,
    Redo,
    Dice,
    Tick,
    Cross,
    Warning,
    Help,
    Sidebar,
    Lanes,
}

/// Draws in a square from −1 to 1.
struct Pen<'a> {
    painter: &'a Painter,
    centre: Pos2,
    scale: Vec2,
    colour: Color32,
}

impl Icon {
    /// Draws it `size` points wide.
    pub(crate) fn paint(self, painter: &Painter, centre: Pos2, size: f32, colour: Color32) {
        let mirrored = matches!(self, Self::StepBack | Self::Previous | Self::Redo);
        let pen = Pen { painter, centre, scale: vec2(if mirrored { -size } else { size }, size) / 2.0, colour };
        match self {
            Self::Play => pen.fill(&[(-0.6, -0.9), (0.9, 0.0), (-0.6, 0.9)]),
            Self::Pause => [-0.7, 0.2].into_iter().for_each(|x| pen.bar(x, 0.5)),
            Self::StepBack | Self::StepForward => {
                pen.fill(&[(-0.75, -0.8), (0.4, 0.0), (-0.75, 0.8)]);
                pen.bar(0.45, 0.3);
            }
            Self::End => {
                [-1.0, -0.15].into_iter().for_each(|x| pen.fill(&[(x, -0.7), (x + 0.85, 0.0), (x, 0.7)]));
                pen.bar(0.72, 0.28);
            }
            Self::Restart => {
                pen.arc((0.0, 0.05), 0.8, -130.0, 160.0);
                pen.fill(&[(-1.0, -0.95), (-0.15, -0.25), (-1.0, -0.1)]);
            }
            Self::Previous | Self::Next => pen.line(&[(-0.3, -0.7), (0.4, 0.0), (-0.3, 0.7)]),
            Self::Undo | Self::Redo => {
                pen.arc((0.3, 0.2), 0.6, -90.0, 90.0);
                pen.line(&[(0.3, -0.4), (-0.5, -0.4)]);
                pen.line(&[(0.3, 0.8), (-0.3, 0.8)]);
                pen.fill(&[(-1.0, -0.4), (-0.35, -0.95), (-0.35, 0.15)]);
            }
            Self::Dice => {
                pen.outline();
                [-0.42, 0.0, 0.42].into_iter().for_each(|x| pen.dot(x, -x));
            }
            Self::Tick => pen.line(&[(-0.8, 0.05), (-0.25, 0.6), (0.8, -0.6)]),
            Self::Cross => [-0.65, 0.65].into_iter().for_each(|x| pen.line(&[(x, -0.65), (-x, 0.65)])),
            Self::Warning => {
                painter.add(Shape::closed_line(
                    pen.points(&[(0.0, -0.95), (1.05, 0.85), (-1.05, 0.85)]),
                    Stroke::new(1.2, colour),
                ));
                pen.line(&[(0.0, -0.3), (0.0, 0.25)]);
                pen.dot(0.0, 0.52);
            }
            Self::Help => {
                pen.arc((0.0, -0.42), 0.48, -180.0, 90.0);
                pen.line(&[(0.0, 0.0), (0.0, 0.4)]);
                pen.dot(0.0, 0.82);
            }
            Self::Sidebar => {
                pen.outline();
                pen.line(&[(0.3, -0.9), (0.3, 0.9)]);
            }
            Self::Lanes => {
                [(-0.6, 0.3), (0.0, 0.9), (0.6, -0.1)].into_iter().for_each(|(y, end)| pen.line(&[(-0.9, y), (end, y)]))
            }
        }
    }
}

impl Pen<'_> {
    fn at(&self, (x, y): (f32, f32)) -> Pos2 {
        self.centre + vec2(x, y) * self.scale
    }

    fn points(&self, points: &[(f32, f32)]) -> Vec<Pos2> {
        points.iter().map(|&point| self.at(point)).collect()
    }

    fn fill(&self, points: &[(f32, f32)]) {
        self.painter.add(Shape::convex_polygon(self.points(points), self.colour, Stroke::NONE));
    }

    fn line(&self, points: &[(f32, f32)]) {
        self.painter.line(self.points(points), Stroke::new(1.6, self.colour));
    }

    fn bar(&self, x: f32, width: f32) {
        self.painter.rect_filled(Rect::from_two_pos(self.at((x, -0.8)), self.at((x + width, 0.8))), 1, self.colour);
    }

    fn dot(&self, x: f32, y: f32) {
        self.painter.circle_filled(self.at((x, y)), self.scale.y * 0.16, self.colour);
    }

    fn outline(&self) {
        let square = Rect::from_two_pos(self.at((-0.95, -0.95)), self.at((0.95, 0.95)));
        self.painter.rect_stroke(square, 3, Stroke::new(1.3, self.colour), StrokeKind::Middle);
    }

    fn arc(&self, (x, y): (f32, f32), radius: f32, from: f32, to: f32) {
        let point = |step: u8| {
            let way = Vec2::angled((from + (to - from) * f32::from(step) / 16.0).to_radians()) * radius;
            (x + way.x, y + way.y)
        };
        self.line(&(0..=16).map(point).collect::<Vec<_>>());
    }
}
