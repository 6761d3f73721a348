// No rule without lights makes two robots meet under SSYNC, but a coin does, with probability 1.
// A reconstruction of a folklore rule.

fn about() {
    #{
        version: 1,
        summary: "Toss a coin: on heads go to the other robot, and on tails stay.",
        source: "Folklore",
        provenance: "reconstruction",
        robots: 2,
        random: true,
        uses_frame: false,
        branches: [
            ["met", "I see one point: stay."],
            ["heads", "The coin shows heads: go to the other robot."],
            ["tails", "The coin shows tails: stay."],
        ],
    }
}

fn compute(seen) {
    if seen.points == 1 {
        stay("met")
    } else if seen.coin() {
        move_to("heads", seen.nearest_other)
    } else {
        stay("tails")
    }
}
