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

#[test]
fn the_printed_plane_rules_fail_from_their_starts_alone_and_the_repaired_do_not() {
    let ring = |radius: f64, degrees: &[f64]| -> Vec<(f64, f64)> {
        degrees.iter().map(|angle| angle.to_radians().sin_cos()).map(|(y, x)| (radius * x, radius * y)).collect()
    };
    let lengths = "algorithm = 'internal-2'\nmodel = { delta = 0.5, distant = 1.0 }";
    for (head, start) in [
        (lengths, vec![(2.0, 0.0), (0.0, 2.0), (-2.0, 0.0), (0.0, -2.0), (1.0, 1.0)]),
        (lengths, vec![(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0), (2.0, 1.5)]),
        (lengths, ring(2.0, &[0.0, 120.0, 240.0, 50.0, 170.0, 290.0])),
        (lengths, ring(2.0, &[0.0, 60.0, 120.0, 180.0, 240.0, 300.0])),
        ("algorithm = 'round-robin-internal'", vec![(-1.0, 0.0), (1.0, 0.0), (-1.0, 0.0), (0.0, 4.0)]),
    ] {
        let folder = Folder::new();
        let robots: Vec<String> = start.iter().map(|(x, y)| format!("{{ x = {x:?}, y = {y:?} }}")).collect();
        folder.write("start.toml", format!("{head}\nrobots = [{}]", robots.join(", ")));
        let search = "verify start.toml --quick --max-states 30000 --max-seconds 3600";
        folder.ends(1, &format!("{search} --variant printed"));
        assert_eq!(folder.json(&format!("{search} --variant repaired"))["verdict"], "bounded", "{start:?}");
    }
}
