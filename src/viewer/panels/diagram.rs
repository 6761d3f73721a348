//! The transition diagram of colour configurations, with the run's way through it.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::epaint::QuadraticBezierShape;
use bevy_egui::egui::{Align2, Color32, Painter, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

use crate::algorithms::transitions;
use crate::figure::{EdgeSource, TransitionDiagram};
use crate::geometry::Point;
use crate::model::Configuration;
use crate::plugin::HostedRun;
use crate::viewer::clock::Clock;
use crate::viewer::job::Job;
use crate::viewer::kit::glossary;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, ACCENT, CHOSEN, FAINT, HOVER, MUTED, PANEL, TEXT, WELL};
use crate::viewer::kit::widgets::{self, canvas, muted, strong};
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddUi, Slot};

/// Of a run's own edges, no more than this many fit the panel.
const RUN_EDGES_SHOWN: usize = 24;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Drawing>().add_ui(Slot::Tab("Diagram").at(20), show_diagram);
}

type Link = (String, String, EdgeSource);

/// The layout, which takes a while, and the links that it is for.
#[derive(Resource, Default)]
struct Drawing {
    links: Vec<Link>,
    graph: Arc<TransitionDiagram>,
    job: Option<Job<TransitionDiagram>>,
}

/// An edge that the run takes, and the first round in which it does.
struct Taken {
    ends: [String; 2],
    round: u64,
}

impl Drawing {
    fn graph(&mut self, ui: &Ui, links: Vec<Link>) -> Arc<TransitionDiagram> {
        if self.links != links && self.job.is_none() {
            self.links.clone_from(&links);
            self.job = Some(Job::once(move || {
                Ok(TransitionDiagram::new(links.iter().map(|(from, to, source)| (from.as_str(), to.as_str(), *source))))
            }));
        }
        if let Some(Ok(graph)) = Job::take_result(&mut self.job) {
            self.graph = Arc::new(graph);
        }
        if self.job.is_some() {
            ui.ctx().request_repaint();
        }
        Arc::clone(&self.graph)
    }
}

fn show_diagram(
    InMut(ui): InMut<Ui>,
    pane: Focused<(&HostedRun, &Lookahead)>,
    mut clock: ResMut<Clock>,
    mut drawing: ResMut<Drawing>,
) {
    let (HostedRun { playback, .. }, lookahead) = *pane;
    let (about, moment) = (playback.setup().about(), playback.moment());
    let known = transitions(&about.name, playback.setup().variant);
    let node = |configuration: Configuration| {
        let name = configuration.name(&about.colours);
        known.as_ref().map_or(name.as_str(), |known| known.node(&name)).to_owned()
    };
    let findings = lookahead.findings();
    let run = findings.history.transitions().iter().take(RUN_EDGES_SHOWN);
    let taken: Vec<Taken> = run.map(|step| Taken { ends: [step.from, step.to].map(node), round: step.round }).collect();
    drop(findings);
    let current = node(moment.configuration);

    let start = taken.first().map_or(&current, |first| &first.ends[0]);
    let in_paper = known.iter().flat_map(|known| &known.edges).filter(|edge| edge.in_paper);
    let links = std::iter::once((start.clone(), start.clone(), EdgeSource::Run))
        .chain(in_paper.map(|edge| (edge.from.to_owned(), edge.to.to_owned(), EdgeSource::Paper)))
        .chain(taken.iter().map(|Taken { ends: [from, to], .. }| (from.clone(), to.clone(), EdgeSource::Run)));
    let mut links: Vec<Link> = links.collect();
    if links.iter().all(|(from, to, _)| *from != current && *to != current) {
        links.push((current.clone(), current.clone(), EdgeSource::Run));
    }
    let graph = drawing.graph(ui, links);

    ui.label(strong(format!("Now: {}", moment.configuration.name(&about.colours)), 15.0));
    ui.label(muted(glossary::CONFIGURATION).size(12.0));
    let clicked = picture(ui, &graph, &taken, &current, moment.counters.rounds);
    ui.horizontal(|ui| {
        for (colour, text) in
            [(ACCENT, "taken so far  "), (FAINT, "in the paper")].into_iter().take(1 + usize::from(known.is_some()))
        {
            let (rect, _) = ui.allocate_exact_size(vec2(22.0, 12.0), Sense::hover());
            widgets::arrow(ui.painter(), rect.left_center(), rect.right_center(), Stroke::new(1.5, colour));
            ui.label(muted(text).size(12.0));
        }
    });
    if let Some(round) = clicked {
        clock.show_round(round, &lookahead.findings().history);
    }
}

