// The built-in plane phase, followed by a line rule written here: Algorithm 1 as the paper prints it.
// `gatherlight verify` finds the schedule that defeats it. Can you repair it?

fn about() {
    #{
        version: 1,
        summary: "ElectOneLDS, then Algorithm 1 as printed.",
        source: "After Terai, Wada and Katayama (arXiv:1811.12068)",
        provenance: "reconstruction",
        light: "full",
        colours: ["A", "B"],
        chirality: true,
        uses_frame: false,
        branches: branches_of("elect-lds") + [
            ["halve", "I am A, and it is my turn to close in: turn B and go to the midpoint."],
            ["clear", "Only A, on three or more points: go to the nearer end."],
            ["reset", "Only B, and I am at an end: turn A."],
            ["follow", "I am B: go to the one point with A, or else to the midpoint."],
            ["wait", "It is another robot's move: stay."],
        ],
    }
}

fn compute(seen) {
    if !seen.is_flat {
        return seen.phase("elect-lds");
    }
    let a = seen.showing("A");
    let b = seen.showing("B");
    if b.is_empty() {
        if seen.points == 2 { move_to("halve", seen.mid).show("B") } else { move_to("clear", seen.nearest(seen.ends)) }
    } else if a.is_empty() {
        if seen.me in seen.ends { stay("reset").show("A") } else { stay("wait") }
    } else if seen.own == "B" {
        move_to("follow", if a.len() == 1 { a[0].at } else { seen.mid })
    } else if seen.points > 1 && a == seen.ends && b == [seen.on_mid] {
        move_to("halve", seen.mid).show("B")
    } else {
        stay("wait")
    }
}
