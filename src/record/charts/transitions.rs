//! The configurations that a run goes through, each as a small picture, with arrows in the order of their first use.

use crate::figure::{Area, Contour, Drawing, EdgeSource, Stack, TextStyle, Theme, TransitionDiagram, draw_edge};
use crate::geometry::Point;
use crate::model::{Colours, Configuration, LightModel};
use crate::record::plan::{Plan, PlannedShot};
use crate::record::smooth;

pub(super) const MOST: usize = 24;

/// Draws a `share` of the transitions that are new between two rounds, and returns their heading.
pub(super) fn draw(
    drawing: &mut Drawing,
    theme: Theme,
    area: Area,
    plan: &Plan,
    shot: &PlannedShot,
    [from, to]: [f64; 2],
    share: f64,
) -> String {
    let run = &plan.runs[shot.panes[0].run];
    let names = &run.setup().about().colours;
    let unlit = run.setup().model.light == LightModel::None;
    let all = run.history.as_ref().map_or(&[][..], |history| history.transitions());
    let steps = all.iter().filter(|step| step.round as f64 > from && step.round as f64 <= to).take(MOST);
    let steps: Vec<[(Configuration, String); 2]> =
        steps.map(|step| [step.from, step.to].map(|end| (end, end.name(names)))).collect();
    let graph = TransitionDiagram::new(steps.iter().map(|[from, to]| (&*from.1, &*to.1, EdgeSource::Run)));
    if graph.edges.is_empty() {
        drawing.text("It stays as it is.", area.centre(), TextStyle::new(24.0, theme.muted).centred());
    }
    let [columns, rows] = graph.cells.map(|cells| cells.max(1) as f64);
    let area = Area::around(area.centre(), area.width.min(280.0 * columns), area.height.min(180.0 * rows));
    let height = (0.62 * area.height / rows).min(0.36 * area.width / columns).min(92.0);
    let place = |at: Point| Point::new(area.left + at.x * area.width, area.top + at.y * area.height);
    let boxes: Vec<Area> = graph.nodes.iter().map(|node| Area::around(place(node.at), 1.7 * height, height)).collect();

    let drawn = share * graph.edges.len() as f64;
    let latest = (drawn as usize).min(graph.edges.len().saturating_sub(1));
    let mut reached = vec![0.0_f64; boxes.len()];
    for (index, edge) in graph.edges.iter().enumerate().take(latest + 1) {
        let grown = smooth(drawn - index as f64);
        let ink = if index == latest && share < 1.0 { theme.text } else { theme.muted };
        let ends = [boxes[edge.from], boxes[edge.to]].map(|end| end.inset(-3.0));
        draw_edge(drawing, ends, place(edge.via), ink.pen(2.4), 14.0, grown);
        reached[edge.from] = 1.0;
        reached[edge.to] = reached[edge.to].max(smooth(3.0 * grown - 1.5));
    }
    for (index, node) in graph.nodes.iter().enumerate().filter(|&(index, _)| reached[index] > 0.0) {
        let configuration = steps.iter().flatten().find(|(_, name)| *name == node.name).map(|&(found, _)| found);
        let is_present = graph.edges[latest].to == index;
        let area = Area::around(boxes[index].centre(), boxes[index].width * reached[index], height * reached[index]);
        let pen = if is_present { theme.text.pen(2.4) } else { theme.faint.pen(1.5) };
        drawing.edged(Contour::Box(area, 0.16 * area.height), theme.panel, pen);
        let name = if configuration == Some(Configuration::Gathered) { "gathered" } else { &node.name };
        let style = TextStyle::new(0.21 * area.height, theme.text).centred();
        drawing.text_within(name, area.centre() + Point::new(0.0, 0.3 * area.height), style, 0.92 * area.width);
        for (at, lights) in configuration.map(spots).unwrap_or_default() {
            let at = area.centre() + (at * 0.58 - Point::new(0.0, 0.15)) * area.height;
            if lights.is_empty() {
                drawing.fill(Contour::Circle(at, 0.14 * area.height), theme.good);
            }
            Stack { at, lights, unlit, ..Stack::default() }.draw(drawing, 0.105 * area.height, theme);
        }
    }
    "How the colours are arranged, step by step".to_owned()
}

/// Points that stand for a configuration, within 1 of the middle. The colours of a gathered swarm are not known.
fn spots(configuration: Configuration) -> Vec<(Point, Colours)> {
    let on_line = |x: f64, lights| (Point::X * x, lights);
    match configuration {
        Configuration::Gathered => vec![on_line(0.0, Colours::NONE)],
        Configuration::Plane(all) => {
            let places = [(-0.9, 0.15), (-0.3, -0.25), (0.3, 0.22), (0.9, -0.15)].map(|(x, y)| Point::new(x, y));
            places.into_iter().zip(all.iter().cycle().map(Colours::only)).collect()
        }
        Configuration::Line { ends, inner, even } => {
            let between: &[f64] = if even { &[0.0] } else { &[-0.42, 0.2] };
            let between = between.iter().filter(|_| !inner.is_empty()).map(|&x| on_line(x, inner));
            between.chain([on_line(-1.0, ends[0]), on_line(1.0, ends[1])]).collect()
        }
    }
}
