//! Scripts with ordinary mistakes, and ordinary scripts that Rhai alone would get wrong.

use super::*;
use crate::model::SnapshotBuilder;
use crate::{ErrorKind, Result, Scenario};

fn scenario(name: &str) -> Scenario {
    let file = format!("{}/tests/data/scripts/{name}.rhai", env!("CARGO_MANIFEST_DIR"));
    Scenario::default().with_algorithm(&file)
}

/// Where the script sends a robot that sees these points.
fn destination(name: &str, others: &[(f64, f64)]) -> Result<Point> {
    let script = scenario(name).find_algorithm(&CATALOGUE)?;
    let builder = SnapshotBuilder::new(script.about());
    let builder = others.iter().fold(builder, |builder, &(x, y)| builder.robot(Point::new(x, y), Colour::A));
    Ok(builder.decide(&*script)?.destination)
}

#[test]
fn a_comparer_that_gives_a_fraction_sorts() {
    assert_eq!(destination("sort", &[(-0.9, 0.0), (0.1, 0.2), (0.5, 0.5)]), Ok(Point::new(0.1, 0.2)));
}

#[test]
fn a_mistake_ends_the_run_with_its_line_and_its_fix() {
    for (name, line, message, fix) in [
        ("sort-typo", "line 5", "a spot has no property `lenght`", "`at.length`"),
        ("list-equals-text", "line 4", "a list cannot be compared with text", "`\"A\" in list`"),
        ("colour-typo", "line 4", "no colour is spelt `a`", "write \"A\""),
        ("pad", "line 3", "the script did not answer", "pad with at least one"),
        ("replace", "line 3", "the script uses too much memory", "100000 bytes"),
    ] {
        let error = scenario(name).run(&CATALOGUE).unwrap_err();
        assert_eq!((error.kind(), error.place()), (ErrorKind::Algorithm, Some(line)), "{error}");
        assert!(error.message().starts_with(message) && error.advice().unwrap().contains(fix), "{error}");
    }
}

#[test]
fn a_tiny_size_is_more_than_none() {
    let summary = scenario("tiny-size").with_count(2).with_scheduler("round-robin").run(&CATALOGUE).unwrap();
    assert!(matches!(summary.verdict, Verdict::Unfinished | Verdict::Livelock), "{}", summary.verdict);
}

#[test]
fn the_maths_is_the_same_on_every_platform() {
    for seed in 0..200 {
        let other = cloud(1, seed)[0];
        let centroid = other / 2.0;
        let angle = libm::atan2(centroid.y, centroid.x) + 1.0;
        let expected = Point::new(libm::cos(angle), libm::sin(angle)) * centroid.length();
        assert_eq!(destination("trig", &[(other.x, other.y)]), Ok(expected));
    }
}

#[test]
fn a_constant_may_be_computed_and_may_be_called_global() {
    assert_eq!(destination("global", &[(4.0, 0.0)]), Ok(Point::X));
    let turned = destination("const-pi", &[(4.0, 0.0)]).unwrap();
    assert!(turned.distance(Point::new(1.0, 3.0_f64.sqrt())) < 1e-15);
}

#[test]
fn an_honest_quadratic_rule_has_time_for_600_robots() {
    let text = "fn about() { #{} }
        fn compute(seen) {
            let pairs = 0;
            for a in seen.spots { for b in seen.spots { if a != b && distance(a, b) > 0 { pairs += 1; } } }
            move_to(\"count\", point(pairs, 0))
        }";
    let script = loaded("pairs.rhai", text);
    let builder =
        cloud(599, 1).into_iter().fold(SnapshotBuilder::new(script.about()), |all, at| all.robot(at, Colour::A));
    assert_eq!(builder.decide(&*script).unwrap().destination.x, 600.0 * 599.0);
}

#[test]
fn a_large_round_is_the_same_on_one_core_and_on_all() {
    let rules = [
        "move_to(\"mean\", mean(seen.hull) + seen.any(seen.ring).at * seen.random())",
        // A close call, and an error, that only some robots meet.
        "if seen.coin() { seen.same(0, seen.size * 1e-9); } move_to(\"near\", seen.nearest_other.at / 3)",
        "if seen.random() < 0.01 { throw seen.size; } stay(\"rest\")",
    ];
    for rule in rules {
        let script =
            loaded("large.rhai", &format!("fn about() {{ #{{ random: true }} }} fn compute(seen) {{ {rule} }}"));
        let setup = Setup { max_rounds: 4, ..under("fsync", setup(&script, &cloud(150, 1), 1)) };
        let play = || {
            let mut run = Run::new(&setup);
            run.finish().map(|_| run.summary())
        };
        assert_eq!(play(), crate::engine::on_one_core(play), "{rule}");
    }
}
