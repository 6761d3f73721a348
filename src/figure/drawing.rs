//! A drawing as a list of shapes, which each format writes in its own way. Units are points, and y runs down.

use super::font;
use crate::geometry::Point;

/// sRGB with a straight alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ink(pub(crate) [u8; 4]);

impl Ink {
    pub(crate) const WHITE: Self = Self::hex(0xFFFFFF);

    pub(crate) const fn hex(rgb: u32) -> Self {
        Self((rgb << 8 | 0xFF).to_be_bytes())
    }

    pub(crate) fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity.clamp(0.0, 1.0)).round() as u8])
    }

    pub(crate) fn rgb(self) -> [u8; 3] {
        [self.0[0], self.0[1], self.0[2]]
    }

    pub(crate) fn opacity(self) -> f64 {
        f64::from(self.0[3]) / 255.0
    }

    pub(crate) fn pen(self, width: f64) -> LineStyle {
        LineStyle { ink: self, width, dash: None }
    }
}

impl From<[u8; 3]> for Ink {
    fn from([red, green, blue]: [u8; 3]) -> Self {
        Self([red, green, blue, 255])
    }
}

/// A stroke with round ends and joins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LineStyle {
    pub(super) ink: Ink,
    pub(super) width: f64,
    /// The lengths on and off.
    pub(super) dash: Option<[f64; 2]>,
}

