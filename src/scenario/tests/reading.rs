//! Files that must be read, and read rightly.

use super::*;
use crate::engine::Verdict;

#[test]
fn a_table_gives_the_same_robots_however_it_was_saved() {
    let expected =
        open("s.toml", "robots = [{x = 0.5, y = -1234.25, light = 'A'}, {x = 3, y = 4.125, light = 'B'}]").unwrap();
    for text in [
        "0.5,-1234.25,A\n3,4.125,B",
        "x,y,light\n0.5, -1234.25, A\n\n,,\n3, 4.125, B,\n",
        "LIGHT,Y,X\nA,-1234.25,0.5\nB,4.125,3",
        "Survey 3, June\n\nid,X (m),z,pos_y,Colour,note\n1,0.5,9,-1234.25,A,\"a, b\"\n2,3,9,4.125,B,\"c\nd\"",
        "sep=;\nx;y;light\n0,5;-1.234,25;A\n3;4,125;B",
        "x\ty\tlight\nm\tm\n0,5\t-1 234,25\tA\n3\t4,125\tB",
        "  0,5   -1234,25  A\n  3     4,125     B",
        "\"x\",\"y\",\"light\"\n\"0,5\",\"-1234,25\",\"A\"\n\"3\",\"4,125\",\"B\"",
        "# x y light\n5e-1 -1.23425E+03 A\n# the second\n+3 4.125 B # last",
        ",x,y,light\n0,0.5,-1234.25,A\n1,3,4.125,B",
        "name,x,y,light\n#1,0.5,-1234.25,A\n#2,3,4.125,B",
        "name;x;y;light\n#1;0,5;-1.234,25;A\n#2;3;4,125;B",
        "Run 3 of 12\nx y light\n0.5 -1234.25 A\n3 4.125 B",
        &("# run 3 of 12\n".repeat(300) + "0.5,-1234.25,A\n3,4.125,B"),
        "r1,0.5,-1234.25,A\nr2,3,4.125,B",
        "A,0.5,-1234.25\nB,3,4.125",
        "2\n0.5, -1234.25, A\n3, 4.125, B",
    ] {
        for name in ["p.csv", "points"] {
            assert_eq!(open(name, text).as_ref(), Ok(&expected), "{text}");
        }
    }
}

#[test]
fn each_line_that_is_no_robot_is_reported() {
    let table = open("p.csv", "My robots\nx,y\n1,2\n#3,4\n5,6").unwrap();
    assert_eq!(table.robots.len(), 2);
    assert!(matches!(table.notes(), [title, comment] if title.contains("line 1") && comment.contains("line 4")));
}

#[test]
fn the_samples_of_version_1_still_open_and_run() {
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/formats");
    let scenario = Scenario::open(format!("{samples}/scenario-1.toml")).unwrap();
    assert_eq!(finished(&scenario).summary().scheduler, "script");
    let trace = format!("{samples}/trace-1.jsonl");
    let last: serde_json::Value =
        serde_json::from_str(std::fs::read_to_string(&trace).unwrap().lines().last().unwrap()).unwrap();
    let summary = finished(&Scenario::open(trace).unwrap()).summary();
    assert_eq!((summary.verdict, summary.rounds), (Verdict::Gathered, last["summary"]["rounds"].as_u64().unwrap()));
}

#[test]
fn a_saved_scenario_opens_as_it_was() {
    let mut scenario = Scenario::from_text(include_str!("../../../tests/data/formats/scenario-1.toml")).unwrap();
    (scenario.seed, scenario.robots[0].x) = (Some(u64::MAX), 0.1 + 0.2);
    scenario.title = Some("\"'''\n[[robots]] \\ “é”".to_owned());
    let folder = tempfile::tempdir().unwrap();
    for path in ["s.toml", "s.JSON"].map(|name| folder.path().join(name)) {
        scenario.save(&path).unwrap();
        assert_eq!(Scenario::open(&path).as_ref(), Ok(&scenario));
    }
    assert!(scenario.save(folder.path().join("s.csv")).is_err());
}

#[test]
fn under_a_schedule_robots_move_at_speed_one_and_are_seen_on_their_way() {
    let mut scenario =
        Scenario::from_text("algorithm = 'to-other'\nrobots = [{x = 0, y = 0}, {x = 10, y = 0}]").unwrap();
    // Robot 1 looks at time 4, when robot 0 has come 3, and is left moving. Robot 0 is stopped at 5.
    scenario.read_schedule("Times\n0, 1, 6\n4, 7").unwrap();
    let ends: Vec<f64> = finished(&scenario).summary().robots.iter().map(|robot| robot.x).collect();
    assert!((ends[0] - 5.0).abs() < 1e-9 && (ends[1] - 3.0).abs() < 1e-9, "{ends:?}");
}

#[test]
fn a_schedule_may_have_more_times_in_a_line_than_a_table_has_columns() {
    let (mut scenario, times) = (Scenario::default(), (0..18_000).map(|time| format!("{time}, ")).collect::<String>());
    scenario.read_schedule(&times).unwrap();
    assert_eq!(scenario.script.len(), 12_000);
}

#[test]
fn a_long_scenario_keeps_the_order_and_the_lines_of_its_robots() {
    for (opening, robot, closing) in
        [("robots = [\n", "{ y = 0,\n\nx = N },\n", "]"), ("\n", "[[robots]]\ny = 0\nx = N\n", "")]
    {
        let robots: String = (0..30_000).map(|x| robot.replace('N', &x.to_string())).collect();
        let text = format!("title = 'a – b'\n{opening}{robots}{closing}\n[model]\ndelta = 2");
        let scenario = open("s.toml", &text.replace("x = 15000", "x = nan")).unwrap();
        assert!((0..30_000).all(|x| x == 15_000 || scenario.robots[x].x == x as f64));
        assert_eq!((scenario.robots.len(), scenario.model.delta), (30_000, Some(2.0)));
        let error = scenario.resolve(&CATALOGUE).err().unwrap().to_string();
        assert!(error.starts_with("s.toml: line 45005: robot 15000 has x = NaN"), "{error}");
    }
}

#[test]
fn the_command_names_the_file_and_only_what_differs_from_it() {
    let mut scenario = open("my robot's.toml", "seed = 1\nrobots = [{x = 0, y = 0}]").unwrap();
    (scenario.model.chirality, scenario.model.delta) = (Some(false), Some(10.0));
    assert_eq!(scenario.command("run").unwrap(), "gatherlight run \"my robot's.toml\" --no-chirality --delta 10");
    scenario.robots[0].x = 1.0;
    assert_eq!(scenario.command("run"), None);
    scenario.set_algorithm("$(reboot).rhai");
    scenario.set_count(3);
    assert!(scenario.command("run").unwrap().contains("--algorithm '$(reboot).rhai' --robots 3"));
}
