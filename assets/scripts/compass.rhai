// Robots that agree on north and east need no lights to gather. A reconstruction of a folklore rule.
// The robots on the chosen point never move, and nobody on the way to it gets past it.

fn about() {
    #{
        version: 1,
        summary: "Go to the northernmost point, and of several to the easternmost.",
        source: "Folklore",
        provenance: "reconstruction",
        axes: "both",
        scheduler: "async",
        branches: [
            ["wait", "Nobody is north of me, nor due east: stay."],
            ["go", "Another point is northernmost, or easternmost of those: go there."],
        ],
    }
}

fn compute(seen) {
    let target = seen.me;
    for spot in seen.others {
        let is_level = seen.same(spot.at.y, target.at.y);
        if is_level && spot.at.x > target.at.x || !is_level && spot.at.y > target.at.y {
            target = spot;
        }
    }
    if target == seen.me { stay("wait") } else { move_to("go", target) }
}