impl LineStyle {
    pub(crate) fn dashed(self) -> Self {
        Self { dash: Some([3.5 * self.width, 3.5 * self.width]), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Area {
    pub(crate) fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, width: width.max(0.0), height: height.max(0.0) }
    }

    pub(crate) fn around(centre: Point, width: f64, height: f64) -> Self {
        Self::new(centre.x - width / 2.0, centre.y - height / 2.0, width, height)
    }

    pub(crate) fn right(self) -> f64 {
        self.left + self.width
    }

    pub(crate) fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub(crate) fn centre(self) -> Point {
        Point::new(self.left + self.width / 2.0, self.top + self.height / 2.0)
    }

    pub(crate) fn inset(self, by: f64) -> Self {
        Self::around(self.centre(), self.width - 2.0 * by, self.height - 2.0 * by)
    }

    /// What is left after taking strips off the top and the bottom.
    pub(crate) fn trimmed(self, top: f64, bottom: f64) -> Self {
        Self::new(self.left, self.top + top, self.width, self.height - top - bottom)
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        (self.left..=self.right()).contains(&point.x) && (self.top..=self.bottom()).contains(&point.y)
    }

    /// How much surface the two share.
    pub(crate) fn overlap(self, other: Self) -> f64 {
        let across = self.right().min(other.right()) - self.left.max(other.left);
        let down = self.bottom().min(other.bottom()) - self.top.max(other.top);
        across.max(0.0) * down.max(0.0)
    }

    /// The part of a segment that is inside, by Liang and Barsky's method.
    pub(super) fn clip(self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (mut enters, mut leaves, way) = (0.0_f64, 1.0_f64, to - from);
        for (start, step, low, high) in
            [(from.x, way.x, self.left, self.right()), (from.y, way.y, self.top, self.bottom())]
        {
            if step != 0.0 {
                let (a, b) = ((low - start) / step, (high - start) / step);
                enters = enters.max(a.min(b));
                leaves = leaves.min(a.max(b));
            } else if !(low..=high).contains(&start) {
                return None;
            }
        }
        let ends = [from.lerp(to, enters), if leaves == 1.0 { to } else { from.lerp(to, leaves) }];
        (enters <= leaves && ends.iter().all(|&end| self.inset(-1.0).contains(end))).then_some(ends)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Contour {
    Line(Vec<Point>),
    Polygon(Vec<Point>),
    /// A quadratic curve: its start, its control point and its end.
    Curve([Point; 3]),
    Circle(Point, f64),
    /// With the radius of its corners.
    Box(Area, f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Left,
    Middle,
    Right,
}

impl Anchor {
    /// The share of a text's width that lies left of its point.
    pub(super) fn share(self) -> f64 {
        match self {
            Self::Left => 0.0,
            Self::Middle => 0.5,
            Self::Right => 1.0,
        }
    }
}

/// How a line of text is set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextStyle {
    pub(crate) size: f64,
    pub(crate) ink: Ink,
    pub(crate) bold: bool,
    pub(crate) anchor: Anchor,
}

impl TextStyle {
    pub(crate) fn new(size: f64, ink: Ink) -> Self {
        Self { size, ink, bold: false, anchor: Anchor::Left }
    }

    pub(crate) fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub(crate) fn centred(self) -> Self {
        Self { anchor: Anchor::Middle, ..self }
    }

    pub(crate) fn right(self) -> Self {
        Self { anchor: Anchor::Right, ..self }
    }

    pub(crate) fn width(self, text: &str) -> f64 {
        font::set(text, self.bold).width * self.size
    }

    /// `text` in lines of about `room` at most, broken between words.
    pub(crate) fn wrap(self, text: &str, room: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= room => *line = format!("{line} {word}"),
                _ => lines.push(word.to_owned()),
            }
        }
        lines
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Element {
    Path {
        outline: Contour,
        fill: Option<Ink>,
        pen: Option<LineStyle>,
    },
    /// `at` is on the baseline.
    Text {
        text: String,
        at: Point,
        style: TextStyle,
    },
}

/// Shapes, from the bottom up.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drawing {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(super) shapes: Vec<Element>,
}

impl Drawing {
    pub(crate) fn new(width: f64, height: f64) -> Self {
        Self { width, height, shapes: Vec::new() }
    }

    /// Adds all of `other`, with its top left corner at `corner`, and grows to hold it.
    pub(super) fn place(&mut self, other: Self, corner: Point) {
        self.width = self.width.max(corner.x + other.width);
        self.height = self.height.max(corner.y + other.height);
        for mut shape in other.shapes {
            match &mut shape {
                Element::Text { at, .. } | Element::Path { outline: Contour::Circle(at, _), .. } => *at += corner,
                Element::Path { outline: Contour::Line(points) | Contour::Polygon(points), .. } => {
                    points.iter_mut().for_each(|point| *point += corner);
                }
                Element::Path { outline: Contour::Curve(points), .. } => *points = points.map(|point| point + corner),
                Element::Path { outline: Contour::Box(area, _), .. } => {
                    *area = Area { left: area.left + corner.x, top: area.top + corner.y, ..*area };
                }
            }
            self.shapes.push(shape);
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.shapes.iter().filter_map(|shape| if let Element::Text { text, .. } = shape { Some(&**text) } else { None })
    }

    pub(crate) fn fill(&mut self, outline: Contour, ink: Ink) {
        self.shapes.push(Element::Path { outline, fill: Some(ink), pen: None });
    }

    pub(crate) fn stroke(&mut self, outline: Contour, pen: LineStyle) {
        self.shapes.push(Element::Path { outline, fill: None, pen: Some(pen) });
    }

    pub(crate) fn edged(&mut self, outline: Contour, ink: Ink, pen: LineStyle) {
        self.shapes.push(Element::Path { outline, fill: Some(ink), pen: Some(pen) });
    }

    pub(crate) fn line(&mut self, from: Point, to: Point, pen: LineStyle) {
        self.stroke(Contour::Line(vec![from, to]), pen);
    }

    /// Strokes the parts of a polyline that are inside `area`.
    pub(super) fn line_within(&mut self, area: Area, points: &[Point], pen: LineStyle) {
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for [from, to] in points.windows(2).filter_map(|pair| area.clip(pair[0], pair[1])) {
            match parts.last_mut() {
                Some(part) if part.last() == Some(&from) => part.push(to),
                _ => parts.push(vec![from, to]),
            }
        }
        parts.into_iter().for_each(|part| self.stroke(Contour::Line(part), pen));
    }

    /// The head of an arrow that comes from the direction of `from`.
    pub(crate) fn arrowhead(&mut self, from: Point, tip: Point, length: f64, ink: Ink) {
        let back = (from - tip).with_length(length);
        let aside = Point::new(-back.y, back.x) * 0.36;
        self.fill(Contour::Polygon(vec![tip, tip + back + aside, tip + back * 0.75, tip + back - aside]), ink);
    }

    /// One line of text, with the middle of its capitals at the height of `at`.
    pub(crate) fn text(&mut self, text: &str, at: Point, style: TextStyle) {
        let is_unprintable = |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}');
        if !text.is_empty() {
            let at = Point::new(at.x, at.y + style.size * font::CAPITALS / 2.0);
            self.shapes.push(Element::Text { text: text.replace(is_unprintable, " "), at, style });
        }
    }

    /// The same within `room`: a little smaller if need be, and then cut short. Returns its width.
    pub(crate) fn text_within(&mut self, text: &str, at: Point, mut style: TextStyle, room: f64) -> f64 {
        let wanted = style.width(text);
        if wanted <= room {
            self.text(text, at, style);
            return wanted;
        }
        style.size *= (room / wanted).max(0.85);
        let cut = |end: usize| format!("{}…", text[..end].trim_end());
        let ends: Vec<usize> = text.char_indices().map(|(index, _)| index).take(400).collect();
        if room / wanted >= 0.85 {
            self.text(text, at, style);
        } else if let Some(last) = ends.partition_point(|&end| style.width(&cut(end)) <= room).checked_sub(1) {
            self.text(&cut(ends[last]), at, style);
        }
        room
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_clipped_to_their_pane() {
        let (area, at) = (Area::new(0.0, 0.0, 10.0, 10.0), Point::new);
        assert_eq!(area.clip(at(-10.0, 5.0), at(30.0, 5.0)), Some([at(0.0, 5.0), at(10.0, 5.0)]));
        assert_eq!(area.clip(at(-10.0, 5.0), at(5.0, 30.0)), None);
        assert_eq!(area.clip(at(f64::NAN, 5.0), at(5.0, 5.0)), None);
    }

    #[test]
    fn long_text_is_cut_to_its_room() {
        let mut drawing = Drawing::default();
        drawing.text_within(&"δ → ".repeat(50), Point::ORIGIN, TextStyle::new(10.0, Ink::WHITE), 100.0);
        let [Element::Text { text, style, .. }] = &drawing.shapes[..] else { panic!("one text") };
        assert!(text.ends_with('…') && (85.0..=100.0).contains(&style.width(text)));
    }
}
