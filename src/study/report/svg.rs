//! The few SVG shapes that the plots are made of, and a grid of small panels.

use super::text::escape;

pub(super) const INK: &str = "#1d2433";
pub(super) const FAINT: &str = "#667085";
pub(super) const RULE: &str = "#e4e7ec";

const WIDTH: f64 = 1080.0;
const GAP: f64 = 24.0;
const TITLE_HEIGHT: f64 = 30.0;
/// About the width of a letter of a label.
const LETTER: f64 = 6.3;

/// A drawing. Its shapes take their paint as SVG attributes.
#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    pub(super) fn rect(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], fill: &str) {
        self.0 += &format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#);
    }

    pub(super) fn line(&mut self, points: &[[f64; 2]], stroke: &str, width: f64) {
        let points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        self.0 += &format!(
            r#"<polyline points="{}" fill="none" stroke="{stroke}" stroke-width="{width}" stroke-linejoin="round"/>"#,
            points.join(" ")
        );
    }

    pub(super) fn dot(&mut self, [x, y]: [f64; 2], fill: &str, stroke: &str) {
        self.0 +=
            &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.2" fill="{fill}" stroke="{stroke}" stroke-width="1.5"/>"#);
    }

    /// A label centred vertically on `y`. `anchor` is `start`, `middle` or `end`.
    pub(super) fn text(&mut self, [x, y]: [f64; 2], anchor: &str, fill: &str, text: &str) {
        let (y, text) = (y + 4.0, escape(text));
        self.0 += &format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{fill}">{text}</text>"#);
    }

    /// What `draw` draws, with a tooltip.
    pub(super) fn explained(&mut self, tooltip: &str, draw: impl FnOnce(&mut Self)) {
        self.0 += &format!("<g><title>{}</title>", escape(tooltip));
        draw(self);
        self.0 += "</g>";
    }
}

/// `text`, cut to fit `width`.
pub(super) fn fitted(text: &str, width: f64) -> String {
    let most = (width / LETTER) as usize;
    if text.chars().count() <= most { text.to_owned() } else { text.chars().take(most - 1).chain(['…']).collect() }
}

/// A legend over a grid of titled panels.
pub(super) struct Grid<'a> {
    pub(super) name: &'a str,
    /// Colours with their names, then a note.
    pub(super) legend: Vec<(String, &'a str)>,
    pub(super) note: &'a str,
    pub(super) titles: Vec<&'a str>,
    pub(super) most_columns: usize,
    pub(super) panel_height: f64,
}

impl Grid<'_> {
    /// The whole SVG document. `panel` draws the panel of an index, given its width, from its own origin.
    pub(super) fn draw(&self, panel: impl Fn(&mut Svg, usize, f64)) -> String {
        let mut svg = Svg::default();
        let top = self.draw_legend(&mut svg);
        let columns = self.titles.len().clamp(2, self.most_columns);
        let (width, pitch) = ((WIDTH - GAP) / columns as f64 - GAP, TITLE_HEIGHT + self.panel_height + GAP / 2.0);
        for (index, title) in self.titles.iter().enumerate() {
            let (x, y) = (GAP + (index % columns) as f64 * (width + GAP), top + (index / columns) as f64 * pitch);
            svg.0 += &format!(
                r#"<g transform="translate({x:.1} {:.1})"><g font-size="13" font-weight="600">"#,
                y + TITLE_HEIGHT
            );
            svg.explained(title, |svg| svg.text([0.0, -16.0], "start", INK, &fitted(title, width * 0.85)));
            svg.0 += "</g>";
            panel(&mut svg, index, width);
            svg.0 += "</g>\n";
        }
        let height = top + self.titles.len().div_ceil(columns) as f64 * pitch + 4.0;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
             role=\"img\" font-family=\"system-ui, 'Noto Sans', Helvetica, Arial, sans-serif\" font-size=\"11\">\
             <title>{}</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            self.name, svg.0
        )
    }

    /// Gives the height that it took.
    fn draw_legend(&self, svg: &mut Svg) -> f64 {
        let (mut x, mut y) = (GAP, 24.0);
        for (colour, name) in &self.legend {
            let name = fitted(name, 200.0);
            let width = 34.0 + LETTER * name.chars().count() as f64;
            if x + width > WIDTH {
                x = GAP;
                y += 20.0;
            }
            svg.rect([x, y - 5.0], [10.0, 10.0], colour);
            svg.text([x + 15.0, y], "start", INK, &name);
            x += width;
        }
        svg.text([GAP, y + 20.0], "start", FAINT, self.note);
        y + 38.0
    }
}
