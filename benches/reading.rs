//! How reading grows with a file's size, and how soon a file past a limit is refused.

mod support;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const KINDS: [&str; 3] = ["csv", "json", "toml"];

fn write_robots(folder: &Path, kind: &str, count: usize) -> String {
    let mut text = String::new();
    for robot in 0..count {
        let (y, x) = (robot as f64).sin_cos();
        let (x, y) = (x * (robot as f64).sqrt(), y * (robot as f64).sqrt());
        match kind {
            "csv" => writeln!(text, "{x},{y}"),
            "json" => write!(text, "{}{{\"x\":{x},\"y\":{y}}}", if robot == 0 { "{\"robots\":[" } else { "," }),
            _ => writeln!(text, "[[robots]]\nx = {x}\ny = {y}"),
        }
        .unwrap();
    }
    let name = format!("{count}.{kind}");
    std::fs::write(folder.join(&name), text + if kind == "json" { "]}" } else { "" }).unwrap();
    name
}

/// The seconds until `file` is refused, under a cap of 1 GB where there is a shell to set one.
fn refusal(folder: &Path, file: &str) -> f64 {
    let binary = env!("CARGO_BIN_EXE_gatherlight");
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { binary });
    if cfg!(target_os = "linux") {
        command.args(["-c", r#"ulimit -v 1048576 && exec "$0" "$@""#, binary]);
    }
    let began = Instant::now();
    let output = command.args(["run", file]).current_dir(folder).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains("limit"), "{file}: {message}");
    began.elapsed().as_secs_f64()
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    println!("{:<32}{:>9}{:>11}{:>7}{:>9}   goal", "open and set up", "100,000", "1,000,000", "ratio", "peak MB");
    let grows = |label: &str, source: &dyn Fn(usize) -> String| {
        let run = |count| support::measure(folder, &format!("run {} --max-rounds 0", source(count)));
        let [(small, _), (large, memory)] = [100_000, 1_000_000].map(run);
        println!("{label:<32}{small:>7.2} s{large:>9.2} s{:>7.1}{memory:>9}   ratio about 10", large / small);
    };
    for kind in KINDS {
        grows(kind, &|count| write_robots(folder, kind, count));
    }
    grows("random start", &|count| format!("-n {count}"));
    grows("random start, D-distant", &|count| format!("-n {count} --algorithm internal-2"));

    std::fs::write(folder.join("deep.json"), format!("{{\"a\":{}", "[".repeat(1 << 20))).unwrap();
    std::fs::File::create(folder.join("257-MB.csv")).unwrap().set_len(257 << 20).unwrap();
    println!("\n{:<32}{:>9}   goal", "refuse", "time");
    let crowded = KINDS.map(|kind| write_robots(folder, kind, 1_000_001));
    for file in crowded.iter().map(String::as_str).chain(["deep.json", "257-MB.csv"]) {
        println!("{file:<32}{:>7.2} s   under 1 s", refusal(folder, file));
    }
}