/// Returns the round that first reaches a node that is clicked.
fn picture(ui: &mut Ui, graph: &TransitionDiagram, taken: &[Taken], current: &str, now: u64) -> Option<u64> {
    let (response, painter) = canvas(ui, (ui.available_height() - 36.0).max(120.0), Sense::CLICK);
    let height = (response.rect.height() - 12.0).min(110.0 * graph.cells[0] as f32);
    let area = Rect::from_center_size(response.rect.center(), vec2(response.rect.width() - 16.0, height));
    // The panel is tall, so the diagram flows downwards.
    let place = |at: Point| area.lerp_inside(vec2(at.y as f32, at.x as f32));
    let font = theme::bold(if graph.cells[1] > 4 { 10.5 } else { 12.0 });
    let size = |name: &str| painter.layout_no_wrap(name.to_owned(), font.clone(), TEXT).size() + vec2(12.0, 6.0);
    let boxes: Vec<Rect> =
        graph.nodes.iter().map(|node| Rect::from_center_size(place(node.at), size(&node.name))).collect();
    let past = || taken.iter().filter(|step| step.round <= now);

    for lit in [false, true] {
        for edge in &graph.edges {
            let ends = [edge.from, edge.to].map(|node| graph.nodes[node].name.as_str());
            if lit == past().any(|step| step.ends == ends) && (lit || edge.source == EdgeSource::Paper) {
                let stroke = if lit {
                    Stroke::new(2.0, ACCENT)
                } else {
                    Stroke::new(1.0, if ends[0] == current { MUTED } else { FAINT.gamma_multiply(0.6) })
                };
                curve(&painter, boxes[edge.from], place(edge.via), boxes[edge.to], stroke);
            }
        }
    }
    let in_paper =
        |node| graph.edges.iter().any(|edge| edge.source == EdgeSource::Paper && [edge.from, edge.to].contains(&node));
    for (place, (node, &rect)) in graph.nodes.iter().zip(&boxes).enumerate() {
        let (fill, edge, text) = match past().any(|step| step.ends.contains(&node.name)) {
            _ if node.name == current => (ACCENT, Color32::WHITE, WELL),
            true => (CHOSEN, ACCENT, TEXT),
            false if in_paper(place) => (PANEL, HOVER, MUTED),
            false => continue,
        };
        painter.rect(rect, 7, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
        painter.text(rect.center(), Align2::CENTER_CENTER, &node.name, font.clone(), text);
    }
    let response = response.named("diagram");
    let pointer = response.interact_pointer_pos().filter(|_| response.clicked())?;
    let name = &graph.nodes[boxes.iter().position(|rect| rect.contains(pointer))?].name;
    taken.iter().find(|step| step.ends[1] == *name).map(|step| step.round)
}

/// An arrow from the edge of one box to the edge of another.
fn curve(painter: &Painter, from: Rect, via: Pos2, to: Rect, stroke: Stroke) {
    let shape = QuadraticBezierShape::from_points_stroke(
        [from.center(), via, to.center()],
        false,
        Color32::TRANSPARENT,
        stroke,
    );
    let points = (0..=64u8).map(|step| shape.sample(f32::from(step) / 64.0));
    let mut points: Vec<Pos2> =
        points.filter(|&point| !from.contains(point) && !to.expand(1.0).contains(point)).collect();
    let Some(&tip) = points.last() else { return };
    let neck = points.iter().rposition(|point| point.distance(tip) > 8.0).unwrap_or(0);
    widgets::arrow(painter, points[neck], tip, stroke);
    points.truncate(neck + 1);
    painter.line(points, stroke);
}
