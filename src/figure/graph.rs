//! Places the nodes of a transition diagram, for the figure and for the window.

use super::{Area, Contour, Drawing, LineStyle};
use crate::geometry::Point;

/// Past this many edges no layout is readable, and the nodes stay in the order they came in.
const MOST_EDGES_ARRANGED: usize = 150;

/// Who knows of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EdgeSource {
    /// The paper's lemmas allow it.
    Paper,
    /// They do not, but some schedule takes it.
    Search,
    /// Only this run has shown it.
    Run,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DiagramNode {
    pub(crate) name: String,
    /// The middle of its cell, from 0 to 1, rightwards and downwards.
    pub(crate) at: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DiagramEdge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) source: EdgeSource,
    /// The control point of its quadratic curve, which keeps it off other nodes and off its reverse.
    pub(crate) via: Point,
}

/// A diagram that flows from left to right. The same edges always give the same layout.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TransitionDiagram {
    pub(crate) nodes: Vec<DiagramNode>,
    pub(crate) edges: Vec<DiagramEdge>,
    /// The columns and rows of its cells. A node may be about half a cell wide and high.
    pub(crate) cells: [usize; 2],
}

impl TransitionDiagram {
    /// Lays out these edges, less loops and repeats. A loop still gives its node. It takes some milliseconds.
    pub(crate) fn new<'a>(links: impl IntoIterator<Item = (&'a str, &'a str, EdgeSource)>) -> Self {
        let mut graph = Self::default();
        for (from, to, source) in links {
            let [from, to] = [from, to].map(|name| {
                graph.find(name).unwrap_or_else(|| {
                    graph.nodes.push(DiagramNode { name: name.to_owned(), at: Point::ORIGIN });
                    graph.nodes.len() - 1
                })
            });
            if from != to && !graph.joins(from, to) {
                graph.edges.push(DiagramEdge { from, to, source, via: Point::ORIGIN });
            }
        }
        graph.arrange();
        graph
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.nodes.iter().position(|node| node.name == name)
    }

    fn joins(&self, from: usize, to: usize) -> bool {
        self.edges.iter().any(|edge| (edge.from, edge.to) == (from, to))
    }

    fn arrange(&mut self) {
        let count = self.nodes.len();
        let columns = ((count as f64 * 2.4).sqrt().round() as usize).min(count).max(1);
        let rows = (count * 7 / 4).div_ceil(columns).max(1);
        let spots = (0..columns * rows).map(|cell| Point::new((cell / rows) as f64, (cell % rows) as f64));
        let mut spots: Vec<Point> = spots.collect();
        if self.edges.len() <= MOST_EDGES_ARRANGED {
            self.anneal(&mut spots);
        }
        for (node, &spot) in self.nodes.iter_mut().zip(&spots) {
            node.at = spot;
        }
        for index in 0..self.edges.len() {
            self.edges[index].via = self.route(self.edges[index]);
        }
        self.normalise();
    }

    /// Swaps cells, at first also for the worse. Node i is on `spots[i]`, and the other spots are free.
    fn anneal(&self, spots: &mut [Point]) {
        const STEPS: u64 = 4000;
        for step in (0..STEPS).filter(|_| !self.edges.is_empty()) {
            let mixed = (step + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            let pair = [(mixed >> 48) as usize % self.nodes.len(), (mixed >> 32 & 0xFFFF) as usize % spots.len()];
            let before = self.cost(spots, pair);
            spots.swap(pair[0], pair[1]);
            if self.cost(spots, pair) > before + 4.0 * (1.0 - step as f64 / STEPS as f64).powi(2) - 0.01 {
                spots.swap(pair[0], pair[1]);
            }
        }
    }

    /// The part of the layout's ugliness that depends on where the `moved` nodes are.
    fn cost(&self, spots: &[Point], moved: [usize; 2]) -> f64 {
        let moves = |edge: &DiagramEdge| moved.contains(&edge.from) || moved.contains(&edge.to);
        let weight = |edge: &DiagramEdge| if edge.source == EdgeSource::Search { 0.4 } else { 1.0 };
        let mut cost = 0.0;
        for edge in &self.edges {
            let (from, to) = (spots[edge.from], spots[edge.to]);
            let blocks = |&node: &usize| {
                node < self.nodes.len()
                    && ![edge.from, edge.to].contains(&node)
                    && spots[node].distance_to_segment(from, to) < 0.33
            };
            if !moves(edge) {
                cost += 3.0 * weight(edge) * moved.into_iter().filter(blocks).count() as f64;
                continue;
            }
            let crosses = |other: &&DiagramEdge| {
                let (a, b) = (spots[other.from], spots[other.to]);
                (to - from).cross(a - from) * (to - from).cross(b - from) < 0.0
                    && (b - a).cross(from - a) * (b - a).cross(to - a) < 0.0
            };
            let shared = |other: &DiagramEdge| weight(other) * if moves(other) { 0.5 } else { 1.0 };
            let crossings: f64 = self.edges.iter().filter(crosses).map(shared).sum();
            let blocked = (0..self.nodes.len()).filter(blocks).count() as f64;
            let backwards = (from.x - to.x + 0.4).clamp(0.0, 1.4);
            cost += weight(edge) * (0.8 * from.distance(to) + 2.0 * backwards + 1.5 * crossings + 3.0 * blocked);
        }
        cost
    }

    /// The least bent curve that keeps clear of the other nodes.
    fn route(&self, edge: DiagramEdge) -> Point {
        let (from, to) = (self.nodes[edge.from].at, self.nodes[edge.to].at);
        let aside = Point::new(to.y - from.y, from.x - to.x).with_length(1.0);
        let bends: &[f64] =
            if self.joins(edge.to, edge.from) { &[0.2, 0.5, 0.8] } else { &[0.0, 0.3, -0.3, 0.6, -0.6, 0.9, -0.9] };
        let ugliness = |bend: f64| {
            let via = from.midpoint(to) + aside * bend;
            let others = self.nodes.iter().filter(|node| node.at != from && node.at != to);
            let overlap = |node: &DiagramNode| {
                let gaps = (1..16).map(|step| node.at.distance(curve(from, via, to, f64::from(step) / 16.0)));
                (0.38 - gaps.fold(f64::MAX, f64::min)).max(0.0)
            };
            bend.abs() + 20.0 * others.map(overlap).sum::<f64>()
        };
        let best = bends.iter().map(|&bend| (ugliness(bend), bend)).min_by(|a, b| a.0.total_cmp(&b.0));
        from.midpoint(to) + aside * best.map_or(0.0, |(_, bend)| bend)
    }

    /// From cells to the unit square, without the empty rows and columns around the nodes.
    fn normalise(&mut self) {
        if self.nodes.is_empty() {
            return;
        }
        let [low, high] = crate::geometry::bounds(self.nodes.iter().map(|node| node.at));
        let cells = high - low + Point::new(1.0, 1.0);
        self.cells = [cells.x as usize, cells.y as usize];
        let points = self.nodes.iter_mut().map(|node| &mut node.at);
        for point in points.chain(self.edges.iter_mut().map(|edge| &mut edge.via)) {
            *point = Point::new((point.x - low.x + 0.5) / cells.x, (point.y - low.y + 0.5) / cells.y);
        }
    }
}

