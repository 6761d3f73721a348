// Robots that go to their centre of gravity converge, even under ASYNC, but need never meet. A reconstruction, not
// compared with the paper's text. Try `--constant STEP=0.5`, or a step of more than 2.

// The share of the way that a robot sets out on.
const STEP = 1.0;

fn about() {
    #{
        version: 1,
        summary: "Go to the mean of all robots' positions.",
        source: "After Cohen and Peleg (2004)",
        provenance: "reconstruction",
        goal: "converge",
        scheduler: "async",
        multiplicity: "strong",
        uses_frame: false,
        branches: [["gravity", "Always: go to the centre of gravity, counting every robot of a stack."]],
    }
}

fn compute(seen) {
    let total = point(0, 0);
    let robots = 0;
    for spot in seen.spots {
        total += spot.at * seen.count(spot);
        robots += seen.count(spot);
    }
    move_to("gravity", total / robots * STEP)
}

// The mean square distance from the centre of gravity.
fn measure(world) {
    let centre = mean(world.robots);
    #{ inertia: mean(world.robots.map(|robot| distance(robot, centre) ** 2)) }
}
