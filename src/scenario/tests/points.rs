//! Lists of points as other programs write them: the right robots, a note for each guess, and advice that works.

use super::*;

const THREE: [[f64; 2]; 3] = [[1.5, 2.0], [8.0, -1.0], [0.25, 6.0]];

pub(super) const LCM_MODEL: &str = r##"{
  "number_of_robots": 3,
  "robot_colors": "#204060",
  "initial_positions": [[1.5, 2.0], [8.0, -1.0], [0.25, 6.0]],
  "robot_orientations": null,
  "rigid_movement": false
}"##;
pub(super) const JBOTSIM: &str = "cR 80.0\nsR 0.0\n0  [x = 1.5, y = 2.0]\n1  [x = 8.0, y = -1.0]\nlast one  [x = 0.25, y = 6.0, z = 0.0]\n0 <--> 1\n";
pub(super) const TSPLIB: &str = "NAME : three\nCOMMENT : 3 of 12\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n\
    1 1.5e+00 2\n 2  8 -1\n3 0.25 6\nDEMAND_SECTION\n1 0\n2 7\n3 9\nEOF\n";
pub(super) const NETLOGO: &str = "\"export-world data (NetLogo 6.4.0)\"\n\n\"GLOBALS\"\n\"min-pxcor\",\"max-pxcor\"\n\"-16\",\"16\"\n\n\
    \"TURTLES\"\n\"who\",\"color\",\"heading\",\"xcor\",\"ycor\",\"shape\"\n\"0\",\"15\",\"90\",\"1.5\",\"2\",\"\"\"default\"\"\"\n\
    \"1\",\"25\",\"0\",\"8\",\"-1\",\"\"\"default\"\"\"\n\"2\",\"5\",\"7\",\"0.25\",\"6\",\"\"\"default\"\"\"\n\n\
    \"PATCHES\"\n\"pxcor\",\"pycor\"\n\"0\",\"0\"\n";
pub(super) const IN_BRACKETS: [&str; 20] = [
    "(1.5, 2)\n(8, -1)\n(0.25, 6)\n",
    "[(1.5, 2), (8, -1), (0.25, 6),]",
    "# mine\npoints = [\n  (1.5, 2),  # first\n  (8, -1),\n  (.25, 6),\n]\n",
    "[[1.5,2],[8,-1],[0.25,6]]",
    "[[ 1.5   2.  ]\n [ 8.   -1.  ]\n [ 0.25  6.  ]]",
    "array([[ 1.5 ,  2.  ],\n       [ 8.  , -1.  ],\n       [ 0.25,  6.  ]], dtype=float32)",
    "[array([1.5, 2. ]), array([ 8., -1.]), array([0.25, 6.  ], dtype=float32)]",
    "array([1.5, 2. ])\narray([ 8., -1.])\narray([0.25, 6.  ])",
    "(np.float64(1.5), np.int64(2))\n(np.float64(8.0), np.int64(-1))\n(np.float64(0.25), np.int64(6))",
    "{0: (1.5, 2), 1: (8, -1), 2: (0.25, 6)}",
    "{{1.5`, 2}, {8.`20., -1}, {1/4, 0.6*^1}}",
    "[Point(x=1.5, y=2), Point(x=8, y=-1), Point(x=0.25, y=6)]",
    r#"[{"x": 1.5, "y": 2}, {"y": -1, "x": 8}, {"x": "0.25", "y": 6, "light": null}]"#,
    "[{'X': 1.5, 'Y': 2}, {'X': 8, 'Y': -1}, {'X': 0.25, 'Y': 6}]",
    "{\"x\": 1.5, \"y\": 2}\n{\"x\": 8, \"y\": -1}\n{\"x\": 0.25, \"y\": 6}\n",
    r#"[{"location": [1.5, 2]}, {"location": [8, -1]}, {"location": [0.25, 6]}]"#,
    r#"[{"pos": {"x": 1.5, "y": 2}}, {"pos": {"x": 8, "y": -1}}, {"pos": {"x": 0.25, "y": 6}}]"#,
    r#"{"points": [[1.5, 2], [8, -1], [0.25, 6]]}"#,
    r#"{"robots": [[1.5, 2], [8, -1], [0.25, 6]]}"#,
    "{\n \"positions\": [{\"x\": 1.5, \"y\": 2}, {\"x\": 8, \"y\": -1}, {\"x\": 0.25, \"y\": 6}]\n}\n",
];

fn points(scenario: &Scenario) -> Vec<[f64; 2]> {
    scenario.robots.iter().map(|robot| [robot.x, robot.y]).collect()
}

