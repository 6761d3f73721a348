//! The program in a shell: completions, colours and pipes.

use std::process::Stdio;

use crate::folder::{Folder, printed};

#[test]
fn completions_know_the_flags_and_the_built_in_names() {
    for shell in ["bash", "zsh", "fish"] {
        let [script, _] = Folder::new().run(&format!("completions {shell}"));
        for word in ["max-rounds", "non-rigid", "external-3", "async-lc-atomic", "polygon", "lone-b-printed", "spoiler"]
        {
            assert!(script.contains(word), "{shell}: {word}");
        }
        assert!(shell != "zsh" || script.contains("; _files}"));
    }
}

#[cfg(unix)]
#[test]
fn bash_offers_files_beside_the_names_that_they_may_stand_in_for() {
    let folder = Folder::new();
    folder.write("completions", &folder.run("completions bash")[0]);
    for name in ["lone robot.csv", "gravel.rhai", "fsync.txt"] {
        folder.write(name, "");
    }
    let tab = r#"source ./completions; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _gatherlight_or_file gatherlight "${@: -1}" "${@: -2:1}"; printf '%s\n' "${COMPREPLY[@]}""#;
    for (typed, offered) in [
        ("run lone", &["lone robot.csv", "lone-b-printed", "lone-b-repaired"][..]),
        ("verify --algorithm grav", &["gravel.rhai", "gravity"]),
        ("play --scheduler fs", &["fsync"]),
        ("list sch", &["schedulers"]),
    ] {
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", tab, "bash", "gatherlight"]).args(typed.split(' ')).current_dir(folder.path(""));
        let [words, _] = printed(bash.output().unwrap(), 0);
        let mut words: Vec<&str> = words.lines().collect();
        words.sort_unstable();
        assert_eq!(words, offered, "{typed}");
    }
}

#[test]
fn help_has_no_colour_in_a_pipe_and_no_color_overrides_a_wish_for_it() {
    let help = |settings: &[(&str, &str)]| {
        let folder = Folder::new();
        let mut command = folder.command("--help");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").envs(settings.iter().copied());
        command.output().unwrap().stdout.contains(&0x1b)
    };
    let [force, forbid] = [("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")];
    assert_eq!([help(&[]), help(&[force]), help(&[force, forbid])], [false, true, false]);
}

#[test]
fn a_closed_pipe_is_no_error_and_hides_no_failure() {
    let folder = Folder::new();
    folder.write("plan.toml", "algorithm = 'full-light'\nlight = 'none'");
    for (line, status) in [
        ("--help", 0),
        ("run --json", 0),
        ("list starts", 0),
        ("completions bash", 0),
        ("verify --variant printed -n 3 --json", 1),
        ("sweep plan.toml -o out.csv", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let [_, said] = printed(folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap(), status);
        assert!(said.lines().all(|line| line.starts_with("warning: some runs failed")), "{line}: {said}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_sent_down_a_closed_pipe_is_said_to_be_cut_short() {
    let folder = Folder::new();
    for line in ["run -n 200 --trace /dev/stdout", "sweep schedulers -o /dev/stdout"] {
        let mut child = folder.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        std::io::Read::read_exact(&mut child.stdout.take().unwrap(), &mut [0]).unwrap();
        let [_, said] = printed(child.wait_with_output().unwrap(), 2);
        assert!(said.contains("what reads this pipe stopped early"), "{line}: {said}");
    }
}
