//! `verify` and `paper`, as a user runs them.

use serde_json::Value;

use crate::folder::Folder;

/// The verdict of a search. A failure must be saved in `file`, in a form that `run` agrees with.
fn verdict(folder: &Folder, arguments: &str, file: &str) -> String {
    let output = folder.command(&format!("verify {arguments} --counterexample {file} --json")).output().unwrap();
    let found: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{arguments}: {output:?}"));
    let fails = found["verdict"] == "fails";
    assert_eq!((output.status.code(), folder.path(file).exists()), (Some(fails.into()), fails), "{arguments}: {found}");
    if fails {
        let summary = folder.json(&format!("run {file}"));
        assert_eq!((&summary["verdict"], &summary["marginal"]), (&found["failure"], &false.into()), "{arguments}");
        std::fs::remove_file(folder.path(file)).unwrap();
    }
    found["verdict"].as_str().unwrap().to_owned()
}

#[test]
fn all_sixty_spin_verdicts_are_reproduced_and_every_failure_replays() {
    let folder = Folder::new();
    let rows: Vec<Vec<&str>> =
        include_str!("../data/spin-verdicts.csv").lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 60);
    for row in rows {
        let arguments =
            format!("--algorithm {} --scheduler {} --local-aware --any-colours --movement non-rigid", row[0], row[2]);
        assert_eq!(verdict(&folder, &arguments, "bad.toml"), row[3], "{arguments}");
    }
}

#[test]
fn printed_algorithms_fail_with_no_hint() {
    let folder = Folder::new();
    for start in [
        "full-light -n 3",
        "external-2 -n 4",
        "internal-2 -n 3",
        "internal-2 --start polygon -n 6",
        "full-light --start random -n 5",
    ] {
        assert_eq!(verdict(&folder, &format!("--variant printed --algorithm {start}"), "bad.json"), "fails", "{start}");
    }
}

#[test]
fn a_failure_is_told_in_words_and_holding_states_its_scope() {
    let folder = Folder::new();
    let [told, _] = folder.ends(1, "verify --algorithm full-light --variant printed -n 3");
    for words in ["fails: The robots never gather", "Start: ", "Round 1: robot", ", repeated: ", "(1.18)", "Scope: "] {
        assert!(told.contains(words), "{words} in {told}");
    }
    let found = folder.json("verify --algorithm full-light -n 3");
    assert_eq!((&found["verdict"], &found["states"]), (&"holds".into(), &39.into()));
    for words in ["SSYNC", "3 robots", "0, 1, ..., 3 of a line", "all showing A", "δ = 1"] {
        assert!(found["scope"].as_str().unwrap().contains(words), "{words} in {found}");
    }
}

#[test]
fn rules_that_the_standard_search_passes_get_their_right_verdicts() {
    let folder = Folder::new();
    for (file, text) in [
        ("peel-the-hull.rhai", include_str!("../../assets/scripts/peel-the-hull.rhai")),
        ("every-b-resets.rhai", include_str!("../data/verdicts/every-b-resets.rhai")),
        ("north.rhai", include_str!("../data/verdicts/north.rhai")),
        ("close-enough.rhai", include_str!("../data/verdicts/close-enough.rhai")),
        ("three-stops.toml", include_str!("../data/verdicts/three-stops.toml")),
        ("corollary-1.rhai", include_str!("../data/verdicts/corollary-1.rhai")),
    ] {
        folder.write(file, text);
    }
    for (rule, quickly, space) in [
        ("peel-the-hull.rhai --scheduler fsync -n 4", "holds", "plane"),
        ("round-robin-internal --variant printed -n 4", "holds", "plane"),
        ("full-light --variant printed --scheduler async-lc-atomic -n 4", "bounded", "line"),
        ("every-b-resets.rhai", "holds", "line"),
        ("north.rhai", "holds", "line"),
        ("close-enough.rhai", "bounded", "line"),
        ("three-stops.toml", "holds", "line"),
    ] {
        assert_eq!(verdict(&folder, &format!("--algorithm {rule} --quick"), "bad.toml"), quickly, "{rule}");
        assert_eq!(verdict(&folder, &format!("--algorithm {rule}"), "bad.toml"), "fails", "{rule}");
        let [json, _] = folder.ends(1, &format!("verify --algorithm {rule} --json"));
        assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["covers"]["space"], space, "{rule}");
    }
    assert_eq!(verdict(&folder, "--algorithm corollary-1.rhai", "bad.toml"), "holds");
    assert_eq!(verdict(&folder, "--algorithm corollary-1.rhai --starts any", "bad.toml"), "fails");
}

