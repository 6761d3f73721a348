//! Which colour configuration can follow which.

use indexmap::IndexSet;

use super::{FigurePage, PageBuilder, TEXT_WIDTH, THEME};
use crate::algorithms::transitions;
use crate::figure::{Area, Contour, EdgeSource, Ink, LineStyle, TextStyle, TransitionDiagram, draw_edge};
use crate::geometry::Point;
use crate::model::{Algorithm, Colour, Colours, Configuration};
use crate::{Error, Result};

/// Past this many edges, those that the paper does not have are drawn only on request.
const READABLE: usize = 32;
const MOST_EDGES: usize = 150;
/// The height of the key to the edges.
const KEY: f64 = 12.0;
const TAKEN: Ink = Ink::hex(0x0072B2);

impl PageBuilder<'_> {
    pub(super) async fn transitions(&self) -> Result<FigurePage> {
        let about = self.setup.about();
        let known = transitions(&about.name, about.variant);
        let mut taken: IndexSet<[String; 2]> = IndexSet::new();
        if known.is_none() || self.mark_run {
            let node = |name: String| known.as_ref().map_or(name.as_str(), |known| known.node(&name)).to_owned();
            taken = self.steps().await?.into_iter().map(|step| step.map(node)).collect();
        }
        let edges = known.as_ref().map_or(&[][..], |known| &known.edges);
        let all = self.all_edges || edges.len() <= READABLE;
        let is_taken = |from: &str, to: &str| taken.contains(&[from, to].map(str::to_owned));
        let listed = edges.iter().filter(|edge| all || edge.in_paper || is_taken(edge.from, edge.to));
        let listed =
            listed.map(|edge| (edge.from, edge.to, if edge.in_paper { EdgeSource::Paper } else { EdgeSource::Search }));
        let graph = TransitionDiagram::new(
            listed.chain(taken.iter().map(|[from, to]| (from.as_str(), to.as_str(), EdgeSource::Run))),
        );

        let style = TextStyle::new(7.0, THEME.text).centred();
        let widest = graph.nodes.iter().map(|node| style.width(&node.name)).fold(0.0, f64::max).min(120.0);
        let [columns, rows] = graph.cells.map(|cells| cells as f64);
        let cell = (widest + 26.0).max((TEXT_WIDTH / columns).min(72.0));
        let mut page = self.page((cell * columns).max(TEXT_WIDTH));
        let spare = self.spare(&page, |below| below.drawing.height += KEY + 4.0);
        let row = page.extend(spare.unwrap_or(rows * 0.72 * cell.min(64.0)));
        let area =
            if spare.is_some() { row } else { Area::around(row.centre(), row.width.min(cell * columns), row.height) };
        let place = |at: Point| Point::new(area.left + at.x * area.width, area.top + at.y * area.height);
        let boxes: Vec<Area> = graph
            .nodes
            .iter()
            .map(|node| Area::around(place(node.at), style.width(&node.name).min(widest) + 11.0, 14.0))
            .collect();
        let mut shown = Vec::new();
        for edge in graph.edges.iter().rev() {
            let marked = known.is_some() && is_taken(&graph.nodes[edge.from].name, &graph.nodes[edge.to].name);
            let stroke = stroke(edge.source, marked);
            if !shown.contains(&stroke) {
                shown.push(stroke);
            }
            let (ends, head) = ([boxes[edge.from], boxes[edge.to]], 3.2 + 2.0 * stroke.0.width);
            draw_edge(&mut page.drawing, ends, place(edge.via), stroke.0, head, 1.0);
        }
        for (node, &area) in graph.nodes.iter().zip(&boxes) {
            page.drawing.edged(Contour::Box(area, 6.0), THEME.panel, THEME.text.pen(0.6));
            if node.name == "G" {
                page.drawing.stroke(Contour::Box(area.inset(1.6), 4.6), THEME.text.pen(0.5));
            }
            page.drawing.text_within(&node.name, area.centre(), style, widest);
        }
        if self.presentation.legend {
            shown.sort_by_key(|&(pen, _)| (pen.ink == TAKEN, pen.dash.is_some()));
            draw_key(&mut page, shown);
        }
        if self.presentation.captions && inner_names(&*self.setup.algorithm).len() < about.colours.len() {
            page.paragraph("The colours of the simulated rule, without their phases", TextStyle::new(7.0, THEME.muted));
        }
        if graph.nodes.len() > READABLE {
            page.notices
                .push(format!("{} configurations are hard to read; --at ROUND cuts the run short", graph.nodes.len()));
        }
        if !all {
            page.notices
                .push("only the paper's edges are drawn; --all-edges adds those that a search found".to_owned());
        }
        Ok(page)
    }

    /// Each change of configuration that the run makes, once, after a loop at its start.
    async fn steps(&self) -> Result<Vec<[String; 2]>> {
        let (algorithm, mut steps, mut last) = (&*self.setup.algorithm, IndexSet::new(), None);
        self.play(|run| {
            let now = without_phases(run.configuration(), algorithm);
            if last != Some(now) && steps.len() <= MOST_EDGES {
                steps.insert([last.unwrap_or(now), now]);
            }
            last = Some(now);
        })
        .await?;
        if steps.len() > MOST_EDGES {
            return Err(Error::new(format!("the run makes over {MOST_EDGES} different transitions, too many to draw"))
                .fix("use fewer robots, or cut the run short with --at ROUND"));
        }
        let names = inner_names(algorithm);
        Ok(steps.into_iter().map(|step| step.map(|state| state.name(&names))).collect())
    }
}

