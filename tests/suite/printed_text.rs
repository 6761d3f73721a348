//! What the manual says in the paper's favour.

use crate::folder::Folder;

#[test]
fn algorithm_5_needs_no_repair_when_read_as_the_proof_of_its_lemma_reads_it() {
    let folder = Folder::new();
    folder.write("prose.rhai", include_str!("../data/algorithm-5-by-the-prose.rhai"));
    assert_eq!(folder.json("run short-line-printed --algorithm prose.rhai")["verdict"], "gathered");
    for count in 3..=5 {
        let line = format!("verify --algorithm prose.rhai -n {count} --quick --max-seconds 3600");
        assert_eq!(folder.json(&line)["verdict"], "holds");
    }
}

#[test]
fn the_small_triangle_gathers_in_one_more_round() {
    let folder = Folder::new();
    folder.run("run small-triangle-printed --save short.toml");
    folder.write("longer.toml", folder.read("short.toml") + "\n[[script]]\nactive = [0, 1, 2, 3, 4, 5]\n");
    assert_eq!(folder.json("run longer.toml")["verdict"], "gathered");
}

#[test]
fn the_excess_of_the_shrinking_square_halves_every_two_rounds() {
    let folder = Folder::new();
    let [before, after] = [18, 20].map(|rounds| {
        let summary = folder.json(&format!("run shrinking-square-printed --max-rounds {rounds}"));
        let robots = summary["robots"].as_array().unwrap();
        let gap =
            |a: usize, b: usize, axis: &str| robots[a][axis].as_f64().unwrap() - robots[b][axis].as_f64().unwrap();
        let distances = (0..4).flat_map(|a| (0..a).map(move |b| gap(a, b, "x").hypot(gap(a, b, "y"))));
        distances.fold(0.0, f64::max) - 1.0
    });
    assert!((before / after - 2.0).abs() < 0.01, "{before} {after}");
}
