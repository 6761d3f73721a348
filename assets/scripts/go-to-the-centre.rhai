// Robots that see only so far converge without losing sight of each other. A reconstruction, not compared with the
// paper's text. If two neighbours both stay in the disc of diameter V around their midpoint, they stay neighbours.

fn about() {
    #{
        version: 1,
        summary: "Go towards the centre of the circle around those in sight, and lose sight of none.",
        source: "After Ando, Oasa, Suzuki and Yamashita (1999)",
        provenance: "reconstruction",
        goal: "converge",
        starts: "connected",
        knows_visibility: true,
        uses_frame: false,
        branches: [
            ["rest", "I am at the centre of the smallest circle around those I see: stay."],
            ["centre", "I can reach that centre and lose sight of nobody: go there."],
            ["held", "A neighbour might drop out of sight: go only as far as is safe."],
        ],
    }
}

fn compute(seen) {
    let centre = seen.sec.centre;
    if seen.same(centre.length, 0) {
        return stay("rest");
    }
    let way = centre.with_length(1);
    let radius = seen.visibility / 2;
    let reach = centre.length;
    for other in seen.others {
        let middle = other.at / 2;
        let half_chord = sqrt(max(0, radius ** 2 - cross(way, middle) ** 2));
        reach = min(reach, dot(way, middle) + half_chord);
    }
    if reach < centre.length { move_to("held", way * max(0, reach)) } else { move_to("centre", centre) }
}