/// A `share` of the part of an edge's curve that is between its two boxes, with a `head` of this length.
pub(crate) fn draw_edge(drawing: &mut Drawing, ends: [Area; 2], via: Point, pen: LineStyle, head: f64, share: f64) {
    let [from, to] = ends.map(Area::centre);
    let shares = || (0..=400).map(|step| f64::from(step) / 400.0);
    let is_clear = |share: &f64| ends.iter().all(|end| !end.inset(-0.6).contains(curve(from, via, to, *share)));
    let (Some(first), Some(last)) = (shares().find(is_clear), shares().rfind(is_clear)) else { return };
    let last = first + (last - first) * share;
    let (control, tip) = (from.lerp(via, first).lerp(via.lerp(to, first), last), curve(from, via, to, last));
    let start = curve(from, via, to, first);
    let head = head.min(start.distance(tip));
    drawing.stroke(Contour::Curve([start, control, tip + (control - tip).with_length(head / 2.0)]), pen);
    drawing.arrowhead(control, tip, head, pen.ink);
}

/// The point a `share` of the way along a quadratic curve.
fn curve(from: Point, via: Point, to: Point, share: f64) -> Point {
    from.lerp(via, share).lerp(via.lerp(to, share), share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_flows_rightwards_and_no_two_nodes_meet() {
        let links = [("AB", "G"), ("ABA", "AB"), ("AA", "ABA"), ("AA", "AA"), ("AB", "G"), ("AAA", "ABA")];
        let graph = TransitionDiagram::new(links.map(|(from, to)| (from, to, EdgeSource::Paper)));
        assert_eq!((graph.nodes.len(), graph.edges.len()), (5, 4));
        assert!(graph.edges.iter().all(|edge| graph.nodes[edge.from].at.x <= graph.nodes[edge.to].at.x));
        for (index, node) in graph.nodes.iter().enumerate() {
            assert!(graph.nodes[..index].iter().all(|other| other.at != node.at));
            assert!((0.0..1.0).contains(&node.at.x) && (0.0..1.0).contains(&node.at.y));
        }
    }
}
