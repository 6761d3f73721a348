// A rule without lights that shows the geometry helpers. It does not gather: the hull shrinks for ever, and in most
// runs the robots never meet. `gatherlight verify --scheduler fsync -n 4` shows a square that only gets smaller.

fn about() {
    #{
        version: 1,
        summary: "Each corner of the hull goes to the mean of itself and its two neighbours. It does not gather.",
        uses_frame: false,
        branches: [
            ["inside", "I am no corner of the hull: stay."],
            ["line", "I am at an end of a line: go to its midpoint."],
            ["peel", "I am a corner: go to the mean of myself and my two neighbours."],
        ],
    }
}

fn compute(seen) {
    let hull = seen.hull;
    let place = hull.index_of(seen.me);
    if place < 0 {
        return stay("inside");
    }
    if seen.is_flat {
        return move_to("line", seen.mid);
    }
    let before = hull[(place + hull.len() - 1) % hull.len()];
    let after = hull[(place + 1) % hull.len()];
    // A robot is at its own origin, so it adds nothing to the sum.
    move_to("peel", (before.at + after.at) / 3)
}
