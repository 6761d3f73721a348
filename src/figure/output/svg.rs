//! Writes a drawing as SVG. Text stays text, so that it can be edited and searched.

use super::short;
use crate::figure::drawing::{Anchor, Contour, Drawing, Element, Ink, LineStyle, TextStyle};
use crate::geometry::Point;

pub(crate) fn svg(drawing: &Drawing) -> String {
    let (width, height) = (short(drawing.width), short(drawing.height));
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'Noto Sans', Helvetica, Arial, sans-serif\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n"
    );
    for shape in &drawing.shapes {
        out += &match shape {
            Element::Path { outline, fill, pen } => {
                let fill = fill.map_or(" fill=\"none\"".to_owned(), |ink| paint("fill", ink));
                format!("<{}{fill}{}/>\n", element(outline), pen.map(stroke).unwrap_or_default())
            }
            Element::Text { text, at, style } => label(text, *at, *style),
        };
    }
    out + "</svg>\n"
}

fn element(outline: &Contour) -> String {
    let list = |points: &[Point]| {
        points.iter().map(|point| format!("{},{}", short(point.x), short(point.y))).collect::<Vec<_>>().join(" ")
    };
    match outline {
        Contour::Line(points) => format!("polyline points=\"{}\"", list(points)),
        Contour::Polygon(points) => format!("polygon points=\"{}\"", list(points)),
        Contour::Curve(points) => format!("path d=\"M{} Q{}\"", list(&points[..1]), list(&points[1..])),
        Contour::Circle(centre, radius) => {
            format!("circle cx=\"{}\" cy=\"{}\" r=\"{}\"", short(centre.x), short(centre.y), short(*radius))
        }
        Contour::Box(area, radius) => {
            let [x, y, width, height, radius] = [area.left, area.top, area.width, area.height, *radius].map(short);
            format!("rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"")
        }
    }
}

fn paint(part: &str, ink: Ink) -> String {
    let [red, green, blue, alpha] = ink.0;
    let opacity = if alpha == 255 { String::new() } else { format!(" {part}-opacity=\"{}\"", short(ink.opacity())) };
    format!(" {part}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn stroke(pen: LineStyle) -> String {
    let dash = pen.dash.map(|[on, off]| format!(" stroke-dasharray=\"{} {}\"", short(on), short(off)));
    format!("{} stroke-width=\"{}\"{}", paint("stroke", pen.ink), short(pen.width), dash.unwrap_or_default())
}

fn label(text: &str, at: Point, style: TextStyle) -> String {
    let anchor = match style.anchor {
        Anchor::Left => "",
        Anchor::Middle => " text-anchor=\"middle\"",
        Anchor::Right => " text-anchor=\"end\"",
    };
    let weight = if style.bold { " font-weight=\"bold\"" } else { "" };
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let [x, y, size] = [at.x, at.y, style.size].map(short);
    format!(
        "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{anchor}{weight}{}>{text}</text>\n",
        paint("fill", style.ink)
    )
}
