// Opaque robots move until each sees all the others. A reconstruction of the problem, with a rule of our own: the
// published rules need no coin. With probability 1 a random step ends on no line through two other robots.

fn about() {
    #{
        version: 1,
        summary: "A robot that stands between two others takes a short step in a random direction.",
        source: "The problem of Di Luna, Flocchini, Gan Chaudhuri, Santoro and Viglietta (arXiv:1405.2430)",
        provenance: "reconstruction",
        goal: "mutual-visibility",
        starts: "distinct",
        opaque: true,
        random: true,
        branches: [
            ["clear", "I hide nobody from anybody: stay."],
            ["step", "I am between two robots: step a third of the way to my nearest neighbour, in any direction."],
        ],
    }
}

fn compute(seen) {
    let others = seen.others;
    for (a, i) in others {
        for j in 0..i {
            if seen.same(distance_to_segment(seen.me, a, others[j]), 0) {
                // Two such steps cannot end on one point.
                let length = seen.nearest_other.at.length / 3;
                return move_to("step", point(length, 0).turned(2 * PI() * seen.random()));
            }
        }
    }
    stay("clear")
}
