//! Where the panes' cards go, and where the parts of each go. Two lists make a matrix with headers.

use bevy_egui::egui::{Rect, Vec2, vec2};

use crate::viewer::kit::painted::{take_bottom, take_top};

const GAP: f32 = 6.0;
const HEADER: f32 = 42.0;
const ROW_HEADER: f32 = 24.0;

/// The parts of one pane's card.
#[derive(Clone, Copy)]
pub(super) struct Card {
    pub(super) whole: Rect,
    /// In a matrix only the first row has one, and it is outside the card.
    pub(super) header: Option<Rect>,
    /// Only the first column of a matrix has one.
    pub(super) row_header: Option<Rect>,
    pub(super) stage: Rect,
    pub(super) lanes: Rect,
    pub(super) outcomes: Rect,
}

/// What sets the panes apart.
pub(super) struct Differences<'a> {
    /// For each pane, the names in which it differs from some other.
    pub(super) names: Vec<Vec<&'a str>>,
    /// How many columns they have, if they are a matrix. The last name then tells the column.
    pub(super) columns: Option<usize>,
}

impl<'a> Differences<'a> {
    /// Of the panes' labels, in their order.
    pub(super) fn of(labels: &[&'a str]) -> Self {
        let all: Vec<Vec<&str>> = labels.iter().map(|label| label.split(" · ").collect()).collect();
        let varies = |place: usize| all.iter().any(|names| names.get(place) != all[0].get(place));
        let differing = |names: &Vec<&'a str>| {
            let kept: Vec<&str> = (0..names.len()).filter(|&place| varies(place)).map(|place| names[place]).collect();
            if kept.is_empty() { names.clone() } else { kept }
        };
        let names: Vec<Vec<&str>> = all.iter().map(differing).collect();
        let row = |pane: usize| names[pane].split_last().map(|(_, row)| row);
        let columns = (0..names.len()).take_while(|&pane| row(pane) == row(0)).count();
        let is_matrix = columns < names.len() && names.len().is_multiple_of(columns);
        Self { names, columns: is_matrix.then_some(columns) }
    }

    pub(super) fn cards(&self, area: Rect) -> Vec<Card> {
        match self.columns {
            Some(columns) => matrix(area, self.names.len(), columns),
            None => list(area, self.names.len()),
        }
    }
}

/// A short last row is centred.
fn cells(area: Rect, count: usize, columns: usize) -> impl Iterator<Item = Rect> {
    let pitch = ((area.size() + Vec2::splat(GAP)) / vec2(columns as f32, count.div_ceil(columns) as f32)).floor();
    (0..count).map(move |index| {
        let row = index / columns;
        let missing = ((row + 1) * columns).saturating_sub(count) as f32;
        let corner = area.min + (pitch * vec2((index % columns) as f32 + missing / 2.0, row as f32)).round();
        Rect::from_min_size(corner, (pitch - Vec2::splat(GAP)).max(Vec2::splat(1.0)))
    })
}

fn matrix(area: Rect, count: usize, columns: usize) -> Vec<Card> {
    let inner = Rect { min: area.min + vec2(ROW_HEADER, HEADER), ..area };
    let card = |(index, whole): (usize, Rect)| Card {
        header: (index < columns).then(|| Rect::from_x_y_ranges(whole.x_range(), area.top()..=inner.top())),
        row_header: (index % columns == 0).then(|| Rect::from_x_y_ranges(area.left()..=inner.left(), whole.y_range())),
        ..divide(whole)
    };
    cells(inner, count, columns).enumerate().map(card).collect()
}

/// With as many columns as leave the most room for the robots.
fn list(area: Rect, count: usize) -> Vec<Card> {
    let card = |whole: Rect| {
        let mut body = whole;
        let header = Some(take_top(&mut body, HEADER));
        Card { whole, header, ..divide(body) }
    };
    let worth = |columns: usize| {
        // An empty cell looks like a mistake.
        let fullness = if count.is_multiple_of(columns) { 1.3 } else { 1.0 };
        cells(area, count, columns).next().map_or(0.0, |cell| room_for_robots(&card(cell)) * fullness)
    };
    let columns = (1..=count).max_by(|&a, &b| worth(a).total_cmp(&worth(b))).unwrap_or(1);
    cells(area, count, columns).map(card).collect()
}

/// A swarm is seen at a slant, and so is wider than high.
fn room_for_robots(card: &Card) -> f32 {
    (card.stage.width() / 1.25).min(card.stage.height() - 20.0)
}

/// With the outcomes under the stage or beside it, whichever leaves more room.
fn divide(whole: Rect) -> Card {
    let card = |mut stage: Rect, outcomes: Rect| {
        let lanes = (stage.height() * 0.11).clamp(16.0, 44.0).round();
        let lanes = take_bottom(&mut stage, lanes);
        Card { whole, header: None, row_header: None, stage, lanes, outcomes }
    };
    let mut upper = whole;
    let under = take_bottom(&mut upper, (whole.height() * 0.3).clamp(104.0, 210.0).round());
    let width = (whole.width() * 0.4).clamp(166.0, 290.0).round();
    let (left, beside) = whole.split_left_right_at_x(whole.right() - width);
    let [tall, wide] = [card(upper, under), card(left, beside)];
    // Beside a high stage the outcomes would leave most of their column empty.
    if whole.height() > 460.0 || room_for_robots(&tall) >= room_for_robots(&wide) { tall } else { wide }
}

#[test]
fn two_lists_make_a_matrix_and_one_does_not() {
    let matrix = Differences::of(&["a · r · x", "a · r · y", "a · r · z", "b · r · x", "b · r · y", "b · r · z"]);
    assert_eq!((matrix.columns, &matrix.names[4]), (Some(3), &vec!["b", "y"]));
    let list = Differences::of(&["a · x", "b · x"]);
    assert_eq!((list.columns, &list.names[1]), (None, &vec!["b"]));
}
