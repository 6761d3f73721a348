// Algorithm 7 of Terai, Wada and Katayama (arXiv:1811.12068). It gives the same runs as `cent-external`.

fn about() {
    #{
        version: 1,
        summary: "One robot at a time: all but one point give up T, and everyone goes there.",
        source: "Terai, Wada and Katayama (arXiv:1811.12068)",
        provenance: "follows its source",
        light: "external",
        colours: ["T", "M"],
        scheduler: "cent",
        any_colours: true,
        uses_frame: false,
        branches: [
            ["7.1", "I see no T: turn T and stay, as the target."],
            ["7.2", "I see T on one point: turn M and go to it."],
            ["7.3", "I see T on two or more points: turn M and stay."],
        ],
    }
}

fn compute(seen) {
    let targets = seen.showing("T");
    if targets.is_empty() {
        stay("7.1").show("T")
    } else if targets.len() == 1 {
        move_to("7.2", targets[0]).show("M")
    } else {
        stay("7.3").show("M")
    }
}
