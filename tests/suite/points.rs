//! Files of points that users bring, through `run` and `sweep`.

use crate::folder::Folder;

fn path(name: &str) -> String {
    format!("'{}/tests/data/points/{name}'", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn each_file_gives_its_robots_and_says_how_it_was_read() {
    let folder = Folder::new();
    for (name, count, first, said) in [
        ("pandas.csv", 3, [4.0, 2.5], "note: line 1 is taken as a header"),
        ("count-and-dimension.txt", 4, [3.0, 2.0], "note: line 1, `3 2`, is taken as a robot"),
        ("z-column.csv", 3, [0.0, 0.0], "warning: column `z` varies"),
        ("tuples.txt", 3, [1.0, 2.0], ""),
        ("pairs.json", 3, [1.0, 2.0], ""),
        ("netlogo.csv", 3, [1.5, 2.0], "note: ignored: column `who`"),
        ("three.tsp", 3, [0.0, 0.0], "note: read as a TSPLIB file"),
        ("color-column.csv", 3, [0.0, 0.0], "note: column `color` holds numbers"),
    ] {
        let [summary, messages] = folder.run(&format!("run {} --max-rounds 0 --json", path(name)));
        let robots = &serde_json::from_str::<serde_json::Value>(&summary).unwrap()["robots"];
        assert_eq!(robots.as_array().unwrap().len(), count, "{name}");
        assert_eq!([&robots[0]["x"], &robots[0]["y"]], first, "{name}");
        assert!(messages.contains(said) && messages.is_empty() == said.is_empty(), "{name}: {messages}");
    }
}

#[test]
fn a_refusal_names_what_is_missing_and_its_advice_works() {
    let folder = Folder::new();
    assert!(folder.refuse(&format!("run {}", path("id-x.csv"))).contains("y is missing"));
    assert!(folder.refuse(&format!("run {}", path("three-columns.txt"))).contains("`x y z`"));
    folder.write("mended.txt", format!("x y z\n{}", include_str!("../data/points/three-columns.txt")));
    assert_eq!(folder.json("run mended.txt")["robots"].as_array().unwrap().len(), 3);
}

#[test]
fn the_meeting_point_has_the_digits_that_place_it_within_the_swarm() {
    // Under FSYNC `gravity` gathers at the mean of the three points.
    let line = format!("run {} --algorithm gravity --scheduler fsync", path("far-from-origin.csv"));
    let [summary, _] = Folder::new().run(&line);
    assert!(summary.contains("gathered at (500001.86667, 5400001.93333)"), "{summary}");
}

#[test]
fn a_sweep_says_how_the_tables_of_its_plan_were_read() {
    let folder = Folder::new();
    folder.write("plan.toml", format!("scenarios = [{}]", path("pandas.csv")));
    assert!(folder.run("sweep plan.toml -o out.csv")[1].contains("pandas.csv: line 1 is taken as a header"));
}
