//! No command writes over its input, writes two outputs to one file, or ends at a hang-up that `nohup` hides.

use crate::folder::Folder;

const RULE: &str = include_str!("../../assets/rules/viglietta-3.toml");
const INPUTS: [(&str, &str); 9] = [
    ("rule.toml", RULE),
    ("points.csv", "0,0\n9,0\n"),
    ("points.svg", "0,0\n9,0\n"),
    ("times.json", "1, 2, 3\n1, 2"),
    ("scenario.toml", "algorithm = 'rule.toml'"),
    ("plan.toml", "scenarios = ['points.csv', 'scenario.toml']"),
    ("rules.toml", "algorithms = ['async:rule.toml']"),
    ("page.html", include_str!("../data/formats/results-1.csv")),
    ("plot-epochs.svg", include_str!("../data/formats/results-1.csv")),
];

fn with_inputs() -> Folder {
    let folder = Folder::new();
    INPUTS.iter().for_each(|(name, text)| folder.write(name, text));
    folder
}

fn assert_refused_as_input(folder: &Folder, line: &str) {
    let message = folder.refuse(line);
    assert!(message.contains("an input"), "{line}: {message}");
    assert!(INPUTS.iter().all(|(name, text)| folder.read(name) == *text), "{line}");
}

#[test]
fn no_command_writes_over_a_file_that_it_reads() {
    let folder = with_inputs();
    for line in [
        "record --style flat --algorithms rule.toml,to-half -o a.gif --save-scenario rule.toml",
        "record --style flat scenario.toml -o a.gif --save-scenario scenario.toml",
        "run scenario.toml --save scenario.toml",
        "run scenario.toml --trace rule.toml",
        "run points.csv --schedule times.json --save times.json",
        "figure points.svg -o ./points.svg",
        "verify scenario.toml --counterexample rule.toml",
        "sweep plan.toml -o points.csv --force",
        "sweep plan.toml -o points.csv --force --slurm 2",
        "sweep plan.toml -o rule.toml --resume",
        "sweep rules.toml -o rule.toml --force",
        "merge page.html -o page.html --force",
        "report page.html -o page.html",
        "report plot-epochs.svg -o plot.html",
    ] {
        assert_refused_as_input(&folder, line);
    }
    assert!(!folder.path("a.gif").exists());
}

#[cfg(unix)]
#[test]
fn an_input_is_known_by_its_other_names() {
    let folder = with_inputs();
    std::os::unix::fs::symlink("points.csv", folder.path("soft.csv")).unwrap();
    std::os::unix::fs::symlink(".", folder.path("here")).unwrap();
    std::fs::hard_link(folder.path("points.csv"), folder.path("hard.csv")).unwrap();
    for name in ["soft.csv", "hard.csv", "here/points.csv"] {
        assert_refused_as_input(&folder, &format!("sweep plan.toml --force -o {name}"));
    }
}

#[test]
fn two_outputs_do_not_share_a_file() {
    let folder = Folder::new();
    folder.write("inner/other", "");
    for trace in ["both.json", "./both.json", "inner/../both.json"] {
        assert!(folder.refuse(&format!("run --save both.json --trace {trace}")).contains("another output"));
        assert!(!folder.path("both.json").exists());
    }
}

#[cfg(unix)]
#[test]
fn under_nohup_a_hang_up_does_not_end_a_job() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    let mut command = Command::new("nohup");
    command.arg(Folder::new().binary).args(["run", "-n", "300", "--trace", "/dev/stdout"]);
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // The trace is far longer than a pipe holds, so the run waits for us with its handlers set.
    let mut trace = child.stdout.take().unwrap();
    trace.read_exact(&mut [0]).unwrap();
    assert!(crate::signal::signal(child.id(), "HUP"));
    let rest = std::io::read_to_string(trace).unwrap();
    assert!(child.wait().unwrap().success() && rest.contains("{\"summary\":"));
}
