//! Rhai scripts: what they can do, and what they cannot.

use super::*;

/// A script whose `compute` begins on line 2, with its body on line 3.
fn with_body(declared: &str, body: &str) -> String {
    format!(
        "fn about() {{ #{{ colours: [\"A\", \"B\"], {declared} }} }}\nfn compute(seen) {{\n{body}\n}}\nfn again(x) {{ again(x) }}"
    )
}

/// The first round of such a script among the corners and the centre of a rectangle.
fn first_round(declared: &str, body: &str) -> crate::Result<Vec<&'static str>> {
    let points =
        [(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (0.0, 3.0), (2.0, 1.5), (2.0, 1.5)].map(|(x, y)| Point::new(x, y));
    let mut run = Run::new(&under("fsync", setup(&loaded("mine.rhai", &with_body(declared, body)), &points, 1)));
    run.step().map(|()| run.acts().map(|act| act.branch).collect())
}

#[test]
fn the_script_of_algorithm_7_gives_the_run_of_the_built_in_one() {
    let script = loaded("algorithm-7.rhai", include_str!("../../../assets/scripts/algorithm-7.rhai"));
    assert_eq!(script.about().branches, built_in("cent-external").about().branches);
    for seed in 0..20 {
        let mut rule = setup(&built_in("cent-external"), &cloud(9, seed), seed);
        rule.robots.iter_mut().step_by(1 + seed as usize % 3).for_each(|robot| robot.light = Colour::B);
        assert_same_run(&rule, &Setup { robots: rule.robots.clone(), ..setup(&script, &cloud(9, seed), seed) }, true);
    }
}

#[test]
fn the_script_that_builds_on_the_election_gives_the_run_of_algorithm_1_as_printed() {
    let script = loaded("own-line-rule.rhai", include_str!("../../../assets/scripts/own-line-rule.rhai"));
    let printed = CATALOGUE.algorithm("full-light", Variant::Printed).unwrap();
    for ((_, points), seed) in STARTS.iter().step_by(3).zip(0..) {
        assert_same_run(&setup(&printed, points, seed), &setup(&script, points, seed), false);
    }
}

#[test]
fn the_hull_script_shrinks_a_swarm() {
    let script = loaded("peel-the-hull.rhai", include_str!("../../../assets/scripts/peel-the-hull.rhai"));
    let summary = finished(&Setup { max_rounds: 300, ..setup(&script, &cloud(12, 1), 1) });
    assert!(size(&positions(&summary).collect::<Vec<_>>()) < 0.1);
}

#[test]
fn a_script_of_version_1_still_runs() {
    let script = loaded("old.rhai", include_str!("../../../tests/data/formats/script-1.rhai"));
    assert_gathers(&setup(&script, &cloud(2, 1), 1), "version 1");
}

#[test]
fn the_built_in_phases_make_up_the_papers_algorithms() {
    for (name, plane, line) in [
        ("full-light", "elect-lds", "algorithm-1"),
        ("external-3", "elect-lds", "algorithm-2"),
        ("external-2", "elect-lds", "algorithm-3"),
        ("internal-2", "algorithm-6", "algorithms-4-5"),
        ("round-robin-internal", "elect-lds-cent", "algorithm-8"),
    ] {
        let rule = setup(&built_in(name), &STARTS[14].1, 2);
        let text = format!(
            "fn about() {{ #{{ colours: {:?}, branches: branches_of({plane:?}) + branches_of({line:?}) }} }}
             fn compute(seen) {{ seen.phase(if seen.is_flat {{ {line:?} }} else {{ {plane:?} }}) }}",
            rule.about().colours
        );
        assert_same_run(&rule, &Setup { algorithm: loaded("phases.rhai", &text), ..rule.clone() }, true);
    }
}