#[test]
fn a_rule_that_has_no_answer_in_the_plane_holds_on_a_line_with_a_warning() {
    let folder = Folder::new();
    let script = "fn about() { #{ uses_frame: false } }
        fn compute(seen) { if !seen.is_flat { throw \"only on a line\"; } move_to(\"mid\", seen.mid) }";
    folder.write("line.rhai", script);
    let [told, warned] = folder.ends(0, "verify --algorithm line.rhai --scheduler fsync -n 3");
    assert!(told.starts_with("holds on a line") && told.contains("ends with an error"), "{told}");
    assert!(warned.contains("starts in the plane") && warned.contains("only on a line"), "{warned}");
}

#[test]
fn the_first_line_says_what_holds_and_the_list_what_was_left_out() {
    let folder = Folder::new();
    let [told, _] = folder.ends(0, "verify --algorithm external-3");
    assert!(told.starts_with("holds on a line, for 4 robots: "), "{told}");
    for words in ["- Branches not taken: E.lds", "- Second pass: sampled", "- To search further: -n 5"] {
        assert!(told.contains(words), "{words} in {told}");
    }
    let found = folder.json("verify --algorithm external-3 --quick");
    assert_eq!((&found["covers"]["robots"], &found["covers"]["space"]), (&4.into(), &"line".into()));
    let not_taken = found["branches_not_taken"].as_array().unwrap();
    assert!(not_taken.contains(&"E.lds".into()) && !not_taken.contains(&"gathered".into()), "{found}");
    assert!(found["second_pass_states"].is_null());
}

#[test]
fn only_a_strict_search_fails_for_being_bounded() {
    let folder = Folder::new();
    let [told, _] = folder.ends(0, "verify --algorithm viglietta-3 --stops 0");
    assert!(told.starts_with("bounded: ") && told.contains("To search further: --stops 1"), "{told}");
    folder.ends(3, "verify --algorithm viglietta-3 --stops 0 --strict");
    folder.ends(0, "verify --algorithm viglietta-3 --strict");
    folder.ends(1, "verify --algorithm no-move --strict");
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_that_a_signal_ends_says_what_it_has_and_succeeds_only_after_ctrl_c() {
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    for (signal, status) in [("TERM", 143), ("HUP", 129), ("INT", 0)] {
        // Without `env` the search would inherit a hang-up that is ignored, if the tests run under `nohup`.
        let mut command = Command::new("env");
        command.arg("--default-signal").arg(&folder.binary).stdout(Stdio::piped()).stderr(Stdio::null());
        let endless = "verify --algorithm round-robin-internal -n 20 --max-states 4000000000 --max-seconds 1e9";
        let child = command.args(endless.split(' ')).spawn().unwrap();
        let catches_all = || {
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
            u64::from_str_radix(caught.trim(), 16).unwrap() & 0x4003 == 0x4003 || status.contains("zombie")
        };
        while !catches_all() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        assert!(crate::signal::signal(child.id(), signal));
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{signal}");
        assert!(String::from_utf8_lossy(&output.stdout).contains("the search was cancelled"), "{signal}");
    }
}

#[test]
fn a_crash_that_the_search_chooses_replays() {
    assert_eq!(verdict(&Folder::new(), "--algorithm multiplicity-odd -n 3 --crashed 1", "bad.toml"), "fails");
}

#[test]
fn a_users_table_and_script_are_searched_and_their_counterexamples_stand_alone() {
    let folder = Folder::new();
    let table = "light = 'external'\ncolours = ['A']\n[[rule]]\nother = 'A'\nmove = 'half'\n";
    let script = "fn about() { #{ uses_frame: false } }\nfn compute(seen) { move_to(\"half\", seen.mid) }\n";
    for (file, text) in [("mine.toml", table), ("mine.rhai", script)] {
        folder.write(file, text);
        assert_eq!(verdict(&folder, &format!("--algorithm {file} -n 2 --scheduler fsync"), "bad.toml"), "holds");
        let search = format!("verify --algorithm {file} -n 2 --scheduler ssync --counterexample");
        folder.refuse(&format!("{search} {file}"));
        assert_eq!(folder.read(file), text);
        folder.ends(1, &format!("{search} bad.toml"));
        std::fs::remove_file(folder.path(file)).unwrap();
        assert_eq!(folder.json("run bad.toml")["verdict"], "livelock");
        std::fs::remove_file(folder.path("bad.toml")).unwrap();
    }
}

#[test]
fn a_search_that_is_cut_off_is_bounded_and_succeeds() {
    let folder = Folder::new();
    for limit in ["--max-states 100", "--max-seconds 0.001", "--max-memory 0.1"] {
        assert_eq!(
            verdict(&folder, &format!("--algorithm round-robin-internal -n 12 --quick {limit}"), "bad.toml"),
            "bounded"
        );
    }
}

#[test]
fn bad_requests_are_refused_with_the_fix() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("-n 1000", "at most 32"),
        ("--byzantine 1", "Byzantine"),
        ("--max-states 0", "--max-states"),
        ("--max-seconds nan", "above 0"),
        ("--algorithm internal-2 --stops 1", "--delta"),
        ("--algorithm external-3 --stops 1", "non-rigid"),
        ("--counterexample no/such/folder.toml", "folder.toml"),
        ("--counterexample bad.txt", ".toml or .json"),
    ] {
        let message = folder.refuse(&format!("verify {arguments}"));
        assert!(message.contains(words), "{arguments}: {message}");
    }
}

#[test]
fn the_papers_tables_come_out_as_expected_and_open_cells_stay_open() {
    let paper = Folder::new().json("paper");
    assert_eq!(paper["as_expected"], true, "{paper:#}");
    let cells: Vec<&Value> =
        paper["tables"].as_array().unwrap().iter().flat_map(|table| table["cells"].as_array().unwrap()).collect();
    let open: Vec<_> = cells.iter().filter(|cell| cell["paper"] == "?").collect();
    assert!(open.len() == 6 && open.iter().all(|cell| cell["checks"] == Value::Array(Vec::new())));
    let checks = || cells.iter().flat_map(|cell| cell["checks"].as_array().unwrap());
    let printed: Vec<_> =
        checks().filter(|check| check["variant"] == "printed").map(|check| &check["result"]).collect();
    assert_eq!(printed, ["fails"; 4]);

    let searches =
        |name: &'static str| checks().filter(move |check| check["algorithm"] == name && check["method"] == "search");
    let algorithm_8: Vec<_> =
        searches("round-robin-internal").map(|check| (&check["result"], &check["variant"])).collect();
    assert_eq!(algorithm_8, [(&"holds".into(), &Value::Null)], "it neither fails nor needs a repair");
    assert_eq!(searches("elect-lds-cent").next().unwrap()["reconstruction"], true);
    let repaired = searches("internal-2").next_back().unwrap();
    assert_eq!(repaired["repairs_run"], Value::from_iter(["4.8+", "4.2+"]), "Algorithm 6 does not run on a line");
    assert_eq!(repaired["qualifier"], "on a line, for every n");
    let further: Vec<_> = paper["further"].as_array().unwrap().iter().map(|result| &result["name"]).collect();
    assert_eq!(further, ["Theorem 3(2)", "Theorem 4(1)", "Theorem 4(2)", "Corollary 1", "The closing remark"]);
}
