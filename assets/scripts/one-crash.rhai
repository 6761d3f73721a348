// Two correct robots of three gather, whenever the third crashes. A reconstruction, not compared with the paper's
// text. In every case at most one robot is told to wait, so a crash cannot keep both others waiting apart.

fn about() {
    #{
        version: 1,
        summary: "Three robots go to a stack, else to an obtuse corner, else to where the angle bisectors meet.",
        source: "After Agmon and Peleg (2006)",
        provenance: "reconstruction",
        robots: 3,
        crashes: 1,
        multiplicity: "weak",
        uses_frame: false,
        branches: [
            ["stack", "A point holds several robots: go there."],
            ["corner", "One of three points has an angle of 90° or more: go there."],
            ["inside", "The triangle is acute: go to where its angle bisectors meet."],
        ],
    }
}

fn compute(seen) {
    let spots = seen.spots;
    let stack = spots.find(|spot| seen.is_crowded(spot));
    if stack != () {
        return move_to("stack", stack);
    }
    let total = point(0, 0);
    let perimeter = 0.0;
    for (corner, i) in spots {
        let a = spots[(i + 1) % spots.len()];
        let b = spots[(i + 2) % spots.len()];
        // An angle of 90° or more lies in the circle whose diameter is the opposite side.
        if seen.compare(distance(corner, midpoint(a, b)), distance(a, b) / 2) <= 0 {
            return move_to("corner", corner);
        }
        total += corner.at * distance(a, b);
        perimeter += distance(a, b);
    }
    move_to("inside", total / perimeter)
}