/// In the colours of the rule that `algorithm` simulates, if it does. Phases would multiply the nodes past reading.
fn without_phases(configuration: Configuration, algorithm: &dyn Algorithm) -> Configuration {
    let fold = |colours: Colours| colours.iter().map(|colour| algorithm.inner_colour(colour)).collect::<Colours>();
    match configuration {
        Configuration::Gathered => configuration,
        Configuration::Plane(colours) => Configuration::Plane(fold(colours)),
        Configuration::Line { ends, inner, even } => {
            let mut ends = ends.map(fold);
            ends.sort_by(|a, b| a.iter().cmp(b.iter()));
            Configuration::Line { ends, inner: fold(inner), even }
        }
    }
}

/// The names of those colours. A simulation puts one letter for the phase before each.
fn inner_names(algorithm: &dyn Algorithm) -> Vec<String> {
    let names = &algorithm.about().colours;
    let inner: Colours = (0..names.len()).map(|index| algorithm.inner_colour(Colour::new(index))).collect();
    let phase = usize::from(inner.len() < names.len());
    names.iter().take(inner.len()).map(|name| name.chars().skip(phase).collect()).collect()
}

/// How an edge is drawn, and what the key says of it.
fn stroke(source: EdgeSource, marked: bool) -> (LineStyle, &'static str) {
    match (source, marked) {
        (EdgeSource::Paper, false) => (THEME.text.pen(0.6), "in the paper"),
        (EdgeSource::Search, false) => (Ink::hex(0x8790A3).pen(0.5).dashed(), "found by search"),
        (EdgeSource::Run, false) => (THEME.text.pen(0.6), "seen in this run"),
        (EdgeSource::Paper, true) => (TAKEN.pen(1.1), "taken"),
        (_, true) => (TAKEN.pen(0.9).dashed(), "taken, not in the paper"),
    }
}

fn draw_key(page: &mut FigurePage, entries: Vec<(LineStyle, &str)>) {
    let (row, style) = (page.extend(KEY), TextStyle::new(7.0, THEME.muted));
    let pitch = |text: &str| style.width(text) + 30.0;
    let mut at = row.centre() - Point::X * (entries.iter().map(|(_, text)| pitch(text)).sum::<f64>() / 2.0 - 5.0);
    for (pen, text) in entries {
        page.drawing.line(at, at + Point::X * 16.0, pen);
        page.drawing.text(text, at + Point::X * 20.0, style);
        at.x += pitch(text);
    }
}