#[track_caller]
fn read(name: &str, text: &str) -> Scenario {
    open(name, text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[test]
fn pairs_and_records_in_brackets_need_no_guess() {
    for text in IN_BRACKETS {
        for name in ["p.txt", "p.csv", "p.json"] {
            let scenario = read(name, text);
            assert_eq!((points(&scenario), scenario.notes()), (THREE.to_vec(), &[][..]), "{text}");
        }
    }
    assert_eq!(points(&read("p.jsonl", IN_BRACKETS[14])), THREE);
    assert_eq!(read("p.txt", "[(1, 2, 'B')]").robots[0].light.as_deref(), Some("B"));
}

#[test]
fn whatever_is_guessed_or_left_out_has_its_note() {
    for (text, note) in [
        (LCM_MODEL, "LCMmodel"),
        (JBOTSIM, "ranges and links are not"),
        (TSPLIB, "NODE_COORD_SECTION"),
        (NETLOGO, "`color` holds numbers"),
        (&format!("sep=,\nRun 3\n{NETLOGO}"), "NetLogo world"),
        (&NETLOGO.to_uppercase(), "NetLogo world"),
        (&NETLOGO.to_lowercase().replace("\n\n", "\n"), "NetLogo world"),
        (",0,1\n0,1.5,2\n1,8,-1\n2,0.25,6", "line 1 is taken as a header"),
        ("      0  1\n0   1.5  2\n1     8 -1\n2  0.25  6", "line 1 is taken as a header"),
        ("\"x\" \"y\"\n\"1\" 1.5 2\n\"2\" 8 -1\n\"3\" 0.25 6", "the numbers of the rows"),
        ("0,1\n1.5,2.0\n8.0,-1.0\n0.25,6.0", "taken as a header that numbers"),
        ("3 2\n1.5 2.0\n8.0 -1.0\n0.25 6.0", "taken as the number of robots"),
        ("2 3\n1.5 2.0\n8.0 -1.0\n0.25 6.0", "taken as the number of robots"),
        (
            "\"\",\"V1\",\"V2\"\n\"1\",1.5,2\n\"2\",8,-1\n\"3\",0.25,6",
            "x is taken from column `V1`, and y from column `V2`",
        ),
        ("lat,lon\n1.5,2\n8,-1\n0.25,6", "x is taken from column `lat`"),
        ("id,lat,lon,speed\n7,2,1.5,0\n8,-1,8,0\n9,6,0.25,0", "x is taken from column `lon`"),
        ("# y_m x_m\n2 1.5\n-1 8\n6 0.25", "x is taken from column `x_m`"),
        (",0.0,1E+00\n0,1.5,2\n1,8,-1\n2,0.25,6", "line 1 is taken as a header"),
        ("north,east\nm,m\n2,1.5\n-1,8\n6,0.25", "x is taken from column `east`"),
        ("x,z\n1.5,2\n8,-1\n0.25,6", "y from column `z`"),
        ("Robot positions\n1.5 2\n8 -1\n0.25 6", "line 1 is taken as a title"),
        ("x,y,mass\n1.5 2 1\n8 -1 1\n0.25 6 2", "ignored: column `mass`"),
        ("r1,1.5,2\nr2,8,-1\nr3,0.25,6", "ignored: column 1"),
        ("A,1.5,2\nA,8,-1\nA,0.25,6", "taken as lights"),
        ("a,b,state\n1.5,2,A\n8,-1,A\n0.25,6,A", "the lights are taken from column `state`"),
        ("x,y,colour\n1.5,2,#ff0000\n8,-1,#00ff00\n0.25,6,#0000ff", "ignored: column `colour`"),
        ("x,y\n(1.5, 2)\n(8, -1)\n(0.25, 6)", "line 1 is taken as a title"),
        ("[(1.5, 2, 0), (8, -1, 0.0), (0.25, 6, -0.0)]", "x, y and z"),
        (r#"[{"x": 1.5, "y": 2}, {"x": 8, "y": -1, "v": [0, 1]}, {"x": 0.25, "y": 6}]"#, "ignored: column `v x`"),
    ] {
        let scenario = read("p.txt", text);
        assert_eq!(points(&scenario), THREE, "{text}");
        assert!(scenario.notes().iter().any(|it| it.contains(note)), "{text}: {:?}", scenario.notes());
        assert_eq!(scenario.resolve(&CATALOGUE).unwrap().warnings, [""; 0], "{text}");
    }
    assert_eq!(points(&read("config.json", LCM_MODEL)), THREE);
}

#[test]
fn rows_that_are_not_one_swarm_in_a_plane_get_a_warning() {
    for (text, warning) in [
        ("[[0, 0, 0], [4, 0, 5]]", "`z` varies"),
        ("step,x,y\n0,0,0\n0,4,0\n1,2,0\n1,3,0", "`step` varies (see line 4)"),
        ("who,xcor,ycor\n0,0,0\n1,4,0\n0,2,0\n1,3,0", "`who` repeats a value on line 4"),
    ] {
        let mut scenario = read("p.csv", text);
        let warnings = scenario.resolve(&CATALOGUE).unwrap().warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{text}: {warnings:?}");
        scenario.set_start("line");
        assert!(scenario.resolve(&CATALOGUE).unwrap().warnings.is_empty());
    }
}

#[test]
fn the_header_that_a_refusal_offers_makes_the_table_read() {
    for rows in [
        "1.5 2 0\n8 -1 0\n0.25 6 0",
        "1;1,5;2\n2;8;-1\n3;0,25;6",
        "one\t1.5\t2\t0\t9\ntwo\t8\t-1\t0\t9\nsix\t0.25\t6\t0\t9",
        "0,1.5,2,0,left\n1,8,-1,0,right\n2,0.25,6,0,up",
    ] {
        let error = open("p.txt", rows).unwrap_err();
        let header = error.advice().unwrap().split('`').nth(1).unwrap();
        assert_eq!(points(&read("p.txt", &format!("{header}\n{rows}"))), THREE, "{header}");
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_its_line_and_the_cause() {
    for (text, line, cause) in [
        ("t,y\n0,1\n1,5", 1, "x is missing"),
        ("id x\n1 0\n2 5", 1, "y is missing"),
        ("id,lat,lon\n1,N/A,2\n2,3,4\n3,5,6", 2, "`N/A` is not a number"),
        ("(1, 2\n(3, 4)\n(5, 6)", 1, "not two numbers"),
        ("a,b,c\n1,2,3", 1, "ambiguous which of the 3 columns"),
        (",0,1,2\n0,1,2,3\n1,4,5,6", 1, "ambiguous which of the 3 columns"),
        ("[[1. 2.]\n ...\n [3. 4.]]", 2, "left out"),
        ("[[1, 2],\n[3, 4]", 1, "not closed"),
        ("[[1, 2]]\n[[3, 4]]", 2, "follows the list"),
        ("[[[1, 2], [3, 4]]]", 1, "holds several"),
        ("[(0, (1, 2))]", 1, "holds several"),
        ("[[1, 2, 3, 4], [5, 6, 7, 8]]", 1, "not two numbers"),
        ("(1, 2)\n(3, 4, 5)", 2, "other values than the first"),
        ("{{0, 1},\n{Sqrt[2], 1}}", 2, "`Sqrt[2]` is not a number"),
        ("[{\"x\": 1, \"y\": 2},\n{\"x\": 3}]", 2, "missing"),
        (r#"[{"id": 1, "x": 2}]"#, 1, "y is missing"),
        (r#"[{"x": 1, "y": 2, "x": 3}]"#, 1, "twice"),
        ("(- 1, 3)\n(- 3, 4)", 1, "`-` is not a number"),
        ("[[1, 2],\n[3, , 4]]", 2, "missing before a comma"),
        ("[[, 1, 2], [, 3, 4]]", 1, "missing before a comma"),
        ("{\"old\": {\"initial_positions\": [[9, 9]]},\n\"initial_positions\": [[1, 2]]}", 2, "given twice"),
        ("{\n\"initial_positions\": []}", 2, "at random"),
        ("cR 1\nsR 0\n0 [x = 1, y = 2]\n1 x = 3", 4, "neither a node nor a link"),
        ("DIMENSION: 3\nNODE_COORD_SECTION\n1 0 0\n2 4 0", 1, "says 3 robots, but 2 follow"),
        ("NODE_COORD_SECTION\n1 0 0\n2 4 O", 3, "`O` is not a number"),
    ] {
        let error = open("p.txt", text).err().unwrap_or_else(|| panic!("{text} was accepted")).to_string();
        assert!(error.starts_with(&format!("p.txt: line {line}: ")) && error.contains(cause), "{text}: {error}");
    }
    assert!(open("p.json", "\n").unwrap_err().to_string().contains("the file is empty"));
    assert!(open("p.json", "[]").unwrap_err().to_string().contains("no robots"));
    assert!(open("p.json", &"[".repeat(100_000)).unwrap_err().to_string().contains("deep"));
}

#[test]
fn a_scenario_is_not_taken_for_robots_in_brackets() {
    for text in [
        "robots = [{ x = 1, y = 2 }]\nseed = 7",
        "seed = 7\nrobots = [\n{ x = 1, y = 2 },\n]",
        "model = { delta = 1, distant = 2 }\nseed = 7",
        r#"{"seed": 7, "count": 3, "title": "initial_positions"}"#,
        r#"{"robots": [{"x": 1, "y": 2}], "seed": 7}"#,
    ] {
        assert_eq!(read("s", text).seed, Some(7));
    }
    assert_eq!(read("s", "[[robots]]\nx = 1\ny = 2").robots.len(), 1);
}