#[test]
fn the_helpers_answer_in_the_robots_own_frame() {
    let all = "light: \"full\", view: \"multiset\", local_aware: true, multiplicity: \"strong\", knows_delta: true";
    for fact in [
        "seen.points == 5 && seen.spots.len() == 5 && seen.others.len() == 4 && seen.me.at.length == 0",
        "seen.hull.len() == 4 && seen.hull == seen.ring && !seen.is_flat && !seen.has_one_lds",
        "{ let h = seen.hull; cross(h[1].at - h[0].at, h[2].at - h[1].at) > 0 }",
        "seen.same(seen.sec.radius * 2, seen.size) && seen.same(distance(seen.centroid, seen.sec.centre), 0)",
        "seen.compare(seen.delta * 10, seen.size) == 0 && seen.compare(seen.delta, seen.size) == -1",
        "seen.spots.filter(|spot| seen.count(spot) == 2 && seen.is_crowded(spot)).len() == 1",
        "seen.hull.all(|corner| seen.same(distance(corner, seen.partners(corner)[0]), seen.size))",
        "seen.has_company == (seen.company == [\"A\"]) && seen.count(seen.me, \"A\") == seen.count(seen.me)",
        "seen.own == \"A\" && seen.colours == [\"A\"] && seen.me.shows(\"A\") && seen.showing(\"B\") == []",
        "seen.nearest(seen.spots) == seen.me && seen.nearest([]) == () && seen.any(seen.others) != seen.me",
        "seen.farthest(seen.spots).at.length >= seen.size / 2.1 && seen.nearest([point(3, 4), point(0, 9.0)]).length == 5",
        "point(2, 0).turned(PI() / 2).with_length(3).y == 3 && midpoint(point(0, 2), -point(4, 0)).x == -2",
        "distance_to_segment(point(1, 1), point(0, 0), 2 * point(1, 0)) == 1 && dot(point(1, 2), point(3, 4)) == 11",
    ] {
        let answers = first_round(all, &format!("let holds = {fact}; stay(`${{holds}}`)"));
        assert_eq!(answers, Ok(vec!["true"; 6]), "{fact}");
    }
}

#[test]
fn the_keys_of_about_match_in_any_case() {
    assert_eq!(
        first_round("LIGHT: \"Full\", \"Local-Aware\": true", "seen.has_company; stay(seen.own)"),
        Ok(vec!["A"; 6])
    );
}

#[test]
fn a_script_sees_no_colours_that_the_model_hides() {
    let body = "stay(`${seen.colours} ${seen.me.colours} ${seen.showing(\"A\").len()}`)";
    assert_eq!(first_round("light: \"internal\"", body), Ok(vec!["[] [] 0"; 6]));
    assert_eq!(first_round("light: \"external\"", body).unwrap()[0], "[\"A\"] [] 4");
}

#[test]
fn a_script_cannot_tell_the_robots_order() {
    let script = loaded("first.rhai", &with_body("", "move_to(\"first\", seen.spots[0].at + seen.hull[0].at / 3)"));
    let forwards = Setup { max_rounds: 1, stop: Stop::Full, ..under("fsync", setup(&script, &cloud(8, 1), 1)) };
    let backwards = Setup { robots: forwards.robots.iter().rev().copied().collect(), ..forwards.clone() };
    let ends = [forwards, backwards].map(|setup| {
        let mut run = Run::new(&setup);
        run.finish().unwrap();
        positions(&run.summary()).collect::<Vec<_>>()
    });
    assert!(ends[0].iter().zip(ends[1].iter().rev()).all(|(a, &b)| a.distance(b) < 1e-9));
}

#[test]
fn a_script_keeps_nothing_between_calls() {
    for (outside, expected) in [("let calls = 0;", "unknown variable `calls`"), ("const calls = 0;", "onstant")] {
        let text = format!("{outside} {}", with_body("", "calls += 1; stay(`${calls}`)"));
        let loaded = crate::algorithms::load(Path::new("mine.rhai"), &text);
        let error =
            loaded.and_then(|script| Run::new(&setup(&script, &cloud(2, 1), 1)).step()).unwrap_err().to_string();
        assert!(error.contains("line 3") && error.contains(expected), "{error}");
    }
}

