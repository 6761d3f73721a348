const SHARE = 0.5;

fn about() {
    #{ version: 1, name: "mine", light: "full", colours: ["A", "B"], scheduler: "fsync", robots: 2,
       branches: [["half", "Go halfway."]] }
}

fn compute(seen) {
    if seen.points == 1 { stay("met") } else { move_to("half", seen.nearest_other.at * SHARE).show("B") }
}
