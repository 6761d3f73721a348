//! Sweeps, shards, Slurm and reports, through the binary.

mod report;
mod shards;
mod slurm;
mod sweep;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

/// 48 runs, some of which do not gather.
const PLAN: &str = r#"
algorithms = ["full-light", "to-half"]
schedulers = ["fsync", "ssync"]
robots = [2, 5]
delta = [0.5, 2]
max_rounds = 300
runs = 3
seed = 1
"#;

/// A folder with a `plan.toml`, in which commands run.
struct Lab {
    folder: TempDir,
    binary: PathBuf,
}

impl Lab {
    fn new(plan: &str) -> Self {
        let lab = Self { folder: tempfile::tempdir().unwrap(), binary: env!("CARGO_BIN_EXE_gatherlight").into() };
        lab.write("plan.toml", plan);
        lab
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.binary);
        command.current_dir(&self.folder).args(shlex::split(arguments).unwrap());
        command
    }

    /// Runs a command that must end with `status`, and gives all that it printed.
    fn ends(&self, status: i32, arguments: &str) -> String {
        printed(status, self.command(arguments).output().unwrap())
    }

    /// The file that a plain sweep writes.
    fn whole(&self) -> String {
        self.ends(0, "sweep plan.toml -o whole.csv --force");
        self.read("whole.csv")
    }
}

fn printed(status: i32, output: Output) -> String {
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(status), "{printed}");
    printed
}

fn rows(file: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_reader(file.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// `file` as a German spreadsheet saves it in Unicode, under a title.
fn through_a_spreadsheet(file: &str) -> Vec<u8> {
    let mut out = csv::WriterBuilder::new().delimiter(b';').terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for record in csv::ReaderBuilder::new().has_headers(false).from_reader(file.as_bytes()).records() {
        let cell = |cell: &str| match cell {
            "true" => "WAHR".to_owned(),
            "false" => "FALSCH".to_owned(),
            _ if cell.parse::<f64>().is_ok() => cell.replace('.', ","),
            _ => cell.to_owned(),
        };
        out.write_record(record.unwrap().iter().map(cell)).unwrap();
    }
    let text = format!("\u{feff}Größen;;\r\n;;\r\n{}", String::from_utf8(out.into_inner().unwrap()).unwrap());
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
