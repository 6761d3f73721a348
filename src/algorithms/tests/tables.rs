//! Rule tables.

use super::*;

const HEAD: &str = "light = \"full\"\ncolours = [\"A\", \"B\"]\n";

#[test]
fn a_table_of_version_1_still_runs() {
    let table = loaded("old.toml", include_str!("../../../tests/data/formats/rule-table-1.toml"));
    assert_eq!(table.about().branches[0].explanation, "I am A, and I see A: show B and go to the midpoint.");
    let summary = finished(&Setup { stop: Stop::Delta, ..setup(&table, &on_a_line(&[0.0, 10.0]), 1) });
    assert_eq!((summary.algorithm.as_str(), summary.verdict, summary.rounds), ("mine", Verdict::Gathered, 5));
}

#[test]
fn a_case_without_a_rule_stays() {
    let table = loaded("Mine.TOML", &format!("{HEAD}[[rule]]\nown = \"A\"\nbecome = \"B\""));
    let summary = finished(&setup(&table, &cloud(2, 1), 1));
    assert_eq!((summary.algorithm.as_str(), summary.verdict, summary.distance), ("Mine", Verdict::Stuck, 0.0));
}

#[test]
fn the_tables_without_lights_give_the_runs_of_the_built_in_rules() {
    for (name, text) in [
        ("no-move", include_str!("../../../assets/rules/no-move.toml")),
        ("to-half", include_str!("../../../assets/rules/to-half.toml")),
        ("to-other", include_str!("../../../assets/rules/to-other.toml")),
    ] {
        for scheduler in ["fsync", "round-robin", "async"] {
            let rule = Setup { max_rounds: 50, ..under(scheduler, setup(&built_in(name), &cloud(2, 1), 1)) };
            assert_same_run(&rule, &Setup { algorithm: loaded("t.toml", text), ..rule.clone() }, false);
        }
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    let many: Vec<String> = (0..65).map(|colour| format!("c{colour}")).collect();
    for (text, expected) in [
        (String::new(), "missing key `light`"),
        (HEAD.to_owned(), "has no rule"),
        (format!("version = 2\nnovel = 1\n{HEAD}"), "this rule table is of version 2"),
        (format!("{HEAD}[[rule]]\nmoves = \"half\""), "line 4: unknown key `moves`"),
        (format!("{HEAD}[[rule]]\nmove = \"jump\""), "line 4: unknown move `jump`"),
        (format!("{HEAD}\n[[rule]]\nbecome = \"C\""), "line 4: unknown colour `C`"),
        (
            format!("{HEAD}[[rule]]\nown = \"A\"\n[[rule]]\nown = \"A\"\nother = \"B\""),
            "line 5: this rule is never reached",
        ),
        (
            HEAD.replace("full", "external") + "[[rule]]\nown = \"A\"",
            "line 3: with `light = \"external\"` a robot cannot read `own`",
        ),
        (HEAD.replace("\"B\"", "\"a\""), "line 2: the colour `a` is listed twice"),
        (HEAD.replace("\"B\"", "\"\""), "line 2: the name of a colour is empty"),
        (format!("light = \"full\"\ncolours = {many:?}"), "the limit is 64"),
    ] {
        let error = refusal("bad.toml", &text);
        assert!(error.starts_with("bad.toml: ") && error.contains(expected), "{error}");
    }
    assert!(refusal("rule.py", "").contains(".rhai"));
}
