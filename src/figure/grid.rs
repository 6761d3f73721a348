//! Lays panes out in rows and columns.

/// The cells `[left, top, width, height]` for `count` panes in `area`, `gap` apart. A short last row is centred.
pub(crate) fn grid(count: usize, area: [f32; 4], gap: f32) -> Vec<[f32; 4]> {
    let [left, top, width, height] = area;
    let cell = |columns: usize| {
        let (across, down) = (columns as f32, count.div_ceil(columns) as f32);
        [(width + gap) / across - gap, (height + gap) / down - gap]
    };
    // A swarm is round, and its captions are wide. An empty cell looks like a mistake.
    let worth = |columns: usize| {
        let [width, height] = cell(columns);
        (width / 1.1).min(height) * if count.is_multiple_of(columns) { 1.3 } else { 1.0 }
    };
    let columns = (1..=count).max_by(|&a, &b| worth(a).total_cmp(&worth(b))).unwrap_or(1);
    let [width, height] = cell(columns);
    let place = |index: usize| {
        let (row, column) = (index / columns, index % columns);
        let missing = ((row + 1) * columns).saturating_sub(count) as f32;
        [left + (column as f32 + missing / 2.0) * (width + gap), top + row as f32 * (height + gap), width, height]
    };
    (0..count).map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_frame_gets_the_usual_grids() {
        let columns = |count| grid(count, [0.0, 0.0, 1280.0, 660.0], 4.0).iter().filter(|cell| cell[1] == 0.0).count();
        assert_eq!([1, 2, 3, 4, 5, 6, 8].map(columns), [1, 2, 3, 2, 3, 3, 4]);
    }
}
