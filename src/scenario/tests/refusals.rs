//! Bad scenarios, and what they are told.

use super::*;

#[test]
fn a_bad_scenario_is_refused_with_its_file_its_line_and_the_cause() {
    for (text, line, cause) in [
        ("\nalgorithm = 'ful-light'", 2, "did you mean `full-light`?"),
        ("[scheduler]\nkind = 'sync'", 2, "unknown scheduler"),
        ("[scheduler]\nknd = 'ssync'", 2, "did you mean `kind`?"),
        ("\nstart = 'poligon'", 2, "did you mean `polygon`?"),
        ("[model]\n\nmovement = 'nonrigid'", 3, "did you mean `non-rigid`?"),
        ("[model]\ndelta = 0", 2, "δ (delta) cannot be 0"),
        ("[model]\ndelta = nan", 2, "cannot be NaN"),
        ("[scheduler]\nbound = 0", 2, "bound cannot be 0"),
        ("\nrobots = []", 2, "no robots"),
        ("\ncount = 0", 2, "no robots"),
        ("\ncount = 1000001", 2, "limit of 1,000,000"),
        ("start = 'fan'\ncount = 2", 2, "has 6 robots"),
        ("start = 'line'\n[[robots]]\nx = 0\ny = 0", 1, "are listed"),
        ("[[robots]]\nx = 0\ny = 0\n[[robots]]\nx = 1\ny = nan", 6, "robot 1 has y = NaN"),
        ("[[robots]]\nx = 2e300\ny = 0", 2, "to 1e300"),
        ("\n[[robots]]\nx = 0", 2, "missing key `y`"),
        ("[[robots]]\nx = 0\ny = 0\nlight = 'Q'", 4, "unknown colour `Q`"),
        ("[[robots]]\nx = 0\ny = 0\nframe.unit = 0", 4, "unit above 0"),
        ("[[script]]\nactive = [0]\n[[script]]\nactive = [10]", 3, "round 2: there is no robot 10"),
        ("\nloop_from = 1", 2, "`loop_from` is 1"),
        ("\n[faults]\ncrashed = 10", 2, "none of the 10 robots"),
        ("[model]\nlight = 'external'", 2, "must read its own colour"),
        ("[model]\nlight = 'internal'", 2, "must read the others' colours"),
        ("algorithm = 'multiplicity-odd'\nmodel.multiplicity = 'weak'", 2, "must read how many"),
        ("algorithm = 'internal-2'\nmodel.knows_delta = false", 2, "must read δ"),
    ] {
        let error = resolve(text).err().unwrap_or_else(|| panic!("{text} was accepted")).to_string();
        assert!(error.starts_with(&format!("s.toml: line {line}: ")) && error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_value_that_was_changed_since_opening_is_not_blamed_on_the_file() {
    let mut scenario = open("s.toml", "[model]\ndelta = 1").unwrap();
    scenario.model.delta = Some(-1.0);
    assert!(scenario.resolve(&CATALOGUE).err().unwrap().to_string().starts_with("δ (delta) cannot be -1"));
}

#[test]
fn a_newer_version_is_refused_by_name_before_its_new_keys() {
    for (name, text, kind) in [
        ("s.toml", "warp = 9\nversion = 2", "scenario"),
        ("s.toml", "version = ２", "scenario"),
        ("t.jsonl", r#"{"format": "gatherlight-trace", "version": 1, "scenario": {"version": ２}}"#, "scenario"),
        ("s.json", r#"{"warp": 9, "version": 2}"#, "scenario"),
        ("t.jsonl", r#"{"format": "gatherlight-trace", "version": 2, "warp": 9}"#, "trace"),
        (
            "t.jsonl",
            r#"{"format": "gatherlight-trace", "version": 1, "scenario": {"warp": 9, "version": 2}}"#,
            "scenario",
        ),
    ] {
        assert!(open(name, text).unwrap_err().to_string().contains(&format!("this {kind} is of version 2")), "{text}");
    }
}

#[test]
fn a_doubtful_table_is_refused_with_its_line_and_the_cause() {
    for (text, line, cause) in [
        ("1,5,2,5\n3,5,4,5", 1, "ambiguous which of the 4 numbers"),
        ("x,y\n1,5,2,5", 2, "decimal commas"),
        ("1,2\n3,5,4,5", 2, "decimal commas"),
        ("x\ty\n1,234\t2", 2, "`1,234` is ambiguous"),
        ("x,X,y\n1,2,3", 1, "ambiguous which column is x"),
        ("x,y\n1,2\n3,NaN", 3, "not a finite number"),
        ("x,y\n1,2\n3", 3, "missing"),
        ("x,y\n1,2\n#VALUE!,4\n5,6", 3, "`#VALUE!` is not a number"),
        ("#N/A,2\n3,4", 1, "not two numbers"),
        ("1.O,2\n3,4", 1, "not two numbers"),
        ("1.5 2.x\n3 4", 1, "not two numbers"),
        ("1,2\n3,4\nTotal,6", 3, "`Total` is not a number"),
        ("name,x,y\na,1,2\nb,3,4\nTotal:,4,6", 4, "sums up the others"),
        ("a;1;2\nb;3;4\nMITTELWERT;2;3", 3, "sums up the others"),
        ("1,2\nx,y\n3,4", 2, "`x` is not a number"),
        ("3\n1, 2\n3, 4", 1, "says 3 robots, but 2 follow"),
        ("x,y,light\n\n1,2,A\n3,4,Q", 4, "unknown colour `Q`"),
    ] {
        let error = open("p.csv", text).and_then(|table| table.resolve(&CATALOGUE)).err();
        let error = error.unwrap_or_else(|| panic!("{text} was accepted")).to_string();
        assert!(error.starts_with(&format!("p.csv: line {line}: ")) && error.contains(cause), "{text}: {error}");
    }
    assert!(["", "x,y\n"].iter().all(|text| open("p.csv", text).unwrap_err().to_string().contains("no robots")));
}

#[test]
fn robots_whose_names_look_like_comments_count_towards_the_limit() {
    let error = open("p.csv", &format!("name,x,y\n{}", "#1,1,1\n".repeat(1_100_000))).unwrap_err();
    assert!(error.to_string().contains("limit of 1,000,000"), "{error}");
}

#[test]
fn a_schedule_must_fit_the_robots_and_go_forwards() {
    for (text, cause) in [
        ("1, 2\n1, 2\n1, 2", "lines for 3 robots, but there are 2"),
        ("1, 2\n2, 1", "line 2"),
        ("1.O\n1, 2", "line 1: `1.O`"),
        ("", "no times"),
    ] {
        let error = Scenario { count: Some(2), ..Scenario::default() }.read_schedule(text).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_short_key_that_the_model_has_too_is_refused_in_a_scenario_and_in_a_shot() {
    assert!(
        open("s.toml", "opaque = true\nmodel.opaque = false").unwrap_err().to_string().contains("line 1: `opaque`")
    );
    let film = open("s.toml", "[[video.shot]]\nscenario = { opaque = true, model = { opaque = false } }").unwrap();
    let error = film.video.shots[0].scenario.as_ref().unwrap().open().unwrap_err();
    assert!(error.to_string().contains("`opaque` is given here and in `[model]`"), "{error}");
}
