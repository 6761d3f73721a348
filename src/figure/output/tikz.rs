//! Writes a drawing as a TikZ picture, in the font of the paper that takes it in.

use super::short;
use super::tex::{self, escape};
use crate::figure::drawing::{Anchor, Contour, Drawing, Element, Ink, LineStyle, TextStyle};
use crate::geometry::Point;

/// The file is a document if TikZ is not loaded yet, and else just a picture.
const OPENING: &str = r"% Drawn by gatherlight. \input this file in a document that loads tikz, or compile it by itself.
\ifdefined\tikzpicture\def\gatherlightend{}\else
  \documentclass{article}\usepackage{tikz}
  \usepackage[papersize={WIDTHbp,HEIGHTbp},margin=0pt]{geometry}
  \def\gatherlightend{\end{document}}\begin{document}\noindent
\fi
\begin{tikzpicture}[x=1bp, y=-1bp, line cap=round, line join=round, inner sep=0pt]
";

pub(crate) fn tikz(drawing: &Drawing) -> String {
    let mut colours = DefinedColours::default();
    let mut body =
        format!("\\useasboundingbox (0,0) rectangle {};\n", place(Point::new(drawing.width, drawing.height)));
    for shape in &drawing.shapes {
        body += &match shape {
            Element::Path { outline, fill, pen } => {
                let mut options: Vec<String> = fill.map(|ink| colours.paint("fill", ink)).into_iter().collect();
                options.extend(pen.map(|pen| colours.stroke(pen)));
                format!("\\path[{}] {};\n", options.join(", "), path(outline))
            }
            Element::Text { text, at, style } => colours.node(text, *at, *style),
        };
    }
    let page = |length: f64| (length + 1.0).ceil().to_string();
    let mut out = OPENING.replace("WIDTH", &page(drawing.width)).replace("HEIGHT", &page(drawing.height));
    for (index, [red, green, blue]) in colours.0.iter().enumerate() {
        out += &format!("\\definecolor{{gl{index}}}{{RGB}}{{{red},{green},{blue}}}\n");
    }
    out + body.as_str() + "\\end{tikzpicture}%\n\\gatherlightend\n"
}

/// A warning if pdflatex cannot set all of its words.
pub(crate) fn tikz_notice(drawing: &Drawing) -> Option<String> {
    drawing.texts().find_map(tex::missing_letters)
}

/// The colours used so far, each defined once.
#[derive(Default)]
struct DefinedColours(Vec<[u8; 3]>);

impl DefinedColours {
    fn paint(&mut self, part: &str, ink: Ink) -> String {
        let index = self.0.iter().position(|&known| known == ink.rgb()).unwrap_or_else(|| {
            self.0.push(ink.rgb());
            self.0.len() - 1
        });
        let opacity =
            if ink.opacity() < 1.0 { format!(", {part} opacity={}", short(ink.opacity())) } else { String::new() };
        format!("{part}=gl{index}{opacity}")
    }

    fn stroke(&mut self, pen: LineStyle) -> String {
        let dash = pen.dash.map(|[on, off]| format!(", dash pattern=on {}bp off {}bp", short(on), short(off)));
        format!("{}, line width={}bp{}", self.paint("draw", pen.ink), short(pen.width), dash.unwrap_or_default())
    }

    fn node(&mut self, text: &str, at: Point, style: TextStyle) -> String {
        let anchor = match style.anchor {
            Anchor::Left => "base west",
            Anchor::Middle => "base",
            Anchor::Right => "base east",
        };
        // Scaled down from 10 points, since Computer Modern's own small sizes are much wider than was laid out for.
        let scale = short(style.size / 10.0);
        let weight = if style.bold { r"\bfseries" } else { "" };
        let (ink, at, text) = (self.paint("text", style.ink), place(at), escape(text));
        format!(
            "\\node[anchor={anchor}, {ink}, scale={scale}, font=\\fontsize{{10}}{{10}}\\selectfont{weight}] at {at} {{{text}}};\n"
        )
    }
}

fn place(point: Point) -> String {
    format!("({},{})", short(point.x), short(point.y))
}

fn path(outline: &Contour) -> String {
    let joined = |points: &[Point]| {
        let lines = points.chunks(6).map(|few| few.iter().map(|&point| place(point)).collect::<Vec<_>>().join(" -- "));
        lines.collect::<Vec<_>>().join("\n  -- ")
    };
    match *outline {
        Contour::Line(ref points) => joined(points),
        Contour::Polygon(ref points) => joined(points) + " -- cycle",
        Contour::Curve([from, via, to]) => {
            let [from, first, second, to] = [from, from.lerp(via, 2.0 / 3.0), to.lerp(via, 2.0 / 3.0), to].map(place);
            format!("{from} .. controls {first} and {second} .. {to}")
        }
        Contour::Circle(centre, radius) => format!("{} circle[radius={}bp]", place(centre), short(radius)),
        Contour::Box(area, radius) => {
            let [from, to] = [Point::new(area.left, area.top), Point::new(area.right(), area.bottom())].map(place);
            format!("[rounded corners={}bp] {from} rectangle {to}", short(radius))
        }
    }
}
