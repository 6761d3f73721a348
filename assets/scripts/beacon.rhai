// A first rule to change.

fn about() {
    #{
        summary: "One turns B, and all come to it.",
        light: "full",
        colours: ["A", "B"],
        scheduler: "cent",
        branches: [
            ["claim", "Nobody is B: turn B."],
            ["follow", "One point shows B: go there."],
            ["yield", "Several show B: turn A."],
        ],
    }
}

fn compute(seen) {
    let beacons = seen.showing("B");
    if beacons.is_empty() {
        stay("claim").show("B")
    } else if beacons.len() == 1 {
        move_to("follow", beacons[0])
    } else {
        stay("yield").show("A")
    }
}