#[test]
fn a_faulty_script_ends_the_run_with_its_file_and_line() {
    for (body, expected) in [
        ("loop {}", "line 3: the script did not answer within"),
        ("try { while true { seen.points; } } catch { stay(\"caught\") }", "line 3: the script did not answer within"),
        ("again(1)", "line 3: the script's calls nest too deeply"),
        ("let a = [1]; loop { a += a; }", "line 3: the script uses too much memory"),
        ("let a = []; a.pad(19900, seen.me); loop { a.push(seen.me); }", "line 3: the script uses too much memory"),
        ("let s = \"x\"; loop { s += s; }", "line 3: the script uses too much memory"),
        ("let a = []; a.pad(1000000000, 0)", "line 3: the script uses too much memory"),
        ("let a = []; loop { a = [a]; }", "line 3: the script uses too much memory"),
        ("let f = || 1; loop { let g = f; f = || g; }", "line 3: the script uses too much memory"),
        ("for i in 0..5000 { stay(`${i}`); }", "line 3: the script has used over 1000 different labels"),
        ("sleep(100)", "line 3: a robot has no clock"),
        ("open_file(\"notes.txt\")", "line 3: Function not found"),
        ("42", "line 2: `compute` returned i64, not a decision"),
        ("stay(\"rest\");\nlet x = 1;", "line 2: `compute` returned nothing"),
        ("move_to(\"far\", point(1, 1) / 0.0)", "line 3: the destination (inf, inf)"),
        ("move_to(\"far\", 3)", "line 3: expected a point or a spot, but found a number"),
        ("stay(\"rest\").show(\"Z\")", "line 3: unknown colour `Z`"),
        ("stay(\"\")", "line 3: the name of a branch is empty"),
        ("seen.own", "line 3: in this model a robot cannot know its own colour"),
        ("seen.count(seen.me)", "line 3: in this model a robot cannot know how many"),
        ("seen.delta", "line 3: in this model a robot cannot know δ"),
        ("seen.has_company", "line 3: in this model a robot cannot know who"),
        ("seen.mid", "line 3: several pairs of points are farthest apart"),
        ("seen.centroid == seen.me.at", "line 3: computed points differ by rounding"),
        ("seen.phase(\"algorithm-1\")", "line 3: `algorithm-1` is a rule for robots on one line"),
        ("throw \"oops\"", "line 3: the script threw: oops"),
    ] {
        let error = first_round("", body).unwrap_err().to_string();
        assert!(error.starts_with("mine.rhai: ") && error.contains(expected), "{body}: {error}");
    }
}

#[test]
fn a_bad_script_is_refused_on_loading() {
    for (text, expected) in [
        (String::new(), "has no `fn about()`"),
        ("fn about() { #{} }".to_owned(), "has no `fn compute(seen)`"),
        ("\nfn about() { loop {} } fn compute(seen) {}".to_owned(), "line 2: the script did not answer"),
        ("fn about() { 3 } fn compute(seen) {}".to_owned(), "line 1: `about` did not return a map"),
        (with_body("", "let = 3;"), "line 3: "),
        (with_body("", "import \"other\" as other;"), "line 3: "),
        (with_body("", "eval(\"1\")"), "line 3: "),
        (with_body("", &"(".repeat(100_000)), "line 3: "),
        (with_body("ligth: \"full\"", ""), "line 1: unknown key `ligth`"),
        (with_body("Colours: []", ""), "line 1: duplicate key `colours`"),
        (with_body("light: \"bright\"", ""), "line 1: unknown light `bright`"),
        (with_body("chirality: 1", ""), "line 1: `chirality` must be true or false"),
        (with_body("version: 2, novel: 1", ""), "line 1: this script is of version 2"),
    ] {
        let error = refusal("bad.rhai", &text);
        assert!(error.starts_with("bad.rhai: ") && error.contains(expected), "{error}");
    }
}
