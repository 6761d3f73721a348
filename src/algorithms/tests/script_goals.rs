//! What a script can say of goals and models: its hooks, its constants, its coin and its lists of points.

use super::*;
use crate::model::{Goal, SnapshotBuilder};
use crate::{Result, Scenario};

/// Two robots at 1 and 9 on the x axis, which take turns and are never stopped.
fn scenario(script: &str) -> Scenario {
    let scenario = Scenario::default().with_algorithm("mine.rhai").with_robots(on_a_line(&[1.0, 9.0]));
    Scenario { algorithm_text: Some(script.to_owned()), ..scenario.with_scheduler("round-robin").with_stop(Stop::Full) }
}

/// Each robot halves the gap once.
const ONCE: &str = "fn about() { #{ light: \"internal\", colours: [\"A\", \"B\"] } }
    fn compute(seen) { if seen.own == \"A\" { move_to(\"go\", seen.mid).show(\"B\") } else { stay(\"rest\") } }\n";

fn run_once_with(hooks: &str) -> Result<Summary> {
    scenario(&format!("{ONCE}{hooks}")).run(&CATALOGUE)
}

#[test]
fn a_script_judges_and_measures_its_run_in_the_scenarios_coordinates() {
    let goal = "fn goal(world) { world.robots.all(|robot| robot.light == \"B\" && !robot.is_faulty) }";
    let measure = "fn measure(w) { #{ gap: distance(w.robots[0], w.robots[1]), robots: w.robots.len() } }";
    let summary = run_once_with(&format!("{goal} {measure}")).unwrap();
    assert_eq!((summary.goal, summary.verdict, summary.measures["robots"]), (Goal::Own, Verdict::Solved, 2.0));
    assert!((summary.measures["gap"] - 2.0).abs() < 1e-12);

    assert_eq!(run_once_with("fn goal(world) { world.robots[0].at.x < 2 }").unwrap().verdict, Verdict::Stuck);
    let summary = run_once_with("fn safe(world) { sec(world.robots).radius > 1.5 }").unwrap();
    assert_eq!((summary.verdict, summary.rounds), (Verdict::Violated, 2));
}

#[test]
fn a_helper_with_the_name_of_a_hook_is_no_hook() {
    for rule in [
        "fn goal(s) { s.mid } fn compute(seen) { move_to(\"go\", goal(seen)) }",
        "fn safe(spot) { false } fn compute(seen) { seen.spots.filter(safe); stay(\"rest\") }",
        "fn measure(spot) { 1 } fn compute(seen) { seen.spots.map(Fn(\"measure\")); stay(\"rest\") }",
        "fn safe(seen) { seen.is_flat } fn compute(seen) { stay(\"rest\") }",
    ] {
        let script = loaded("mine.rhai", &format!("fn about() {{ #{{}} }} {rule}"));
        assert!(script.criteria().is_none() && script.about().goal == Goal::Gather, "{rule}");
    }
}

#[test]
fn a_faulty_hook_ends_the_run_with_its_line() {
    for (hook, expected) in [
        ("fn goal(world) { 1 }", "`goal` returned a number"),
        ("fn safe(world) { world.robots[0].light == \"b\" }", "no colour is spelt `b`"),
        ("fn safe(world) { seen.points > 1 }", "unknown variable `seen`"),
        ("fn measure(world) { 1 }", "`measure` returned a number, not a map"),
        ("fn measure(world) { #{ a: [] } }", "the measure `a` is a list"),
        ("fn measure(world) { #{ a: 1.0 / 0.0 } }", "the measure `a` is inf"),
    ] {
        let error = run_once_with(hook).unwrap_err().to_string();
        assert!(error.starts_with(&format!("mine.rhai: line 3: {expected}")), "{error}");
    }
    assert!(refusal("a.rhai", "fn about() { #{ goal: \"own\" } } fn compute(seen) {}").contains("no goal of its own"));
}

#[test]
fn a_scenario_replaces_constants_and_those_made_from_them() {
    let script = "const STEP = 0.5; const HALF = STEP / 2; const TURNS = 1; const ON = false; const WORD = \"a\";
        const LIST = [1]; fn about() { #{ name: `${HALF} ${TURNS} ${ON} ${WORD}` } } fn compute(seen) { stay(\"rest\") }";
    let name = |constants: &str| {
        let given = Scenario::from_text(&format!("[constants]\n{constants}"))?;
        Ok(Scenario { constants: given.constants, ..scenario(script) }.run(&CATALOGUE)?.algorithm)
    };
    assert_eq!(name(""), Result::<_>::Ok("0.25 1 false a".to_owned()));
    assert_eq!(name("STEP = 1\nturns = 3.0\nON = true\nWORD = 7").unwrap(), "0.5 3 true 7");
    for (constants, expected) in [
        ("STPE = 1", "did you mean `STEP`"),
        ("STEP = 1\nstep = 2", "given twice"),
        ("STEP = 'long'", "give a number"),
        ("STEP = inf", "give a number"),
        ("TURNS = 1.5", "give a whole number"),
        ("ON = 1", "give true or false"),
        ("LIST = 1", "only to a constant that is a number"),
        ("STEP = [1]", "line 2"),
    ] {
        let error = name(constants).unwrap_err().to_string();
        assert!(error.contains(expected), "{constants}: {error}");
    }
    let error = Scenario::default().with_constant("STEP", 1).run(&CATALOGUE).unwrap_err();
    assert!(error.message().contains("only a script has constants"));
}

/// The label with which `body` answers a robot that sees 7 far, and sees one other.
fn label(declared: &str, body: &str) -> Result<&'static str> {
    let script = loaded("mine.rhai", &format!("fn about() {{ #{{ {declared} }} }}\nfn compute(seen) {{ {body} }}"));
    let builder = SnapshotBuilder::new(script.about()).model(Model { visibility: Some(7.0), ..script.about().model });
    Ok(builder.robot(Point::X, Colour::A).decide(&*script)?.branch)
}

#[test]
fn the_radius_and_the_coin_are_for_scripts_that_declare_them() {
    assert_eq!(label("knows_visibility: true", "stay(`${seen.visibility}`)"), Ok("7.0"));
    for (body, fix) in [("seen.visibility", "knows_visibility"), ("seen.coin()", "random"), ("seen.random()", "random")]
    {
        let error = label("", body).unwrap_err();
        assert!(error.place() == Some("line 2") && error.advice().unwrap().contains(fix), "{error}");
    }
}

#[test]
fn any_list_of_points_has_a_sum_a_mean_a_hull_and_a_circle() {
    let square = "let l = [point(1, 1), point(2, 2), point(0, 0), point(1, 0), point(0, 2), point(2, 0), point(2, 2)];";
    for (value, expected) in [
        ("sum(l)", "(8, 7)"),
        ("[sum([]), sum([1, 2.5]), mean([1, 2])]", "[(0, 0), 3.5, 1.5]"),
        ("[mean(seen.spots), [seen.me, point(0, 4)].mean()]", "[(0.5, 0), (0, 2)]"),
        ("hull(l)", "[(2, 2), (0, 2), (0, 0), (2, 0)]"),
        ("hull([point(0.1, 0.3), point(0.2, 0.6), point(0.7, 2.1), point(0.3, 0.9)])", "[(0.1, 0.3), (0.7, 2.1)]"),
        ("[hull([]), hull([point(1, 1), point(1, 1)]), hull(seen.spots) == seen.spots]", "[[], [(1, 1)], true]"),
        ("[sec(l).centre, sec(l).radius == sqrt(2), sec(seen.spots).radius]", "[(1, 1), true, 0.5]"),
    ] {
        assert_eq!(label("", &format!("{square} stay(`${{{value}}}`)")), Ok(expected), "{value}");
    }
    for (body, expected) in [
        ("mean([])", "an empty list has no mean"),
        ("sec([point(0, 0) / 0.0])", "the list holds (NaN, NaN)"),
        ("hull([1])", "expected a point or a spot"),
    ] {
        assert!(label("", body).unwrap_err().message().starts_with(expected), "{body}");
    }
}

#[test]
fn a_script_may_allow_for_crashes() {
    let warnings = |crashed| {
        Scenario::open("one-crash")?.with_count(3).with_crashed(crashed).run(&CATALOGUE).map(|it| it.warnings)
    };
    assert_eq!(warnings(1), Ok(Vec::new()));
    assert_eq!(warnings(2).unwrap(), ["one-crash assumes at most one crash, but 2 robots crash"]);
}
